import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { resultSchema } from '@shared/contract/result'
import { Random } from '@main/engine/random'
import { NO_PYTHON, PYTHON, runPython } from './support/python'
import {
  codesOf,
  evenly,
  expectNear,
  expectRelative,
  fit,
  LINE,
  lineRequest,
  noisy,
  NORMAL,
  textbookLine,
  times,
  total,
  xy
} from './support/requests'
import { SCENARIOS } from './support/scenarios'

describe('against closed forms', () => {
  const line = textbookLine(LINE.x, LINE.y, LINE.sigma)

  test('a straight line has the textbook values, errors and covariance', () => {
    const {
      parameters: { a, b },
      covariance,
      warnings
    } = fit(lineRequest())
    expectRelative(a.value, line.a)
    expectRelative(b.value, line.b)
    expectRelative(a.error, line.aError)
    expectRelative(b.error, line.bError)
    expectRelative(covariance.matrix[0][1], line.covariance)
    expectRelative(covariance.correlation[1][0], line.covariance / line.aError / line.bError)
    expect(warnings).toEqual([])
  })

  test('without uncertainties the scatter sets the errors, and there is no χ²', () => {
    const { parameters, statistics, errorMethod } = fit(lineRequest({}, { uncertainties: [] }))
    expectRelative(parameters.a.error, textbookLine(LINE.x, LINE.y, Math.sqrt(line.sse / 4)).aError)
    expect([statistics.chi2, statistics.pValue]).toEqual([null, null])
    expect(errorMethod).toContain('SSE/ndf')
  })

  test('weights are 1/σ', () => {
    const uncertainties = [{ weights: LINE.x.map(() => 1 / LINE.sigma) }]
    expectRelative(fit(lineRequest({}, { uncertainties })).parameters.a.error, line.aError)
  })

  test('a common offset adds in quadrature to the intercept, and leaves the slope alone', () => {
    const { a, b } = fit(
      lineRequest({}, { uncertainties: [{ value: LINE.sigma }, { value: 0.7, correlation: 1 }] })
    ).parameters
    expectRelative(a.error, line.aError)
    expectRelative(b.error, Math.hypot(line.bError, 0.7))
  })

  test('a line over Unix time keeps its digits', () => {
    const { a } = fit({
      datasets: [
        xy(
          LINE.x.map((t) => t + 1.7e9),
          LINE.y,
          'a*x + b',
          LINE.sigma
        )
      ]
    }).parameters
    // The offset costs nine of sixteen digits.
    expectRelative(a.value, line.a, 1e-6)
    expectRelative(a.error, line.aError, 1e-6)
  })

  test('unbinned normal values give their mean and spread, with errors s/√N and s/√(2N)', () => {
    const values = noisy(
      times(200, () => 5),
      (m) => m,
      2
    )
    const mean = total(values) / 200
    const spread = Math.sqrt(total(values.map((value) => (value - mean) ** 2)) / 200)
    const {
      parameters: { mu, s },
      statistics
    } = fit({ datasets: [{ data: { type: 'unbinned', values }, model: NORMAL }] })
    expectRelative(mu.value, mean, 1e-7)
    expectRelative(s.value, spread, 1e-7)
    expectRelative(mu.error, spread / Math.sqrt(200), 1e-4)
    expectRelative(s.error, spread / Math.sqrt(400), 1e-4)
    expect(statistics).toMatchObject({ points: 200, ndf: null, chi2: null, pValue: null })
  })

  test('an edge inside a bin is placed by the share of the counts that the bin holds', () => {
    const data = { type: 'histogram' as const, edges: [0, 1, 2, 3, 4], counts: [100, 100, 55, 10] }
    const { t } = fit({ datasets: [{ data, model: 'A*step(t - x) + B', density: false }] }).parameters
    // t = 2 + (n₃ − n₄)/(n̄ − n₄), with n̄ the mean of the first two bins.
    expectRelative(t.value, 2.5, 1e-6)
    expectRelative(t.error, Math.sqrt(55 + 50 / 4 + 10 / 4) / 90, 1e-3)
  })

  test('the median of a Laplace density has an error near b/√N, although its Hessian is 0', () => {
    const values = evenly(0.002, 0.998, 200).flatMap((q) => [Math.log(q), -Math.log(q)])
    const result = fit({ datasets: [{ data: { type: 'unbinned', values }, model: 'exp(-abs(x - m)/b)/(2*b)' }] })
    expectRelative(result.parameters.m.error, result.parameters.b.value! / 20, 0.05)
    expect(codesOf(result)).toEqual(['approximate-errors'])
  })

  test('an amplitude that normalising cancels is named, and does no harm', () => {
    const data = { type: 'histogram' as const, edges: [0, 1, 2], counts: [300, 100] }
    const { parameters, warnings } = fit({ datasets: [{ data, model: 'A*exp(-k*x)', normalize: true }] })
    expectRelative(parameters.k.value, Math.log(3), 1e-6)
    expectRelative(parameters.k.error, Math.sqrt(1 / 300 + 1 / 100), 1e-4)
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'unidentifiable', parameters: ['A'] }))
  })

  test('with every parameter fixed, χ² tests the given curve', () => {
    const result = fit(
      lineRequest({
        parameters: { a: { start: 2, fixed: true }, b: { min: 1, max: 1 } },
        profile: true,
        band: { x: [1] }
      })
    )
    expect(result.parameters.b).toEqual({ value: 1, error: null, fixed: true })
    expect(result.statistics.ndf).toBe(6)
    expectRelative(result.statistics.chi2, total(LINE.x.map((x, i) => ((LINE.y[i] - 2 * x - 1) / LINE.sigma) ** 2)))
  })

  test('excluded rows and a fit range act as if the rows were not there', () => {
    const result = fit(lineRequest({}, { exclude: [2], data: { type: 'xy', x: LINE.x, y: LINE.y, range: [1.5, 9] } }))
    expectRelative(result.parameters.a.value, textbookLine([2, 4, 5, 6], [5.2, 9.3, 10.9, 13.1], 1).a)
    expect(result.warnings).toEqual([])
  })

  test('parameters may bear the names of built-in properties', () => {
    const { parameters } = fit(lineRequest({ profile: true }, { model: 'constructor*x + toString' }))
    expect(() => fit(lineRequest({}, { model: '"__proto__"*x' }))).toThrow('this name is reserved')
    expect(Object.keys(parameters)).toEqual(['constructor', 'toString'])
    expectRelative(Object.values(parameters)[1].errorUp, line.bError, 1e-3)
  })

  test('100,000 points with x errors and a common scale error need no N × N matrix', () => {
    const random = new Random(3)
    const x = evenly(0, 10, 100_000)
    const y = x.map((t) => 5 * Math.exp(-(t + 0.02 * random.normal()) / 3) + 1 + 0.05 * random.normal())
    const scale = { value: 0.01, relative: true, reference: 'model', correlation: 1 } as const
    const result = fit({
      datasets: [
        xy(x, y, 'A*exp(-x/tau) + c', 0, { uncertainties: [{ value: 0.05 }, { axis: 'x', value: 0.02 }, scale] })
      ]
    })
    expectNear(result.parameters.tau.value, 3, 4 * result.parameters.tau.error!)
    // So many points leave little but the scale error of 1 %.
    expectRelative(result.parameters.A.error, 0.05, 0.1)
    // With so many points, even this small σx makes it matter what x means.
    expect(codesOf(result)).toEqual(['x-values'])
  })
})

describe('against SciPy', () => {
  interface Answer {
    names: string[]
    values: number[]
    covariance: number[][]
    profile: number[]
    chi2: number | null
    pValue: number | null
    ndf: number | null
  }
  let answers: Record<string, Answer>
  beforeAll(async () => {
    if (PYTHON)
      answers = JSON.parse(await runPython([join(import.meta.dirname, 'support/oracle.py')], JSON.stringify(SCENARIOS)))
  })

  test.for(Object.keys(SCENARIOS))('%s', (name, { skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const { names, values, covariance, profile, chi2, pValue, ndf } = answers[name]
    const request = SCENARIOS[name]
    const unaided = Object.entries(request.parameters!).map(([key, setting]) => [
      key,
      setting.fixed ? setting : { ...setting, start: null }
    ])
    const result = fit({ ...request, parameters: Object.fromEntries(unaided), profile: true })
    expect(resultSchema.safeParse(result).error).toBeUndefined()
    expect(result.covariance.names).toEqual(names)
    // A thousandth of an error is what the numerical derivatives on SciPy's side allow.
    const errors = names.map((_, j) => Math.sqrt(covariance[j][j]))
    names.forEach((key, i) => {
      expectNear(result.parameters[key].value, values[i], 1e-3 * errors[i], key)
      names.forEach((_, j) =>
        expectNear(result.covariance.matrix[i][j], covariance[i][j], 1e-3 * errors[i] * errors[j])
      )
    })
    expectRelative(result.parameters[names[0]].errorDown, profile[0], 1e-3)
    expectRelative(result.parameters[names[0]].errorUp, profile[1], 1e-3)
    expect(result.statistics.ndf).toBe(ndf)
    if (chi2 === null) return expect(result.statistics.chi2).toBeNull()
    expectRelative(result.statistics.chi2, chi2, 1e-4)
    expectNear(result.statistics.pValue, pValue!, 1e-4)
  })
})
