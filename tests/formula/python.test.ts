import { expect, test } from 'vitest'
import { parseFormula } from '@shared/formula/parse'
import { formulasPython } from '@shared/formula/python'
import { namesIn } from '@shared/formula/syntax'

function printed(text: string): string {
  const curves = ['irf']
  const formula = parseFormula(text, { curves })
  const { lines, values } = formulasPython([formula], { names: namesIn(formula), variable: 'x', curves })
  return [...lines, ...values].join('\n')
}

test.each([
  ['-x^2', '-x**2'],
  ['(-x)^-a', '(-x)**(-a)'],
  ['(x^a)^b', '(x**a)**b'],
  ['a/(b*x) - (a - b)', 'a / (b * x) - (a - b)'],
  ['10^23*1e30', '10.0**23 * 1e+30'],
  ['asin(pi*x)', 'np.arcsin(np.pi * x)'],
  ['p[0] + [1]*x + p_0', 'p_0_2 + p_1 * x + p_0'],
  ['u = x/w; u += 1; A*u*const.kB', 'u = x / w\nu_2 = u + 1.0\nA * u_2 * const.kB'],
  ['line(E) = exp(x - E); line(E)', 'def line(E):\n    return np.exp(x - E)\nline(E)'],
  ['if(a < x <= b or c, 1, x > 0)', 'np.where(((a < x) & (x <= b)) | (c != 0), 1.0, np.where(x > 0.0, 1.0, 0.0))'],
  ['k = n*x; sum(k, n, 1, 3)', 'def k(n):\n    return n * x\nsum(k(n) for n in np.arange(1.0, 4))'],
  ['sum*sum(x, n, 0, m) + series', 'sum * series(lambda n: x, 0.0, m) + _series'],
  ['integral(abs(u - x), u, 0, inf)', 'integral(lambda u: absolute(u - x), 0.0, np.inf, points=[x])'],
  ['solve(v^3 = x, v)', 'solve(lambda v: v**3 - x)'],
  ['abs(sqrt(x) + const.j)', 'np.abs(np.emath.sqrt(x) + 1j)'],
  ['irf(x - s)', 'measured_irf(x - s)']
])('prints %s as %s', (formula, python) => {
  expect(printed(formula)).toBe(python)
})

test('refuses a call whose argument a sum around a convolution would take over', () => {
  expect(() => printed('F(t) = sum(convolve(exp(-n*t^2), irf(t)), n, 1, 2); F(x - n)')).toThrow(
    /character \d+: a Python script cannot tell this n from the one in the call of F/
  )
})

test('refuses a convolution within another', () => {
  expect(() => printed('convolve(convolve(sech(x), irf(x)), exp(-x^2))')).toThrow(/character 10: .* too slow/)
})
