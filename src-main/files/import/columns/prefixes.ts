/** Numbers with an SI prefix and no unit, as a multimeter shows them and resistors are marked: 9.9k, 1.004M, 4k7. */
import { Form } from '@shared/table/cell'
import { unitFactor } from '@shared/table/units'
import { type Grid, type GridColumn, isNumber } from '../grid'
import type { Span } from '../layout/counts'
import type { ColumnContext } from './context'
import { scaled } from './scaled'

const POWERS = new Map(Object.entries({ p: -12, n: -9, µ: -6, μ: -6, u: -6, m: -3, R: 0, k: 3, K: 3, M: 6, G: 9 }))
const AFTER = /^([-+−]?(?:\d+(?:[.,]\d+)?|[.,]\d+)) ?([pnµμumkKMG])$/
const WITHIN = /^(\d{1,3})([pnµμuRkKM])(\d{1,2})$/
/** An orbital, or a multiple of some n. */
const LABEL = /^\d[pn]$/
const LEAST_RUN = 3

function prefixedValue(text = ''): number | undefined {
  // A million labels would spend a second on the patterns.
  if (text === '' || (text[0] > '9' && text[0] !== '−')) return undefined
  const [, digits, prefix, decimals] = AFTER.exec(text) ?? WITHIN.exec(text) ?? []
  if (!digits) return undefined
  const plain = decimals ? `${digits}.${decimals}` : digits.replace(',', '.').replace('−', '-')
  return Number(`${plain}e${POWERS.get(prefix)}`)
}

const isPrefixed = (grid: Grid, row: number, column: number): boolean =>
  prefixedValue(grid.columns[column].texts[row]) !== undefined

/** "1k" over numbers may name them. It is a reading if more such follow, or if it stands under a name among numbers. */
function opensReadings(grid: Grid, row: number, column: number): boolean {
  if (isPrefixed(grid, row + 1, column)) return true
  const isLikeNext = (other: number): boolean =>
    other === column || (grid.form(row, other) === Form.Text) === (grid.form(row + 1, other) === Form.Text)
  return [...grid.columns.keys()].every(isLikeNext) && (grid.columns.length > 1 || grid.isWord(row - 1, column))
}

/** Alone, m, M, K, G and u are units. They are prefixes beside a k, or beside each other. */
function showsPrefixes({ forms, texts }: GridColumn, rows: readonly number[]): boolean {
  const cells = rows.map((row) => texts[row] ?? '')
  if (rows.some((row, n) => forms[row] === Form.Text && !LABEL.test(cells[n]))) return true
  const letters = new Set(cells.filter((cell) => !cell.includes(' ') && !LABEL.test(cell)).map((cell) => cell.at(-1)))
  return letters.size > 1
}

function readRun(grid: Grid, index: number, { top, bottom }: Span, found: readonly number[]): void {
  const column = grid.columns[index]
  const rows = found.filter((row) => row > top || opensReadings(grid, row, index))
  // A meter's range is noted in the same way, but is one of a few, and no bare number stands among them.
  const isSetting =
    rows.length === bottom - top + 1 && new Set(rows.map((row) => column.texts[row])).size <= rows.length / 2
  if (isSetting || !showsPrefixes(column, rows)) return
  for (const row of rows) {
    grid.setNumber(row, index, prefixedValue(column.texts[row]) ?? NaN, Form.Plain)
    column.rich[row] = undefined
  }
}

/** Makes numbers of such cells where they stand in a column of numbers. It comes first, so that their rows count. */
export function readPrefixes(grid: Grid): void {
  grid.columns.forEach(({ forms, texts }, index) => {
    let top = grid.top
    let found: number[] = []
    for (let row = top; row <= grid.rows; row++) {
      // Past the last text, nothing is left to find.
      if (row >= texts.length && found.length === 0) break
      const hasPrefix = row < texts.length && isPrefixed(grid, row, index)
      if (hasPrefix) found.push(row)
      if (hasPrefix || isNumber(forms[row]) || forms[row] === Form.Missing) continue
      if (forms[row] === Form.Empty && row > top && grid.form(row + 1, index) !== Form.Empty) {
        // A missing reading does not end the column, but an empty row may end the table.
        if (grid.columns.some((other) => other.forms[row] !== Form.Empty)) continue
      }
      if (row > top && grid.isNearNumber(row, index)) continue
      if (found.length > 0 && row - top >= LEAST_RUN) readRun(grid, index, { top, bottom: row - 1 }, found)
      top = row + 1
      found = []
    }
  })
}

/** Under "R (kΩ)", 9.9k is 9.9 kΩ and 1.2M is 1200 kΩ. */
export function settlePrefixes(
  { grid, rows, notes }: ColumnContext,
  column: number,
  { name, unit, values }: { name: string; unit: string; values: Float64Array }
): void {
  const { forms, texts, rich } = grid.columns[column]
  if (texts.length <= rows[0]) return
  const factor = unitFactor(unit.slice(1), unit) ?? 1
  let first: number | undefined
  rows.forEach((row, n) => {
    const value = isNumber(forms[row]) && !rich[row] ? prefixedValue(texts[row]) : undefined
    if (value === undefined) return
    values[n] = scaled(value, factor)
    first ??= n
  })
  if (first === undefined) return
  const reading = `${values[first]} ${unit}`.trim()
  notes.push({ message: `In "${name}", letters were read as SI prefixes: ${texts[rows[first]]} as ${reading}.` })
}
