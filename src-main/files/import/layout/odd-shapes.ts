/**
 * Checks on the result, whatever the layout was. What no rule knew shows in the shape of the table: a setting or a
 * result as its first or last row, a sideways table as a wide one, and side calculations as holes in its columns.
 */
import { extent } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { stepsOf } from '@shared/table/column-traits'
import type { ImportOptions, Note } from '@shared/table/table'
import { listRows } from '@shared/words'
import { type Grid, isNumber, isValue } from '../grid'
import { hasNames, type Header } from '../header/header'
import { hasStrictTrend, numbersIn, trend } from './axis'
import { valuesOver } from './counts'
import type { Layout } from './layout'
import { quoteRow, rangeInColumn, rangeOfRows } from './left-out'
import { oddCellNotes } from './odd-cells'
import { runOnNotes } from './run-on'
import { STEP_TOLERANCE, strangeRows } from './strangers'

const LEAST_ROWS = 6
const MOST_ODD_ROWS = 3
const DWARFS = 1000
const LEAST_WIDTH = 5
const MOST_COMPARED = 200
const NEAR_ROWS = 4
const LONGER_STEP = 2
/** A point that fills in a sweep lies within this share of the curve's height from it. */
const NEAR_CURVE = 0.05
/** No smooth curve is this many times steeper in its first step than in the next few. */
const STEEPER = 8

/** `row` fills under half of the columns that are filled throughout the others, or lacks the first of them. */
function isSparse(grid: Grid, row: number, others: readonly number[], numeric: readonly number[]): boolean {
  const full = numeric.filter((column) => others.every((other) => isValue(grid.form(other, column))))
  const filled = valuesOver(grid, row, full)
  const empty = full.filter((column) => grid.text(row, column) === '')
  return filled.length > 0 && empty.length > 0 && (empty.length > filled.length || empty[0] === numeric[0])
}

/** Of runs side by side, one is the longest. Each number in its last row is then near those above it. */
function endsLongerRun(grid: Grid, row: number, others: readonly number[], numeric: readonly number[]): boolean {
  const near = others.slice(0, NEAR_ROWS)
  const filled = valuesOver(grid, row, numeric)
  const takesStep = (column: number): boolean => {
    const before = numbersIn(grid, column, near)
    const longest = Math.max(...stepsOf(Float64Array.from(before)).map(Math.abs))
    const value = grid.columns[column].numbers[row]
    const isAlike = grid.columns[column].formulas[row] === grid.columns[column].formulas[near[0]]
    return before.length === NEAR_ROWS && isAlike && Math.abs(value - before[0]) <= LONGER_STEP * longest
  }
  const isAxis = (column: number): boolean => hasStrictTrend(numbersIn(grid, column, [row, ...near]))
  const opensRun = filled[0] === numeric[0] || grid.form(near[0], filled[0] - 1) === Form.Empty
  return row === near[0] + 1 && opensRun && filled.every(takesStep) && filled.some(isAxis)
}

/** How many rows at an end are sparse. `rows` run from that end inwards. */
function sparseRows(grid: Grid, rows: readonly number[], numeric: readonly number[]): number {
  for (let count = Math.min(MOST_ODD_ROWS, rows.length - NEAR_ROWS); count > 0; count--) {
    const others = rows.slice(count)
    if (!rows.slice(0, count).every((row) => isSparse(grid, row, others, numeric))) continue
    const isRun = rows.slice(0, count).every((row, n) => endsLongerRun(grid, row, rows.slice(n + 1), numeric))
    return isRun ? 0 : count
  }
  return 0
}

/** Constants above the data may fit the order of x, but they keep neither its steps nor to the curve. */
function isOffCurve(grid: Grid, row: number, others: readonly number[], [x, ...ys]: readonly number[]): boolean {
  const rows = [row, ...others.slice(0, LEAST_ROWS)]
  const seriesIn = (column: number): number[] => numbersIn(grid, column, rows)
  const xs = seriesIn(x)
  if (xs.length <= LEAST_ROWS || !hasStrictTrend(xs)) return false
  const [firstStep, ...steps] = stepsOf(Float64Array.from(xs))
  // A zero reading, and the first of even steps or of decades, were planned.
  const isPlanned = (values: readonly number[]): boolean =>
    Math.abs((values[1] - values[0]) / (values[2] - values[1]) - 1) < STEP_TOLERANCE
  if (xs[0] === 0 || isPlanned(xs) || isPlanned(xs.map(Math.log))) return false
  const leavesCurve = (column: number): boolean => {
    const values = seriesIn(column)
    if (values.length < xs.length || !hasStrictTrend(values.slice(1))) return false
    const [jump, ...rises] = stepsOf(Float64Array.from(values))
    const steepest = Math.max(...rises.map((rise, n) => Math.abs(rise / steps[n])))
    // Where x was not set in even steps, a curve may well open with a steep rise.
    const signs = [isPlanned(xs.slice(1)), jump * rises[0] < 0]
    if (signs.every(Boolean)) return true
    const isSuspect = signs.some(Boolean)
    const isLarge = Math.abs(jump) > (isSuspect ? 1 : STEEPER) * Math.abs(values[values.length - 1] - values[1])
    return isLarge && Math.abs(jump / firstStep) > STEEPER * steepest
  }
  return ys.filter(leavesCurve).length >= ys.length / 2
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

/** A row that leaves the order of x may fill in the sweep, but then it lies on the curve. A slope and its offset do not. */
function missesCurve(grid: Grid, row: number, others: readonly number[], [x, ...ys]: readonly number[]): boolean {
  const xs = numbersIn(grid, x, [row, ...others])
  const [own, ...sweep] = xs
  if (sweep.length < others.length || !hasStrictTrend(sweep) || trend(xs) !== 0) return false
  const [a, b] = [...sweep.keys()].sort((i, j) => Math.abs(sweep[i] - own) - Math.abs(sweep[j] - own))
  const share = (own - sweep[a]) / (sweep[b] - sweep[a])
  const isOff = (column: number): boolean => {
    const [value, ...curve] = numbersIn(grid, column, [row, ...others])
    if (curve.length < others.length) return false
    const [low, high] = extent(curve)
    const expected = curve[a] + share * (curve[b] - curve[a])
    return Math.abs(value - expected) > NEAR_CURVE * (high - low) + Math.abs(curve[b] - curve[a]) / 2
  }
  return ys.filter(isOff).length >= ys.length / 2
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
  if (rows.length <= NEAR_ROWS) return []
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
        : isOffSweep(grid, row, others, numeric[0]) ||
          missesCurve(grid, row, others, numeric) ||
          (side === 'below' && isOffCurve(grid, row, others, numeric))
    const count = Math.max(Number(isOdd), sparseRows(grid, inwards, numeric), strangeRows(grid, inwards, numeric))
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

/** A sweep ends, and the columns right beside it go on with no x of their own. */
function beyondSweepNotes(grid: Grid, { rows, numeric }: Layout): Note[] {
  const [x] = numeric
  if (rows.length > MOST_COMPARED) return []
  const end = rows.findIndex((row) => grid.form(row, x) === Form.Empty)
  const beyond = end < 0 ? [] : [...rows.subarray(end)]
  if (end < NEAR_ROWS || beyond.length < 2 || beyond.some((row) => grid.form(row, x) !== Form.Empty)) return []
  const touching = numeric.filter((column, n) => column === x + n)
  const [first] = valuesOver(grid, beyond[0], touching)
  const isSwept = (column: number): boolean => hasStrictTrend(numbersIn(grid, column, [...rows]))
  if (first === undefined || !isSwept(x) || (isSwept(first) && first > x + 1)) return []
  return [
    {
      message: `The first column ends above ${listRows(beyond)} of the file (${quoteRow(grid, beyond[0])}), which were kept. Check that they are measurements.`,
      remedy: { label: 'Leave them out', options: { range: rangeOfRows(grid, grid.top, rows[end - 1]) } }
    }
  ]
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
  const beyond = beyondSweepNotes(grid, layout)
  const ends = beyond.length > 0 ? beyond : oddEndNotes(grid, layout, header.row)
  const notes = [
    ...runOnNotes(grid, layout, header),
    ...ends,
    ...(hasNames(header) ? [] : [...wide, ...holeNotes(grid, layout)])
  ]
  return notes.length > 0 ? notes : oddCellNotes(grid, layout, header)
}
