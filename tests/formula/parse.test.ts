import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formulaLatex } from '@shared/formula/latex'
import { parseFormula } from '@shared/formula/parse'
import { formulasPython } from '@shared/formula/python'
import { spelled } from '@shared/formula/spelling'
import { FormulaError } from '@shared/formula/formula-error'
import { namesIn } from '@shared/formula/syntax'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { coordinates, FUZZ, smoothFormulas, tokenSoup, valueOf } from './arbitraries'

function faultOf(formula: string): FormulaError {
  try {
    parseFormula(formula)
  } catch (error) {
    if (error instanceof FormulaError) return error
    throw error
  }
  throw new Error(`${formula} was accepted.`)
}

// prettier-ignore
test.each([
  ['-x^2', -9], ['2^3^2', 512], ['2**-1', 0.5], ['12/x/2', 2], ['1 - x - 1', -3], ['2x', 6], ['2(x + 1)(x - 1)', 16],
  ['x² − 2·x⁻¹ × 3', 7], ['2πx', 6 * Math.PI], ['y = [x + 1]*2', 8], ['f(x, a) = x', 3], ['1e-1x', 0.3],
  ['ln(x) - log(x)', 0], ['log10(1000)', 3], ['e^(x)', Math.exp(3)], ['e^-x', Math.exp(-3)], ['e^2', 25], ['e*x', 15],
  ['exp[-x]', Math.exp(-3)], ['gamma*gamma(5)', 48], ['lgamma(4)', Math.log(6)], ['min(x, 5, 2) + max(x, 1)', 5],
  ['sinc(0) + sinc(pi/2)', 1 + 2 / Math.PI], ['step(0) + 2*step(-1)', 1], ['atan2(1, 0)', Math.PI / 2],
  ['erf(x) + erfc(x)', 1], ['"my column"*2', 14], ['x e^(-x)', 3 * Math.exp(-3)]
])('%s is %d', (formula, expected) => {
  expect(valueOf(formula, { x: 3, e: 5, gamma: 2, 'my column': 7 })).toBeCloseTo(expected, 12)
})

test('names come in the order of first use, and may be those of constants elsewhere', () => {
  expect(namesIn(parseFormula('lambda*E + e*pi + gamma + min + (max - min)*E'))).toEqual([
    'lambda',
    'E',
    'e',
    'gamma',
    'min',
    'max'
  ])
})

// prettier-ignore
test.each([
  ['', 0, 'empty'], ['a*x +', 5, 'ends too early'], ['a*(x + 1', 2, 'never closed'], ['a*x)', 3, 'closes nothing'],
  ['(x]', 2, 'needs ")"'], ['0,5*x', 1, 'decimals with a point'], ['a x', 2, 'operator is missing'],
  ['a*sni(x)', 2, 'Did you mean "sin"'], ['A(1 + x)', 0, 'A*(...)'], ['np.epx(x)', 0, 'Did you mean "exp"'],
  ['1/2x', 3, 'unclear'], ['e^-2x', 4, 'part of the exponent'], ['e^2x', 3, 'part of the exponent'],
  ['A*sin^2(x)', 2, 'sin(x)^2'], ['cos²(x)', 0, 'is a function'], ['exp^(-x)', 0, 'is a function'],
  ['atan2(x)', 0, 'two arguments'], ['1e999', 0, 'too large'], ['a + b = x', 6, 'right-hand side']
])('refuses "%s" at position %d', (formula, position, advice) => {
  expect(faultOf(formula)).toMatchObject({ position, reason: expect.stringContaining(advice) })
})

test('the pointer stands under the fault', () => {
  expect(faultOf('a*sni(x)').pointer()).toBe('  a*sni(x)\n    ^^^')
})

test('length, nesting and the number of terms are limited, and the longest chain still works', () => {
  expect(valueOf('1'.padEnd(LIMITS.formulaLength))).toBe(1)
  expect(faultOf('1'.padEnd(LIMITS.formulaLength + 1)).reason).toContain('longer than')
  const nested = (depth: number): string => `${'('.repeat(depth)}1${')'.repeat(depth)}`
  expect(valueOf(nested(LIMITS.formulaNesting - 1))).toBe(1)
  for (const deep of [nested(LIMITS.formulaNesting), `${'-'.repeat(5000)}1`, `${'x^'.repeat(1000)}1`])
    expect(faultOf(deep).reason).toContain('nested')
  expect(valueOf(`${'x+'.repeat(1498)}x`, { x: 1 })).toBe(1499)
  expect(faultOf(`${'x+'.repeat(4000)}x`).reason).toContain('numbers and names')
})

test('any text gives a formula that can be evaluated and printed, or an InputError', () => {
  fc.assert(
    fc.property(fc.oneof(tokenSoup, tokenSoup, fc.string({ unit: 'binary' }), fc.string()), (text) => {
      try {
        expect(valueOf(text)).toBeTypeOf('number')
        expect(formulaLatex(parseFormula(text))).not.toBe('')
        expect(formulasPython([parseFormula(text)], { names: [] }).values[0]).toMatch(/^[\w\s.,:()[\]*/+<=>!&|-]+$/)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        expect((error as FormulaError).position).toBeLessThanOrEqual(text.length)
      }
    }),
    { ...FUZZ, numRuns: 10 * FUZZ.numRuns }
  )
})

test('a random formula has the value that JavaScript gives it', () => {
  fc.assert(
    fc.property(smoothFormulas(), coordinates, coordinates, ({ text, at }, x, a) => {
      expect(valueOf(text, { x, a })).toBeCloseTo(at(x, a), 9)
    }),
    FUZZ
  )
})

test.each([
  ['p[0] + p[1]*x', ['p[0]', 'p[1]', 'x']],
  ['[0]*exp(-x/[1]) + [2]x', ['[0]', 'x', '[1]', '[2]']],
  ['par [ 0 ]*gamma[1] + a[-1] + m[0][1]', ['par[0]', 'gamma[1]', 'a[-1]', 'm[0][1]']],
  ['a[x + 1] + exp[2] + b[0.5] + [-1]*c', ['a', 'x', 'b', 'c']]
])('%s names %j', (formula, names) => {
  expect(namesIn(parseFormula(formula))).toEqual(names)
  for (const name of names) expect(spelled(name)).toBe(name)
})

test('an index is a subscript, and so is the number of a fit', () => {
  expect(formulaLatex(parseFormula('p[0] + [1] + m[0][12] + EC50_1'))).toBe(
    'p_{0} + p_{1} + m_{\\mathrm{0,12}} + \\mathrm{EC}_{\\mathrm{50,1}}'
  )
})
