/** Temperatures, wavelengths or times often name the columns, so that the header looks like one more row of data. */
import { Form } from '@shared/table/cell'
import { type Grid, isNumber } from './grid'

const LABELS_ROWS = /^(names?|samples?|id|labels?|wells?|probe)$/i
const ROWS_COMPARED = 20

/** Whether the row `top` names the columns of the rows below it, down to `bottom`. */
export function isNumericHeader(grid: Grid, numeric: readonly number[], top: number, bottom: number): boolean {
  const below = Array.from({ length: Math.min(ROWS_COMPARED, bottom - top) }, (_, n) => top + 1 + n)
  const named = numeric.filter((column) => isNumber(grid.form(top, column)))
  if (named.length < 2 || below.length < 2) return false
  const cells = named.map((column) => grid.columns[column])
  const steps = cells.slice(1).map(({ numbers }, n) => Math.sign(numbers[top] - cells[n].numbers[top]))
  // "300 K, 310 K" over bare numbers; but "0 s, 1.5 V" is a first row that states the units once.
  if (
    cells.every(
      ({ rich }) => rich[top]?.unit && rich[top].unit === cells[0].rich[top]?.unit && below.every((row) => !rich[row])
    )
  )
    return true
  const corner = named[0] - 1
  if (corner < 0 || corner > numeric[0] || !steps.every((step) => step !== 0 && step === steps[0])) return false
  if (grid.form(below[0], corner) === Form.Empty) return false
  return grid.form(top, corner) === Form.Empty
    ? below.filter((row) => grid.form(row, corner) !== Form.Empty).length > 0.8 * below.length
    : LABELS_ROWS.test(grid.text(top, corner))
}
