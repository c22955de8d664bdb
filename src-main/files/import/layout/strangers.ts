/** Numbers at an end of a table that are of another kind than the rest: a count, a setting, an end mark or a result. */
import { extent } from '@shared/numeric/arrays'
import { type Grid, isNumber } from '../grid'
import { hasStrictTrend, numbersIn, trend } from './axis'
import { heightOf, rowsIn, type Span } from './counts'

/** Among fewer readings, one may lie far from the others by chance, so it must lie some times further. */
const LEAST_READINGS = 7
const FURTHER = 4
/** Fewer readings may all be whole by chance. */
const LEAST_WHOLE = 15
const MOST_STRANGERS = 3
const MOST_COMPARED = 200
/** In widths of the range that the other readings cover. */
export const FAR = 4
/** Not even a series in decades leaves its range by so many widths in one step. */
const BEYOND_ANY_SLOPE = 100
const OTHER_SCALE = 10
export const STEP_TOLERANCE = 0.05
/** So many readings that step one way from an end are a curve, which may well be steep. */
const SLOPE = 4
const UNCERTAINTY =
  /^(errors?|uncertaint(y|ies)|resolution|tolerance|fehler|unsicherheit|incertitude|incertezza|incertidumbre|incerteza|errore|erro|niepewność|погрешность|误差|誤差)$/iu

/** `others` run from the value inwards. Readings in a few coarse steps say little about their range. */
function isFar(value: number, others: readonly number[], widths = FAR): boolean {
  if (new Set(others).size < SLOPE) return false
  const [low, high] = extent(others)
  return Math.max(low - value, value - high) > (others.length < LEAST_READINGS ? FURTHER : 1) * widths * (high - low)
}

const endsSlope = (value: number, others: readonly number[]): boolean =>
  hasStrictTrend([value, ...others.slice(0, SLOPE)])

const isFarOff = (value: number, others: readonly number[]): boolean =>
  isFar(value, others, endsSlope(value, others) ? BEYOND_ANY_SLOPE : FAR)

function isFractionAmongWhole(value: number, others: readonly number[]): boolean {
  const areWhole = others.length >= LEAST_WHOLE && others.every(Number.isInteger)
  return areWhole && !Number.isInteger(value) && trend([value, ...others]) === 0
}

function isOfOtherScale(value: number, others: readonly number[]): boolean {
  const [low, high] = extent(others.map(Math.abs))
  return Math.abs(value) < low / OTHER_SCALE || Math.abs(value) > high * OTHER_SCALE
}

/** How many of the first values of a single column stand out from all that follow. */
function countStrangers(values: readonly number[], isStrange: (value: number, others: number[]) => boolean): number {
  for (let count = MOST_STRANGERS; count > 0; count--) {
    const others = values.slice(count)
    if (isStrange(values[count - 1], others) && isStrange(values[0], others)) return count
  }
  return 0
}

function leadsInto(value: number, sweep: readonly number[]): boolean {
  const isRepeated = value === sweep[0] && new Set(sweep).size === sweep.length
  return trend([value, ...sweep]) !== 0 && !isRepeated
}

function breaksSteps(value: number, [first, second, third, fourth]: readonly number[]): boolean {
  const isEven = (step: number): boolean => Math.abs(step / (second - first) - 1) < STEP_TOLERANCE
  return isEven(third - second) && isEven(fourth - third) && !isEven(first - value)
}

function isStrangeRow(grid: Grid, [row, ...others]: readonly number[], numeric: readonly number[]): boolean {
  const columns = numeric
    .filter((column) => isNumber(grid.form(row, column)))
    .map((column) => ({ column, value: grid.columns[column].numbers[row], rest: numbersIn(grid, column, others) }))
    .filter(({ rest }) => new Set(rest).size > 1)
  const far = columns.filter(({ value, rest }) => isFarOff(value, rest))
  if (far.length === 0) return false
  const [x] = columns
  const isSwept = x.column === numeric[0] && trend(x.rest) !== 0
  const isZeroReading = x.value === 0 && far.every(({ value, rest }) => Math.abs(value) < Math.abs(rest[0]))
  // A row that takes its place in the sweep is a measurement, however odd its readings are.
  if (isSwept) return !leadsInto(x.value, x.rest) || (breaksSteps(x.value, x.rest) && !isZeroReading)
  return columns.filter(({ value, rest }) => isFar(value, rest, 1)).length > columns.length / 2
}

/** Among rows that have names, one that is named for the uncertainty of the others. */
function statesUncertainties(grid: Grid, rows: readonly number[], numeric: readonly number[]): boolean {
  const isNamedSo = (row: number): boolean => UNCERTAINTY.test(grid.text(row, numeric[0] - 1))
  return isNamedSo(rows[0]) && !rows.slice(1).some(isNamedSo)
}

function countStrangeRows(grid: Grid, rows: readonly number[], numeric: readonly number[]): number {
  for (let count = MOST_STRANGERS; count > 0; count--) {
    const others = rows.slice(count)
    if (rows.slice(0, count).every((row) => isStrangeRow(grid, [row, ...others], numeric))) return count
  }
  return 0
}

/** Rows of zeros at the bottom, as from a buffer that was not filled. */
function countPadding(grid: Grid, rows: readonly number[], numeric: readonly number[]): number {
  const isZeros = (row: number): boolean =>
    numeric.every((column) => isNumber(grid.form(row, column)) && grid.columns[column].numbers[row] === 0)
  const count = rows.findIndex((row) => !isZeros(row))
  return rows[0] > rows[1] && count > 1 && !rows.slice(count).some(isZeros) ? count : 0
}

/** How many rows at an end are unlike the rest. `rows` run from that end inwards. */
export function strangeRows(grid: Grid, rows: readonly number[], numeric: readonly number[]): number {
  if (statesUncertainties(grid, rows, numeric)) return 1
  if (numeric.length > 1) return Math.max(countPadding(grid, rows, numeric), countStrangeRows(grid, rows, numeric))
  if (!rows.slice(0, MOST_STRANGERS).every((row) => isNumber(grid.form(row, numeric[0])))) return 0
  return strangeValues(numbersIn(grid, numeric[0], rows))
}

/** How many of a column's values at one end are unlike the rest. They run from that end inwards. */
export const strangeValues = (values: readonly number[]): number =>
  countStrangers(values, (value, others) => isFarOff(value, others) || isFractionAmongWhole(value, others))

/** The first row of a single column below its count or its settings, where two signs agree on them. */
export function belowStrangers(grid: Grid, span: Span, column: number): number | undefined {
  const first = { top: span.top, bottom: Math.min(span.bottom, span.top + MOST_COMPARED) }
  const rows = rowsIn(first, (row) => isNumber(grid.form(row, column)))
  const values = numbersIn(grid, column, rows)
  if (rows[0] !== span.top) return undefined
  const isCount = values[0] === heightOf(span) - 1 && isFarOff(values[0], values.slice(1))
  const isSetting = (value: number, others: number[]): boolean =>
    isFractionAmongWhole(value, others) && isOfOtherScale(value, others)
  const count = isCount ? 1 : countStrangers(values, isSetting)
  return count > 0 ? rows[count] : undefined
}
