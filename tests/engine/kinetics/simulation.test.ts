import { describe, expect, it } from 'vitest'
import { simulateMap } from '@main/engine/kinetics/parameter-map'
import { expectedIn, multinomial, simulatePool } from '@main/engine/kinetics/pool'
import { Random } from '@main/engine/random'
import { batchModelOf, USUAL_AXES, USUAL_DRAWS } from '@shared/batch/models'
import { mean, standardDeviation, sum } from '@shared/numeric/arrays'
import { BYO, byo } from '../batch/support'

const truthOf = (columns: Record<string, number[]>) =>
  new Map(Object.entries(columns).map(([name, values]) => [name, Float64Array.from(values)]))

/** Within four standard errors, those of a normal sample. */
function expectMoments(values: Float64Array, centre: number, sd: number): void {
  expect(Math.abs(mean(values) - centre)).toBeLessThan((4 * sd) / Math.sqrt(values.length))
  expect(Math.abs(standardDeviation(values) / sd - 1)).toBeLessThan(4 / Math.sqrt(2 * values.length))
}

describe('the kinetic models', () => {
  const truth = truthOf({ p0: [0.3, 0.7], k: [10, 100], A: [0.5, 0.8] })

  it('give the fraction and composition of k-seq', () => {
    expect(expectedIn(BYO, truthOf({ p0: [1], k: [100], A: [0.5] }), 250e-6).fraction[0]).toBeCloseTo(0.3298197621, 9)
    expect([...expectedIn(BYO, truth, 250e-6).composition]).toEqual([
      expect.closeTo(0.0398352437, 9),
      expect.closeTo(0.9601647563, 9)
    ])
  })

  it.each(['byo', 'byo_amount', 'first_order'])('%s keeps all of the input pool, and nothing at c = 0', (name) => {
    expect([...expectedIn(batchModelOf(name), truth, -1).amount]).toEqual([0.3, 0.7])
    expect([...expectedIn(batchModelOf(name), truth, 0).amount]).toEqual([0, 0])
  })
})

describe('a simulated pool', () => {
  const settings = { model: BYO, x: [-1, 0, 1e-4], sequences: 20_000, depth: 40, draws: USUAL_DRAWS, seed: 4 }
  const { truth, counts, totals } = simulatePool(settings)
  const [p0, k, A] = ['p0', 'k', 'A'].map((name) => truth.get(name)!)

  it('draws from the distributions', () => {
    expectMoments(k.map(Math.log), Math.log(100), Math.log(100) / 3.92)
    expectMoments(A, 0.5, Math.sqrt(1 / 12))
    expect(sum(p0)).toBeCloseTo(1, 12)
  })

  it('reads the input three times as deeply, with the scatter of counting', () => {
    expect(counts.map(sum)).toEqual([2_400_000, 0, 800_000])
    const amounts = p0.map((amount, i) => amount * byo(k[i], A[i], 1e-4))
    expect(totals[2]).toBeCloseTo(sum(amounts), 12)
    const expected = amounts.map((amount) => (800_000 * amount) / totals[2])
    expectMoments(
      counts[2].map((reads, i) => (reads - expected[i]) / Math.sqrt(expected[i])).filter((_, i) => expected[i] > 5),
      0,
      1
    )
  })

  it('follows its seed', () => {
    const reads = (seed: number) => simulatePool({ ...settings, sequences: 30, seed }).counts
    expect(reads(1)).toEqual(reads(1))
    expect(reads(1)).not.toEqual(reads(2))
  })

  it('adds absolute and relative noise to the totals', () => {
    const pool = simulatePool({ ...settings, sequences: 1, x: Array(2000).fill(-1), noise: 0.03, relativeNoise: 0.04 })
    expectMoments(Float64Array.from(pool.totals), 1, 0.05)
  })

  it('draws whole rows of earlier results, and none that failed', () => {
    const drawn = simulatePool({ ...settings, sequences: 50 }, truthOf({ k: [1, NaN, 3], A: [0.1, 0.2, 0.3] })).truth
    expect(new Set(Array.from(drawn.get('k')!, (rate, i) => `${rate} ${drawn.get('A')![i]}`))).toEqual(
      new Set(['1 0.1', '3 0.3'])
    )
  })

  it('has binomial counts in each class', () => {
    const [random, shares] = [new Random(1), Float64Array.of(0.2, 0, 0.7, 0.1)]
    const draws = Array.from({ length: 3000 }, () => multinomial(1000, shares, random))
    for (const i of [0, 2, 3])
      expectMoments(
        Float64Array.from(draws, (draw) => draw[i]),
        1000 * shares[i],
        Math.sqrt(1000 * shares[i] * (1 - shares[i]))
      )
  })
})

describe('a parameter map', () => {
  const settings = { model: BYO, x: [1e-4] }
  const residuals = (more: object): Float64Array => {
    const { truth, y } = simulateMap(settings, { axes: USUAL_AXES, size: 10_201, keepNegative: true, ...more })
    expect(y).toHaveLength(102 * 102)
    const exact = y.map((_, n) => byo(truth.get('k')![n], truth.get('A')![n], 1e-4))
    return y.map((value, n) => (value - exact[n]) / ('relativeNoise' in more ? exact[n] : 1))
  }

  it('lies on a grid with its ends', () => {
    const { truth } = simulateMap(settings, {
      axes: [USUAL_AXES[0], { name: 'A', from: 0, to: 1, log: false }],
      size: 4
    })
    expect([...truth.get('k')!]).toEqual([0.1, 10, 1000].flatMap((k) => Array(3).fill(expect.closeTo(k, 10))))
    expect([...truth.get('A')!]).toEqual([0, 0.5, 1, 0, 0.5, 1, 0, 0.5, 1])
  })

  it('or on random pairs, uniform on its scales', () => {
    const { truth } = simulateMap(settings, { axes: USUAL_AXES, size: 5000, isRandom: true })
    expectMoments(truth.get('k')!.map(Math.log10), 1, 4 / Math.sqrt(12))
  })

  it('has the noise that is asked for, and by default no negative value', () => {
    expectMoments(residuals({ noise: 0.1 }), 0, 0.1)
    expectMoments(residuals({ relativeNoise: 0.5 }), 0, 0.5)
    expect(Math.min(...simulateMap(settings, { axes: USUAL_AXES, size: 100, noise: 1 }).y)).toBe(0)
  })
})
