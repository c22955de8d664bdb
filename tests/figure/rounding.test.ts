import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  numberText,
  pValueText,
  r2Text,
  roundedLatex,
  roundedText,
  roundEstimate,
  roundStatistic
} from '@shared/figure/rounding'
import { FUZZ } from '../formula/arbitraries'

// prettier-ignore
test.each<[number | null, number | null, string]>([
  [0.827, 0.119, '0.83 ± 0.12'], [0.827, 0.367, '0.8 ± 0.4'], [1, 0.354, '1.00 ± 0.35'], [1, 0.355, '1.0 ± 0.4'],
  [1, 0.0949, '1.00 ± 0.09'], [1, 0.095, '1.00 ± 0.10'], [1.005, 0.12, '1.01 ± 0.12'], [9.996, 0.05, '10.00 ± 0.05'],
  [-2.1, 0.07, '−2.10 ± 0.07'], [-0.001, 0.5, '0.0 ± 0.5'], [1234, 56, '1230 ± 60'], [123456, 2345, '(1.235 ± 0.023) × 10⁵'],
  [6.53e-34, 2.3e-35, '(6.53 ± 0.23) × 10⁻³⁴'], [1700000000.25, 0.5, '1700000000.3 ± 0.5'],
  [2.5, 0, '2.5'], [1 / 3, null, '0.333333'], [null, null, '—']
])('%d ± %d reads %s', (value, error, text) => {
  expect(roundedText(roundEstimate({ value, error }))).toBe(text)
})

test.each([
  [-3.1, 5.2, '12.0 +5.2 −3.1'],
  [-0.41, 0.42, '12.0 ± 0.4'],
  [0, 0.5, '12.0 +0.5 −0.0'],
  [-1e-12, 0.5, '12.000 +0.500 −0.001']
])('profile errors of %d and %d read %s', (errorDown, errorUp, text) => {
  expect(roundedText(roundEstimate({ value: 12, error: 1, errorDown, errorUp }))).toBe(text)
})

test('a fixed value keeps its digits', () => {
  expect(roundedText(roundEstimate({ value: 299792458, error: null, fixed: true }))).toBe('299792458')
})

test('a unit or a power of ten applies to value and error alike', () => {
  expect(roundedText(roundEstimate({ value: 2.1, error: 0.07 }), 'ms')).toBe('(2.10 ± 0.07) ms')
  expect(roundedLatex(roundEstimate({ value: 2.1e-6, error: 7e-8 })!, { decimalComma: true })).toBe(
    '(2{,}10 \\pm 0{,}07) \\times 10^{-6}'
  )
})

test('statistics keep the digits that matter', () => {
  expect([12.34, -123.456, 0.01234].map((value) => roundedText(roundStatistic(value)))).toEqual([
    '12.3',
    '−123.5',
    '0.012'
  ])
  expect([1e-5, 0.004, 0.5, 0.9999].map(pValueText)).toEqual(['< 0.001', '0.004', '0.50', '> 0.99'])
  expect([1, 0.5, 0.999996, 1 - 1e-13, null].map(r2Text)).toEqual(['1', '0.5000', '0.9999960', '> 0.9999999999', '—'])
  expect([1.23456e-7, NaN, undefined].map((value) => numberText(value))).toEqual(['1.235 × 10⁻⁷', '—', '—'])
})

test('at any size, the text is within half a last digit, and the error has one or two digits', () => {
  const mantissa = fc.double({ min: 1, max: 10, noNaN: true })
  const [power, precision] = [fc.integer({ min: -200, max: 200 }), fc.integer({ min: -3, max: 10 })]
  fc.assert(
    fc.property(mantissa, mantissa, power, precision, fc.constantFrom(1, -1, 0), (m, n, power, precision, sign) => {
      const [value, error] = [sign * m * 10 ** power, n * 10 ** (power - precision)]
      const rounded = roundEstimate({ value, error })!
      const [shownValue, shownError] = [rounded.value, rounded.error].map((digits) =>
        Number(`${digits}e${rounded.exponent}`)
      )
      expect(rounded.value.split('.')[1]?.length).toBe(rounded.error!.split('.')[1]?.length)
      expect(rounded.error!.replace('.', '').replace(/^0+|0+$/g, '')).toMatch(/^\d\d?$/)
      expect(rounded.value).not.toMatch(/^-[0.]*$/)
      // The coarsest case is an error of 3.55 units, where half a unit is 14.1 % of it.
      expect(Math.abs(shownValue - value)).toBeLessThanOrEqual(0.141 * error)
      expect(Math.abs(shownError - error)).toBeLessThanOrEqual(0.141 * error)
    }),
    FUZZ
  )
})
