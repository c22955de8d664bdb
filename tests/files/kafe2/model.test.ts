import { expect, it } from 'vitest'
import { readModel } from '@main/files/kafe2/model'
import { projectFromKafe2 } from '@main/files/kafe2/open'
import { expectRelative } from '../../engine/support/requests'
import { resultOf } from '../../project/support'

/** The model is A times something. Fitted to the one point (x, 1), it tells that factor. */
function factorOf(code: string, x = 2): number {
  const text = `x_data: [${x}]\ny_data: [1]\ny_errors: 1\nmodel_function: ${JSON.stringify(code)}`
  const { project, notes } = projectFromKafe2(text, 'sample')
  expect(notes).toEqual([])
  return 1 / resultOf(project).parameters.A.value!
}
const python = (...lines: string[]): string => `def f(x, A):\n${lines.map((line) => `    ${line}\n`).join('')}`

// The values are those of SciPy 1.17.
it.each([
  ['norm.pdf(x, 1, 2)', 2, 0.176032663382],
  ['norm(loc=1, scale=2).cdf(x)', 2, 0.691462461274],
  ['expon.pdf(x, scale=3)', 2, 0.171139039678],
  ['expon.cdf(x, 1, 3)', 2, 0.283468689426],
  ['cauchy.pdf(x, loc=1, scale=0.5)', 2, 0.127323954474],
  ['cauchy.cdf(x, 3, 0.5)', 2, 0.14758361765],
  ['gamma.pdf(x, 2.5, scale=1.5, loc=0.5)', 2, 0.184492221076],
  ['gamma(a=200).pdf(x)', 210, 0.0210833592018],
  ['gamma.pdf(x, 1, 2, 4)', 2, 0.25],
  ['gamma.cdf(x, 2.5, scale=1.5)', 2, 0.248788289634],
  ['chi2.pdf(x, 400)', 410, 0.0129348357973],
  ['lognorm.pdf(x, s=0.4, scale=3)', 2, 0.298331173876],
  ['lognorm.cdf(x, 0.4, 0.5, 3)', 2, 0.0415595708704],
  ['uniform.pdf(x, 1, 4)', 2, 0.25],
  ['beta.pdf(x, 2, 3.5, 1, 4)', 2, 0.479527738228],
  ['halfnorm.pdf(x, 1, 2)', 2, 0.352065326764],
  ['skewnorm.pdf(x, 3, 1, 2)', 2, 0.328544827619],
  ['exponnorm.pdf(x, 1.5, 1, 2)', 2, 0.129398587616],
  ['gumbel_r.pdf(x, 1, 2)', 2, 0.165352149445],
  ['pareto.pdf(x, 2.5, 0.2, 1.5)', 2, 0.880469646195],
  ['poisson.pmf(x, mu=3.5)', 2, 0.184958973462],
  ['poisson.pmf(x, 900, loc=10)', 950, 0.00541830443866],
  ['binom.pmf(x, 2000, 0.3)', 610, 0.0172046599002]
])('reads scipy.stats.%s', (call, x, value) => {
  expectRelative(factorOf(python(`return A * scipy.stats.${call}`), x), value, 1e-7)
})

it.each([
  [python('return A * np.where((x > 1) & (x < 3), 5, 7)'), 5],
  [python('inside = x > 3', 'return A * np.where(np.logical_not(inside), 5, 7)'), 5],
  [python('return A * (np.heaviside(x - 2, 0.25) + np.heaviside(x, 0))'), 1.25],
  [python('y = np.zeros_like(x, dtype=float)', 'y += x + 1', 'y *= x + 2', 'y -= 2', 'y **= 2', 'return A*y'), 100],
  [python('x -= 0.5 + 1', 'x /= 2', 'A = A * 3', 'return A * x'), 0.75],
  [python('y = np.zeros_like(x)', 'y[x < 3] = x[x < 3] + 1', 'y[x >= 3] = 9', 'return A * y'), 3],
  [python('y = x + 1', 'high = x > 1', 'y[high] *= 2 + x[high]', 'return A * y'), 12],
  [python('return A * np.polyval([2, -1, 4], x + 1)'), 19],
  [python('unused = 7', 'return -A * x'), -2],
  [python('u = 3', 'v = 7', 'return -A * u'), -3],
  [python('sinc = 3', '_k = 1_000', 'pi = 2', 'return A * sinc * _k * pi * np.pi'), 6000 * Math.PI],
  [python('e = 3', 'gamma = 2', 'return A * e**x * scipy.special.gamma(gamma + x)'), 54],
  [python('return A * np.ones(x.shape[0]) * np.full_like(x, 4) * np.asarray(x + 1)'), 12],
  ['def f(t, A):\n  x = t + 1\n  return A * x * t', 6],
  ['def f(x,\n      A=1):  # wrapped\n  return (A\n    * x)', 2],
  [
    'from scipy.stats import uniform as U\nimport scipy.special as sf\ndef f(x, A): return A*U.pdf(x, 0, 4)*sf.gamma(4)',
    1.5
  ],
  ['from numpy import *\ndef f(x, A): return A * e * sinc(x / 4)', (2 * Math.E) / Math.PI],
  ['x A -> A * E**(-x) * E', Math.exp(-1)],
  ['E A -> A * E**3', 8],
  ['x A -> A * Piecewise((1, x < 0), (x + 1, x < 3), (9, True)) * Rational(1, 2) * log(8, x)', 4.5]
])('%j has its value', (code, factor) => expectRelative(factorOf(code), factor, 1e-7))

it("keeps the function's lines and its variable", () => {
  const code = 'def f(t, A, tau, c):\n  decay = np.exp(-t / tau)\n  y = A * decay ** 2\n  y += c\n  return y'
  expect(readModel(code, 'xy').formulas).toEqual(['decay = exp(-t / tau)\ny = A * decay^2\ny += c\ny'])
})

it('tells a keyword from the argument of that name', () => {
  const code = 'def f(t, scale):\n  scale = abs(scale)\n  return stats.expon.pdf(t, scale=scale)'
  expect(readModel(code, 'unbinned').formulas).toEqual(['scale_1 = abs(scale)\nstats.expon.pdf(x, scale=scale_1)'])
})

it('gives each entry of an indexed model the lines that it needs', () => {
  const code = 'def f(a, b):\n  s = a + b\n  d = a - b\n  return np.array([s, d, a])'
  expect(readModel(code, 'indexed').formulas).toEqual(['s = a + b\ns', 'd = a - b\nd', 'a'])
})

it.each([
  [python('return A * x[x > 0]'), /part of an array/],
  [python('outside = ~(x > 0)', 'return A * outside'), /opposite comparison/],
  [python('g = lambda x: x', 'return A * g'), /further function/],
  [python('y += A', 'return y'), /y is used before|"y"/],
  [python('y = A * x', 'y[0] = 1', 'return y'), /more than a formula/],
  ['def g(u, b): return u * b\ndef f(x, A): return A * g(x, 2)', /follows its return/],
  ['def f(x, j): return 2j * x', /complex/]
])('refuses %j', (code, reason) => expect(() => readModel(code, 'xy')).toThrow(reason))
