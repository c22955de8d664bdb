/** One series wrapped over lines under its start, step and end, as diffractometers write it. */
import { tabulate } from '@shared/numeric/arrays'
import { rangeName } from '@shared/table/area'
import type { ImportedColumn } from '@shared/table/table'
import { brief, grouped } from '@shared/words'
import { tidy } from '../columns/time-axis'
import { type Grid, isNumber } from '../grid'
import { numberSetting, settingsAbove } from '../header/settings'
import type { BlockTable } from '../block-table'
import { countRows, rowsIn, type Span } from './counts'

interface Axis {
  start: number
  step: number
  size: number
}

const MOST_ROWS_ABOVE = 100
const LEAST_SIZE = 8
/** Fewer numbers on a line under labelled settings are the columns of a table. */
const LEAST_WIDTH = 4
const PLACE = '(x|2 ?theta|angle|position)'
const START = new RegExp(`^(start|first|begin|min)( ?${PLACE})?$|^${PLACE} ?(start|first|min)$`, 'i')
const STEP = new RegExp(`^(step( ?(size|width))?|increment|delta ?${PLACE}|${PLACE} ?step)$`, 'i')
const END = new RegExp(`^(end|stop|finish|last|max)( ?${PLACE})?$|^${PLACE} ?(end|stop|last|max)$`, 'i')

function numbersIn(grid: Grid, row: number): number[] {
  const end = grid.columns.findIndex(({ forms }) => !isNumber(forms[row]))
  return grid.columns.slice(0, end < 0 ? undefined : end).map(({ numbers }) => numbers[row])
}

/** None unless the step goes into the range a whole number of times. */
function axisOf(start: number, step: number, end: number): Axis[] {
  const steps = (end - start) / step
  return steps >= LEAST_SIZE - 1 && Math.abs(steps - Math.round(steps)) < 0.05
    ? [{ start, step, size: Math.round(steps) + 1 }]
    : []
}

function axesStatedIn(grid: Grid, row: number): Axis[] {
  const [a, b, c] = numbersIn(grid, row)
  return [...axisOf(a, b, c), ...axisOf(a, c, b)]
}

function axesStatedAbove(grid: Grid, row: number): Axis[] {
  const settings = settingsAbove(grid, row)
  const [start, step, end] = [START, STEP, END].map((label) => numberSetting(settings, label)?.value ?? NaN)
  return axisOf(start, step, end)
}

/** The series of `size` values that fill the lines from `top` on. Each starts on a line of its own. */
function seriesFrom(grid: Grid, top: number, size: number): { series: Float64Array[]; span: Span } | undefined {
  const counts = countRows(grid)
  const width = counts.values(top)
  const lines = Math.ceil(size / width)
  const series: Float64Array[] = []
  // The last line may be filled up with zeros.
  const holds = (row: number, length: number): boolean => {
    const numbers = numbersIn(grid, row)
    return numbers.length >= length && numbers.length <= width && numbers.slice(length).every((value) => value === 0)
  }
  let row = top
  for (; counts.values(row) > 0 && counts.words(row) === 0; row += lines) {
    const widthAt = (line: number): number => Math.min(width, size - line * width)
    if (row + lines > grid.rows) return undefined
    for (let line = 0; line < lines; line++) if (!holds(row + line, widthAt(line))) return undefined
    series.push(tabulate(size, (n) => grid.columns[n % width].numbers[row + Math.floor(n / width)]))
    // Counts may be followed by their uncertainties, but more would be a table that happens to fit.
    if (series.length > 2) return undefined
  }
  return series.length > 0 && lines > 1 ? { series, span: { top, bottom: row - 1 } } : undefined
}

function tableOf(grid: Grid, axis: Axis, top: number, from: number): BlockTable | undefined {
  const found = seriesFrom(grid, top, axis.size)
  if (!found) return undefined
  const { start, step, size } = axis
  const width = countRows(grid).values(top)
  const area = {
    top: from,
    bottom: found.span.bottom,
    left: 0,
    right: Math.max(width, countRows(grid).values(from)) - 1
  }
  const x = tabulate(size, (n) => tidy(start + n * step, step))
  const columns: ImportedColumn[] = [x, ...found.series].map((values, n) => ({
    name: `Column ${n + 1}`,
    unit: '',
    values
  }))
  const note = {
    message: `The lines from row ${top + 1} on were read as ${found.series.length > 1 ? 'two series' : 'one series'} of ${grouped(size)} values, with x from ${brief(start, 8)} in steps of ${brief(step, 8)} as the file states.`,
    remedy: { label: 'Read the lines as rows', options: { range: rangeName({ ...area, top }) } }
  }
  return { columns, notes: [note], area, used: { headerRow: 0 } }
}

/** Analysers print a spectrum in lines that each open with their first channel: "0:", "5:", "10:". */
function numberedSeries(grid: Grid): BlockTable | undefined {
  const counts = countRows(grid)
  const channelOf = (row: number): number => Number(/^(\d+)[:)>]$/.exec(grid.text(row, 0))?.[1])
  const goesOn = (row: number): boolean => channelOf(row + 1) === channelOf(row) + counts.values(row)
  const opens = (row: number): boolean => counts.values(row) > 1 && goesOn(row) && goesOn(row + 1)
  const [top] = rowsIn({ top: 0, bottom: Math.min(MOST_ROWS_ABOVE, grid.rows - 1) }, opens)
  if (top === undefined) return undefined
  let bottom = top
  while (goesOn(bottom)) bottom++
  const values = rowsIn({ top, bottom }, () => true).flatMap((row) =>
    grid.columns.flatMap(({ forms, numbers }) => (isNumber(forms[row]) ? numbers[row] : []))
  )
  const columns = [
    { name: 'Channel', unit: '', values: tabulate(values.length, (n) => channelOf(top) + n) },
    { name: 'Counts', unit: '', values: Float64Array.from(values) }
  ]
  const area = { top, bottom, left: 0, right: counts.values(top) }
  const note = {
    message: `The lines from row ${top + 1} on were read as one spectrum of ${grouped(values.length)} channels.`,
    remedy: { label: 'Read the lines as rows', options: { range: rangeName(area) } }
  }
  return { columns, notes: [note], area, used: { headerRow: 0 } }
}

/** Only where the number of values is just what start, step and end call for. */
export function wrappedSeries(grid: Grid): BlockTable | undefined {
  const counts = countRows(grid)
  const isBare = (row: number): boolean => counts.values(row) > 0 && counts.words(row) === 0
  const isUnderTitle = (row: number): boolean =>
    counts.values(row - 1) === 0 && counts.filled(row - 1) < counts.values(row)
  const opensLines = (row: number): boolean =>
    isBare(row) && (!isBare(row - 1) || counts.values(row - 1) !== counts.values(row) || isUnderTitle(row - 1))
  for (const top of rowsIn({ top: 0, bottom: Math.min(MOST_ROWS_ABOVE, grid.rows - 1) }, opensLines)) {
    const inRow = top > 0 ? axesStatedIn(grid, top - 1).map((axis) => tableOf(grid, axis, top, top - 1)) : []
    const isWide = counts.values(top) >= LEAST_WIDTH
    const labelled = isWide ? axesStatedAbove(grid, top).map((axis) => tableOf(grid, axis, top, top)) : []
    const table = [...inRow, ...labelled].find(Boolean)
    if (table) return table
  }
  return numberedSeries(grid)
}
