/** What a workbook's formulas tell about cells that look like measurements and are none. */
import { type CellObject, utils } from 'xlsx'
import type { Formula } from '../grid'

export type SheetRow = readonly (CellObject | undefined)[]

const AGGREGATE = /\b(?:AVERAGE|SUM|MEDIAN|STDEV\S*?|VAR\S*?|MIN|MAX|COUNT)\(\$?([A-Z]+)\$?(\d+):\$?\1\$?(\d+)\)/
const REGRESSION = /\b(?:SLOPE|INTERCEPT|LINEST|LOGEST|RSQ|CORREL|PEARSON|STEYX)\(\$?[A-Z]+\$?(\d+):\$?[A-Z]+\$?(\d+)/
const REFERENCE = /(?<![\w.])\$?([A-Z]{1,3})\$?(\d+)(?::\$?([A-Z]{1,3})\$?(\d+))?(?![\w(])/g
const OTHER_SHEET = /![$A-Z\d:]+/g

/** From one letter to another, but not far past the `width` of the row. */
function columnsFrom(left: string, right: string, width: number): number[] {
  const [from, to] = [left, right].map(utils.decode_col)
  return Array.from({ length: Math.max(1, Math.min(to, width) - from + 1) }, (_, n) => from + n)
}

/** A mean that stands beside a measurement of the same column is a running one. */
function summarisesRowsAbove(formula: string, cells: SheetRow, row: number, column: number): boolean {
  const range = AGGREGATE.exec(formula)
  if (!range || Number(range[3]) > row || Number(range[3]) <= Number(range[2])) return false
  const source = utils.decode_col(range[1])
  return source === column || typeof cells[source]?.v !== 'number'
}

function regressesRowsAbove(formula: string, row: number): boolean {
  const range = REGRESSION.exec(formula)
  return range !== null && Number(range[2]) <= row && Number(range[2]) > Number(range[1])
}

/** A fixed row, as in `B$2`, is a constant even where the formula stands in that row. */
function inputsOf(formula: string, row: number, column: number, width: number): number[] {
  const references = [...formula.replace(OTHER_SHEET, '').matchAll(REFERENCE)]
  const columns = references.flatMap(([whole, left, top, right = left, bottom = top]) => {
    const isLevel = Number(top) <= row + 1 && row + 1 <= Number(bottom) && !/\$\d/.test(whole)
    return isLevel ? columnsFrom(left, right, width) : []
  })
  return [...new Set(columns)].filter((other) => other !== column)
}

/** Undefined for a typed cell. LINEST spills over several cells, of which only the first has the formula. */
export function formulaAt(rows: readonly (SheetRow | undefined)[], row: number, column: number): Formula | undefined {
  const cells = rows[row] ?? []
  const cell = cells[column]
  if (!cell?.f && !cell?.F) return undefined
  const first = cell.F ? utils.decode_range(cell.F).s : { r: row, c: column }
  const formula = rows[first.r]?.[first.c]?.f ?? ''
  const isSummary = regressesRowsAbove(formula, first.r) || summarisesRowsAbove(formula, cells, row, column)
  return { isSummary, inputs: inputsOf(formula, row, column, cells.length) }
}

/** The columns of its own row that a formula reads. None if it reads another sheet, or a range over several rows. */
function inputsInRow(formula: string, row: number, width: number): number[] {
  const references = formula.includes('!') ? [] : [...formula.matchAll(REFERENCE)]
  if (references.some(([, , top, , bottom = top]) => top !== bottom)) return []
  return references.flatMap(([, left, top, right = left]) =>
    Number(top) === row + 1 ? columnsFrom(left, right, width) : []
  )
}

/** Formulas that were filled down past the data: a spreadsheet takes their empty inputs as 0. */
export function calculatedFromNothing(cells: SheetRow, row: number): Set<number> {
  const idle = new Set<number>()
  const isEmpty = (column: number): boolean => idle.has(column) || (cells[column]?.v ?? '') === ''
  cells.forEach((cell, column) => {
    const inputs = cell?.f && typeof cell.v === 'number' ? inputsInRow(cell.f, row, cells.length) : []
    if (inputs.length > 0 && inputs.every(isEmpty)) idle.add(column)
  })
  return idle
}
