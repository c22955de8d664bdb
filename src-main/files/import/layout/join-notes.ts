/** Says where rows were kept in one table although the file has a break between them. */
import type { Note } from '@shared/table/table'
import type { Grid } from '../grid'
import { areToldApart, follows, isSweep } from './axis'
import { heightOf, isBlank, isHeading, rowsIn, type Span } from './counts'
import type { Layout } from './layout'
import { rangeOfRows } from './left-out'
import { repeatedSweeps } from './scans'

const MOST_BREAKS = 50
const MOST_REPLICATE_ROWS = 20_000
const LEAST_REPLICATE_ROWS = 4

/** The first stretches of consecutive rows. A marker is no break. */
function stretchesOf({ rows, markers }: Layout): Span[] {
  const stretches = [{ top: rows[0], bottom: rows[rows.length - 1] }]
  if (rows[rows.length - 1] - rows[0] + 1 === rows.length) return stretches
  for (let n = 1; n < rows.length && stretches.length <= MOST_BREAKS; n++) {
    if (rows[n] === rows[n - 1] + 1 + Number(markers.has(rows[n] - 1))) continue
    stretches[stretches.length - 1].bottom = rows[n - 1]
    stretches.push({ top: rows[n], bottom: rows[rows.length - 1] })
  }
  return stretches
}

function describeBreak(grid: Grid, { numeric }: Layout, upper: Span, lower: Span): string | undefined {
  const between = { top: upper.bottom + 1, bottom: lower.top - 1 }
  const isRepeat = (row: number): boolean =>
    isHeading(grid, row, numeric) &&
    rowsIn({ top: Math.max(grid.top, upper.top - 6), bottom: upper.top - 1 }, (above) =>
      numeric.every((column) => grid.text(above, column) === grid.text(row, column))
    ).length > 0
  if (rowsIn(between, isRepeat).length > 0) return `The header comes again above row ${lower.top + 1}.`
  const hasWords = (row: number): boolean => grid.comments.has(row) && /\p{L}/u.test(grid.rowTexts(row).join(''))
  if (rowsIn(between, hasWords).length > 0) return `A comment stands above row ${lower.top + 1}.`
  if (
    areToldApart(grid, upper, lower) ||
    numeric.some(
      (column) => follows(grid, column, upper, lower) && (column === numeric[0] || isSweep(grid, column, upper))
    )
  )
    return undefined
  if (numeric.length > 1 && isSweep(grid, numeric[0], upper))
    return `The first column jumps after a gap above row ${lower.top + 1}.`
  // Where nothing shows that the rows go on, the gap may part two series. Some programs leave one after every row.
  const isGap = heightOf(upper) > 1 && rowsIn(between, (row) => isBlank(grid, row)).length > 0
  return isGap ? `The file has a gap above row ${lower.top + 1}.` : undefined
}

export function joinNotes(grid: Grid, layout: Layout): Note[] {
  const stretches = stretchesOf(layout)
  const isShort = stretches.length === 1 && layout.markers.size === 0 && layout.rows.length <= MOST_REPLICATE_ROWS
  const sweeps = isShort ? repeatedSweeps(grid, stretches[0], LEAST_REPLICATE_ROWS) : []
  const breaks =
    sweeps.length > 1
      ? [{ upper: sweeps[0], text: `The first column starts again in row ${sweeps[1].top + 1}.` }]
      : stretches
          .slice(1)
          .map((lower, n) => ({ upper: stretches[n], text: describeBreak(grid, layout, stretches[n], lower) }))
  const first = breaks.find(({ text }) => text)
  if (!first) return []
  return [
    {
      message: `${first.text} The rows before and after it were joined into one table.`,
      remedy: { label: 'Open only the first part', options: { range: rangeOfRows(grid, grid.top, first.upper.bottom) } }
    }
  ]
}
