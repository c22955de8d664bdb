/** The cells of a sheet that the window shows: its start, and the edges of each block. */
import { parseRange } from '@shared/table/area'
import { Form } from '@shared/table/cell'
import type { ImportedBlock, ImportedTable } from '@shared/table/table'
import type { Grid } from '../grid'
import { shownText } from './left-out'

const FIRST_ROWS = 80
const MOST_ROWS = 300
const MOST_COLUMNS = 80
const LONGEST_TEXT = 100
const AROUND = { above: 4, first: 12, last: 3, below: 2 }

function rowOf(grid: Grid, row: number): ImportedTable['preview'][number] {
  if (grid.comments.has(row))
    return { row, cells: [], comment: `# ${grid.lines.get(row)?.trim() ?? ''}`.slice(0, 2 * LONGEST_TEXT) }
  const textAt = (column: number): string =>
    grid.form(row, column) === Form.Stored ? shownText(grid, row, column) : grid.text(row, column)
  const columns = [...grid.columns.keys()].slice(0, MOST_COLUMNS)
  return { row, cells: columns.map((column) => textAt(column).slice(0, LONGEST_TEXT)) }
}

/** The opened block is the first of `blocks`, so that it is always shown. */
export function previewOf(grid: Grid, blocks: readonly ImportedBlock[]): ImportedTable['preview'] {
  const rows = new Set<number>()
  const show = (from: number, to: number): void => {
    for (let row = Math.max(0, from); row <= Math.min(to, grid.rows - 1); row++) rows.add(row)
  }
  const areas = blocks.map(({ range }) => parseRange(range))
  // A long table alone is told by its first rows.
  show(0, areas.length === 1 && grid.rows > FIRST_ROWS ? AROUND.first : FIRST_ROWS - 1)
  for (const { top, bottom } of areas) {
    if (rows.size > MOST_ROWS) break
    show(top - AROUND.above, top + AROUND.first)
    show(bottom - AROUND.last, bottom + AROUND.below)
  }
  return [...rows].sort((a, b) => a - b).map((row) => rowOf(grid, row))
}
