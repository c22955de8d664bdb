import { type CellObject, read, SSF, type WorkBook, type WorkSheet } from 'xlsx'
import { InputError, messageOf } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { Form } from '@shared/table/cell'
import { Grid, refuseSize } from './grid'
import { unpackedSize } from './zip-size'

const AGGREGATE = /\b(?:AVERAGE|SUM|MEDIAN|STDEV\S*?|VAR\S*?|MIN|MAX|COUNT)\(\$?([A-Z]+)\$?(\d+):\$?\1\$?(\d+)\)/
const EXCEL_EPOCH = Date.UTC(1899, 11, 30)

/** A date or time cell as text that the reader of moments knows. */
function momentText(serial: number, format: string, from1904: boolean): string {
  const milliseconds = Math.round(serial * 86_400_000)
  const iso = new Date(EXCEL_EPOCH + milliseconds + (from1904 ? 1462 * 86_400_000 : 0)).toISOString()
  const showsDate = /[dy]/i.test(format.replace(/\[.*?\]|".*?"/g, ''))
  if (!showsDate && serial < 41)
    return `${Math.floor(milliseconds / 3_600_000)}${iso.slice(13, 23).replace('.000', '')}`
  return Number.isInteger(serial) && !/h/i.test(format)
    ? iso.slice(0, 10)
    : iso.slice(0, 23).replace('T', ' ').replace('.000', '')
}

function gridOf(sheet: WorkSheet, from1904: boolean): Grid {
  const rows: (CellObject[] | undefined)[] = sheet['!data'] ?? []
  const grid = new Grid(rows.length)
  const isDate = new Map<unknown, boolean>()
  rows.forEach((cells, row) =>
    cells?.forEach((cell: CellObject | undefined, column) => {
      if (!cell || cell.t === 'z' || cell.v === undefined) return
      const range = cell.f ? AGGREGATE.exec(cell.f) : null
      if (range && Number(range[3]) <= row && Number(range[3]) > Number(range[2])) grid.aggregates.add(row)
      if (cell.t === 'e') return grid.setText(row, column, cell.w ?? '#N/A')
      if (typeof cell.v !== 'number') return grid.setText(row, column, String(cell.v))
      if (!isDate.has(cell.z)) isDate.set(cell.z, typeof cell.z === 'string' && Boolean(SSF.is_date(cell.z)))
      if (isDate.get(cell.z) && cell.v >= 0 && cell.v < 2.9e6)
        grid.setText(row, column, momentText(cell.v, String(cell.z), from1904))
      else grid.setNumber(row, column, cell.v, Form.Stored)
    })
  )
  grid.merges = (sheet['!merges'] ?? []).map(({ s, e }) => ({ top: s.r, bottom: e.r, left: s.c, right: e.c }))
  return grid
}

function parse(bytes: Buffer): WorkBook {
  try {
    return read(bytes, { type: 'buffer', dense: true, cellNF: true, cellText: false, cellHTML: false, raw: true })
  } catch (error) {
    if (/password|encrypt/i.test(messageOf(error)))
      throw new InputError('it is protected by a password. Save a copy without one, and open that.')
    throw new InputError(
      'it is damaged, or is not a workbook. Open it in the program that made it and save it again as XLSX or CSV.'
    )
  }
}

export interface Sheet {
  name: string
  isHidden: boolean
  grid(): Grid
}

export function readWorkbook(bytes: Buffer): Sheet[] {
  if (unpackedSize(bytes, LIMITS.workbookUnpackedBytes) > LIMITS.workbookUnpackedBytes)
    refuseSize(`${LIMITS.workbookUnpackedBytes / 2 ** 20} MB when unpacked`)
  const book = parse(bytes)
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
  if (sheets.length === 0)
    throw new InputError('it is damaged: no sheet in it can be read. Save it again as XLSX or CSV.')
  return sheets
}
