import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { resultSchema, WARNING_CODES } from '@shared/contract/result'
import {
  codesOf,
  evenly,
  expectRelative,
  fit,
  LINE,
  lineRequest,
  messageOf,
  noisy,
  times,
  xy
} from '../support/requests'

const x = evenly(0, 10, 60)
const of = (...dataset: Parameters<typeof xy>): FitRequest => ({ datasets: [xy(...dataset)] })
const sine = of(
  x,
  noisy(x, (t) => Math.sin(3 * t), 0.05),
  'A*sin(w*x)',
  0.05
)
const peak = of(
  x,
  noisy(x, (t) => Math.exp(-((t - 5) ** 2)), 0.02),
  'A*exp(-(x - m)^2)',
  0.02
)
const scaled = (reference: 'data' | 'model'): FitRequest =>
  of(
    x,
    noisy(x, (t) => 2 * t + 1, 0.1),
    'a*x + b',
    0,
    { uncertainties: [{ value: 0.1 }, { value: 0.05, relative: true, correlation: 1, reference }] }
  )

const CASES: [code: string, when: string, request: FitRequest, says: RegExp][] = [
  ['spelling', 'programs read a name differently', lineRequest({}, { model: 'a*LOG(x) + b' }), /base 10/],
  ['unidentifiable', 'only a product counts', lineRequest({}, { model: 'u*v*x + b' }), /tell u and v apart/],
  ['unidentifiable', 'a parameter has no effect', lineRequest({}, { model: 'a*x + b + 0*c' }), /c has no effect/],
  ['unidentifiable', 'the variable is misnamed', lineRequest({}, { model: 'a*t + b' }), /does not contain x/],
  [
    'unidentifiable',
    'an edge lies between two points',
    of([1, 2, 3, 4], [0, 0.1, 5, 5.1], 'A*step(x - e)', 0.1),
    /from 2 to 3/
  ],
  ['unidentifiable', 'the data bound one side only', of([1, 2], [0.4, 0.6], 'exp(u)', 1), /no lower limit on u/],
  [
    'at-bound',
    'a lower limit holds',
    lineRequest({ parameters: { b: { min: 1.1 } } }),
    /b ended on its lower limit, 1.1/
  ],
  ['at-bound', 'an upper limit holds', { ...peak, parameters: { m: { max: 4.99 } } }, /m ended on its upper limit/],
  [
    'unphysical',
    'the data rule a domain out',
    lineRequest({ parameters: { a: { domain: { max: 0 } } } }),
    /need a above 0/
  ],
  [
    'x-values',
    'the meaning of x matters and is not given',
    of(
      noisy(x, (t) => t, 1),
      x,
      'a*x + b',
      0,
      { uncertainties: [{ value: 0.1 }, { axis: 'x', value: 1 }] }
    ),
    /set or measured/
  ],
  ['no-dof', 'two points fix a line', of([1, 2], [1, 3], 'a*x + b', 0.1), /2 points for 2 free parameters/],
  ['poor-fit', 'χ² is too large', of(LINE.x, LINE.y, 'a*x + b', 0.01), /p < 0.001/],
  [
    'poor-fit',
    'a line is fitted to a curve',
    of(
      x,
      noisy(x, (t) => t * t, 0.1),
      'a*x + b'
    ),
    /long stretches/
  ],
  [
    'dropped-points',
    'cells are empty',
    of(LINE.x, [2.9, null, 6.8, Infinity, 10.9, 13.1], 'a*x + b', 0.2),
    /rows 2 and 4/
  ],
  [
    'dropped-points',
    'an uncertainty is empty',
    lineRequest({}, { uncertainties: [{ value: [1, 1, null, 1, 1, 1] }] }),
    /row 3/
  ],
  [
    'dropped-points',
    'values lie outside the range',
    { datasets: [{ data: { type: 'unbinned', values: [1, 2, 4, 90], range: [0, 50] }, model: 'exp(-x/t)/t' }] },
    /1 value outside/
  ],
  ['not-converged', 'the formula has no value', of([-1, 1, 2], [1, 2, 3], 'a*log(x)', 1), /row 1 \(x = -1\)/],
  ['not-converged', 'no parameter acts', lineRequest({}, { model: 'x + 0*a' }), /a has no effect/],
  [
    'not-converged',
    'counts meet a model of zero',
    of([0, 1, 2], [1, 2, 3], 'a*x', undefined, { cost: 'poisson' }),
    /zero or negative in row 1/
  ],
  [
    'not-converged',
    'an x error meets an infinite slope',
    of([0, 1, 4], [0, 1, 2], 'a*sqrt(x)', 0, { uncertainties: [{ value: 0.1 }, { axis: 'x', value: 0.1 }] }),
    /no finite slope in row 1/
  ],
  [
    'start-replaced',
    'a peak starts far from the data',
    { ...peak, parameters: { A: { start: 1 }, m: { start: 500 } } },
    /found its own/
  ],
  [
    'better-minimum',
    'a start leads to a side minimum',
    { ...sine, parameters: { A: { start: 1 }, w: { start: 6 } } },
    /w = (3\.0|2\.99)/
  ],
  [
    'exact-fit',
    'only rounding is left',
    of(
      LINE.x,
      LINE.x.map((t) => 0.1 * t + 0.7),
      'a*x + b'
    ),
    /Give the uncertainties/
  ],
  [
    'not-normalized',
    'a density does not integrate to 1',
    { datasets: [{ data: { type: 'unbinned', values: evenly(0.1, 3, 30) }, model: '3*exp(-x/t)/t' }] },
    /normalize/
  ],
  [
    'not-normalized',
    'a histogram was cut at a threshold',
    {
      datasets: [
        { data: { type: 'histogram', values: evenly(0.001, 0.9, 900).map((u) => -Math.log(u)) }, model: 'exp(-x/t)/t' }
      ]
    },
    /outside the histogram, where the data have 0/
  ],
  [
    'unused-input',
    'counts come with uncertainties',
    of([1, 2, 3], [2, 4, 7], 'a*x', 1, { cost: 'poisson' }),
    /were not used/
  ],
  ['unused-input', 'xy data are to be normalised', lineRequest({}, { normalize: true }), /no effect/],
  [
    'unused-input',
    'bins are to be excluded',
    { datasets: [{ data: { type: 'histogram', edges: [0, 1, 2], counts: [4, 5] }, exclude: [0], model: 'N' }] },
    /every bin was fitted/
  ],
  ['approximate-errors', 'the cost is lopsided', of([1, 2], [0.7, 0.9], 'exp(u)', 1.1), /far from symmetric/],
  [
    'approximate-errors',
    'a constraint meets no uncertainties',
    lineRequest({ parameters: { a: { constraint: { mean: 2, sigma: 1 } } } }, { uncertainties: [] }),
    /σ = 1/
  ],
  ['approximate-errors', 'a common scale error follows the data', scaled('data'), /relative to the model/],
  [
    'approximate-errors',
    'a loss takes most points for outliers',
    of(
      x,
      noisy(x, (t) => 1e6 * t, 1e4),
      'a*x',
      undefined,
      { loss: 'cauchy' }
    ),
    /Raise lossScale/
  ],
  [
    'not-converged',
    'the cost falls without end',
    { datasets: [{ data: { type: 'unbinned', values: x }, model: 'A*exp(-x/t)' }] },
    /keeps falling/
  ],
  [
    'approximate-errors',
    'Poisson counts are not whole',
    of([1, 2, 3], [2, 4.5, 7], 'a*x', undefined, { cost: 'poisson' }),
    /row 2 holds 4.5/
  ],
  [
    'second-minimum',
    'two steps of a chain can change places',
    of(
      x,
      noisy(x, (t) => (1 - Math.exp(-t / 2)) ** 2, 0.002),
      'A -> B -> C : k1, k2; A(0) = 1; C',
      0.002
    ),
    /just as well: k1 = 0\.[45]/
  ],
  [
    'beyond-range',
    'a reaction starts after the first points',
    of(
      x,
      noisy(x, (t) => 1 - Math.exp(-Math.max(t - 1, 0)), 0.01),
      'A -> B : k; A(1) = 1; B',
      0.01
    ),
    /At 6 points the system is run backwards/
  ]
]

test.each(CASES)('warns %s when %s', (code, _, request, says) => {
  const result = fit(request)
  expect(messageOf(result, code)).toMatch(says)
  expect(result.status).toBe(code === 'not-converged' ? 'failed' : 'converged')
  // The schema admits no NaN or infinity.
  expect(resultSchema.safeParse(result).error).toBeUndefined()
})

test('every warning code has a case above', () => {
  expect(new Set(CASES.map(([code]) => code))).toEqual(new Set(WARNING_CODES))
})

describe('numbers that do not exist', () => {
  test('a failed fit holds no fitted number', () => {
    const result = fit({ ...of([-1, 1, 2], [1, 2, 3], 'a*log(x)', 1), derived: { d: '2*a' }, band: {} })
    expect([result.parameters.a, result.derived.d]).toEqual(times(2, () => ({ value: null, error: null })))
    expect([result.statistics.chi2, result.band]).toEqual([null, undefined])
  })

  test('entangled parameters have no error, and the others keep theirs', () => {
    const { u, b } = fit(lineRequest({}, { model: 'u*v*x + b' })).parameters
    expect(u.error).toBeNull()
    expectRelative(b.error, LINE.sigma * Math.sqrt(1 / 6 + 3.5 ** 2 / 17.5), 1e-6)
  })

  test('without freedom there is no p-value, and no error unless uncertainties are given', () => {
    const [given, none] = [0.1, undefined].map((sigma) => fit(of([1, 2], [1, 3], 'a*x + b', sigma)))
    expectRelative(given.parameters.a.error, 0.1 * Math.SQRT2)
    expect([given.statistics.pValue, given.statistics.rmse, none.parameters.a.error]).toEqual([null, null, null])
  })

  test('a parameter that runs off towards zero is never given an error of 0', () => {
    const { a, k } = fit(of(x.slice(1), x.slice(1), 'a*x/(log(k*x) - 1.5)', 1e-3)).parameters
    expect([a.error, k.error]).not.toContain(0)
  })
})

test('good fits rarely earn a warning', () => {
  expect(codesOf(fit(scaled('model')))).toEqual([])
  const warned = times(1000, (seed) =>
    fit(
      of(
        x,
        noisy(x, (t) => t, 1, seed),
        'a*x + b',
        1
      )
    )
  ).filter(({ warnings }) => warnings.length > 0)
  // The two tests for a poor fit allow 0.1 % and 0.5 %.
  expect(warned.length).toBeLessThan(14)
})
