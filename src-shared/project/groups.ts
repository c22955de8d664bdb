/** Which rows of which columns make up each group of a fit. The members of a dataset are stacked in their order. */
import { InputError } from '../input-error'
import { indicesWhere } from '../numeric/arrays'
import { entryOf, mapValues, withEntry } from '../records'
import { nameKey } from '../table/table'
import {
  type Column,
  type Dataset,
  findColumn,
  type Fit,
  mainColumnId,
  type Member,
  type Project,
  type Table,
  tableOf,
  tableOfColumn,
  withDataset,
  withFit,
  withTable
} from './project'

/** The labels in a column, in the order in which it first names them. `index` is NaN for an empty cell. */
export interface Levels {
  labels: string[]
  index: Float64Array
}

/** One member's rows of one dataset. */
export interface Part {
  member: Member
  table: Table
  /** The one that is measured. */
  column: Column
  /** Its first row in the stack. */
  offset: number
  length: number
  /** Its own label, or those of the label column. */
  labels: string[]
  /** Each row's place among `labels`, where there is a label column. */
  index?: Float64Array
  /** The rows of the groups that the fit leaves out. They have no label. */
  omittedRows?: number[]
}

const knownLevels = new WeakMap<Column, Levels>()

/** A number keeps its unit, and loses the rounding of a computed column. */
function labelAt({ values, text, unit }: Column, row: number): string {
  if (Number.isNaN(values[row])) return text?.[row]?.trim() ?? ''
  return `${Number(values[row].toPrecision(14))} ${unit}`.trim()
}

export function levelsOf(column: Column): Levels {
  const known = knownLevels.get(column)
  if (known) return known
  const places = new Map<string, number>()
  const byCell = new Map<number | string, number>()
  const index = column.values.map((value, row) => {
    const cell = Number.isNaN(value) ? (column.text?.[row] ?? '') : value
    const seen = byCell.get(cell)
    if (seen !== undefined) return seen
    const label = labelAt(column, row)
    if (label !== '' && !places.has(label)) places.set(label, places.size)
    const place = places.get(label) ?? NaN
    byCell.set(cell, place)
    return place
  })
  const levels = { labels: [...places.keys()], index }
  knownLevels.set(column, levels)
  return levels
}

type KeptLevels = Levels & Pick<Part, 'omittedRows'>

/** The same choice gives the same index, so that it is sent to the engine only once. */
const knownOmissions = new WeakMap<Float64Array, Map<string, Omit<KeptLevels, 'labels'>>>()

function withoutLevels({ labels, index }: Levels, omitted: readonly string[] = []): KeptLevels {
  const kept = labels.filter((label) => !omitted.includes(label))
  if (kept.length === labels.length) return { labels, index }
  const placeOf = new Map(kept.map((label, place) => [label, place]))
  const places = labels.map((label) => placeOf.get(label) ?? NaN)
  const known = knownOmissions.get(index) ?? new Map<string, Omit<KeptLevels, 'labels'>>()
  const rows = known.get(String(places)) ?? {
    index: index.map((place) => places[place] ?? NaN),
    omittedRows: indicesWhere(index.length, (row) => Number.isNaN(places[index[row]]))
  }
  knownOmissions.set(index, known.set(String(places), rows))
  return { labels: kept, ...rows }
}

/** The column of that name. t and T are different things. */
export function twinIn({ columns }: Table, { name }: Pick<Column, 'name'>): Column | undefined {
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => name.length > 1 && nameKey(column.name) === nameKey(name))
  )
}

/**
 * The column that takes the place of `id` in a member: the one that it names, the uncertainty of the one that it
 * names, or the like-named one of its table. Any other column serves all members.
 */
export function standIn(project: Project, fit: Fit, member: Member, id: string): Column | undefined {
  const named = entryOf(member.columns, id)
  if (named !== undefined) return findColumn(project, named)
  const own = findColumn(project, id)
  const home = tableOfColumn(project, id)
  if (!own || !home) return undefined
  const table = tableOfColumn(project, Object.values(member.columns)[0]) ?? home
  const owner = own.errorOf === undefined ? undefined : entryOf(member.columns, own.errorOf)
  if (owner !== undefined && owner !== own.errorOf) {
    const place = errorsOf(home, own.errorOf ?? '').indexOf(own)
    return errorsOf(table, owner)[place] ?? (table === home ? undefined : twinIn(table, own))
  }
  const isElsewhere = table !== home && home === tableOf(project, fit.request.datasets[0].data)
  return isElsewhere ? twinIn(table, own) : own
}

const knownErrors = new WeakMap<Table, Map<string | undefined, Column[]>>()

function errorsOf(table: Table, id: string): Column[] {
  let byOwner = knownErrors.get(table)
  if (!byOwner) {
    byOwner = new Map()
    for (const column of table.columns)
      if (column.errorOf) byOwner.set(column.errorOf, [...(byOwner.get(column.errorOf) ?? []), column])
    knownErrors.set(table, byOwner)
  }
  return byOwner.get(id) ?? []
}

export function requireStandIn(project: Project, fit: Fit, member: Member, id: string): Column {
  const column = standIn(project, fit, member, id)
  if (column) return column
  const own = findColumn(project, id)
  if (!own || entryOf(member.columns, id) !== undefined)
    throw new InputError(
      `A column of ${member.label ? `the group "${member.label}"` : 'this fit'} is no longer in the table. Choose the columns again.`
    )
  throw new InputError(
    own.errorOf === undefined
      ? `The group "${member.label}" has no column "${own.name}". Rename its column to match, or leave that group out.`
      : `The group "${member.label}" has no column of uncertainties like "${own.name}". Pair one with it in the Data view, or switch that uncertainty off.`
  )
}

/** The empty rows at the end of a column are no gaps in the data. */
function filledLength({ values }: Column): number {
  let length = values.length
  while (length > 0 && Number.isNaN(values[length - 1])) length--
  return length
}

/** A dataset that no member replaces is not repeated, which would count its points many times. It is one group. */
function membersOf(project: Project, fit: Fit, dataset: Dataset): Member[] {
  const id = mainColumnId(dataset.data)
  const { members = [] } = fit.grouping ?? {}
  const isReplaced = (member: Member): boolean =>
    entryOf(member.columns, id) !== undefined || standIn(project, fit, member, id)?.id !== id
  if (members.some(isReplaced)) return members
  return [{ label: dataset.name ?? findColumn(project, id)?.name ?? '', columns: {} }]
}

/** Empty unless the fit has a `grouping`. A member without numbers has no part. */
export function partsOf(project: Project, fit: Fit, dataset: Dataset): Part[] {
  if (!fit.grouping) return []
  const labelId = fit.grouping.column
  if (labelId !== undefined && !findColumn(project, labelId))
    throw new InputError(
      'The column that named the groups is no longer in its table. Choose another, or fit without groups.'
    )
  const members = membersOf(project, fit, dataset)
  const areReplicates = members.every(({ label }) => label === members[0].label)
  const parts: Part[] = []
  let offset = 0
  for (const member of members) {
    const column = requireStandIn(project, fit, member, mainColumnId(dataset.data))
    const table = tableOfColumn(project, column.id)
    const length = filledLength(column)
    if (!table || length === 0) continue
    const part: Part = { member, table, column, offset, length, labels: [member.label] }
    const labelColumn = labelId === undefined ? undefined : requireStandIn(project, fit, member, labelId)
    const beside =
      labelColumn && (tableOfColumn(project, labelColumn.id) === table ? labelColumn : twinIn(table, labelColumn))
    if (beside) {
      const { labels, index } = levelsOf(beside)
      const whole = areReplicates ? labels : labels.map((label) => `${member.label}, ${label}`)
      Object.assign(part, withoutLevels({ labels: whole, index }, fit.grouping.omitted))
    }
    parts.push(part)
    offset += length
  }
  return parts
}

export const labelOfRow = ({ labels, index }: Part, row: number): string | undefined => labels[index ? index[row] : 0]

/** The labels that some row of the parts has. */
export function labelsIn(parts: readonly Part[]): string[] {
  return [...new Set(parts.flatMap(({ labels, index, length }) => labels.slice(0, levelsWithin(index, length))))]
}

/** Levels are numbered as they first appear, so the highest among the first rows counts them. */
function levelsWithin(index: Float64Array | undefined, length: number): number {
  if (!index) return 1
  let highest = -1
  for (let row = 0; row < length; row++) if (index[row] > highest) highest = index[row]
  return highest + 1
}

function statedLabels({ groups, name }: Dataset, d: number): string[] {
  if (groups === undefined) return [name ?? `dataset ${d + 1}`]
  if (typeof groups !== 'object') return [String(groups)]
  return Array.isArray(groups) ? groups.flatMap((label) => (label === null ? [] : String(label))) : groups.labels
}

export function isGrouped({ grouping, request: { datasets, parameters = {} } }: Fit): boolean {
  return (
    grouping !== undefined ||
    datasets.some(({ groups }) => groups !== undefined) ||
    Object.values(parameters).some(({ local }) => local)
  )
}

/** In the order of the data. Empty for a fit without groups, and for one whose columns are gone. */
export function labelsOf(project: Project, fit: Fit): string[] {
  if (!isGrouped(fit)) return []
  try {
    const labels = fit.request.datasets.flatMap((dataset, d) =>
      fit.grouping ? labelsIn(partsOf(project, fit, dataset)) : statedLabels(dataset, d)
    )
    return [...new Set(labels)]
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}

export interface RowPlace {
  table: Table
  /** The one that is measured. */
  column: Column
  row: number
  label?: string
}

/** Where a row of a resolved dataset, as a view or a message counts it, stands in the tables. Groups or not. */
export function placeOfRow(project: Project, fit: Fit, d: number, row: number): RowPlace | undefined {
  const dataset = fit.request.datasets[d]
  if (!fit.grouping) {
    const table = tableOf(project, dataset.data)
    const column = findColumn(project, mainColumnId(dataset.data))
    return table && column && { table, column, row }
  }
  const part = partsOf(project, fit, dataset).find(({ offset, length }) => row < offset + length)
  if (!part) return undefined
  const own = row - part.offset
  return { table: part.table, column: part.column, row: own, label: labelOfRow(part, own) }
}

/** The rows of one measured column that this fit alone leaves out. */
export function ownExclusions({ grouping }: Fit, dataset: Dataset, { id }: Column): number[] {
  return (id === mainColumnId(dataset.data) ? dataset.exclude : entryOf(grouping?.excluded, id)) ?? []
}

function withOwnExclusions(fit: Fit, d: number, { id }: Column, rows: number[]): Fit {
  if (id === mainColumnId(fit.request.datasets[d].data)) return withDataset(fit, d, { exclude: rows })
  const excluded = withEntry(fit.grouping?.excluded, id, rows.length > 0 ? rows : undefined)
  return { ...fit, grouping: { ...fit.grouping, excluded } }
}

/** Excludes one value of a resolved dataset, or includes it again. The other columns of its row stay in the fit. */
export function togglePoint(
  project: Project,
  fit: Fit,
  d: number,
  stackedRow: number
): { project: Project; wasExcluded: boolean } | undefined {
  const place = placeOfRow(project, fit, d, stackedRow)
  if (!place) return undefined
  const { table, column, row } = place
  const own = ownExclusions(fit, fit.request.datasets[d], column)
  const isOutOfTable = table.excluded.includes(row)
  const wasExcluded = isOutOfTable || own.includes(row)
  const isOther = (other: number): boolean => other !== row
  const changed = withOwnExclusions(fit, d, column, wasExcluded ? own.filter(isOther) : [...own, row])
  const base = isOutOfTable ? withTable(project, { ...table, excluded: table.excluded.filter(isOther) }) : project
  return { project: withFit(base, changed), wasExcluded }
}

/** The fit with a change to the rows that it leaves out of its members in a table. */
export function withMemberRows(fit: Fit, table: Table, change: (rows: readonly number[]) => number[]): Fit {
  const old = fit.grouping?.excluded
  if (!old) return fit
  const ids = new Set(table.columns.map(({ id }) => id))
  const excluded = mapValues(old, (rows, id) => (ids.has(id) ? change(rows) : rows))
  return { ...fit, grouping: { ...fit.grouping, excluded } }
}
