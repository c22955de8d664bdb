/** The unit of a column, where its heading and its cells may each state one. */
import type { NumberCell } from '@shared/table/cell'
import { isUnit, unitFactor } from '@shared/table/units'
import { type Heading, isRatioOfUnits } from '../header/heading'

export interface ColumnUnit {
  unit: string
  /** The commonest unit in the cells, or none. */
  typed: string
  /** Numbers with no unit take that of the other cells. */
  isBorrowed: boolean
}

const PER_DIVISION = / ?\/ ?(div|дел)\.?$/i

/** Under "ms/div", people type "2 µs" for 2 µs/div. */
export const factorInto = (unit: string, from: string): number | undefined =>
  unitFactor(from, unit) ?? unitFactor(from, unit.replace(PER_DIVISION, ''))

function commonestUnit(cells: readonly (NumberCell | undefined)[]): string {
  const counts = new Map<string, number>()
  cells.forEach((cell) => cell?.unit && counts.set(cell.unit, (counts.get(cell.unit) ?? 0) + 1))
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? ''
}

/** A heading may be a unit and nothing else. V, dV and V1 are symbols, though they could be read as units. */
function isOnlyUnit(name: string, typed: string): boolean {
  if (isRatioOfUnits(name)) return true
  const isSymbol = /^d?\p{L}$|\d$/u.test(name)
  return !isSymbol && isUnit(name.replace(PER_DIVISION, '')) && factorInto(name, typed) !== undefined
}

/** The heading decides, unless most numbers were typed with a unit that cannot be converted to it. */
export function columnUnit(
  heading: Heading,
  cells: readonly (NumberCell | undefined)[],
  values: Float64Array
): ColumnUnit {
  const typed = commonestUnit(cells)
  if (!typed) return { unit: heading.unit, typed, isBorrowed: false }
  const bare = values.filter((value, n) => !cells[n]?.unit && !Number.isNaN(value)).length
  const stated = heading.unit || (bare > 0 && isOnlyUnit(heading.name, typed) ? heading.name : '')
  const areFew = cells.filter((cell) => cell?.unit === typed).length <= bare
  const isStated = stated !== '' && (areFew || factorInto(stated, typed) !== undefined)
  return { unit: isStated ? stated : typed, typed, isBorrowed: !isStated && bare > 0 }
}
