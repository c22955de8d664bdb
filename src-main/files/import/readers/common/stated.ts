/** Puts columns together as a table that the rest of the importer can rely on. */
import { LIMITS } from '@shared/limits'
import { tabulate } from '@shared/numeric/arrays'
import type { ImportedColumn, Note } from '@shared/table/table'
import { grouped } from '@shared/words'
import { refuseSize } from '../../grid'
import { splitUnit } from '../../header/heading'
import type { Sheet, StatedTable } from '../reader'
import { quoted } from './sheets'

export type Heading = Pick<ImportedColumn, 'name' | 'unit'>
export type Values = Pick<ImportedColumn, 'values' | 'text'>

const LONGEST_LABEL = 300

/** "Time (ns)" as a name and a unit. */
export function headingOf(label: string): Heading {
  return splitUnit(label.slice(0, LONGEST_LABEL).replace(/\s+/g, ' ').trim())
}

/** Call it before making room for the numbers. */
export function checkSize(rows: number, columns: number): void {
  if (rows > LIMITS.rows) refuseSize(`${grouped(LIMITS.rows)} rows`)
  if (columns > LIMITS.columns) refuseSize(`${LIMITS.columns} columns`)
  if (rows * columns > LIMITS.cells) refuseSize(`${grouped(LIMITS.cells)} cells`)
}

/** Drops the last digit of a computed value, so that 20 + 3 × 0.1 is 20.3. */
export const tidied = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(15)))

export const evenSteps = (first: number, step: number, length: number): Float64Array =>
  tabulate(length, (n) => tidied(first + n * step))

/** Numbers and words as one column. */
export function valuesOf(cells: readonly (number | string)[]): Values {
  const values = tabulate(cells.length, (row) => (typeof cells[row] === 'number' ? cells[row] : NaN))
  const text: Record<number, string> = {}
  cells.forEach((cell, row) => {
    if (typeof cell === 'string' && cell) text[row] = cell
  })
  return Object.keys(text).length > 0 ? { values, text } : { values }
}

const isInfinite = (value: number): boolean => Math.abs(value) === Infinity
const hasWordsAmongNumbers = ({ values, text = {} }: ImportedColumn): boolean =>
  Object.keys(text).length > 0 && values.some(Number.isFinite)

/** Fills up the shorter columns, and empties the cells that hold an infinity. */
export function statedTable(columns: readonly ImportedColumn[], notes: readonly Note[] = []): StatedTable {
  const rows = columns.reduce((most, { values }) => Math.max(most, values.length), 0)
  checkSize(rows, columns.length)
  const infinite = columns.filter(({ values }) => values.some(isInfinite))
  const mixed = columns.filter(hasWordsAmongNumbers)
  const names = (some: ImportedColumn[]): string =>
    quoted(some.map((column) => column.name || `Column ${columns.indexOf(column) + 1}`))
  const allNotes = [...notes]
  if (infinite.length > 0) allNotes.push({ message: `Infinite values in ${names(infinite)} count as empty.` })
  if (mixed.length > 0) allNotes.push({ message: `Cells of ${names(mixed)} that hold no number count as empty.` })
  const evened = columns.map((column) => {
    const { values } = column
    if (values.length === rows && !infinite.includes(column)) return column
    return { ...column, values: tabulate(rows, (row) => (Number.isFinite(values[row]) ? values[row] : NaN)) }
  })
  return { columns: evened, notes: allNotes }
}

export function statedSheet(name: string, columns: readonly ImportedColumn[], notes: readonly Note[] = []): Sheet {
  return { name, contents: () => statedTable(columns, notes) }
}
