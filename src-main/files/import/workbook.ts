import { runInNewContext } from 'node:vm'
import { type CellObject, read, SSF, type WorkBook, type WorkSheet } from 'xlsx'
import { messageOf } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { Form } from '@shared/table/cell'
import { workbookStream } from './compound-file'
import { startsWith } from './decode'
import { Grid, refuseSize } from './grid'
import { encrypted, notWorkbook } from './refusals'
import { calculatedFromNothing, regressionRows, summarisesRowsAbove } from './workbook-formulas'
import { momentText, withTimesAsText } from './workbook-times'
import { unpackedSize } from './zip-size'

/** A number merged down over several rows, such as one x beside its repeated readings, holds for each of them. */
function fillMergedNumbers(grid: Grid): void {
  for (const { top, bottom, left, right } of grid.merges) {
    if (left !== right || grid.form(top, left) !== Form.Stored) continue
    grid.columns[left].forms.fill(Form.Stored, top, bottom + 1)
    grid.columns[left].numbers.fill(grid.columns[left].numbers[top], top, bottom + 1)
  }
}

function gridOf(sheet: WorkSheet, from1904: boolean): Grid {
  const rows: (CellObject[] | undefined)[] = sheet['!data'] ?? []
  // Formatting may reach to the last row of the sheet.
  const height = rows.reduce((last, cells, row) => (cells?.some((cell) => cell?.v !== undefined) ? row + 1 : last), 0)
  const grid = new Grid(height)
  const isDate = new Map<unknown, boolean>()
  rows.forEach((cells = [], row) => {
    const idle = calculatedFromNothing(cells, row)
    if (idle.size > 0) grid.idleRows.push(row)
    cells.forEach((cell: CellObject | undefined, column) => {
      if (!cell || idle.has(column)) return
      if (cell.f) for (const filled of regressionRows(cell, cells, row)) grid.regressions.add(filled)
      if (cell.t === 'z' || cell.v === undefined) return void (grid.uncalculated += Number(Boolean(cell.f)))
      if (cell.f && summarisesRowsAbove(cell.f, cells, row, column)) grid.aggregates.add(row)
      if (cell.t === 'e') return grid.setText(row, column, cell.w ?? '#N/A')
      if (typeof cell.v !== 'number') return grid.setText(row, column, String(cell.v))
      if (!isDate.has(cell.z)) isDate.set(cell.z, typeof cell.z === 'string' && Boolean(SSF.is_date(cell.z)))
      if (isDate.get(cell.z) && cell.v >= 0 && cell.v < 2.9e6)
        grid.setText(row, column, momentText(cell.v, String(cell.z), from1904))
      else if (!Number.isFinite(cell.v)) grid.setText(row, column, '#NUM!')
      else {
        grid.setNumber(row, column, cell.v, Form.Stored)
        if (typeof cell.z === 'string' && /[0#] ?%/.test(cell.z)) grid.columns[column].lastFraction = row
      }
    })
  })
  grid.merges = (sheet['!merges'] ?? []).map(({ s, e }) => ({ top: s.r, bottom: e.r, left: s.c, right: e.c }))
  fillMergedNumbers(grid)
  return grid
}

/** Milliseconds, far more than a sound file needs. The reader loops over counts that damage can make billions. */
const patience = (size: number): number => Math.round(5000 + size / 100)

function parse(bytes: Buffer, size: number): WorkBook {
  // SheetJS prints remarks on formats that it does not know, which mean nothing to users and would spoil --json.
  const { log, error: logError } = console
  console.log = console.error = (): void => {}
  try {
    const run = (): WorkBook =>
      read(withTimesAsText(bytes), {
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
    return /password|encrypt/i.test(messageOf(error)) ? encrypted() : notWorkbook()
  } finally {
    Object.assign(console, { log, error: logError })
  }
}

export interface Sheet {
  name: string
  isHidden: boolean
  grid(): Grid
}

export function readWorkbook(bytes: Buffer): Sheet[] {
  const unpacked = unpackedSize(bytes, LIMITS.workbookUnpackedBytes)
  if (unpacked > LIMITS.workbookUnpackedBytes) refuseSize(`${LIMITS.workbookUnpackedBytes / 2 ** 20} MB when unpacked`)
  const book = parse(
    startsWith(bytes, '\xd0\xcf\x11\xe0') ? (workbookStream(bytes) ?? notWorkbook()) : bytes,
    unpacked || bytes.length
  )
  const sheets = book.SheetNames.flatMap((name, index) => {
    const sheet: WorkSheet | undefined = book.Sheets[name]
    return sheet
      ? {
          name,
          isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
          grid: (): Grid => gridOf(sheet, Boolean(book.Workbook?.WBProps?.date1904))
        }
      : []
  })
  if (sheets.length === 0) notWorkbook()
  return sheets
}
