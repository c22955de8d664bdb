/** Reads the columns of one block. */
import { indicesWhere } from '@shared/numeric/arrays'
import { cellName, rangeName } from '@shared/table/area'
import type { NumberCell } from '@shared/table/cell'
import type { ImportedColumn, ImportOptions, Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import { channelAxis } from './columns/channel-axis'
import { companionRoles } from './columns/companions'
import { decideMarks } from './columns/decimal-marks'
import { interleavedSeries } from './columns/interleaved'
import { lostMarkNotes } from './columns/lost-marks'
import { missingCodeAbove } from './columns/missing-code'
import { readColumns, withUniqueNames } from './columns/read-columns'
import { errorRowIn, withStatedErrors } from './columns/stated-errors'
import { timeAxis } from './columns/time-axis'
import { withUncertainties } from './columns/uncertainties'
import { type Grid, isValue } from './grid'
import { hasNames, type Header } from './header/header'
import { type Heading, splitUnit } from './header/heading'
import { settingsAbove } from './header/settings'
import type { Contents } from './layout/block'
import { contentsOf, type Source } from './layout/blocks'
import { withoutConstants } from './layout/constants-column'
import { countRows, rowsIn, wordsOver } from './layout/counts'
import { withoutFeet } from './layout/feet'
import { joinNotes } from './layout/join-notes'
import { withoutJottings } from './layout/jottings'
import { leftOutNote, quoteRow, rangeOfRows } from './layout/left-out'
import { withHeaderNumbers } from './layout/numeric-header'
import { oddShapeNotes } from './layout/odd-shapes'
import { checkSplitNumbers, cutOffNotes, shortRowNotes } from './layout/row-checks'
import { withoutSideColumns } from './layout/side-columns'
import { joinSigns } from './text/printed-numbers'
import type { BlockTable } from './block-table'

/** A block with the cells taken out that are neither names nor measurements. */
interface Cleared {
  grid: Grid
  contents: Contents
  errors?: Map<number, NumberCell>
  notes: Note[]
}

/** In "L (±0.1 cm)", the error gives the unit too. */
function withError(heading: Heading, error = heading.error): Heading {
  return { ...heading, error, unit: heading.unit || (error?.unit === '%' ? '' : (error?.unit ?? '')) }
}

/** Takes out columns of constants or side calculations, a row of stated errors, and numbers that belong to the header. */
function cleared(source: Source, part: Grid, contents: Contents): Cleared {
  const { header, surroundings, layout } = contents
  const again = (grid: Grid): Contents => {
    const fresh = contentsOf(source, grid, surroundings.top) ?? contents
    const isAlike = fresh.header.row === 0 && fresh.layout.columns.length === layout.columns.length
    return isAlike ? { ...fresh, header } : fresh
  }
  let table = part
  const notes: Note[] = []
  for (const clear of source.options.range ? [] : [withoutJottings, withoutConstants, withoutSideColumns]) {
    const found = clear(table, layout, header)
    table = found?.grid ?? table
    notes.push(...(found?.notes ?? []))
  }
  const errorRow = errorRowIn(table, table.top)
  const grid = errorRow ? table.withoutRow(errorRow.row) : table
  const found = grid === part ? contents : again(grid)
  const isOpen = source.options.headerRow === undefined && found.layout.headerRow === undefined
  const renamed = isOpen ? withHeaderNumbers(grid, found.layout.numeric, found.layout.rows) : undefined
  if (!renamed) return { grid, contents: found, errors: errorRow?.errors, notes }
  return {
    grid: renamed.grid,
    contents: again(renamed.grid),
    errors: errorRow?.errors,
    notes: [...notes, ...renamed.notes]
  }
}

/** Numbers between the header and the table, or just above a table that has no header, may be measurements. */
function notesOnRowsAbove(grid: Grid, { layout, header }: Contents): Note[] {
  const { above, rows } = layout
  const skipped = above.filter((row) => row >= header.row && !header.rows.includes(row))
  if (skipped.length === 0) return []
  const range = rangeOfRows(grid, skipped[0], rows[rows.length - 1])
  const options = header.row > 0 ? { headerRow: header.row } : { headerRow: 0, range }
  return leftOutNote(grid, skipped, 'a setting or a count above the table', { label: 'Read as data', options })
}

/** Numbers among the rows of the header that became no name and no unit. */
function notesOnHeaderNumbers({ surroundings: grid, layout, header }: Contents, firstRead: Header): Note[] {
  const spelled = header.headings.map(({ name, unit, error }) => `${name} ${unit} ${error?.value}`).join()
  const isUsed = (text: string): boolean =>
    text === '1' || spelled.includes(text) || spelled.includes(splitUnit(text).name)
  const rows = rowsIn(
    { top: Math.min(layout.rows[0], ...header.rows, ...firstRead.rows), bottom: layout.rows[0] - 1 },
    (row) => {
      const isNoted = row >= header.row && !header.rows.includes(row) && layout.above.includes(row)
      return !isNoted && !layout.markers.has(row) && !grid.comments.has(row)
    }
  )
  const cells = rows.flatMap((row) =>
    indicesWhere(
      grid.columns.length,
      (column) => isValue(grid.form(row, column)) && !isUsed(grid.text(row, column))
    ).map((column) => cellName(row, grid.left + column))
  )
  return cells.length > 0 ? [{ message: `Left out the numbers beside the names, in ${listWords(cells)}.` }] : []
}

/** Below a first column of labels, a header of numbers looks like any other row. */
function notesOnMissingHeader(grid: Grid, { layout, header }: Contents, options: ImportOptions): Note[] {
  const { rows, numeric, columns } = layout
  const isUnnamed = options.headerRow === undefined && !hasNames(header)
  if (!isUnnamed || numeric[0] === columns[0] || rows.length < 2) return []
  return [
    {
      message: `No header was found, so row ${rows[0] + 1} of the file (${quoteRow(grid, rows[0])}) was read as data.`,
      remedy: { label: 'Read it as the header', options: { headerRow: rows[0] + 1 } }
    }
  ]
}

/** In a sheet, a word right above unnamed numbers may be a title, or the name of one column. */
function notesOnUnusedNames({ text, options }: Source, { surroundings: grid, layout, header }: Contents): Note[] {
  if (text || options.headerRow !== undefined || hasNames(header)) return []
  const row = layout.rows[0] - 1
  if (countRows(grid).values(row) > 0 || wordsOver(grid, row, layout.numeric).length === 0) return []
  return [
    {
      message: `The words in row ${row + 1} of the file (${quoteRow(grid, row)}) were not taken for the names of the columns.`,
      remedy: { label: 'Read them as the header', options: { headerRow: row + 1 } }
    }
  ]
}

/** Signs that a text was not split as it was meant. */
function notesOnSplitting({ grid: sheet, text, options }: Source, grid: Grid, { layout, header }: Contents): Note[] {
  const bySpaces = text?.separator === 'spaces'
  const isGuessed = text?.separator === 'comma' && !options.separator && !options.range && !options.block
  return [
    ...(isGuessed ? checkSplitNumbers(grid, layout, header.headings, header.row) : []),
    ...(bySpaces && !text.spans ? shortRowNotes(grid, layout) : []),
    ...(bySpaces && header.row === 0 ? joinSigns(grid, layout) : []),
    ...(text?.endsMidLine && grid.rows === sheet.rows ? cutOffNotes(grid, layout) : [])
  ]
}

/** Takes over the numbers of the grid, which is of no use afterwards. */
export function tableFromBlock(source: Source, part: Grid, found: Contents): BlockTable {
  const { options, text } = source
  const { contents, errors, ...clear } = cleared(source, part, found)
  const { layout, header } = contents
  const { rows } = layout
  const { grid, notes: summaries } = options.keepSummaryRows
    ? { grid: clear.grid, notes: [] }
    : withoutFeet(clear.grid, layout)
  const isMarkedOut = options.range || options.block?.includes(':')
  const notes = [
    ...(isMarkedOut ? [] : [...joinNotes(grid, layout), ...oddShapeNotes(grid, layout, header, options)]),
    ...layout.notes,
    ...summaries,
    ...clear.notes,
    ...header.notes,
    ...notesOnRowsAbove(grid, contents),
    ...notesOnMissingHeader(grid, contents, options),
    ...notesOnUnusedNames(source, contents),
    ...notesOnSplitting(source, grid, contents)
  ]
  const marks = decideMarks(grid, layout, options, text?.separator)
  const fractions = new Set<ImportedColumn>()
  const stated = new Map<Float64Array, NumberCell>()
  const headings = header.headings.map((heading, n) => withError(heading, errors?.get(layout.columns[n])))
  const missingCode = missingCodeAbove(source.grid, rows[0])
  const context = { grid, rows, options, notes, fractions, stated, missingCode }
  const read = readColumns(context, layout, headings, companionRoles(grid, layout), marks.thousands)
  const area = {
    top: header.row > 0 ? header.row - 1 : rows[0],
    bottom: rows[rows.length - 1],
    left: grid.left + layout.columns[0],
    right: grid.left + layout.columns[layout.columns.length - 1]
  }
  // A comment above bare numbers is as likely a title as a name.
  const isNamed = hasNames(header) && !grid.comments.has(header.row - 1)
  const series = read.length === 1 && !isMarkedOut ? interleavedSeries(read[0], isNamed, rangeName(area)) : undefined
  const columns = series?.columns ?? read
  if (series) notes.push(series.note)
  notes.push(...lostMarkNotes(columns))
  const settings = settingsAbove(source.grid, rows[0])
  // Above a sheet's calculations, Δt is a result and no increment.
  const isRecording = text !== undefined || columns.every(({ values }) => !Number.isNaN(values[values.length - 1]))
  const axis = (isRecording ? timeAxis(settings, columns, marks.decimal) : undefined) ?? channelAxis(settings, columns)
  // Paired before they are renamed, so that each "error" of a repeated group finds its own value.
  const paired = withUncertainties(axis ? [axis.column, ...columns] : columns, fractions, notes)
  return {
    columns: withUniqueNames(withStatedErrors(paired, stated, notes)),
    notes: [...marks.notes, ...notes, ...(axis ? [axis.note] : notesOnHeaderNumbers(contents, found.header))],
    area,
    used: { headerRow: header.row, decimal: marks.decimal }
  }
}
