/** Temperatures, wavelengths or times often name the columns, so that the header looks like one more row of data. */
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { type Grid, isNumber } from '../grid'
import { numbersIn, trend } from './axis'
import { leftOutNote, quoteRow } from './left-out'
import { continuesSteps } from './summary-rows'

const LABELS_ROWS = /^(names?|samples?|id|labels?|wells?|probe)$/i
/** Fewer measurements could step evenly by chance. */
const LEAST_STEPS = 6
const ROWS_COMPARED = 20

function stepsEvenly(grid: Grid, columns: readonly number[], row: number): boolean {
  const values = columns.map((column) => (isNumber(grid.form(row, column)) ? grid.columns[column].numbers[row] : NaN))
  const step = values[1] - values[0]
  const isOnStep = (value: number, n: number): boolean => Math.abs(value - values[0] - n * step) < 1e-6 * Math.abs(step)
  return values.length >= LEAST_STEPS && values.every(isOnStep)
}

/** Pandas calls unnamed columns 0, 1, 2. But "0, 1" may well open a sweep. */
function countsFromZero(grid: Grid, numeric: readonly number[], top: number, below: readonly number[]): boolean {
  const isCount = numeric.length > 1 && numeric.every((column, n) => grid.text(top, column) === String(n))
  if (!isCount || below.length < LEAST_STEPS) return false
  const hasFractions = (column: number): boolean => !numbersIn(grid, column, below).every(Number.isInteger)
  const opensSweep = numeric.length === 2 && trend(numbersIn(grid, numeric[0], [top, ...below])) !== 0
  return numeric.slice(1).every(hasFractions) && !opensSweep
}

/** Whether the row `top` names the columns of the rows below it, down to `bottom`. */
export function isNumericHeader(grid: Grid, numeric: readonly number[], top: number, bottom: number): boolean {
  const below = Array.from({ length: Math.min(ROWS_COMPARED, bottom - top) }, (_, n) => top + 1 + n)
  if (countsFromZero(grid, numeric, top, below)) return true
  const named = numeric.filter((column) => isNumber(grid.form(top, column)))
  const isCounted = named.length > 3 && named.every((column, n) => grid.text(top, column) === String(n + 1))
  if (named.length < 2 || below.length < (isCounted ? 1 : 2)) return false
  const cells = named.map((column) => grid.columns[column])
  const steps = cells.slice(1).map(({ numbers }, n) => Math.sign(numbers[top] - cells[n].numbers[top]))
  // "300 K, 310 K" over bare numbers; but "0 s, 1.5 V" is a first row that states the units once.
  if (
    cells.every(
      ({ rich }) => rich[top]?.unit && rich[top].unit === cells[0].rich[top]?.unit && below.every((row) => !rich[row])
    )
  )
    return true
  const leading = named.slice(0, LEAST_STEPS)
  const isScale = stepsEvenly(grid, leading, top) && !below.some((row) => stepsEvenly(grid, leading, row))
  // Whole numbers 1, 2, 3, 4 over decimals count the trials.
  const isFraction = (row: number): boolean => cells.some(({ numbers }) => !Number.isInteger(numbers[row]))
  const countsTrials = isCounted && below.length > 1 && below.every(isFraction)
  if (named.length >= 0.8 * numeric.length && named[0] === numeric[0] && (isScale || countsTrials))
    return !named.some((column) => continuesSteps(grid, column, top, 1))
  const corner = named[0] - 1
  if (corner < 0 || corner > numeric[0] || !steps.every((step) => step !== 0 && step === steps[0])) return false
  if (grid.form(below[0], corner) === Form.Empty) return false
  return grid.form(top, corner) === Form.Empty
    ? below.filter((row) => grid.form(row, corner) !== Form.Empty).length > 0.8 * below.length
    : LABELS_ROWS.test(grid.text(top, corner))
}

/** Trials 1, 2, 3 under one heading that spans them, with no x beside them. */
function isLowerLevel(grid: Grid, numeric: readonly number[], [top, next]: Uint32Array): boolean {
  const named = numeric.filter((column) => isNumber(grid.form(top, column)))
  const starts = named.filter((column) => grid.form(top - 1, column) === Form.Text)
  const rises = (column: number, n: number): boolean =>
    starts.includes(column) || (n > 0 && grid.columns[column].numbers[top] > grid.columns[named[n - 1]].numbers[top])
  return (
    grid.form(top, numeric[0]) === Form.Empty &&
    isNumber(grid.form(next, numeric[0])) &&
    starts.length > 0 &&
    starts.length <= named.length / 2 &&
    named.every(rises)
  )
}

/** 1, 2, 3 under the names, above a counter that starts again at 1. */
function numbersColumns(grid: Grid, numeric: readonly number[], [top, second, third]: Uint32Array): boolean {
  return (
    numeric.length > 2 &&
    numeric.every((column, n) => grid.text(top, column) === String(n + 1)) &&
    grid.text(second, numeric[0]) === '1' &&
    grid.text(third, numeric[0]) === '2'
  )
}

/** If the first row of numbers belongs to the header above it, gives a grid that shows that. */
export function withHeaderNumbers(
  grid: Grid,
  numeric: readonly number[],
  rows: Uint32Array
): { grid: Grid; notes: Note[] } | undefined {
  const [top] = rows
  if (top === grid.top || rows.length < 3) return undefined
  const remedy = { label: 'Read it as data', options: { headerRow: top } }
  if (numbersColumns(grid, numeric, rows))
    return { grid: grid.withoutRow(top), notes: leftOutNote(grid, [top], 'it numbers the columns', remedy) }
  if (!isLowerLevel(grid, numeric, rows)) return undefined
  const asText = grid.edited(({ forms, texts }, column) => {
    if (!isNumber(forms[top])) return
    texts[top] = grid.text(top, column)
    forms[top] = Form.Text
  })
  const message = `Row ${top + 1} of the file (${quoteRow(grid, top)}) was read as part of the names.`
  return { grid: asText, notes: [{ message, remedy }] }
}
