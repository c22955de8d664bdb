import { InputError } from '@shared/input-error'
import { Form } from '@shared/table/cell'
import { pairUncertainties } from '@shared/table/pairing'
import {
  columnLetters,
  type ImportedColumn,
  type ImportedTable,
  type ImportOptions,
  type Note,
  type SeparatorName,
  uniqueName
} from '@shared/table/table'
import { listRows } from '@shared/words'
import { type ColumnContext, holdsMoments, momentColumn, numberColumns, textColumn } from './columns'
import { decideMarks } from './decimal-marks'
import type { Area, Grid } from './grid'
import { type Heading, readHeader } from './header'
import { findLayout, type Layout } from './layout'
import { timeAxis } from './time-axis'

const PREVIEW = { rows: 60, columns: 24, rowsAbove: 30 }

/** "B3:D40"; an end may leave out its row or its column, as in "B:D" or "3:40". */
function parseRange(range: string): Area {
  const match = /^\$?([A-Z]*)\$?(\d*):\$?([A-Z]*)\$?(\d*)$/.exec(range.toUpperCase().replace(/\s/g, ''))
  const column = (letters: string): number =>
    [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1
  const area = match && {
    left: Math.max(0, column(match[1])),
    top: Math.max(0, Number(match[2]) - 1),
    right: match[3] ? column(match[3]) : Infinity,
    bottom: match[4] ? Number(match[4]) - 1 : Infinity
  }
  if (!area || area.left > area.right || area.top > area.bottom)
    throw new InputError(`the range "${range}" is not valid. Write it as in B3:D40.`)
  return area
}

/** In a comma-separated file, a decimal comma or a thousands comma cuts a number in two and shifts the rest. */
function refuseSplitNumbers(
  grid: Grid,
  { rows, numeric }: Layout,
  headings: readonly Heading[],
  headerRow: number
): void {
  const width =
    headerRow > 0
      ? grid
          .rowTexts(headerRow - 1)
          .map(Boolean)
          .lastIndexOf(true) + 1
      : 0
  const extra = numeric.find((column) => column >= width)
  if (width < 2 || extra === undefined || headings.filter(({ name }) => name).length < 2) return
  const longer = rows.filter((row) => grid.form(row, extra) !== Form.Empty)
  const isSplit = (row: number): boolean =>
    numeric.some(
      (column) =>
        grid.form(row, column) === Form.Plain &&
        grid.form(row, column + 1) >= Form.Plain &&
        grid.columns[column + 1].numbers[row] >= 0
    )
  if (
    longer.length === rows.length &&
    rows.some((row) => numeric.some((column) => grid.form(row, column) === Form.Point))
  )
    return
  if (!longer.every(isSplit)) return
  throw new InputError(
    `row ${longer[0] + 1} has more cells than the header has names, so a decimal or thousands comma seems to have cut a number in two. Save the file with semicolons or tabs between the columns, or choose the separator comma to read it as it is.`
  )
}

function shortRowNotes(grid: Grid, { rows, columns }: Layout): Note[] {
  const short = rows.filter((row) => grid.form(row, columns[columns.length - 1]) === Form.Empty)
  if (short.length === 0) return []
  return [
    {
      message: `Spaces separate the columns, and cells are missing in ${listRows([...short.subarray(0, 1000)])} of the file. They were filled from the left: check that each number is in its column.`
    }
  ]
}

function readColumns(
  context: ColumnContext,
  layout: Layout,
  headings: readonly Heading[],
  thousands: Map<number, number[]>
): ImportedColumn[] {
  const { grid, rows } = context
  const columns: ImportedColumn[] = []
  for (let n = 0; n < layout.columns.length; n++) {
    const [column, next] = [layout.columns[n], layout.columns.at(n + 1)]
    const heading = { ...headings[n], name: headings[n].name || `Column ${columns.length + 1}` }
    if (!layout.numeric.includes(column)) {
      const isSign =
        next !== undefined && columns.length > 0 && rows.every((row) => /^(±|\+\/?-|)$/.test(grid.text(row, column)))
      if (isSign) headings[n + 1].name ||= `${columns[columns.length - 1].name} uncertainty`
      else columns.push(textColumn(context, column, heading))
    } else if (holdsMoments(context, column)) {
      const isTimeOfDate =
        next !== undefined &&
        !grid.text(rows[0], column).includes(':') &&
        /^\d+:/.test(grid.text(rows[0], next)) &&
        holdsMoments(context, next)
      columns.push(
        momentColumn(
          context,
          column,
          isTimeOfDate ? { ...heading, name: headings[++n].name || heading.name } : heading,
          isTimeOfDate ? next : undefined
        )
      )
    } else columns.push(...numberColumns(context, column, heading, thousands.get(column) ?? []))
  }
  return columns
}

/** Pairs before renaming, so that each "error" of a repeated group finds its own value. */
function pairedAndNamed(columns: readonly ImportedColumn[]): ImportedColumn[] {
  const owners = pairUncertainties(columns)
  const taken: string[] = []
  return columns.map((column, n) => {
    taken.push(uniqueName(column.name, taken))
    const errorOf = owners[n]
    return { ...column, name: taken[n], ...(errorOf !== undefined && { errorOf }) }
  })
}

export function previewOf(grid: Grid, firstRow = 0): Pick<ImportedTable, 'preview' | 'previewFrom'> {
  const previewFrom = firstRow > PREVIEW.rowsAbove ? firstRow - 10 : 0
  const rowAt = (n: number): string[] =>
    grid
      .rowTexts(previewFrom + n)
      .slice(0, PREVIEW.columns)
      .map((text) => text.slice(0, 100))
  return {
    preview: Array.from({ length: Math.min(PREVIEW.rows, grid.rows - previewFrom) }, (_, n) => rowAt(n)),
    previewFrom
  }
}

/** Undefined where the grid holds no numbers. `text` describes how a text file was split. */
export function tableFromGrid(
  grid: Grid,
  options: ImportOptions,
  text?: { separator: SeparatorName; isAligned: boolean }
): Omit<ImportedTable, 'sheets'> | undefined {
  const area = options.range ? parseRange(options.range) : undefined
  const uncropped = area && previewOf(grid, area.top)
  if (area) grid.crop(area, (options.headerRow ?? 0) - 1)
  const layout = findLayout(grid, options)
  if (!layout) return undefined
  const { rows, notes } = layout
  const header = readHeader(grid, layout, options.headerRow, text?.separator === 'spaces')
  if (text?.separator === 'comma' && !options.separator && !area)
    refuseSplitNumbers(grid, layout, header.headings, header.row)
  if (
    text?.separator === 'spaces' &&
    !text.isAligned &&
    layout.numeric.includes(layout.columns[layout.columns.length - 1])
  )
    notes.push(...shortRowNotes(grid, layout))
  const marks = decideMarks(grid, layout, options, text?.separator)
  const columns = readColumns({ grid, rows, options, notes }, layout, header.headings, marks.thousands)
  const time = timeAxis(grid, rows[0], columns)
  const top = header.row > 0 ? header.row : rows[0] + 1
  const range = `${columnLetters(layout.columns[0])}${top}:${columnLetters(layout.columns[layout.columns.length - 1])}${rows[rows.length - 1] + 1}`
  return {
    columns: pairedAndNamed(time ? [time.column, ...columns] : columns),
    notes: [...marks.notes, ...notes, ...(time ? [time.note] : [])],
    used: { ...options, range, headerRow: header.row, decimal: marks.decimal, separator: text?.separator },
    ...(uncropped ?? previewOf(grid, rows[0]))
  }
}
