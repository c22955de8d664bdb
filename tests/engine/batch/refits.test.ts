import { describe, expect, it } from 'vitest'
import { METHODS } from '@shared/contract/methods'
import type { BootstrapMethod } from '@shared/contract/request'
import { PYTHON } from '../support/python'
import { expectNear } from '../support/requests'
import { BYO, byo, CONCENTRATIONS, formula, oracle, rowFitter } from './support'

const x = [0, ...CONCENTRATIONS]
const noisy = (k: number): number[] => x.map((c, i) => byo(k, 0.4, c) * (1 + 0.25 * Math.sin(7 * i * i)))

/** The largest gap between two empirical distribution functions. */
function kolmogorov(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const [u, v] = [Array.from(a), Array.from(b)]
  const below = (values: number[], limit: number): number =>
    values.filter((value) => value <= limit).length / values.length
  // Resamples repeat, and two minimisers place the same one a little differently.
  return Math.max(...v.flatMap((at) => [below(u, at * 0.999) - below(v, at), below(v, at) - below(u, at * 1.001)]))
}

describe('the method of a batch', () => {
  const settings = { model: BYO, x, bootstrap: { method: 'data', count: 40 }, convergence: { count: 10 } } as const
  const rows = METHODS.map((method) => rowFitter({ ...settings, method })(noisy(150)))

  it('does not change the minimum of a fit or of a refit', () => {
    const [usual] = rows
    for (const { values, bootstrap } of rows)
      usual.errors.forEach((error, j) => {
        expectNear(values[j], usual.values[j], 1e-4 * error)
        usual.bootstrap![j].forEach((value, n) => expectNear(bootstrap![j][n], value, 0.01 * error))
      })
  })

  it('takes its own way there, which shows in the last digits', () => {
    expect(new Set(rows.map(({ convergence }) => String(convergence))).size).toBe(METHODS.length)
  })
})

describe('the bootstrap of a row', () => {
  it.skipIf(!PYTHON)('has the distribution of an independent one, by each method', async () => {
    const methods: BootstrapMethod[] = ['data', 'stratified', 'pct_res', 'residual', 'parametric']
    const cases = methods.flatMap((method) =>
      [150, 8].map((k) => ({ x, y: noisy(k), sigma: x.map((c) => 0.002 + 0.2 * byo(k, 0.4, c)), method, count: 800 }))
    )
    const expected = await oracle<[number, number]>('bootstrap', cases)
    cases.forEach(({ y, sigma, method }, n) => {
      const row = rowFitter({ model: BYO, x, bootstrap: { method, count: 3000 } }, true)(y, sigma)
      const columns = {
        k: expected[n].map(([k]) => k),
        A: expected[n].map(([, A]) => A),
        kA: expected[n].map(([k, A]) => k * A)
      }
      // Samples of 800 and 3000 from one distribution differ by 0.09 once in 14,000 times.
      for (const [name, values] of Object.entries(columns))
        expect
          .soft(kolmogorov(row.bootstrap![row.quantities.indexOf(name)], values), `${method} ${n} ${name}`)
          .toBeLessThan(0.09)
    })
  })

  it.skipIf(!PYTHON)('is summarised as NumPy and SciPy do it', async () => {
    const row = rowFitter({ model: BYO, x, bootstrap: { method: 'data', count: 137 } })(noisy(8))
    const [k, A] = ['k', 'A'].map((name) => Array.from(row.bootstrap![row.quantities.indexOf(name)]))
    expect(A.filter((value) => value === 1).length).toBeGreaterThan(1)
    const [[cells]] = await oracle<Record<string, number>>('summary', [{ k, A }])
    expect(Object.keys(cells)).toHaveLength(22)
    for (const [name, value] of Object.entries(cells)) expect(row.cells[name] / value, name).toBeCloseTo(1, 10)
  })

  it('draws within the groups that are given', () => {
    const bootstrap = { method: 'stratified' as const, count: 50, groups: ['a', 'b', 'a', 'b'] }
    const fit = rowFitter({ model: formula('m + 0*x'), x: [1, 2, 3, 4], bootstrap })
    // The means of two draws from {0, 4} and two from {100, 100}.
    const means = Array.from(fit([0, 100, 4, 100]).bootstrap![0], (m) => Number(m.toFixed(6)))
    expect(new Set(means)).toEqual(new Set([50, 51, 52]))
  })

  it('leaves out resamples whose second x is only a blank', () => {
    const places = [0, 0, 1e-4, 1e-3]
    const { cells } = rowFitter({ model: BYO, x: places, bootstrap: { method: 'data', count: 2000 } })([
      0.01, 0, 0.2, 0.5
    ])
    // Four draws hold both telling points with the chance 1 − 2(3/4)⁴ + (1/2)⁴, and the share has an s.d. of 0.011.
    expect(cells.bs_count / 2000).toBeCloseTo(1 - 2 * 0.75 ** 4 + 0.5 ** 4, 1)
  })

  it('depends on the seed and the row alone', () => {
    const fitter = (seed: number) =>
      rowFitter({ model: BYO, x, seed, bootstrap: { method: 'data', count: 30 }, convergence: { count: 5 } })
    const used = fitter(1)
    for (const k of [1e6, 0.1, 0]) used(noisy(k))
    expect(used(noisy(8)).cells).toEqual(fitter(1)(noisy(8)).cells)
    expect(fitter(2)(noisy(8)).cells.bs_k_std).not.toBe(used(noisy(8)).cells.bs_k_std)
  })
})

describe('replicates', () => {
  it('are fitted alone, as repeats or by label', () => {
    const y = CONCENTRATIONS.map((c, i) => byo([100, 200, 600][i % 3], [0.3, 0.4, 0.5][i % 3], c))
    const { cells } = rowFitter({ model: BYO, x: CONCENTRATIONS, replicates: 'repeats' })(y)
    expect(cells.rep_k_mean).toBeCloseTo(300, 4)
    expect(cells.rep_k_std).toBeCloseTo(Math.sqrt(70_000), 4)
    expect(cells.rep_A_std).toBeCloseTo(0.1, 7)
    expect(cells.rep_kA_mean).toBeCloseTo(410 / 3, 4)
    const replicates = CONCENTRATIONS.map((_, i) => ['a', 'b', ''][i % 3])
    expect(rowFitter({ model: BYO, x: CONCENTRATIONS, replicates })(y).cells.rep_k_mean).toBeCloseTo(150, 4)
  })

  it('take no rate from a set of zeros', () => {
    const y = CONCENTRATIONS.map((c, i) => byo(100, [0.3, 0.6, 0][i % 3], c))
    const { cells } = rowFitter({ model: BYO, x: CONCENTRATIONS, replicates: 'repeats' })(y)
    expect(cells.rep_k_mean).toBeCloseTo(100, 4)
    expect(cells.rep_A_mean).toBeCloseTo(0.3, 7)
  })
})

describe('the convergence test', () => {
  it('finds one minimum where there is one, and no correlation in its rounding', () => {
    const { cells } = rowFitter({ model: BYO, x, convergence: { count: 20, ranges: { k: [0, 10] } } })(noisy(150))
    expect(cells.conv_count).toBe(20)
    expect(Math.abs(cells.conv_k_mean - cells.k) + cells.conv_k_range).toBeLessThan(0.01 * cells.k_error)
    expect(cells.conv_pearson).toBeNaN()
  })

  it('finds both of two mirror images if the range holds them', () => {
    const range = (from: number): number =>
      rowFitter({ model: formula('a^2*x'), x: [1, 2, 3], convergence: { count: 20, ranges: { a: [from, 5] } } })([
        4, 8, 12
      ]).cells.conv_a_range
    expect(range(-5)).toBeCloseTo(4, 3)
    expect(range(1)).toBeCloseTo(0, 3)
  })
})
