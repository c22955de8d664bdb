/** In a workbook, people jot results and remarks beside a long table, in a column that has no name. */
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import { type Grid, isValue } from '../grid'
import type { Header } from '../header/header'
import { isDerived, sourcesOf } from './derived'
import { labelsGroups } from './group-labels'
import type { Layout } from './layout'
import { rangeInColumn, rangeOfRows } from './left-out'

const MOST_CELLS = 30
const LARGEST_SHARE = 0.2
/** In a table with few names or none, only a lone cell is a side calculation, and only beside this many rows. */
const ROWS_FOR_STRAY = 50
const LATE_ROW = 3
const LONGEST_QUOTE = 40

/** Undefined where every column has a name, or is too full to be such notes. */
export function withoutSideColumns(
  grid: Grid,
  { rows, columns, numeric }: Layout,
  { headings, row: headerRow }: Header
): { grid: Grid; notes: Note[] } | undefined {
  const unnamed = columns.filter((_, n) => !headings[n].name && !headings[n].unit)
  const named = numeric.filter((column) => !unnamed.includes(column))
  const isNamed = unnamed.length < columns.length / 2 || (named.length > 1 && grid.lines.size === 0)
  if (!isNamed && grid.form(rows[0], columns[0]) !== Form.Stored) return undefined
  const most = isNamed ? Math.min(MOST_CELLS, LARGEST_SHARE * rows.length) : Math.min(1, rows.length / ROWS_FOR_STRAY)
  // Beside a short table, a larger share will do where it is calculated or labelled, or starts far down.
  const isScratch = (column: number, filled: Uint32Array): boolean =>
    filled.length <= Math.min(MOST_CELLS, rows.length / 2) &&
    (filled[0] >= rows[LATE_ROW] ||
      filled.some((row) => grid.columns[column].formulas[row] || grid.isWord(row, column)))
  // Among named columns, one that is calculated under no name is scratch work, however many rows it fills.
  const span = { top: rows[0], bottom: rows[rows.length - 1] }
  const isCalculation = (column: number, filled: Uint32Array): boolean => {
    if (named.length < 2) return false
    // A first column may count the rows or step x.
    if (column < named[0]) return isDerived(grid, column, span)
    const calculated = filled.filter((row) => grid.columns[column].formulas[row])
    return (
      calculated.length > filled.length / 2 ||
      (column > named[named.length - 1] && sourcesOf(grid, column, span).length > 0)
    )
  }
  // Readings in each row of a shorter table are a column of that table.
  const followsLeft = (column: number, filled: Uint32Array): boolean =>
    filled.length > LATE_ROW &&
    !unnamed.includes(column - 1) &&
    rows.every((row) => isValue(grid.form(row, column)) === isValue(grid.form(row, column - 1)))
  const isSparse = (column: number, filled: Uint32Array): boolean =>
    column > columns[0] &&
    (filled.length <= most || (isNamed && isScratch(column, filled) && !followsLeft(column, filled)))
  const sides = unnamed
    .filter((column) => !labelsGroups(grid, column, span))
    .map((column) => ({ column, filled: rows.filter((row) => grid.form(row, column) !== Form.Empty) }))
    .filter(({ column, filled }) => filled.length > 0 && (isCalculation(column, filled) || isSparse(column, filled)))
  const cells = sides.flatMap(({ column, filled }) => Array.from(filled, (row) => ({ row, column })))
  const hasNumbers = cells.some(({ row, column }) => grid.form(row, column) === Form.Stored)
  if (cells.length === 0) return undefined
  const [{ row, column }] = cells
  const isLoneRemark = cells.length === 1 && grid.isWord(row, column) && grid.form(row, numeric[0]) === Form.Stored
  // Several remarks stay, as a column of text.
  if (!hasNumbers && !isLoneRemark) return undefined
  const ranges = sides.map(({ column, filled }) =>
    rangeInColumn(grid, column, { top: filled[0], bottom: filled[filled.length - 1] })
  )
  const range = rangeOfRows(grid, Math.max(0, Math.min(grid.top, headerRow - 1)), rows[rows.length - 1])
  const note = {
    message: isLoneRemark
      ? `Left out the remark "${grid.text(row, column).slice(0, LONGEST_QUOTE)}" in ${ranges[0]}.`
      : `Left out the side calculations in ${listWords(ranges, ranges.length)}, which have no name above them.`,
    remedy: { label: isLoneRemark ? 'Keep it' : 'Keep them', options: { range } }
  }
  const edited = grid.edited(({ forms }, index) => {
    for (const row of sides.find(({ column }) => column === index)?.filled ?? []) forms[row] = Form.Empty
  })
  return { grid: edited, notes: [note] }
}
