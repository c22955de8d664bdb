/** Tables that are written sideways, with one quantity in each row. */
import { median } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import type { Note } from '@shared/table/table'
import { asDuration } from '../columns/moments'
import { Grid, isNumber, isValue } from '../grid'
import type { Header } from '../header/header'
import { splitUnit } from '../header/heading'
import { hasStrictTrend } from './axis'
import { wordsOver } from './counts'
import type { Layout } from './layout'

const LEAST_VALUES = 3
const MOST_QUANTITIES = 50
const MOST_LABEL_COLUMNS = 3
const VALUES_PER_ROW = 4
const LEAST_IN_ONE_ROW = 12
const LEAST_TIMES = 8
const MOST_WELLS = 1600
const AXIS_LABEL = /^(time|wavelength|wavenumber|frequency) ?[([]/i
const LEAST_IN_SERIES = 6
/** In the measure of `contrast`, a factor of three. */
const UNLIKE = 0.5
const MOST_OF_ROW = 0.7
const STANDS_OUT = 3
const MOST_UNLABELLED_ROWS = 4

/** A few long rows of bare numbers, of which the first steps one way as an x does; or a single one. */
function isLongAxis(grid: Grid, { columns, numeric }: Layout, rows: readonly number[]): boolean {
  if (columns.length > numeric.length || rows.length > MOST_UNLABELLED_ROWS) return false
  if (rows.length === 1) return numeric.length >= LEAST_IN_ONE_ROW
  return numeric.length >= VALUES_PER_ROW * Math.max(3, rows.length) && isAxis(grid, rows[0], numeric)
}

/** From 0 for equal numbers to 1 for those of quite another size or sign. */
const contrast = (a: number, b: number): number => (a === b ? 0 : Math.abs(a - b) / (Math.abs(a) + Math.abs(b)))

/** A wide table of bare numbers that are alike along each row, and of unlike sizes down each column. */
function hasSeriesInRows(grid: Grid, { columns, numeric }: Layout, rows: readonly number[]): boolean {
  const isWide = rows.length > 1 && numeric.length >= Math.max(LEAST_IN_SERIES, rows.length + 2)
  if (!isWide || columns.length > numeric.length) return false
  if (!rows.every((row) => numeric.every((column) => isNumber(grid.form(row, column))))) return false
  const series = rows.map((row) => numeric.map((column) => grid.columns[column].numbers[row]))
  const along = series.flatMap((values) => values.slice(1).map((value, n) => contrast(value, values[n])))
  const down = series.slice(1).flatMap((values, row) => values.map((value, n) => contrast(value, series[row][n])))
  // An x before its repeated readings is no part of their series.
  const opensWithX = (values: readonly number[]): boolean => {
    const [first, ...others] = values.slice(1).map((value, n) => Math.abs(value - values[n]))
    return others.every((step) => first > STANDS_OUT * step)
  }
  const isUnlike = median(down) > Math.max(UNLIKE, STANDS_OUT * median(along))
  return isUnlike && series.filter(opensWithX).length < rows.length / 2
}

function isAxis(grid: Grid, row: number, columns: readonly number[]): boolean {
  const values = columns.map((column) => (isValue(grid.form(row, column)) ? grid.columns[column].numbers[row] : NaN))
  return !values.includes(NaN) && hasStrictTrend(values)
}

/** One of the first rows holds times or wavelengths under such a name, and those below it are wells or samples. */
function runsAlongAxis(grid: Grid, { columns, numeric }: Layout, rows: readonly number[]): boolean {
  const labels = columns.filter((column) => column < numeric[0])
  const hasLabel = (row: number, label: RegExp): boolean => labels.some((column) => label.test(grid.text(row, column)))
  const isClock = (row: number, column: number): boolean =>
    grid.form(row, column) === Form.Moment || asDuration(grid.columns[column].rich[row]) !== undefined
  const isTimes = (row: number): boolean =>
    (hasLabel(row, AXIS_LABEL) && isAxis(grid, row, numeric)) ||
    (hasLabel(row, /^time\b/i) && numeric.every((column) => isClock(row, column)))
  return numeric.length >= LEAST_TIMES && rows.slice(0, MOST_LABEL_COLUMNS + 1).some(isTimes)
}

/** Many labelled rows under a still longer row of numbers that step one way. */
function isLabelledKinetics(grid: Grid, { rows, columns, numeric, headerRow }: Layout): boolean {
  const isWide = rows.length >= MOST_QUANTITIES && numeric.length > rows.length
  return isWide && headerRow !== undefined && columns[0] < numeric[0] && isAxis(grid, headerRow - 1, numeric)
}

/** In a workbook, a quantity is typed in or calculated throughout. */
function isCalculatedByColumn(grid: Grid, columns: readonly number[], rows: readonly number[]): boolean {
  const formulasIn = (column: number): number => rows.filter((row) => grid.columns[column].formulas[row]).length
  const calculated = columns.filter((column) => formulasIn(column) === rows.length).length
  const typed = columns.filter((column) => formulasIn(column) === 0).length
  return typed > 0 && calculated >= columns.length / 2
}

/** The reverse: one row is typed, and another is calculated from the cells above or below it, and is no mean. */
function isCalculatedByRow(grid: Grid, columns: readonly number[], rows: readonly number[]): boolean {
  const isTyped = (row: number, column: number): boolean =>
    grid.form(row, column) === Form.Stored && !grid.columns[column].formulas[row]
  const isCalculated = (row: number, column: number): boolean => {
    const formula = grid.columns[column].formulas[row]
    return formula !== undefined && !formula.isSummary && formula.inputs.length === 0
  }
  const least = Math.max(LEAST_IN_SERIES, MOST_OF_ROW * columns.length)
  return [isTyped, isCalculated].every((test) =>
    rows.some((row) => columns.filter((column) => test(row, column)).length >= least)
  )
}

/** In a workbook, a named first row that steps one way is x, even if some of the few rows below it have no name. */
function opensWithLongSweep(grid: Grid, labels: number[], columns: number[], rows: readonly number[]): boolean {
  const isLong = rows.length > 1 && columns.length >= Math.max(LEAST_TIMES, 2 * rows.length)
  const isNamed = labels.some((column) => grid.isWord(rows[0], column))
  return isLong && isNamed && grid.form(rows[0], columns[0]) === Form.Stored && isAxis(grid, rows[0], columns)
}

/** In a workbook, a label and typed numbers that were taken for names may be the first of the quantities. */
function rowOfNumbers(grid: Grid, { rows, columns, numeric }: Layout, { row }: Header): number | undefined {
  const stored = numeric.filter((column) => grid.form(row - 1, column) === Form.Stored)
  const isLabelled = numeric[0] > columns[0] && grid.isWord(row - 1, columns[0])
  const isBare = wordsOver(grid, row - 1, numeric).length === 0
  return row === rows[0] && isLabelled && isBare && stored.length > numeric.length / 2 ? row : undefined
}

/** Rows that each open with a name of their own, with no names above them. They are long, or their names have units. */
export function looksSideways(grid: Grid, layout: Layout, header: Header): boolean {
  const { columns, numeric } = layout
  const { headings } = header
  const headerRow = layout.headerRow ?? rowOfNumbers(grid, layout, header)
  const rows = [...(headerRow ? [headerRow - 1] : []), ...layout.rows.subarray(0, MOST_QUANTITIES + 1)]
  if (layout.rows.length <= MOST_WELLS && runsAlongAxis(grid, layout, rows)) return true
  if (layout.rows.length <= MOST_WELLS && isLabelledKinetics(grid, layout)) return true
  if (rows.length > MOST_QUANTITIES) return false
  const labels = columns.slice(0, MOST_LABEL_COLUMNS).filter((column) => !numeric.includes(column))
  const values = numeric.filter((column) => column > (labels.at(-1) ?? -1))
  const named = values.filter((column) => headings[columns.indexOf(column)].name)
  if (values.length < LEAST_VALUES || (headerRow === undefined && named.length > values.length / 4)) return false
  if (isCalculatedByColumn(grid, values, rows)) return false
  const mayBeTurned = labels.length > 0 || values.length >= rows.length
  if (mayBeTurned && isCalculatedByRow(grid, values, rows)) return true
  if (opensWithLongSweep(grid, labels, values, rows)) return true
  if (labels.length === 0) return isLongAxis(grid, layout, rows) || hasSeriesInRows(grid, layout, rows)
  // Settings repeat one value for each channel.
  const varies = (row: number): boolean =>
    new Set(values.map((column) => grid.text(row, column)).filter(Boolean)).size > 2
  if (rows.filter(varies).length < 2) return false
  // A first row that counts the measurements needs no name.
  const countsFrom = (start: number): boolean =>
    values.every((column, n) => grid.text(rows[0], column) === `${n + start}`)
  const isCounted = headerRow !== undefined && [0, 1].some(countsFrom)
  const lacksName = isCounted || (headerRow !== undefined && grid.text(rows[1], labels[0]).endsWith('1'))
  const names = labels.find((column) =>
    rows.slice(Number(lacksName)).every((row) => grid.form(row, column) === Form.Text)
  )
  if (names === undefined || columns.length - numeric.length > labels.length + 1) return false
  const texts = rows.map((row) => grid.text(row, names))
  // The rows of a microplate are called A, B, C.
  if (headerRow !== undefined && 'ABCDEFGHIJKLMNOP'.startsWith(texts.slice(1).join('') || '?')) return false
  const withUnits = texts.filter((text) => splitUnit(text).unit)
  // Under a row of settings, "t1", "t2" and "t3" are the trials.
  const areTrials =
    headerRow !== undefined && texts.slice(1).every((text, n) => text === texts[1].replace(/1$/, `${n + 1}`))
  const spelled = rows.map((row) => labels.map((column) => grid.text(row, column)).join())
  const isLong = values.length >= rows.length + (isCounted ? 1 : 2)
  return (isLong || areTrials || withUnits.length > rows.length / 2) && new Set(spelled).size === rows.length
}

function turnInto(result: Grid, grid: Grid, top: number): void {
  grid.columns.forEach(({ forms, numbers, texts, rich, lastFraction }, column) => {
    const at = top + column
    for (let row = grid.top; row < grid.rows; row++) {
      if (forms[row] === Form.Empty || grid.comments.has(row)) continue
      const into = result.column(row - grid.top)
      into.forms[at] = forms[row]
      into.numbers[at] = numbers[row]
      if (texts[row] !== undefined) into.texts[at] = texts[row]
      if (rich[row]) into.rich[at] = rich[row]
      if (row === lastFraction) into.lastFraction = at
    }
  })
}

/** Rows become columns, counted from the grid's own first, and further folds go below. Comments are left out. */
export function turned(folds: readonly Grid[]): Grid {
  const [grid] = folds
  const result = new Grid(folds.reduce((rows, { columns }) => rows + columns.length, 0))
  let filled = 0
  for (const fold of folds) {
    turnInto(result, fold, filled)
    filled += fold.columns.length
  }
  result.merges = grid.merges
    .filter(({ top, left }) => top >= grid.top && top < grid.rows && left >= grid.left)
    .map(({ top, bottom, left, right }) => ({
      top: left - grid.left,
      bottom: right - grid.left,
      left: top - grid.top,
      right: bottom - grid.top
    }))
  return result
}

/** Says that a table was turned, and keeps it turned for the remedies of its other notes. */
export function withTurnNoted(notes: readonly Note[], block: string | undefined): Note[] {
  const chosen = block === undefined ? {} : { block }
  const turn: Note = {
    message: 'Each row of the file was read as one quantity. Rows and ranges are counted in the turned table.',
    remedy: { label: 'Read quantities in columns', options: { ...chosen, quantitiesIn: 'columns' } }
  }
  const kept = notes.map(({ message, remedy }): Note => {
    if (!remedy) return { message }
    return { message, remedy: { ...remedy, options: { ...chosen, ...remedy.options, quantitiesIn: 'rows' } } }
  })
  return [turn, ...kept]
}
