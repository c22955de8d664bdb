/** What a row at either end of a block holds, over the block's columns of numbers. */
import { Form } from '@shared/table/cell'
import type { Grid } from '../grid'
import { valuesOver } from './counts'
import { continuesSteps } from './summary-rows'

export function isLone(grid: Grid, row: number, numeric: readonly number[], inward: 1 | -1): boolean {
  return (
    numeric.length > 1 &&
    valuesOver(grid, row, numeric).length === 1 &&
    valuesOver(grid, row + inward, numeric).length !== 1 &&
    !continuesSteps(grid, numeric[0], row, inward)
  )
}

/** A long row of numbers after a label, like its neighbour, is a quantity even if its first cell is a word. */
export function isLikeNeighbour(grid: Grid, row: number, numeric: readonly number[], inward: 1 | -1): boolean {
  const isLong = (at: number): boolean =>
    grid.form(at, numeric[0] - 1) === Form.Text &&
    valuesOver(grid, at, numeric).length >= Math.max(3, numeric.length - 2)
  return isLong(row) && isLong(row + inward)
}
