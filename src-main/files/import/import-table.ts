import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { limitPassedBy } from '@shared/project/size'
import type { ImportedTable, ImportOptions } from '@shared/table/table'
import { readWholeFile } from '../disk'
import { bestTable } from './choose-sheet'
import { refuseSize } from './grid'
import { sheetsOf } from './readers/registry'

type Progress = (share: number) => void

function noTable(options: ImportOptions): never {
  const advice =
    options.range || options.headerRow || options.separator
      ? 'Check the range, the header row and the separator.'
      : 'Fitwright needs columns of numbers, as in a CSV file or a workbook.'
  throw new InputError(`no table of numbers was found in it. ${advice}`)
}

/** Reads a table from what a file holds, whatever its extension says. `name` opens every message. */
export async function importBytes(
  bytes: Buffer,
  name: string,
  options: ImportOptions = {},
  progress?: Progress
): Promise<ImportedTable> {
  try {
    const sheets = await sheetsOf({ name, bytes }, { options, progress })
    const table = (await bestTable(sheets, options)) ?? noTable(options)
    // Cells such as 2.5 ± 0.1 make two columns, so a table can be larger than its file.
    const limit = limitPassedBy([table])
    return limit ? refuseSize(limit) : table
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot open ${name}: ${error.message}`) : error
  }
}

export async function importFile(
  path: string,
  options: ImportOptions = {},
  progress?: Progress
): Promise<ImportedTable> {
  return importBytes(await readWholeFile(path, LIMITS.textBytes), path, options, progress)
}
