/** Groups called A1, A2, … H12 are the wells of a plate. */
import { extent, tabulate } from '../../numeric/arrays'

export interface Plate {
  /** The names of the rows and the columns, from the first to the last that is used. */
  rows: string[]
  columns: string[]
  /** Of each label, counted row by row. */
  places: number[]
}

const WELL = /^(?:well[ _-]?)?([A-P])[ _-]?0?([1-9]|1\d|2[0-4])$/i
const FIRST_LETTER = 'A'.charCodeAt(0)
/** A plate that is emptier than this would waste the page. */
const LEAST_FILLED = 0.3

export const areWells = (labels: readonly string[]): boolean => labels.every((label) => WELL.test(label))

/** Undefined unless the labels are wells in two or more rows and columns. */
export function plateOf(labels: readonly string[]): Plate | undefined {
  if (!areWells(labels)) return undefined
  const wells = labels.map((label) => {
    const [, letter = '', number] = WELL.exec(label) ?? []
    return { row: letter.toUpperCase().charCodeAt(0) - FIRST_LETTER, column: Number(number) }
  })
  const [top, bottom] = extent(wells.map(({ row }) => row))
  const [left, right] = extent(wells.map(({ column }) => column))
  const rows = Array.from(
    tabulate(bottom - top + 1, (n) => FIRST_LETTER + top + n),
    (code) => String.fromCharCode(code)
  )
  const columns = Array.from({ length: right - left + 1 }, (_, n) => String(left + n))
  const places = wells.map(({ row, column }) => (row - top) * columns.length + column - left)
  const isFilled = labels.length >= LEAST_FILLED * rows.length * columns.length
  const isGrid = rows.length > 1 && columns.length > 1 && new Set(places).size === labels.length
  return isGrid && isFilled ? { rows, columns, places } : undefined
}
