import type { Note } from '@shared/table/table'
import { cellName, rangeName } from '@shared/table/area'
import { listRows } from '@shared/words'
import { type Grid, isNumber } from '../grid'
import type { Span } from './counts'

/** Rows `top` to `bottom`, counted from 0, across the whole grid. */
export function rangeOfRows(grid: Grid, top: number, bottom: number): string {
  const { left, right } = grid.area
  return `${cellName(top, left)}:${cellName(bottom, right)}`
}

/** Some rows of one of the grid's columns, as the sheet calls them. */
export function rangeInColumn(grid: Grid, column: number, { top, bottom }: Span): string {
  const left = grid.left + column
  return rangeName({ top, bottom, left, right: left })
}

/** A calculated number is cut to the digits that a spreadsheet would show. */
export function shownText(grid: Grid, row: number, column: number): string {
  const { forms, numbers, texts } = grid.columns[column]
  const text = grid.text(row, column)
  const isLong = isNumber(forms[row]) && texts[row] === undefined && text.length > 7 && !Number.isInteger(numbers[row])
  return isLong ? String(Number(numbers[row].toPrecision(5))) : text
}

/** The start of a row. */
export function quoteRow(grid: Grid, row: number): string {
  const cells = grid.columns.map((_, column) => shownText(grid, row, column))
  const text = cells
    .filter(Boolean)
    .join(' ')
    .replace(/[\s\p{Cc}]+/gu, ' ')
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`
}

/** No note where there are no rows. */
export function leftOutNote(grid: Grid, rows: readonly number[], reason: string, remedy?: Note['remedy']): Note[] {
  if (rows.length === 0) return []
  return [
    {
      message: `Left out ${listRows(rows)} of the file (${quoteRow(grid, rows[0])}): ${reason}.`,
      ...(remedy && { remedy })
    }
  ]
}

/** With `headerRow` as its header, the table has the row as data. */
export function numericHeaderNote(grid: Grid, row: number, headerRow: number): Note {
  return {
    message: `Row ${row + 1} of the file (${quoteRow(grid, row)}) was read as the names of the columns.`,
    remedy: { label: 'Read it as data', options: { headerRow } }
  }
}
