/** A table of rounded numbers with a label on each row. The window and every export lay out the same description. */
import type { Quantity } from '../project/quantities'

export interface Cell {
  /** To sort by. Null where the text shows no number. */
  value: number | null
  text: string
}

/** Its `unit` is that of the cells' text. Without `latex`, the name is plain words. */
export interface TableColumn extends Omit<Quantity, 'latex'> {
  key: string
  latex?: string
  cells: Cell[]
}

export interface ResultTable<Column extends TableColumn = TableColumn> {
  /** Of the column of labels. */
  heading: string
  rows: { label: string; warnings: string[] }[]
  columns: Column[]
}

/** Stands after the label of a row that has warnings, where no icon can. */
export const WARNING_MARK = '†'
export const WARNING_NOTE = `${WARNING_MARK} A warning concerns this group.`

export const markedLabel = ({ label, warnings }: ResultTable['rows'][number]): string =>
  warnings.length > 0 ? `${label} ${WARNING_MARK}` : label

export const hasWarnings = ({ rows }: ResultTable): boolean => rows.some(({ warnings }) => warnings.length > 0)

export const titleOf = ({ name, unit }: Pick<Quantity, 'name' | 'unit'>): string => (unit ? `${name} (${unit})` : name)

/** "20.3 ± 1.2" as 20, .3 and ± 1.2, so that points and signs can stand below each other. */
export type CellParts = [whole: string, fraction: string, rest: string]

/** Undefined for words, and for a number with a power of ten of its own. These take the whole width. */
export function partsOf({ text }: Cell): CellParts | undefined {
  const [, whole, fraction = '', rest = ''] = /^(−?[\d,]+)(\.\d+)?( [^×]+)?$/.exec(text) ?? []
  return whole === undefined ? undefined : [whole, fraction, rest]
}

export interface ColumnWidths {
  parts: [whole: number, fraction: number, rest: number]
  /** Of the widest cell, once the parts are aligned. */
  total: number
}

/** In characters, unless `measure` says otherwise. */
export function widthsOf({ cells }: TableColumn, measure = (text: string): number => text.length): ColumnWidths {
  const parts: ColumnWidths['parts'] = [0, 0, 0]
  let widest = 0
  for (const cell of cells) {
    const own = partsOf(cell)
    if (own) own.forEach((part, n) => (parts[n] = Math.max(parts[n], measure(part))))
    else widest = Math.max(widest, measure(cell.text))
  }
  return { parts, total: Math.max(widest, parts[0] + parts[1] + parts[2]) }
}

/** The cells at one width, for a font whose characters are equally wide. */
export function paddedCells(column: TableColumn): string[] {
  const { parts, total } = widthsOf(column)
  return column.cells.map((cell) => {
    const own = partsOf(cell)
    const text = own ? own[0].padStart(parts[0]) + own[1].padEnd(parts[1]) + own[2] : cell.text
    return text.padEnd(total)
  })
}

/** The places of the rows by a column, or else by their labels, with A2 before A10. Rows with no number come last. */
export function sortedPlaces({ rows }: ResultTable, column: TableColumn | undefined, isFalling: boolean): number[] {
  const sign = isFalling ? -1 : 1
  const places = rows.map((_, n) => n)
  if (column) {
    const valueAt = (n: number): number => column.cells[n].value ?? sign * Number.MAX_VALUE
    return places.sort((a, b) => sign * (valueAt(a) - valueAt(b)))
  }
  const { compare } = new Intl.Collator('en', { numeric: true })
  // The collator would put 0.5 before 0.25.
  const byLabel = (a: string, b: string): number => Number(a) - Number(b) || compare(a, b)
  return places.sort((a, b) => sign * byLabel(rows[a].label, rows[b].label))
}
