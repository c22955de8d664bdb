import { describe, expect, it } from 'vitest'
import { pairUncertainties, uncertaintyScale } from '@shared/table/pairing'

const column = (name: string, unit = '', value = 1) => ({ name, unit, values: Float64Array.of(value) })
const pair = (...names: string[]) => pairUncertainties(names.map((name) => column(name)))
const _ = undefined

describe('pairing by name', () => {
  it.each(['ux', 'dx', 'Δx', 'σ_x', 'x_err', 'u(x)', 'X error', 'error in x', 'sigma_x'])(
    'gives %s to x, wherever that stands',
    (name) => {
      expect(pair('x', 'y', name)).toEqual([_, _, 0])
    }
  )

  it.each([
    ['Spannung U', 'Fehler ΔU'],
    ['Voltage U', 'Uncertainty u(U)'],
    ['Voltage U', 'Voltage ΔU'],
    ['Voltage', 'Uncertainty of the voltage'],
    ['Spannung', 'Spannungsfehler'],
    ['y_mean', 'y_std'],
    ['avg_rate', 'std_rate'],
    ['$U$', '$\\Delta U$'],
    ['U', 'sig_U'],
    ['U', 'sU']
  ])('finds "%s" from "%s"', (value, error) => {
    expect(pair('t', value, 'I', error)).toEqual([_, _, _, 1])
  })

  it.each(['Std. dev.', 'Standard error of the mean', 'Standardabweichung', 'error bar', 'y_unc'])(
    'takes "%s" for an uncertainty',
    (name) => expect(pair('t', 'U', name)).toEqual([_, _, 1])
  )

  it('gives each bare "error" to the column on its left', () => {
    expect(pair('U', 'error', 'I', 'error')).toEqual([_, 0, _, 2])
  })

  it('gives xerr and yerr to the first two quantities', () => {
    expect(pair('time', 'xerr', 'rate', 'yerr')).toEqual([_, 0, _, 2])
    expect(pair('time', 'rate', 'xerr', 'yerr')).toEqual([_, _, 0, 1])
  })

  it('takes ΔL for a change of L where its numbers are that', () => {
    const beside = (...change: number[]) =>
      pairUncertainties([
        { name: 'L', values: Float64Array.of(10, 12.1, 13.9, 16.2) },
        { name: 'ΔL', values: Float64Array.from(change) }
      ])[1]
    expect([beside(0, 2.1, 3.9, 6.2), beside(NaN, 2.1, 1.8, 2.3), beside(0.1, 0.12, 0.14, 0.16)]).toEqual([_, _, 0])
  })

  it('leaves quantities alone', () => {
    expect(pair('t', 'Position x', 'Shift Δx', 'dy')).toEqual([_, _, _, _])
    expect(pair('t', 'U', 'N', 'set', 'use', 'sign')).toEqual([_, _, _, _, _, _])
    expect(pair('error', 'd', 'distance', 'U')).toEqual([_, _, _, _])
    expect(pairUncertainties([column('x'), column('dx', '', -1)])).toEqual([_, _])
    expect(pairUncertainties([column('ε'), column('σ', 'MPa')])).toEqual([_, _])
  })

  it.each([
    [column('dU', 'mV'), { factor: 1e-3, isRelative: false }],
    [column('dU', '%'), { factor: 0.01, isRelative: true }],
    [column('% error'), { factor: 0.01, isRelative: true }],
    [column('relative error'), { factor: 1, isRelative: true }],
    [column('dU', 's'), undefined]
  ])('does not use $name in "$unit" as it stands', (error, scale) => {
    expect(pairUncertainties([column('U', 'V'), error])).toEqual([_, _])
    expect(uncertaintyScale(error, column('U', 'V'))).toEqual(scale)
  })
})

describe('among several columns that could be meant', () => {
  it('gives a bare deviation to the mean, and not to another statistic', () => {
    expect(pair('angle', 'min', 'max', 'stddev', 'mean')).toEqual([_, _, _, 4, _])
    expect(pair('angle', 'mean', 'min', 'max', 'stddev')).toEqual([_, _, _, _, 1])
    expect(pair('angle', 'max', 'error')).toEqual([_, _, 1])
  })

  it('takes the nearest, with or without the mark of its subscript', () => {
    expect(pair('Ia', '\\sigma_{I_a}', 'I_a', '\\sigma_{I_a}')).toEqual([_, 0, _, 2])
  })
})
