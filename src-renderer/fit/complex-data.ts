/** Changes between real data and the two ways to write complex ones. */
import { InputError } from '@shared/input-error'
import { measuredColumns } from '@shared/project/first-fit'
import { type Column, type Data, hasNumbers, type Table, variableColumnIds } from '@shared/project/project'

export type XyData = Extract<Data, { type: 'xy' }>

export const COMPLEX_FORMS = { parts: 'Real and imaginary parts', polar: 'Modulus and phase' }
export type ComplexForm = keyof typeof COMPLEX_FORMS

export const formOf = ({ phase }: XyData): ComplexForm => (phase === undefined ? 'parts' : 'polar')

export function asReal({ yImag, phase, radians, decibel, negated, ...real }: XyData): XyData {
  return real
}

const isAngle = ({ name, unit = '' }: Column): boolean => /^(°|deg|rad)/i.test(unit) || /phase|^[-−]?[φϕθ]$/i.test(name)

/** The data with these columns, and with what their headings say of dB, radians and the sign. */
export function asComplex(data: XyData, table: Table, form: ComplexForm, otherId: string): XyData {
  const main = table.columns.find(({ id }) => id === data.y)
  const other = table.columns.find(({ id }) => id === otherId)
  const negated = /^[-−–]/.test(other?.name ?? '') || undefined
  if (form === 'parts') return { ...asReal(data), yImag: otherId, negated }
  const decibel = isLevel(main) || undefined
  const radians = /^rad/i.test(other?.unit ?? '') || undefined
  return { ...asReal(data), phase: otherId, negated, decibel, radians }
}

export const isLevel = (column: Column | undefined): boolean =>
  column !== undefined && /(?<![a-z])dB/.test(`${column.name} ${column.unit ?? ''}`)

/** Real data with a spare column as their second part: the next after y. An angle is taken for a phase. */
export function withSecondPart(data: XyData, table: Table): XyData {
  const used = [data.y, ...variableColumnIds(data)]
  const measured = measuredColumns(table).filter(({ id }) => !used.includes(id))
  const spare = measured.length > 0 ? measured : table.columns.filter((c) => hasNumbers(c) && !used.includes(c.id))
  const yIndex = table.columns.findIndex(({ id }) => id === data.y)
  const other = spare.find((column) => table.columns.indexOf(column) > yIndex) ?? spare.at(-1)
  if (!other) throw new InputError('Complex data need a third column of numbers. Add one in the Data view.')
  if (isAngle(table.columns[yIndex])) return asComplex({ ...data, y: other.id }, table, 'polar', data.y)
  return asComplex(data, table, isAngle(other) ? 'polar' : 'parts', other.id)
}
