/**
 * Cuts between tables that an empty column parts. Two sides stay one table only where their rows line up, and the
 * right one shows that it goes on with the left: it has names, the same rows, and no x of its own.
 */
import { indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import type { Grid } from '../grid'
import { splitUnit } from '../header/heading'
import { countColumns, countRows, heightOf, type Span } from './counts'
import { labelsGroups } from './group-labels'
import { type Piece, piecesOf } from './pieces'
import { LEAST_SIDEWAYS_VALUES } from './stacked'

/** Which gaps to cut at: where most rows, or any rows, do not line up; or only beside a list of settings. */
export type Strictness = 'most' | 'any' | 'settings'

const LEAST_ROWS_BESIDE_CONSTANTS = 4
const LEAST_AXIS_ROWS = 10
const LEAST_SWEEP_ROWS = 5
const MOST_ROWS_OFF = 3
/** The name of one side may be merged over the levels of the other's header. */
const MOST_LEVELS_OFF = 2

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

/** A column of differences is a row short, a log may end in mid-line, and a row of means makes a table longer. */
function hasSameRows(a: Piece, b: Piece): boolean {
  const mayBeCutOff = b.isText && heightOf(b) >= LEAST_AXIS_ROWS
  const slack = b.isCalculated ? MOST_ROWS_OFF : Number(mayBeCutOff)
  return [a.end, a.bottom].some((left) => [b.end, b.bottom].some((right) => Math.abs(left - right) <= slack))
}

/** Further runs repeat the names, at least their first letters. Another table has its own names and its own length. */
function isAnotherTable(a: Piece, b: Piece): boolean {
  if (hasSameRows(a, b) || a.width < 2 || !b.mayStandAlone) return false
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

/** "Time" and "time" are one word, but T and t are two symbols. */
export function keyOf(heading: string): string {
  const { name } = splitUnit(heading)
  return name.length > 2 ? name.toLowerCase() : name
}

/** It repeats the name of x, or has the shape of a further run, or opens with a sweep too long to be one by chance. */
function hasOwnX(a: Piece, b: Piece): boolean {
  if (b.width < 2) return false
  const left = a.names.map(keyOf)
  const right = b.names.map(keyOf)
  if (left[0] && left[0] === right[0]) return true
  if (b.isCalculated) return false
  const isRun = a.width === b.width && right.some((key, n) => key && key === left[n])
  const repeatsX = Boolean(left[0]) && right.includes(left[0])
  return isRun || repeatsX || (b.opensWithSweep && heightOf(b) >= LEAST_SWEEP_ROWS)
}

/** Of two pieces that line up, whether the right one holds further columns of the left. */
function goesOn(a: Piece, b: Piece): boolean {
  // A lone column is no table.
  if (a.width === 1) return true
  // Numbers that are level with the names are names, unless they are the first of some calculations.
  if (b.heading === undefined && b.top < a.top && (b.opensWithWords || !b.isCalculated)) return true
  // In a text, a field may be empty throughout, and tabs may line the numbers up.
  if (a.isText && (a.hasSpareNames || (a.heading === undefined && !a.isTitled)) && b.heading === undefined)
    return hasSameRows(a, b)
  const isNamed = b.heading !== undefined && b.heading >= (a.heading ?? a.top) - MOST_LEVELS_OFF
  if (!isNamed && (a.heading !== undefined || b.isCalculated)) return false
  if (a.isTitled && b.isTitled && a.width === b.width) return false
  const isNear = b.left - a.right <= 2 || (isNamed && (b.isCalculated || b.width === 1))
  // One named column may lack its last readings.
  const isShort = isNamed && b.width === 1 && b.bottom < a.bottom && heightOf(b) > heightOf(a) / 2
  return isNear && (isShort || hasSameRows(a, b)) && !hasOwnX(a, b)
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
    return !isShared && linesUp(a, b) && (strictness === 'settings' || goesOn(a, b))
  }
  const apart = pairs.filter((pair, n) => !isAligned(pair, n))
  if (strictness === 'settings') return apart.some(([a, b]) => a.hasLabels !== b.hasLabels)
  if (strictness === 'any') return pairs.length === 0 || apart.length > 0
  const rowsOf = (list: readonly [Piece, Piece][]): number =>
    list.reduce((rows, [a, b]) => rows + Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) + 1, 0)
  return rowsOf(apart) > rowsOf(pairs) / 2
}

/** The pieces on the right of a gap that was not cut, as the tables that they end. */
function joined(left: readonly Piece[], right: readonly Piece[]): Piece[] {
  const starts = new Map(neighbours(left, right).map(([a, b]) => [b, a]))
  return right.map((b) => {
    const a = starts.get(b)
    if (!a) return b
    const hasSpareNames = a.hasSpareNames || b.hasSpareNames
    return { ...b, names: [...a.names, ...b.names], width: a.width + b.width, hasSpareNames }
  })
}

/** Whether a side is one column, which labels the groups of rows of the table on the other side. */
function labelsRowsOf(side: Grid, table: readonly Piece[]): boolean {
  const span = countRows(side).span()
  if (!span || table.length !== 1) return false
  const counts = countColumns(side, span)
  const filled = indicesWhere(counts.length, (column) => counts[column].values + counts[column].words > 0)
  return filled.length === 1 && span.bottom < table[0].bottom && labelsGroups(side, filled[0], table[0])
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
  const sides = partsFrom(grid, starts)
  const cuts: number[] = []
  let left = piecesOf(sides[0])
  for (const [n, start] of starts.entries()) {
    if (labelsRowsOf(sides[n + 1], left)) continue
    const right = piecesOf(sides[n + 1])
    const isCut = !labelsRowsOf(sides[n], right) && areApart(left, right, strictness)
    if (isCut) cuts.push(start)
    left = isCut ? right : joined(left, right)
  }
  return partsFrom(grid, cuts)
}
