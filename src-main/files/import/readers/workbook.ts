import { runInNewContext } from 'node:vm'
import { read as readBook, type WorkBook, type WorkSheet } from 'xlsx'
import { InputError, messageOf } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import type { ImportOptions, Note } from '@shared/table/table'
import { listRows } from '@shared/words'
import { type Grid, isValue, refuseSize } from '../grid'
import { encrypted, unreadableWorkbook } from '../refusals'
import { startsWith } from '../text/decode'
import { readDelimited } from '../text/dialect'
import { workbookStream } from '../workbook/compound-file'
import { gridOf } from '../workbook/sheet-grid'
import { withTimesAsText } from '../workbook/times'
import { unpackedSize } from '../workbook/zip-size'
import type { Cells, DataFile, ReadContext, Sheet } from './reader'

const UNCALCULATED =
  'has formulas that were saved without their results. Open it in a spreadsheet program and save it again.'

/** Milliseconds, far more than a sound file needs. The reader loops over counts that damage can make billions. */
const patience = (size: number): number => Math.round(5000 + size / 100)

function parse(bytes: Buffer, size: number): WorkBook | undefined {
  // SheetJS prints remarks on formats that it does not know, which mean nothing to users and would spoil --json.
  const { log, error: logError } = console
  console.log = console.error = (): void => {}
  try {
    const run = (): WorkBook =>
      readBook(withTimesAsText(bytes), {
        type: 'buffer',
        dense: true,
        cellNF: true,
        cellText: false,
        cellHTML: false,
        raw: true,
        sheetStubs: bytes.includes('xl/workbook.xml')
      })
    return runInNewContext('run()', { run }, { timeout: patience(size) })
  } catch (error) {
    return /password|encrypt/i.test(messageOf(error)) ? encrypted() : undefined
  } finally {
    Object.assign(console, { log, error: logError })
  }
}

/** A CSV file opened with another locale's separator lands in a sheet as one column of whole lines. */
function splitLines(grid: Grid, options: ImportOptions): Cells | undefined {
  if (grid.columns.length !== 1 || grid.columns[0].forms.some(isValue)) return undefined
  const lines = Array.from({ length: grid.rows }, (_, row) => grid.text(row, 0))
  if (lines.filter((line) => /^[-+]?\d.*[,;\t ]/.test(line)).length < lines.length / 2) return undefined
  const { grid: split, notes, ...text } = readDelimited(Buffer.from(lines.join('\n')), options)
  return { grid: split, notes, text }
}

function cellsOf(grid: Grid): Cells {
  const notes: Note[] = []
  if (grid.uncalculated > 0) {
    if (!grid.columns.some(({ forms }) => forms.some(isValue))) throw new InputError(`it ${UNCALCULATED}`)
    notes.push({ message: `The sheet ${UNCALCULATED} Until then they count as empty.` })
  }
  if (grid.idleRows.length > 0)
    notes.push({
      message: `In ${listRows(grid.idleRows)} of the file, formulas calculate from empty cells, and count as empty too.`
    })
  return { grid, notes }
}

function sheetsIn(book: WorkBook, options: ImportOptions): Sheet[] {
  return book.SheetNames.flatMap((name, index) => {
    const sheet: WorkSheet | undefined = book.Sheets[name]
    if (!sheet) return []
    const contents = (): Cells => {
      const grid = gridOf(sheet, Boolean(book.Workbook?.WBProps?.date1904))
      return splitLines(grid, options) ?? cellsOf(grid)
    }
    return { name, isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden), contents }
  })
}

export function read({ bytes }: DataFile, { options, allowance }: ReadContext): Sheet[] {
  const unpacked = unpackedSize(bytes, LIMITS.workbookUnpackedBytes)
  if (unpacked > LIMITS.workbookUnpackedBytes) refuseSize(`${LIMITS.workbookUnpackedBytes / 2 ** 20} MB when unpacked`)
  allowance.spend(unpacked)
  const isCompound = startsWith(bytes, '\xd0\xcf\x11\xe0')
  const stream = isCompound ? workbookStream(bytes) : bytes
  if (!stream) return []
  const book = parse(stream, unpacked || bytes.length)
  const sheets = book ? sheetsIn(book, options) : []
  // Other kinds of XML have an element called "table" too.
  if (sheets.length === 0 && (isCompound || startsWith(bytes, 'PK'))) unreadableWorkbook()
  return sheets
}
