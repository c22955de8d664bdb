/** Which block to open. */
import { Form } from '@shared/table/cell'
import { hasNames, type Header, namesOf } from '../header/header'
import type { Block } from './block'
import { countRows, wordsOver } from './counts'

/** These shares are tuned on real files. The first of several runs is opened unless it is a stub. */
const FIRST_OF_RUNS = 0.25
const FIRST_BESIDE = 0.6
const KEYED_ROWS = 5
const WEIGHTS = {
  unnamed: 0.5,
  calculated: 0.5,
  oneColumn: 0.5,
  wordyRow: 1 / 3,
  setting: 0.05,
  notTable: 0.3,
  scratch: 0.25
}
const MOST_SCRATCH_ROWS = 200
/** A label in every tenth row halves a block's weight. */
const LABEL_COST = 10

const namedShare = ({ headings }: Header): number => headings.filter(({ name }) => name).length / headings.length

/** Below 1 for what looks like a workbook's scratch area: formulas under no names, or labels among the numbers. */
export function tidinessOf({ part, contents }: Block): number {
  if (!contents || contents.isSideways) return 1
  const { rows, numeric } = contents.layout
  if (rows.length > MOST_SCRATCH_ROWS || !numeric.some((column) => part.form(rows[0], column) === Form.Stored)) return 1
  const labels = rows.filter((row) => wordsOver(part, row, numeric).length > 0).length
  const hasFormulas = numeric.some((column) => rows.some((row) => part.columns[column].formulas[row]))
  const scratch = namedShare(contents.header) < 0.5 && hasFormulas ? WEIGHTS.scratch : 1
  return scratch / (1 + (LABEL_COST * labels) / rows.length)
}

/** The count of a block's numbers, in which those count for less that look less like measurements. */
function weigh({ part, contents, kind, folds }: Block): number {
  if (folds) return folds.reduce((total, fold) => total + weigh(fold), 0)
  if (!contents) return 0
  const { layout, header, isSideways, hasLabels } = contents
  const counts = countRows(part)
  const isNamed = isSideways || hasNames(header)
  const isKeyed = layout.rows.subarray(0, KEYED_ROWS).every((row) => part.text(row, layout.columns[0]).endsWith(':'))
  const isList = hasLabels && layout.numeric.length === 1 && (!isNamed || header.row === layout.rows[0] - 1)
  const isSettings = isList || (hasLabels && isKeyed)
  const wordy = isSideways ? 1 : isSettings ? WEIGHTS.setting : WEIGHTS.wordyRow
  let weight = 0
  for (const row of layout.rows) weight += counts.values(row) * (counts.words(row) === 0 ? 1 : wordy)
  // Scattered calculations beside some labels can pass for a sideways table, which is full.
  const filled = weight / (layout.rows.length * layout.numeric.length)
  weight *= isSideways ? Math.min(1, filled) : WEIGHTS.unnamed + (1 - WEIGHTS.unnamed) * namedShare(header)
  const isCalculated = layout.numeric.every(
    (column) => part.columns[column].formulas[layout.rows[layout.rows.length >> 1]]
  )
  if (isCalculated) weight *= WEIGHTS.calculated
  if (layout.numeric.length === 1) weight *= WEIGHTS.oneColumn
  return kind === 'table' ? weight : weight * WEIGHTS.notTable
}

const weights = new WeakMap<Block, number>()

export function weightOf(block: Block): number {
  const weight = weights.get(block) ?? weigh(block)
  weights.set(block, weight)
  return weight
}

/** Under the same names, in the same row. */
function isRunBeside({ contents: a }: Block, { contents: b }: Block): boolean {
  if (!a || !b || a.header.row === 0 || a.header.row !== b.header.row) return false
  return namesOf(a.header) === namesOf(b.header)
}

/** Those that can be opened, with the best first and the others by their weight. */
export function ranked(blocks: readonly Block[]): Block[] {
  const readable = blocks.filter(({ contents }) => contents)
  if (readable.length < 2) return readable
  const merits = new Map(readable.map((block) => [block, weightOf(block) * tidinessOf(block)]))
  const meritOf = (block: Block): number => merits.get(block) ?? 0
  const byWeight = [...readable].sort((a, b) => meritOf(b) - meritOf(a))
  const firstOf = (block: Block): Block => block.contents?.first ?? block.folds?.[0] ?? block
  const [heaviest] = byWeight
  const shareOf = (block: Block): number => meritOf(block) / meritOf(heaviest)
  const isFirstRun = (block: Block): boolean =>
    (firstOf(block) === firstOf(heaviest) && shareOf(block) >= FIRST_OF_RUNS) ||
    (isRunBeside(block, heaviest) && shareOf(block) >= FIRST_BESIDE)
  const best = readable.find(isFirstRun) ?? heaviest
  return [best, ...byWeight.filter((block) => block !== best)]
}
