import { expect, test } from 'vitest'
import { requestSchema, toFloats } from '@shared/contract/request'
import { validate } from '@shared/contract/validate'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'

const dataset = { data: { type: 'xy', x: [1, 2], y: [1, null] }, model: 'a*x' }
const request = (rest: object = {}, more: object = {}) => ({ version: 1, datasets: [{ ...dataset, ...more }], ...rest })
const check = (value: unknown) => validate(requestSchema, value, 'request')
const filled = <T>(length: number, value: T): T[] => new Array<T>(length).fill(value)

test('a valid request passes unchanged, with lists or typed arrays', () => {
  for (const valid of [
    request(),
    request({}, { data: { type: 'xy', x: { u: Float64Array.of(1) }, y: Float64Array.of(NaN) } })
  ])
    expect(check(valid)).toEqual(valid)
})

test('a list of formulas is limited like a matrix', () => {
  const withFormulas = (size: number) => () => check(request({}, { model: filled(size, 'a') }))
  expect(withFormulas(LIMITS.matrixSize)).not.toThrow()
  expect(withFormulas(LIMITS.matrixSize + 1)).toThrow('datasets[0].model')
})

test('an empty cell becomes NaN, not 0', () => {
  expect([...toFloats([1, null])]).toEqual([1, NaN])
})

// prettier-ignore
test.each<[unknown, string]>([
  [null, 'The request must be of type object'],
  [{}, 'datasets is missing'],
  [request({ version: 2 }), 'needs a newer Fitwright'],
  [request({ profil: true }), 'has no field "profil"'],
  [request({}, { model: undefined }), 'datasets[0].model is missing'],
  [request({}, { loss: 'l2' }), 'datasets[0].loss must be one of "linear"'],
  [request({}, { data: { type: 'xyz' } }), 'datasets[0].data.type'],
  [request({}, { data: { type: 'xy', x: [1, 'two'], y: [1, 2] } }), 'data.x holds "two" in row 2'],
  [request({}, { data: { type: 'xy', x: { u: [1, 'two'] }, y: [1, 2] } }), 'data.x.u holds "two" in row 2'],
  [request({}, { data: { type: 'unbinned', values: [1], range: [2, 1] } }), 'from the lower to the higher'],
  [request({}, { uncertainties: [{ value: 1, correlation: 2 }] }), 'uncertainties[0].correlation must be at most 1'],
  [request({ parameters: { a: { constraint: { mean: 0, sigma: 0 } } } }), 'parameters.a.constraint.sigma must be above 0'],
  [request({ seed: 0.5 }), 'whole number']
])('names the field at fault: %#', (value, message) => {
  expect(() => check(value)).toThrow(InputError)
  expect(() => check(value)).toThrow(message)
})

// prettier-ignore
test.each<[string, number, (size: number) => unknown]>([
  ['bins', LIMITS.bins, (bins) => request({}, { data: { type: 'histogram', values: [1], bins } })],
  ['edges', LIMITS.bins + 1, (size) => request({}, { data: { type: 'histogram', values: [1], edges: filled(size, 0) } })],
  ['matrix rows', LIMITS.matrixSize, (size) => request({}, { uncertainties: [{ covariance: filled(size, []) }] })],
  ['bootstrap refits', LIMITS.resamples, (count) => request({ bootstrap: { count } })],
  ['band resamples', LIMITS.resamples, (resamples) => request({ band: { resamples } })],
  ['band points', LIMITS.bandPoints, (points) => request({ band: { points } })],
  ['band positions', LIMITS.bandPoints, (size) => request({ band: { x: filled(size, 0) } })]
])('takes %s up to %d, and no more', (_, limit, make) => {
  expect(() => check(make(limit))).not.toThrow()
  expect(() => check(make(limit + 1))).toThrow(`at most ${limit}`)
})
