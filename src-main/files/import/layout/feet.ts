/** Results under a short column stand level with the measurements of longer ones, so they are left out cell by cell. */
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import { type Grid, isValue } from '../grid'
import { rowsIn, type Span } from './counts'
import type { Layout } from './layout'
import { rangeInColumn } from './left-out'
import { summaryCells } from './summary-rows'

/** Nobody scrolls further than this to write a result under a column. */
const MOST_ROWS = 20_000
const MOST_FOOT_ROWS = 10
const LEAST_BODY_ROWS = 3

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

export function withoutFeet(grid: Grid, { rows, numeric }: Layout): { grid: Grid; notes: Note[] } {
  const span = { top: rows[0], bottom: rows[rows.length - 1] }
  const feet = summaryCells(grid, span.top, span.bottom).map((summaries, column) => {
    if (!numeric.includes(column)) return []
    const isMeasured = (row: number): boolean => isValue(grid.form(row, column)) && !summaries.includes(row)
    const isSummedUp = summaries.length > 0 && rowsIn(span, isMeasured).length > summaries.length
    const foot = new Set([...(isSummedUp ? summaries : []), ...labelledFoot(grid, column, span.top, span.bottom)])
    return [...foot].filter((row) => rows.includes(row))
  })
  const names = feet.flatMap((foot, column) =>
    stretchesOf(grid, column, foot).map((stretch) => rangeInColumn(grid, column, stretch))
  )
  if (names.length === 0) return { grid, notes: [] }
  const note = {
    message: `Left out ${listWords(names)}: a result under the end of a column is no measurement.`,
    remedy: { label: 'Keep them', options: { keepSummaryRows: true } }
  }
  const edited = grid.edited(({ forms }, column) => {
    for (const row of feet[column]) forms[row] = Form.Empty
  })
  return { grid: edited, notes: [note] }
}
