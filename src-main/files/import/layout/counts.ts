/** How many numbers and words the rows and columns of a grid hold. Comments count as empty. */
import { indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { type Grid, isValue } from '../grid'

/** Rows `top` to `bottom`. */
export interface Span {
  top: number
  bottom: number
}

export class RowCounts {
  private readonly top: number
  private readonly valueCounts: Uint16Array
  private readonly wordCounts: Uint16Array
  private readonly markCounts: Uint16Array

  constructor({ top, rows, columns, comments }: Grid) {
    const size = Math.max(0, rows - top)
    const values = new Uint16Array(size)
    const words = new Uint16Array(size)
    const marks = new Uint16Array(size)
    for (const { forms } of columns) {
      for (let n = 0; n < size; n++) {
        const form = forms[top + n]
        if (isValue(form)) values[n]++
        else if (form === Form.Text) words[n]++
        else if (form === Form.Missing) marks[n]++
      }
    }
    const commented =
      comments.size < size ? [...comments] : rowsIn({ top, bottom: rows - 1 }, (row) => comments.has(row))
    for (const row of commented) {
      if (row < top || row >= rows) continue
      for (const counts of [values, words, marks]) counts[row - top] = 0
    }
    this.top = top
    this.valueCounts = values
    this.wordCounts = words
    this.markCounts = marks
  }

  values(row: number): number {
    return this.valueCounts[row - this.top] ?? 0
  }

  words(row: number): number {
    return this.wordCounts[row - this.top] ?? 0
  }

  filled(row: number): number {
    return this.values(row) + this.words(row) + (this.markCounts[row - this.top] ?? 0)
  }

  /** From the first row with a number to the last; undefined where there is none. */
  span(): Span | undefined {
    const first = this.valueCounts.findIndex(Boolean)
    if (first < 0) return undefined
    let last = this.valueCounts.length - 1
    while (this.valueCounts[last] === 0) last--
    return { top: this.top + first, bottom: this.top + last }
  }
}

/** Every stage asks about the same grid, and a long one is too slow to count again. */
const rowCounts = new WeakMap<Grid, RowCounts>()
const columnCounts = new WeakMap<Grid, Map<string, ColumnCount[]>>()
const LONG_SPAN = 1000

export function countRows(grid: Grid): RowCounts {
  const counts = rowCounts.get(grid) ?? new RowCounts(grid)
  rowCounts.set(grid, counts)
  return counts
}

export function rowsIn({ top, bottom }: Span, test: (row: number) => boolean): number[] {
  return indicesWhere(Math.max(0, bottom - top + 1), (n) => test(top + n)).map((n) => top + n)
}

export const heightOf = ({ top, bottom }: Span): number => bottom - top + 1

export interface ColumnCount {
  values: number
  words: number
}

function countColumn(grid: Grid, forms: Uint8Array, { top, bottom }: Span): ColumnCount {
  let values = 0
  let words = 0
  const hasComments = grid.comments.size > 0
  const rows = countRows(grid)
  for (let row = top; row <= bottom; row++) {
    if (hasComments && rows.filled(row) === 0) continue
    if (isValue(forms[row])) values++
    else if (forms[row] === Form.Text) words++
  }
  return { values, words }
}

export function countColumns(grid: Grid, span: Span): ColumnCount[] {
  const count = (): ColumnCount[] => grid.columns.map(({ forms }) => countColumn(grid, forms, span))
  if (heightOf(span) < LONG_SPAN) return count()
  const known = columnCounts.get(grid) ?? new Map<string, ColumnCount[]>()
  const key = `${span.top} ${span.bottom}`
  const counts = known.get(key) ?? count()
  columnCounts.set(grid, known.set(key, counts))
  return counts
}

/** The columns that hold mostly numbers, or text that stands for one. */
export function numericColumns(grid: Grid, span: Span): number[] {
  const counts = countColumns(grid, span)
  return indicesWhere(counts.length, (column) => {
    const { values, words } = counts[column]
    if (values === 0 || values >= words) return values > 0
    const near = rowsIn(span, (row) => grid.isNearNumber(row, column)).length
    return values + near >= words - near
  })
}

/** The columns that hold at least half as many numbers as the fullest. */
export function denseColumns(counts: readonly ColumnCount[]): number[] {
  const most = Math.max(1, ...counts.map(({ values }) => values))
  return indicesWhere(counts.length, (column) => counts[column].values >= most / 2)
}

/** Those of some columns in which a row holds a number, a date or a time. */
export const valuesOver = (grid: Grid, row: number, columns: readonly number[]): number[] =>
  columns.filter((column) => isValue(grid.form(row, column)))

export const wordsOver = (grid: Grid, row: number, columns: readonly number[]): number[] =>
  columns.filter((column) => grid.isWord(row, column))

export const isBlank = (grid: Grid, row: number): boolean =>
  countRows(grid).filled(row) === 0 && !grid.comments.has(row)

/** The nearest row above that is not blank, or one above the grid. */
export function rowAbove(grid: Grid, row: number): number {
  let above = row - 1
  while (above >= grid.top && isBlank(grid, above)) above--
  return above
}

/** Whether a row of words alone stands over most of some columns. */
export function isHeading(grid: Grid, row: number, columns: readonly number[]): boolean {
  if (countRows(grid).values(row) > 0) return false
  const named = columns.filter((column) => grid.form(row, column) === Form.Text)
  return named.length >= Math.max(Math.min(2, columns.length), columns.length / 2)
}

/** Whether a word stands to the left of a row's first number. */
export function isLabelled(grid: Grid, row: number): boolean {
  for (let column = 0; column < grid.columns.length; column++) {
    if (isValue(grid.form(row, column))) return false
    if (grid.isWord(row, column)) return true
  }
  return false
}

/** Whether a row holds measurements that a comment mark has struck out. */
export function isStruckOut(grid: Grid, row: number, numeric: readonly number[]): boolean {
  return grid.comments.has(row) && numeric.every((column) => isValue(grid.form(row, column)))
}
