/** The columns or tables that are, or could be, the members of a grouped fit. */
import { InputError } from '../input-error'
import { entryOf } from '../records'
import { labelsOfHeadings, numberedName } from '../table/replicates'
import {
  type Column,
  type Dataset,
  findColumn,
  type Fit,
  hasNumbers,
  mainColumnId,
  type Member,
  type Project,
  type Table,
  tableOf,
  tableOfColumn,
  variableColumnIds
} from './project'
import { repeatsOf } from './repeated-x'

/** A column or a table, by its id, and the group that it is to be in. */
export interface Choice {
  id: string
  label: string
}

export const tableOfMember = (project: Project, { columns }: Member): Table | undefined =>
  tableOfColumn(project, Object.values(columns)[0])

/** What the members are. Undefined where there are none. */
export function memberKind(project: Project, { grouping }: Fit): 'columns' | 'tables' | undefined {
  const tables = new Set(grouping?.members?.map((member) => tableOfMember(project, member)))
  if (tables.size === 0) return undefined
  tables.delete(undefined)
  return tables.size > 1 ? 'tables' : 'columns'
}

/** The members as they would be chosen again. */
export function choicesOf(project: Project, fit: Fit): Choice[] {
  const areTables = memberKind(project, fit) === 'tables'
  return (fit.grouping?.members ?? []).flatMap((member) => {
    const item = areTables ? tableOfMember(project, member) : findColumn(project, Object.values(member.columns)[0])
    return item ? { id: item.id, label: member.label } : []
  })
}

export function columnChoices(columns: readonly Column[]): Choice[] {
  return labelsOfHeadings(columns).map((label, n) => ({ id: columns[n].id, label }))
}

/** Files called "WT_rep1" and "WT_rep2" are replicates, as such columns are. */
export function tableChoices(tables: readonly Table[]): Choice[] {
  const isStated = tables.every(({ name }) => numberedName(name)?.isStated)
  const names = tables.map(({ name }) => name)
  const labels = isStated ? labelsOfHeadings(names.map((name) => ({ name, unit: '' }))) : names
  return tables.map(({ id }, n) => ({ id, label: labels[n] }))
}

/** The columns of a dataset's table that could be measured in place of its own. */
export function measurableColumns(project: Project, { data, uncertainties = [] }: Dataset): Column[] {
  const table = tableOf(project, data)
  if (!table) return []
  const variables = variableColumnIds(data).flatMap((id) => findColumn(project, id) ?? [])
  const second = data.type === 'xy' ? (data.yImag ?? data.phase) : undefined
  const repeats = variables.flatMap((x) => repeatsOf(table, x)).map(({ id }) => id)
  const taken = new Set([...repeats, second, ...uncertainties.map(({ value, weights }) => weights ?? value)])
  return table.columns.filter(
    (column) => column.id === mainColumnId(data) || (!taken.has(column.id) && !column.errorOf && hasNumbers(column))
  )
}

/** For a measured column, the columns that go with it: its own x, and the other part of complex values. */
export function companions(table: Table, { data }: Dataset): (y: Column) => Record<string, string> {
  const places = new Map(table.columns.map(({ id }, n) => [id, n]))
  const placeOf = (id: string): number => places.get(id) ?? NaN
  const own = mainColumnId(data)
  const x = table.columns[placeOf(variableColumnIds(data)[0])]
  const repeats = x && variableColumnIds(data).length === 1 ? repeatsOf(table, x) : []
  const second = data.type === 'xy' ? (data.yImag ?? data.phase) : undefined
  return (y) => {
    const columns = { [own]: y.id }
    const isBefore = (other: Column): boolean => placeOf(other.id) < placeOf(y.id)
    const isAfter = (other: Column): boolean => placeOf(other.id) > placeOf(y.id)
    const ownX = placeOf(x?.id) < placeOf(own) ? repeats.filter(isBefore).at(-1) : repeats.find(isAfter)
    if (ownX && repeats.length > 1) columns[x.id] = ownX.id
    if (second === undefined) return columns
    const beside = table.columns[placeOf(y.id) + placeOf(second) - placeOf(own)]
    if (!beside)
      throw new InputError(`"${y.name}" has no column beside it for its other part. Choose only the first parts.`)
    return { ...columns, [second]: beside.id }
  }
}

/** By measured column, the name of its x. Empty where all have the same. */
export function ownVariables(project: Project, { data }: Dataset, columns: readonly Column[]): Map<string, string> {
  const table = tableOf(project, data)
  if (!table || data.type !== 'xy') return new Map()
  const columnsOf = companions(table, { data: { type: 'xy', x: data.x, y: data.y }, model: '' })
  const [x] = variableColumnIds(data)
  return new Map(
    columns.flatMap((column) => {
      const own = findColumn(project, entryOf(columnsOf(column), x))
      return own ? [[column.id, own.name]] : []
    })
  )
}
