/**
 * Results or another table under a short column stand level with the measurements of longer ones, so they are left
 * out cell by cell.
 */
import { extent } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { isUnit } from '@shared/table/units'
import { listWords } from '@shared/words'
import { type Grid, isValue } from '../grid'
import { splitUnit } from '../header/heading'
import { numbersAt } from './axis'
import { countRows, heightOf, rowsIn, type Span } from './counts'
import type { Layout } from './layout'
import { rangeInColumn } from './left-out'
import { summaryCells } from './summary-rows'

/** Nobody scrolls further than this to write a result under a column. */
const MOST_ROWS = 20_000
const MOST_FOOT_ROWS = 10
const LEAST_BODY_ROWS = 3
const MOST_HEADER_ROWS = 6

/** The rows after a gap in a column's numbers, if a word stands among them or to the left of the first. */
function labelledFoot(grid: Grid, column: number, top: number, bottom: number): number[] {
  if (bottom - top > MOST_ROWS) return []
  const isFilled = (row: number): boolean => grid.form(row, column) !== Form.Empty
  let end = top
  while (end <= bottom && isValue(grid.form(end, column))) end++
  if (end - top < LEAST_BODY_ROWS || isFilled(end)) return []
  const foot: number[] = []
  for (let row = end; row <= bottom && foot.length <= MOST_FOOT_ROWS; row++) if (isFilled(row)) foot.push(row)
  const isWord = (at: number): boolean => grid.isWord(foot[0], at)
  const isLabelled = isWord(column) || (isWord(column - 1) && grid.form(end - 1, column - 1) !== Form.Text)
  return isLabelled && foot.length <= Math.min(MOST_FOOT_ROWS, end - top) ? foot : []
}

const statesUnit = (text: string): boolean => isUnit(splitUnit(text).unit)

/** Two words side by side, below the end of the column or over numbers far outside the range of those above. */
function namesOtherNumbers(grid: Grid, column: number, row: number, { top, bottom }: Span): boolean {
  const isPartner = (other: number): boolean =>
    grid.isWord(row, other) && grid.text(row, other) !== grid.text(row, column) && isValue(grid.form(row + 1, other))
  if (!isPartner(column - 1) && !isPartner(column + 1)) return false
  if (!isValue(grid.form(row - 1, column)) && countRows(grid).values(row - 1) > 0) return true
  const above = { top, bottom: row - 1 }
  const below = { top: row + 1, bottom }
  const [low, high] = extent(numbersAt(grid, column, above, 'bottom'))
  return numbersAt(grid, column, below, 'top').every((value) => Math.max(low - value, value - high) > high - low)
}

/** The rows from a new name on, where another quantity goes on in the same column. */
function renamedFoot(grid: Grid, column: number, span: Span, numeric: readonly number[]): number[] {
  if (heightOf(span) > MOST_ROWS || numeric.length < 2) return []
  const header = { top: Math.max(grid.top, span.top - MOST_HEADER_ROWS), bottom: span.top - 1 }
  const isNewName = (row: number): boolean => {
    if (!grid.isWord(row, column) || !isValue(grid.form(row + 1, column))) return false
    const text = grid.text(row, column)
    if (rowsIn(header, (above) => grid.text(above, column) === text).length > 0) return false
    // A line with no numbers that opens with a word is a remark on the whole table.
    if (countRows(grid).values(row) === 0 && grid.isWord(row, numeric[0])) return false
    return statesUnit(text) || namesOtherNumbers(grid, column, row, span)
  }
  const [name] = rowsIn({ top: span.top + LEAST_BODY_ROWS, bottom: span.bottom }, isNewName)
  return name === undefined
    ? []
    : rowsIn({ top: name, bottom: span.bottom }, (row) => grid.form(row, column) !== Form.Empty)
}

/** The numbers of a foot, in stretches that take in no measurement between them. */
function stretchesOf(grid: Grid, column: number, foot: readonly number[]): Span[] {
  const holdsValue = (row: number): boolean => isValue(grid.form(row, column))
  const stretches: Span[] = []
  for (const row of foot.filter(holdsValue).sort((a, b) => a - b)) {
    const last = stretches.at(-1)
    if (last && rowsIn({ top: last.bottom + 1, bottom: row - 1 }, holdsValue).length === 0) last.bottom = row
    else stretches.push({ top: row, bottom: row })
  }
  return stretches
}

function resultsUnder(grid: Grid, span: Span, numeric: readonly number[]): number[][] {
  return summaryCells(grid, span.top, span.bottom).map((summaries, column) => {
    if (!numeric.includes(column)) return []
    const isMeasured = (row: number): boolean => isValue(grid.form(row, column)) && !summaries.includes(row)
    const isSummedUp = summaries.length > 0 && rowsIn(span, isMeasured).length > summaries.length
    return [...new Set([...(isSummedUp ? summaries : []), ...labelledFoot(grid, column, span.top, span.bottom)])]
  })
}

/** `feet` has the rows for each column. */
function notesOn(grid: Grid, feet: readonly number[][], reason: string): Note[] {
  const names = feet.flatMap((foot, column) =>
    stretchesOf(grid, column, foot).map((stretch) => rangeInColumn(grid, column, stretch))
  )
  const remedy = { label: 'Keep them', options: { keepSummaryRows: true } }
  return names.length > 0 ? [{ message: `Left out ${listWords(names, names.length)}: ${reason}.`, remedy }] : []
}

export function withoutFeet(grid: Grid, { rows, numeric }: Layout): { grid: Grid; notes: Note[] } {
  const span = { top: rows[0], bottom: rows[rows.length - 1] }
  const inTable = (foot: readonly number[]): number[] => foot.filter((row) => rows.includes(row))
  const results = resultsUnder(grid, span, numeric).map(inTable)
  const renamed = results.map((taken, column) => {
    const foot = numeric.includes(column) ? inTable(renamedFoot(grid, column, span, numeric)) : []
    return foot.filter((row) => !taken.includes(row))
  })
  const notes = [
    ...notesOn(grid, results, 'a result under the end of a column is no measurement'),
    ...notesOn(grid, renamed, 'another name stands above these numbers')
  ]
  if (notes.length === 0) return { grid, notes }
  const edited = grid.edited(({ forms }, column) => {
    for (const row of [...results[column], ...renamed[column]]) forms[row] = Form.Empty
  })
  return { grid: edited, notes }
}
