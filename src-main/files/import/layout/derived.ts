/** What a workbook's formulas show about which columns belong together. */
import { type Grid, isValue } from '../grid'
import { rowsIn, type Span } from './counts'

/** The rows in which a column holds a number, a date or a time. */
export const valueRows = (grid: Grid, column: number, span: Span): number[] =>
  rowsIn(span, (row) => isValue(grid.form(row, column)))

/** Whether most numbers of a column are calculated from other cells of their row. */
export function isDerived(grid: Grid, column: number, span: Span): boolean {
  const { formulas } = grid.columns[column]
  if (formulas.length === 0) return false
  const rows = valueRows(grid, column, span)
  return rows.filter((row) => formulas[row]?.inputs.length).length > rows.length / 2
}

/** The grid's columns from which a column is calculated in more than one row. */
export function sourcesOf(grid: Grid, column: number, span: Span): number[] {
  const { formulas } = grid.columns[column]
  const once = new Set<number>()
  const often = new Set<number>()
  for (let row = span.top; row <= span.bottom; row++) {
    for (const input of formulas[row]?.inputs ?? []) {
      if (once.has(input)) often.add(input - grid.left)
      once.add(input)
    }
  }
  return [...often].filter((source) => source >= 0 && source < grid.columns.length)
}
