/** Tables in JSON and JSON Lines: lists of records or of rows, objects of columns, and what pandas writes. */
import { InputError } from '@shared/input-error'
import { parseNumberCell } from '@shared/table/cell'
import type { ImportedColumn, Note } from '@shared/table/table'
import { isMoment } from '../columns/moments'
import { gridOfColumns } from '../table-from-sheet'
import { sheetsOfArrays } from './arrays/sheets'
import { Inventory } from './arrays/variable'
import { withNotes } from './common/sheets'
import { textOf } from './common/text'
import { isObject, type Json, parseJson } from './json/parse'
import { addJson } from './json/variables'
import type { DataFile, ReadContext, Sheet } from './reader'

function refuseOwnFile(json: Json): void {
  if (!isObject(json)) return
  if (json.format === 'fitwright-project')
    throw new InputError(
      'it is a Fitwright project, not a data file. Give it the extension .fitwright and open it, or use: fitwright run'
    )
  const [first] = Array.isArray(json.datasets) ? json.datasets : []
  if (isObject(first) && 'model' in first && isObject(first.data))
    throw new InputError('it is a Fitwright request, not a data file. Fit it with: fitwright run')
}

function needsParsing({ text = {} }: ImportedColumn): boolean {
  const cells = Object.values(text)
  return cells.length > 0 && cells.every((cell) => isMoment(cell) || parseNumberCell(cell) !== undefined)
}

/** A table with dates, or with strings such as "2,5" and "3 mV", is read as the cells of a text file are. */
function withParsedText(sheet: Sheet): Sheet {
  return {
    ...sheet,
    contents: async () => {
      const table = await sheet.contents()
      if ('grid' in table || !table.columns.some(needsParsing)) return table
      return { grid: gridOfColumns(table.columns), notes: table.notes, isStated: true }
    }
  }
}

export async function read(file: DataFile, context: ReadContext): Promise<Sheet[]> {
  const notes: Note[] = []
  const json = parseJson(await textOf(file, context), notes)
  if (json === undefined) return []
  refuseOwnFile(json)
  const inventory = new Inventory()
  addJson(inventory, [], json)
  return withNotes(sheetsOfArrays(inventory, context.options, true).map(withParsedText), notes)
}
