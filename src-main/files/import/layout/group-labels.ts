/** People write a setting once, at the head of each group of rows that was measured with it. */
import { Form } from '@shared/table/cell'
import type { Grid } from '../grid'
import { heightOf, rowsIn, type Span } from './counts'

const MOST_ROWS = 5000

/** Whether the typed cells of a column part all rows of a table into groups of like size. */
export function labelsGroups(grid: Grid, column: number, table: Span): boolean {
  if (heightOf(table) > MOST_ROWS || grid.form(table.top + 1, column) !== Form.Empty) return false
  const heads = rowsIn(table, (row) => grid.form(row, column) !== Form.Empty)
  if (heads.length < 2 || heads[0] !== table.top) return false
  if (heads.some((row) => grid.columns[column].formulas[row] || grid.isWord(row, column))) return false
  const sizes = heads.map((row, n) => (heads[n + 1] ?? table.bottom + 1) - row)
  const smallest = Math.min(...sizes)
  // Two cells could stand anywhere by chance, unless they halve the table.
  return smallest > 1 && Math.max(...sizes) <= (heads.length > 2 ? 2 : 1) * smallest
}
