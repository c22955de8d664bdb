/** What to fit when a table is opened: the columns are guessed here, and the engine then picks a model. */
import type { FigureStyle } from '../figure/style'
import { median } from '../numeric/arrays'
import { areCounts, sampleOf } from '../table/column-traits'
import { doseScale } from '../table/doses'
import { isScatterName } from '../table/replicates'
import { describeSuggestion, measuredIndices, suggestColumns, type Suggestion } from '../table/suggestion'
import { type ImportedColumn, type ImportedTable, uniqueName } from '../table/table'
import { variableNames } from './names'
import {
  type Column,
  type Data,
  type Dataset,
  type Fit,
  mainColumnId,
  newId,
  type Project,
  type Source,
  type Table
} from './project'
import { isOnX } from './x-values'

const SAMPLE_SIZE = /(^|[ _])(n|replicates|readings)( \d+)?$/i

export function tableFromImport(
  imported: ImportedTable,
  name: string,
  source?: Omit<NonNullable<Table['source']>, 'columns'>
): Table {
  const ids = imported.columns.map(newId)
  const columns = imported.columns.map(({ errorOf, ...column }, n): Column => ({
    ...column,
    id: ids[n],
    errorOf: errorOf === undefined ? undefined : ids[errorOf]
  }))
  return {
    id: newId(),
    name,
    columns,
    excluded: [],
    notes: imported.notes,
    source: source && { ...source, columns: ids }
  }
}

/** With each uncertainty's owner as an index. */
function asImported({ columns }: Table): ImportedColumn[] {
  return columns.map((column) => {
    const owner = column.errorOf === undefined ? undefined : columns.findIndex(({ id }) => id === column.errorOf)
    return { ...column, errorOf: owner }
  })
}

/** The columns that hold measurements: not uncertainties, constants, flags or a row counter. */
export function measuredColumns(table: Table): Column[] {
  return measuredIndices(asImported(table)).map((index) => table.columns[index])
}

/** A column such as N, right after an SD or SEM, says how many values each is of. */
function replicatesOf(columns: readonly Column[], errors: Column): Pick<Source, 'replicates'> {
  const next = columns[columns.indexOf(errors) + 1]
  const counts = next && SAMPLE_SIZE.test(next.name) && sampleOf(next.values)
  const isScatter = isScatterName(errors.name) || next?.name === 'Readings'
  return counts && isScatter && areCounts(counts) && median(counts) >= 2
    ? { replicates: Math.round(median(counts)) }
    : {}
}

/** The sources that the table's paired uncertainty columns give for some data. */
export function pairedSources({ columns }: Table, data: Data): Source[] {
  const from = (id: string, source: Source): Source[] =>
    columns
      .filter(({ errorOf }) => errorOf === id)
      .map((column) => ({ ...source, value: column.id, ...replicatesOf(columns, column) }))
  if (data.type === 'histogram' || data.type === 'unbinned') return []
  const x =
    data.type === 'indexed'
      ? []
      : typeof data.x === 'string'
        ? from(data.x, { axis: 'x' })
        : Object.entries(data.x).flatMap(([variable, id]) => from(id, { axis: 'x', variable }))
  return [...from(mainColumnId(data), { axis: 'y' }), ...x]
}

export const isAmong = (list: readonly Source[], source: Source): boolean =>
  list.some(({ value, axis = 'y' }) => value === source.value && axis === (source.axis ?? 'y'))

/** With the table's uncertainties, and no model yet. */
export function newDataset(table: Table, data: Data, further: readonly Source[] = []): Dataset {
  const uncertainties = [...pairedSources(table, data), ...further]
  return { data, uncertainties, model: '', ...(uncertainties.some(isOnX) && { xValues: 'measured' }) }
}

function dataFor({ columns }: Table, { x, y, yerr }: Suggestion): Data {
  const values = columns[y].id
  if (x.length === 1) return { type: 'xy', x: columns[x[0]].id, y: values }
  if (x.length > 1) {
    const names = variableNames(x.map((index) => columns[index]))
    return { type: 'xy', x: Object.fromEntries(x.map((index, n) => [names[n], columns[index].id])), y: values }
  }
  const size = sampleOf(columns[y].values).length
  if (yerr !== undefined || size < 10) return { type: 'indexed', values }
  return { type: size < 100 ? 'unbinned' : 'histogram', values }
}

export interface Guess {
  dataset: Dataset
  style: FigureStyle
  /** What was chosen, where that is not plain. */
  note?: string
}

const LOG_X: FigureStyle = { axes: { x: { log: true } } }

/** A dilution series is drawn on a log axis, also with a zero dose. */
export function doseStyle({ columns }: Table, data: Data): FigureStyle {
  const x = data.type === 'xy' ? columns.find(({ id }) => id === data.x) : undefined
  return x && doseScale(x) === 'dose' ? LOG_X : {}
}

/** With `isPlain`, the guess is one variable and no other cost, as a formula in x expects. */
export function guessFit(table: Table, isPlain = false): Guess | undefined {
  const columns = asImported(table)
  const found = suggestColumns(columns, !isPlain)
  if (!found) return undefined
  const suggestion = { ...found, isCounts: found.isCounts && !isPlain }
  const data = dataFor(table, suggestion)
  const unpaired = (['y', 'x'] as const).flatMap((axis) => {
    const index = suggestion[`${axis}err`]
    return index === undefined || columns[index].errorOf !== undefined ? [] : { axis, value: table.columns[index].id }
  })
  const dataset = newDataset(table, data, unpaired)
  return {
    dataset: suggestion.isCounts ? { ...dataset, cost: 'poisson' } : dataset,
    style: suggestion.isLogX ? LOG_X : doseStyle(table, data),
    note: describeSuggestion(columns, suggestion)
  }
}

export const guessDataset = (table: Table): Dataset | undefined => guessFit(table)?.dataset

export function newFit(project: Project, name: string, dataset: Dataset, style: FigureStyle = {}): Fit {
  return {
    id: newId(),
    name: uniqueName(
      name,
      project.fits.map((fit) => fit.name)
    ),
    request: { datasets: [dataset] },
    display: {},
    style
  }
}
