import { InputError } from '@shared/input-error'
import type { NumberCell } from '@shared/table/cell'
import {
  columnLetters,
  type ImportedColumn,
  type ImportedTable,
  type ImportOptions,
  type Note,
  type SeparatorName
} from '@shared/table/table'
import { isUnit } from '@shared/table/units'
import { type ColumnContext, holdsMoments, momentColumn, numberColumns, textColumn } from './columns'
import { absorbUnits, companionRoles, type Role } from './companions'
import { decideMarks } from './decimal-marks'
import type { Area, Grid } from './grid'
import { type Heading, readHeader } from './header'
import { findLayout, type Layout } from './layout'
import { leftOutNote, quoteRow, rangeOfRows } from './left-out'
import { takeHeaderNumbers } from './numeric-header'
import { joinSigns } from './printed-numbers'
import { checkSplitNumbers, cutOffNotes, isProse, shortRowNotes } from './row-checks'
import { looksSideways, turned, withTurnNoted } from './sideways'
import { OPENS_WITH_SIGN, takeErrorRow, withStatedErrors } from './stated-errors'
import { timeAxis } from './time-axis'
import { withUncertainties } from './uncertainties'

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

/** In "L (±0.1 cm)", the error gives the unit too. */
function withError(heading: Heading, error = heading.error): Heading {
  return { ...heading, error, unit: heading.unit || (error?.unit === '%' ? '' : (error?.unit ?? '')) }
}

function readColumns(
  context: ColumnContext,
  layout: Layout,
  headings: readonly Heading[],
  roles: readonly Role[],
  thousands: Map<number, number[]>
): ImportedColumn[] {
  const columns: ImportedColumn[] = []
  for (let n = 0; n < layout.columns.length; n++) {
    const column = layout.columns[n]
    const heading = { ...headings[n], name: headings[n].name || `Column ${columns.length + 1}` }
    if (roles[n] === 'sign') headings[n + 1].name ||= `${columns[columns.length - 1].name} uncertainty`
    else if (!layout.numeric.includes(column)) columns.push(textColumn(context, column, heading))
    else if (holdsMoments(context, column)) {
      const time = roles[n + 1] === 'time' ? layout.columns[++n] : undefined
      const name = headings[n].name || heading.name
      const halfDay = roles[n + 1] === 'half-day' ? layout.columns[++n] : undefined
      columns.push(momentColumn(context, column, { ...heading, name }, { time, halfDay }))
    } else {
      const isError = !headings[n].name && n > 0 && OPENS_WITH_SIGN.test(context.grid.text(context.rows[0], column))
      if (isError) heading.name = `${columns[columns.length - 1].name} uncertainty`
      if (roles[n + 1] === 'unit' && /^(units?|einheit|unité|)$/i.test(headings[n + 1].name))
        absorbUnits(context.grid, context.rows, column, layout.columns[++n])
      columns.push(...numberColumns(context, column, heading, thousands.get(column) ?? []))
    }
  }
  return columns
}

/** Numbers repeated names from 2, remembering how far each has got so that a wide table stays quick. */
function withUniqueNames(columns: readonly ImportedColumn[]): ImportedColumn[] {
  const taken = new Set<string>()
  const numbers = new Map<string, number>()
  return columns.map((column) => {
    let { name } = column
    while (taken.has(name)) {
      const number = (numbers.get(column.name) ?? 1) + 1
      numbers.set(column.name, number)
      name = `${column.name} ${number}`
    }
    taken.add(name)
    return { ...column, name }
  })
}

/** Numbers between the header and the table, or just above a table that has no header, may be measurements. */
function notesOnRowsAbove(grid: Grid, { above, rows, numeric }: Layout, headerRow: number): Note[] {
  const isUnitsRow = (row: number): boolean =>
    row === headerRow &&
    numeric.every((column) => /^[1-]?$/.test(grid.text(row, column)) || isUnit(grid.text(row, column)))
  const skipped = above.filter((row) => row >= headerRow && !(headerRow > 0 && isUnitsRow(row)))
  if (skipped.length === 0) return []
  const options =
    headerRow > 0 ? { headerRow } : { headerRow, range: rangeOfRows(grid, skipped[0], rows[rows.length - 1]) }
  return leftOutNote(grid, skipped, 'a setting or a count above the table', { label: 'Read as data', options })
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

function layoutBelowHeader(grid: Grid, options: ImportOptions): Layout | undefined {
  const first = findLayout(grid, options)
  const isOpen = first && options.headerRow === undefined && first.headerRow === undefined
  const taken = isOpen ? takeHeaderNumbers(grid, first.numeric, first.rows) : []
  const layout = taken.length > 0 ? findLayout(grid, options) : first
  layout?.notes.push(...taken)
  return layout
}

/** Undefined where the grid holds no numbers. `text` describes how a text file was split. */
export function tableFromGrid(
  grid: Grid,
  options: ImportOptions,
  text?: { separator: SeparatorName; isAligned: boolean; endsMidLine?: boolean }
): Omit<ImportedTable, 'sheets'> | undefined {
  const sideways = (): Omit<ImportedTable, 'sheets'> | undefined => {
    const table = tableFromGrid(turned(grid), { ...options, quantitiesIn: 'columns' })
    return table && withTurnNoted({ ...table, used: { ...table.used, separator: text?.separator } })
  }
  if (options.quantitiesIn === 'rows') return sideways()
  const area = options.range ? parseRange(options.range) : undefined
  const uncropped = area && previewOf(grid, area.top)
  if (area) grid.crop(area, (options.headerRow ?? 0) - 1)
  const errorRow = takeErrorRow(grid)
  const layout = layoutBelowHeader(grid, options)
  const bySpaces = text?.separator === 'spaces'
  if (!layout) return undefined
  const { rows, notes } = layout
  const roles = companionRoles(grid, layout)
  const header = readHeader(grid, layout, options.headerRow ?? layout.headerRow, bySpaces, roles)
  if (bySpaces && !options.separator && header.row === 0 && isProse(layout)) return undefined
  const isLeftToDetect = !options.quantitiesIn && !area && options.headerRow === undefined
  if (isLeftToDetect && looksSideways(grid, layout, header.headings)) return sideways()
  notes.push(...notesOnRowsAbove(grid, layout, header.row))
  // Below a first column of labels, a header of numbers looks like any other row.
  if (header.row === 0 && options.headerRow === undefined && layout.numeric[0] !== layout.columns[0] && rows.length > 1)
    notes.push({
      message: `No header was found, so row ${rows[0] + 1} of the file (${quoteRow(grid, rows[0])}) was read as data.`,
      remedy: { label: 'Read it as the header', options: { headerRow: rows[0] + 1 } }
    })
  if (text?.separator === 'comma' && !options.separator && !area)
    notes.push(...checkSplitNumbers(grid, layout, header.headings, header.row))
  if (bySpaces && !text.isAligned) notes.push(...shortRowNotes(grid, layout))
  if (bySpaces && header.row === 0) notes.push(...joinSigns(grid, layout))
  if (text?.endsMidLine) notes.push(...cutOffNotes(grid, layout))
  const marks = decideMarks(grid, layout, options, text?.separator)
  // Before the columns are read, since they may take over the grid's numbers.
  const preview = uncropped ?? previewOf(grid, rows[0])
  const fractions = new Set<ImportedColumn>()
  const stated = new Map<Float64Array, NumberCell>()
  const columns = readColumns(
    { grid, rows, options, notes, fractions, stated },
    layout,
    header.headings.map((heading, n) => withError(heading, errorRow.get(layout.columns[n]))),
    roles,
    marks.thousands
  )
  const time = timeAxis(grid, rows[0], columns, marks.decimal)
  // Paired before they are renamed, so that each "error" of a repeated group finds its own value.
  const paired = withUncertainties(time ? [time.column, ...columns] : columns, fractions, notes)
  const top = header.row > 0 ? header.row : rows[0] + 1
  const range = `${columnLetters(layout.columns[0])}${top}:${columnLetters(layout.columns[layout.columns.length - 1])}${rows[rows.length - 1] + 1}`
  return {
    columns: withUniqueNames(withStatedErrors(paired, stated, notes)),
    notes: [...marks.notes, ...notes, ...(time ? [time.note] : [])],
    used: { ...options, range, headerRow: header.row, decimal: marks.decimal, separator: text?.separator },
    ...preview
  }
}
