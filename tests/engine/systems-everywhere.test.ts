/** A system must give what its closed form gives, in every analysis and in batches. */
import { describe, expect, test } from 'vitest'
import { modelValues } from '@shared/batch/model-values'
import { batchModelOf, parameterNames } from '@shared/batch/models'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import { formula, rowFitter } from './batch/support'
import { expectAlike } from './support/alike'
import { evenly, expectRelative, fit, noisy, startsAt, xy } from './support/requests'

const x = evenly(0.3, 10, 20)

/** Both formulas name their parameters in one order, so that they draw the same random numbers. */
const TWINS = {
  'a stiff scheme': {
    system: 'A -> B -> C : k, 1e5; A(0) = a; C',
    closedForm: '(1 - (1e5*exp(-k*x) - k*exp(-1e5*x))/(1e5 - k))*a',
    truth: { k: 0.4, a: 100 },
    curve: (t: number) => 100 * (1 - Math.exp(-0.4 * t))
  },
  'second order': {
    system: "y'' = -w^2*(y - 60); y(0) = 60 + a; y'(0) = 0",
    closedForm: 'cos(w*x)*a + 60',
    truth: { w: 0.9, a: 50 },
    curve: (t: number) => 50 * Math.cos(0.9 * t) + 60
  },
  'a fitted switch': {
    system: "y' = if(x < t1, 50, 0) - k*y; y(0) = 0",
    closedForm: 'u = max(x - t1, 0); 50/k*(exp(-k*u) - exp(-k*x))',
    truth: { t1: 3.6, k: 0.5 },
    curve: (t: number) => 100 * (Math.exp(-0.5 * Math.max(t - 3.6, 0)) - Math.exp(-0.5 * t))
  }
}

describe.each(Object.entries(TWINS))('%s', (_, { system, closedForm, truth, curve }) => {
  const y = noisy(x, curve, 1)
  const [first, second] = Object.keys(truth)
  const onX = [{ value: 1 }, { axis: 'x' as const, value: 0.01 }]
  const counts = {
    type: 'xy' as const,
    x,
    y: noisy(x, (t) => curve(t) + 1, 1).map((value) => Math.round(Math.abs(value)))
  }
  const SETTINGS: Record<string, [Partial<DatasetRequest>, Partial<FitRequest>]> = {
    'a band, predictions and unknowns': [{}, { band: { points: 7 }, predict: { x: [3, 25], y: [40] } }],
    'profiles and a contour': [{}, { profile: true, contours: true }],
    'a bootstrap': [{}, { bootstrap: { count: 10 }, derived: { product: `${first}*${second}` } }],
    'set x': [{ uncertainties: onX }, {}],
    'measured x': [{ uncertainties: onX, xValues: 'measured' }, { bootstrap: { count: 3 } }],
    counts: [{ data: counts, uncertainties: [], cost: 'poisson' }, { profile: true }]
  }

  test.each(Object.entries(SETTINGS))('with %s', (_, [dataset, rest]) => {
    const request = (model: string) => ({
      datasets: [xy(x, y, model, 1, dataset)],
      parameters: startsAt(truth),
      ...rest
    })
    const parts = ['parameters', 'derived', 'band', 'predictions', 'inversePredictions', 'contours', 'bootstrap']
    expectAlike(request(system), request(closedForm), parts)
  })

  test('with a resampled band', () => {
    const widthOf = (model: string, method: 'linear' | 'resample') => {
      const band = { x: [5], method, resamples: 400 }
      const { lower, upper } = fit({ datasets: [xy(x, y, model, 1)], parameters: startsAt(truth), band }).band!
      return upper[0]! - lower[0]!
    }
    // 400 draws give a width to 5 %.
    expectRelative(widthOf(system, 'resample'), widthOf(closedForm, 'linear'), 0.15)
  })

  test('in a batch, with a bootstrap', () => {
    const [ours, theirs] = [system, closedForm].map((text) =>
      rowFitter({ model: formula(text, startsAt(truth)), x, bootstrap: { count: 10, method: 'data' }, seed: 1 })
    )
    for (const row of [y, noisy(x, curve, 2, 2)]) {
      const { cells } = ours(row)
      for (const [name, value] of Object.entries(theirs(row).cells))
        if (Number.isNaN(value)) expect(cells[name], name).toBeNaN()
        else expectRelative(cells[name], value, 2e-3, name)
    }
  })
})

test('a derived quantity reads a state and its rate', () => {
  const { truth, curve } = TWINS['a stiff scheme']
  const request = (model: string, rest: Partial<FitRequest>) => ({
    datasets: [xy(x, noisy(x, curve, 1), model, 1)],
    parameters: startsAt(truth),
    bootstrap: { count: 5 },
    ...rest
  })
  expectAlike(
    request('B', { definitions: 'A -> B : k; A(0) = a', derived: { left: 'A(15)', rate: "B'(1)" } }),
    request('(1 - exp(-k*x))*a', { derived: { left: 'a*exp(-15*k)', rate: 'a*k*exp(-k)' } })
  )
})

test('no unknown is read off before the initial values, where a fast step explodes', () => {
  const { truth, curve } = TWINS['a stiff scheme']
  const { inversePredictions } = fit({
    datasets: [xy(x, noisy(x, curve, 1), 'A -> B -> C : k, 300; A(0) = a; C', 1)],
    parameters: startsAt(truth),
    predict: { y: [5, 150] }
  })
  expect(inversePredictions!.map((found) => found.x.length)).toEqual([1, 0])
})

test('with no start values, each row of a batch finds its own rates, whatever came before it', () => {
  const [system, closedForm] = ['A -> B : k; A(0) = a; B', '(1 - exp(-k*x))*a'].map((text) =>
    rowFitter({ model: formula(text), x, seed: 1 })
  )
  const rows = [0.2, 2].map((k) => noisy(x, (t) => (1 - Math.exp(-k * t)) / k ** 3, 0.001 / k ** 3))
  const found = [...rows, rows[0]].map((row) => system(row).values)
  rows.forEach((row, n) => closedForm(row).values.forEach((value, j) => expectRelative(found[n][j], value, 1e-5)))
  expect(found[2]).toEqual(found[0])
})

describe("a batch's model", () => {
  test.each([
    ["N' = -c*N; N(0) = X", 'x', ['c', 'X']],
    ["N' = sin(t) - c*N; N(0) = 1", 't', ['c']]
  ])('%s runs over %s', (text, variable, parameters) => {
    expect(batchModelOf(text).variable).toBe(variable)
    expect(parameterNames(batchModelOf(text))).toEqual(parameters)
  })

  test('gives its curve and derived quantities for each row of parameters', () => {
    const model = { ...batchModelOf('A -> 0 : k; A(0) = 1'), derived: { left: "B' = -k*B; B(0) = 1; B(2)" } }
    const k = Float64Array.of(0.5, 1)
    const valueOf = (name: string) => (name === 'k' ? k : 3)
    modelValues(model, 2, valueOf).forEach((value, n) => expectRelative(value, Math.exp(-3 * k[n]), 1e-6))
    modelValues(model, 2, valueOf, 'left').forEach((value, n) => expectRelative(value, Math.exp(-2 * k[n]), 1e-6))
  })
})
