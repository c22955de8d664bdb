import { buildNode } from '@shared/formula/build'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { evaluateColumns } from '@shared/formula/evaluate'
import { evaluate } from '@shared/formula/evaluate'
import { Graph } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'
import { WideEvaluator } from '@shared/formula/wide-range'
import { FormulaModel } from '@main/engine/kernel/formula-model'
import { expectNear, expectRelative, fit, noisy, times, xy } from '../support/requests'
import { TAILED_PEAK } from '../support/tailed-peak'

const build = (formula: string, graph = new Graph()) => buildNode(graph, parseFormula(formula))

/** The formula, an x at which a part of it overflows, and its value and its slope by a at a = 1. */
test.each<[string, number, number, number]>([
  // SciPy's erfcx(30), and a times its derivative 2u erfcx(u) − 2/√π.
  ['exp((a*x)^2)*erfc(a*x)', 30, 0.018795888861416751, 30 * (60 * 0.018795888861416751 - 2 / Math.sqrt(Math.PI))],
  ['a*exp(x^2)*(1 - erf(x))', 30, 0.018795888861416751, 0.018795888861416751],
  ['a*exp(x^2)*(1 + erf(-x))', 30, 0.018795888861416751, 0.018795888861416751],
  ['exp(a*x)/(1 + exp(a*x))', 800, 1, 0],
  ['exp(a*x)/(exp(a*x) + exp(a*x + 1))', 709, 1 / (1 + Math.E), 0],
  ['log(1 + exp(a*x))', 1000, 1000, 1000],
  ['exp(-x)*cosh(a*x)', 900, 0.5, 450],
  ['sinh(a*x)/sinh(x + 1)', 900, 1 / Math.E, 900 / Math.E],
  // SciPy's poisson.pmf(400, 400).
  ['a*x^x*exp(-x)/gamma(x + 1)', 400, 0.01994295880503, 0.01994295880503]
])('%s at %d', (formula, at, value, slope) => {
  const graph = new Graph()
  const root = build(formula, graph)
  // Few points and many take different kernels.
  for (const count of [1, 100]) {
    const x = new Float64Array(count).fill(at)
    const [values, slopes] = new FormulaModel({ graph, root }, ['x'], ['a']).evaluate(Float64Array.of(1), [x], true)
    expectRelative(values[count - 1], value, 1e-10)
    expectNear(slopes[count - 1], slope, 1e-8 * (1 + Math.abs(slope)))
  }
  expectRelative(evaluateColumns([root], 1, (name) => (name === 'x' ? at : 1))[0][0], value, 1e-10)
})

test('a value that really overflows stays infinite', () => {
  expect(new WideEvaluator([build('exp(x)*exp(x)')]).evaluate(() => 400)).toEqual([Infinity])
})

test('inside the range of doubles, wide numbers agree with plain ones', () => {
  const formulas = [
    'exp(x)*erfc(a) - sinh(a)/cosh(x)',
    '(exp(x) + a^2)^(-a/50)',
    'sqrt(exp(x))*log10(exp(a) + 1e-9) - abs(x)^3',
    'gamma(abs(x) + 1)*(exp(a) - 1)'
  ]
  const number = fc.integer({ min: -1500, max: 1500 }).map((n) => n / 10 + 0.03)
  fc.assert(
    fc.property(fc.constantFrom(...formulas), number, number, (formula, x, a) => {
      const valueOf = (name: string): number => (name === 'x' ? x : a)
      const plain = evaluate(build(formula), valueOf)
      fc.pre(Number.isFinite(plain) && Math.abs(plain) > 1e-250)
      expectRelative(new WideEvaluator([build(formula)]).evaluate(valueOf)[0], plain, 1e-9)
    }),
    { seed: 1, numRuns: 400 }
  )
})

test('a tailed peak late in a long record is found unaided', () => {
  for (const seed of times(3, (n) => n)) {
    const y = noisy(TAILED_PEAK.x, TAILED_PEAK.f, 0.02, seed)
    const { parameters, warnings } = fit({ datasets: [xy(TAILED_PEAK.x, y, TAILED_PEAK.formula, 0.02)] })
    expect(warnings).toEqual([])
    for (const [name, value] of Object.entries({ A: 2, tau: 0.2, s: 0.3, mu: 200 }))
      expectNear(parameters[name].value, value, 4 * parameters[name].error!, name)
  }
})

test('an integrand that overflows along a whole tail still counts up to there', () => {
  const graph = new Graph()
  const root = build('integral(exp(500*u)/(1 + exp(500*u))*exp(-4*(x - u)^2), u, -inf, inf)', graph)
  const [[value]] = new FormulaModel({ graph, root }, ['x'], []).evaluate(new Float64Array(0), [Float64Array.of(1.2)])
  // A sharp edge gives √π/4·(1 + erf(2.4)), and this edge's width changes that by 2e-7.
  expectNear(value, 0.8859218, 1e-6)
})
