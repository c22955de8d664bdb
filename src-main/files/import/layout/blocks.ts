/** Gives each part of a sheet its rows, its header and its direction, and says what kind of thing it holds. */
import { indicesWhere } from '@shared/numeric/arrays'
import { type Area, standsAbove } from '@shared/table/area'
import type { ImportOptions } from '@shared/table/table'
import { companionRoles } from '../columns/companions'
import type { Grid } from '../grid'
import { headingsBeside } from '../header/beside'
import { hasNames, namesOf, readHeader } from '../header/header'
import type { TextFacts } from '../readers/reader'
import { isSweep } from './axis'
import type { Block, Contents } from './block'
import { countColumns, countRows, isLabelled, type Span } from './counts'
import { cutSheet } from './cut'
import { withFoldsJoined } from './folds'
import { findLayout } from './layout'
import { isProse } from './row-checks'
import { looksSideways } from './sideways'

export interface Source {
  grid: Grid
  options: ImportOptions
  text?: TextFacts
}

/** A file with more parts than this has only its largest looked into. */
const MOST_DESCRIBED = 500
const SAMPLED_ROWS = 50
const LEAST_UNNAMED_ROWS = 5

const spanOf = (part: Grid): Span => countRows(part).span() ?? { top: part.top, bottom: part.top }

function areaOf(part: Grid, headerRows: readonly number[] = []): Area {
  const span = spanOf(part)
  const counts = countColumns(part, span)
  const filled = indicesWhere(counts.length, (column) => counts[column].values + counts[column].words > 0)
  return {
    top: Math.min(span.top, ...headerRows),
    bottom: span.bottom,
    left: part.left + filled[0],
    right: part.left + filled[filled.length - 1]
  }
}

function kindOf({ layout, header, isSideways, hasLabels }: Contents): Block['kind'] {
  const rows = layout.rows.length
  const width = layout.numeric.length
  if (isSideways || (hasNames(header) && rows > 1)) return 'table'
  if (hasLabels) return width > 1 && rows >= LEAST_UNNAMED_ROWS ? 'table' : 'settings'
  if (hasNames(header)) return 'settings'
  return rows >= LEAST_UNNAMED_ROWS || (rows > 1 && width > 1) ? 'table' : 'numbers'
}

/** A table with the columns of the one above it, and with its names or none, is a further run of it. */
function asFurtherRun(contents: Contents, above: Block | undefined): Contents {
  const upper = above?.contents
  if (!upper || upper.isSideways !== contents.isSideways) return contents
  const first = upper.first ?? above
  const columnsOf = ({ layout, surroundings }: Contents): string =>
    layout.columns.map((column) => `${column + surroundings.left} ${layout.numeric.includes(column)}`).join()
  if (contents.isSideways) return { ...contents, first }
  if (columnsOf(upper) !== columnsOf(contents)) return contents
  if (hasNames(contents.header))
    return namesOf(upper.header) === namesOf(contents.header) ? { ...contents, first } : contents
  const sweeps = ({ surroundings, layout: { numeric, rows } }: Contents): boolean =>
    isSweep(surroundings, numeric[0], { top: rows[0], bottom: rows[rows.length - 1] })
  if (contents.layout.rows.length < 3 || sweeps(upper) !== sweeps(contents)) return contents
  return { ...contents, first, header: { ...contents.header, headings: upper.header.headings } }
}

/** In a text, the label of a setting may open its line, however far away that is. */
const hasLabel = ({ grid, text }: Source, part: Grid, row: number): boolean =>
  isLabelled(part, row) || (text !== undefined && isLabelled(grid, row))

/** `top` is the first row in which the header may stand. */
export function contentsOf(source: Source, part: Grid, top: number): Contents | undefined {
  const { grid, options, text } = source
  const layout = findLayout(part, options)
  if (!layout) return undefined
  const surroundings = part.reachingUp(Math.max(grid.top, top))
  const subject = {
    grid: surroundings,
    preamble: part.reachingUp(grid.top),
    layout,
    roles: companionRoles(part, layout),
    text
  }
  const above = readHeader(subject, options.headerRow ?? layout.headerRow)
  const isOpen = text !== undefined && options.headerRow === undefined && !hasNames(above)
  const beside = isOpen ? headingsBeside(grid, part, layout) : undefined
  const header = beside ? { ...above, headings: beside } : above
  if (text?.separator === 'spaces' && !options.separator && header.row === 0 && isProse(layout)) return undefined
  const sampled = layout.rows.subarray(0, SAMPLED_ROWS)
  const labelled = sampled.filter((row) => (header.row === 0 ? hasLabel(source, part, row) : isLabelled(part, row)))
  const hasLabels = labelled.length > sampled.length / 2
  return { layout, header, surroundings, hasLabels, isSideways: looksSideways(part, layout, header) }
}

const unreadBlock = (source: Source, part: Grid): Block => ({
  part,
  area: areaOf(part),
  kind: hasLabel(source, part, spanOf(part).top) ? 'settings' : 'numbers'
})

/** `above` is the nearest table above the part. */
export function blockOf(source: Source, part: Grid, above?: Block): Block {
  const own = contentsOf(source, part, (above?.area.bottom ?? -1) + 1)
  if (!own) return unreadBlock(source, part)
  const contents = asFurtherRun(own, above)
  const { header } = contents
  const top = Math.min(...header.rows)
  const area = areaOf(header.rows.length > 0 && top > spanOf(part).top ? part.part({ top }) : part, header.rows)
  return { part, area, kind: kindOf(contents), contents }
}

/** Numbers that touch the header from above are a block of their own. */
function withLead(source: Source, block: Block): Block[] {
  const lead = block.part.part({ bottom: block.area.top - 1 })
  return countRows(lead).span() ? [unreadBlock(source, lead), block] : [block]
}

function largest(parts: readonly Grid[]): Set<Grid> {
  const sizeOf = (part: Grid): number => (part.rows - part.top) * part.columns.length
  return new Set([...parts].sort((a, b) => sizeOf(b) - sizeOf(a)).slice(0, MOST_DESCRIBED))
}

/** In the order of reading. With `isGiven`, the grid is a range that the user gave. */
export function blocksOf(source: Source, isGiven = false): Block[] {
  return blocksFrom(source, cutSheet(source.grid, { isGiven, hasColumns: source.text?.separator !== 'spaces' }))
}

/** Each of the `parts` holds a number. */
export function blocksFrom(source: Source, parts: Grid[]): Block[] {
  parts.sort((a, b) => spanOf(a).top - spanOf(b).top || a.left - b.left)
  const described = largest(parts)
  const tables: Block[] = []
  const blocks = parts.flatMap((part): Block[] => {
    const area = areaOf(part)
    if (!described.has(part)) return [{ part, area, kind: area.bottom > area.top ? 'table' : 'numbers' }]
    const above = tables.filter((table) => standsAbove(table.area, area))
    const block = blockOf(source, part, above.at(-1))
    if (block.kind === 'table' && !isListOfSettings(block)) tables.push(block)
    return withLead(source, block)
  })
  return withFoldsJoined(blocks)
}

/** Labelled rows could be a table or settings, whose last rows may belong to the next header. */
const isListOfSettings = ({ contents }: Block): boolean =>
  Boolean(contents?.hasLabels && !contents.isSideways && contents.layout.numeric.length < 3)
