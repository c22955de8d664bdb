/** What to fit when a table is opened: the columns are guessed here, and the engine then picks a model. */
import { symbolIn } from '../figure/text/labels'
import { finiteOnly } from '../numeric/arrays'
import { type ImportedTable, uniqueName } from '../table/table'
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

const SAMPLE = 2000
const COUNTER_NAME =
  /^(#|n[or]?\.?|num(ber|mer)?|index|idx|id|row|run|trial|sample|point|messung|versuch|sequence|seq|count(er)?|column \d+)$/i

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

const sampleOf = ({ values }: Column): Float64Array => finiteOnly(values.subarray(0, SAMPLE))
const varies = (column: Column): boolean =>
  column.values.some((value, _, all) => Number.isFinite(value) && value !== (Number.isFinite(all[0]) ? all[0] : NaN))
const counts = (column: Column): boolean =>
  sampleOf(column).every((value, i, all) => value === all[0] + i && (all[0] === 0 || all[0] === 1))

export const hasNumbers = (column: Column): boolean => column.values.some(Number.isFinite)

/** The columns that hold measurements: not uncertainties, constants or a row counter. */
export function measuredColumns({ columns }: Table): Column[] {
  const numeric = columns.filter((column) => hasNumbers(column) && column.errorOf === undefined)
  const varying = numeric.filter(varies)
  const isCounter = (column: Column, n: number): boolean =>
    counts(column) &&
    (COUNTER_NAME.test(column.name) ||
      column.unit.toLowerCase() === 'sequence' ||
      (n > 0 && !column.unit && !symbolIn(column.name)))
  const measured = varying.filter((column, n) => !isCounter(column, n))
  return measured.length >= 2 ? measured : varying.length >= 2 ? varying : numeric
}

/** The sources that the table's paired uncertainty columns give for some data. */
export function pairedSources({ columns }: Table, data: Data): Source[] {
  const from = (id: string, source: Source): Source[] =>
    columns.filter(({ errorOf }) => errorOf === id).map((column) => ({ ...source, value: column.id }))
  if (data.type === 'histogram' || data.type === 'unbinned') return []
  const x =
    data.type === 'indexed'
      ? []
      : typeof data.x === 'string'
        ? from(data.x, { axis: 'x' })
        : Object.entries(data.x).flatMap(([variable, id]) => from(id, { axis: 'x', variable }))
  return [...from(mainColumnId(data), { axis: 'y' }), ...x]
}

export function guessDataset(table: Table): Dataset | undefined {
  const [first, ...others] = measuredColumns(table)
  if (!first) return undefined
  const y = others.find((column) => table.columns.some(({ errorOf }) => errorOf === column.id)) ?? others[0]
  const hasErrors = table.columns.some(({ errorOf }) => errorOf === first.id)
  const size = sampleOf(first).length
  const data: Data = y
    ? { type: 'xy', x: first.id, y: y.id }
    : hasErrors || size < 10
      ? { type: 'indexed', values: first.id }
      : { type: size < 100 ? 'unbinned' : 'histogram', values: first.id }
  return { data, uncertainties: pairedSources(table, data), model: '' }
}

export function newFit(project: Project, name: string, dataset: Dataset): Fit {
  return {
    id: newId(),
    name: uniqueName(
      name,
      project.fits.map((fit) => fit.name)
    ),
    request: { datasets: [dataset] },
    display: {},
    style: {}
  }
}
