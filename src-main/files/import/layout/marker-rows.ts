/** Rows in the middle of a table that do not belong there: an instrument's markers, or slips of the pen. */
import { extent } from '@shared/numeric/arrays'
import type { Note } from '@shared/table/table'
import { listRows } from '@shared/words'
import { type Grid, isNumber } from '../grid'
import { hasStrictTrend, numbersIn } from './axis'
import { quoteRow } from './left-out'
import { FAR } from './strangers'

/** So many rows on either side must carry on one series. */
const AROUND = 3
/** A column that turns on a larger share of its rows is noise, and no sweep. */
const MOST_TURNS = 0.1
/** Three rows that are out of line turn even a short sweep so often. */
const FEW_TURNS = 6
/** Where more rows than this share are whole numbers, those are ordinary readings. */
const MOST_WHOLE = 0.15
const LEAST_ROWS = 12

/** Whether the middle one of some values lies far off the series that the others form. */
function isOutOfLine(values: readonly number[]): boolean {
  const others = values.filter((_, n) => n !== AROUND)
  if (others.length < 2 * AROUND || !hasStrictTrend(others)) return false
  const [low, high] = extent(others)
  return values[AROUND] < low || values[AROUND] > high
}

/** Whether the series in a column passes by one row, and goes on below it. */
export function interrupts(grid: Grid, column: number, row: number): boolean {
  const around = Array.from({ length: 2 * AROUND + 1 }, (_, n) => row - AROUND + n)
  return isOutOfLine(numbersIn(grid, column, around))
}

function interruptions(grid: Grid, rows: Uint32Array, x: number): number[] {
  const { numbers } = grid.columns[x]
  const most = Math.max(FEW_TURNS, MOST_TURNS * rows.length)
  const turns: number[] = []
  for (let n = 1; n < rows.length - 1; n++) {
    const value = numbers[rows[n]]
    if ((value - numbers[rows[n - 1]]) * (numbers[rows[n + 1]] - value) < 0) turns.push(rows[n])
    if (turns.length > most) return []
  }
  return turns.filter((row) => interrupts(grid, x, row))
}

const isWholeRow = (grid: Grid, row: number, numeric: readonly number[]): boolean =>
  numeric.every((column) => !isNumber(grid.form(row, column)) || Number.isInteger(grid.columns[column].numbers[row]))

/** Rows of whole numbers among decimals, outside the readings of every column and far outside those of one. */
function wholeOutsiders(grid: Grid, rows: Uint32Array, numeric: readonly number[]): number[] {
  if (rows.length < LEAST_ROWS) return []
  const whole = new Set<number>()
  const first = grid.columns[numeric[0]]
  for (let n = 0; n < rows.length; n++) {
    const row = rows[n]
    // Most rows of a long table are settled by their first cell.
    if (!Number.isInteger(first.numbers[row]) && isNumber(first.forms[row])) continue
    if (isWholeRow(grid, row, numeric)) whole.add(row)
    if (whole.size > MOST_WHOLE * rows.length) return []
  }
  if (whole.size === 0) return []
  const ranges = numeric.map((column) => {
    const { forms, numbers } = grid.columns[column]
    let low = Infinity
    let high = -Infinity
    for (let n = 0; n < rows.length; n++) {
      const row = rows[n]
      if (!isNumber(forms[row]) || (Number.isInteger(numbers[row]) && whole.has(row))) continue
      low = Math.min(low, numbers[row])
      high = Math.max(high, numbers[row])
    }
    return { column, low, high }
  })
  const isOutsider = (row: number): boolean => {
    const widthsOutside = ranges
      .filter(({ column, low, high }) => low < high && isNumber(grid.form(row, column)))
      .map(({ column, low, high }) => {
        const value = grid.columns[column].numbers[row]
        return Math.max(low - value, value - high) / (high - low)
      })
    return widthsOutside.every((widths) => widths > 0) && widthsOutside.some((widths) => widths > FAR)
  }
  const outsiders = [...whole].filter(isOutsider)
  // Those that reach an end of the table are noted as its odd ends.
  const isInner = (row: number, n: number): boolean =>
    row !== rows[n] && row !== rows[rows.length - outsiders.length + n]
  return outsiders.filter(isInner)
}

/** Markers are rows of whole numbers among decimals. They open with one code, which x is nowhere near. */
function markersLike(grid: Grid, rows: Uint32Array, numeric: readonly number[], model: number): number[] {
  const { numbers } = grid.columns[numeric[0]]
  const code = numbers[model]
  const isWhole = (row: number): boolean => isWholeRow(grid, row, numeric)
  const hasCode = (row: number): boolean => isNumber(grid.form(row, numeric[0])) && numbers[row] === code
  const markers = [...rows.filter(hasCode)]
  const isOutside = rows.every((row) => numbers[row] >= code) || rows.every((row) => numbers[row] <= code)
  // A sweep may start at 0, where a marker of 0 could not be told from it.
  const isMarked = markers.length > 1 && markers.every(isWhole) && !(code === 0 && markers[0] === rows[0])
  if (!isMarked || !isOutside || (isWhole(model - 1) && isWhole(model + 1))) return []
  // Where x is never negative, other negative codes mark other events.
  const negative = [...rows.filter((row) => isNumber(grid.form(row, numeric[0])) && numbers[row] < 0)]
  const areCodes = code < 0 && negative.every((row) => hasCode(row) || Number.isInteger(numbers[row]))
  return areCodes && !isWholeRow(grid, model + 1, numeric.slice(0, 1)) ? negative : markers
}

/** The rows that are surely markers, and a note on those that are only out of line. */
export function markerRows(
  grid: Grid,
  rows: Uint32Array,
  numeric: readonly number[]
): { markers: number[]; notes: Note[] } {
  const found = numeric.length > 1 ? interruptions(grid, rows, numeric[0]) : []
  const markers = found.length > 0 ? markersLike(grid, rows, numeric, found[0]) : []
  const marked = new Set(markers)
  const odd = new Set([...found, ...wholeOutsiders(grid, rows, numeric)])
  const doubtful = [...odd].filter((row) => !marked.has(row)).sort((a, b) => a - b)
  if (doubtful.length === 0) return { markers, notes: [] }
  const message = `The numbers are out of line in ${listRows(doubtful)} of the file (${quoteRow(grid, doubtful[0])}). Correct or exclude what is no measurement.`
  return { markers, notes: [{ message }] }
}
