import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { buildNode } from '@shared/formula/build'
import { evaluate } from '@shared/formula/evaluate'
import { FORM_NAMES } from '@shared/formula/forms'
import { FOREIGN } from '@shared/formula/foreign'
import { FUNCTIONS } from '@shared/formula/functions/table'
import { Graph } from '@shared/formula/graph'
import { likelyMeaning } from '@shared/formula/likely-meaning'
import { notesOnSpelling, parseFormula } from '@shared/formula/parse'
import { namesIn } from '@shared/formula/syntax'
import { FUZZ, valueOf } from './arbitraries'

const { exp, log, sin, sqrt, PI } = Math
const VALUES = {
  x: 3,
  X: 3,
  a: 2,
  b: 5,
  'p[1]': 2,
  'p[2]': 5,
  'beta[1]': 2,
  '[0]': 2,
  '[1]': 5,
  '[2]': 4,
  '[3]': 7,
  '[4]': 1
}
const hasValue = (formula: string, expected: number): void => expect(valueOf(formula, VALUES)).toBeCloseTo(expected, 12)

// prettier-ignore
describe('with x = 3, a = 2 and b = 5', () => {
  test.each([
    ['u = x/a; b*u;', 7.5], ['# one\r\nu = x/a # two\r\n\r\nb*u # three', 7.5], ['u = x/a\n-b*u', -7.5], ['u = x +\n a\nb*u', 25],
    ['u = x\n + a\nb*u', 25], ['u = (x\n+ a)\nb*u\n- 1', 24], ['u = x\n(a + b)*u', 21], ['y = 2\nx', 6], ['y = 2\nx*np.exp(0)', 3],
    ['u = x; u = 2*u; u', 6], ['y = a*x\ny += b\ny', 11], ['f(x, k) = k*x + a\nf(1, b) + f(x, 1)', 12], ['f(u) = a*u; g(a) = f(a); g(b)', 10],
    ['sum = a + b; beta = 2; sum*beta', 14], ['coth(u) = 2*u; coth(x)', 6], ['t = n*x; sum(t, n, 1, 3)', 18],
    ['f(u) = sum(u*n, n, 0, 3); sum(f(n), n, 0, 2)', 18]
  ])('the statements %j give %d', hasValue)

  test.each([
    ['if(x < 3, a, b) + if(x <= 3, 10, 20)', 15], ['(x > 3) + 2*(x >= 3) + 4*(x == 3) + 8*(x != 3)', 6], ['a < x < b', 1], ['b < x < 9', 0],
    ['if(x > b and x > a or a < b, 1, 0)', 1], ['if(x > b and (x > a or a < b), 1, 0)', 0], ['if(x > b, sqrt(x - b), a)', 2],
    ['if(x < b, a, 1/(x - 3))', 2], ['if(x - 3, a, b)', 5]
  ])('the condition %j gives %d', hasValue)

  test.each([
    ['a*np.exp(-x/b) + math.sqrt(numpy.pi)', 2 * exp(-0.6) + sqrt(PI)], ['np.e**x + math.log(x, 10)', exp(3) + Math.log10(3)],
    ['np.where((x > a) & (x < b), 1, 0) + np.where(~(x > a), 10, 0)', 1], ['a if x < 1 else b if not x > 4 else 0', 5],
    ['np.maximum(x, b) + np.power(10., -a) + np.heaviside(x - 3, 0.25)', 5.26], ['np.sinc(x/a)', sin(1.5 * PI) / (1.5 * PI)],
    ['scipy.stats.norm.pdf(x, loc=a, scale=b)', exp(-0.02) / (5 * sqrt(2 * PI))], ['norm.cdf(x, 3, b)', 0.5],
    // SciPy's j0(3) + j1(3), and exp(4)*erfc(2).
    ['scipy.special.j0(x) + special.jv(1, x)', -0.2600519549019335 + 0.33905895852593654], ['wofz(1j*a).real', 0.2553956763105058],
    ['np.abs(1/(1 + 1j*x))', 1 / sqrt(10)], ['f = lambda x, a: a*x + \\\n b', 11], ['g = lambda u, k: k*u\ng(b, x)', 15],
    ['import numpy as np\ndef f(x, p):\n    """A line."""\n    a, b = p\n    u = a*x\n    return u + b', 11],
    ['def g(x, m):\n    x = x - m\n    x *= 2\n    return x**2\n\ndef f(x, a, b=1):\n    return b*g(x, a) + x', 23],
    ['f = @(p,x) p(1).*x.^2./p(2) + ...\n beta(1); % MATLAB', 5.6], ['nthroot(-27, x) + heaviside(0)', -2.5],
    ['y ~ ifelse(x < b, pmin(a, x), pmax(a, x))', 2], ['f <- function(x, a) a*dnorm(x, mean=3, sd=b)', 0.4 / sqrt(2 * PI)],
    ['g(x) = a*x**2; f(x) = (x > 0 && x < 1) ? 0 : g(x);', 18], ['[0]*TMath::Exp(-x/[1])*TMath::Pi()', 2 * exp(-0.6) * PI],
    ['gaus(0) + pol1(3)', 2 * exp(-0.125) + 10], ['expo(3)', exp(10)],
    ['=IF(AND(x>a,x=3),POWER(x,a),0)+PI()', 9 + PI], ['=LOG(100)+LOG(8,2)+LN(x)', 5 + log(3)], ['Y=b*Exp(-X/a)', 5 * exp(-1.5)],
    ['double z = x/a;\ny = b*z; // Origin', 7.5]
  ])('the pasted %j gives %d', hasValue)
})

test('shared definitions tie parameters, and those not used bring none', () => {
  const expression = parseFormula('A1*x + A2', { definitions: 'A2 = 0.75*A1\nother = k' })
  expect(namesIn(expression)).toEqual(['A1', 'x'])
  expect(evaluate(buildNode(new Graph(), expression), () => 4)).toBe(19)
  expect(() => parseFormula('x', { definitions: 'a = 1\nb = 2 +' })).toThrow('Definitions, line 2, character 8')
})

test.each([
  ['u = x\nv = (u + 1\nv', 'line 2, character 5: this bracket is never closed'],
  ['a*x; b*x', 'character 1: this statement defines nothing'],
  ['u = w*x; w = 2; u', 'character 10: w is used before this definition'],
  ['f(u) = 2*u\nf(x, a)', 'line 2, character 1: f takes one argument'],
  ['f(u) = 2*u; a*f', 'character 15: f is a function'],
  ['u = x - E\nline(E) = exp(-u^2)\nline(E1)', 'line 3, character 1: the argument E of line does not reach'],
  ['if(x < 1, a)', 'if is written as if(condition, a, b)'],
  ['integral(u, 0, 1)', 'integral is written as'],
  ['x < 1 ? a', 'character 7: this condition lacks its other case'],
  ['const.kb', 'Did you mean "kB"'],
  ['sqqrt(x)', 'Did you mean "sqrt"'],
  ['tahn(x)', 'Did you mean "tanh"'],
  ['peak(u) = u; paek(x)', 'Did you mean "peak"']
])('%j is refused with "%s"', (formula, message) => {
  expect(() => parseFormula(formula)).toThrow(message)
})

test.each(['acoth', 'erfi', 'sinhc', 'sech2', 'besselh', 'int', 'expn', 'betaln', 'ellipf'])(
  'no other function is proposed for %s',
  (name) => {
    expect(() => parseFormula(`${name}(x)`)).toThrow(/is not a function\. (?!Did you mean)/)
  }
)

test.each([
  ['=LOG(x)', 'base 10'],
  ['Y=a*log(X)', 'Prism'],
  ['=-x^2', '(-x)^2 in Excel'],
  ['x.^a.^b', '(a^b)^c'],
  ['Exp[-x]', 'round brackets'],
  ['a*log(x) - x^2^b', undefined]
])('the note on the spelling of %s holds %j', (formula, words) => {
  expect(notesOnSpelling(formula)).toEqual(words ? [expect.stringContaining(words)] : [])
})

test.each([
  ['PI', 'pi'],
  ['E', 'exp(1)'],
  ['kB', 'const.kB'],
  ['bx', 'b*x'],
  ['Vmax', undefined]
])('the likely meaning of the parameter %s is %j', (name, formula) => {
  expect(likelyMeaning([name], ['x'])?.formula).toBe(formula)
})

describe('a formula from before there were statements', () => {
  const ONLY_FUNCTIONS = /^(pi|exp|ln|log|log10|sqrt|(a|arc)?(sin|cos|tan)|atan2|sinh|cosh|tanh|erfc?|lgamma|sinc)$/
  const WORDS = 'PI E j inf and or not if else const np def lambda return function double import'.split(' ')
  const CALLED = [...FUNCTIONS.keys(), ...FORM_NAMES.keys(), ...FOREIGN.keys()].filter(
    (name) => /^\w+$/.test(name) && !ONLY_FUNCTIONS.test(name)
  )
  const names = fc.oneof(fc.constantFrom(...WORDS), fc.constantFrom(...CALLED))
  const valueFor = (name: string): number => 1 + name.length / 7 + name.charCodeAt(0) / 100
  const JOINS: [string, (a: number, b: number) => number][] = [
    ['+', (a, b) => a + b],
    ['-', (a, b) => a - b],
    ['*', (a, b) => a * b],
    ['/', (a, b) => a / b]
  ]
  interface Written {
    tokens: string[]
    value: number
  }
  function formulas(depth: number): fc.Arbitrary<Written> {
    const leaves = fc.oneof(
      names.map((name) => ({ tokens: [name], value: valueFor(name) })),
      names.map((name) => ({ tokens: [`(2${name.replace(/^e\d/, ' $&')})`], value: 2 * valueFor(name) })),
      fc.constant({ tokens: ['2.'], value: 2 })
    )
    if (depth === 0) return leaves
    const inner = formulas(depth - 1)
    const called = fc.tuple(inner, fc.constantFrom('()', '[]'))
    return fc.oneof(
      leaves,
      called.map(([u, [open, close]]) => ({ tokens: ['sin', open, ...u.tokens, close], value: sin(u.value) })),
      fc.tuple(inner, inner).map(([u, v]) => ({
        tokens: ['(', '[', ...u.tokens, ']', '(', ...v.tokens, ')', ')'],
        value: u.value * v.value
      })),
      fc.tuple(inner, fc.constantFrom(...JOINS), inner).map(([u, [sign, join], v]) => ({
        tokens: ['(', ...u.tokens, sign, ...v.tokens, ')'],
        value: join(u.value, v.value)
      }))
    )
  }

  test('keeps its meaning, with any new word for a parameter and line ends anywhere', () => {
    const labels = fc.constantFrom([], ['y', '='], ['f', '(', 'x', ',', 'a', ')', '='])
    const gaps = fc.array(fc.constantFrom('', ' ', '\n'), { minLength: 7, maxLength: 7 })
    fc.assert(
      fc.property(
        labels,
        formulas(3),
        fc.constantFrom(...JOINS),
        formulas(3),
        gaps,
        (label, u, [sign, join], v, spaces) => {
          const text = [...label, ...u.tokens, sign, ...v.tokens].map((token, n) => token + spaces[n % 7]).join('')
          const expected = join(u.value, v.value)
          fc.pre(Math.abs(expected) < 1e6)
          const root = buildNode(new Graph(), parseFormula(text, { allowsEquation: true }))
          expect(evaluate(root, valueFor), text).toBeCloseTo(expected, 8)
        }
      ),
      { ...FUZZ, numRuns: 3 * FUZZ.numRuns }
    )
  })
})
