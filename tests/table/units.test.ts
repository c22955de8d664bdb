import { describe, expect, it } from 'vitest'
import { isUnit, unitFactor } from '@shared/table/units'

describe('units', () => {
  it.each(['mV', 'µA', 'uA', 'kΩ', '°C', 'm/s^2', 'm s⁻¹', 'J/(kg K)', '1/s', 'Volts', 'wt%', 'mAU'])(
    'include %s',
    (text) => {
      expect(isUnit(text)).toBe(true)
    }
  )

  it.each(['', 'x', 'Time', 'T (s)', '12', 'run 2'])('do not include "%s"', (text) => {
    expect(isUnit(text)).toBe(false)
  })

  it.each([
    ['mV', 'V', 1e-3],
    ['kOhm', 'Ω', 1e3],
    ['µA', 'uA', 1],
    ['ml', 'L', 1e-3],
    ['min', 's', 60],
    ['km/h', 'm/h', 1e3],
    ['mV', 'Volts', 1e-3],
    ['m/s²', 'm/s^2', 1],
    ['m', 's', undefined],
    ['°C', 'K', undefined],
    ['cm^2', 'm^2', undefined]
  ])('turn %s into %s by %s', (from, to, factor) => {
    expect(unitFactor(from, to)).toBe(factor)
  })
})
