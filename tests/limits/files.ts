import { closeSync, openSync, writeSync } from 'node:fs'
import { LIMITS } from '@shared/limits'

const BLOCK = 1000

/** Ten of these fill 52 bytes, which brings ten million rows to within 1 % of the limit on a file's size. */
const numbers = (count: number, row: number): string[] =>
  Array.from({ length: count }, (_, n) => (row % 7).toFixed(n < 2 ? 3 : 2))
const word = (row: number): string =>
  `sample_${String.fromCharCode(97 + (row % 26)).repeat(LIMITS.textCharacters / LIMITS.textCells - 7)}`

/** Tables that are each at one or two of the limits. */
export const AT_LIMITS = {
  'rows, cells and bytes': { rows: LIMITS.rows, columns: LIMITS.cells / LIMITS.rows, texts: 0 },
  'columns and cells': { rows: LIMITS.cells / LIMITS.columns, columns: LIMITS.columns, texts: 0 },
  'cells and characters of text': { rows: LIMITS.textCells, columns: 3, texts: 1 }
}

export function writeTable(
  path: string,
  { rows, columns, texts }: (typeof AT_LIMITS)['rows, cells and bytes']
): string {
  const file = openSync(path, 'w')
  writeSync(file, `${Array.from({ length: columns }, (_, n) => `c${n}`)}\n`)
  const line = (row: number): string => `${[...numbers(columns - texts, row), ...Array(texts).fill(word(row))]}\n`
  const block = Array.from({ length: BLOCK }, (_, row) => line(row)).join('')
  for (let row = 0; row < rows; row += BLOCK) writeSync(file, block)
  closeSync(file)
  return path
}
