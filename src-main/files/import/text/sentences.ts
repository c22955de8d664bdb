/** Where spaces part the cells, they also cut a remark into words, and leave its numbers in the table's columns. */
import { Form } from '@shared/table/cell'
import { type Grid, isValue } from '../grid'

const LEAST_WORDS = 3
const NEAR = 3
/** Where more lines than this share have words, those are columns of the table. */
const MOST_WORDY = 0.4

function leadingValues(grid: Grid, row: number): number {
  const end = grid.columns.findIndex((_, column) => !isValue(grid.form(row, column)))
  return end < 0 ? grid.columns.length : end
}

/** How many numbers the nearest row above holds that has no words; 0 where there is none. */
function widthAbove(grid: Grid, row: number): number {
  for (let above = row - 1; above >= row - NEAR; above--)
    if (!grid.lines.has(above) && isValue(grid.form(above, 0))) return leadingValues(grid, above)
  return 0
}

function isSentence(grid: Grid, row: number): boolean {
  const words = grid.rowTexts(row).filter((text, column) => grid.isWord(row, column) && /\p{L}/u.test(text))
  // A numbered header has a row of units below it.
  const isOverUnits = grid.form(row + 1, 0) === Form.Text && leadingValues(grid, row + 2) === words.length
  return new Set(words).size >= LEAST_WORDS && !isOverUnits
}

function joinFrom(grid: Grid, row: number, first: number): void {
  const text = grid.rowTexts(row).slice(first).filter(Boolean).join(' ')
  for (const { forms, texts, rich } of grid.columns.slice(first)) {
    forms[row] = Form.Empty
    texts[row] = undefined
    if (rich[row]) rich[row] = undefined
  }
  grid.columns[first].forms[row] = Form.Text
  grid.columns[first].texts[row] = text
}

/** Makes one cell of a sentence that opens with a number, and of one that follows a full row of numbers. */
export function joinSentences(grid: Grid): void {
  const wordy = [...grid.lines.keys()].filter((row) => !grid.comments.has(row) && isValue(grid.form(row, 0)))
  if (wordy.length === 0 || wordy.length > MOST_WORDY * grid.columns[0].forms.filter(isValue).length) return
  for (const row of wordy) {
    const width = widthAbove(grid, row)
    if (width === 0 || !isSentence(grid, row)) continue
    const leading = leadingValues(grid, row)
    joinFrom(grid, row, leading < width ? 0 : leading)
  }
}
