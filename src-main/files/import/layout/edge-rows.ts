/** What a row at either end of a block holds, over the block's columns of numbers. */
import { Form } from '@shared/table/cell'
import { type Grid, isValue } from '../grid'
import { continuesSteps } from './summary-rows'

export const wordsOver = (grid: Grid, row: number, columns: readonly number[]): number[] =>
  columns.filter((column) => grid.isWord(row, column))

export function countOver(
  grid: Grid,
  row: number,
  columns: readonly number[],
  test: (form: number) => boolean
): number {
  return columns.filter((column) => test(grid.form(row, column))).length
}

export function isLone(grid: Grid, row: number, numeric: readonly number[], inward: 1 | -1): boolean {
  return (
    numeric.length > 1 &&
    countOver(grid, row, numeric, isValue) === 1 &&
    countOver(grid, row + inward, numeric, isValue) !== 1 &&
    !continuesSteps(grid, numeric[0], row, inward)
  )
}

/** A long row of numbers after a label, like its neighbour, is a quantity even if its first cell is a word. */
export function isLikeNeighbour(grid: Grid, row: number, numeric: readonly number[], inward: 1 | -1): boolean {
  const isLong = (at: number): boolean =>
    grid.form(at, numeric[0] - 1) === Form.Text &&
    countOver(grid, at, numeric, isValue) >= Math.max(3, numeric.length - 2)
  return isLong(row) && isLong(row + inward)
}
