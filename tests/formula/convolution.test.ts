import { describe, expect, test } from 'vitest'
import { curveThrough } from '@shared/numeric/curve'
import { evenly } from '../engine/support/requests'
import { columnsOf, expectClosedForm, failureOf, modelOf } from './values'

const BELL = 'G(u, w) = exp(-u^2/(2*w^2))/(w*sqrt(2*pi))\n'
/** Uneven, and neither end is 0. */
const KNOTS = [-0.5, -0.45, -0.1, 0, 0.013, 0.4, 1.5]
const HEIGHTS = [0.3, 0.5, 2, 3, 2.5, 1, 0.4]

/** The curve is a sum of steps and ramps, so f under it is a sum of f's first and second integrals. */
function underCurve([once, twice]: string[], scale: number): string {
  const knots = KNOTS.map((knot) => knot * scale)
  const slope = (n: number): number => (HEIGHTS[n + 1] - HEIGHTS[n]) / (knots[n + 1] - knots[n]) || 0
  const ramps = knots.map((knot, n) => `${slope(n) - slope(n - 1)}*B(x - m - ${knot})`)
  const steps = `${HEIGHTS[0]}*A(x - m - ${knots[0]}) - ${HEIGHTS.at(-1)}*A(x - m - ${knots.at(-1)})`
  return `A(u) = ${once}; B(u) = ${twice}; ${steps} + ${ramps.join(' + ')}`
}

const DECAY = ['if(u > 0, t*(1 - exp(-u/t)), 0)', 'if(u > 0, t*u - t^2*(1 - exp(-u/t)), 0)']
const GAUSSIAN = ['normcdf(u/t)', 'u*normcdf(u/t) + t^2*G(u, t)']
const WAVE = ['step(u)*t*sin(u/t)', 'step(u)*t^2*(1 - cos(u/t))']

// Many points are interpolated from a table, and a few are not.
describe.each([
  [1, 9],
  [1e-9, 401]
])('on the scale %d, at %d points', (scale, count) => {
  const x = evenly(-3.1 * scale, 8 * scale, count)
  const shape = { m: 0.2 * scale, t: 1.3 * scale }

  test.each([
    ['G(x - m, s), t/pi/(x^2 + t^2)', 'voigt(x - m, s, t)'],
    ['step(x - m)*exp(-(x - m)/t), G(x, s)', 'exp(s^2/(2*t^2) - (x - m)/t)*normcdf((x - m)/s - s/t)'],
    ['G(x, s), abs(x - m) < t', 'normcdf((x - m + t)/s) - normcdf((x - m - t)/s)'],
    ['cos((x - m)/t), G(x, s)', 'cos((x - m)/t)*exp(-s^2/(2*t^2))'],
    ['s*step(x - m), t/pi/(x^2 + t^2)', 's*(0.5 + atan((x - m)/t)/pi)'],
    ['step(x)*exp(-x/s), step(x - m)*exp(-(x - m)/t)', 'step(x - m)*s*t/(t - s)*(exp((m - x)/t) - exp((m - x)/s))'],
    ['s*step(x - m)/sqrt(x - m), step(x)*exp(-x/t)', 'if(x > m, 2*s*sqrt(t)*dawson(sqrt((x - m)/t)), 0)']
  ])('convolve(%s) is %s', (sides, closed) => {
    expectClosedForm(`${BELL}convolve(${sides})`, closed, { ...shape, s: 0.3 * scale }, x)
  })

  const irf = curveThrough(
    'irf',
    Float64Array.from(KNOTS, (knot) => knot * scale),
    Float64Array.from(HEIGHTS)
  )
  const box = curveThrough('box', Float64Array.of(0, scale), Float64Array.of(1, 1))

  test.each([
    ['convolve(step(x)*exp(-x/t), irf(x - m))', DECAY],
    ['convolve(irf(x), if(x < m, 0, exp(-(x - m)/t)))', DECAY],
    ['convolve(G(x - m, t), irf(x))', GAUSSIAN],
    ['integral(G(x - u, t)*irf(u - m), u, -inf, inf)', GAUSSIAN],
    ['convolve(step(x - m)*cos((x - m)/t), irf(x))', WAVE],
    ['convolve(step(x)*cos(x/t), irf(x - m))', WAVE],
    ['convolve(exp(-x/t), irf(x - m))', ['-t*exp(-u/t)', 't^2*exp(-u/t)']],
    ['convolve(step(x - m)/sqrt((x - m)/t), irf(x))', ['2*sqrt(t)*max(u, 0)^0.5', '4/3*sqrt(t)*max(u, 0)^1.5']],
    [
      'convolve(t*box(x - m), irf(x))',
      [`t*(max(u, 0) - max(u - ${scale}, 0))`, `t*(max(u, 0)^2 - max(u - ${scale}, 0)^2)/2`]
    ]
  ])('%s agrees with the sum over the steps and ramps of the curve', (formula, integrals) => {
    expectClosedForm(BELL + formula, BELL + underCurve(integrals, scale), shape, x, [irf, box])
  })
})

test('a convolution in a function runs over its argument', () => {
  const formula = `${BELL}F(u) = convolve(G(u, s), G(u, 1)); F(2*x - m)`
  expectClosedForm(formula, `${BELL}G(2*x - m, hypot(s, 1))`, { s: 0.1, m: 1 }, evenly(-2, 3, 9))
})

test('a curve is straight between its sorted points, takes the mean of repeats, and is 0 outside', () => {
  const curve = curveThrough('c', Float64Array.of(3, 1, 1, NaN), Float64Array.of(7, 2, 4, 9))
  const [values, slopes] = columnsOf('c(x)', {}, [0.9, 1, 2.5, 3, 3.1], [curve])
  expect([...values]).toEqual([0, 3, 6, 7, 0])
  expect([...slopes]).toEqual([0, 2, 2, 2, 0])
})

test.each(['exp(-x), exp(-x)', 'exp(-x/1.01), step(x)*exp(-x/1.02)', 'x^2, 1/(1 + x^2)'])(
  'convolve(%s) has no value',
  (sides) => {
    expect(failureOf(`2*convolve(${sides})`, [0.3, 2])).toMatch(/character 3: this convolution does not converge/)
  }
)

test('a side without the variable is refused', () => {
  expect(() => modelOf('convolve(exp(-x^2), exp(-u^2))')).toThrow(/second side .* does not hold x/)
})
