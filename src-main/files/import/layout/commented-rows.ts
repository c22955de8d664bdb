/** Measurements that stand in comments. */
import { type Grid, isNumber } from '../grid'
import { isStruckOut, rowsIn } from './counts'

const STEP_TOLERANCE = 1e-3

/** The x of a comment that ends in a whole row of numbers, whatever parts them. */
function trailingX(grid: Grid, row: number, width: number): number {
  if (!grid.comments.has(row)) return NaN
  const line = grid.lines.get(row) ?? grid.rowTexts(row).join(' ')
  const cells = line.split(/[\s,;]+/).filter(Boolean)
  const numbers = cells.slice(-width).map(Number)
  return numbers.length === width && numbers.every(Number.isFinite) ? numbers[0] : NaN
}

/** Oscilloscopes write their settings beside the first samples, and people then mark those lines as comments. */
function leadingSamples(grid: Grid, top: number, numeric: readonly number[]): number[] {
  const { forms, numbers } = grid.columns[numeric[0]]
  if (numeric.length < 2 || !isNumber(forms[top]) || !isNumber(forms[top + 1])) return []
  const step = numbers[top + 1] - numbers[top]
  const isOnStep = (row: number): boolean =>
    Math.abs(trailingX(grid, row, numeric.length) - numbers[top] - (row - top) * step) < STEP_TOLERANCE * Math.abs(step)
  let first = top
  while (isOnStep(first - 1)) first--
  return rowsIn({ top: first, bottom: top - 1 }, () => true)
}

/** The comments that would be rows of the table whose first row is `top`. */
export function commentedRows(grid: Grid, top: number, numeric: readonly number[]): number[] {
  if (grid.comments.size === 0) return []
  const isStruck = (row: number): boolean => isStruckOut(grid, row, numeric)
  let first = top
  while (isStruck(first - 1)) first--
  const leading = leadingSamples(grid, top, numeric).filter((row) => row < first)
  return [...leading, ...rowsIn({ top: first, bottom: grid.rows - 1 }, isStruck)]
}
