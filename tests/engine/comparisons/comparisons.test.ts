import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { resultSchema } from '@shared/contract/result'
import { datasetOf, local, parallelLines, rowsOf, stacked } from '../groups/support'
import {
  codesOf,
  evenly,
  expectNear,
  expectRelative,
  fit,
  messageOf,
  textbookLine,
  total,
  xy
} from '../support/requests'

const X = [1, 2, 4, 7, 9, 10]
const slopes = (count: number) => stacked(count, X, (x, g) => (2 + 0.1 * (g % 3)) * x + 5 + g, 0.2)

describe('whether a slope differs', () => {
  test.for([3, 30].flatMap((count) => [true, false].map((isLocal) => [count, isLocal] as const)))(
    'in %i groups is the F test of the analysis of covariance, with the slope local: %s',
    ([count, isLocal]) => {
      const { sse, separateSse, groups } = parallelLines(slopes(count))
      const result = fit({
        datasets: [datasetOf(slopes(count), 'a*x + b')],
        parameters: { ...local('b'), a: { local: isLocal } },
        compare: ['a']
      })
      const [comparison] = result.comparisons!
      expect(resultSchema.safeParse(result).error).toBeUndefined()
      expect(comparison).toMatchObject({ test: 'F', ndfNumerator: count - 1, ndfDenominator: 4 * count })
      expectRelative(comparison.statistic, (sse - separateSse) / (count - 1) / (separateSse / (4 * count)), 1e-6)
      const aicc = (squares: number, k: number, n = 6 * count) => n * Math.log(squares) + (2 * k * n) / (n - k - 1)
      expectRelative(
        comparison.aicc.shared! - comparison.aicc.local!,
        aicc(sse, count + 2) - aicc(separateSse, 2 * count + 1),
        1e-6
      )
      const [first, second] = groups.map(({ sxy, sxx }) => sxy / sxx)
      const error = Math.sqrt(separateSse / (4 * count) / groups[0].sxx)
      // scipy.stats.t.ppf(0.975, ndf) for 12 and 120.
      const t = count === 3 ? 2.1788128297 : 1.9799304051
      const { group, against, difference, ratio } = comparison.contrasts[0]
      expect([group, against, comparison.contrasts.length]).toEqual(['w1', 'w0', count === 3 ? 3 : 29])
      expectRelative(difference.interval[1], second - first + t * Math.SQRT2 * error, 1e-6)
      expectRelative(
        ratio!.interval[0],
        (second / first) * Math.exp(-t * Math.hypot(error / first, error / second)),
        1e-6
      )
    }
  )

  test('is a likelihood ratio where the uncertainties are known, also between plain datasets', () => {
    const stack = slopes(3)
    const datasets = ['w0', 'w1', 'w2'].map((name) =>
      xy(rowsOf(stack, name).x, rowsOf(stack, name).y, `a*x + b_${name}`, 0.2, { name })
    )
    const [comparison] = fit({ datasets, compare: ['a'] }).comparisons!
    const { sse, separateSse } = parallelLines(stack)
    const gain = (sse - separateSse) / 0.04
    expect(comparison.test).toBe('likelihood-ratio')
    expectRelative(comparison.statistic, gain)
    expectRelative(comparison.pValue, Math.exp(-gain / 2), 1e-7)
  })
})

test('a difference allows for what the shared parameters do to both values', () => {
  const stack = slopes(40)
  stack.x = stack.x.map((x, row) => x + (row % 40))
  stack.y = stack.y.map((y, row) => y + 2 * (row % 40))
  const exact = parallelLines(stack)
  const [{ contrasts }] = fit({ datasets: [datasetOf(stack, 'a*x + b', 0.2)], compare: ['b'] }).comparisons!
  expectRelative(
    contrasts[29].difference.error,
    0.2 * Math.sqrt(exact.between(0, 0) + exact.between(30, 30) - 2 * exact.between(0, 30)),
    1e-7
  )
})

test('two means are compared as by the t test, in a sentence', () => {
  const result = fit({
    datasets: [{ data: { type: 'indexed', values: [9, 10, 11, 19, 20, 21] }, groups: [...'AAABBB'], model: 'm' }],
    compare: ['m']
  })
  // t² = 100/(2/3), and the ratio reaches exp(±2.776 √(1/300 + 1/1200)).
  expect(result.comparisons![0].sentence).toBe(
    'm differed significantly between A and B (extra-sum-of-squares F test, F(1, 4) = 150, p < 0.001; AICc lower by 11.9 with separate values). The ratio was 2.00 (95 % CI 1.67 to 2.39) for B over A.'
  )
})

test('says that a comparison is rough where the uncertainties are too small', () => {
  const result = fit({ datasets: [datasetOf(slopes(3), 'a*x + b', 0.02)], parameters: local('b'), compare: ['a'] })
  expect(messageOf(result, 'approximate-errors')).toContain('makes any difference look significant')
})

test('a rate that differs is not excused by the other term taking its place', () => {
  const stack = stacked(2, evenly(0, 12, 40), (x, g) => 2 * Math.exp(-(1 + 2 * g) * x) + Math.exp(-0.15 * x), 0.02)
  const asked = {
    datasets: [datasetOf(stack, 'A*exp(-k1*x) + B*exp(-k2*x)', 0.02)],
    parameters: local('A', 'k1', 'B', 'k2')
  }
  const result = fit({ ...asked, compare: ['k1', 'k2'] })
  const [fast, slow] = result.parameters['k1[w0]'].value! > 0.5 ? result.comparisons! : result.comparisons!.reverse()
  expect(fast.pValue).toBeLessThan(1e-20)
  expect(slow.pValue).toBeGreaterThan(0.01)
})

test('a dead well is not what the others of a plate are set against', () => {
  const stack = stacked(9, evenly(-9, -4, 11), (x, g) => 5 + (g === 0 ? 0 : 80) / (1 + 10 ** (-7 - x)), 3)
  const datasets = [datasetOf(stack, 'b + span/(1 + 10^(logEC50 - x))', 3)]
  const [{ contrasts }] = fit({ datasets, parameters: local('span', 'logEC50'), compare: ['span'] }).comparisons!
  expect(contrasts.map(({ against }) => against)).toEqual(Array(7).fill('w1'))
})

test('phases on both sides of π differ by little', () => {
  const stack = stacked(2, evenly(0, 10, 50), (x, g) => Math.sin(1.3 * x + Math.PI + 0.2 * (g - 0.5)), 0)
  const result = fit({
    datasets: [datasetOf(stack, 'A*sin(w*x + phi)', 0.1)],
    parameters: local('phi'),
    compare: ['phi']
  })
  const [{ difference, ratio }] = result.comparisons![0].contrasts
  expectNear(difference.value, 0.2, 1e-6)
  expect(ratio).toBeUndefined()
})

describe('the F test of a = b', () => {
  test('is the squared t of their difference', () => {
    const { x, y } = slopes(1)
    const line = textbookLine(x, y, 1)
    const variance = ((line.aError ** 2 + line.bError ** 2 - 2 * line.covariance) * line.sse) / 4
    const { fTest } = fit({ datasets: [xy(x, y, 'a*x + b')], fTest: { hold: { a: 'b' } } })
    expectRelative(fTest!.f, (line.a - line.b) ** 2 / variance, 1e-7)
  })

  test.for([3, 30])('ties two of %i groups', (count) => {
    const { b, sse, between } = parallelLines(slopes(count))
    const { fTest } = fit({
      datasets: [datasetOf(slopes(count), 'a*x + b')],
      parameters: local('b'),
      fTest: { hold: { 'b[w0]': 'b[w2]' } }
    })
    const variance = ((between(0, 0) + between(2, 2) - 2 * between(0, 2)) * sse) / (5 * count - 1)
    expect(fTest!.ndfNumerator).toBe(1)
    expectRelative(fTest!.f, (b[0] - b[2]) ** 2 / variance, 1e-6)
  })

  test('holds in every group for local parameters', () => {
    const asked = (hold: Record<string, string | number>) =>
      fit({ datasets: [datasetOf(slopes(3), 'a*x + b')], parameters: local('b'), fTest: { hold } }).fTest!
    const { x, y } = slopes(3)
    const { sse } = parallelLines(slopes(3))
    const through = (u: number[]) =>
      total(y.map((value) => value ** 2)) - total(u.map((at, i) => at * y[i])) ** 2 / total(u.map((at) => at ** 2))
    expectRelative(asked({ a: 'b' }).f, (through(x.map((at) => at + 1)) - sse) / 3 / (sse / 14), 1e-6)
    expectRelative(asked({ b: 0 }).f, (through(x) - sse) / 3 / (sse / 14), 1e-6)
  })
})

describe('the lack of fit', () => {
  const x = [1, 1, 2, 2, 3, 3, 4, 4]
  const pairs = (bend: number) => x.map((at, i) => at + bend * (at - 2.5) ** 2 + (i % 2 ? 0.1 : -0.1))

  test('sets the miss of the means against the scatter of the replicates', () => {
    const result = fit({ datasets: [xy(x, pairs(0.1), 'a*x + b')], lackOfFit: true })
    // Each mean misses the line by the bend, and each value its mean by 0.1.
    expect(result.lackOfFit).toMatchObject({ ndfNumerator: 2, ndfDenominator: 4 })
    expectRelative(result.lackOfFit!.f, 2)
    expectRelative(result.lackOfFit!.pValue, 0.25)
    expect(result.warnings).toEqual([])
  })

  test('warns where it is plain', () => {
    expect(messageOf(fit({ datasets: [xy(x, pairs(2), 'a*x + b')], lackOfFit: true }), 'poor-fit')).toContain(
      'lack of fit'
    )
  })

  test('finds replicates within a group, in whichever dataset, and none across groups', () => {
    const half = (parity: number, groups: string) =>
      xy(
        [1, 2, 3, 4],
        pairs(0.1).filter((_, i) => i % 2 === parity),
        'a*x + b',
        undefined,
        { groups }
      )
    const datasets = [half(0, 'A'), half(1, 'A'), half(0, 'B'), half(1, 'B')]
    const { lackOfFit } = fit({ datasets, parameters: local('b'), lackOfFit: true })
    expect(lackOfFit).toMatchObject({ ndfNumerator: 5, ndfDenominator: 8 })
    expectRelative(lackOfFit!.f, 0.16 / 5 / (0.16 / 8))
  })

  test('is absent with no repeated x', () => {
    expect(fit({ datasets: [xy(X, slopes(1).y, 'a*x + b')], lackOfFit: true }).lackOfFit).toBeUndefined()
  })
})

describe('weights by the model', () => {
  const y = [2.3, 3.7, 8.6, 13.1, 19.5, 19.2]
  const weighted = (weighting: '1/y' | '1/y^2', rest: Partial<FitRequest> = {}, model = 'a*x', values = y) =>
    fit({ datasets: [xy(X, values, model, undefined, { weighting })], ...rest })

  test('of 1/y make a proportion the ratio of the sums', () => {
    const a = total(y) / total(X)
    const squares = total(y.map((value, i) => (value - a * X[i]) ** 2 / (a * X[i])))
    const { parameters, statistics, errorMethod } = weighted('1/y')
    expectRelative(parameters.a.value, a, 1e-8)
    expectRelative(parameters.a.error, Math.sqrt(((squares / 5) * a) / total(X)), 1e-7)
    expectRelative(statistics.weightedSse, squares, 1e-7)
    expectRelative(statistics.sse, total(y.map((value, i) => (value - a * X[i]) ** 2)), 1e-6)
    expect(errorMethod).toContain('weighted by 1/y of the fitted curve')
  })

  test.for([1, -1])('of 1/y² make it the mean of the ratios, with the sign %i', (sign) => {
    const ratios = y.map((value, i) => (sign * value) / X[i])
    const a = total(ratios) / 6
    const error = Math.sqrt(total(ratios.map((ratio) => (ratio - a) ** 2)) / 5 / 6)
    const signed = y.map((value) => sign * value)
    const result = weighted('1/y^2', { bootstrap: { method: 'parametric', count: 1000 } }, 'a*x', signed)
    expectRelative(result.parameters.a.value, a, 1e-8)
    expectRelative(result.parameters.a.error, error, 1e-7)
    expectRelative(result.bootstrap!.a.std, error, 0.08)
  })

  test('settle where a fit with the weights of its own curve does, and are tested by the deviance', () => {
    const result = weighted('1/y', { fTest: { hold: { n: 1 } } }, 'a*x^n')
    const { a, n } = result.parameters
    const curve = X.map((x) => a.value! * x ** n.value!)
    // The score equations of the weighted fit.
    expectNear(total(y.map((value, i) => value - curve[i])), 0, 1e-6)
    expectNear(total(y.map((value, i) => (value - curve[i]) * Math.log(X[i]))), 0, 1e-6)
    const gain = 2 * total(y.map((value, i) => value * Math.log(curve[i] / ((total(y) / total(X)) * X[i]))))
    expectRelative(result.fTest!.f, gain / (result.statistics.weightedSse! / 4), 1e-5)
  })

  test('serve groups', () => {
    const stack = stacked(30, X, (x, g) => (g + 5) * x, 0.5)
    const result = fit({ datasets: [datasetOf(stack, 'a*x', undefined, { weighting: '1/y' })], parameters: local('a') })
    expectRelative(result.parameters['a[w7]'].value, total(rowsOf(stack, 'w7').y) / total(X), 1e-7)
  })

  test('are refused beside uncertainties, and for y across 0', () => {
    expect(() => fit({ datasets: [xy(X, y, 'a*x', 1, { weighting: '1/y' })] })).toThrow('stand in for uncertainties')
    expect(() => weighted('1/y', {}, 'a*x', [-0.1, ...y.slice(1)])).toThrow(/one side of 0, and y in row 1 does not/)
  })

  test('name the row where the model is 0', () => {
    const result = fit({ datasets: [xy([0, ...X], [0.1, ...y], 'a*x', undefined, { weighting: '1/y' })] })
    expect(messageOf(result, 'not-converged')).toMatch(/model is 0.* row 1 /)
  })
})

test('warns of weights from the scatter of three values, and not of twenty', () => {
  const codes = (replicates: number) =>
    codesOf(
      fit({ datasets: [xy(X, slopes(1).y, 'a*x + b', undefined, { uncertainties: [{ value: 0.2, replicates }] })] })
    )
  expect([codes(3), codes(20)]).toEqual([['approximate-errors'], []])
})

test.for<[string, Partial<FitRequest>, RegExp]>([
  ['an unknown parameter', { compare: ['c'] }, /compare names "c"/],
  ['a fixed parameter', { compare: ['a'], parameters: { a: { start: 2, fixed: true } } }, /which is fixed/],
  [
    'a constrained one',
    { compare: ['a'], parameters: { a: { constraint: { mean: 2, sigma: 1 } } } },
    /has a constraint/
  ],
  ['one group', { compare: ['a'], datasets: [xy(X, X, 'a*x')] }, /two or more groups/],
  ['an unknown name after =', { fTest: { hold: { a: 'c' } } }, /fTest.hold names "c"/],
  ['a = a', { fTest: { hold: { a: 'a' } } }, /fewer free parameters/]
])('refuses a test of %s', ([, rest, message]) => {
  expect(() => fit({ datasets: [datasetOf(slopes(2), 'a*x + b', 0.2)], ...rest })).toThrow(message)
})
