/**
 * Accounts for the numbers outside the table that was opened. The blocks tile the sheet, and each of the others is
 * offered as a table, stands among the settings above, or is named in a note.
 */
import { type Area, cellName, covers, overlaps, rangeName } from '@shared/table/area'
import type { ImportedBlock, ImportOptions, Note } from '@shared/table/table'
import { count, grouped, listWords } from '@shared/words'
import type { Grid } from '../grid'
import { ROW_OF_NUMBERS } from '../header/line-splits'
import type { Block } from './block'
import { countRows, rowsIn, valuesOver, wordsOver } from './counts'
import { labelsFor } from './labels'
import { leftOutNote } from './left-out'
import { ranked, weightOf } from './rank'

/** The table that was opened: its cells with their header, and its first row of measurements. */
export interface Opened {
  area: Area
  firstRow: number
  /** Lazy, since a long table alone needs none. */
  weight(): number
  /** What stands above it stood beside it in the file, and is no preamble. */
  isTurned?: boolean
  /** Instruments write long rows of settings into texts. In a workbook, such rows are somebody's measurements. */
  isText: boolean
}

const MOST_NAMED = 4
const MOST_LISTED = 1000
/** Rows above a table that is this many times larger are its preamble, unless they are plainly a table too. */
const DWARFS = 4
const LONGEST_PREAMBLE = 20

/** A cell with a number, which no other block holds. */
export function cellOf({ part, area }: Block): string {
  const row = Math.max(area.top, countRows(part).span()?.top ?? 0)
  return cellName(row, area.left)
}

function roleOf(block: Block, opened: Opened): ImportedBlock['role'] {
  const { contents, kind, area } = block
  if (kind !== 'table' || !contents || contents.isSideways) return kind
  if (area.bottom >= opened.firstRow && !(opened.isText && contents.hasLabels && !contents.first)) return kind
  if (DWARFS * weightOf(block) >= opened.weight()) return kind
  if (contents.hasLabels) return opened.isText || contents.layout.numeric.length === 1 ? 'settings' : kind
  const { numeric, rows } = contents.layout
  return numeric.length === 1 || (contents.header.row === 0 && rows.length < LONGEST_PREAMBLE) ? 'numbers' : kind
}

/** The blocks of a sheet, as the window outlines them. */
export function listBlocks(blocks: readonly Block[], opened: Opened | undefined, cell: string): ImportedBlock[] {
  const own = blocks.find(({ area }) => opened && overlaps(area, opened.area) && area.bottom >= opened.firstRow)
  const others = blocks.filter(({ area }) => !opened || !covers(opened.area, area))
  const isListed = (block: Block): boolean => others.length <= MOST_LISTED || block.contents !== undefined
  const listed = others.filter(isListed).map((block) => ({
    range: rangeName(block.area),
    cell: cellOf(block),
    role: opened ? roleOf(block, opened) : block.kind,
    ...labelsFor(block)
  }))
  if (!opened) return listed
  return [
    { range: rangeName(opened.area), cell, role: 'opened', title: '', label: '', ...(own && labelsFor(own)) },
    ...listed
  ]
}

function offerNote(tables: readonly Block[], opened: Opened, addressOf: (block: Block) => ImportOptions): Note[] {
  const [next] = ranked(tables)
  if (!next) return []
  const described = tables.map((block, n) => {
    const label = n < MOST_NAMED && labelsFor(block).label
    return label ? `${rangeName(block.area)} (${label})` : rangeName(block.area)
  })
  const more = count(tables.length, 'more table')
  return [
    {
      message: `Opened ${rangeName(opened.area)}, and left out ${more}: ${listWords(described, MOST_NAMED)}.`,
      remedy: { label: `Open ${rangeName(next.area)}`, options: addressOf(next) }
    }
  ]
}

/** Scans of the same columns may be meant as one table. */
function joinNote(sheet: Grid, own: Block, others: readonly Block[]): Note[] {
  const isRun = ({ contents, area, kind }: Block): boolean =>
    contents
      ? contents.first === own && !contents.isSideways
      : kind === 'table' && area.top > own.area.top && area.right === own.area.right
  const runs = others.filter(isRun)
  const last = runs.at(-1)
  if (!last) return []
  const area = { ...own.area, top: Math.max(sheet.top, Math.min(own.part.top, own.area.top)), bottom: last.area.bottom }
  if (others.some((other) => !isRun(other) && other.area.top > own.area.top && overlaps(other.area, area))) return []
  return [
    {
      message: `The table starts again in row ${(runs[0].contents?.layout.rows[0] ?? runs[0].area.top) + 1}. Only the first of ${grouped(runs.length + 1)} runs was opened.`,
      remedy: { label: 'Join the runs', options: { range: rangeName(area) } }
    }
  ]
}

/** Blocks with rows of their own are named by those, and the others by their cells. */
function strayNotes(sheet: Grid, strays: readonly Block[]): Note[] {
  const isWide = ({ part }: Block): boolean => part.columns.length === sheet.columns.length
  const rows = strays.filter(isWide).flatMap(({ part, area }) => rowsIn(area, (row) => countRows(part).values(row) > 0))
  const ranges = strays.filter((block) => !isWide(block)).map(({ area }) => rangeName(area))
  const beside = { message: `Left out the constants and side calculations in ${listWords(ranges)}.` }
  return [...leftOutNote(sheet, rows, 'numbers apart from the table'), ...(ranges.length > 0 ? [beside] : [])]
}

/** Lines of numbers that the separator did not split, such as a second table that was written with another. */
function unsplitNotes(sheet: Grid, blocks: readonly Block[], { firstRow }: Opened): Note[] {
  const isOutside = (row: number): boolean => !blocks.some(({ area }) => area.top <= row && row <= area.bottom + 1)
  const rows = [...sheet.lines]
    .filter(([row, line]) => !sheet.comments.has(row) && ROW_OF_NUMBERS.test(line.trim().slice(0, 200)))
    .map(([row]) => row)
    .filter((row) => row >= sheet.top && row < sheet.rows && isOutside(row))
  return rows.length > 1 || rows[0] === firstRow - 1
    ? leftOutNote(sheet, rows, 'its numbers have another separator, which you can choose')
    : []
}

/** Rows right above or below the measurements whose readings are all such as "<0.1". They hold no number for a block. */
function unreadNotes(sheet: Grid, own: Block | undefined): Note[] {
  if (!own?.contents || own.contents.isSideways) return []
  const { part, contents } = own
  const { rows, numeric } = contents.layout
  const columns = numeric.map((column) => column + part.left - sheet.left)
  const isFilled = (row: number): boolean => columns.some((column) => sheet.text(row, column) !== '')
  const isText = (row: number): boolean => wordsOver(sheet, row, columns).length > 0 || sheet.comments.has(row)
  let top = rows[0]
  while (isFilled(top - 1) && !isText(top - 1) && !contents.header.rows.includes(top - 1)) top--
  let bottom = part.rows - 1
  while (isFilled(bottom) && isFilled(bottom + 1)) bottom++
  const isUnread = (row: number): boolean =>
    valuesOver(sheet, row, columns).length === 0 && columns.some((column) => sheet.isNearNumber(row, column))
  const spans = [
    { top, bottom: rows[0] - 1 },
    { top: part.rows, bottom }
  ]
  const unread = spans.flatMap((span) => rowsIn(span, isUnread))
  return leftOutNote(sheet, unread, 'no cell could be read as a number. Correct those that are measurements')
}

/** `own` is the block that was opened, if it is among `blocks`. `addressOf` gives the options that open another. */
export function notesOnOthers(
  sheet: Grid,
  blocks: readonly Block[],
  own: Block | undefined,
  opened: Opened,
  addressOf: (block: Block) => ImportOptions
): Note[] {
  const others = blocks.filter((block) => block !== own && !covers(opened.area, block.area))
  const tables = others.filter((block) => roleOf(block, opened) === 'table')
  const isWide = ({ contents }: Block): boolean => !opened.isText && (contents?.layout.numeric.length ?? 0) > 2
  const shapeOf = ({ contents }: Block): string => `${contents?.hasLabels} ${contents?.layout.numeric.join()}`
  // Labelled rows like those of the table may be its first ones.
  const isAlike = (block: Block): boolean => own?.contents?.hasLabels === true && shapeOf(block) === shapeOf(own)
  const strays = others.filter((block) => {
    const role = roleOf(block, opened)
    return (
      role === 'numbers' ||
      (role === 'settings' &&
        (isWide(block) || isAlike(block) || opened.isTurned || block.area.bottom >= opened.firstRow))
    )
  })
  return [
    ...offerNote(tables, opened, addressOf),
    ...(own ? joinNote(sheet, own, others) : []),
    ...strayNotes(sheet, strays),
    ...unreadNotes(sheet, own),
    ...unsplitNotes(sheet, blocks, opened)
  ]
}
