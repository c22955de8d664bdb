import { expect, it } from 'vitest'
import { type Quantification, reactedFractions } from '@main/engine/kinetics/fractions'

const SPIKE = { sequence: 'TTGGCCAA', radius: 2 }
/** Each sample has 100 reads. The second spike-in read is one deletion away, which shifts all its bases. */
const READS: Record<string, number[]> = {
  AAAA: [40, 20, 10],
  AAAC: [20, 0, 30],
  AANA: [10, 9, 0],
  CCCCCC: [10, 20, 10],
  GGGG: [0, 1, 0],
  GGG: [10, 0, 0],
  TTGGCCAA: [5, 40, 25],
  TGGCCAA: [5, 10, 25]
}

function fractions(
  settings: Partial<Quantification> = {},
  reads = READS,
  amounts = [10, 2, 4]
): Record<string, number[]> {
  const samples = amounts.map((_, n) => 'abcd'[n])
  const { names, columns } = reactedFractions(
    {
      names: Object.keys(reads),
      samples,
      columns: samples.map((_, n) => Float64Array.from(Object.values(reads), (row) => row[n]))
    },
    { amountOf: (sample) => amounts[samples.indexOf(sample)], inputs: ['a'], ...settings }
  )
  return Object.fromEntries(names.map((name, row) => [name, columns.map((column) => Number(column[row].toFixed(12)))]))
}

it('divides by the input amount, keeps fractions above 1, and drops rows without input or reaction', () =>
  expect(fractions()).toEqual({
    AAAA: [0.1, 0.1],
    AAAC: [0, 0.6],
    AANA: [0.18, 0],
    CCCCCC: [0.4, 0.4],
    TTGGCCAA: [1.6, 2],
    TGGCCAA: [0.4, 2]
  }))

it('shares the totals among the reads that the filters keep, or among all', () => {
  // 80, 30 and 40 reads are left.
  expect(fractions({ maxLength: 4 }).AAAA).toEqual([expect.closeTo(4 / 15, 11), 0.2])
  expect(fractions({ maxLength: 4, totalsBeforeFilters: true }).AAAA).toEqual([0.1, 0.1])
})

it('counts the spike-in before filtering, by either distance', () => {
  expect(fractions({ spikeIn: SPIKE, maxLength: 4 }).AAAA).toEqual([0.02, 0.02])
  expect(fractions({ spikeIn: SPIKE, distance: 'hamming' }).AAAA).toEqual([0.0125, 0.02])
})

it.each<[Partial<Quantification>, string[]]>([
  [{ spikeIn: SPIKE }, ['TTGGCCAA', 'TGGCCAA']],
  [{ spikeIn: SPIKE, keepSpikeIn: true }, []],
  [{ minLength: 6, maxLength: 7 }, ['AAAA', 'AAAC', 'AANA', 'TTGGCCAA']],
  [{ dropAmbiguous: true }, ['AANA']],
  [{ minSamples: 3 }, ['AAAC', 'AANA']],
  [{ centre: { sequence: 'AAAA', radius: 1 } }, ['CCCCCC', 'TTGGCCAA', 'TGGCCAA']],
  [{ dropSamples: ['c'] }, ['AAAC']]
])('with %j leaves out %j', (settings, gone) => {
  const kept = fractions(settings)
  expect(Object.keys(fractions()).filter((name) => !(name in kept))).toEqual(gone)
})

it('leaves singletons out of the totals', () =>
  expect(fractions({ dropSingletons: true }).AAAA[0]).toBeCloseTo(10 / 99, 11))

it('takes the median of the input samples, or their mean', () => {
  const over = (average?: 'mean') =>
    fractions({ inputs: ['a', 'b', 'c'], average }, { A: [1, 1, 1, 1] }, [1, 2, 9, 1]).A
  expect([over(), over('mean')]).toEqual([[0.5], [0.25]])
})

it('refuses what gives no fractions', () => {
  expect(() => fractions({ inputs: [] })).toThrow(/input pool/)
  expect(() => fractions({ dropSamples: ['z'] })).toThrow(/no sample "z"/)
  expect(() => fractions({ spikeIn: { sequence: 'GGG', radius: 0 } })).toThrow(/"b" has no reads of the spike-in/)
  expect(() => fractions({ minLength: 50 })).toThrow(/No sequence is left/)
})
