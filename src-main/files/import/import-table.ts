import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { type ImportedTable, type ImportOptions, nameKey } from '@shared/table/table'
import { listRows, listWords } from '@shared/words'
import { readWholeFile } from '../disk'
import { decodeText, startsWith } from './decode'
import { readDelimited } from './dialect'
import { type Grid, isValue } from './grid'
import { tableFromGrid } from './table-from-grid'
import type { Sheet } from './workbook'

type Progress = (share: number) => void

const NOT_TABLES: [kind: string, prefix: string][] = [
  ['a PDF document', '%PDF'],
  ['a picture', '\x89PNG'],
  ['a picture', '\xff\xd8\xff'],
  ['a picture', 'GIF8'],
  ['a compressed archive', '\x1f\x8b'],
  ['an HDF5 file', '\x89HDF'],
  ['a MATLAB file', 'MATLAB 5'],
  ['a NumPy file', '\x93NUMPY'],
  ['a ROOT file', 'root\0']
]

const UNCALCULATED =
  'has formulas that were saved without their results. Open it in a spreadsheet program and save it again.'

function noTable(options: ImportOptions): never {
  const advice =
    options.range || options.headerRow || options.separator
      ? 'Check the range, the header row and the separator.'
      : 'Fitwright needs columns of numbers, as in a CSV file or a workbook.'
  throw new InputError(`no table of numbers was found in it. ${advice}`)
}

async function importText(bytes: Buffer, options: ImportOptions, progress?: Progress): Promise<ImportedTable> {
  const decoded = await decodeText(bytes, options.encoding)
  if (/^\s*(\{\s*"|\[\s*[[{]|<[?!]|<[a-z][^]*(<\/|\/>|="))/i.test(decoded.utf8.toString('utf8', 0, 1000)))
    throw new InputError('it holds JSON or XML, not a table. Export the data as CSV or XLSX.')
  const { grid, notes, ...text } = readDelimited(decoded.utf8, options, progress)
  const endsMidLine = /[\d.]$/.test(decoded.utf8.subarray(-1).toString())
  const table = tableFromGrid(grid, options, { ...text, endsMidLine }) ?? noTable(options)
  return {
    ...table,
    sheets: [],
    notes: [...notes, ...table.notes, ...decoded.notes],
    used: { ...table.used, encoding: decoded.encoding }
  }
}

export function chosenSheet(sheets: readonly Sheet[], wanted: string): Sheet {
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => nameKey(name) === nameKey(wanted)) ??
    sheets[Number(wanted) - 1]
  if (!sheet)
    throw new InputError(
      `it has no sheet "${wanted}". Its sheets are ${listWords(
        sheets.map(({ name }) => `"${name}"`),
        30
      )}.`
    )
  return sheet
}

/** A CSV file opened with another locale's separator lands in a sheet as one column of whole lines. */
function tableFromLines(grid: Grid, options: ImportOptions): Omit<ImportedTable, 'sheets'> | undefined {
  if (grid.columns.length !== 1 || grid.columns[0].forms.some(isValue)) return undefined
  const lines = Array.from({ length: grid.rows }, (_, row) => grid.text(row, 0))
  if (lines.filter((line) => /^[-+]?\d.*[,;\t ]/.test(line)).length < lines.length / 2) return undefined
  const { grid: split, notes, ...text } = readDelimited(Buffer.from(lines.join('\n')), options)
  const table = tableFromGrid(split, options, text)
  return table && { ...table, notes: [...notes, ...table.notes] }
}

async function importWorkbook(bytes: Buffer, options: ImportOptions): Promise<ImportedTable> {
  const sheets = (await import('./workbook')).readWorkbook(bytes)
  let uncalculated = 0
  const read = (options.sheet === undefined ? sheets : [chosenSheet(sheets, options.sheet)]).flatMap((sheet) => {
    const grid = sheet.grid()
    const table = tableFromLines(grid, options) ?? tableFromGrid(grid, options)
    uncalculated += grid.uncalculated
    if (grid.uncalculated > 0)
      table?.notes.push({ message: `The sheet ${UNCALCULATED} Until then they count as empty.` })
    if (grid.idleRows.length > 0)
      table?.notes.push({
        message: `In ${listRows(grid.idleRows)} of the file, formulas calculate from empty cells, and count as empty too.`
      })
    const numbers = table?.columns.map(({ values }) => values.filter(Number.isFinite).length).filter(Boolean) ?? []
    // A sheet of notes has a few numbers beside its words, and a hidden one is rarely what the user means.
    const size =
      numbers.reduce((total, each) => total + each, 0) /
      (numbers.length < (table?.columns.length ?? 0) && numbers.length === 1 ? 3 : 1)
    return table ? { sheet, table, size: sheet.isHidden ? size / 1e9 : size, isTable: size >= 2 } : []
  })
  if (read.length === 0 && uncalculated > 0) throw new InputError(`it ${UNCALCULATED}`)
  const largest = Math.max(...read.map(({ size }) => size))
  const best = read.find(({ size }) => size >= largest / 2) ?? noTable(options)
  const notes = read
    .filter((other) => other !== best && other.isTable && other.table.columns[0].values.length > 1)
    .slice(0, 5)
    .map(({ sheet }) => ({
      message: `Opened the sheet "${best.sheet.name}". The sheet "${sheet.name}" holds a table too.`,
      remedy: { label: `Open "${sheet.name}"`, options: { sheet: sheet.name } }
    }))
  return {
    ...best.table,
    sheets: sheets.map(({ name }) => name),
    notes: [...best.table.notes, ...notes],
    used: { ...best.table.used, sheet: best.sheet.name }
  }
}

/** Refuses what is neither a workbook nor text. */
export function isWorkbook(bytes: Buffer, options: ImportOptions): boolean {
  if (bytes.length === 0) throw new InputError('it is empty. Check that it was saved or copied completely.')
  const kind = NOT_TABLES.find(([, prefix]) => startsWith(bytes, prefix))?.[0]
  if (kind) throw new InputError(`it is ${kind}, not a table. Export the data as CSV or XLSX.`)
  // Some instruments write an HTML table or Excel's old XML and call it .xls.
  const isMarkup = /^\W*(<[\s\S]*)?<(table|workbook)\b/i.test(bytes.toString('latin1', 0, 4096))
  const isBook = isMarkup || startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, '\xd0\xcf\x11\xe0')
  if (!isBook && options.sheet !== undefined)
    throw new InputError('it is a text file, which has no sheets. Leave the sheet out.')
  return isBook
}

/** Reads a table from what a file holds, whatever its extension says. `name` opens every message. */
export async function importBytes(
  bytes: Buffer,
  name: string,
  options: ImportOptions = {},
  progress?: Progress
): Promise<ImportedTable> {
  try {
    return await (isWorkbook(bytes, options) ? importWorkbook(bytes, options) : importText(bytes, options, progress))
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
