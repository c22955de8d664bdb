/** In a workbook, people jot results and remarks beside a long table, in a column that has no name. */
import { rangeName } from '@shared/table/area'
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import type { Grid } from '../grid'
import type { Header } from '../header/header'
import type { Layout } from './layout'
import { rangeOfRows } from './left-out'

const MOST_CELLS = 30
const LARGEST_SHARE = 0.2

/** Undefined where every column has a name, or is too full to be such notes. */
export function withoutSideColumns(
  grid: Grid,
  { rows, columns }: Layout,
  { headings, row: headerRow }: Header
): { grid: Grid; notes: Note[] } | undefined {
  const unnamed = columns.filter((_, n) => !headings[n].name && !headings[n].unit)
  if (unnamed.length >= columns.length / 2) return undefined
  const most = Math.min(MOST_CELLS, LARGEST_SHARE * rows.length)
  const sides = unnamed
    .filter((column) => column > columns[0])
    .map((column) => ({ column, filled: rows.filter((row) => grid.form(row, column) !== Form.Empty) }))
    .filter(({ filled }) => filled.length <= most)
  // Remarks alone stay, as a column of text.
  if (!sides.some(({ column, filled }) => filled.some((row) => grid.form(row, column) === Form.Stored)))
    return undefined
  const ranges = sides.map(({ column, filled }) => {
    const left = grid.left + column
    return rangeName({ top: filled[0], bottom: filled[filled.length - 1], left, right: left })
  })
  const range = rangeOfRows(grid, Math.max(0, Math.min(grid.top, headerRow - 1)), rows[rows.length - 1])
  const note = {
    message: `Left out the side calculations in ${listWords(ranges, ranges.length)}, which have no name above them.`,
    remedy: { label: 'Keep them', options: { range } }
  }
  const edited = grid.edited(({ forms }, index) => {
    for (const row of sides.find(({ column }) => column === index)?.filled ?? []) forms[row] = Form.Empty
  })
  return { grid: edited, notes: [note] }
}
