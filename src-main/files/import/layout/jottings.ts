/** People go on writing constants and results at either side of a table, under names in the same row as its own. */
import { rangeName } from '@shared/table/area'
import { Form } from '@shared/table/cell'
import { uncertaintyOwners } from '@shared/table/pairing'
import type { Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import { type Grid, isValue } from '../grid'
import type { Header } from '../header/header'
import type { Layout } from './layout'
import { rangeOfRows } from './left-out'

const LEAST_ROWS = 5
const MOST_ROWS = 20_000
/** Beside this many rows, a column may hold one number more and still be a jotting. */
const ROWS_FOR_EACH = 20
const MOST_NUMBERS = 8
/** More columns than this were written by an instrument. */
const MOST_COLUMNS = 20

interface Cells {
  filled: Uint32Array
  numbers: Uint32Array
  /** A number stands right below a word of the same column. */
  hasOwnLabel: boolean
}

function cellsOf(grid: Grid, rows: Uint32Array, column: number): Cells {
  const filled = rows.filter((row) => grid.form(row, column) !== Form.Empty)
  const numbers = filled.filter((row) => grid.form(row, column) !== Form.Text)
  const hasOwnLabel = numbers.some((row) => row > rows[0] && grid.isWord(row - 1, column))
  return { filled, numbers, hasOwnLabel }
}

/** A few cells, whose numbers stand at the top or by a label. Readings that were taken now and then do neither. */
function isJotted(grid: Grid, rows: Uint32Array, column: number): boolean {
  const { filled, numbers, hasOwnLabel } = cellsOf(grid, rows, column)
  if (filled.length > rows.length / 2 || numbers.length > MOST_NUMBERS) return false
  if (hasOwnLabel) return 2 * (filled.length - numbers.length) >= numbers.length
  // A formula that is filled down reads its own row. A result reads others.
  const isResult = (row: number): boolean => grid.columns[column].formulas[row]?.inputs.length === 0
  const areResults = numbers.filter(isResult).length > numbers.length / 2
  if (areResults && numbers.every((row) => row <= rows[rows.length >> 1])) return true
  const isLabelled = numbers.some((row) => grid.isWord(row, column - 1))
  const isAtTop = numbers.every((row, n) => row === rows[n])
  return numbers.length <= 1 + rows.length / ROWS_FOR_EACH && (isLabelled || isAtTop)
}

/** Whether some columns hold a result, a number under a label of its own, or more than `most` typed constants. */
function exceedConstants(grid: Grid, rows: Uint32Array, columns: readonly number[], most: number): boolean {
  const withNumbers = columns.filter((column) => rows.some((row) => isValue(grid.form(row, column))))
  const isResult = (column: number): boolean =>
    cellsOf(grid, rows, column).hasOwnLabel || rows.some((row) => grid.columns[column].formulas[row])
  return withNumbers.length > most || withNumbers.some(isResult)
}

/** The jotted columns before the table and after it. */
function jottedEnds(grid: Grid, { rows, columns, numeric }: Layout, { headings }: Header): number[][] {
  const kept = columns.map((column) => !isJotted(grid, rows, column))
  // An uncertainty that is written once holds for every row.
  const owners = uncertaintyOwners(headings.map(({ name }) => ({ name, values: Float64Array.of(1) })))
  const belongs = owners.map((owner, n) => kept[n] || (owner !== undefined && kept[owner]))
  if (columns.filter((column, n) => kept[n] && numeric.includes(column)).length < 2) return []
  const before = columns.slice(0, belongs.indexOf(true))
  const after = columns.slice(belongs.lastIndexOf(true) + 1)
  // Typed constants before the readings are the settings of the run.
  const ends = [
    ...(exceedConstants(grid, rows, before, Infinity) ? [before] : []),
    ...(exceedConstants(grid, rows, after, 1) ? [after] : [])
  ]
  return ends.filter((end) => end.length <= MOST_COLUMNS)
}

/** Undefined where the outer columns are measurements, or constants that belong to them. */
export function withoutJottings(grid: Grid, layout: Layout, header: Header): { grid: Grid; notes: Note[] } | undefined {
  const { rows, numeric } = layout
  if (rows.length < LEAST_ROWS || rows.length > MOST_ROWS || header.row === 0) return undefined
  if (!numeric.some((column) => grid.form(rows[0], column) === Form.Stored)) return undefined
  const ends = jottedEnds(grid, layout, header)
  if (ends.length === 0) return undefined
  const top = header.row - 1
  const ranges = ends.map((end) => {
    const filled = rows.filter((row) => end.some((column) => grid.form(row, column) !== Form.Empty))
    const left = grid.left + end[0]
    const right = grid.left + end[end.length - 1]
    return rangeName({ top, bottom: filled[filled.length - 1], left, right })
  })
  const note = {
    message: `Left out the constants and results beside the table, in ${listWords(ranges)}.`,
    remedy: {
      label: 'Keep them',
      options: { range: rangeOfRows(grid, Math.min(grid.top, top), rows[rows.length - 1]) }
    }
  }
  const jotted = ends.flat()
  const edited = grid.edited(({ forms }, column) => jotted.includes(column) && forms.fill(Form.Empty, top, grid.rows))
  return { grid: edited, notes: [note] }
}
