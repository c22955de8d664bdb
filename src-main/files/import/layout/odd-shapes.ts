/**
 * Checks on the result, whatever the layout was. What no rule knew shows in the shape of the table: a setting or a
 * result as its first or last row, a sideways table as a wide one, and side calculations as holes in its columns.
 */
import { extent } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import type { ImportOptions, Note } from '@shared/table/table'
import { listRows } from '@shared/words'
import { type Grid, isNumber, isValue } from '../grid'
import { hasNames, type Header } from '../header/header'
import { trend } from './axis'
import { valuesOver } from './counts'
import type { Layout } from './layout'
import { quoteRow, rangeInColumn, rangeOfRows } from './left-out'
import { strangeRows } from './strangers'

const LEAST_ROWS = 6
const MOST_ODD_ROWS = 3
const DWARFS = 1000
const LEAST_WIDTH = 6
const MOST_COMPARED = 200

/** `row` fills under half of the columns that are filled throughout the others, or lacks the first of them. */
function isSparse(grid: Grid, row: number, others: readonly number[], numeric: readonly number[]): boolean {
  const inner = others.slice(others.length >= 4 * MOST_ODD_ROWS ? MOST_ODD_ROWS : 0)
  const full = numeric.filter((column) => inner.every((other) => isValue(grid.form(other, column))))
  const filled = valuesOver(grid, row, full)
  const empty = full.filter((column) => grid.text(row, column) === '')
  return filled.length > 0 && empty.length > 0 && (empty.length > filled.length || empty[0] === numeric[0])
}

/** `others` sweep x one way, from `row` inwards, and its x lies beyond their far end; or it ends them with zeros. */
function isOffSweep(grid: Grid, row: number, others: readonly number[], x: number): boolean {
  if (![row, ...others].every((at) => isNumber(grid.form(at, x)))) return false
  const { numbers } = grid.columns[x]
  const sweep = others.map((other) => numbers[other])
  const [low, high] = extent(sweep)
  const direction = trend(sweep)
  const isEndMark =
    grid.columns.every((column) => column.numbers[row] === 0) && row > others[0] && direction < 0 && low > 0
  return new Set(sweep).size === sweep.length && (isEndMark || direction * (numbers[row] - sweep[0]) > 2 * (high - low))
}

/** In a single column, one of the outermost numbers dwarfs all those further in. */
function isOutOfScale(grid: Grid, row: number, others: readonly number[], column: number): boolean {
  const sizeAt = (at: number): number =>
    isNumber(grid.form(at, column)) ? Math.abs(grid.columns[column].numbers[at]) : 0
  const inner = others.slice(MOST_ODD_ROWS).map(sizeAt)
  const outer = [row, ...others.slice(0, MOST_ODD_ROWS)].map(sizeAt)
  return new Set(inner).size > LEAST_ROWS && Math.max(...outer) > DWARFS * Math.max(...inner)
}

function oddEndNotes(grid: Grid, { rows, numeric }: Layout, headerRow: number): Note[] {
  if (rows.length < LEAST_ROWS) return []
  const last = rows.length - 1
  const ends = [
    {
      inwards: [...rows.subarray(0, MOST_COMPARED)],
      side: 'below',
      without: (count: number): ImportOptions => ({ headerRow, range: rangeOfRows(grid, rows[count], rows[last]) })
    },
    {
      inwards: [...rows.subarray(-MOST_COMPARED)].reverse(),
      side: 'above',
      without: (count: number): ImportOptions => ({ range: rangeOfRows(grid, grid.top, rows[last - count]) })
    }
  ]
  return ends.flatMap(({ inwards, side, without }) => {
    const [row, ...others] = inwards
    const isOdd =
      numeric.length === 1
        ? isOutOfScale(grid, row, others, numeric[0])
        : isSparse(grid, row, others, numeric) || isOffSweep(grid, row, others, numeric[0])
    const count = Math.max(Number(isOdd), strangeRows(grid, inwards, numeric))
    if (count === 0) return []
    const odd = inwards.slice(0, count).sort((a, b) => a - b)
    const place = `${listRows(odd, 'Row')} of the file (${quoteRow(grid, odd[0])})`
    return {
      message:
        count === 1
          ? `${place} is unlike the rows ${side} it, but was kept. Check that it is a measurement.`
          : `${place} are unlike the rows ${side} them, but were kept. Check that they are measurements.`,
      remedy: { label: count === 1 ? 'Leave it out' : 'Leave them out', options: without(count) }
    }
  })
}

function wideNotes({ rows, numeric }: Layout): Note[] {
  if (numeric.length < Math.max(LEAST_WIDTH, rows.length + 2) || rows.length < 2) return []
  return [
    {
      message: 'The table has no names, and is wider than it is long. Each column was read as one quantity.',
      remedy: { label: 'Read quantities in rows', options: { quantitiesIn: 'rows' } }
    }
  ]
}

/** The first empty cell of a workbook with numbers above and below it. In a text, that is only a missing reading. */
function holeNotes(grid: Grid, { rows, numeric }: Layout): Note[] {
  if (rows.length > MOST_COMPARED) return []
  for (const column of numeric) {
    const filled = [...rows].map((row) => grid.text(row, column) !== '')
    const hole = filled.indexOf(false, filled.indexOf(true))
    const next = hole < 0 ? -1 : filled.indexOf(true, hole)
    if (next < 0 || grid.form(rows[next], column) !== Form.Stored) continue
    const range = rangeInColumn(grid, column, { top: rows[hole], bottom: rows[next - 1] })
    return [
      { message: `The table has no names, and a gap at ${range}. Check that the numbers below the gap belong to it.` }
    ]
  }
  return []
}

export function oddShapeNotes(grid: Grid, layout: Layout, header: Header, options: ImportOptions): Note[] {
  const wide = options.quantitiesIn ? [] : wideNotes(layout)
  return [...oddEndNotes(grid, layout, header.row), ...(hasNames(header) ? [] : [...wide, ...holeNotes(grid, layout)])]
}
