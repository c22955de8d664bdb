/** Signs that the cells of a text file's rows may not stand in the columns that they belong to. */
import { InputError } from '@shared/input-error'
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { listRows } from '@shared/words'
import { type Grid, isNumber } from '../grid'
import type { Heading } from '../header/heading'
import type { Layout } from './layout'

/** Whether a whole number is followed by what could be the rest of it. */
function maySplitNumber(grid: Grid, numeric: readonly number[], row: number): boolean {
  return numeric.some(
    (column) =>
      grid.form(row, column) === Form.Plain &&
      isNumber(grid.form(row, column + 1)) &&
      grid.columns[column + 1].numbers[row] >= 0
  )
}

/** In a comma-separated file, a decimal comma or a thousands comma cuts a number in two and shifts the rest. */
export function checkSplitNumbers(
  grid: Grid,
  { rows, columns, numeric }: Layout,
  headings: readonly Heading[],
  headerRow: number
): Note[] {
  const hasNames = headings.filter(({ name }) => name).length >= 2
  const width = hasNames
    ? grid
        .rowTexts(headerRow - 1)
        .map(Boolean)
        .lastIndexOf(true) + 1
    : numeric[numeric.length - 1]
  if (width < 2 || !numeric.includes(width) || headings[columns.indexOf(width)].unit) return []
  const longer = rows.filter((row) => grid.form(row, width) !== Form.Empty)
  const isEveryRow = longer.length === rows.length
  if (isEveryRow && (!hasNames || rows.some((row) => numeric.some((column) => grid.form(row, column) === Form.Point))))
    return []
  if (!longer.every((row) => maySplitNumber(grid, numeric, row))) return []
  if (hasNames)
    throw new InputError(
      `row ${longer[0] + 1} has more cells than the header has names, so a decimal or thousands comma seems to have cut a number in two. Save the file with semicolons or tabs between the columns, or choose the separator comma to read it as it is.`
    )
  return [
    {
      message: `Row ${longer[0] + 1} has more cells than some others. Check that no decimal or thousands comma has cut a number in two.`
    }
  ]
}

export function shortRowNotes(grid: Grid, { rows, columns, numeric }: Layout): Note[] {
  const last = columns[columns.length - 1]
  const short = numeric.includes(last) ? rows.filter((row) => grid.form(row, last) === Form.Empty) : []
  if (short.length === 0) return []
  return [
    {
      message: `Spaces separate the columns, and cells are missing in ${listRows([...short])} of the file. They were filled from the left: check that each number is in its column.`
    }
  ]
}

/** For a file that stops with no line end, as when a logger loses power. */
export function cutOffNotes(grid: Grid, { rows, numeric }: Layout): Note[] {
  const [row, column] = [rows[rows.length - 1], numeric[numeric.length - 1]]
  const isOnlyShortRow =
    rows.length > 2 && rows.every((other) => (grid.form(other, column) === Form.Empty) === (other === row))
  return row === grid.rows - 1 && isOnlyShortRow
    ? [{ message: `The file ends in the middle of row ${row + 1}. Check that the last number in it is complete.` }]
    : []
}

/** Sentences fall into words and the odd number at every space. */
export function isProse({ rows, columns, numeric }: Layout): boolean {
  const words = columns.length - numeric.length
  return rows.length < 3 ? words > numeric.length : words > 2 * numeric.length + 3
}
