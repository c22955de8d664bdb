import { describe, expect, it } from 'vitest'
import { Form, isMissingMark, parseNumberCell, parseTypedNumber } from '@shared/table/cell'

describe('a cell', () => {
  it.each([
    ['12', 12, Form.Plain],
    ['−1,5', -1.5, Form.Comma],
    ['0.125', 0.125, Form.Point],
    ['1.250', 1.25, Form.PointOrThousands],
    ['1,250', 1.25, Form.CommaOrThousands],
    ['1.250,5', 1250.5, Form.GroupedByPoints],
    ['12,34,567.5', 1234567.5, Form.GroupedByCommas],
    ['1\u202f250,5', 1250.5, Form.Comma],
    ["1'250", 1250, Form.Plain],
    ['0.15D+03', 150, Form.Point],
    ['0.15-100', 0.15e-100, Form.Point],
    ['1.5×10⁻³', 0.0015, Form.Point],
    ['１２．５', 12.5, Form.Point],
    ['="007"', 7, Form.Plain]
  ])('reads %s, and what its marks tell', (text, value, form) => {
    expect(parseNumberCell(text)).toEqual({ value, form })
  })

  it.each([
    ['1.23 ± 0.05', 1.23, 0.05, undefined],
    ['1,23 +/- 0,05 V', 1.23, 0.05, 'V'],
    ['(1.2 ± 0.1)e-3', 0.0012, 0.0001, undefined],
    ['(45 ± 2) %', 45, 2, '%'],
    ['1.23(5)', 1.23, 0.05, undefined],
    ['12.3(1.2) mm', 12.3, 1.2, 'mm'],
    ['6.674(15)e-11', 6.674e-11, 1.5e-13, undefined],
    ['12 %', 12, undefined, '%'],
    ['9.81 m/s²', 9.81, undefined, 'm/s²']
  ])('parts %s into value, uncertainty and unit', (text, ...parts) => {
    const cell = parseNumberCell(text)
    expect([cell?.value, cell?.error?.value, cell?.unit]).toEqual(parts)
    expect(cell?.errorIsPercent).toBeUndefined()
  })

  it('marks an uncertainty that is a percentage of the value', () => {
    expect(parseNumberCell('50 V ± 2 %')).toMatchObject({ value: 50, unit: 'V', errorIsPercent: true })
  })

  it.each(['', '3 broken', '2b', '1-2', '1.2.3', '1,', '<0.1', '0x10', '1e999', '1(2)e999', '1 ± -2'])(
    'holds no number in "%s"',
    (text) => {
      expect(parseNumberCell(text)).toBeUndefined()
    }
  )

  it.each(['NaN', 'n/a', 'NA', '--', '—', '#DIV/0!', '#¡VALOR!', '-1.#IND', 'Err:502'])('is missing as %s', (text) => {
    expect(isMissingMark(text)).toBe(true)
  })

  it.each(['x', 'Na', 'Nd', 'none left'])('is a word as %s', (text) => {
    expect(isMissingMark(text)).toBe(false)
  })
})

describe('a typed number', () => {
  it('takes either decimal mark, and nothing around it', () => {
    expect(['1,5', ' 1.5 ', '1.5 V', '1.5(2)'].map(parseTypedNumber)).toEqual([1.5, 1.5, undefined, undefined])
  })
})
