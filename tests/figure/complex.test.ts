import { describe, expect, it } from 'vitest'
import { sceneOf } from '@main/cli/figures'
import { runFit } from '@main/engine/fit'
import { dataViews, viewsOf } from '@main/engine/view/views'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import type { ViewOptions } from '@shared/contract/view'
import type { Area } from '@shared/figure/scene'
import type { FigureStyle } from '@shared/figure/style'
import { linspace } from '@shared/numeric/arrays'
import { projectFromRequest } from '@shared/project/from-request'
import { newId } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { describeSources } from '@shared/project/source-words'
import { textReport } from '@shared/report/text-report'
import { draw, flawsOf } from './support'

const DEGREE = Math.PI / 180
const SWEEP = Array.from(linspace(-2, 2, 21), (exponent) => 10 ** exponent)

/** 4/(1 + jx), whose Nyquist plot is a half circle about 2. */
const lowPass = (rest: Partial<DatasetRequest> = {}): DatasetRequest => ({
  data: { type: 'xy', x: SWEEP, y: SWEEP.map((x) => 4 / (1 + x * x)), yImag: SWEEP.map((x) => (-4 * x) / (1 + x * x)) },
  model: 'A/(1 + j*x)',
  uncertainties: [{ value: 0.01 }],
  ...rest
})
/** A enters linearly, with the derivative 1/(1 + jx). */
const ERROR_OF_A = 0.01 / Math.sqrt(SWEEP.reduce((total, x) => total + 1 / (1 + x * x), 0))

/** A gain of 2 and a delay, with the phase wrapped into ±180°. */
function delay(x: number[], degreesPerX: number): DatasetRequest {
  const phase = x.map(
    (at) => Math.atan2(Math.sin(-degreesPerX * at * DEGREE), Math.cos(degreesPerX * at * DEGREE)) / DEGREE
  )
  return {
    data: { type: 'xy', x, y: x.map(() => 2), phase },
    model: `A*exp(-j*x*${degreesPerX}*pi/180)`,
    uncertainties: [{ value: 0.1 }]
  }
}

function viewOf(dataset: DatasetRequest, options: ViewOptions = {}) {
  const request: FitRequest = { datasets: [dataset] }
  return viewsOf(request, runFit(request), options)[0]
}

const pointsIn = ({ layers }: Area, key: string) =>
  layers.flatMap((layer) => (layer.kind === 'points' && layer.element.key === key ? layer : []))[0]

describe('a Bode plot', () => {
  it('has the modulus and the phase of a low-pass, with their errors and bands', () => {
    const [modulus, phase] = viewOf(lowPass(), { complex: 'bode' }).complex!.parts
    SWEEP.forEach((x, i) => {
      expect(modulus.points.y[i]).toBeCloseTo(4 / Math.hypot(1, x), 10)
      expect(modulus.points.yError![i]).toBeCloseTo(0.01, 10)
      expect(phase.points.y[i]).toBeCloseTo(-Math.atan(x) / DEGREE, 10)
      expect(phase.points.yError![i]).toBeCloseTo((0.01 * Math.hypot(1, x)) / 4 / DEGREE, 10)
    })
    const curve = modulus.curve!
    curve.x.forEach((x, i) => {
      expect(curve.upper[i]).toBeCloseTo((4 + ERROR_OF_A) / Math.hypot(1, x), 8)
      // A real factor cannot turn the phase.
      expect(phase.curve!.upper[i]).toBeCloseTo(-Math.atan(x) / DEGREE, 8)
    })
  })

  it('gives back levels in dB and their errors as they were written', () => {
    const y = SWEEP.map((x) => -10 * Math.log10(1 + x * x))
    const data = {
      type: 'xy',
      x: SWEEP,
      y,
      phase: SWEEP.map(Math.atan),
      decibel: true,
      radians: true,
      negated: true
    } as const
    const [level, , phase] = draw(lowPass({ data, uncertainties: [{ value: 0.2 }] })).areas
    expect([level.x.log, level.y.log]).toEqual([true, false])
    SWEEP.forEach((x, i) => {
      expect(pointsIn(level, '0.data').y[i]).toBeCloseTo(y[i], 10)
      expect(pointsIn(level, '0.data').yError![i]).toBeCloseTo(0.2, 10)
      expect(pointsIn(phase, '0.data').y[i]).toBeCloseTo(Math.atan(x), 10)
    })
  })

  it('unwraps the data alone, past an excluded outlier', () => {
    const dataset = delay([...linspace(0, 10, 11)], 60)
    const { phase } = dataset.data as { phase: number[] }
    phase[4] += 170
    const { parts, logX } = dataViews({ datasets: [{ ...dataset, exclude: [4] }] }, {})[0].complex!
    expect(logX).toBe(false)
    expect([...parts[1].excluded.rows]).toEqual([4])
    parts[1].points.x.forEach((x, i) => expect(parts[1].points.y[i]).toBeCloseTo(-60 * x, 9))
  })

  it('follows the model where points are more than half a turn apart', () => {
    const { points, curve } = viewOf(delay([0, 0.1, 0.2, 1, 2, 3, 4], 250)).complex!.parts[1]
    points.x.forEach((x, i) => expect(points.y[i]).toBeCloseTo(-250 * x, 8))
    curve!.x.forEach((x, i) => expect(curve!.y[i]).toBeCloseTo(-250 * x, 8))
  })

  it('resamples the band of a phase across the cut at 180°', () => {
    const dataset = { ...delay([1, 2, 3, 4], 0), model: 'A*exp(j*phi)' }
    Object.assign(dataset.data, { phase: [180, 180, 180, 180] })
    const { y, lower, upper } = viewOf(dataset, { band: { method: 'resample', resamples: 1000 } }).complex!.parts[1]
      .curve!
    expect(y[0]).toBeCloseTo(180, 4)
    // Four points with 0.1 in 2. A thousand draws know a 1σ quantile to 5 %.
    for (const half of [y[0] - lower[0], upper[0] - y[0]])
      expect(Math.abs((half * DEGREE) / 0.025 - 1)).toBeLessThan(0.2)
  })

  it('has pulls whose squares add up to χ² for the two parts', () => {
    const dataset = lowPass({ model: 'A/(1 + 1.01*j*x)' })
    const { areas } = draw(dataset, { complex: 'parts', lower: 'pull' })
    const pulls = [areas[1], areas[3]].flatMap((area) => Array.from(pointsIn(area, '0.lower').y))
    const chi2 = runFit({ datasets: [dataset] }).result.statistics.chi2!
    expect(pulls.reduce((total, pull) => total + pull * pull, 0)).toBeCloseTo(chi2, 8)
  })
})

describe('a Nyquist plot', () => {
  it('draws a half circle, with the band across it', () => {
    const { x, y, edges } = viewOf(lowPass()).plane!.path!
    for (let i = 1; i < x.length - 1; i++) {
      expect(Math.hypot(x[i] - 2, y[i])).toBeCloseTo(2, 8)
      // A scales the circle about 0, which moves it outwards by Re/4 for each unit.
      const width = Math.hypot(edges[0].x[i] - x[i], edges[0].y[i] - y[i])
      expect(width).toBeCloseTo((ERROR_OF_A * x[i]) / 4, 4)
    }
  })

  it.each<FigureStyle>([{}, { preset: 'nature-single', height: 90 }, { axes: { x: { min: 1, max: 2 } } }])(
    'has equal scales and −Im upward in %j',
    (style) => {
      const scene = draw(lowPass({ exclude: [10] }), style)
      const [plane, strip] = scene.areas
      const [across, up] = [plane.x, plane.y].map(({ min, max, from, to }) => Math.abs((to - from) / (max - min)))
      expect(across / up).toBeCloseTo(1, 2)
      expect(pointsIn(plane, '0.excluded')).toMatchObject({
        y: Float64Array.of(2),
        source: { rows: Float64Array.of(10) }
      })
      expect(strip.x.log).toBe(true)
      expect([...scene.hints, ...flawsOf(scene)]).toEqual([])
    }
  )
})

it('gives different kinds of complex plots their own panels, and overlays those of one kind', () => {
  const request = { datasets: [lowPass(), { ...delay([1, 2, 3], 10), model: 'B*exp(-j*x*pi/18)' }] }
  const apart = draw(request, { layout: 'overlay' })
  expect([apart.areas.length, apart.hints.length]).toEqual([2 + 4, 1])
  expect(draw(request, { complex: 'bode' }).areas.map(({ yName }) => yName)).toEqual(['y', 'lower', 'y2', 'lower2'])
})

it.each<[string, string, FigureStyle, string[]]>([
  ["Z'", 'Ω', {}, ['Re $Z$ (Ω)', '−Im $Z$ (Ω)']],
  ['Re(Z)', 'Ω', { negated: false }, ['Re $Z$ (Ω)', 'Im $Z$ (Ω)']],
  ['Zreal', 'Ω', { complex: 'bode' }, ['$x$', '|$Z$| (Ω)', 'Phase (°)']],
  ['Re U', 'V', { complex: 'bode-db' }, ['$x$', '|$U$| (dB re 1 V)', 'Phase (°)']],
  ['real part', '', { complex: 'parts' }, ['$x$', 'Re', 'Im']]
])('labels the data alone after a column called %s', (name, unit, style, labels) => {
  const project = projectFromRequest({ datasets: [lowPass()] }, 'Test', newId)
  Object.assign(
    project.tables[0].columns.find((column) => column.name === 'y')!,
    { name, unit }
  )
  expect(Object.values(sceneOf(project, { fits: [project.fits[0].id], style }, []).axes)).toEqual(labels)
})

it('names both parts in the report, for a prediction and for an uncertainty', () => {
  const request = { datasets: [lowPass()], predict: { x: [1] } }
  const project = projectFromRequest(request, 'Test', newId)
  const findings = { name: 'Test', result: runFit(request).result, quantity: quantitiesOf(project, project.fits[0]) }
  expect(textReport(findings, [])).toMatch(/Re 2\.0+ ± [\d.]+, Im −2\.0+ ±/)
  expect(describeSources(project, project.fits[0])).toEqual(['±0.01 on the real and the imaginary part, independent'])
})
