/**
 * Cuts between tables that stand above each other. Rows without a number part a grid into bands. Each band either
 * carries on the table above it or starts a new one, by what stands between them, by its columns and by its x.
 */
import { extent, indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { isUnit } from '@shared/table/units'
import { OPENS_WITH_SIGN } from '../columns/stated-errors'
import { type Grid, isValue } from '../grid'
import { splitUnit } from '../header/heading'
import { areToldApart, follows, isSweep, numbersAt, startsAgain, trend } from './axis'
import {
  type ColumnCount,
  countColumns,
  countRows,
  denseColumns,
  heightOf,
  isBlank,
  isHeading,
  isLabelled,
  rowsIn,
  type Span,
  valuesOver,
  wordsOver
} from './counts'
import { readsLikeNext } from './edge-rows'
import { namesAbove } from './leading-rows'
import { partedFromSettings } from './settings-table'
import { hasSummaryLabel } from './summary-rows'

/** Bands that make one table. */
interface Stack extends Span {
  lastBand: Span
  bands: number
  counts: ColumnCount[]
  /** The rows of words and comments above it. */
  titles: number[]
}

/** What stands between two bands. */
type Break = 'blank' | 'remark' | 'same-heading' | 'title' | 'next-run' | 'heading'

const MOST_ROWS_IN_BREAK = 6
const MOST_BLANK_ROWS = 2
const SCALE = 20
const HABIT = 100
const MOST_TITLES = 40
export const LEAST_SIDEWAYS_VALUES = 4

/** "2, Time, Force, Strain" over a row of units opens the second run. */
function isNumberedHeading(grid: Grid, row: number): boolean {
  const counts = countRows(grid)
  const words = counts.words(row)
  if (counts.values(row) !== 1 || words < 2 || !isValue(grid.form(row, 0))) return false
  return counts.values(row + 1) === 0 && counts.words(row + 1) === words && counts.values(row + 2) === words
}

/** Whether only readings such as "<0.1" stand between two rows, under the numbers of the upper one. */
function areBridged(grid: Grid, upper: number, lower: number): boolean {
  const counts = countRows(grid)
  if (counts.words(upper + 1) === 0 || counts.words(lower - 1) === 0) return false
  const columns = valuesOver(grid, upper, [...grid.columns.keys()])
  for (let row = upper + 1; row < lower; row++)
    if (!columns.every((column) => grid.isNearNumber(row, column))) return false
  return true
}

function bandsOf(grid: Grid): Span[] {
  const counts = countRows(grid)
  const bands: Span[] = []
  let band: Span | undefined
  for (let row = grid.top; row < grid.rows; row++) {
    const values = counts.values(row)
    if (values === 0 || isNumberedHeading(grid, row)) continue
    // Some programs write an empty line after every row.
    const isDoubleSpaced =
      band?.bottom === row - 2 &&
      counts.values(row - 2) === values &&
      [row - 3, row - 1, row + 1].every((other) => isBlank(grid, other))
    if (band && (band.bottom === row - 1 || isDoubleSpaced || areBridged(grid, band.bottom, row))) band.bottom = row
    else {
      band = { top: row, bottom: row }
      bands.push(band)
    }
  }
  return bands
}

const textOf = (grid: Grid, row: number): string => grid.rowTexts(row).join('\t').trim()

/** "Scan 1", "Scan 2" and "Scan B" have the same wording. */
const wordingOf = (grid: Grid, row: number): string =>
  textOf(grid, row)
    .match(/\p{L}{2,}/gu)
    ?.join() ?? ''

/** Two words over many columns are names if one of them states a unit. */
function namesQuantities(grid: Grid, row: number, columns: readonly number[]): boolean {
  const words = wordsOver(grid, row, columns)
  return words.length > 1 && words.some((column) => isUnit(splitUnit(grid.text(row, column)).unit))
}

/** "error, error" is a failed reading, and so is "<0.1, n.d.". */
function namesColumns(grid: Grid, row: number, columns: readonly number[]): boolean {
  if (grid.comments.has(row) || !(isHeading(grid, row, columns) || namesQuantities(grid, row, columns))) return false
  if (columns.some((column) => grid.isNearNumber(row, column))) return false
  return columns.length === 1 || new Set(columns.map((column) => grid.text(row, column)).filter(Boolean)).size > 1
}

/** "$ROI:" is a keyword, and "now with 20 swings" takes up the title "Period of 10 swings". */
function opensSection(grid: Grid, { titles }: Stack, text: string): boolean {
  const wordsIn = (line: string): string[] => line.toLowerCase().match(/\p{L}{4,}/gu) ?? []
  const title = titles.flatMap((row) => wordsIn(textOf(grid, row)))
  return text.endsWith(':') || (/ \d|\d /.test(text) && wordsIn(text).some((word) => title.includes(word)))
}

/** In a single column, a word with no gap around it is a failed reading, unless it follows a lone count. */
function isFailedReading(grid: Grid, stack: Stack, band: Span, column: number): boolean {
  const hasGap = rowsIn({ top: stack.bottom, bottom: band.top }, (row) => isBlank(grid, row)).length > 0
  const isCount = heightOf(stack) === 1 && Number.isInteger(grid.columns[column].numbers[stack.top])
  const isAlone = countRows(grid).filled(band.top - 1) === 1
  const isLabel =
    hasSummaryLabel(grid, band.top - 1, column) || opensSection(grid, stack, grid.text(band.top - 1, column))
  return isAlone && !hasGap && !isCount && !isLabel
}

/** "1, 2, 3, 4" numbers the trials of the table below it. */
function countsTrials(grid: Grid, row: number, columns: readonly number[]): boolean {
  return columns.length >= LEAST_SIDEWAYS_VALUES && columns.every((column, n) => grid.text(row, column) === `${n + 1}`)
}

function breakBetween(grid: Grid, stack: Stack, band: Span, columns: readonly number[]): Break {
  const between = { top: stack.bottom + 1, bottom: band.top - 1 }
  const isWritten = (row: number): boolean =>
    countRows(grid).words(row) > 0 || (grid.comments.has(row) && /\p{L}{2}/u.test(textOf(grid, row)))
  const written = rowsIn(between, isWritten)
  if (heightOf(band) > 1 && countsTrials(grid, band.top, columns)) return 'heading'
  if (written.length === 0) return 'blank'
  const own = stack.titles.map((row) => textOf(grid, row))
  const isNamed = columns.length > 1 && columns.every((column) => grid.form(band.top - 1, column) === Form.Text)
  if (stack.top === stack.bottom && heightOf(band) > 2 && isNamed && !isHeading(grid, stack.top - 1, columns))
    return 'heading'
  const headings = written.filter((row) => namesColumns(grid, row, columns))
  const isWord = columns.length === 1 && isFailedReading(grid, stack, band, columns[0])
  const isNew = headings.some((row) => !own.includes(textOf(grid, row)))
  if ((isNew && !isWord) || (written.length > MOST_ROWS_IN_BREAK && !grid.comments.has(written[0]))) return 'heading'
  if (!isNew && headings.length === written.length) return 'same-heading'
  const wordings = stack.titles.map((row) => wordingOf(grid, row))
  const repeats = written.filter((row) => wordings.includes(wordingOf(grid, row)))
  if (repeats.some((row) => grid.comments.has(row) && !own.includes(textOf(grid, row)))) return 'next-run'
  const opensAlike =
    grid.comments.has(stack.top - 1) && grid.comments.has(band.top - 1) && heightOf(band) === heightOf(stack)
  if (opensAlike && !follows(grid, columns[0], stack, band)) return 'next-run'
  return repeats.length > 0 || (heightOf(between) > 1 && !isWord) ? 'title' : 'remark'
}

/** A row of means, or of stated uncertainties, belongs to the table above it. */
function isFoot(grid: Grid, { top, bottom }: Span): boolean {
  const filled = indicesWhere(grid.columns.length, (column) => grid.form(top, column) !== Form.Empty)
  if (top === bottom && filled.every((column) => OPENS_WITH_SIGN.test(grid.text(top, column)))) return true
  return rowsIn({ top, bottom }, (row) => !hasSummaryLabel(grid, row, filled[0])).length === 0
}

/** Whether the band fills the same columns as the table, with the same kind of cell. */
function hasSameShape(grid: Grid, stack: Stack, band: Span, counts: readonly ColumnCount[]): boolean {
  const lastFilled = valuesOver(grid, stack.bottom, denseColumns(stack.counts))
  const isNamed = (column: number): boolean => stack.titles.some((row) => grid.form(row, column) === Form.Text)
  const isCalculated = (row: number): boolean => lastFilled.every((column) => grid.columns[column].formulas[row])
  const isMissing = (column: number): boolean => grid.form(band.top, column) === Form.Missing
  return (
    lastFilled.every((column) => counts[column].values > 0 || isMissing(column)) &&
    denseColumns(counts).every((column) => stack.counts[column].values > 0 || isNamed(column)) &&
    [stack.lastBand.top, stack.bottom].some((row) => isLabelled(grid, row) === isLabelled(grid, band.top)) &&
    (lastFilled.length === 0 || isCalculated(stack.bottom) || !isCalculated(band.top) || heightOf(band) < 3)
  )
}

/** Whether the table so far is one row such as "blank, 0.01, 21", under names for the band's columns or like its readings. */
function startsWithWord(grid: Grid, stack: Stack, counts: readonly ColumnCount[]): boolean {
  const [x, ...others] = denseColumns(counts)
  return (
    heightOf(stack) === 1 &&
    others.length > 1 &&
    grid.form(stack.top, x) === Form.Text &&
    others.every((column) => isValue(grid.form(stack.top, column))) &&
    ([x, ...others].every((column) => grid.form(namesAbove(grid, stack.top, others), column) === Form.Text) ||
      readsLikeNext(grid, stack.top, [x, ...others]))
  )
}

/** Whether the table so far is one row under its names, with constants beside the first of the band's measurements. */
function startsWithLongerRow(grid: Grid, stack: Stack, band: Span, counts: readonly ColumnCount[]): boolean {
  const columns = denseColumns(counts)
  if (heightOf(stack) > 1 || columns.length < 2 || band.top > stack.bottom + 2) return false
  return columns.every((column) => {
    const ratio = grid.columns[column].numbers[stack.top] / numbersAt(grid, column, band, 'top', 1)[0]
    return (
      grid.form(stack.top - 1, column) === Form.Text &&
      isValue(grid.form(stack.top, column)) &&
      ratio > 0.5 &&
      ratio < 2
    )
  })
}

/** A row or two, with a word, set far off or far from the table's numbers in size, are a result and no measurement. */
function isAfterthought(grid: Grid, stack: Stack, band: Span, columns: readonly number[]): boolean {
  if (heightOf(band) > 2 || heightOf(stack.lastBand) < 3) return false
  const isOutOfScale = (column: number): boolean => {
    const [low, high] = extent(numbersAt(grid, column, stack, 'bottom').map(Math.abs))
    return numbersAt(grid, column, band, 'top').some(
      (value) => Math.abs(value) > SCALE * high || Math.abs(value) < low / SCALE
    )
  }
  const hasWord = columns.some((column) => grid.isWord(band.top, column))
  return hasWord || band.top - stack.bottom > MOST_BLANK_ROWS + 1 || columns.some(isOutOfScale)
}

function carriesOn(grid: Grid, stack: Stack, band: Span, counts: readonly ColumnCount[], isGiven: boolean): boolean {
  const columns = denseColumns(stack.counts)
  const [x] = columns
  const kind = breakBetween(grid, stack, band, denseColumns(counts))
  if (kind === 'heading') return false
  if (kind === 'blank' && (isGiven || isFoot(grid, band))) return true
  if (kind === 'blank' && (startsWithWord(grid, stack, counts) || startsWithLongerRow(grid, stack, band, counts)))
    return true
  const isAlike = hasSameShape(grid, stack, band, counts)
  if (isGiven) return isAlike
  if (kind === 'next-run') return isAlike && (heightOf(band) === 1 || areToldApart(grid, stack.lastBand, band))
  const isHeaded = stack.titles.some((row) => isHeading(grid, row, columns))
  // Long rows under no names are a sideways table, whose x is not in a column.
  if (!isHeaded && isLabelled(grid, band.top) && columns.length >= LEAST_SIDEWAYS_VALUES)
    return kind === 'blank' && isAlike && Math.min(heightOf(stack.lastBand), heightOf(band)) === 1
  if (follows(grid, x, stack, band) && isValue(grid.form(band.top, x)))
    return (
      isAlike || ((isHeaded || columns.length > 1) && isLabelled(grid, stack.bottom) === isLabelled(grid, band.top))
    )
  if (!isAlike || (kind === 'blank' && isAfterthought(grid, stack, band, columns))) return false
  if (areToldApart(grid, stack.lastBand, band)) return true
  if (kind === 'title' || (columns.length > 1 && startsAgain(grid, x, stack, band))) return false
  if (columns.length === 1 || !isSweep(grid, x, stack)) return true
  // After a remark, a sweep that jumps is a new one. After a blank row, it fills gaps or goes back.
  if (kind === 'remark') return !isSweep(grid, x, band)
  const values = numbersAt(grid, x, band, 'top')
  const isJumbled = new Set(values).size > 2 && trend(values) === 0
  return kind !== 'blank' || !isJumbled || heightOf(band) > heightOf(stack)
}

/** A table that has gone on past many breaks goes on past a blank line, which spares a long file the tests. */
function keepsHabit(grid: Grid, stack: Stack, band: Span): boolean {
  const counts = countRows(grid)
  const isAlike = counts.values(band.top) === counts.values(stack.bottom)
  return stack.bands >= HABIT && isAlike && band.top === stack.bottom + 2 && isBlank(grid, band.top - 1)
}

/** The spans of the numbers of each table. In a range that the user `isGiven`, only another header starts a table. */
export function stacksOf(grid: Grid, isGiven = false): Span[] {
  const stacks: Stack[] = []
  for (const band of bandsOf(grid)) {
    const stack = stacks.at(-1)
    if (stack && keepsHabit(grid, stack, band)) {
      stack.bottom = band.bottom
      stack.lastBand = band
      continue
    }
    const counts = countColumns(grid, band)
    if (stack && carriesOn(grid, stack, band, counts, isGiven)) {
      stack.bottom = band.bottom
      stack.lastBand = band
      stack.bands++
      stack.counts = stack.counts.map(({ values, words }, column) => ({
        values: values + counts[column].values,
        words: words + counts[column].words
      }))
      continue
    }
    const top = Math.max(grid.top, (stack?.bottom ?? -1) + 1, band.top - MOST_TITLES)
    const titles = rowsIn({ top, bottom: band.top - 1 }, (row) => !isBlank(grid, row))
    stacks.push({ ...band, lastBand: band, bands: 1, counts, titles })
  }
  return isGiven ? stacks : stacks.flatMap((stack) => partedFromSettings(grid, stack))
}

/** One part for each span. The words between two go to the lower, but for a footer that a blank row follows. */
export function partsAround(grid: Grid, spans: readonly Span[]): Grid[] {
  if (spans.length < 2) return [grid]
  const tops = spans.map((span, n) => {
    if (n === 0) return grid.top
    const between = { top: spans[n - 1].bottom + 1, bottom: span.top - 1 }
    const [blank] = rowsIn(between, (row) => isBlank(grid, row))
    return blank === undefined || blank === between.bottom ? between.top : blank
  })
  return tops.map((top, n) => grid.part({ top, bottom: (tops[n + 1] ?? grid.rows) - 1 }))
}
