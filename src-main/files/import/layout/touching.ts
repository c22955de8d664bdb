/**
 * Cuts between tables that touch, with no empty row or column between them. Side by side, two tables of a workbook
 * differ in their rows or their x, and no formula reads across. Above each other, the lower one has new names.
 */
import { Form } from '@shared/table/cell'
import { uncertaintyOwners } from '@shared/table/pairing'
import { isUnit } from '@shared/table/units'
import { type Grid, isValue } from '../grid'
import { BRACKETED } from '../header/header-row'
import { splitUnit } from '../header/heading'
import { isSweep } from './axis'
import { keyOf, partsFrom } from './beside'
import { countRows, heightOf, numericColumns, rowsIn, type Span } from './counts'
import { isDerived, sourcesOf, valueRows } from './derived'

/** People let tables touch only on a scale that they can see. */
const MOST_ROWS = 2000
const MOST_COLUMNS = 100
const LEAST_ROWS = 3
const MOST_HEADER_ROWS = 3
/** A column that fills less of its own rows than this holds the settings of groups. */
const LEAST_DENSITY = 0.6
const MOST_STRAYS = 4

interface Column {
  index: number
  rows: number[]
  name: string
  /** Its name without unit and digits, which further runs repeat. Empty for none. */
  stem: string
  /** It holds readings, and not a few constants. */
  isSolid: boolean
  sources: number[]
}

/** The nearest word above a row, or the one above that if it is a unit under a full row of names. */
function nameAbove(grid: Grid, column: number, first: number): string {
  const row = rowsIn({ top: first - MOST_HEADER_ROWS, bottom: first - 1 }, (at) => grid.isWord(at, column)).at(-1)
  if (row === undefined) return ''
  const counts = countRows(grid)
  const text = grid.text(row, column)
  const isUnderNames = grid.isWord(row - 1, column) && counts.words(row - 1) >= counts.words(row)
  return isUnderNames && isUnit(text.replace(BRACKETED, '$1')) ? grid.text(row - 1, column) : text
}

function columnAt(grid: Grid, index: number, span: Span): Column {
  const rows = valueRows(grid, index, span)
  const name = nameAbove(grid, index, rows[0])
  const height = rows[rows.length - 1] - rows[0] + 1
  return {
    index,
    rows,
    name: splitUnit(name).name,
    stem: keyOf(name.replace(/[\d_]/g, '')).replace(/\s/g, ''),
    isSolid: rows.length >= Math.max(LEAST_ROWS, LEAST_DENSITY * height),
    sources: sourcesOf(grid, index, span)
  }
}

const rowsOf = (columns: readonly Column[]): Set<number> => new Set(columns.flatMap(({ rows }) => rows))

function areLinked(left: readonly Column[], right: readonly Column[]): boolean {
  const seam = left[left.length - 1].index
  return (
    left.some(({ sources }) => sources.some((source) => source > seam)) ||
    right.some(({ sources }) => sources.some((source) => source <= seam))
  )
}

/** A column with no name and a few remarks parts its neighbours as an empty one does. */
function isUnnamedGap(grid: Grid, before: Column, after: Column, span: Span): boolean {
  const column = after.index - 1
  const words = rowsIn({ top: span.top - 1, bottom: span.bottom }, (row) => grid.isWord(row, column))
  return column > before.index && words.length > 0 && words.length <= heightOf(span) / 2 && words[0] >= span.top
}

function areTwoTables(grid: Grid, span: Span, left: readonly Column[], right: readonly Column[]): boolean {
  const [x, y] = right
  if (![x, y].every(({ stem }) => stem) || areLinked(left, right)) return false
  const solid = left.filter(({ isSolid }) => isSolid)
  const repeatsX = x.stem === left[0].stem
  const hasOtherRows = x.rows.join() !== left[0].rows.join()
  const isParted = solid.length > 1 && isUnnamedGap(grid, left[left.length - 1], x, span)
  if (isParted && (repeatsX || (x.isSolid && y.isSolid && hasOtherRows && isSweep(grid, x.index, span)))) return true
  const isRun = left.some(({ stem }, n) => stem === x.stem && left[n + 1]?.stem === y.stem)
  if (isRun || x.stem === y.stem || !x.isSolid || !y.isSolid) return false
  const leftRows = rowsOf(left)
  const rightRows = rowsOf(right)
  if (solid.length > 1) {
    // Readings cannot depend on an x that has ended.
    const outlasts = [x, y].every(({ rows }) => rows.filter((row) => !leftRows.has(row)).length >= LEAST_ROWS)
    const hasOwnX = repeatsX && hasOtherRows && left.length !== right.length
    if (outlasts || hasOwnX) return true
  }
  const isShort = rightRows.size <= leftRows.size / (solid.length > 1 ? 2 : 4) && x.rows.join() === y.rows.join()
  const isNew = !left.some(({ stem }) => stem === x.stem)
  // A quantity and its uncertainty alone have no x but that on their left.
  const owners = uncertaintyOwners(right.map(({ name }) => ({ name, values: Float64Array.of(1) })))
  const standsAlone = owners.filter((owner) => owner === undefined).length > 1 && x.rows.length > LEAST_ROWS
  return isShort && isNew && standsAlone && !isDerived(grid, x.index, span) && isSweep(grid, x.index, span)
}

export function cutBetweenTables(grid: Grid): Grid[] {
  const span = countRows(grid).span()
  if (!span || heightOf(span) > MOST_ROWS || grid.columns.length > MOST_COLUMNS) return [grid]
  const columns = numericColumns(grid, span).map((index) => columnAt(grid, index, span))
  if (!columns.some(({ index, rows }) => grid.form(rows[0], index) === Form.Stored)) return [grid]
  for (let n = 1; n < columns.length - 1; n++)
    if (areTwoTables(grid, span, columns.slice(0, n), columns.slice(n)))
      return partsFrom(grid, [columns[n - 1].index + 1])
  return [grid]
}

/** How many numbers stand right above each other around a cell. */
function runThrough(grid: Grid, row: number, column: number): number {
  let top = row
  let bottom = row
  while (isValue(grid.form(top - 1, column))) top--
  while (isValue(grid.form(bottom + 1, column))) bottom++
  return bottom - top + 1
}

/** Names over columns that already had numbers, in a row whose own numbers are strays and no readings. */
function renamesColumns(grid: Grid, row: number, span: Span): boolean {
  const counts = countRows(grid)
  if (counts.values(row) === 0 || counts.words(row) < 2 * counts.values(row)) return false
  const columns = [...grid.columns.keys()]
  const named = columns.filter(
    (column) => grid.isWord(row, column) && [1, 2].every((down) => isValue(grid.form(row + down, column)))
  )
  if (new Set(named.map((column) => grid.text(row, column))).size < 2 * counts.values(row)) return false
  const above = { top: span.top, bottom: row - 1 }
  const used = named.filter((column) => valueRows(grid, column, above).length >= LEAST_ROWS)
  const numbers = columns.filter((column) => isValue(grid.form(row, column)))
  return used.length > 1 && numbers.every((column) => runThrough(grid, row, column) <= MOST_STRAYS)
}

export function cutAboveNames(grid: Grid): Grid[] {
  const span = countRows(grid).span()
  if (!span || heightOf(span) > MOST_ROWS) return [grid]
  const tops = [grid.top, ...rowsIn(span, (row) => renamesColumns(grid, row, span))]
  return tops.length === 1 ? [grid] : tops.map((top, n) => grid.part({ top, bottom: (tops[n + 1] ?? grid.rows) - 1 }))
}
