/** What the first column of numbers tells about the rows: a series steps one way, and a new scan starts again. */
import { Form } from '@shared/table/cell'
import { type Grid, isNumber } from '../grid'
import { heightOf, type Span } from './counts'

const COMPARED = 50
const NEAR = 4
/** A step this many times longer than those around it leaves the series. */
const JUMP = 4
/** A scan starts again if it goes back into this share of the last one's range. */
const NEAR_START = 0.25

/** Up to `most` numbers of a column from one end of a span, in their order. */
export function numbersAt(grid: Grid, column: number, span: Span, end: 'top' | 'bottom', most = COMPARED): number[] {
  const { forms, numbers } = grid.columns[column]
  const found: number[] = []
  const step = end === 'top' ? 1 : -1
  const reach = Math.min(heightOf(span), 4 * COMPARED)
  for (let n = 0; n < reach && found.length < most; n++) {
    const row = span[end] + n * step
    if (isNumber(forms[row]) && !grid.comments.has(row)) found.push(numbers[row])
  }
  return end === 'top' ? found : found.reverse()
}

/** The numbers that a column has in some rows. */
export function numbersIn(grid: Grid, column: number, rows: readonly number[]): number[] {
  return rows.filter((row) => isNumber(grid.form(row, column))).map((row) => grid.columns[column].numbers[row])
}

const stepsOf = (values: readonly number[]): number[] => values.slice(1).map((value, n) => value - values[n])

/** 1 where the values rise and never fall, −1 for the reverse, and else 0. */
export function trend(values: readonly number[]): number {
  const signs = new Set(stepsOf(values).map(Math.sign))
  return Number(signs.has(1)) - Number(signs.has(-1))
}

/** Whether the values step one way, and none comes twice. */
export const hasStrictTrend = (values: readonly number[]): boolean =>
  trend(values) !== 0 && new Set(values).size === values.length

/** Whether a span has at least three numbers in a column, which all step one way. */
export function isSweep(grid: Grid, column: number, span: Span): boolean {
  const values = numbersAt(grid, column, span, 'bottom')
  return new Set(values).size >= 3 && trend(values) !== 0
}

function restartsClock(grid: Grid, column: number, upper: Span, lower: Span): boolean {
  const start = grid.text(upper.top, column)
  const isClock = grid.form(upper.top, column) === Form.Moment && grid.text(upper.bottom, column) !== start
  return isClock && grid.text(lower.top, column) === start
}

/** Whether the lower rows carry on the series of the upper ones. Dates and times do, unless they start anew. */
export function follows(grid: Grid, column: number, upper: Span, lower: Span): boolean {
  if (grid.form(upper.bottom, column) === Form.Moment)
    return grid.form(lower.top, column) === Form.Moment && !restartsClock(grid, column, upper, lower)
  const before = numbersAt(grid, column, upper, 'bottom', NEAR)
  const after = numbersAt(grid, column, lower, 'top', NEAR)
  const values = [...before, ...after]
  if (before.length === 0 || after.length === 0 || values.length < 3 || trend(values) === 0) return false
  const longest = Math.max(...[...stepsOf(before), ...stepsOf(after)].map(Math.abs))
  return Math.abs(after[0] - before[before.length - 1]) <= JUMP * longest
}

export function startsAgain(grid: Grid, column: number, upper: Span, lower: Span): boolean {
  if (restartsClock(grid, column, upper, lower)) return true
  if (!isSweep(grid, column, upper)) return false
  const before = numbersAt(grid, column, upper, 'bottom')
  const after = numbersAt(grid, column, lower, 'top')
  if (trend(after) !== trend(before)) return false
  const [first] = numbersAt(grid, column, upper, 'top', 1)
  return (after[0] - first) / (before[before.length - 1] - first) < NEAR_START
}

/** The text that a column holds throughout a span, or on its first row alone. */
function labelOf(grid: Grid, column: number, { top, bottom }: Span): string | undefined {
  const label = grid.text(top, column)
  const last = Math.min(bottom, top + COMPARED)
  for (let row = top + 1; row <= last; row++) if (![label, ''].includes(grid.text(row, column))) return undefined
  return label || undefined
}

/** Whether some column tells two spans apart, as the second variable of a grid or the name of a sample does. */
export function areToldApart(grid: Grid, upper: Span, lower: Span): boolean {
  if (heightOf(upper) < 2 || heightOf(lower) < 2) return false
  return grid.columns.some(({ formulas }, column) => {
    const labels = [upper, lower].map((span) => labelOf(grid, column, span))
    return !labels.includes(undefined) && labels[0] !== labels[1] && !formulas[lower.top]
  })
}
