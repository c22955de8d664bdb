import { expect, test } from 'vitest'
import { tabulate } from '@shared/numeric/arrays'
import { GridConvolution, isEvenlySpaced } from '@shared/numeric/grid-convolution'
import { Tabulation } from '@shared/numeric/tabulation'

const tableOf = (f: (u: number) => number) =>
  new Tabulation((places, count, out) => places.subarray(0, count).forEach((u, i) => (out[i] = f(u))), [0], 14)

// The ramp g(s) = s on [0, 10], under f(u) = √u for u > 0.
const x = tabulate(1001, (k) => k / 100)
const ramp = { name: 'g', x, y: x }
const root = (u: number) => (u > 0 ? Math.sqrt(u) : 0)
const rest = (t: number) => Math.max(0, t - 10)
const underSlope = (t: number) => (2 / 3) * (t ** 1.5 - rest(t) ** 1.5)
const underRamp = (t: number) => t * underSlope(t) - 0.4 * (t ** 2.5 - rest(t) ** 2.5)

test.each([
  [false, underRamp, 1],
  [true, underSlope, 1],
  [false, underRamp, -1]
])('a shifted grid that runs past the curve has the closed form (slope: %s)', (isSlope, exact, direction) => {
  const grid = new GridConvolution(ramp, isSlope)
  const table = tableOf(root)
  const places = tabulate(2400, (n) => 13.0037 + (direction * (n - 1200)) / 100)
  const errors = places.map((t) => Math.abs(grid.at(table, t) / exact(t) - 1))
  expect(Math.max(...errors.subarray(1))).toBeLessThan(1e-8)
})

test('places on no grid, values lost in rounding and uneven curves are left to the sum', () => {
  const grid = new GridConvolution(ramp, false)
  const table = tableOf(root)
  expect([1.001, 2.0043, 3.0071].map((t) => grid.at(table, t))).toEqual([NaN, NaN, NaN])
  expect([-2, -1.99, -1.98].map((t) => grid.at(table, t))).toEqual([NaN, NaN, NaN])
  expect([ramp, { ...ramp, x: x.map((place) => place + 1e-7 * place ** 2) }].map(isEvenlySpaced)).toEqual([true, false])
})
