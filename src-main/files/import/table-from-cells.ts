/** Cuts a sheet into blocks, opens the one that is best or asked for, and accounts for the others. */
import { InputError } from '@shared/input-error'
import { type Area, covers, overlaps, parseRange, rangeName, standsAbove } from '@shared/table/area'
import type { ImportedTable, ImportOptions, Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import { withListsSplit } from './columns/lists'
import { readPrefixes } from './columns/prefixes'
import type { Grid } from './grid'
import { cellOf, listBlocks, notesOnOthers, type Opened } from './layout/account'
import type { Block } from './layout/block'
import { blockOf, blocksFrom, blocksOf, contentsOf, type Source } from './layout/blocks'
import { stackedChannels } from './layout/channels'
import { countRows } from './layout/counts'
import { previewOf } from './layout/preview'
import { ranked, tidinessOf, weightOf } from './layout/rank'
import { runOnSeries } from './layout/run-on'
import { turned, withTurnNoted } from './layout/sideways'
import { wrappedSeries } from './layout/wrapped'
import type { Cells } from './readers/reader'
import type { BlockTable } from './block-table'
import { tableFromBlock } from './table-from-block'

export interface SheetTable extends Omit<ImportedTable, 'sheets'> {
  /** Below 1 where the table looks like a scratch area, so that another sheet is preferred. */
  tidiness?: number
}

/** What is about to be read. The window's view of the sheet is drawn first, since reading uses the grid up. */
interface Choice {
  /** Undefined for a sheet that is turned as a whole. */
  opened?: Opened
  /** The value of the option `block` that leads to it again. */
  cell?: string
  isTurned?: boolean
  tidiness?: number
  /** Notes on the blocks that it leaves out. */
  others?: Note[]
  read(): BlockTable | undefined
}

function openedOf({ text }: Source, block: Block): Opened {
  const firstRow = block.contents?.isSideways ? block.area.top : (block.contents?.layout.rows[0] ?? block.area.top)
  return { area: block.area, firstRow, weight: () => weightOf(block), isText: text !== undefined }
}

/** The header is not sought while the sheet is cut, so that the blocks are the same whatever row is given. */
const detecting = (source: Source): Source => ({ ...source, options: { ...source.options, headerRow: undefined } })

function readInColumns(source: Source, block: Block): BlockTable | undefined {
  const { headerRow } = source.options
  const part = headerRow === undefined ? block.part : block.part.part({ top: headerRow })
  const wholeSheet = { ...source, grid: source.grid.reachingUp(0) }
  const contents = headerRow === undefined ? block.contents : contentsOf(wholeSheet, part, 0)
  return contents && tableFromBlock(source, part, contents)
}

/** With a header row given, the first table below it. */
function bestOf(blocks: readonly Block[], { headerRow }: ImportOptions): Block | undefined {
  if (!headerRow) return ranked(blocks)[0]
  const below = blocks.filter(({ area }) => area.bottom >= headerRow)
  const near = below.filter(({ area, kind }) => area.top <= headerRow && kind === 'table')
  return ranked(near)[0] ?? ranked(below)[0]
}

/** A range that meets only one of the sheet's blocks has been cut already. */
function blocksWithin(source: Source, ofSheet: readonly Block[]): Block[] {
  const { grid } = source
  const isCut = ofSheet.filter(({ area }) => overlaps(area, grid.area)).length === 1 && countRows(grid).span()
  return isCut ? blocksFrom(source, [grid]) : blocksOf(source, true)
}

/** Within a range that the user gave, or in a turned table. Other tables in it are offered by their range. */
function chooseWithin(whole: Source, ofSheet: readonly Block[], isTurned = false): Choice | undefined {
  const { range } = whole.options
  const source = range ? { ...whole, grid: whole.grid.part(parseRange(range)) } : whole
  const blocks = blocksWithin(detecting(source), ofSheet)
  const best = bestOf(blocks, source.options)
  if (!best) return undefined
  const opened = { ...openedOf(source, best), isTurned }
  const others = notesOnOthers(source.grid, blocks, best, opened, ({ area }) => ({ range: rangeName(area) }))
  return { opened, others, read: () => readInColumns(source, best) }
}

function readTurned({ options, text }: Source, folds: readonly Grid[], block?: string): BlockTable | undefined {
  const facts = text && { separator: text.separator }
  const source = { grid: turned(folds), options: { ...options, separator: text?.separator }, text: facts }
  readPrefixes(source.grid)
  const choice = chooseWithin(source, [], true)
  const table = choice?.read()
  return table && { ...table, notes: withTurnNoted([...(choice?.others ?? []), ...table.notes], block) }
}

function chooseBlock(source: Source, block: Block, cell: string): Choice {
  const { quantitiesIn, headerRow } = source.options
  const isTurned = quantitiesIn ? quantitiesIn === 'rows' : headerRow === undefined && block.contents?.isSideways
  const folds = (block.folds ?? [block]).map(({ area }) => source.grid.part(area))
  const read = (): BlockTable | undefined => (isTurned ? readTurned(source, folds, cell) : readInColumns(source, block))
  return { opened: openedOf(source, block), cell, isTurned, read }
}

/** The block that holds a cell, or a new one of some cells. */
function namedBlock(source: Source, blocks: readonly Block[], name: string): Block {
  const area: Area = parseRange(name)
  const part = source.grid.part(area)
  if (name.includes(':') && countRows(part).span()) {
    const above = blocks.filter((other) => other.kind === 'table' && standsAbove(other.area, area))
    return blockOf(detecting(source), part, above.at(-1))
  }
  const block =
    blocks.find((other) => covers(other.area, area) && covers(other.part.area, area)) ??
    blocks.find((other) => covers(other.area, area))
  if (block) return block.contents ? block : blockOf(detecting(source), block.part)
  const ranges = blocks.filter(({ kind }) => kind === 'table').map((other) => rangeName(other.area))
  throw new InputError(
    `it has no block of numbers at ${name}.${ranges.length > 0 ? ` Its tables are in ${listWords(ranges)}.` : ''}`
  )
}

const byCell = (block: Block): ImportOptions => ({ block: cellOf(block) })

/** A series that is wrapped over lines or stacked in a column is one block, whatever the cuts made of it. */
function chooseSeries(source: Source, series: BlockTable): Choice {
  const { area } = series
  const opened = { area, firstRow: area.top, weight: () => Infinity, isText: true }
  const around = [{ bottom: area.top - 1 }, { top: area.bottom + 1 }]
  const others = around.flatMap((rows) => blocksOf({ ...source, grid: source.grid.part(rows) }))
  return { opened, others: notesOnOthers(source.grid, others, undefined, opened, byCell), read: () => series }
}

function chooseUnasked(source: Source, blocks: readonly Block[]): Choice | undefined {
  const { grid, options, text } = source
  const best = bestOf(blocks, options)
  const isUnguided = text && options.headerRow === undefined && !options.quantitiesIn
  const series = isUnguided && (wrappedSeries(grid) ?? (best && (stackedChannels(grid, best) ?? runOnSeries(best))))
  if (series) return chooseSeries(source, series)
  if (!best) return undefined
  const others = notesOnOthers(grid, blocks, best, openedOf(source, best), byCell)
  return { ...chooseBlock(source, best, cellOf(best)), others, tidiness: tidinessOf(best) }
}

function choose(source: Source, blocks: readonly Block[]): Choice | undefined {
  const { block, range, quantitiesIn } = source.options
  if (block && (!range || quantitiesIn === 'rows')) return chooseBlock(source, namedBlock(source, blocks, block), block)
  if (quantitiesIn === 'rows') return { isTurned: true, read: () => readTurned(source, [source.grid]) }
  return range ? chooseWithin(source, blocks) : chooseUnasked(source, blocks)
}

/** Undefined where the sheet holds no numbers. */
export function tableFromCells(cells: Cells, options: ImportOptions): SheetTable | undefined {
  readPrefixes(cells.grid)
  const { grid, notes, text } = withListsSplit(cells)
  const source = { grid, options, text }
  const found = blocksOf(detecting(source))
  const choice = choose(source, found)
  if (!choice) return undefined
  const blocks = listBlocks(found, choice.opened, choice.cell ?? '')
  const preview = previewOf(grid, blocks)
  const table = choice.read()
  if (!table) return undefined
  const used: ImportOptions = {
    ...options,
    ...table.used,
    block: choice.cell,
    range: rangeName(table.area),
    quantitiesIn: choice.isTurned ? 'rows' : options.quantitiesIn,
    separator: text?.separator,
    encoding: text?.encoding
  }
  const allNotes = [...(choice.others ?? []), ...table.notes, ...notes]
  return { columns: table.columns, notes: allNotes, used, blocks, preview, tidiness: choice.tidiness }
}
