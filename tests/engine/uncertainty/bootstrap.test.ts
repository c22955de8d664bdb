import { expect, test } from 'vitest'
import type { BootstrapMethod, DatasetRequest, FitRequest } from '@shared/contract/request'
import { spreadOf } from '@main/engine/uncertainty/bootstrap'
import {
  codesOf,
  evenly,
  expectRelative,
  fit,
  LINE,
  lineRequest,
  messageOf,
  noisy,
  NORMAL,
  textbookLine,
  times,
  total,
  xy
} from '../support/requests'

const COUNT = 2000
/** Four standard errors of a standard deviation from COUNT draws. */
const TOLERANCE = 4 / Math.sqrt(2 * COUNT)
const variance = (values: number[]): number =>
  total(values.map((v) => (v - total(values) / values.length) ** 2)) / values.length
const spreadFor = (
  dataset: DatasetRequest,
  method: BootstrapMethod,
  groups?: NonNullable<FitRequest['bootstrap']>['groups']
) => Object.values(fit({ datasets: [dataset], bootstrap: { method, count: COUNT, groups } }).bootstrap!)[0]

const y = [1, 2, 4, 3, 11, 15, 12, 14]
const level = xy([0, 0, 0, 0, 1, 1, 1, 1], y, 'c', 1)
const line = textbookLine(LINE.x, LINE.y, LINE.sigma)

test('the summary divides by count − 1 and interpolates percentiles', () => {
  expect(spreadOf(Float64Array.of(5, 1, NaN, 3, 2, 4))).toEqual({
    mean: 3,
    std: Math.sqrt(2.5),
    'p2.5': 1.1,
    p50: 3,
    'p97.5': 4.9
  })
})

test.each(['data', 'residual', 'pct_res'] as const)('the %s bootstrap of a mean gives √(variance/N)', (method) => {
  expectRelative(spreadFor(level, method).std, Math.sqrt(variance(y) / 8), TOLERANCE)
})

test('the data bootstrap moves each uncertainty with its point', () => {
  const dataset = xy(
    times(40, (i) => i),
    times(40, (i) => (i % 2 ? 7 : 1000 * i)),
    'c',
    0,
    { uncertainties: [{ value: times(40, (i) => (i % 2 ? 1 : 1e9)) }] }
  )
  expectRelative(spreadFor(dataset, 'data').mean, 7, 1e-6)
})

test('pct_res scales the relative residuals by the curve, and skips a point where that is 0', () => {
  const [x, values] = [
    [0, 1, 2, 4, 8],
    [0.1, 1.1, 1.7, 4.4, 7.9]
  ]
  const squares = total(x.map((at) => at * at))
  const a = total(x.map((at, i) => at * values[i])) / squares
  const pool = x.slice(1).map((at, i) => values[i + 1] / (a * at) - 1)
  const expected = (a * Math.sqrt(variance(pool) * total(x.map((at) => at ** 4)))) / squares
  expectRelative(spreadFor(xy(x, values, 'a*x'), 'pct_res').std, expected, TOLERANCE)
})

test.each([
  ['equal x', undefined],
  ['labels', [...'aaaabbbb']],
  [
    'lists of rows',
    [
      [0, 1, 2, 3],
      [4, 5, 6, 7]
    ]
  ]
])('the stratified bootstrap draws within groups given by %s', (_, groups) => {
  const expected = Math.sqrt(4 * variance(y.slice(0, 4)) + 4 * variance(y.slice(4))) / 8
  expectRelative(spreadFor(level, 'stratified', groups).std, expected, TOLERANCE)
})

const values = noisy(
  times(50, () => 0),
  () => 3,
  2
)
const waits = evenly(0.01, 0.99, 50).map((q) => -Math.log(q))
const flat = {
  data: { type: 'histogram' as const, bins: 4, range: [0, 1] as [number, number], counts: [20, 30, 26, 24] },
  model: 'N',
  density: false
}

test.each<[string, DatasetRequest, number]>([
  ['y uncertainties', xy(LINE.x, LINE.y, 'a*x + b', LINE.sigma), line.aError],
  ['no uncertainties', xy(LINE.x, LINE.y, 'a*x + b'), textbookLine(LINE.x, LINE.y, Math.sqrt(line.sse / 4)).aError],
  ['a common offset', { ...level, uncertainties: [{ value: 1 }, { value: 2, correlation: 1 }] }, Math.sqrt(1 / 8 + 4)],
  [
    'a covariance matrix',
    { ...level, uncertainties: [{ covariance: times(8, (i) => times(8, (j) => (i === j ? 5 : 4))) }] },
    Math.sqrt(1 / 8 + 4)
  ],
  [
    'x uncertainties',
    xy(LINE.x, LINE.y, 'b + 2*x', 0, { uncertainties: [{ value: 0.3 }, { axis: 'x', value: 0.2 }] }),
    0.5 / Math.sqrt(6)
  ],
  ['Poisson counts', flat, 10],
  ['a normal density', { data: { type: 'unbinned', values }, model: NORMAL }, Math.sqrt(variance(values) / 50)],
  [
    'a density that starts at 0',
    { data: { type: 'unbinned', values: waits }, model: 'exp(-x/tau)/tau' },
    total(waits) / 50 ** 1.5
  ]
])('the parametric bootstrap redraws %s', (_, dataset, expected) => {
  expectRelative(spreadFor(dataset, 'parametric').std, expected, TOLERANCE)
})

test('the parametric bootstrap resolves a narrow density in a very wide range', () => {
  const dataset: DatasetRequest = {
    data: { type: 'unbinned', values: waits, range: [0, 1e5] },
    model: 'exp(-x/tau)',
    normalize: true
  }
  const { tau } = fit({ datasets: [dataset], bootstrap: { method: 'parametric', count: 100 } }).bootstrap!
  expectRelative(tau.mean, total(waits) / 50, 4 / Math.sqrt(50 * 100))
})

test("a histogram's data bootstrap draws each bin from a Poisson distribution", () => {
  expectRelative(spreadFor(flat, 'data').std, 10, TOLERANCE)
})

test('the parametric bootstrap redraws constraints, and the others say that they do not', () => {
  const request = { datasets: [level], parameters: { c: { constraint: { mean: 8, sigma: 0.1 } } } }
  const result = fit({ ...request, bootstrap: { method: 'parametric', count: COUNT } })
  expectRelative(result.bootstrap!.c.std, 1 / Math.sqrt(108), TOLERANCE)
  expect(codesOf(result)).not.toContain('approximate-errors')
  expect(messageOf(fit({ ...request, bootstrap: { count: 10 } }), 'approximate-errors')).toContain('parametric')
})

test('resamples that determine nothing are counted and left out', () => {
  const result = fit({ datasets: [xy([1, 2, 3], [1, 2.2, 2.9], 'a*x + b', 0.1)], bootstrap: { count: 900 } })
  // One draw in nine repeats a single point.
  expectRelative(result.bootstrapInfo!.failed, 100, 0.4)
  expect(messageOf(result, 'approximate-errors')).toContain('of 900')
})

test('the seed decides the draws, and derived quantities follow each one', () => {
  const run = (seed: number) =>
    fit(lineRequest({ seed, derived: { twice: '2*a' }, bootstrap: { count: 20, records: 5 } }))
  expect(run(1)).toEqual(run(1))
  expect(run(1).bootstrap).not.toEqual(run(2).bootstrap)
  const { a, twice } = run(1).bootstrapInfo!.records!
  expect(twice).toEqual(times(5, (n) => 2 * a[n]!))
})
