import { expect, test } from 'vitest'
import type { DatasetRequest, FitRequest, SourceRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { prepare } from '@main/engine/problem/prepare'
import { fit, LINE, lineRequest, times, xy } from '../support/requests'

const only = (dataset: DatasetRequest, rest: Partial<FitRequest> = {}): FitRequest => ({ datasets: [dataset], ...rest })
const pair = (...uncertainties: SourceRequest[]): FitRequest => only(xy([0, 2], [0, 3], 'a*x', 0, { uncertainties }))
const histogram = (data: object, rest: Partial<DatasetRequest> = {}): DatasetRequest => ({
  data: { type: 'histogram', ...data },
  model: 'N',
  ...rest
})
const counts = { edges: [0, 1, 2], counts: [3, 4] }
const [one, two] = ['one', 'two'].map((name) => xy(LINE.x, LINE.y, 'a*x + b', 0.2, { name }))
const sum = (parameters: number): string => times(parameters, (n) => `p${n}*x^${n}`).join('+')
const long = times(LIMITS.matrixSize, (i) => i)
const identity = [
  [1, 0],
  [0, 1]
]

// prettier-ignore
const REFUSALS: [string, FitRequest, RegExp][] = [
  ['an uncertainty of zero', pair({ value: [1, 0] }), /zero in row 2/],
  ['a share of a y that is zero', pair({ value: 0.1, relative: true }), /zero in row 1/],
  ['a share of a model that is zero', pair({ value: 0.1, relative: true, reference: 'model' }), /zero in row 1/],
  ['a negative uncertainty', pair({ value: [1, -1] }), /negative in row 2/],
  ['too few uncertainties', pair({ value: [1] }), /uncertainties\[0\].value has a length of 1/],
  ['an indefinite covariance', pair({ covariance: [[1, 2], [2, 1]] }), /covariance is not positive definite/],
  ['a singular covariance', pair({ covariance: [[1, 1], [1, 1]] }), /not positive definite/],
  ['nothing but a common error', pair({ value: 1, correlation: 1 }), /not positive definite/],
  ['an asymmetric covariance', pair({ covariance: [[1, 0.1], [0.2, 1]] }), /not symmetric: row 1, column 2/],
  ['a matrix of the wrong size', pair({ covariance: [[1]] }), /2 × 2/],
  ['a covariance given as correlations', pair({ value: 1, correlationMatrix: [[2, 0], [0, 2]] }), /1 on its diagonal/],
  ['a source with two sizes', pair({ value: 1, covariance: identity }), /exactly one of/],
  ['a source with two correlations', pair({ value: 1, correlation: 0.5, correlationMatrix: identity }), /only one of/],
  ['an x source for an unknown variable', pair({ axis: 'x', variable: 't', value: 1 }), /"t", but the data have x/],
  ['an x source on indexed data', only({ data: { type: 'indexed', values: [1, 2] }, model: 'a', uncertainties: [{ axis: 'x', value: 1 }] }), /only xy data/],
  ['columns of unequal length', only(xy([1, 2, 3], [1, 2], 'a*x')), /x has 3 values and y has 2/],
  ['no usable row', only(xy([1], [null], 'a*x')), /no row that can be fitted/],
  ['uncertainties on only some datasets', { datasets: [one, { ...two, uncertainties: [] }] }, /"two" has no uncertainties/],
  ['a shared source for an unknown dataset', { datasets: [one, two], sharedUncertainties: [{ datasets: ['one', 'tow'], value: 1 }] }, /Did you mean "two"/],
  ['a name that is variable and parameter', { datasets: [one, { ...two, data: { type: 'xy', x: { a: LINE.x }, y: LINE.y }, model: 'k*a' }] }, /"a" is a variable in one/],
  ['a cost that does not suit the data', lineRequest({}, { cost: 'nll' }), /does not suit xy/],
  ['negative counts', only(xy([1, 2], [1, -1], 'a', undefined, { cost: 'poisson' })), /row 2 is negative/],
  ['a robust loss with x errors', lineRequest({}, { loss: 'huber', uncertainties: [{ axis: 'x', value: 1 }] }), /independent y/],
  ['a list of formulas for xy data', lineRequest({}, { model: ['a'] }), /only indexed/],
  ['too few formulas', only({ data: { type: 'indexed', values: [1, 2] }, model: ['a'] }), /1 formula for 2 values/],
  ['edges that do not rise', only(histogram({ ...counts, edges: [0, 1, 1] })), /edge 3/],
  ['counts that do not match the bins', only(histogram({ ...counts, counts: [1] })), /2 bins/],
  ['both values and counts', only(histogram({ ...counts, values: [1] })), /not both/],
  ['an empty histogram', only(histogram({ edges: [0, 1], values: [5] })), /no entries/],
  ['normalised expected counts', only(histogram(counts, { normalize: true, density: false })), /contradicts/],
  ['a typo in the formula', lineRequest({}, { model: 'a*epx(x)' }), /character 3.*"exp"/],
  ['an unknown parameter', lineRequest({ parameters: { A: { start: 1 } } }), /Did you mean "a"/],
  ['limits in the wrong order', lineRequest({ parameters: { a: { min: 2, max: 1 } } }), /lower limit of a/],
  ['a start outside the limits', lineRequest({ parameters: { a: { start: 0, min: 1 } } }), /outside its limits/],
  ['a fixed parameter without a value', lineRequest({ parameters: { a: { fixed: true } } }), /no start value/],
  ['a singular constraint', lineRequest({ constraints: [{ names: ['a', 'b'], means: [0, 0], covariance: [[1, 1], [1, 1]] }] }), /constraints\[0\].covariance/],
  ['a derived quantity of an unknown name', lineRequest({ derived: { d: 'q' } }), /derived.d names "q"/],
  ['a contour of a fixed parameter', lineRequest({ parameters: { a: { start: 2, fixed: true } }, contours: [['a', 'b']] }), /two different free/],
  ['a band without its variable', lineRequest({ band: { x: { t: [1] } } }), /band.x needs/],
  ['a residual bootstrap of a histogram', only(histogram(counts), { bootstrap: { method: 'residual' } }), /does not suit histogram/],
  ['a data bootstrap with a matrix', { ...pair({ covariance: identity }), bootstrap: {} }, /parametric/],
  ['strata of single points', lineRequest({ bootstrap: { method: 'stratified' } }), /no x is repeated/],
  ['a row without a stratum', lineRequest({ bootstrap: { method: 'stratified', groups: [1, 1] } }), /row 3 without a group/],
  ['an F test against no simpler model', lineRequest({ fTest: { model: 'u*x^2 + v' } }), /fewer free parameters/],
  ['an F test that holds an unknown name', lineRequest({ fTest: { hold: { q: 0 } } }), /fTest.hold names "q"/],
  ['an F test of a robust fit', lineRequest({ fTest: { hold: { b: 0 } } }, { loss: 'huber' }), /Remove fTest/],
  ['too many parameters', lineRequest({}, { model: sum(LIMITS.parameters + 1) }), /limit is 200/],
  ['too many counts', only(histogram({ range: [0, 1], counts: times(LIMITS.bins + 1, () => 1) })), /limit is 100000/],
  ['too much resampling of a band', lineRequest({ band: { method: 'resample', points: LIMITS.bandPoints, resamples: LIMITS.resamples } }), /Use fewer/],
  ['too many points under one matrix', {
    datasets: [xy(long, long, 'a*x', 1, { name: 'one' }), { ...pair({ covariance: identity }).datasets[0], name: 'two' }],
    sharedUncertainties: [{ datasets: ['one', 'two'], value: 1, correlation: 1 }]
  }, /limit is 3000/]
]

test.each(REFUSALS)('refuses %s', (_, request, says) => {
  expect(() => fit(request)).toThrow(InputError)
  expect(() => fit(request)).toThrow(says)
})

test('accepts as many parameters as the limit allows', () => {
  expect(prepare(lineRequest({}, { model: sum(LIMITS.parameters) })).free).toHaveLength(LIMITS.parameters)
})

test('a bin takes its lower edge, the last also its upper one, and all entries scale a density', () => {
  const data = { edges: [0, 1, 2], values: [-1, 0, 1, 1, 2, 2.5], overflow: 4 }
  const [{ y, entries }] = prepare(only(histogram(data))).datasets
  expect([[...y], entries]).toEqual([[1, 3], 10])
  expect(prepare(only(histogram(data, { normalize: true }))).datasets[0].entries).toBe(4)
})
