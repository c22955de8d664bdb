import { type BookType, type CellObject, utils, type WorkBook, write } from 'xlsx'
import { importBytes } from '@main/files/import/import-table'
import { InputError } from '@shared/input-error'
import type { ImportedTable, ImportOptions } from '@shared/table/table'

export type Cell = string | number | boolean | CellObject | null

export const read = (file: string | Buffer, options?: ImportOptions): Promise<ImportedTable> =>
  importBytes(Buffer.from(file), 'sample', options)

/** The values under "name [unit]", with null for an empty cell. */
export function columnsOf({ columns }: ImportedTable): Record<string, (number | null)[]> {
  return Object.fromEntries(
    columns.map(({ name, unit, values }) => [
      unit ? `${name} [${unit}]` : name,
      Array.from(values, (value) => (Number.isNaN(value) ? null : value))
    ])
  )
}

export const notesOf = ({ notes }: ImportedTable): string => notes.map(({ message }) => message).join('\n')

/** Reads the file again as a click on the matching note would. */
export async function withRemedy(file: string | Buffer, note: RegExp): Promise<ImportedTable> {
  const remedy = (await read(file)).notes.find(({ message }) => note.test(message))?.remedy
  if (!remedy) throw new Error(`No note matching ${note} has a remedy.`)
  return read(file, remedy.options)
}

/** The message of the InputError; any other outcome fails the test. */
export async function refusal(reading: Promise<unknown>): Promise<string> {
  try {
    await reading
  } catch (error) {
    if (error instanceof InputError) return error.message
    throw error
  }
  throw new Error('It was not refused.')
}

export function workbook(
  sheets: Record<string, Cell[][]>,
  bookType: BookType = 'xlsx',
  edit?: (book: WorkBook) => void
): Buffer {
  const book = utils.book_new()
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name)
  edit?.(book)
  return write(book, { type: 'buffer', bookType, compression: true, bookSST: true })
}
