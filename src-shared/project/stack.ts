/** The members of a grouped dataset, one below the other, in the units of the dataset's own columns. */
import { type DatasetOver, mapData, mapSource, type SourceOver } from '../contract/columns'
import { InputError } from '../input-error'
import { entryOf } from '../records'
import { isCondition } from '../table/replicates'
import { unitFactor } from '../table/units'
import { labelOfRow, labelsIn, ownExclusions, type Part, partsOf, requireStandIn, standIn } from './groups'
import {
  type Column,
  type Dataset,
  type Fit,
  hasNumbers,
  mainColumnId,
  type Project,
  requireColumn,
  type Source,
  tableOfColumn,
  variableColumnIds
} from './project'
import { measuredIdOf, uncertaintyScale } from './source-columns'

export type StackedDataset = Pick<DatasetOver<Float64Array>, 'data' | 'groups' | 'uncertainties' | 'exclude'>

interface Piece {
  values: Float64Array
  factor: number
}

interface Stack {
  project: Project
  fit: Fit
  dataset: Dataset
  parts: Part[]
}

/** Enough for the columns of a few fits, and for some steps of undo. */
const KEPT_STACKS = 24
const stacks = new WeakMap<Float64Array, Map<string, Float64Array>>()
const serials = new WeakMap<Float64Array, number>()
let lastSerial = 0

function serialOf(values: Float64Array): number {
  const serial = serials.get(values) ?? ++lastSerial
  serials.set(values, serial)
  return serial
}

/** The same key gives the same array, so that it is sent to the engine only once. It lives as long as `anchor`. */
function remembered(anchor: Float64Array, key: string, make: () => Float64Array): Float64Array {
  const known = stacks.get(anchor) ?? new Map<string, Float64Array>()
  const values = known.get(key) ?? make()
  known.delete(key)
  known.set(key, values)
  const [oldest] = known.keys()
  if (known.size > KEPT_STACKS) known.delete(oldest)
  stacks.set(anchor, known)
  return values
}

function filled(parts: readonly Part[], valueAt: (part: number, row: number) => number): Float64Array {
  const last = parts[parts.length - 1]
  const values = new Float64Array(last.offset + last.length)
  parts.forEach(({ offset, length }, n) => {
    for (let row = 0; row < length; row++) values[offset + row] = valueAt(n, row)
  })
  return values
}

function joined(parts: readonly Part[], pieces: readonly Piece[]): Float64Array {
  const key = pieces.map(({ values, factor }, n) => `${serialOf(values)} ${parts[n].length} ${factor}`).join()
  return remembered(pieces[0].values, key, () => filled(parts, (n, row) => pieces[n].values[row] * pieces[n].factor))
}

/** A column without a unit is taken to have that of the others. */
export function factorInto(column: Column, own: Column, label: string): number {
  const hasUnits = [column, own].every(({ unit }) => unit !== '' && !isCondition(unit))
  const factor = hasUnits ? unitFactor(column.unit, own.unit) : 1
  if (factor === undefined)
    throw new InputError(
      `"${column.name}" of the group "${label}" is in ${column.unit}, but "${own.name}" is in ${own.unit}. Give both the same unit, or leave that group out.`
    )
  return factor
}

const columnsFor = ({ project, fit, parts }: Stack, id: string): Column[] =>
  parts.map(({ member }) => requireStandIn(project, fit, member, id))

function piecesOf(stack: Stack, id: string): Piece[] {
  const own = requireColumn(stack.project, id)
  const columns = columnsFor(stack, id)
  const reference = own.unit ? own : (columns.find(({ unit }) => unit) ?? own)
  return columns.map((column, n) => ({
    values: column.values,
    factor: factorInto(column, reference, stack.parts[n].member.label)
  }))
}

function stackSource(stack: Stack, source: Source): SourceOver<Float64Array> {
  const { dataset, parts } = stack
  const off = { enabled: false, value: 0 }
  if (source.enabled === false) return off
  if (parts.length > 1 && (source.covariance ?? source.correlationMatrix))
    throw new InputError(
      'A matrix of uncertainties belongs to the rows of one column, and this fit has several. Switch it off, or add each column as a dataset of its own.'
    )
  const id = source.weights ?? source.value
  if (typeof id !== 'string') return mapSource(source, () => new Float64Array(0))
  const columns = columnsFor(stack, id)
  if (!columns.some(hasNumbers)) return off
  const measuredId = measuredIdOf(dataset.data, source)
  const measured = columnsFor(stack, measuredId)
  const factors = piecesOf(stack, measuredId).map(({ factor }) => factor)
  if (source.weights !== undefined) {
    const weights = columns.map(({ values }, n) => ({ values, factor: source.relative ? 1 : 1 / factors[n] }))
    return mapSource(source, () => joined(parts, weights))
  }
  const scales = columns.map((errors, n) => uncertaintyScale(errors, measured[n], source.relative))
  const { isRelative } = scales[0]
  const odd = scales.findIndex((scale) => scale.isRelative !== isRelative)
  if (odd >= 0)
    throw new InputError(
      `Of the uncertainties of the groups "${parts[0].member.label}" and "${parts[odd].member.label}", only one is in %. Give both in the same way.`
    )
  const pieces = columns.map(({ values }, n) => ({ values, factor: scales[n].factor * (isRelative ? 1 : factors[n]) }))
  return { ...mapSource(source, () => joined(parts, pieces)), relative: isRelative }
}

function groupsOf(parts: readonly Part[]): { labels: string[]; index: Float64Array } {
  const labels = labelsIn(parts)
  const placeOf = new Map(labels.map((label, place) => [label, place]))
  const places = parts.map((part) => part.labels.map((label) => placeOf.get(label) ?? NaN))
  const key = parts.map(({ index, length }, n) => `${index && serialOf(index)} ${length} ${places[n]}`).join(';')
  const index = remembered(parts[0].column.values, key, () =>
    filled(parts, (n, row) => places[n][parts[n].index?.[row] ?? 0] ?? NaN)
  )
  return { labels, index }
}

/** The i of indexed values counts from 0 within each member and group. */
function counter(parts: readonly Part[], index: Float64Array): Float64Array {
  return remembered(index, 'i', () => {
    const counts = parts.map(() => new Map<number, number>())
    return filled(parts, (n, row) => {
      const place = index[parts[n].offset + row]
      const count = counts[n].get(place) ?? 0
      counts[n].set(place, count + 1)
      return count
    })
  })
}

/** Columns side by side seldom have a value in every row, and their empty cells are no gaps in the data. */
function unmeasuredRows({ project, fit, dataset, parts }: Stack): number[] {
  const others = fit.request.datasets.filter((other) => other !== dataset)
  const beside = [...parts, ...others.flatMap((other) => partsOf(project, fit, other))]
  const byTable = new Map<string, Column[]>()
  for (const { table, column } of beside) {
    if (!byTable.has(table.id)) byTable.set(table.id, [])
    byTable.get(table.id)?.push(column)
  }
  const rows: number[] = []
  for (const { table, column, offset, length } of parts) {
    const isMeasured = (row: number): boolean =>
      Boolean(byTable.get(table.id)?.some(({ values }) => Number.isFinite(values[row])))
    for (let row = 0; row < length; row++)
      if (Number.isNaN(column.values[row]) && !column.text?.[row] && isMeasured(row)) rows.push(offset + row)
  }
  return rows
}

function excludedRows({ fit, dataset, parts }: Stack): number[] {
  return parts.flatMap(({ table, column, offset, length, omittedRows = [] }) =>
    [...table.excluded, ...omittedRows, ...ownExclusions(fit, dataset, column)]
      .filter((row) => row < length)
      .map((row) => offset + row)
  )
}

/** A request has one range for a dataset. Where some group has its own, rows are left out one by one. */
function rowsOutOfRange(stack: Stack, common: [number, number] | undefined): number[] {
  const { fit, dataset, parts } = stack
  const x = joined(parts, piecesOf(stack, variableColumnIds(dataset.data)[0]))
  const rows: number[] = []
  for (const part of parts)
    for (let row = 0; row < part.length; row++) {
      const range = entryOf(fit.grouping?.ranges, labelOfRow(part, row) ?? '') ?? common
      const value = x[part.offset + row]
      if (range && (value < range[0] || value > range[1])) rows.push(part.offset + row)
    }
  return rows
}

/** A column that is a group of one dataset, and another dataset as well, would count twice. */
function refuseRepeats({ project, fit, dataset, parts }: Stack): void {
  const others = fit.request.datasets.filter(({ data }) => mainColumnId(data) !== mainColumnId(dataset.data))
  const taken = new Set(others.flatMap((other) => partsOf(project, fit, other)).map(({ column }) => column))
  const repeated = parts.find(({ column }) => taken.has(column))
  if (repeated)
    throw new InputError(
      `The column "${repeated.column.name}" is fitted twice: as a group, and as a dataset of its own. Remove one of the two.`
    )
}

/** One curve serves all groups. That must not pass in silence where each table brought its own. */
export function refuseOwnCurves(project: Project, fit: Fit, name: string, curve: Column): void {
  for (const member of fit.grouping?.members ?? []) {
    const own = standIn(project, fit, member, curve.id)
    const table = tableOfColumn(project, own?.id)
    if (
      own &&
      table !== tableOfColumn(project, curve.id) &&
      own.values.some((value, row) => !Object.is(value, curve.values[row]))
    )
      throw new InputError(
        `One curve "${name}" serves all groups, but the table "${table?.name}" has a "${own.name}" of its own. Take the curve from a separate table, or apply an ungrouped fit to each table.`
      )
  }
}

export function stackDataset(project: Project, fit: Fit, dataset: Dataset): StackedDataset {
  const parts = partsOf(project, fit, dataset)
  if (parts.length === 0)
    throw new InputError(
      `The column "${requireColumn(project, mainColumnId(dataset.data)).name}" holds no numbers. Choose another, or fill it in.`
    )
  if (Array.isArray(dataset.model))
    throw new InputError('A formula for each row cannot be grouped. Write one formula in i, or remove the groups.')
  const stack = { project, fit, dataset, parts }
  refuseRepeats(stack)
  const groups = groupsOf(parts)
  if (groups.labels.length === 0)
    throw new InputError('The column that names the groups is empty. Choose another, or fill it in.')
  const data = mapData<string, Float64Array>(dataset.data, (id) => joined(parts, piecesOf(stack, id)))
  const hasOwnRanges = data.type === 'xy' && groups.labels.some((label) => entryOf(fit.grouping?.ranges, label))
  const outside = hasOwnRanges ? rowsOutOfRange(stack, data.range) : []
  const isCounted = data.type === 'histogram' && data.counts !== undefined
  if (isCounted && new Set(parts.map(({ member }) => member.label)).size < parts.length)
    throw new InputError(
      'Counts in bins cannot be replicates. Add them up in a computed column, or give each its own group.'
    )
  return {
    data:
      data.type === 'indexed'
        ? { type: 'xy', x: { i: counter(parts, groups.index) }, y: data.values }
        : hasOwnRanges
          ? { ...data, range: undefined }
          : data,
    groups,
    uncertainties: dataset.uncertainties?.map((source) => stackSource(stack, source)),
    exclude: [...new Set([...excludedRows(stack), ...(isCounted ? [] : unmeasuredRows(stack)), ...outside])]
  }
}
