import { expect, test } from 'vitest'
import { parseFormula } from '@shared/formula/parse'
import { formulaPython } from '@shared/formula/python'

test.each([
  ['-x^2', '-x**2'],
  ['(-x)^-a', '(-x)**(-a)'],
  ['(x^a)^b', '(x**a)**b'],
  ['a/(b*x) - (a - b)', 'a / (b * x) - (a - b)'],
  ['10^23*1e30', '10.0**23 * 1e+30'],
  ['asin(pi*x)', 'np.arcsin(np.pi * x)']
])('prints %s as %s', (formula, python) => {
  expect(formulaPython(parseFormula(formula), (name) => name)).toBe(python)
})
