/** A table on the pages of a report. Its type keeps its size: rows go on to further pages, and columns to a further table. */
import { literal, unitLabel } from '../figure/text/labels'
import { placeBlock, type TextBlock, type Typesetter } from '../figure/text/typesetter'
import { sum } from '../numeric/arrays'
import type { Flow } from './flow'
import { markedLabel, partsOf, type ResultTable, type TableColumn, widthsOf } from './result-table'

const SIZE = 9
const GAP = 1.5 * SIZE
const LEADING = 0.35 * SIZE
/** The share of the page's width beyond which a label is broken into lines. */
const WIDEST_LABEL = 0.35

/** Text at a distance from the left edge of its column. */
interface Piece {
  block: TextBlock
  x: number
}

interface SetColumn {
  width: number
  head: Piece[]
  cellAt(row: number): Piece[]
}

function labelColumn(type: Typesetter, { heading, rows }: ResultTable, maxWidth: number): SetColumn {
  const [head, ...blocks] = [heading, ...rows.map(markedLabel)].map((text) =>
    type.set(literal(text), { size: SIZE, maxWidth })
  )
  return {
    width: blocks.reduce((widest, { width }) => Math.max(widest, width), head.width),
    head: [{ block: head, x: 0 }],
    cellAt: (row) => [{ block: blocks[row], x: 0 }]
  }
}

function numberColumn(type: Typesetter, column: TableColumn, maxWidth: number): SetColumn {
  const { name, latex, unit, cells } = column
  const known = new Map<string, TextBlock>()
  const set = (text: string): TextBlock => {
    const block = known.get(text) ?? type.set(unitLabel(text), { size: SIZE })
    known.set(text, block)
    return block
  }
  const space = 0.25 * SIZE
  const { parts, total } = widthsOf(column, (text) => set(text).width + (text.startsWith(' ') ? space : 0))
  const title = `${latex ? `$${latex}$` : literal(name)}${unit && ` (${unitLabel(unit)})`}`
  const head = type.set(title, { size: SIZE, maxWidth })
  const width = Math.max(total, head.width)
  const centred = (block: TextBlock): Piece[] => [{ block, x: (width - block.width) / 2 }]
  const point = (width - sum(parts)) / 2 + parts[0]
  const cellAt = (row: number): Piece[] => {
    const own = partsOf(cells[row])
    if (!own) return centred(set(cells[row].text))
    const [whole, fraction, rest] = own
    return [
      { block: set(whole + fraction), x: point - set(whole).width },
      { block: set(rest), x: point + parts[1] + space }
    ]
  }
  return { width, head: centred(head), cellAt }
}

/** As many columns in each as fit into `room`. */
function blocksOf(columns: readonly SetColumn[], room: number): SetColumn[][] {
  const blocks: SetColumn[][] = []
  let left = 0
  for (const column of columns) {
    if (column.width + GAP > left) {
      blocks.push([])
      left = room
    }
    blocks[blocks.length - 1].push(column)
    left -= column.width + GAP
  }
  return blocks
}

function flowColumns(flow: Flow, columns: readonly SetColumn[], rows: number): void {
  const lefts = columns.map((_, n) => sum(columns.slice(0, n).map(({ width }) => width + GAP)))
  const lineOf = (cells: Piece[][]): { pieces: Piece[]; ascent: number; height: number } => {
    const pieces = cells.flatMap((cell, n) => cell.map(({ block, x }) => ({ block, x: lefts[n] + x })))
    const ascent = Math.max(...pieces.map(({ block }) => block.ascent))
    return { pieces, ascent, height: ascent + Math.max(...pieces.map(({ block }) => block.descent)) + LEADING }
  }
  const put = ({ pieces, ascent, height }: ReturnType<typeof lineOf>): void => {
    for (const { block, x } of pieces) flow.place(placeBlock(block, 0, ascent - block.ascent, 0, 0), x)
    flow.y += height
  }
  const head = lineOf(columns.map((column) => column.head))
  const putHead = (): void => {
    put(head)
    flow.rule(flow.y - LEADING / 2, sum(columns.map(({ width }) => width + GAP)) - GAP, 0.3)
    flow.y += LEADING
  }
  flow.turnFor(3 * head.height)
  putHead()
  for (let row = 0; row < rows; row++) {
    const line = lineOf(columns.map((column) => column.cellAt(row)))
    if (flow.turnFor(line.height)) putHead()
    put(line)
  }
  flow.y += SIZE / 2
}

export function flowTable(flow: Flow, table: ResultTable): void {
  const labels = labelColumn(flow.type, table, WIDEST_LABEL * flow.width)
  const room = flow.width - labels.width
  const columns = table.columns.map((column) => numberColumn(flow.type, column, room - GAP))
  for (const block of blocksOf(columns, room)) flowColumns(flow, [labels, ...block], table.rows.length)
}
