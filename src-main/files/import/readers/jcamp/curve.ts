/** One table of a JCAMP-DX file as columns, checked against what its labels announce. */
import { InputError } from '@shared/input-error'
import { finiteOnly, largestSize } from '@shared/numeric/arrays'
import type { ImportedColumn, ImportOptions, Note } from '@shared/table/table'
import { brief, count, listWords } from '@shared/words'
import { scaled } from '../../columns/scaled'
import { checkSize, valuesOf } from '../common/stated'
import type { Line } from '../common/text'
import type { StatedTable } from '../reader'
import { abscissaOf } from './abscissa'
import { ordinatesOf } from './ordinates'
import { pointsOf } from './points'
import { type Quantity, quantityOf } from './quantities'
import { type DataRecord, numberIn } from './records'

const INCREMENTAL = /^\(?(\w+)\+\+\(?(\w+)\./

const timesFactor = (values: ArrayLike<number>, { factor }: Quantity): Float64Array =>
  Float64Array.from(values, (value) => scaled(value, factor))

function announcedCount(record: DataRecord): number | undefined {
  const own = numberIn((record.isFirstInBlock ? record.labels : record.ownLabels).get('NPOINTS'))
  const symbol = INCREMENTAL.exec(record.form)?.[2]
  return own ?? (symbol ? quantityOf(record, symbol).count : undefined)
}

/** ##FIRSTY shows a wrong factor. It is often rounded, so only a hundredth of the largest value counts. */
function checkFirstValue(y: Quantity, values: Float64Array, notes: Note[]): void {
  const largest = largestSize(finiteOnly(values))
  if (y.first && Math.abs(y.first - values[0]) > 0.01 * largest + Math.abs(y.factor))
    notes.push({
      message: `The header gives the first value as ${brief(y.first, 6)}, but the table begins with ${brief(values[0], 6)}. Check the scale against the instrument's program.`
    })
}

function incrementalTable(record: DataRecord, lines: readonly Line[], xSymbol: string, ySymbol: string): StatedTable {
  const x = quantityOf(record, xSymbol)
  const y = quantityOf(record, ySymbol)
  const announced = announcedCount(record)
  let ordinates = ordinatesOf(lines, true)
  if (ordinates.failedChecks.length > 0 && ordinates.values.length !== announced) {
    const unchecked = ordinatesOf(lines, false)
    if (unchecked.values.length === announced) ordinates = unchecked
  }
  const { starts, failedChecks } = ordinates
  const notes: Note[] = []
  if (starts.length === 0) return { columns: [], notes }
  if (failedChecks.length > 0)
    notes.push({
      message: `The check value in line ${listWords(failedChecks)} disagrees with the line before it, whose values may be wrong. Export the spectrum again.`
    })
  const values = timesFactor(ordinates.values, y)
  // The pages of NTUPLES share one ##FIRST unless they have their own.
  if (record.isFirstInBlock) checkFirstValue(y, values, notes)
  const columns = [
    { name: x.name, unit: x.unit, values: abscissaOf(x, starts, values.length, announced, notes) },
    { name: y.name, unit: y.unit, values }
  ]
  return { columns, notes }
}

function listedTable(record: DataRecord, lines: readonly Line[]): StatedTable {
  const listed = /^\(?([A-Z\d,]+)/.exec(record.form)?.[1] ?? ''
  const symbols = listed.match(/[A-Z]\d*/g) ?? ['X', 'Y']
  checkSize(0, symbols.length)
  const rows = pointsOf(lines, symbols)
  checkSize(rows.length, symbols.length)
  const columns = symbols.map((symbol, n): ImportedColumn => {
    const quantity = quantityOf(record, symbol)
    const cells = valuesOf(rows.map((row) => row[n] ?? NaN))
    return { name: quantity.name, unit: quantity.unit, ...cells, values: timesFactor(cells.values, quantity) }
  })
  const isCut = rows.some(({ length }) => length < symbols.length)
  return { columns, notes: isCut ? [{ message: 'The last point is incomplete. Check that the file is whole.' }] : [] }
}

function tableFrom(record: DataRecord, hasDecimalCommas: boolean): StatedTable {
  const lines = hasDecimalCommas
    ? record.lines.map(({ number, text }) => ({ number, text: text.replace(/(\d),(?=\d)/g, '$1.') }))
    : record.lines
  const [, x, y] = INCREMENTAL.exec(record.form || (record.kind === 'XYDATA' ? 'X++Y.' : '')) ?? []
  return x ? incrementalTable(record, lines, x, y) : listedTable(record, lines)
}

const rowsOf = ({ columns }: StatedTable): number => columns[0]?.values.length ?? 0

function attempt(record: DataRecord, hasDecimalCommas: boolean): StatedTable | undefined {
  try {
    return tableFrom(record, hasDecimalCommas)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** By the format a comma parts numbers, but programs in many countries write 410,25 all the same. */
function withRightCommas(record: DataRecord, { decimal }: ImportOptions): StatedTable {
  const has = (pattern: RegExp): boolean => record.lines.some(({ text }) => pattern.test(text))
  if (!has(/\d,\d/) || has(/\.|,\d+,\d/)) return tableFrom(record, false)
  if (decimal) return tableFrom(record, decimal === 'comma')
  const asMarks = attempt(record, true)
  const asSeparators = attempt(record, false)
  if (!asMarks || !asSeparators) return asMarks ?? tableFrom(record, false)
  const counted = [asMarks, asSeparators].find((table) => rowsOf(table) === announcedCount(record))
  if (counted) return counted
  if (asMarks.notes.length > asSeparators.notes.length) return asSeparators
  const inHeader = [...record.labels].some(
    ([name, value]) => /^(FIRST|LAST|DELTA).|.FACTOR/.test(name) && /\d,\d/.test(value)
  )
  const isMark = inHeader || INCREMENTAL.test(record.form) || has(/,\s/)
  const table = isMark ? asMarks : asSeparators
  table.notes.push({
    message: isMark
      ? 'Commas between digits were read as decimal marks.'
      : 'Commas were read as separators, not as decimal marks.',
    remedy: {
      label: `Read them as ${isMark ? 'separators' : 'decimal marks'}`,
      options: { decimal: isMark ? 'point' : 'comma' }
    }
  })
  return table
}

export function tableOf(record: DataRecord, options: ImportOptions): StatedTable {
  const table = withRightCommas(record, options)
  const announced = announcedCount(record)
  if (announced !== undefined && announced !== rowsOf(table))
    table.notes.push({
      message: `The header announces ${count(announced, 'point')}, but the table from line ${record.lines[0].number} holds ${rowsOf(table)}. Check that the file is complete.`
    })
  return table
}
