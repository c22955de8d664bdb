/** Changes between real data and the two ways to write complex ones. */
import { InputError } from '@shared/input-error'
import { guessComplexFit } from '@shared/project/complex-fit'
import { measuredColumns } from '@shared/project/first-fit'
import { type Column, hasNumbers, type Table, variableColumnIds, type XyData } from '@shared/project/project'
import { polarForm, signOf } from '@shared/table/complex-columns'

export const COMPLEX_FORMS = { parts: 'Real and imaginary parts', polar: 'Modulus and phase' }
export type ComplexForm = keyof typeof COMPLEX_FORMS

export const formOf = ({ phase }: XyData): ComplexForm => (phase === undefined ? 'parts' : 'polar')

export function asReal({ yImag, phase, radians, decibel, negated, ...real }: XyData): XyData {
  return real
}

const isAngle = ({ name, unit = '' }: Column): boolean => /^(°|deg|rad)/i.test(unit) || /phase|^[-−]?[φϕθ]$/i.test(name)

/** The data with this second column, and with what the columns say of dB, radians and the sign. */
export function asComplex(data: XyData, table: Table, form: ComplexForm, secondId: string): XyData {
  const first = table.columns.find(({ id }) => id === data.y)
  const second = table.columns.find(({ id }) => id === secondId)
  return form === 'parts'
    ? { ...asReal(data), yImag: secondId, ...(second && signOf(second)) }
    : { ...asReal(data), phase: secondId, ...(first && second && polarForm(first, second)) }
}

/** The pair that the headings name, or else y and the next spare column. An angle is taken for a phase. */
export function withSecondPart(data: XyData, table: Table): XyData {
  const named = guessComplexFit(table)?.dataset.data
  if (named?.type === 'xy' && named.x === data.x) return named
  const used = [data.y, ...variableColumnIds(data)]
  const measured = measuredColumns(table).filter(({ id }) => !used.includes(id))
  const spare = measured.length > 0 ? measured : table.columns.filter((c) => hasNumbers(c) && !used.includes(c.id))
  const yIndex = table.columns.findIndex(({ id }) => id === data.y)
  const other = spare.find((column) => table.columns.indexOf(column) > yIndex) ?? spare.at(-1)
  if (!other) throw new InputError('Complex data need a third column of numbers. Add one in the Data view.')
  if (isAngle(table.columns[yIndex])) return asComplex({ ...data, y: other.id }, table, 'polar', data.y)
  return asComplex(data, table, isAngle(other) ? 'polar' : 'parts', other.id)
}
