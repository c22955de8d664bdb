/** People go on writing constants and results to the right of a table, under names in the same row as its own. */
import { Form } from '@shared/table/cell'
import { uncertaintyOwners } from '@shared/table/pairing'
import type { Note } from '@shared/table/table'
import { rangeName } from '@shared/table/area'
import type { Grid } from '../grid'
import type { Header } from '../header/header'
import type { Layout } from './layout'
import { rangeOfRows } from './left-out'

const LEAST_ROWS = 5
const MOST_ROWS = 20_000
/** Beside this many rows, a column may hold one number more and still be a jotting. */
const ROWS_FOR_EACH = 20
const MOST_NUMBERS = 8

interface Cells {
  numbers: number[]
  words: number[]
}

function cellsOf(grid: Grid, rows: Uint32Array, column: number): Cells {
  const withForm = (form: Form): number[] => [...rows.filter((row) => grid.form(row, column) === form)]
  return { numbers: withForm(Form.Stored), words: withForm(Form.Text) }
}

/** A few cells, whose numbers stand at the top or beside a label. Readings that were taken now and then do neither. */
function isJotted(grid: Grid, rows: Uint32Array, column: number): boolean {
  const { numbers, words } = cellsOf(grid, rows, column)
  const filled = rows.filter((row) => grid.form(row, column) !== Form.Empty)
  if (filled.length > rows.length / 2) return false
  const isFew = filled.length - words.length <= Math.min(MOST_NUMBERS, 1 + rows.length / ROWS_FOR_EACH)
  const isLabelled = numbers.some((row) => grid.isWord(row, column - 1))
  return isFew && (isLabelled || numbers.every((row, n) => row === rows[n]))
}

/** An uncertainty that is written once holds for every row. */
function uncertaintiesOfFirst(count: number, { headings }: Header): number[] {
  const owners = uncertaintyOwners(headings.map(({ name }) => ({ name, values: Float64Array.of(1) })))
  return [...owners.keys()].filter((n) => (owners[n] ?? count) < count)
}

/** Undefined where the last columns are measurements, or hold no more than one typed constant. */
export function withoutJottings(
  grid: Grid,
  { rows, columns, numeric }: Layout,
  header: Header
): { grid: Grid; notes: Note[] } | undefined {
  if (rows.length < LEAST_ROWS || rows.length > MOST_ROWS || header.row === 0) return undefined
  if (grid.form(rows[0], numeric[0]) !== Form.Stored) return undefined
  let first = columns.length
  while (first > 0 && isJotted(grid, rows, columns[first - 1])) first--
  if (first === columns.length || numeric.filter((column) => column < columns[first]).length < 2) return undefined
  const uncertainties = uncertaintiesOfFirst(first, header)
  const jotted = columns.slice(Math.max(first, ...uncertainties.map((n) => n + 1)))
  const withNumbers = jotted.filter((column) =>
    rows.some((row) => /\d/.test(grid.text(row, column)) && !grid.isWord(row, column))
  )
  const isCalculated = withNumbers.some((column) => rows.some((row) => grid.columns[column].formulas[row]))
  if (withNumbers.length < 2 && !isCalculated) return undefined
  const filled = rows.filter((row) => jotted.some((column) => grid.form(row, column) !== Form.Empty))
  const top = header.row - 1
  const area = {
    top,
    bottom: filled[filled.length - 1],
    left: grid.left + jotted[0],
    right: grid.left + jotted[jotted.length - 1]
  }
  const note = {
    message: `Left out the constants and results beside the table, in ${rangeName(area)}.`,
    remedy: {
      label: 'Keep them',
      options: { range: rangeOfRows(grid, Math.min(grid.top, top), rows[rows.length - 1]) }
    }
  }
  const edited = grid.edited(({ forms }, column) => jotted.includes(column) && forms.fill(Form.Empty, top, grid.rows))
  return { grid: edited, notes: [note] }
}
