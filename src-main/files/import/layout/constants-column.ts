/** People keep their constants in one column in the middle of a table, each under its own label or among remarks. */
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import type { Grid } from '../grid'
import { countRows, heightOf, rowsIn, type Span } from './counts'
import type { Layout } from './layout'
import { rangeInColumn } from './left-out'

const MOST_ROWS = 5000
const LEAST_LABELS = 2
const LEAST_READINGS = 3

function holdsConstants(grid: Grid, column: number, span: Span): boolean {
  const labels = rowsIn(span, (row) => grid.isWord(row, column))
  const values = rowsIn(span, (row) => grid.form(row, column) === Form.Stored)
  const labelled = values.filter((row) => labels.includes(row - 1))
  const areDistinct = new Set(labels.map((row) => grid.text(row, column))).size === labels.length
  const isSparse = values.length > 0 && values.length + labels.length <= heightOf(span) / 2
  const opensWithReadings = values[LEAST_READINGS - 1] < labels[0]
  const isMixed = isSparse && !opensWithReadings && labels.length >= Math.max(LEAST_LABELS, values.length / 3)
  return areDistinct && (isMixed || labelled.length >= Math.max(LEAST_LABELS, values.length - 1))
}

/** Undefined where no column is one of constants. The first is never taken for one. */
export function withoutConstants(grid: Grid, { numeric }: Layout): { grid: Grid; notes: Note[] } | undefined {
  const span = countRows(grid).span()
  if (!span || span.bottom - span.top > MOST_ROWS) return undefined
  const found = numeric.slice(1).filter((column) => holdsConstants(grid, column, span))
  if (found.length === 0) return undefined
  const ranges = found.map((column) => rangeInColumn(grid, column, span))
  return {
    grid: grid.edited(({ forms }, column) => found.includes(column) && forms.fill(Form.Empty, span.top, grid.rows)),
    notes: [{ message: `Left out the constants that stand under their labels in ${listWords(ranges)}.` }]
  }
}
