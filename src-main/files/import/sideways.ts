/** Tables that are written sideways, with one quantity in each row. */
import { Form } from '@shared/table/cell'
import type { ImportedTable, Note } from '@shared/table/table'
import { Grid } from './grid'
import { type Heading, splitUnit } from './header'
import type { Layout } from './layout'

const [LEAST_VALUES, MOST_QUANTITIES] = [3, 50]

/** Rows that each open with a name of their own, with no names above them. They are long, or their names have units. */
export function looksSideways(grid: Grid, layout: Layout, headings: readonly Heading[]): boolean {
  const { columns, numeric, headerRow } = layout
  const labels = columns.length - numeric.length
  if (numeric.length < LEAST_VALUES || layout.rows.length > MOST_QUANTITIES || labels < 1 || labels > 2) return false
  const rows = [...(headerRow ? [headerRow - 1] : []), ...layout.rows]
  const withUnits = rows.filter((row) => splitUnit(grid.text(row, columns[0])).unit)
  return (
    rows.length >= 2 &&
    (numeric.length >= rows.length + 2 || withUnits.length > rows.length / 2) &&
    columns[labels] === numeric[0] &&
    (headerRow !== undefined || headings.slice(labels).every(({ name }) => !name)) &&
    rows.every((row) => grid.form(row, columns[0]) === Form.Text) &&
    new Set(rows.map((row) => grid.text(row, columns[0]))).size === rows.length
  )
}

/** Rows become columns. Comments are left out. */
export function turned(grid: Grid): Grid {
  const result = new Grid(grid.columns.length)
  grid.columns.forEach(({ forms, numbers, texts, rich, lastFraction }, column) => {
    for (let row = 0; row < grid.rows; row++) {
      if (forms[row] === Form.Empty || grid.comments.has(row)) continue
      const into = result.column(row)
      into.forms[column] = forms[row]
      into.numbers[column] = numbers[row]
      if (texts[row] !== undefined) into.texts[column] = texts[row]
      if (rich[row]) into.rich[column] = rich[row]
      if (row === lastFraction) into.lastFraction = column
    }
  })
  result.merges = grid.merges.map(({ top, bottom, left, right }) => ({
    top: left,
    bottom: right,
    left: top,
    right: bottom
  }))
  return result
}

/** Says that a table was turned, and keeps it turned for the remedies of its other notes. */
export function withTurnNoted<Table extends Pick<ImportedTable, 'notes' | 'used'>>(table: Table): Table {
  const turn: Note = {
    message: 'Each row of the file was read as one quantity. Rows and ranges are counted in the turned table.',
    remedy: { label: 'Read quantities in columns', options: { quantitiesIn: 'columns' } }
  }
  const notes = table.notes.map(({ message, remedy }): Note => ({
    message,
    ...(remedy && { remedy: { ...remedy, options: { ...remedy.options, quantitiesIn: 'rows' } } })
  }))
  return { ...table, notes: [turn, ...notes], used: { ...table.used, quantitiesIn: 'rows' } }
}
