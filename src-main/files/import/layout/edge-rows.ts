/** What a row at either end of a block holds, over the block's columns of numbers. */
import { Form } from '@shared/table/cell'
import { type Grid, isNumber, isValue } from '../grid'
import { valuesOver } from './counts'
import { continuesSteps } from './summary-rows'

const NEAR = 0.1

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

/** "before, 0.641, 0.477" above "0, 0.629, 0.476": decimals so near the next readings name no columns. */
export function readsLikeNext(grid: Grid, row: number, [x, ...others]: readonly number[]): boolean {
  const next = row + (isValue(grid.form(row + 1, x)) ? 1 : 2)
  const isNear = (column: number): boolean => {
    if (!isNumber(grid.form(row, column)) || !isNumber(grid.form(next, column))) return false
    const { numbers } = grid.columns[column]
    return !Number.isInteger(numbers[row]) && Math.abs(numbers[row] / numbers[next] - 1) < NEAR
  }
  const near = others.filter(isNear).length
  return near > 1 && near > others.length / 2
}
