/** Cuts a short table of settings from the long table that follows it with no gap. */
import type { Grid } from '../grid'
import { countRows, heightOf, isHeading, rowsIn, type Span, wordsOver } from './counts'

const MOST_SETTINGS = 20
const MOST_HEADER_ROWS = 6
/** How many times as many rows the measurements have. */
const LEAST_RATIO = 4

/** Both tables have names of their own and bare numbers. Otherwise the span stays whole. */
export function partedFromSettings(grid: Grid, span: Span): Span[] {
  const counts = countRows(grid)
  const hasWords = (row: number): boolean => counts.words(row) > 0
  const [start] = rowsIn({ top: span.top, bottom: Math.min(span.bottom, span.top + MOST_SETTINGS) }, hasWords)
  if (start === undefined || start === span.top) return [span]
  const settings = { top: span.top, bottom: start - 1 }
  const header = rowsIn({ top: start, bottom: start + MOST_HEADER_ROWS }, hasWords)
  const readings = { top: start + header.length, bottom: span.bottom }
  if (heightOf(readings) < LEAST_RATIO * Math.max(heightOf(settings), MOST_HEADER_ROWS)) return [span]

  const width = counts.values(readings.top)
  const first = { top: readings.top, bottom: readings.top + MOST_SETTINGS }
  const isSteady = rowsIn(first, (row) => hasWords(row) || counts.values(row) !== width).length === 0
  const columns = [...grid.columns.keys()]
  const isNames = (row: number): boolean => {
    const names = new Set(wordsOver(grid, row, columns).map((column) => grid.text(row, column)))
    return counts.filled(row) === width && names.size > Math.max(1, width / 2)
  }
  const isHeaded = isHeading(grid, span.top - 1, columns.slice(0, counts.values(span.top)))
  return isSteady && isHeaded && header.some(isNames) ? [settings, readings] : [span]
}
