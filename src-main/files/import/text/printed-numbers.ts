/** Ways of printing in which a number's sign or size stands apart from it. */
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { scaled } from '../columns/scaled'
import { type Grid, isNumber } from '../grid'
import type { Layout } from '../layout/layout'

const MOST_LINES_ABOVE = 10

/** MATLAB prints "1.0e+03 *" above a matrix. `lines` are the first of the file. */
export function applyCommonFactor(grid: Grid, lines: readonly string[]): Note[] {
  const top = lines.slice(0, MOST_LINES_ABOVE).findIndex((line) => /^\s*1\.0e[-+]\d+ \*\s*$/.test(line))
  if (top < 0) return []
  const factor = Number.parseFloat(lines[top])
  for (const { forms, numbers } of grid.columns) {
    forms[top] = Form.Empty
    for (let row = top + 1; row < grid.rows; row++)
      if (isNumber(forms[row])) [numbers[row], forms[row]] = [scaled(numbers[row], factor), Form.Stored]
  }
  return [
    { message: `The numbers were multiplied by the factor in row ${top + 1} of the file ("${lines[top].trim()}").` }
  ]
}

/** A balance prints "N  -   0.512 g". Only for a file of spaces with no header, where + and − name no group. */
export function joinSigns(grid: Grid, { rows, columns, numeric }: Layout): Note[] {
  return columns.flatMap((column) => {
    const signAt = (row: number): string => grid.text(row, column)
    const isSigns = numeric.includes(column + 1) && rows.every((row) => /^[-+]$/.test(signAt(row)))
    if (!isSigns || !['+', '-'].every((sign) => rows.some((row) => signAt(row) === sign))) return []
    for (const row of rows) if (signAt(row) === '-') grid.columns[column + 1].numbers[row] *= -1
    return {
      message: `The + and - in column ${grid.left + column + 1} of the file were read as the signs of the numbers after them.`
    }
  })
}
