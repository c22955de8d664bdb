/** The one limit on size. Whatever is within it can be saved, recovered and sent between the processes. */
import { InputError } from '../input-error'
import { LIMITS } from '../limits'
import type { ImportedColumn } from '../table/table'
import { grouped } from '../words'

interface Tabular {
  columns: readonly Pick<ImportedColumn, 'values' | 'text'>[]
}

interface TextSize {
  cells: number
  characters: number
}

const textSizes = new WeakMap<object, TextSize>()

function textSizeOf(text: Record<number, string> = {}): TextSize {
  const known = textSizes.get(text)
  if (known) return known
  const cells = Object.values(text)
  const size = { cells: cells.length, characters: cells.reduce((total, { length }) => total + length, 0) }
  textSizes.set(text, size)
  return size
}

export function cellCount(tables: readonly Tabular[]): number {
  return tables.flatMap(({ columns }) => columns).reduce((total, { values }) => total + values.length, 0)
}

/** Which limit the tables pass together, as in "100,000,000 cells"; undefined if none. */
export function limitPassedBy(tables: readonly Tabular[]): string | undefined {
  if (cellCount(tables) > LIMITS.cells) return `${grouped(LIMITS.cells)} cells`
  const texts = tables.flatMap(({ columns }) => columns.map(({ text }) => textSizeOf(text)))
  const total = (part: keyof TextSize): number => texts.reduce((sum, size) => sum + size[part], 0)
  if (total('cells') > LIMITS.textCells) return `${grouped(LIMITS.textCells)} cells of text`
  return total('characters') > LIMITS.textCharacters
    ? `${grouped(LIMITS.textCharacters)} characters of text`
    : undefined
}

/** A project that is already past a limit, as one from an earlier release may be, stays open to edits. */
export function checkGrowth(before: readonly Tabular[], after: readonly Tabular[]): void {
  const limit = limitPassedBy(after)
  if (limit && limit !== limitPassedBy(before))
    throw new InputError(
      `The project would hold more than ${limit}, which is the limit. Delete columns or tables that you do not need, or start a new project.`
    )
}
