import { expect, it } from 'vitest'
import { Random } from '@main/engine/random'
import { correlationsOf, productMetrics } from '@main/engine/uncertainty/identifiability'
import { oracle } from '../batch/support'
import { PYTHON } from '../support/python'

it.skipIf(!PYTHON)('gives the correlations of SciPy, with ties and with values that have no logarithm', async () => {
  const random = new Random(1)
  const pairs = Array.from({ length: 60 }, (_, n) => {
    const levels = [3, 10, 1e9][n % 3]
    const a = Array.from({ length: 40 + 5 * n }, () => random.index(levels) + (n % 2))
    return [a, a.map((value) => Math.ceil(((n % 4) * value) / 3) + random.index(levels))]
  })
  const [expected] = await oracle<Record<string, number>>('correlations', [{ pairs }])
  pairs.forEach(([a, b], n) => {
    for (const [name, value] of Object.entries(correlationsOf(Float64Array.from(a), Float64Array.from(b))))
      expect(value, `${name} ${n}`).toBeCloseTo(expected[n][name], 12)
  })
})

it('gives no correlation of ten records, or with a constant', () => {
  const rising = (length: number): Float64Array => Float64Array.from({ length }, (_, i) => i + 1)
  expect(Object.values(correlationsOf(rising(10), rising(10)))).toEqual(Array(5).fill(NaN))
  expect(Object.values(correlationsOf(rising(11), rising(11).fill(0.1)))).toEqual(Array(5).fill(NaN))
  expect(correlationsOf(rising(11), rising(11).reverse()).kendall_log).toBe(-1)
})

it('gives γ = 0 for a constant amplitude', () => {
  const { gamma, foldRange } = productMetrics(Float64Array.of(1, 2, 3), Float64Array.of(0.5, 0.5, 0.5))
  expect(gamma).toBeCloseTo(0, 14)
  expect(foldRange).toBeCloseTo(2.95 / 1.05, 14)
})
