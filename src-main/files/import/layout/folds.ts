/** A sideways table that is too long for the page goes on below itself, with the same names. */
import { hull } from '@shared/table/area'
import { Form } from '@shared/table/cell'
import { isNumber } from '../grid'
import { trend } from './axis'
import type { Block } from './block'

function namesOf({ part, area }: Block): string {
  const first = area.left - part.left
  const rows = Array.from({ length: area.bottom - area.top + 1 }, (_, n) => area.top + n)
  return rows.every((row) => part.form(row, first) === Form.Text) ? rows.map((row) => part.text(row, first)).join() : ''
}

/** The numbers in a block's first row. */
function axisOf({ part, area }: Block): number[] {
  return part.columns.flatMap(({ numbers }, column) => (isNumber(part.form(area.top, column)) ? numbers[area.top] : []))
}

function goesOn(upper: Block, lower: Block): boolean {
  const isBelow = lower.area.left === upper.area.left && lower.area.top - upper.area.bottom <= 2
  if (!upper.contents?.isSideways || lower.area.top <= upper.area.bottom || !isBelow) return false
  const names = namesOf(upper)
  return names !== '' && names === namesOf(lower) && trend([...axisOf(upper), ...axisOf(lower)]) !== 0
}

function joined(folds: Block[]): Block {
  const [first] = folds
  if (folds.length === 1) return first
  return { ...first, area: folds.map(({ area }) => area).reduce(hull), folds }
}

/** `blocks` are in the order of reading. */
export function withFoldsJoined(blocks: readonly Block[]): Block[] {
  const tables: Block[][] = []
  const lastAt = new Map<number, Block[]>()
  for (const block of blocks) {
    const folds = lastAt.get(block.area.left)
    if (folds && goesOn(folds[folds.length - 1], block)) folds.push(block)
    else {
      tables.push([block])
      lastAt.set(block.area.left, tables[tables.length - 1])
    }
  }
  return tables.map(joined)
}
