/** Which of a file's sheets to open. */
import { InputError } from '@shared/input-error'
import { sum } from '@shared/numeric/arrays'
import { stepsByOne } from '@shared/table/column-traits'
import { type ImportedTable, type ImportOptions, nameKey, type Note } from '@shared/table/table'
import { count, listWords } from '@shared/words'
import { quoted, refuseUnread, unreadNotes } from './readers/common/sheets'
import type { Sheet, Unread } from './readers/reader'
import { type SheetTable, tableFromSheet } from './table-from-sheet'

interface Candidate {
  sheet: Sheet
  size: number
  /** Missing as long as only the size is known. */
  table?: SheetTable
}

const MOST_OFFERED = 5
const MOST_LISTED = 200
const SHORT_LIST = 8

export function chosenSheet(sheets: readonly Sheet[], wanted: string): Sheet {
  if (sheets.every(({ name }) => !name)) throw new InputError('it has no sheets. Leave the sheet out.')
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => nameKey(name) === nameKey(wanted)) ??
    sheets[Number(wanted) - 1]
  if (sheet) return sheet
  const names = sheets.map(({ name }) => `"${name}"`)
  throw new InputError(`it has no sheet "${wanted}". Its sheets are ${listWords(names, 30)}.`)
}

/** A sheet of notes has a few numbers beside its words, which count for less. So does a handful under no name. */
function sizeOf({ columns }: SheetTable): number {
  const counts = columns.map(({ values }) => values.reduce((total, value) => total + Number(!Number.isNaN(value)), 0))
  // Beside one short column, a count of the rows adds nothing to fit.
  const isCountedList = columns.length === 2 && columns.some(({ values }) => values[0] === 1 && stepsByOne(values))
  const total = isCountedList && counts[0] < SHORT_LIST ? Math.max(...counts) : sum(counts)
  const isNotes = columns.length > 1 && counts.filter(Boolean).length === 1
  const isHandful = columns.length === 1 && total < SHORT_LIST && columns[0].name === 'Column 1'
  return isNotes || isHandful ? total / 3 : total
}

/** A sheet that cannot be read stops the others only if none of them holds a table. */
async function tryReading(sheet: Sheet, options: ImportOptions, unread: Unread[]): Promise<SheetTable | undefined> {
  try {
    return await tableFromSheet(sheet, options)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    unread.push({ name: sheet.name, reason: error.message })
    return undefined
  }
}

async function candidatesAmong(
  sheets: readonly Sheet[],
  options: ImportOptions,
  unread: Unread[]
): Promise<Candidate[]> {
  const candidates: Candidate[] = []
  for (const sheet of sheets) {
    if (sheet.size !== undefined) {
      candidates.push({ sheet, size: sheet.size })
      continue
    }
    const table = await tryReading(sheet, options, unread)
    if (table) candidates.push({ sheet, table, size: sheets.length > 1 ? sizeOf(table) : 1 })
  }
  return candidates
}

function firstOfTheFull(candidates: readonly Candidate[]): Candidate | undefined {
  const shown = candidates.filter(({ sheet }) => !sheet.isHidden)
  const contenders = shown.length > 0 ? shown : candidates
  // The root is tuned on real files: a word or two among the readings must not lose a sheet its place.
  const meritOf = ({ size, table }: Candidate): number => size * Math.sqrt(table?.tidiness ?? 1)
  const best = contenders.reduce((most, candidate) => Math.max(most, meritOf(candidate)), 0)
  return contenders.find((candidate) => meritOf(candidate) >= best / 2)
}

function offersOf(others: readonly Candidate[], opened: Sheet): Note[] {
  const tables = others.filter(({ size, table }) => size >= 2 && table?.columns[0].values.length !== 1)
  const offers = tables.slice(0, MOST_OFFERED).map(({ sheet }) => ({
    message: `Opened the sheet "${opened.name}". The sheet "${sheet.name}" holds a table too.`,
    remedy: { label: `Open "${sheet.name}"`, options: { sheet: sheet.name } }
  }))
  const rest = tables.slice(MOST_OFFERED).map(({ sheet }) => sheet.name)
  const small = others.filter((other) => !tables.includes(other)).map(({ sheet }) => sheet.name)
  return [
    ...offers,
    ...(rest.length > 0 ? [{ message: `There are more tables in ${quoted(rest)}.` }] : []),
    ...(small.length > 0 ? [{ message: `Left out the few numbers in ${quoted(small)}.` }] : [])
  ]
}

/** Of very many sheets, the one that is open and the largest, in the order of the file. */
function listedAmong(sheets: readonly Sheet[], opened: Sheet): Sheet[] {
  const sizeFor = (sheet: Sheet): number => (sheet === opened ? Infinity : (sheet.size ?? Number.MAX_VALUE))
  const largest = new Set([...sheets].sort((a, b) => sizeFor(b) - sizeFor(a)).slice(0, MOST_LISTED))
  return sheets.filter((sheet) => largest.has(sheet) || sheet.size === undefined)
}

/** The sheet that the options name, or else the first that is at least half as full as the fullest. */
export async function bestTable(sheets: readonly Sheet[], options: ImportOptions): Promise<ImportedTable | undefined> {
  const wanted = options.sheet === undefined ? sheets : [chosenSheet(sheets, options.sheet)]
  const unread: Unread[] = []
  let others = await candidatesAmong(wanted, options, unread)
  for (let best = firstOfTheFull(others); best; best = firstOfTheFull(others)) {
    const { sheet } = best
    others = others.filter((other) => other.sheet !== sheet)
    const table = best.table ?? (await tryReading(sheet, options, unread))
    if (!table) continue
    const listed = listedAmong(sheets, sheet)
    const notes = [...table.notes, ...offersOf(others, sheet), ...unreadNotes(unread)]
    if (listed.length < sheets.length)
      notes.push({
        message: `The list leaves out the smallest ${count(sheets.length - listed.length, 'sheet')}. On the command line, --sheet opens any of them by its name or number.`
      })
    return {
      columns: table.columns,
      blocks: table.blocks,
      preview: table.preview,
      sheets: listed.map(({ name }) => name).filter(Boolean),
      notes,
      used: { ...table.used, sheet: sheet.name || undefined }
    }
  }
  if (unread.length === wanted.length) throw new InputError(unread[0].reason)
  const culprit = unread.at(0) ?? wanted.find(({ unreadPart }) => unreadPart)?.unreadPart
  return culprit && refuseUnread(culprit)
}
