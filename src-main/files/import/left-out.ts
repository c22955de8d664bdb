import type { Note } from '@shared/table/table'
import { columnLetters } from '@shared/table/table'
import { listRows } from '@shared/words'
import { type Grid, isNumber } from './grid'

/** Rows `top` to `bottom`, counted from 0, across the whole grid. */
export function rangeOfRows(grid: Grid, top: number, bottom: number): string {
  return `A${top + 1}:${columnLetters(grid.columns.length - 1)}${bottom + 1}`
}

/** The start of a row, with a calculated number cut to the digits that a spreadsheet would show. */
export function quoteRow(grid: Grid, row: number): string {
  const cells = grid.columns.map(({ forms, numbers, texts }, column) => {
    const text = grid.text(row, column)
    const isLong =
      isNumber(forms[row]) && texts[row] === undefined && text.length > 7 && !Number.isInteger(numbers[row])
    return isLong ? String(Number(numbers[row].toPrecision(5))) : text
  })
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
