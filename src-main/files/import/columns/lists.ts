/** Cells that hold several numbers each: repeated readings, or a list that a program printed. */
import { Form, parseNumberCell } from '@shared/table/cell'
import type { ImportedColumn } from '@shared/table/table'
import { Grid } from '../grid'
import { type Heading, splitUnit } from '../header/heading'
import { countRows } from '../layout/counts'
import type { Cells } from '../readers/reader'
import type { ColumnContext } from './context'

const MOST_ITEMS = 12
/** No slip in typing one number gives so many. */
const SURELY_LIST = 4
const LONGEST_QUOTE = 30
const LIST = /^([[({]?)\s*([-+]?[\d.][-+\d.,;eE\s]*?)\s*[\])}]?$/

function partsOf(list: string, isBracketed: boolean): string[] {
  if (/[;\s]/.test(list)) return list.split(/\s*;\s*|,?\s+/)
  const parts = list.split(',')
  return isBracketed || parts.length > 2 || list.includes('.') ? parts : [list]
}

/** Undefined for any text but numbers, of which there are several unless brackets enclose them. */
function listIn(text: string): number[] | undefined {
  const [, bracket, list] = LIST.exec(text) ?? []
  if (!list) return undefined
  const numbers = partsOf(list, bracket !== '').map((part) => parseNumberCell(part)?.value ?? NaN)
  return numbers.length > Number(bracket !== '[') && !numbers.includes(NaN) ? numbers : undefined
}

/** Among lists, "21,57,970" and "973 947" are lists too, though each could be one number. */
function listsIn({ grid, rows }: ColumnContext, column: number): number[][] | undefined {
  const { forms, texts } = grid.columns[column]
  const unread = texts.length > rows[0] ? rows.filter((row) => forms[row] === Form.Text) : rows.subarray(0, 0)
  if (unread.length === 0 || !unread.every((row) => listIn(grid.text(row, column)))) return undefined
  const lists = Array.from(rows, (row) => {
    const text = grid.text(row, column)
    const single = parseNumberCell(text)
    return listIn(text) ?? (single ? [single.value] : [])
  })
  const filled = lists.filter((list) => list.length > 0)
  const several = filled.filter((list) => list.length > 1)
  const isSure =
    unread.length > filled.length / 2 ||
    unread.some((row) => (listIn(grid.text(row, column)) ?? []).length >= SURELY_LIST)
  return isSure && several.length > filled.length / 2 ? lists : undefined
}

/** One column for each place in the lists, or their text if they are long. Undefined where the cells are no lists. */
export function listColumns(
  context: ColumnContext,
  column: number,
  { name, unit }: Heading
): ImportedColumn[] | undefined {
  const lists = listsIn(context, column)
  if (!lists) return undefined
  const { grid, rows, notes } = context
  const texts = Array.from(rows, (row) => grid.text(row, column))
  const example = texts[lists.findIndex((list) => list.length > 1)].slice(0, LONGEST_QUOTE)
  const finding = `The cells of "${name}" hold lists of numbers, such as "${example}"`
  const width = lists.reduce((most, { length }) => Math.max(most, length), 0)
  if (width > MOST_ITEMS) {
    notes.push({ message: `${finding}, and stay text. To fit them, give each number a cell of its own.` })
    const text = Object.fromEntries([...texts.entries()].filter(([, cell]) => cell))
    return [{ name, unit, values: new Float64Array(rows.length).fill(NaN), text }]
  }
  notes.push({ message: `${finding}. They were split into ${width} columns.` })
  return Array.from({ length: width }, (_, place) => ({
    name: `${name} ${place + 1}`,
    unit,
    values: Float64Array.from(lists, (list) => list[place] ?? NaN)
  }))
}

/** Where bracketed lists are the only numbers of a sheet, no table would be found unless they are split first. */
export function withListsSplit(cells: Cells): Cells {
  const { grid } = cells
  if (countRows(grid).span()) return cells
  const split = new Grid(grid.rows)
  let left = 0
  let example: string | undefined
  for (const { texts } of grid.columns) {
    const lists = texts.map((text = '') => (/^[[({]/.test(text) ? listIn(text) : undefined))
    const longest = lists.reduce((most, list) => Math.max(most, list?.length ?? 0), 0)
    const width = longest > MOST_ITEMS ? 0 : longest
    texts.forEach((text = '', row) => {
      const list = width > 0 ? lists[row] : undefined
      if (list) {
        example ??= text
        list.forEach((value, place) => split.setNumber(row, left + place, value, Form.Plain))
      } else if (width > 1 && lists[row + 1] && !lists[row - 1]) {
        const { name, unit } = splitUnit(text)
        for (let place = 0; place < width; place++)
          split.setText(row, left + place, `${name} ${place + 1}${unit && ` [${unit}]`}`)
      } else split.setText(row, left, text)
    })
    left += Math.max(1, width)
  }
  if (example === undefined) return cells
  for (const row of grid.comments) split.comments.add(row)
  const message = `The cells hold lists of numbers, such as "${example.slice(0, LONGEST_QUOTE)}". They were split into columns.`
  return { ...cells, grid: split, notes: [...cells.notes, { message }] }
}
