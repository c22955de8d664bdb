/** Numbers inside a table that may belong to something else. They stay, and the first such place gets a note. */
import { extent } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { listRows } from '@shared/words'
import { type Grid, isNumber } from '../grid'
import type { Header } from '../header/header'
import { areToldApart, hasStrictTrend, numbersIn, trend } from './axis'
import { valuesOver } from './counts'
import type { Layout } from './layout'
import { quoteRow, rangeInColumn, rangeOfRows } from './left-out'
import { strangeValues } from './strangers'

interface Table {
  grid: Grid
  rows: number[]
  layout: Layout
  header: Header
}

/** People write between their numbers only in a table that they can look over. */
const MOST_ROWS = 500
const LEAST_BODY = 4
const MOST_IN_TAIL = 3
const MOSTLY = 0.8
/** Two series lie this many times further apart than either spreads. */
const APART = 10

const rowsWithNumber = ({ grid, rows }: Table, column: number): number[] =>
  rows.filter((row) => isNumber(grid.form(row, column)))

/** A few numbers below the end of a short column: past a hole, or unlike those above them. */
function tailOf(table: Table, column: number): number[] {
  const { grid, rows } = table
  const filled = rowsWithNumber(table, column)
  if (filled.at(-1) === rows.at(-1)) return []
  const hole = filled.findIndex((row, n) => row !== rows[n])
  if (hole < 0) return filled.slice(filled.length - strangeValues(numbersIn(grid, column, filled).reverse()))
  const isHole = hole >= LEAST_BODY && [0, 1].every((n) => grid.form(rows[hole + n], column) === Form.Empty)
  return isHole && filled.length - hole <= MOST_IN_TAIL ? filled.slice(hole) : []
}

function tailNote(table: Table): Note | undefined {
  for (const column of table.layout.numeric) {
    const tail = tailOf(table, column)
    if (tail.length === 0) continue
    const range = rangeInColumn(table.grid, column, { top: tail[0], bottom: tail[tail.length - 1] })
    return { message: `A column ends in ${range}, apart from its other numbers. Check that no result stands there.` }
  }
  return undefined
}

/** Rows with one number, which is no x that still waits for its readings: a constant, a result or the number of a run. */
function loneNote(table: Table): Note | undefined {
  const { grid, rows, layout } = table
  const [x] = layout.numeric
  const isLone = (row: number): boolean => valuesOver(grid, row, layout.numeric).length === 1
  const full = rows.filter((row) => !isLone(row))
  const withX = rowsWithNumber(table, x)
  if (full.length < LEAST_BODY || withX.length < MOSTLY * rows.length) return undefined
  const isForeign = (row: number): boolean => {
    if (!withX.includes(row)) return grid.form(row, x) === Form.Empty && row > withX[0] && row < withX[withX.length - 1]
    const before = full.filter((other) => other < row).slice(-MOST_IN_TAIL)
    return hasStrictTrend(numbersIn(grid, x, before)) && trend(numbersIn(grid, x, [...before, row])) === 0
  }
  const foreign = rows.filter((row) => isLone(row) && isForeign(row))
  if (foreign.length === 0) return undefined
  return {
    message: `A number stands alone in ${listRows(foreign)} of the file (${quoteRow(grid, foreign[0])}). Correct or exclude what is no measurement.`
  }
}

/** The place in some values at which they leave their range for good. */
function leapIn(values: readonly number[]): number | undefined {
  const leaps = values.map((value, n) => (n === 0 ? 0 : Math.abs(value - values[n - 1])))
  const at = leaps.indexOf(Math.max(...leaps))
  if (Math.min(at, values.length - at) < LEAST_BODY) return undefined
  const widths = [values.slice(0, at), values.slice(at)].map(extent).map(([low, high]) => high - low)
  return Math.min(...widths) > 0 && leaps[at] > APART * Math.max(...widths) ? at : undefined
}

/** Two series of repeated readings above each other, with no column to tell them apart. */
function leapNote({ grid, rows, layout }: Table): Note | undefined {
  const series = layout.numeric.map((column) => numbersIn(grid, column, rows))
  const isWhole = rows[rows.length - 1] - rows[0] === rows.length - 1 && series[0].length === rows.length
  const at = isWhole && !series.some((values) => trend(values) !== 0) ? leapIn(series[0]) : undefined
  if (at === undefined) return undefined
  const upper = { top: rows[0], bottom: rows[at - 1] }
  if (areToldApart(grid, upper, { top: rows[at], bottom: rows[rows.length - 1] })) return undefined
  return {
    message: `The numbers change in size in row ${rows[at] + 1}. The rows before and after it were kept in one table.`,
    remedy: { label: 'Open only the first part', options: { range: rangeOfRows(grid, grid.top, upper.bottom) } }
  }
}

/** In a text, a separator too many pushes the rest of its row past the last name. */
function surplusNote(table: Table): Note | undefined {
  const { grid, rows, layout, header } = table
  const [named, last] = header.headings.slice(-2)
  if (!named.name || last?.name !== '') return undefined
  const column = layout.columns[layout.columns.length - 1]
  const longer = rowsWithNumber(table, column).filter((row) => grid.form(row, column) !== Form.Stored)
  const isShifted = layout.numeric.some(
    (other) => other < column && rows.every((row) => longer.includes(row) === (grid.form(row, other) === Form.Empty))
  )
  if (longer.length === 0 || (longer.length > (1 - MOSTLY) * rows.length && !isShifted)) return undefined
  return {
    message: `Numbers stand past the last name in ${listRows(longer)} of the file (${quoteRow(grid, longer[0])}). Check that each stands in its own column.`
  }
}

export function oddCellNotes(grid: Grid, layout: Layout, header: Header): Note[] {
  if (layout.rows.length > MOST_ROWS) return []
  const table = { grid, rows: [...layout.rows], layout, header }
  const note = tailNote(table) ?? loneNote(table) ?? leapNote(table) ?? surplusNote(table)
  return note ? [note] : []
}
