/** Edits of a table's cells, rows and columns. Each returns a new table, and shares the columns that it leaves alone. */
import { renameInFormula, withoutCapture } from '../formula/rename'
import { InputError } from '../input-error'
import { LIMITS } from '../limits'
import { indicesWhere, type Numbers, tabulate } from '../numeric/arrays'
import { isMissingMark, parseTypedNumber } from '../table/cell'
import { columnLetters } from '../table/area'
import { uniqueName } from '../table/table'
import { grouped } from '../words'
import { withMemberRows } from './groups'
import { keyMade, labelsMade, SETTING } from './live/schema'
import { columnsCalled, isImplicit, namesInModel, shortName, variablesOf } from './names'
import {
  type Column,
  type Dataset,
  type Fit,
  isComputed,
  modelTexts,
  newId,
  type Project,
  rowCount,
  type Table,
  tableOf,
  withItem,
  withTable
} from './project'

const FREEZE_FIRST = 'Or choose Columns → Turn the table into plain values.'

export function emptyColumn(
  table: Pick<Table, 'columns'>,
  rows: number,
  // A new column "C" must not take the place of "Capacitance C" in the formulas.
  name = uniqueName(columnLetters(table.columns.length), table.columns.map(shortName))
): Column {
  return {
    id: newId(),
    name: uniqueName(
      name,
      table.columns.map((column) => column.name)
    ),
    unit: '',
    values: new Float64Array(rows).fill(NaN)
  }
}

export function emptyTable(name: string): Table {
  const [x, y, error] = ['x', 'y', 'y error'].map((title) => emptyColumn({ columns: [] }, 10, title))
  return { id: newId(), name, columns: [x, y, { ...error, errorOf: y.id }], excluded: [], notes: [] }
}

export const withColumn = (table: Table, column: Column): Table => ({
  ...table,
  columns: withItem(table.columns, column)
})

function refuseLosingInputs({ columns }: Table, user: Column, ids: readonly string[]): void {
  const inputs = namesInModel(user.formula ?? '0').flatMap((name) => columnsCalled(columns, name, user))
  const readings = columns.filter(({ id }) => id === user.calibration?.reading)
  const lost = [...inputs, ...readings].find(({ id }) => ids.includes(id))
  if (lost)
    throw new InputError(
      `"${lost.name}" cannot be deleted while "${user.name}" is computed from it. Delete that column too, or turn it into plain values first.`
    )
}

export function withoutColumns(table: Table, ids: readonly string[]): Table {
  const columns = table.columns.filter(
    ({ id, errorOf = '', isPropagated }) => !ids.includes(id) && !(isPropagated && ids.includes(errorOf))
  )
  if (columns.length === 0) throw new InputError('A table needs at least one column. Delete the table instead.')
  if (table.origin && ids.includes(table.origin.columns[0].id))
    throw new InputError(`The rows of this table follow their fit by these labels. Keep the column. ${FREEZE_FIRST}`)
  for (const user of columns) refuseLosingInputs(table, user, ids)
  return {
    ...table,
    columns: columns.map((column) => (ids.includes(column.errorOf ?? '') ? { ...column, errorOf: undefined } : column))
  }
}

/** The values of a column, with gaps for the excluded rows. */
export function includedValues({ excluded }: Table, { values }: Column): Float64Array {
  const kept = excluded.length > 0 ? values.slice() : values
  for (const row of excluded) kept[row] = NaN
  return kept
}

export function cellText({ values, text }: Column, row: number): string {
  return Number.isNaN(values[row] ?? NaN) ? (text?.[row] ?? '') : String(values[row])
}

/** Row n of the result is row `order[n]` of the table, or empty for −1. The fits' exclusions follow their rows. */
export function withRowOrder(project: Project, table: Table, order: Numbers): Project {
  if (order.length > LIMITS.rows) throw new InputError(`A table can hold ${grouped(LIMITS.rows)} rows at most.`)
  const placeOf = new Int32Array(rowCount(table)).fill(-1)
  for (let n = 0; n < order.length; n++) if (order[n] >= 0) placeOf[order[n]] = n
  const follow = (rows: readonly number[]): number[] =>
    rows
      .map((row) => placeOf[row])
      .filter((row) => row >= 0)
      .sort((a, b) => a - b)
  const columns = table.columns.map((column): Column => ({
    ...column,
    values: tabulate(order.length, (n) => column.values[order[n]] ?? NaN),
    text:
      column.text &&
      Object.fromEntries(
        Object.entries(column.text)
          .map(([row, text]) => [placeOf[Number(row)], text] as const)
          .filter(([row]) => row >= 0)
      )
  }))
  const fits = project.fits.map((old) => {
    const fit = withMemberRows(old, table, follow)
    if (!fit.request.datasets.some(({ data }) => tableOf(project, data)?.id === table.id)) return fit
    const datasets = fit.request.datasets.map((dataset) => {
      if (tableOf(project, dataset.data)?.id !== table.id) return dataset
      const isByRow =
        Array.isArray(dataset.model) ||
        Array.isArray(dataset.groups) ||
        dataset.uncertainties?.some((source) => source.covariance ?? source.correlationMatrix)
      const isTied =
        isByRow ||
        fit.request.bootstrap?.groups ||
        (fit.request.sharedUncertainties?.some(({ byRow }) => byRow) &&
          fit.request.datasets.some(({ data }) => tableOf(project, data)?.id !== table.id)) ||
        fit.request.sharedUncertainties?.some(
          (source) => source.covariance ?? source.correlationMatrix ?? typeof source.value === 'string'
        )
      if (isTied && placeOf.some((place, row) => place !== row))
        throw new InputError(
          `The fit "${fit.name}" has a matrix, a shared uncertainty or a list of formulas or groups that follows the order of these rows. Remove that first.`
        )
      return { ...dataset, exclude: dataset.exclude && follow(dataset.exclude) }
    })
    return { ...fit, request: { ...fit.request, datasets } }
  })
  return withTable({ ...project, fits }, { ...table, columns, excluded: follow(table.excluded) })
}

export function insertRows(project: Project, table: Table, before: number, count: number): Project {
  return withRowOrder(
    project,
    table,
    tabulate(rowCount(table) + count, (n) => (n < before ? n : n < before + count ? -1 : n - count))
  )
}

export function deleteRows(project: Project, table: Table, first: number, last: number): Project {
  return withRowOrder(
    project,
    table,
    indicesWhere(rowCount(table), (row) => row < first || row > last)
  )
}

/** Empty cells go last; text sorts after numbers. */
export function sortRows(project: Project, table: Table, { values, text = {} }: Column, direction: 1 | -1): Project {
  const numbers = indicesWhere(values.length, (row) => !Number.isNaN(values[row])).sort(
    (a, b) => direction * (values[a] - values[b])
  )
  const words = Object.keys(text)
    .map(Number)
    .filter((row) => Number.isNaN(values[row]))
    .sort((a, b) => direction * text[a].localeCompare(text[b]))
  return withRowOrder(project, table, [
    ...numbers,
    ...words,
    ...indicesWhere(values.length, (row) => Number.isNaN(values[row]) && !(row in text))
  ])
}

export type Cell = number | string

export const readCell = (typed: string): Cell =>
  parseTypedNumber(typed) ?? (isMissingMark(typed.trim()) ? '' : typed.trim())

/** What was typed over a result would pass for one, until the next change of the fit wiped it out. */
function refuseOverwritingResults({ origin, columns }: Table, column: Column, row: number, count: number): void {
  const isResult = origin?.columns.some((made, n) => made.id === column.id && keyMade(made, n) !== SETTING)
  const labels = columns.find(({ id }) => id === origin?.columns[0].id)
  if (!origin || !labels || !isResult) return
  const made = new Set(labelsMade(origin))
  if (indicesWhere(count, (i) => made.has(cellText(labels, row + i))).length > 0)
    throw new InputError(`"${column.name}" follows a fit. Change that fit, or exclude the row. ${FREEZE_FIRST}`)
}

/** Writes a block, given by column, from its top left cell on. The table grows to hold it. */
export function withCells(table: Table, row: number, index: number, block: readonly ArrayLike<Cell>[]): Table {
  const rows = Math.max(rowCount(table), ...block.map((cells) => row + cells.length))
  if (rows > LIMITS.rows || index + block.length > LIMITS.columns)
    throw new InputError('That would make the table larger than the limit. Paste a smaller block.')
  const columns = [...table.columns]
  while (columns.length < index + block.length) columns.push(emptyColumn({ columns }, rows))
  return {
    ...table,
    columns: columns.map((column, n) => {
      const cells = block[n - index]
      if (!cells && column.values.length === rows) return column
      if (cells && isComputed(column))
        throw new InputError(
          `"${column.name}" is computed from a formula. Change the formula, or turn the column into plain values.`
        )
      if (cells) refuseOverwritingResults(table, column, row, cells.length)
      const values = new Float64Array(rows).fill(NaN)
      values.set(column.values)
      let text = column.text
      if (cells && text)
        text = Object.fromEntries(
          Object.entries(text).filter(([at]) => Number(at) < row || Number(at) >= row + cells.length)
        )
      for (let i = 0; i < (cells?.length ?? 0); i++) {
        const cell = cells[i]
        values[row + i] = typeof cell === 'number' ? cell : NaN
        if (typeof cell === 'string' && cell) (text ??= {})[row + i] = cell
      }
      return { ...column, values, text }
    })
  }
}

/** A formula that cannot be read has no names to follow. */
function rewritten(formula: string, renamed: () => [string, string][]): string {
  try {
    return renameInFormula(formula, new Map(renamed()))
  } catch (error) {
    if (error instanceof InputError) return formula
    throw error
  }
}

/** The columns of `after`, with whole names written out wherever a name in a formula would change its column. */
export function keepingMeanings(before: readonly Column[], after: readonly Column[]): Column[] {
  return after.map((user) => {
    const { formula } = user
    if (formula === undefined || !before.some((old) => old.id === user.id && old.formula === formula)) return user
    const changes = (used: string): [string, string][] => {
      const [was, is] = [before, after].map((all) => columnsCalled(all, used, user))
      const meant = was.length === 1 ? after.find(({ id }) => id === was[0].id) : undefined
      return meant && (is.length !== 1 || is[0] !== meant) ? [[used, meant.name]] : []
    }
    return { ...user, formula: rewritten(formula, () => namesInModel(formula).flatMap(changes)) }
  })
}

/** What a dataset's formula calls a column that it knows by name, and the x or y that needs no name. */
function plainName(project: Project, { request }: Fit, dataset: Dataset, { id }: Column): [string, string][] {
  const { data } = dataset
  const [x, y] = variablesOf(project, dataset, request)
  if (data.type !== 'xy') return data.type !== 'indexed' && data.values === id ? [[x, 'x']] : []
  if (data.x === id) return [[x, 'x']]
  return data.y === id && isImplicit(dataset, request) ? [[y, 'y']] : []
}

/** The fit with x, or the y of an implicit curve, wherever its formulas call a column by its name. */
function withPlainVariable(project: Project, fit: Fit, column: Column): Fit {
  const { datasets, definitions } = fit.request
  const texts = modelTexts(fit.request)
  const variables = (): string[] => datasets.flatMap((dataset) => variablesOf(project, dataset, fit.request))
  const plain = (text: string, users: readonly Dataset[]): string =>
    rewritten(text, () => [
      ...withoutCapture(new Map(users.flatMap((user) => plainName(project, fit, user, column))), texts, variables())
    ])
  const request = {
    ...fit.request,
    ...(definitions && { definitions: plain(definitions, datasets) }),
    datasets: datasets.map((dataset) =>
      typeof dataset.model === 'string' ? { ...dataset, model: plain(dataset.model, [dataset]) } : dataset
    )
  }
  return { ...fit, request }
}

/** Every formula goes on meaning the columns that it meant, whether the old or the new name touches it. */
export function renameColumn(project: Project, table: Table, column: Column, typed: string): Project {
  const name = uniqueName(
    typed.trim() || column.name,
    table.columns.filter((other) => other !== column).map((other) => other.name)
  )
  const named = table.columns.map((other) => (other === column ? { ...other, name } : other))
  const renamed = withTable(project, { ...table, columns: keepingMeanings(table.columns, named) })
  return { ...renamed, fits: project.fits.map((fit) => withPlainVariable(project, fit, column)) }
}

export function withExcluded(table: Table, rows: Iterable<number>, isExcluded: boolean): Table {
  const excluded = new Set(table.excluded)
  for (const row of rows) excluded[isExcluded ? 'add' : 'delete'](row)
  return { ...table, excluded: [...excluded].sort((a, b) => a - b) }
}
