/**
 * One series wrapped over lines in a file that states no start and step. Its values show it: read along the lines,
 * they take steps of one size, from the end of a line to the next as anywhere else. In a table, that step stands out.
 */
import { extent, tabulate } from '@shared/numeric/arrays'
import { rangeName } from '@shared/table/area'
import { Form } from '@shared/table/cell'
import type { ImportedColumn, Note } from '@shared/table/table'
import { brief, grouped } from '@shared/words'
import { isNoValueCode } from '../columns/missing-code'
import { tidy } from '../columns/time-axis'
import { type Grid, isNumber } from '../grid'
import type { Header } from '../header/header'
import type { BlockTable } from '../block-table'
import type { Block } from './block'
import { countRows } from './counts'
import type { Layout } from './layout'

interface Wrapping {
  /** The columns of the series. */
  columns: number[]
  /** The column that gives the x of each line's first value, and its step from line to line. */
  lead?: { column: number; step: number }
  /** No table is likely to look like this. */
  isPlain: boolean
}

const LEAST_LINES = 4
const LEAST_WIDTH = 4
/** Nobody repeats a reading at so many settings, whose step just happens to be the number of repeats. */
const MANY_LINES = 40
/** One for x, and one for the series. */
const MOST_NAMES = 2
const MOST_COMPARED = 4000
/** Tuned: along a smooth series, a step down a column is at least this many times a step along a line. */
const SMOOTH = 1.6
/** Tuned: the mean steps at the places of a line differ by less than this factor, even with a few sharp peaks. */
const ALIKE = 3

/** Whether the values are smoother along the lines than down the columns, or at least no rougher. */
function textureOf(grid: Grid, rows: Uint32Array, columns: readonly number[]): 'smooth' | 'alike' | undefined {
  const width = columns.length
  // The last line may be short, or filled up with zeros.
  const pairs = rows.length - 2
  const stride = Math.ceil(pairs / MOST_COMPARED)
  const valueAt = (line: number, place: number): number => {
    const { forms, numbers } = grid.columns[columns[place % width]]
    const row = rows[line + Math.floor(place / width)]
    return isNumber(forms[row]) ? numbers[row] : NaN
  }
  const stepsOver = (distance: number): Float64Array =>
    tabulate(width, (place) => {
      let total = 0
      for (let line = 0; line < pairs; line += stride)
        total += Math.abs(valueAt(line, place + distance) - valueAt(line, place))
      return total
    })
  const along = stepsOver(1)
  if (along.some(Number.isNaN)) return undefined
  const [least, most] = extent(along)
  const [down] = extent(stepsOver(width))
  if (most === 0 || most > ALIKE * least || most > SMOOTH * down) return undefined
  return down > SMOOTH * most ? 'smooth' : 'alike'
}

/** Undefined unless a column rises or falls in even steps. */
function evenStep(grid: Grid, rows: Uint32Array, column: number): number | undefined {
  const { forms, numbers } = grid.columns[column]
  const first = numbers[rows[0]]
  const step = (numbers[rows[rows.length - 1]] - first) / (rows.length - 1)
  const isOnStep = (row: number, n: number): boolean =>
    isNumber(forms[row]) && Math.abs(numbers[row] - first - n * step) < 0.01 * Math.abs(step)
  return rows.every(isOnStep) ? step : undefined
}

function wrappingByValues(grid: Grid, { rows, numeric, columns }: Layout): Wrapping | undefined {
  if (rows.length < LEAST_LINES || numeric.length < 3) return undefined
  const isWide = numeric.length >= LEAST_WIDTH
  if (isWide && textureOf(grid, rows, numeric) === 'smooth') return { columns: numeric, isPlain: true }

  // Pairs of x and y may be wrapped too.
  const xs = numeric.filter((_, place) => place % 2 === 0)
  const arePairs = isWide && numeric.length % 2 === 0 && textureOf(grid, rows, xs) === 'smooth'
  if (arePairs) return { columns: numeric, isPlain: false }

  const [column, ...others] = numeric
  const isShort = grid.form(rows[rows.length - 1], numeric[numeric.length - 1]) === Form.Empty
  const step = evenStep(grid, rows.subarray(0, MOST_COMPARED), column)
  if (step === undefined) {
    const isAlike = isWide && isShort && textureOf(grid, rows, numeric) !== undefined
    return isAlike ? { columns: numeric, isPlain: false } : undefined
  }
  const found = { columns: others, lead: { column, step } }
  const texture = textureOf(grid, rows, others)
  const hasWideLines = others.length >= LEAST_WIDTH
  if (step !== others.length) return hasWideLines && texture === 'smooth' ? { ...found, isPlain: true } : undefined
  if (!hasWideLines) return texture && { ...found, isPlain: texture === 'smooth' && others.length > 2 }
  const hasSign = columns[0] !== column || rows.length >= MANY_LINES
  return { ...found, isPlain: isShort || texture === 'smooth' || (texture === 'alike' && hasSign) }
}

/** Names speak against it, but they may be the words of a title. */
function wrappingOf(grid: Grid, layout: Layout, { headings }: Header): Wrapping | undefined {
  const names = new Set(headings.map(({ name }) => name).filter((name) => /\p{L}/u.test(name)))
  const found = wrappingByValues(grid, layout)
  if (!found || names.size <= MOST_NAMES) return found
  const isIndexed = found.lead?.step === found.columns.length && found.columns.length >= LEAST_WIDTH
  return found.isPlain && isIndexed && textureOf(grid, layout.rows, found.columns) === 'smooth'
    ? { ...found, isPlain: false }
    : undefined
}

/** Undefined where a cell needs more than copying, or the lines hold anything but their numbers and one tag. */
function valuesAlong(grid: Grid, layout: Layout, columns: readonly number[]): Float64Array | undefined {
  const { rows, numeric } = layout
  const tags = layout.columns.filter((column) => !numeric.includes(column))
  const isTag = (column: number): boolean => rows.every((row) => grid.text(row, column) === grid.text(rows[0], column))
  if (!tags.every(isTag)) return undefined
  const values: number[] = []
  const seen = new Set<number>()
  for (const [line, row] of rows.entries()) {
    for (const [place, column] of columns.entries()) {
      const { forms, numbers, rich } = grid.columns[column]
      if (forms[row] === Form.Empty && line === rows.length - 1) continue
      const isInPlace = values.length === line * columns.length + place
      if (!isInPlace || !isNumber(forms[row]) || rich[row] || isNoValueCode(numbers[row])) return undefined
      seen.add(forms[row])
      values.push(numbers[row])
    }
  }
  const mayGroup = seen.has(Form.CommaOrThousands) && !seen.has(Form.Comma)
  return mayGroup ? undefined : Float64Array.from(values)
}

function columnsOf(grid: Grid, top: number, { columns, lead }: Wrapping, values: Float64Array): ImportedColumn[] {
  const start = lead ? grid.columns[lead.column].numbers[top] : 0
  const step = lead ? lead.step / columns.length : 1
  const x = tabulate(values.length, (n) => tidy(start + n * step, step))
  const areCounts = lead !== undefined && step === 1 && values.every((value) => Number.isInteger(value) && value >= 0)
  const names = areCounts ? ['Channel', 'Counts'] : [step === 1 ? 'Index' : 'x', 'y']
  return [x, values].map((series, n) => ({ name: names[n], unit: '', values: series }))
}

/** The block as x and y, where it is plainly one series. */
export function runOnSeries({ part, contents, area }: Block): BlockTable | undefined {
  if (!contents) return undefined
  const { layout, header } = contents
  const { rows } = layout
  const wrapping = wrappingOf(part, layout, header)
  if (!wrapping?.isPlain) return undefined
  // A line that was taken for something else would shift all values after it.
  const counts = countRows(part)
  const isWhole = area.bottom - rows[0] + 1 === rows.length && counts.values(rows[0] - 1) !== counts.values(rows[0])
  const keepsStep = !wrapping.lead || evenStep(part, rows, wrapping.lead.column) !== undefined
  const values = isWhole && keepsStep ? valuesAlong(part, layout, wrapping.columns) : undefined
  if (!values) return undefined
  const columns = columnsOf(part, rows[0], wrapping, values)
  const [start, next] = columns[0].values
  const axis = wrapping.lead
    ? `The number that opens each line was taken for the x of its first value, so x runs from ${brief(start, 8)} in steps of ${brief(next - start, 8)}.`
    : 'They were numbered from 0.'
  const lines = { ...area, top: rows[0] }
  const note = {
    message: `The lines from row ${rows[0] + 1} on were read as one series of ${grouped(values.length)} values. ${axis}`,
    remedy: { label: 'Read the lines as rows', options: { range: rangeName(lines) } }
  }
  return { columns, notes: [note], area: lines, used: { headerRow: 0 } }
}

/** For a table that was read by its columns, though it may be one series. */
export function runOnNotes(grid: Grid, layout: Layout, header: Header): Note[] {
  const wrapping = wrappingOf(grid, layout, header)
  if (!wrapping) return []
  const { lead, columns } = wrapping
  const sign =
    lead?.step === columns.length
      ? `The first column steps by ${lead.step}, which is the number of values beside it.`
      : 'The values seem to go on from the end of each row to the next.'
  return [
    {
      message: `${sign} Each column was read as one quantity. If they are one series wrapped over lines, save it with one value on each line.`
    }
  ]
}
