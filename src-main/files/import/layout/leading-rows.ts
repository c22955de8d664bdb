/** Rows of numbers at the top of a block that are no measurements: settings, counts, or a part of the header. */
import { Form } from '@shared/table/cell'
import { isUnit } from '@shared/table/units'
import { type Grid, isNumber, isValue } from '../grid'
import { follows, isSweep, trend } from './axis'
import { countRows, heightOf, isBlank, isHeading, rowAbove, rowsIn, type Span, valuesOver, wordsOver } from './counts'
import { isLikeNeighbour, isLone, readsLikeNext } from './edge-rows'
import { belowStrangers } from './strangers'
import { continuesSteps } from './summary-rows'

const MOST_LEADING_ROWS = 8
/** Among fewer values, the first may be near their count by chance. */
const LEAST_COUNTED = 300
const STEADY_ROWS = 8

/** The row above a table's first, or the one above that if a row of units stands between. */
export function namesAbove(grid: Grid, row: number, numeric: readonly number[]): number {
  const above = rowAbove(grid, row)
  const isUnits = numeric.every(
    (column) => /^([-–]?|[([].*[)\]])$/.test(grid.text(above, column)) || isUnit(grid.text(above, column))
  )
  return isUnits && countRows(grid).values(above) === 0 && isHeading(grid, above - 1, numeric) ? above - 1 : above
}

/** "blank, 0.01, 21" right under names that tell every column apart. "nm, 1, 2" is more of the header. */
function isWordyMeasurement(grid: Grid, row: number, numeric: readonly number[], words: readonly number[]): boolean {
  const names = numeric.map((column) => grid.text(namesAbove(grid, row, numeric), column))
  return (
    words.length <= numeric.length / 2 &&
    !names.includes('', Number(numeric.length > 2)) &&
    new Set(names).size === names.length &&
    !words.some((column) => isUnit(grid.text(row, column)) || /[:=)\]]$/.test(grid.text(row, column)))
  )
}

/** "d (cm), , 40, 36" has a label and no x, above a sweep. */
function isSettingOfEach(grid: Grid, row: number, [x, ...others]: readonly number[]): boolean {
  if (others.length < 2 || grid.form(row, x) !== Form.Empty || grid.form(row, x - 1) !== Form.Text) return false
  const below = { top: row + STEADY_ROWS, bottom: row + 2 * STEADY_ROWS }
  return below.bottom < grid.rows && isSweep(grid, x, below) && grid.form(below.top, x - 1) === Form.Empty
}

/** ", 0, 0, 0.1, 0.5" has no x and steps one way, as concentrations or wavelengths over their columns do. */
function isScaleOfColumns(grid: Grid, row: number, numeric: readonly number[]): boolean {
  const filled = numeric.filter((column) => isNumber(grid.form(row, column)))
  if (grid.form(row, numeric[0]) !== Form.Empty || !isValue(grid.form(row + 1, numeric[0]))) return false
  const stepsOneWay = (at: number): boolean => trend(filled.map((column) => grid.columns[column].numbers[at])) !== 0
  return filled.length >= STEADY_ROWS && stepsOneWay(row) && !stepsOneWay(row + 1)
}

/** A first row that belongs to the settings or the header. */
export function isLead(grid: Grid, row: number, numeric: readonly number[]): boolean {
  const counts = countRows(grid)
  const values = valuesOver(grid, row, numeric).length
  const words = wordsOver(grid, row, numeric)
  if (values === 0) return true
  if (isSettingOfEach(grid, row, numeric) || isScaleOfColumns(grid, row, numeric)) return true
  if (words.length === 1 && (isLikeNeighbour(grid, row, numeric, 1) || readsLikeNext(grid, row, numeric))) return false
  if (isHeading(grid, namesAbove(grid, row, numeric), numeric))
    return words[0] === numeric[0] && !isWordyMeasurement(grid, row, numeric, words)
  if (words[0] === numeric[0] || words.length > values) return true
  let next = row + 1
  while (next < grid.rows && counts.values(next) === 0) next++
  // The day of the measurement, written above columns of plain numbers.
  const isDate = grid.form(row, numeric[0]) === Form.Moment && isNumber(grid.form(next, numeric[0]))
  // Programs open a table with its size, as in "100 3".
  const isSize =
    counts.filled(row) < counts.values(next) &&
    numeric.every((column, n) => grid.form(row, column) === (n < values ? Form.Plain : Form.Empty)) &&
    grid.form(next, numeric[0]) !== Form.Plain &&
    !continuesSteps(grid, numeric[0], row, 1)
  return isDate || isSize || (counts.filled(row) === 1 && isLone(grid, row, numeric, 1))
}

/** A single column may open with the count of its values, and a few settings after that. */
function countedTop(grid: Grid, span: Span, column: number): number | undefined {
  const leading = heightOf(span) - grid.columns[column].numbers[span.top]
  const isCount =
    Number.isInteger(leading) && leading >= 1 && leading <= MOST_LEADING_ROWS && heightOf(span) > LEAST_COUNTED
  return isCount && countRows(grid).values(span.bottom) === 1 && !continuesSteps(grid, column, span.top, 1)
    ? span.top + leading
    : undefined
}

/** A row of one whole number, alone or after a label, which says how many longer rows follow. */
function countsRowsBelow(grid: Grid, { top, bottom }: Span, numeric: readonly number[]): boolean {
  const counts = countRows(grid)
  const column = numeric.find((at) => grid.form(top, at) === Form.Plain)
  if (column === undefined || counts.values(top) > 1 || counts.values(top + 1) < 2) return false
  return grid.columns[column].numbers[top] === bottom - top && !continuesSteps(grid, column, top, 1)
}

/** "8 2" above eight rows of two decimals. */
function statesSize(grid: Grid, { top, bottom }: Span, numeric: readonly number[]): boolean {
  if (numeric.length !== 2 || bottom - top < 3 || continuesSteps(grid, numeric[0], top, 1)) return false
  const isWhole = (row: number): boolean => numeric.every((column) => grid.form(row, column) === Form.Plain)
  const stated = numeric.map((column) => grid.columns[column].numbers[top])
  const isSize = isWhole(top) && stated.includes(bottom - top) && stated.includes(numeric.length)
  const first = { top, bottom: Math.min(bottom, top + STEADY_ROWS) }
  return isSize && !isSweep(grid, numeric[0], first) && !isWhole(top + 1) && !isWhole(bottom)
}

/** A few whole numbers that a blank line parts from a single column of decimals are its header. */
function belowWholeNumbers(grid: Grid, span: Span, column: number): number | undefined {
  const leading = { top: span.top, bottom: span.top + MOST_LEADING_ROWS }
  const [gap] = rowsIn(leading, (row) => grid.form(row, column) !== Form.Plain)
  if (gap === span.top || !isBlank(grid, gap) || heightOf(span) < 3 * STEADY_ROWS) return undefined
  const below = rowsIn({ top: gap + 1, bottom: gap + STEADY_ROWS }, (row) => grid.form(row, column) > Form.Plain)
  return below.length > STEADY_ROWS / 2 && isValue(grid.form(gap + 1, column)) ? gap + 1 : undefined
}

/** The row below names that stand a few rows down in a long table, where settings fill the rows above them. */
function belowNames(grid: Grid, span: Span, numeric: readonly number[]): number {
  if (heightOf(span) < 3 * STEADY_ROWS || numeric.length < 3) return span.top
  const isNames = (row: number): boolean => {
    const words = wordsOver(grid, row, numeric).map((column) => grid.text(row, column))
    return words.length > numeric.length / 2 && new Set(words).size > 2
  }
  const names = rowsIn({ top: span.top, bottom: span.top + MOST_LEADING_ROWS }, isNames).at(-1)
  return names === undefined ? span.top : names + 1
}

/** Lines of several lengths, hardly any as long as the table's rows. Short columns would only get fewer downwards. */
function areRagged(grid: Grid, leading: Span, width: number, x: number): boolean {
  const widths = rowsIn(leading, (row) => !isBlank(grid, row)).map((row) => countRows(grid).values(row))
  const others = widths.filter((other) => other !== width)
  const startAtX = rowsIn(leading, (row) => !isBlank(grid, row) && !isValue(grid.form(row, x))).length === 0
  const isShortAndLong = others.some((other) => other < width) && others.some((other) => other > width)
  const areLone = others.length > 1 && widths.every((other) => other === 1)
  return startAtX && others.length > widths.length / 2 && (isShortAndLong || areLone)
}

/** Instruments write lines of bare settings above rows of another length. Gives the first of those rows. */
export function steadyTop(grid: Grid, span: Span, x: number): number {
  const isSingle = grid.columns.length === 1
  const counted =
    countedTop(grid, span, x) ??
    (isSingle ? (belowWholeNumbers(grid, span, x) ?? belowStrangers(grid, span, x)) : undefined)
  if (counted !== undefined) return counted
  if (heightOf(span) < 2 * STEADY_ROWS) return span.top
  const counts = countRows(grid)
  const end = Math.min(span.bottom, span.top + MOST_LEADING_ROWS + STEADY_ROWS)
  const odd = rowsIn({ top: span.top, bottom: end }, (row) => counts.values(row) !== counts.values(end)).at(-1)
  if (odd === undefined || odd > end - STEADY_ROWS) return span.top
  const leading = { top: span.top, bottom: odd }
  const steady = { top: odd + 1, bottom: end }
  const areStubs = rowsIn(leading, (row) => counts.values(row) > counts.values(end) / STEADY_ROWS).length === 0
  const areSettings = grid.lines.size > 0 && isSweep(grid, x, steady)
  const isText = grid.form(end, x) !== Form.Stored
  const isPreamble = areStubs || areSettings || (isText && areRagged(grid, leading, counts.values(end), x))
  return isPreamble && !follows(grid, x, leading, steady) ? steady.top : span.top
}

/** The first row that may be a measurement, by what the rows around it show. */
export function topBelowNames(grid: Grid, span: Span, numeric: readonly number[]): number {
  const isHeaded = isHeading(grid, rowAbove(grid, span.top), numeric)
  if (!isHeaded && statesSize(grid, span, numeric)) return span.top + 1
  const top = isHeaded ? span.top : belowNames(grid, span, numeric)
  return top + Number(countsRowsBelow(grid, { ...span, top }, numeric))
}
