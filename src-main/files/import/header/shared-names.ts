/** One name may stand over several columns. */
import { Form } from '@shared/table/cell'
import type { Subject } from './header-row'

const COMPARED_ROWS = 50
/** Repeated readings of one quantity differ by less than this share. */
const ALIKE = 0.3

/** Groups of equal width, each with a name over its first column alone. Empty columns part them, or they are named alike. */
export function namesGroups(columns: readonly number[], cells: readonly string[]): boolean {
  const width = cells.findIndex((cell, n) => n > 0 && cell)
  if (width < 2 || columns.length % width !== 0) return false
  if (!cells.every((cell, n) => Boolean(cell) === (n % width === 0))) return false
  const areParted = cells.every((cell, n) => (columns[n] === columns[n - 1] + 1) === !cell)
  const stems = new Set(cells.filter(Boolean).map((cell) => cell.replace(/[\d.,]+/g, '')))
  return areParted || stems.size === 1
}

/** Whether a workbook's column holds typed readings like those right before it, as further trials do, in at `least` so many rows. */
export function repeatsReadings({ grid, layout: { rows, columns } }: Subject, n: number, least: number): boolean {
  if (columns[n] !== columns[n - 1] + 1) return false
  const pair = [columns[n - 1], columns[n]].map((column) => grid.columns[column])
  const isTyped = (row: number): boolean =>
    pair.every(({ forms, formulas }) => forms[row] === Form.Stored && !formulas[row])
  const filled = rows.subarray(0, COMPARED_ROWS).filter((row) => pair[1].forms[row] === Form.Stored)
  const [left, right] = pair.map(({ numbers }) => numbers)
  const alike = filled.filter((row) => isTyped(row) && Math.abs(right[row] - left[row]) <= ALIKE * Math.abs(left[row]))
  return alike.length === filled.length && filled.length >= least
}
