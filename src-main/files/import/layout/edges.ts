/** Where the measurements of a block begin and end: settings, a header of numbers and side calculations touch them. */
import { Form } from '@shared/table/cell'
import { type Grid, isNumber, isValue } from '../grid'
import { countRows, isHeading, rowAbove, rowsIn, type Span, valuesOver, wordsOver } from './counts'
import { isLikeNeighbour, isLone } from './edge-rows'
import { isLead, topBelowNames } from './leading-rows'
import { decimalsOf } from './summary-rows'

/** A row that has no number, but stands for measurements: "NaN" or "<0.1". Dashes may be a rule, or units. */
export function isPlaceholder(grid: Grid, row: number, numeric: readonly number[]): boolean {
  const marks = numeric.filter(
    (column) =>
      grid.isNearNumber(row, column) ||
      (grid.form(row, column) === Form.Missing && /\p{L}/u.test(grid.text(row, column)))
  )
  if (marks.length === 0 || marks.length < numeric.length) return false
  // Beside other text, "NaN" is as likely a failed mean as a reading.
  return marks.length === countRows(grid).filled(row) || marks.every((column) => grid.isNearNumber(row, column))
}

/** A number under one column alone, which is calculated, labelled or finer than those above it. */
function isSideCalculation(grid: Grid, row: number, top: number, numeric: readonly number[]): boolean {
  const filled = valuesOver(grid, row, numeric)
  if (filled.includes(numeric[0]) || filled.length > numeric.length / 2) return false
  let last = row - 1
  while (last > row - 4 && !isValue(grid.form(last, numeric[0]))) last--
  if (last < top + 2 || !isValue(grid.form(last, numeric[0]))) return false
  return filled.every((column) => {
    const { numbers, formulas } = grid.columns[column]
    const above = rowsIn({ top: Math.max(top, last - 20), bottom: last }, (other) => isNumber(grid.form(other, column)))
    const isFiner = above.every((other) => decimalsOf(numbers[other]) + 1 < decimalsOf(numbers[row]))
    const isLabelled = wordsOver(grid, row, numeric).includes(column - 1)
    return isFiner || isLabelled || (formulas[row] !== undefined && !formulas[last])
  })
}

/** A last row that belongs to a footer. */
function isTail(grid: Grid, row: number, top: number, numeric: readonly number[]): boolean {
  const words = wordsOver(grid, row, numeric)
  if (words.length === 1 && isLikeNeighbour(grid, row, numeric, -1)) return false
  if (valuesOver(grid, row, numeric).length === 0 || words[0] === numeric[0]) return true
  if (isSideCalculation(grid, row, top, numeric)) return true
  return words.length === 0 && countRows(grid).filled(row - 1) === 0 && isLone(grid, row, numeric, -1)
}

/** With `keepsTop`, the user has said where the header is, and all numbers below it are measurements. */
export function trimmed(grid: Grid, span: Span, numeric: readonly number[], keepsTop: boolean): Span {
  let { bottom } = span
  let top = keepsTop ? span.top : topBelowNames(grid, span, numeric)
  const leads = (row: number): boolean =>
    keepsTop ? valuesOver(grid, row, numeric).length === 0 : isLead(grid, row, numeric)
  while (top < bottom && leads(top)) top++
  while (bottom > top && isTail(grid, bottom, top, numeric)) bottom--
  return { top, bottom }
}

/** Takes in placeholders at either end, since dropping a first sample would shift an added time axis. */
export function widened(grid: Grid, span: Span, numeric: readonly number[]): Span {
  let { top, bottom } = span
  while (isPlaceholder(grid, top - 1, numeric)) top--
  while (isPlaceholder(grid, bottom + 1, numeric)) bottom++
  // With no heading above them, "1k, 10k" are names.
  const areNames = countRows(grid).words(top) > 0 && !isHeading(grid, rowAbove(grid, top), numeric)
  return { top: areNames ? span.top : top, bottom }
}

/** The last rows, where an instrument stopped early and wrote only a time of zero for each reading that it did not take. */
export function unusedRows(grid: Grid, rows: Uint32Array, numeric: readonly number[]): number[] {
  const isUnused = (row: number): boolean =>
    valuesOver(grid, row, numeric).length === 1 && /^0[0:.,]*$/.test(grid.text(row, numeric[0]))
  let last = rows.length - 1
  while (last > 0 && isUnused(rows[last])) last--
  const followReadings = last > 0 && valuesOver(grid, rows[last], numeric).length > 1
  return followReadings && rows.length - last > 2 ? Array.from(rows.subarray(last + 1)) : []
}
