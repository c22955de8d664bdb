/** A few words by which people can tell one block from another. */
import { Form } from '@shared/table/cell'
import type { Block } from './block'
import { rowAbove, rowsIn } from './counts'

const LONGEST_LABEL = 40

function shortened(words: readonly string[]): string {
  const text = words.join(', ').replace(/[\s\p{Cc}]+/gu, ' ')
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text
}

/** A few words that stand alone just above a block, and are no keyword or setting. */
function titleOf({ part, area }: Block): string {
  const row = rowAbove(part, area.top)
  const cells = part.rowTexts(row).filter(Boolean)
  const isAlone = cells.length === 1 || part.comments.has(row)
  const isTitle = isAlone && area.top - row <= 2 && /^\p{L}/u.test(cells[0] ?? '')
  return isTitle ? shortened([cells.join(' ')]) : ''
}

export function labelsFor(block: Block): { title: string; label: string } {
  const { part, area, contents } = block
  const names = contents?.isSideways ? [] : (contents?.header.headings ?? []).map(({ name }) => name).filter(Boolean)
  const firstRows = { top: area.top, bottom: Math.min(area.bottom, area.top + 3) }
  const column = area.left - part.left
  const labels = rowsIn(firstRows, (row) => part.form(row, column) === Form.Text).map((row) => part.text(row, column))
  const title = titleOf(block)
  return { title, label: title || shortened(names.length > 0 ? names : labels) }
}
