/**
 * Cuts a sheet into rectangular parts, each with one table, one list of settings or some stray numbers, and the
 * words around it. Every cut goes right through the part that it divides, so the parts tile the sheet and no cell
 * can be lost between them. The surest kind of cut is tried first, and each piece is then cut in its turn.
 */
import type { Grid } from '../grid'
import { cutAtGaps } from './beside'
import { countRows } from './counts'
import { restartsIn } from './scans'
import { cutAtSeams } from './seams'
import { partsAround, stacksOf } from './stacked'
import { cutAboveNames, cutBetweenTables } from './touching'

type Cut = (grid: Grid) => Grid[]

export interface CutSettings {
  /** The user gave the range, so what lies in it is one table unless another header says otherwise. */
  isGiven: boolean
  /** False where spaces part the cells, so that a column is only a word's place in its line. */
  hasColumns: boolean
}

const MOST_DEPTH = 8
/** Past this many pieces, only long ones are cut further. */
const MOST_PIECES = 1000
const LONG_PIECE = 100

function atRestarts(grid: Grid): Grid[] {
  const span = countRows(grid).span()
  return span ? partsAround(grid, restartsIn(grid, span)) : [grid]
}

function cutsFor({ isGiven, hasColumns }: CutSettings): Cut[] {
  const stacked: Cut = (grid) => partsAround(grid, stacksOf(grid, isGiven))
  if (isGiven) return hasColumns ? [stacked, (grid) => cutAtGaps(grid, 'settings')] : [stacked]
  if (!hasColumns) return [stacked, atRestarts]
  return [
    (grid) => cutAtGaps(grid, 'most'),
    stacked,
    cutAboveNames,
    (grid) => cutAtGaps(grid, 'any'),
    cutAtSeams,
    cutBetweenTables,
    atRestarts
  ]
}

function cutWith(cuts: readonly Cut[], grid: Grid, depth: number): Grid[] {
  if (depth === MOST_DEPTH) return [grid]
  for (const cut of cuts) {
    const pieces = cut(grid)
    if (pieces.length === 1) continue
    const isWorthCutting = (piece: Grid): boolean => pieces.length <= MOST_PIECES || piece.rows - piece.top > LONG_PIECE
    return pieces.flatMap((piece) => (isWorthCutting(piece) ? cutWith(cuts, piece, depth + 1) : piece))
  }
  return [grid]
}

/** The parts that hold numbers. */
export function cutSheet(sheet: Grid, settings: CutSettings): Grid[] {
  return cutWith(cutsFor(settings), sheet, 0).filter((part) => countRows(part).span())
}
