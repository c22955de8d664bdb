import { describe, expect, test } from 'vitest'
import type { DatasetRequest, FitRequest, XValues } from '@shared/contract/request'
import { TotalCost } from '@main/engine/costs/total-cost'
import { runFit } from '@main/engine/fit'
import { prepare } from '@main/engine/problem/prepare'
import { Random } from '@main/engine/random'
import { viewsOf } from '@main/engine/view/views'
import {
  codesOf,
  evenly,
  expectNear,
  expectRelative,
  fit,
  LINE,
  messageOf,
  noisy,
  textbookLine,
  times,
  total,
  xy
} from '../support/requests'

type Sources = DatasetRequest['uncertainties']

const truth = evenly(0, 10, 200)
const x = noisy(truth, (t) => t, 0.5, 11)
const y = noisy(truth, (t) => 2 * t + 1, 0.2, 12)
const BOTH: Sources = [{ value: 0.2 }, { axis: 'x', value: 0.5 }]
const line = (xValues?: XValues, uncertainties = BOTH): FitRequest => ({
  datasets: [xy(x, y, 'a*x + b', undefined, { xValues, uncertainties })]
})

/** Deming's regression, which is the orthogonal fit of a line with equal errors on all points. */
function deming(ratio: number) {
  const [xMean, yMean] = [total(x) / x.length, total(y) / y.length]
  const sxx = total(x.map((at) => (at - xMean) ** 2))
  const syy = total(y.map((at) => (at - yMean) ** 2))
  const sxy = total(x.map((at, i) => (at - xMean) * (y[i] - yMean)))
  const a = (syy - ratio * sxx + Math.sqrt((syy - ratio * sxx) ** 2 + 4 * ratio * sxy ** 2)) / (2 * sxy)
  return { a, b: yMean - a * xMean }
}

describe('measured x', () => {
  test('gives Deming’s line, and says how', () => {
    const { parameters, statistics, errorMethod, warnings } = fit(line('measured'))
    const { a, b } = deming((0.2 / 0.5) ** 2)
    expectRelative(parameters.a.value, a, 1e-8)
    expectRelative(parameters.b.value, b, 1e-7)
    expectRelative(statistics.chi2, total(x.map((at, i) => (y[i] - a * at - b) ** 2)) / (0.04 + 0.25 * a * a), 1e-8)
    expect(errorMethod).toContain('orthogonal-distance')
    expect(warnings).toEqual([])
  })

  test('with exact y, gives the regression of x on y', () => {
    const { a } = fit(line('measured', [{ axis: 'x', value: 0.5 }])).parameters
    const inverse = textbookLine(y, x, 0.5)
    expectRelative(a.value, 1 / inverse.a, 1e-8)
    expectRelative(a.error, inverse.aError / inverse.a ** 2, 1e-6)
  })

  test('with exact x, gives the ordinary fit', () => {
    const { a } = fit(line('measured', [{ value: 0.2 }, { axis: 'x', value: 0 }])).parameters
    expectRelative(a.value, textbookLine(x, y, 0.2).a, 1e-8)
  })

  test('a common offset of x adds to the intercept, and leaves the slope alone', () => {
    const plain = fit(line('measured')).parameters
    const { a, b } = fit(line('measured', [...BOTH, { axis: 'x', value: 0.3, correlation: 1 }])).parameters
    expectRelative(a.value, deming(0.16).a, 1e-7)
    expectRelative(b.error, Math.hypot(plain.b.error!, 0.3 * a.value!), 1e-6)
  })

  test('keeps its digits where x is a Unix time', () => {
    const late = x.map((at) => at + 1.7e9)
    const datasets = [xy(late, y, 'a*(x - 1.7e9) + b', undefined, { xValues: 'measured', uncertainties: BOTH })]
    expectRelative(fit({ datasets }).parameters.a.value, deming(0.16).a, 1e-6)
  })

  test('each point finds the nearest part of a curve that bends within its error', () => {
    const random = new Random(5)
    const curves = {
      'A*exp(-x^2)': (t: number) => 3 * Math.exp(-t * t),
      'A*tanh(8*x)': (t: number) => 3 * Math.tanh(8 * t),
      'A*abs(x)': (t: number) => 3 * Math.abs(t)
    }
    for (const [model, f] of Object.entries(curves)) {
      for (let trial = 0; trial < 60; trial++) {
        const place = trial === 0 ? 0 : 0.6 * random.normal()
        const height = f(place + 0.3 * random.normal()) + 0.2 * random.normal()
        const uncertainties = [{ value: 0.1 }, { axis: 'x' as const, value: 0.3 }]
        const problem = prepare({
          datasets: [xy([place], [height], model, undefined, { xValues: 'measured', uncertainties })]
        })
        const scanned = evenly(-2, 2, 40_001).map((at) => ((at - place) / 0.3) ** 2 + ((height - f(at)) / 0.1) ** 2)
        // The probes for a nearer branch are chords, and ask for a gain of a twentieth.
        expectNear(
          new TotalCost(problem).value(Float64Array.of(3)),
          Math.min(...scanned),
          0.05 * Math.min(...scanned) + 1e-4,
          `${model} at ${place}, ${height}`
        )
      }
    }
  })

  test('the squares of the pulls add up to χ²', () => {
    const curved = noisy(truth, (t) => Math.exp(t / 3), 0.2, 3)
    const request = {
      datasets: [xy(x, curved, 'A*exp(x/tau)', undefined, { xValues: 'measured', uncertainties: BOTH })]
    }
    const outcome = runFit(request)
    const [{ points }] = viewsOf(request, outcome, {})
    const pulls = times(x.length, (i) => (points.y[i] - points.model![i]) / points.sigma![i])
    expectRelative(total(pulls.map((pull) => pull * pull)), outcome.result.statistics.chi2!, 1e-6)
  })

  test.each(['data', 'residual', 'parametric'] as const)(
    'the %s bootstrap scatters about the fit, by its error',
    (method) => {
      const { parameters, bootstrap } = fit({ ...line('measured'), bootstrap: { method, count: 400 } })
      // Keeping x would move the mean by over two errors. A mean of 400 is good to a twentieth of one.
      expectNear(bootstrap!.a.mean, parameters.a.value!, 0.25 * parameters.a.error!)
      expectRelative(bootstrap!.a.std, parameters.a.error!, 0.15)
    }
  )

  test('datasets that share a source must agree on it', () => {
    const datasets = (['measured', 'set'] as const).map((name) => ({ ...line(name).datasets[0], name }))
    const sharedUncertainties = [{ datasets: ['measured', 'set'], value: 0.1, correlation: 1 }]
    expect(() => fit({ datasets, sharedUncertainties })).toThrow('"measured" and "set" share an uncertainty')
  })
})

describe('x whose meaning is not stated', () => {
  test('is set, with a warning that gives the other answer', () => {
    const result = fit(line())
    expect(result.parameters).toEqual(fit(line('set')).parameters)
    expect(messageOf(result, 'x-values')).toContain(`a is ${deming(0.16).a.toPrecision(4)} instead`)
  })

  test('gets no warning once it is stated, or where it makes little difference', () => {
    expect(codesOf(fit(line('set')))).not.toContain('x-values')
    const uncertainties = [{ value: LINE.sigma }, { axis: 'x' as const, value: 0.05 }]
    expect(fit({ datasets: [xy(LINE.x, LINE.y, 'a*x + b', undefined, { uncertainties })] }).warnings).toEqual([])
  })
})
