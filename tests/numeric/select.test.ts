import fc from 'fast-check'
import { expect, test } from 'vitest'
import { quantile, sumOfLogs } from '@shared/numeric/arrays'
import { selectQuantile } from '@shared/numeric/select'
import { FUZZ } from '../formula/arbitraries'

test('selecting a quantile gives what sorting gives, with many ties or none', () => {
  const lists = fc
    .constantFrom(1, 3, 1e6)
    .chain((most) => fc.array(fc.integer({ min: 0, max: most }), { minLength: 1, maxLength: 600, size: 'max' }))
  fc.assert(
    fc.property(lists, fc.integer({ min: 0, max: 200 }), (list, step) => {
      expect(selectQuantile(Float64Array.from(list), step / 200)).toBe(
        quantile(Float64Array.from(list).sort(), step / 200)
      )
    }),
    { ...FUZZ, numRuns: 3 * FUZZ.numRuns }
  )
})

test('a sum of logarithms survives products that would overflow or vanish', () => {
  expect(sumOfLogs(Float64Array.of(1e300, 1e300, 1e-310, 1e-150, 1e-150, 10))).toBeCloseTo(-9 * Math.LN10, 9)
})
