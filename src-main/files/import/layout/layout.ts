/** Finds the table in one block: which rows are measurements, and which columns belong to them. */
import { indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import type { ImportOptions, Note } from '@shared/table/table'
import { type Grid, isValue } from '../grid'
import { countColumns, countRows, heightOf, isHeading, numericColumns, rowAbove, rowsIn, type Span } from './counts'
import { commentedRows } from './commented-rows'
import { isPlaceholder, trimmed, unusedRows, widened } from './edges'
import { steadyTop } from './leading-rows'
import { leftOutNote, numericHeaderNote, quoteRow, rangeOfRows } from './left-out'
import { markerRows } from './marker-rows'
import { isNumericHeader } from './numeric-header'
import { summaryRows } from './summary-rows'

export interface Layout {
  rows: Uint32Array
  /** The columns of numbers, and those of text among them, from left to right. */
  columns: number[]
  numeric: number[]
  /** Rows with numbers just above the table that are not part of it: settings, or the header. */
  above: number[]
  /** Rows among the measurements that were left out as an instrument's markers. */
  markers: ReadonlySet<number>
  /** The row of names, counted from 1, where they are numbers. */
  headerRow?: number
  /** They name every row with a number, from the first measurement on, that is not among `rows`. */
  notes: Note[]
}

const PHRASE = /^\S+ +\S+ +\S/

function isData(grid: Grid, row: number, numeric: readonly number[], heading: string): boolean {
  const counts = countRows(grid)
  const values = counts.values(row)
  const words = counts.words(row)
  // Split at its spaces, a sentence may leave a number in some column.
  const isSentence = words > values + 1 && grid.isWord(row, 0)
  if (isSentence && numeric[0] === 0) return false
  // So may one that is split at its commas.
  const opensWithPhrase = grid.form(row, numeric[0]) === Form.Text && PHRASE.test(grid.text(row, numeric[0]))
  if (opensWithPhrase && numeric.length > 1 && values <= numeric.length / 2) return false
  if (numeric.some((column) => isValue(grid.form(row, column))) || isPlaceholder(grid, row, numeric)) return true
  if (numeric.some((column) => grid.form(row, column) === Form.Missing)) return values > 0 || words === 0
  return grid.columns.length === 1 && grid.text(row, 0) !== heading
}

/** Sorts the rows of `span` into measurements and remarks, and takes those down to `end` for remarks too. */
function sortRows(
  grid: Grid,
  span: Span,
  end: number,
  numeric: readonly number[],
  skipped: ReadonlySet<number>
): { rows: Uint32Array; remarks: number[] } {
  const counts = countRows(grid)
  const rows = new Uint32Array(heightOf(span))
  const remarks: number[] = []
  const heading = grid.text(rowAbove(grid, span.top), 0)
  let size = 0
  for (let row = span.top; row <= end; row++) {
    const filled = counts.filled(row)
    if (filled === 0 || (skipped.size > 0 && skipped.has(row))) continue
    if (row <= span.bottom && (counts.values(row) === filled || isData(grid, row, numeric, heading))) rows[size++] = row
    else remarks.push(row)
  }
  // A line that could not be split at all may still be a measurement.
  for (let row = end + 1; counts.filled(row) > 0; row++)
    if (/(?<![\p{L}\d])\d/u.test(grid.rowTexts(row).join(' '))) remarks.push(row)
  return { rows: rows.subarray(0, size), remarks }
}

/** The rows and columns of the numbers, without the settings and side calculations that touch them. */
function bodyOf(grid: Grid, whole: Span, keepsTop: boolean): { span: Span; numeric: number[] } | undefined {
  const all = numericColumns(grid, whole)
  if (all.length === 0) return undefined
  const isHeaded = keepsTop || isHeading(grid, rowAbove(grid, whole.top), all)
  const steady = isHeaded ? whole : { ...whole, top: steadyTop(grid, whole, all[0]) }
  const span = trimmed(grid, steady, numericColumns(grid, steady), keepsTop)
  const numeric = numericColumns(grid, span)
  return numeric.length > 0 ? { span, numeric } : undefined
}

/** Remarks that an empty column parts from the numbers are no column of the table. */
function columnsOf(grid: Grid, rows: Uint32Array, span: Span, numeric: readonly number[]): number[] {
  const counts = countColumns(grid, span)
  const filled = indicesWhere(counts.length, (column) => rows.some((row) => grid.form(row, column) !== Form.Empty))
  const last = Math.max(...numeric, ...filled.filter((column) => counts[column].values > 0))
  const end = filled.findIndex((column, n) => column > last && column > filled[n - 1] + 1)
  const isRemark = (column: number): boolean => counts[column].values === 0 && counts[column].words < rows.length / 2
  const start = filled.findIndex(
    (column, n) => column > filled[n - 1] + 1 && column <= numeric[0] && filled.slice(0, n).every(isRemark)
  )
  return filled.slice(Math.max(0, start), end < 0 ? undefined : end)
}

function suspectNote(grid: Grid, row: number): Note {
  return {
    message: `Row ${row + 1} of the file (${quoteRow(grid, row)}) equals the mean or sum of the rows above it, but has no label and was kept.`,
    remedy: { label: 'Leave it out', options: { range: rangeOfRows(grid, grid.top, row - 1) } }
  }
}

/** Undefined where the block holds no column of numbers. */
export function findLayout(grid: Grid, options: ImportOptions): Layout | undefined {
  const counts = countRows(grid)
  const whole = counts.span()
  const body = whole && bodyOf(grid, whole, options.headerRow !== undefined)
  if (!whole || !body) return undefined
  const { numeric } = body
  const hasNumericHeader =
    options.headerRow === undefined &&
    !isHeading(grid, rowAbove(grid, body.span.top), numeric) &&
    isNumericHeader(grid, numeric, body.span.top, body.span.bottom)
  const span = widened(grid, { ...body.span, top: body.span.top + Number(hasNumericHeader) }, numeric)
  const end = Math.max(span.bottom, whole.bottom)

  const { keepSummaryRows } = options
  const { rows: summaries, suspect } = summaryRows(grid, numeric, span.top, end)
  const skipped = keepSummaryRows ? [] : summaries
  const bottom = Math.max(span.bottom, keepSummaryRows ? (summaries.at(-1) ?? 0) : 0)
  const { rows: written, remarks } = sortRows(grid, { ...span, bottom }, end, numeric, new Set(skipped))
  if (written.length === 0) return undefined
  const unused = keepSummaryRows ? [] : unusedRows(grid, written, numeric)
  const measured = written.subarray(0, written.length - unused.length)
  const { markers, notes: outOfLine } = markerRows(grid, measured, numeric)
  const marked = new Set(keepSummaryRows ? [] : markers)
  const rows = marked.size > 0 ? measured.filter((row) => !marked.has(row)) : measured

  const keeping = { label: 'Keep them', options: { keepSummaryRows: true } }
  const notes = [
    ...(hasNumericHeader ? [numericHeaderNote(grid, body.span.top, 0)] : []),
    ...leftOutNote(grid, skipped, 'a mean or sum is no measurement', keeping),
    ...leftOutNote(grid, [...marked], 'a marker between the measurements', keeping),
    ...leftOutNote(grid, unused, 'a placeholder with no readings', keeping),
    ...outOfLine,
    ...leftOutNote(grid, remarks, 'a remark, a heading or a side calculation'),
    ...leftOutNote(grid, commentedRows(grid, span.top, numeric), 'it is marked as a comment'),
    ...(suspect !== undefined && suspect <= bottom && !keepSummaryRows ? [suspectNote(grid, suspect)] : [])
  ]
  const columns = columnsOf(grid, rows, span, numeric)
  return {
    rows,
    columns,
    numeric: numeric.filter((column) => columns.includes(column)),
    above: rowsIn({ top: whole.top, bottom: span.top - 1 }, (row) => counts.values(row) > 0),
    markers: marked,
    headerRow: hasNumericHeader ? span.top : undefined,
    notes
  }
}
