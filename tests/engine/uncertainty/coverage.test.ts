/** Simulated experiments with a known truth: value ± error should hold it 68.3 % of the time. */
import { test } from 'vitest'
import type { DatasetRequest } from '@shared/contract/request'
import { Random } from '@main/engine/random'
import { evenly, expectNear, fit, NORMAL, times, xy } from '../support/requests'

const RUNS = Number(process.env.COVERAGE_RUNS ?? 400)
const x = evenly(0, 6, 20)
const decay = (t: number): number => 5 * Math.exp(-t / 2)
const DECAY = { A: 5, tau: 2 }
const PEAK = { mu: 3, s: 1 }
const decayOf = (y: number[], ...more: NonNullable<DatasetRequest['uncertainties']>): DatasetRequest =>
  xy(x, y, 'A*exp(-x/tau)', 0, { uncertainties: [{ value: 0.1 }, ...more] })

const EXPERIMENTS: [string, Record<string, number>, (normal: () => number) => DatasetRequest][] = [
  ['xy with y errors', DECAY, (normal) => decayOf(x.map((t) => decay(t) + 0.1 * normal()))],
  [
    'xy with x and y errors',
    DECAY,
    (normal) =>
      decayOf(
        x.map((t) => decay(t + 0.08 * normal()) + 0.1 * normal()),
        { axis: 'x', value: 0.08 }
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

test.for(EXPERIMENTS)('1σ intervals cover 68 in 100 truths: %s', ([name, truth, simulate]) => {
  const random = new Random(2024)
  const results = times(RUNS, () => fit({ datasets: [simulate(() => random.normal())] }).parameters)
  for (const [key, value] of Object.entries(truth)) {
    const share = results.filter((result) => Math.abs(result[key].value! - value) <= result[key].error!).length / RUNS
    if (process.env.COVERAGE_RUNS) console.log(`${name}, ${key}: ${(100 * share).toFixed(1)} %`)
    // Three standard errors of a binomial share, and 1 % since 68.3 % is exact only for large samples.
    expectNear(share, 0.6827, 0.01 + 3 * Math.sqrt((0.6827 * 0.3173) / RUNS), key)
  }
})
