import { expect, it } from 'vitest'
import type { DatasetRequest } from '@shared/contract/request'
import { dataViews } from '@main/engine/view/views'
import { expectRelative, fit, messageOf, times, total, xy } from '../support/requests'

const X = [1, 2, 3, 4, 5]
const COUNTS = [41, 56, 47, 62, 50]
const cost = 'gauss_approximation'
const level = (rest: Partial<DatasetRequest> = {}, counts = COUNTS) =>
  fit({ datasets: [xy(X, counts, 'm + 0*x', undefined, { cost, ...rest })] })

// With v = m + σ² and q the mean of (n + σ²)², the cost is N (q/v + v) and a constant. It is least at v = √q.
it.each([0, 4])('adds the expected count to a variance of %d²', (sigma) => {
  const q = total(COUNTS.map((n) => (n + sigma ** 2) ** 2)) / X.length
  const v = Math.sqrt(q)
  const m = v - sigma ** 2
  const { parameters, statistics, warnings } = level({ uncertainties: sigma ? [{ value: sigma }] : [] })
  expectRelative(parameters.m.value, m, 1e-7)
  expectRelative(parameters.m.error, Math.sqrt(v / X.length), 1e-5)
  expectRelative(statistics.chi2, total(COUNTS.map((n) => (n - m) ** 2)) / v, 1e-6)
  expect(statistics.aic).toBeNull()
  expect(warnings).toEqual([])
})

it('takes indexed values and bins alike', () => {
  const m = Math.sqrt(total(COUNTS.map((n) => n * n)) / X.length)
  const indexed = level({ data: { type: 'indexed', values: COUNTS }, model: 'm' })
  const binned = level({ data: { type: 'histogram', edges: [0, ...X], counts: COUNTS }, density: false })
  expectRelative(indexed.parameters.m.value, m, 1e-7)
  expectRelative(binned.parameters.m.value, m, 1e-7)
})

it('is named in the method sentence, which speaks of no given uncertainties', () => {
  const method = level().errorMethod
  expect(method).toMatch(/Pearson χ² fit in the Gaussian approximation.*inverse Hessian of the cost/)
  expect(method).not.toMatch(/given uncertainties|scatter/)
})

it('draws bars from the counts while there is no model', () => {
  const [{ points }] = dataViews({ datasets: [xy([1, 2], [16, 0], '', 3, { cost })] }, {})
  expect([...points.yError!]).toEqual([5, 3])
})

it('warns of few counts', () => {
  expect(messageOf(level({}, [1, 3, 0, 2, 4]), 'approximate-errors')).toMatch(/fewer than 5 counts in 5 rows/)
})

it('warns where half a count is much, beside the error of many points', () => {
  const values = times(400, (i) => COUNTS[i % 5])
  const result = level({ data: { type: 'indexed', values }, model: 'm' })
  // √(400/52)/2
  expect(messageOf(result, 'approximate-errors')).toMatch(/up to 1.4 times/)
})

it('says that a negative model is the reason for a failure', () => {
  expect(messageOf(level({ model: '-x - m^2' }), 'not-converged')).toMatch(/zero or negative/)
})

it.each<[Partial<DatasetRequest>, RegExp]>([
  [{ loss: 'huber' }, /Remove the loss/],
  [{ uncertainties: [{ axis: 'x', value: 0.1 }], xValues: 'measured' }, /Take x as set/],
  [{ data: { type: 'xy', x: X, y: COUNTS, yImag: COUNTS }, model: 'm + j*x' }, /is complex/],
  [{ model: '0 = y - m*x' }, /implicit curve/],
  [{ data: { type: 'unbinned', values: COUNTS } }, /Use nll/]
])('refuses %j', (rest, message) => expect(() => level(rest)).toThrow(message))
