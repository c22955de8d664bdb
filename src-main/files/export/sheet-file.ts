import { basename, extname } from 'node:path'
import { InputError } from '@shared/input-error'
import { csvLine, type SheetCell } from '@shared/report/csv'
import { grouped } from '@shared/words'
import { writeAtomically } from '../disk'

/** Rows of cells, made as they are needed. */
export interface Sheet {
  rows: number
  columns: number
  cells: Iterable<SheetCell[]>
}

const MOST_WORKBOOK_ROWS = 1_048_576
const MOST_WORKBOOK_CELLS = 6_000_000
const MOST_CELL_CHARACTERS = 32_767

function* csvChunks(rows: Iterable<SheetCell[]>, start: string): Generator<string> {
  let chunk = start
  for (const row of rows) {
    chunk += csvLine(row)
    if (chunk.length < 2 ** 20) continue
    yield chunk
    chunk = ''
  }
  yield chunk
}

/** `forExcel` opens the file with a byte-order mark, without which Excel misreads µ and °. */
export async function writeCsv(path: string, rows: Iterable<SheetCell[]>, { forExcel = false } = {}): Promise<void> {
  await writeAtomically(path, csvChunks(rows, forExcel ? '\uFEFF' : ''))
}

export async function writeSheet(path: string, { rows, columns, cells }: Sheet): Promise<void> {
  const format = extname(path).toLowerCase()
  if (format === '.csv') return writeCsv(path, cells, { forExcel: true })
  if (format !== '.xlsx')
    throw new InputError(`A table cannot be written as ${basename(path)}. End the name in .csv or .xlsx.`)
  if (rows > MOST_WORKBOOK_ROWS || rows * columns > MOST_WORKBOOK_CELLS)
    throw new InputError(
      `A table of ${grouped(rows)} rows and ${columns} columns is too large for a workbook. Export it as CSV.`
    )
  const { utils, write } = await import('xlsx')
  // A string becomes a text cell, never a formula, whatever it starts with.
  const values = Array.from(cells, (row) =>
    row.map((cell) =>
      typeof cell === 'string' ? cell.slice(0, MOST_CELL_CHARACTERS) || null : Number.isFinite(cell) ? cell : null
    )
  )
  const book = utils.book_new(utils.aoa_to_sheet(values, { dense: true }), 'Fitwright')
  await writeAtomically(
    path,
    write(book, { type: 'buffer', bookType: 'xlsx', compression: true, bookSST: true }) as Buffer
  )
}
