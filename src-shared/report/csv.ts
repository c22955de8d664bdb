export type SheetCell = string | number | null

/** A spreadsheet would run text that starts like a formula; an apostrophe before it keeps it text. */
export function inertText(text: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text
}

export function csvCell(cell: SheetCell): string {
  if (typeof cell !== 'string') return cell !== null && Number.isFinite(cell) ? String(cell) : ''
  const text = inertText(cell)
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

export const csvLine = (cells: readonly SheetCell[]): string => `${cells.map(csvCell).join(',')}\n`

/** As spreadsheets put a cell on the clipboard, between tabs. */
export function tabbedCell(cell: SheetCell): string {
  if (typeof cell !== 'string') return csvCell(cell)
  const text = inertText(cell)
  return /[\t\r\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** A header of names with their units, then the rows. A cell that holds no number gives its text. */
export function* columnRows(
  columns: readonly { name: string; unit: string; values: Float64Array; text?: Record<number, string> }[]
): Generator<SheetCell[]> {
  yield columns.map(({ name, unit }) => (unit ? `${name} (${unit})` : name))
  for (let row = 0; row < columns[0].values.length; row++)
    yield columns.map(({ values, text }) => (Number.isNaN(values[row]) ? (text?.[row] ?? null) : values[row]))
}
