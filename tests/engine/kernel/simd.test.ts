import { buildNode } from '@shared/formula/build'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { NormalSums } from '@main/engine/costs/normal-sums'
import { simdKernel, simdSummer } from '@main/engine/kernel/simd/kernels'
import { LocalModel } from '@main/engine/minimize/local-model'
import { prepare } from '@main/engine/problem/prepare'
import { Random } from '@main/engine/random'
import { differentiate } from '@shared/formula/derivative'
import { evaluate } from '@shared/formula/evaluate'
import { Graph } from '@shared/formula/graph'
import { type Operation, OPERATIONS } from '@shared/formula/functions/table'
import { parseFormula } from '@shared/formula/parse'
import { sum, tabulate, zeroColumns } from '@shared/numeric/arrays'
import { coordinates, FUZZ, smoothFormulas } from '../../formula/arbitraries'

const EDGES = [
  0,
  1,
  2,
  0.5,
  3,
  1e-20,
  1e-300,
  2 ** -1022,
  2 ** -1040,
  5e-324,
  40,
  700,
  708.5,
  709.78,
  709.79,
  745.1,
  745.2,
  746,
  1e5,
  1e6 + 1,
  1e22,
  1e300,
  Number.MAX_VALUE,
  Math.PI,
  Math.PI / 2,
  355,
  Infinity,
  NaN
].flatMap((value) => [value, -value])

function ulpsApart(actual: number, expected: number) {
  if (actual === expected || (Number.isNaN(actual) && Number.isNaN(expected))) return 0
  const apart = Math.abs(actual - expected) / Math.max(5e-324, 2 ** (Math.floor(Math.log2(Math.abs(expected))) - 52))
  return Number.isNaN(apart) ? Infinity : apart
}

/** The worst disagreement with the plain evaluator, whose functions are themselves good to an ulp. */
function worst(operation: Operation, a: Float64Array, b = a) {
  const graph = new Graph()
  const plain: (u: number, v: number) => number = OPERATIONS[operation]
  const node = graph.apply(operation, ...['a', 'b'].slice(0, plain.length).map((name) => graph.symbol(name)))
  const out = zeroColumns(1, a.length)
  simdKernel([node], ['a', 'b'], [])!(new Float64Array(), [a, b], 0, a.length, out)
  return out[0].reduce(
    (most, value, i) => {
      const ulps = ulpsApart(value, plain(a[i], b[i]))
      return ulps > most.ulps ? { ulps, at: [a[i], b[i]] } : most
    },
    { ulps: 0, at: [0, 0] }
  )
}

describe('the vector functions', () => {
  const random = new Random(1)
  const draws = (draw: (u: number) => number) => tabulate(100 * FUZZ.numRuns + 1, () => draw(2 * random.uniform() - 1))
  const ranges: [Operation, (u: number) => number][] = [
    ['exp', (u) => 750 * u],
    ['exp', (u) => u],
    ['expm1', (u) => 750 * u],
    ['expm1', (u) => 3 * u ** 9],
    ['log', (u) => 10 ** (320 * u)],
    ['log', (u) => 1 + 0.9 * u ** 5],
    ['log10', (u) => 10 ** (20 * u)],
    ['sin', (u) => 2e6 * u ** 7],
    ['cos', (u) => 2e6 * u ** 7],
    ['sin', (u) => Math.PI * Math.round(1e5 * u)],
    ['cos', (u) => Math.PI * (0.5 + Math.round(1e5 * u))]
  ]
  test.each(ranges)('%s is good to 3 ulp', (operation, draw) => {
    const { ulps, at } = worst(operation, draws(draw))
    expect(ulps, String(at)).toBeLessThanOrEqual(3)
  })

  test.each([
    [300, 2],
    [4, 80],
    [0.3, 64],
    [1, 3]
  ])('pow is good to 3 ulp for bases to 10^±%s and exponents to ±%s', (decades, exponent) => {
    const { ulps, at } = worst(
      'power',
      draws((u) => 10 ** (decades * u)),
      draws((u) => exponent * u)
    )
    expect(ulps, String(at)).toBeLessThanOrEqual(3)
  })

  test.each(Object.keys(OPERATIONS) as Operation[])(
    '%s is right for NaN, infinities and extreme arguments',
    (operation) => {
      const size = EDGES.length
      const { ulps, at } = worst(
        operation,
        tabulate(size ** 2, (n) => EDGES[n % size]),
        tabulate(size ** 2, (n) => EDGES[Math.floor(n / size)])
      )
      expect(ulps, String(at)).toBeLessThanOrEqual(3)
    }
  )
})

test('random formulas, their derivatives and their sums agree with the plain evaluator', () => {
  fc.assert(
    fc.property(smoothFormulas(), coordinates, fc.constantFrom(1, 2, 7, 64, 513), ({ text }, a, count) => {
      const graph = new Graph()
      const root = buildNode(graph, parseFormula(text))
      const outputs = [root, differentiate(graph, root, 'a')]
      const [p, x, out, sums] = [
        Float64Array.of(a),
        tabulate(count + 3, (i) => 1.5 * Math.sin(i)),
        zeroColumns(2, count),
        new Float64Array(2)
      ]
      expect(simdKernel(outputs, ['x'], ['a'])!(p, [x], 3, count, out)).toBe(false)
      simdSummer(outputs, ['x'], ['a'])!(p, [x.subarray(3)], count, sums)
      outputs.forEach((node, j) => {
        for (const i of [0, count >> 1, count - 1])
          expect(out[j][i]).toBeCloseTo(
            evaluate(node, (name) => (name === 'x' ? x[i + 3] : a)),
            11
          )
        expect(sums[j]).toBeCloseTo(sum(out[j]), 9)
      })
    }),
    FUZZ
  )
})

test('whole powers of a negative base are products', () => {
  const out = zeroColumns(1, 2)
  simdKernel([buildNode(new Graph(), parseFormula('x^5 + x^-4 + x^8'))], ['x'], [])!(
    new Float64Array(),
    [Float64Array.of(-2, 0)],
    0,
    2,
    out
  )
  expect([...out[0]]).toEqual([-32 + 1 / 16 + 256, Infinity])
})

test('the fused sums give the closed form of a line, and decline one over Unix time', () => {
  const sumsFrom = (offset: number) => {
    const x = tabulate(101, (i) => offset + i - 50)
    const [dataset] = prepare({
      datasets: [{ data: { type: 'xy', x, y: x.map((value) => 2 * value) }, model: 'a*x + b' }]
    }).datasets
    const sums = NormalSums.of(
      dataset,
      x.map(() => 1)
    )!
    const local = new LocalModel(2)
    return { local, squares: sums.at(Float64Array.of(1, 0)), isUsed: sums.addTo(local, 0) }
  }
  const { local, squares, isUsed } = sumsFrom(0)
  // Σ x² over −50…50
  expect([isUsed, squares]).toEqual([true, 85_850])
  expect(local.descent(0)).toBeCloseTo(85_850, 8)
  expect(local.columns[1][1] ** 2).toBeCloseTo(101, 10)
  expect(sumsFrom(1.7e9).isUsed).toBe(false)
})
