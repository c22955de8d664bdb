/** What is known of each group, such as its temperature: from its label, or from a column. */
import { InputError } from '../input-error'
import { finiteOnly, indicesWhere, pick } from '../numeric/arrays'
import { type LabelNumbers, labelNumbers } from '../table/label-numbers'
import { brief, listWords } from '../words'
import { memberKind } from './member-choices'
import { labelOfRow, labelsOf, levelsOf, partsOf, requireStandIn } from './groups'
import {
  type Column,
  findColumn,
  type Fit,
  hasNumbers,
  type Project,
  type Table,
  tableOf,
  tableOfColumn
} from './project'
import { factorInto } from './stack'

const SAMPLED_ROWS = 2000

export interface GroupConstant extends LabelNumbers {
  name: string
}

/** Where the column lies beside the data, each group must have one value in it. */
function valuesBeside(project: Project, fit: Fit, own: Column): Map<string, number> {
  const found = new Map<string, number>()
  for (const part of fit.request.datasets.flatMap((dataset) => partsOf(project, fit, dataset))) {
    const column = requireStandIn(project, fit, part.member, own.id)
    if (tableOfColumn(project, column.id) !== part.table) continue
    const factor = factorInto(column, own, part.member.label)
    const excluded = new Set(part.table.excluded)
    for (let row = 0; row < part.length; row++) {
      const label = labelOfRow(part, row)
      const value = column.values[row] * factor
      if (label === undefined || !Number.isFinite(value) || (excluded.has(row) && found.has(label))) continue
      const first = found.get(label) ?? value
      if (Math.abs(value - first) > 1e-12 * Math.abs(first))
        throw new InputError(
          `"${own.name}" is not constant in the group "${label}": it has ${brief(first, 8)} and ${brief(value, 8)}. Choose another column, or make it a variable of the fit.`
        )
      found.set(label, first)
    }
  }
  return found
}

/** The column of a table that names each group in one row, as the map of a plate does. */
export function keyColumn(table: Table, labels: readonly string[]): Column | undefined {
  return table.columns.find((column) => {
    const isOfNumbers = !column.text && Number.isNaN(parseFloat(labels[0]))
    if (column.values.length < labels.length || isOfNumbers) return false
    const levels = levelsOf(column)
    const known = new Set(levels.labels)
    return levels.index.filter(Number.isFinite).length === known.size && labels.every((label) => known.has(label))
  })
}

function valuesIn(project: Project, fit: Fit, own: Column, labels: readonly string[]): Map<string, number> {
  const table = tableOfColumn(project, own.id)
  const key = table && table !== tableOf(project, fit.request.datasets[0].data) && keyColumn(table, labels)
  if (!key) return valuesBeside(project, fit, own)
  const levels = levelsOf(key)
  return new Map(Array.from(levels.index, (place, row) => [levels.labels[place], own.values[row]]))
}

/** One value for each of `labels`, from a column or else from the labels themselves. */
export function constantOf(
  project: Project,
  fit: Fit,
  name: string,
  columnId: string | undefined,
  labels: readonly string[]
): GroupConstant {
  if (columnId === undefined) {
    const numbers = labelNumbers(labels)
    if (numbers) return { name, ...numbers }
    throw new InputError(
      `${name} is to be read from the names of the groups, but no number tells ${listWords(
        labels.map((label) => `"${label}"`),
        3
      )} apart. Rename them, or take ${name} from a column.`
    )
  }
  const own = findColumn(project, columnId)
  if (!own) throw new InputError(`The column that gave ${name} is no longer in its table. Choose another.`)
  const found = valuesIn(project, fit, own, labels)
  const values = Float64Array.from(labels, (label) => found.get(label) ?? NaN)
  const gap = values.findIndex((value) => !Number.isFinite(value))
  if (gap >= 0) throw new InputError(`"${own.name}" has no number for the group "${labels[gap]}". Fill it in.`)
  return { name, values, unit: own.unit }
}

/** Those of the fit's constants that are among `names`, with values in the order of `labelsOf`. It may refuse. */
export function constantsOf(project: Project, fit: Fit, names: readonly string[]): GroupConstant[] {
  const wanted = Object.entries(fit.grouping?.constants ?? {}).filter(([name]) => names.includes(name))
  const labels = wanted.length > 0 ? labelsOf(project, fit) : []
  return wanted.map(([name, { column }]) => constantOf(project, fit, name, column, labels))
}

/** The columns that could give a constant: those with one value in each group, and those of a list of the groups. */
export function constantChoices(
  project: Project,
  fit: Fit,
  labels: readonly string[]
): { id: string; title: string }[] {
  const [dataset] = fit.request.datasets
  const home = tableOf(project, dataset.data)
  const [first] = labels.length > 0 ? partsOf(project, fit, dataset) : []
  const isSteady = ({ values }: Column): boolean => {
    const rows = indicesWhere(Math.min(first?.length ?? 0, SAMPLED_ROWS), (row) => labelOfRow(first, row) === labels[0])
    return new Set(finiteOnly(pick(values, rows))).size === 1
  }
  // Columns side by side would all get the same value.
  const areApart = fit.grouping?.column !== undefined || memberKind(project, fit) === 'tables'
  return project.tables.flatMap((table) => {
    if (table === home)
      return table.columns
        .filter((column) => areApart && isSteady(column))
        .map(({ id, name }) => ({ id, title: `“${name}”` }))
    const isList = table.columns[0].values.length <= SAMPLED_ROWS + labels.length && keyColumn(table, labels)
    return isList
      ? table.columns.filter(hasNumbers).map(({ id, name }) => ({ id, title: `“${name}” of ${table.name}` }))
      : []
  })
}
