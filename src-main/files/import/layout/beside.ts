/**
 * Cuts between tables that an empty column parts. Two sides stay one table where their rows line up: they have
 * their names in the same row, or start and end together.
 */
import { indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import type { Grid } from '../grid'
import { splitUnit } from '../header/heading'
import { isSweep } from './axis'
import { countColumns, countRows, denseColumns, heightOf, isHeading, isLabelled, rowAbove, type Span } from './counts'
import { LEAST_SIDEWAYS_VALUES, stacksOf } from './stacked'

/** Which gaps to cut at: where most rows, or any rows, do not line up; or only beside a list of settings. */
export type Strictness = 'most' | 'any' | 'settings'

interface Piece extends Span {
  /** The row of its names. */
  heading?: number
  /** One word stands over its first column in place of names. */
  isTitled: boolean
  hasLabels: boolean
  /** Past a gap, its row of names ends in the title of the next table. */
  endsInTitle: boolean
  names: string[]
  /** How many columns it fills. */
  width: number
  /** The last row of its first column. */
  end: number
  /** Its first column is typed in, and is a sweep or one of several quantities. */
  mayStandAlone: boolean
}

const LEAST_ROWS_BESIDE_CONSTANTS = 4
const LEAST_AXIS_ROWS = 10
const MOST_ROWS_OFF = 3

/** A column that has a name in a row of names is an empty column of a table, and no gap. */
function isGap(grid: Grid, column: number): boolean {
  const counts = countRows(grid)
  const { forms } = grid.columns[column]
  for (let row = grid.top; row < grid.rows; row++) {
    if (forms[row] === Form.Empty || grid.comments.has(row)) continue
    if (counts.values(row) > 0) return false
    if (grid.form(row, column - 1) === Form.Text && grid.form(row, column + 1) === Form.Text) return false
  }
  return true
}

/** The first column of each run between gaps that holds numbers. Words alone stay with the run on their left. */
function firstColumns(grid: Grid, span: Span): number[] {
  const gaps = grid.columns.map((_, column) => isGap(grid, column))
  const starts = indicesWhere(gaps.length, (column) => !gaps[column] && (column === 0 || gaps[column - 1]))
  if (starts.length < 2) return starts
  const counts = countColumns(grid, span)
  return starts.filter((start, n) => counts.slice(start, starts[n + 1]).some(({ values }) => values > 0))
}

function endsInTitle(side: Grid, heading: number, span: Span): boolean {
  const last = side.columns.length - 1
  const isApart = side.form(heading, last) === Form.Text && side.form(heading, last - 1) === Form.Empty
  return (
    isApart &&
    countColumns(side, span)
      .slice(-2)
      .every(({ values, words }) => values + words === 0)
  )
}

function firstColumnOf(side: Grid, span: Span, columns: readonly number[]): Pick<Piece, 'end' | 'mayStandAlone'> {
  const [first] = columns
  let end = span.bottom
  while (end > span.top && side.form(end, first) === Form.Empty) end--
  const isTyped = columns.length > 1 && !side.columns[first].formulas[span.top]
  return { end, mayStandAlone: isTyped && (columns.length > 2 || isSweep(side, first, span)) }
}

function piecesOf(side: Grid): Piece[] {
  return stacksOf(side).map((span) => {
    const columns = denseColumns(countColumns(side, span))
    const above = rowAbove(side, span.top)
    const heading = isHeading(side, above, columns) ? above : undefined
    const isTitled = heading === undefined && heightOf(span) > 2 && side.form(span.top - 1, columns[0]) === Form.Text
    const hasLabels = isLabelled(side, span.top) && isLabelled(side, span.bottom)
    const names = heading === undefined ? [] : columns.map((column) => side.text(heading, column))
    const hasTitle = heading !== undefined && endsInTitle(side, heading, span)
    const shape = { width: columns.length, ...firstColumnOf(side, span, columns) }
    return { ...span, ...shape, heading, isTitled, hasLabels, names, endsInTitle: hasTitle }
  })
}

/** Further runs repeat the names, at least their first letters. Another table has its own names and its own length. */
function isAnotherTable(a: Piece, b: Piece): boolean {
  if (a.end === b.end || a.bottom === b.bottom || a.width < 2 || !b.mayStandAlone) return false
  const wordsIn = (name: string): string[] =>
    splitUnit(name)
      .name.toLowerCase()
      .match(/\p{L}+/gu) ?? []
  const left = a.names.map(wordsIn)
  const right = b.names.map(wordsIn)
  const isRun = a.width === b.width && left.every((words, n) => words[0]?.[0] === right[n][0]?.[0])
  const shared = right.filter((words) => words.some((word) => left.flat().includes(word)))
  return !isRun && shared.length < right.length / 2
}

/** Long rows under no names, which each open with their own. */
const isSideways = ({ hasLabels, heading, width }: Piece): boolean =>
  hasLabels && heading === undefined && width >= LEAST_SIDEWAYS_VALUES

function linesUp(a: Piece, b: Piece): boolean {
  if (isSideways(a) && isSideways(b)) return false
  if (a.top === b.top && (a.bottom === b.bottom || (a.isTitled && b.isTitled))) return true
  // Numbers that are level with the name of x are the names of their columns.
  if (b.heading === undefined)
    return a.heading !== undefined && b.top < a.top && b.top >= a.heading && a.bottom === b.bottom
  if (a.heading === undefined) return false
  // Under a title of its own, a further run has the same names, and another table has others.
  if (a.endsInTitle && a.bottom !== b.bottom && !b.names.some((name) => a.names.includes(name))) return false
  if (Math.max(a.heading, b.heading) >= Math.min(a.top, b.top)) return false
  const [short, long] = heightOf(a) < heightOf(b) ? [a, b] : [b, a]
  if (short.hasLabels || isAnotherTable(a, b)) return false
  return heightOf(short) > 1 || heightOf(long) < LEAST_ROWS_BESIDE_CONSTANTS
}

/** Pieces whose rows overlap. Both lists run downwards. */
function neighbours(left: readonly Piece[], right: readonly Piece[]): [Piece, Piece][] {
  const pairs: [Piece, Piece][] = []
  let l = 0
  let r = 0
  while (l < left.length && r < right.length) {
    if (left[l].top <= right[r].bottom && right[r].top <= left[l].bottom) pairs.push([left[l], right[r]])
    if (left[l].bottom < right[r].bottom) l++
    else r++
  }
  return pairs
}

/** A lone column that ends with the table on its right is that table's x, whatever stands above the two. */
function isAxisOf(a: Piece, b: Piece): boolean {
  const isLevel = a.bottom === b.bottom && Math.abs(a.top - b.top) <= MOST_ROWS_OFF
  return a.width === 1 && !a.hasLabels && isLevel && heightOf(a) >= LEAST_AXIS_ROWS
}

function areApart(left: readonly Piece[], right: readonly Piece[], strictness: Strictness): boolean {
  const pairs = neighbours(left, right)
  if (strictness !== 'settings' && pairs.some(([a, b]) => isAxisOf(a, b))) return false
  const isAligned = ([a, b]: [Piece, Piece], n: number): boolean => {
    const isShared = [pairs[n - 1], pairs[n + 1]].some((other) => other?.includes(a) || other?.includes(b))
    return !isShared && linesUp(a, b)
  }
  const apart = pairs.filter((pair, n) => !isAligned(pair, n))
  if (strictness === 'settings') return apart.some(([a, b]) => a.hasLabels !== b.hasLabels)
  if (strictness === 'any') return pairs.length === 0 || apart.length > 0
  const rowsOf = (list: readonly [Piece, Piece][]): number =>
    list.reduce((rows, [a, b]) => rows + Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) + 1, 0)
  return rowsOf(apart) > rowsOf(pairs) / 2
}

/** One part from each of some columns to the next. */
export function partsFrom(grid: Grid, columns: readonly number[]): Grid[] {
  if (columns.length === 0) return [grid]
  const lefts = [0, ...columns].map((column) => grid.left + column)
  return lefts.map((left, n) => grid.part({ left, right: (lefts[n + 1] ?? Infinity) - 1 }))
}

export function cutAtGaps(grid: Grid, strictness: Strictness): Grid[] {
  const span = countRows(grid).span()
  const starts = span ? firstColumns(grid, span).slice(1) : []
  if (starts.length === 0) return [grid]
  const sides = partsFrom(grid, starts).map(piecesOf)
  const cuts = starts.filter((_, n) => areApart(sides[n], sides[n + 1], strictness))
  return partsFrom(grid, cuts)
}
