import { describe, expect, it } from 'vitest'
import { Random } from '@main/engine/random'
import { BYO, byo, CONCENTRATIONS as x, formula, rowFitter } from './support'

const fit = rowFitter({ model: BYO, x, bootstrap: { method: 'data', count: 200 } })
const wobble = (i: number): number => 1 + 0.1 * Math.sin(7 * i)
const noisy = (k: number, A: number): number[] => x.map((c, i) => byo(k, A, c) * wobble(i))

describe('a row', () => {
  it.each([
    ['', noisy(100, 0.5)],
    ['at-limit', noisy(100, 1.05)],
    ['poorly-determined', noisy(0.1, 0.5)],
    ['exact-fit', x.map((c) => byo(100, 0.5, c))],
    ['undetermined', x.map((_, i) => 0.5 * wobble(i))],
    ['failed', x.map((_, i) => 1e300 * wobble(i))]
  ])('gets the flag "%s"', (flag, y) => expect(fit(y).flag).toBe(flag))

  it('that is saturated has the error of a mean for A, and no error or interval for k', () => {
    const y = x.map((_, i) => 0.5 * wobble(i))
    const mean = y.reduce((a, b) => a + b) / 15
    const { cells } = fit(y)
    expect(cells.A).toBeCloseTo(mean, 9)
    expect(cells.A_error).toBeCloseTo(
      Math.sqrt(y.reduce((total, value) => total + (value - mean) ** 2, 0) / 13 / 15),
      9
    )
    for (const name of ['k_error', 'kA_error', 'bs_k_97.5%', 'bs_kA_std', 'gamma']) expect(cells[name], name).toBeNaN()
  })

  it('whose interval ends only where the curve saturates is poorly determined', () => {
    const { cells, flag } = fit(x.map((_, i) => (i < 3 ? [0.4, 0.4, 0.51][i] : 0.5 + 0.01 * Math.sin(7 * i))))
    expect(cells.k_error).toBeLessThan(cells.k)
    expect(flag).toBe('poorly-determined')
  })

  it.each([0, -0.1])('of values about %d has no amplitude, and no errors', (level) => {
    const { cells, flag } = fit(x.map((_, i) => level * wobble(i)))
    expect([flag, cells.A + 0, cells.A_error, cells.k_error, cells.bs_k_std]).toEqual([
      'undetermined',
      0,
      NaN,
      NaN,
      NaN
    ])
  })

  it('at a single concentration gets no interval for the product either', () => {
    const { cells, flag } = fit(x.map((_, i) => (i > 11 ? 0.3 * wobble(i) : NaN)))
    expect([flag, cells.bs_kA_std]).toEqual(['undetermined', NaN])
  })

  it('with no spare point gets no interval of zero width', () => {
    const { cells, flag } = fit(x.map((c, i) => (i === 7 || i === 14 ? byo(100, 0.5, c) : NaN)))
    expect(cells.k).toBeCloseTo(100, 5)
    expect([flag, cells.k_error, cells.bs_k_std]).toEqual(['undetermined', NaN, NaN])
  })

  it('with one point left in each stratum gets none either', () => {
    const y = noisy(100, 0.5).map((value, i) => (i % 3 ? NaN : value))
    expect(rowFitter({ model: BYO, x, bootstrap: { method: 'stratified', count: 20 } })(y).cells.bs_k_std).toBeNaN()
  })

  it('is flagged where its start values lead to a poor minimum', () => {
    const times = Array.from({ length: 40 }, (_, i) => i / 4)
    const y = times.map((t, i) => 2 * Math.sin(3 * t) + 0.05 * Math.sin(7 * i * i))
    const from = (start: number) => rowFitter({ model: formula('A*sin(w*x)', { w: { start } }), x: times })(y).flag
    expect([from(3.1), from(1)]).toEqual(['', 'local-minimum'])
  })

  it('fails with its reason', () => {
    expect(fit(x.map((_, i) => (i ? NaN : 1))).reason).toBe('It has 1 usable point for 2 parameters.')
    expect(
      rowFitter({ model: BYO, x }, true)(
        noisy(100, 0.5),
        x.map((_, i) => (i === 3 ? 0 : 1))
      ).reason
    ).toMatch(/sigma of sample 4 is 0/)
  })
})

it('rows without a flag lie within two errors of the truth about 95 times in 100', () => {
  const random = new Random(5)
  const weighted = rowFitter({ model: BYO, x }, true)
  const pulls = Array.from({ length: 2000 }, () => {
    const k = 10 ** (7 * random.uniform() - 1)
    const sigma = x.map((c) => 0.1 * byo(k, 0.3, c))
    const { cells, flag } = weighted(
      x.map((c, i) => byo(k, 0.3, c) + sigma[i] * random.normal()),
      sigma
    )
    return flag ? [] : [Math.abs(cells.k - k) / cells.k_error]
  }).flat()
  expect(pulls.length).toBeGreaterThan(800)
  expect(pulls.filter((pull) => pull < 2).length / pulls.length).toBeGreaterThan(0.93)
})
