/** Blocks of cells on the clipboard, as spreadsheets put them there: tabs between cells, and quotes around odd ones. */
import { tabbedCell } from '../report/csv'
import { Form, parseNumberCell } from '../table/cell'
import type { Column } from './project'
import { type Cell, cellText, readCell } from './table-edits'

const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\r\n]|$)|([^\t\r\n]*))(\t|\r\n?|\n|$)/y

function rowsOf(text: string): string[][] {
  const rows: string[][] = [[]]
  for (CELL.lastIndex = 0; CELL.lastIndex < text.length;) {
    const [, quoted, plain, end] = CELL.exec(text) ?? []
    rows[rows.length - 1].push(quoted?.replaceAll('""', '"') ?? plain)
    if (end !== '\t' && CELL.lastIndex < text.length) rows.push([])
  }
  return rows
}

/** The cells by column. In 1,250 the comma groups thousands only if other cells show a decimal point, and likewise for 1.250. */
export function readBlock(text: string): { block: Cell[][]; note?: string } {
  const rows = rowsOf(text)
  const forms = new Set<Form | undefined>()
  for (const row of rows) for (const cell of row) if (/[.,]/.test(cell)) forms.add(parseNumberCell(cell)?.form)
  const hasPoint = forms.has(Form.Point) || forms.has(Form.GroupedByCommas)
  const hasComma = forms.has(Form.Comma) || forms.has(Form.GroupedByPoints)
  const grouping = hasPoint === hasComma ? undefined : hasPoint ? Form.CommaOrThousands : Form.PointOrThousands
  const read = (cell = ''): Cell =>
    readCell(
      grouping && forms.has(grouping) && parseNumberCell(cell)?.form === grouping ? cell.replace(/[.,]/, '') : cell
    )
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0)
  const block = Array.from({ length: width }, (_, n) => rows.map((row) => read(row[n])))
  const words = block.reduce(
    (total, cells) => total + cells.filter((cell) => typeof cell === 'string' && /\d/.test(cell)).length,
    0
  )
  const notes = [
    ...(forms.has(Form.CommaOrThousands) && !hasPoint && !hasComma
      ? ['The commas were read as decimal marks, so that 1,250 is 1.25.']
      : []),
    ...(grouping && forms.has(grouping)
      ? [`In numbers such as 1${hasPoint ? ',' : '.'}250, the mark was read as grouping thousands.`]
      : []),
    ...(words > 0
      ? [
          'Cells that are not plain numbers stay text, and are not fitted. To read units, dates or ±, paste in the Fit view, as a new table.'
        ]
      : [])
  ]
  return { block, note: notes.join(' ') || undefined }
}

export function blockText(columns: readonly Column[], firstRow: number, lastRow: number): string {
  const cell = (column: Column, row: number): string =>
    Number.isNaN(column.values[row]) ? tabbedCell(cellText(column, row)) : cellText(column, row)
  return Array.from({ length: lastRow - firstRow + 1 }, (_, n) =>
    columns.map((column) => cell(column, firstRow + n)).join('\t')
  ).join('\n')
}
