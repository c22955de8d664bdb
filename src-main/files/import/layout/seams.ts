/** Cuts between things that stand side by side with no empty column between them. */
import { indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { type Grid, isValue } from '../grid'
import { partsFrom } from './beside'
import { countColumns, countRows, heightOf, rowsIn, type Span } from './counts'

/** People lay tables side by side only on a scale that they can see. */
const MOST_ROWS = 5000
const MOST_SETTINGS = 40
const LEAST_SETTINGS = 4

/** Two different words over two numbers, with neither numbers nor other names right above them. */
function startsTable(grid: Grid, row: number, columns: readonly number[]): boolean {
  const isFresh = (column: number): boolean => !isValue(grid.form(row - 1, column))
  const hasNumbers = (column: number): boolean => [1, 2, 3].some((below) => isValue(grid.form(row + below, column)))
  return (
    columns.every((column) => grid.isWord(row, column) && hasNumbers(column) && isFresh(column)) &&
    !columns.every((column) => grid.isWord(row - 1, column)) &&
    grid.text(row, columns[0]) !== grid.text(row, columns[1])
  )
}

/** Whether a cell is one of the numbers that run down from a name. */
function isUnderName(grid: Grid, row: number, column: number): boolean {
  let above = row
  while (isValue(grid.form(above, column))) above--
  return above < row && grid.form(above, column) === Form.Text
}

/** The names of one table stand level with the numbers of its neighbour. */
function isSeam(grid: Grid, span: Span, column: number): boolean {
  const left = [column - 2, column - 1]
  const right = [column, column + 1]
  const meets = (row: number, names: number[], numbers: number[]): boolean =>
    startsTable(grid, row, names) && numbers.every((other) => isUnderName(grid, row, other))
  return rowsIn(span, (row) => meets(row, left, right) || meets(row, right, left)).length > 0
}

/** The first of the last columns, if those hold a few numbers that each have a label beside or above them. */
function sideCalculations(grid: Grid, span: Span): number[] {
  const counts = countColumns(grid, span)
  const longest = Math.max(...counts.map(({ values }) => values))
  let first: number | undefined
  for (let column = counts.length - 1; column > 0 && counts[column].values <= longest / 2; column--) {
    const rows = rowsIn(span, (row) => isValue(grid.form(row, column)))
    if (rows.length === 0) continue
    const hasOwnLabels = counts[column - 1].values < counts[column - 1].words && counts[column - 1].words < longest
    const isNamed = grid.isWord(span.top - 1, column) && grid.isWord(span.top - 1, column - 1)
    if (hasOwnLabels && !isNamed && rows.every((row) => grid.isWord(row, column - 1))) first = column - 1
    else if (rows.length > 1 && rows.every((row) => grid.isWord(row - 1, column))) first = column
  }
  return first ? [first] : []
}

/** The column of labels, where the row of names ends in a label and its number, and more such pairs follow below. */
function constantsAfterNames(grid: Grid, span: Span): number[] {
  const counts = countColumns(grid, span)
  const column = grid.columns.findIndex((_, at) => isValue(grid.form(span.top, at)))
  const named = indicesWhere(Math.max(0, column - 1), (at) => counts[at].values > 1 && grid.isWord(span.top, at))
  if (named.length < 2 || counts[column - 1].values > 0 || isValue(grid.form(span.top, column + 1))) return []
  const labelled = rowsIn(span, (row) => grid.isWord(row, column - 1) && isValue(grid.form(row, column)))
  const labels = new Set(labelled.map((row) => grid.text(row, column - 1)))
  // A column of names beside every row belongs to the table.
  const isList = labels.size > 1 && labels.size === labelled.length && labelled.length < heightOf(span)
  return isList && labelled[0] === span.top ? [column - 1] : []
}

/** The column after a short list of labelled constants that the table follows. */
function constantsBefore(grid: Grid, span: Span): number[] {
  const counts = countColumns(grid, span)
  const column = counts.findIndex(({ values }) => values > 0)
  const rows = rowsIn(span, (row) => isValue(grid.form(row, column)))
  const labels = counts[column - 1]?.words ?? 0
  const isShort =
    counts.slice(column + 1, column + 3).filter(({ values }) => values >= 2 * rows.length && values > labels).length ===
    2
  const isNamed = grid.isWord(span.top - 1, column)
  return isShort && !isNamed && rows.every((row) => grid.isWord(row, column - 1)) ? [column + 1] : []
}

/** The columns at which lists of settings begin and end that stand beside the first rows of long columns. */
function edgesOfSettings(grid: Grid, span: Span): number[] {
  if (heightOf(span) < 2 * MOST_SETTINGS) return []
  const all = countColumns(grid, span)
  const upper = countColumns(grid, { top: span.top, bottom: span.top + MOST_SETTINGS })
  const isShort = (column: number): boolean =>
    column < all.length && all[column].values === upper[column].values && all[column].words === upper[column].words
  const edges: number[] = []
  for (let column = 0; column < all.length - 1; column++) {
    const isList = all[column].words >= LEAST_SETTINGS && all[column].values === 0 && all[column + 1].values > 0
    const isNamed = grid.isWord(span.top - 1, column) && grid.isWord(span.top - 1, column + 1)
    if (!isList || isNamed || !isShort(column) || !isShort(column + 1)) continue
    edges.push(column)
    while (isShort(column)) column++
    edges.push(column)
  }
  return edges.filter((column) => column > 0 && column < all.length)
}

export function cutAtSeams(grid: Grid): Grid[] {
  const whole = countRows(grid).span()
  if (!whole) return [grid]
  const edges = edgesOfSettings(grid, whole)
  if (edges.length > 0 || heightOf(whole) > MOST_ROWS) return partsFrom(grid, edges)
  const seams = indicesWhere(grid.columns.length - 1, (column) => column > 1 && isSeam(grid, whole, column))
  const found = [seams, sideCalculations(grid, whole), constantsAfterNames(grid, whole), constantsBefore(grid, whole)]
  return partsFrom(grid, found.find((columns) => columns.length > 0) ?? [])
}
