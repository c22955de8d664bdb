/** Simulated experiments with a known truth: value ± error should hold it 68.3 % of the time. */
import { test } from 'vitest'
import type { DatasetRequest, XValues } from '@shared/contract/request'
import { Random } from '@main/engine/random'
import { evenly, expectNear, fit, NORMAL, times, xy } from '../support/requests'

const RUNS = Number(process.env.COVERAGE_RUNS ?? 400)
const x = evenly(0, 6, 20)
const decay = (t: number): number => 5 * Math.exp(-t / 2)
const DECAY = { A: 5, tau: 2 }
const PEAK = { mu: 3, s: 1 }
const decayOf = (y: number[], ...more: NonNullable<DatasetRequest['uncertainties']>): DatasetRequest =>
  xy(x, y, 'A*exp(-x/tau)', 0, { uncertainties: [{ value: 0.1 }, ...more] })

/** A line through 200 points whose x error is most of their scatter: either fit is far off on the other's data. */
function lineWith(
  xValues: XValues,
  normal: () => number,
  ...more: NonNullable<DatasetRequest['uncertainties']>
): DatasetRequest {
  const nominal = evenly(0, 10, 200)
  const sizeOf = (axis: string, common: boolean, relative = false): number =>
    Number(
      more.find((s) => (s.axis ?? 'y') === axis && !!s.correlation === common && !!s.relative === relative)?.value ?? 0
    )
  const xOffset = sizeOf('x', true) * normal()
  const yOffset = sizeOf('y', true) * normal()
  const scale = 1 + sizeOf('y', true, true) * normal()
  const moved = nominal.map((at) => at + 0.5 * normal() + xOffset)
  const y = (xValues === 'set' ? moved : nominal).map(
    (at) => (2 * at + 1) * (scale + sizeOf('y', false, true) * normal()) + 0.2 * normal() + yOffset
  )
  const uncertainties = [{ value: 0.2 }, { axis: 'x' as const, value: 0.5 }, ...more]
  return xy(xValues === 'set' ? nominal : moved, y, 'a*x + b', 0, { xValues, uncertainties })
}
const LINE_SOURCES: Record<string, NonNullable<DatasetRequest['uncertainties']>> = {
  alone: [],
  'with a common offset of x': [{ axis: 'x', value: 0.2, correlation: 1 }],
  'with a common offset of y': [{ value: 0.3, correlation: 1 }],
  'with a common gain': [{ value: 0.02, relative: true, reference: 'model', correlation: 1 }],
  'with y errors relative to the model': [{ value: 0.05, relative: true, reference: 'model' }]
}

/** A gain also scales the scatter that a set x causes, which V leaves out. */
const APPROXIMATE = 'a line with set x, with a common gain'

type Experiment = [string, Record<string, number>, (normal: () => number) => DatasetRequest]

const EXPERIMENTS: Experiment[] = [
  ...(['set', 'measured'] as const).flatMap((xValues) =>
    Object.entries(LINE_SOURCES).map(([title, sources]): Experiment => [
      `a line with ${xValues} x, ${title}`,
      { a: 2, b: 1 },
      (normal) => lineWith(xValues, normal, ...sources)
    ])
  ),
  ['xy with y errors', DECAY, (normal) => decayOf(x.map((t) => decay(t) + 0.1 * normal()))],
  [
    'xy with set x',
    DECAY,
    (normal) => ({
      ...decayOf(
        x.map((t) => decay(t + 0.08 * normal()) + 0.1 * normal()),
        { axis: 'x', value: 0.08 }
      ),
      xValues: 'set'
    })
  ],
  [
    'xy with measured x',
    DECAY,
    (normal) =>
      xy(
        x.map((t) => t + 0.08 * normal()),
        x.map((t) => decay(t) + 0.1 * normal()),
        'A*exp(-x/tau)',
        0,
        {
          xValues: 'measured',
          uncertainties: [{ value: 0.1 }, { axis: 'x', value: 0.08 }]
        }
      )
  ],
  [
    'xy with a common offset and scale',
    DECAY,
    (normal) => {
      const [offset, scale] = [0.1 * normal(), 1 + 0.03 * normal()]
      const y = x.map((t) => scale * decay(t) + offset + 0.1 * normal())
      return decayOf(
        y,
        { value: 0.1, correlation: 1 },
        { value: 0.03, relative: true, reference: 'model', correlation: 1 }
      )
    }
  ],
  [
    'indexed',
    { a: 2, b: 3 },
    (normal) => ({
      data: { type: 'indexed', values: [2, 3, 5, 6].map((value) => value + 0.1 * normal()) },
      model: ['a', 'b', 'a + b', 'a*b'],
      uncertainties: [{ value: 0.1 }]
    })
  ],
  [
    'histogram',
    PEAK,
    (normal) => ({
      data: { type: 'histogram', values: times(200, () => 3 + normal()), bins: 12, range: [0, 6] },
      model: NORMAL
    })
  ],
  [
    'unbinned',
    PEAK,
    (normal) => ({ data: { type: 'unbinned', values: times(100, () => 3 + normal()) }, model: NORMAL })
  ]
]

test.for(EXPERIMENTS)('1σ intervals cover 68 in 100 truths: %s', { timeout: 300 * RUNS }, ([name, truth, simulate]) => {
  const random = new Random(2024)
  const results = times(RUNS, () => fit({ datasets: [simulate(() => random.normal())] }).parameters)
  for (const [key, value] of Object.entries(truth)) {
    const share = results.filter((result) => Math.abs(result[key].value! - value) <= result[key].error!).length / RUNS
    if (process.env.COVERAGE_RUNS) console.log(`${name}, ${key}: ${(100 * share).toFixed(1)} %`)
    // Three standard errors of a binomial share, and 1 % since 68.3 % is exact only for large samples.
    expectNear(share, 0.6827, (name === APPROXIMATE ? 0.05 : 0.01) + 3 * Math.sqrt((0.6827 * 0.3173) / RUNS), key)
  }
})
