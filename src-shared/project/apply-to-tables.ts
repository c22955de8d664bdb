/** One fit on many tables, and the table of its parameters. */
import { mapColumns } from '../contract/columns'
import type { FitResult } from '../contract/result'
import { InputError } from '../input-error'
import { nameKey } from '../table/table'
import { estimateRows } from '../report/rows'
import { type Column, type Fit, newId, type Project, requireColumn, type Table, tableOf } from './project'
import { quantitiesOf } from './quantities'

/** The fit on the like-named columns of another table. */
export function fitOnTable(project: Project, fit: Fit, table: Table): Fit {
  if (tableOf(project, fit.request.datasets[0].data) === table) return fit
  if (new Set(fit.request.datasets.map(({ data }) => tableOf(project, data))).size > 1)
    throw new InputError('The fit joins several tables, so one table cannot stand in for them. Apply a single fit.')
  const request = mapColumns<string, string>(fit.request, (id) => {
    const { name, unit } = requireColumn(project, id)
    const twin =
      table.columns.find((column) => column.name === name) ??
      // t and T are different things.
      table.columns.find((column) => name.length > 1 && nameKey(column.name) === nameKey(name))
    if (!twin) throw new InputError(`It has no column "${name}". Rename its column to match.`)
    if (twin.unit !== unit)
      throw new InputError(
        `Its column "${name}" is in ${twin.unit || 'no unit'}, not in ${unit || 'none'}. Convert it first.`
      )
    return twin.id
  })
  return {
    ...fit,
    id: newId(),
    name: table.name,
    request: { ...request, datasets: request.datasets.map((dataset) => ({ ...dataset, exclude: undefined })) }
  }
}

export interface TableOutcome {
  table: Table
  result?: FitResult
  refusal?: string
}

/** The number that tells the tables' names apart, such as the temperature in "run 300K"; else 1, 2, 3, … */
function settingColumn(names: readonly string[]): Pick<Column, 'name' | 'values'> {
  const numbers = names.map((name) =>
    (name.match(/(?:(?<![\p{L}\d])-)?\d+(?:[.,]\d+)?/gu) ?? []).map((digits) => Number(digits.replace(',', '.')))
  )
  const place = numbers[0].findIndex(
    (_, n) =>
      numbers.every((own) => own.length === numbers[0].length) && numbers.some((own) => own[n] !== numbers[0][n])
  )
  return place < 0
    ? { name: 'Place in list', values: Float64Array.from(names, (_, n) => n + 1) }
    : { name: 'Number in name', values: Float64Array.from(numbers, (own) => own[place]) }
}

export function parameterTable(project: Project, fit: Fit, outcomes: readonly TableOutcome[]): Table {
  const results = outcomes.map(({ result }) => (result?.status === 'converged' ? result : undefined))
  const sample = results.find(Boolean)
  if (!sample)
    throw new InputError(
      `No table could be fitted. ${outcomes[0].refusal ?? outcomes[0].result?.warnings[0]?.message ?? ''}`
    )
  const quantity = quantitiesOf(project, fit)
  const column = (
    name: string,
    unit: string,
    read: (result: FitResult) => number | null,
    errorOf?: string
  ): Column => ({
    id: newId(),
    name,
    unit,
    errorOf,
    values: Float64Array.from(results, (result) => (result && read(result)) ?? NaN)
  })
  const estimates = estimateRows(sample, quantity)
    .filter(({ estimate }) => !estimate.fixed)
    .flatMap(({ key, name, unit, isDerived }) => {
      const values = column(name, unit, (result) => (isDerived ? result.derived : result.parameters)[key].value)
      return [
        values,
        column(
          `${name} error`,
          unit,
          (result) => (isDerived ? result.derived : result.parameters)[key].error,
          values.id
        )
      ]
    })
  const names = outcomes.map(({ table }) => table.name)
  const statistics = (['chi2', 'ndf', 'pValue', 'r2'] as const).filter((key) => sample.statistics[key] !== null)
  return {
    id: newId(),
    name: `Parameters of ${fit.name}`,
    columns: [
      { ...column('Table', '', () => null), text: { ...names } as Record<number, string> },
      { id: newId(), unit: '', ...settingColumn(names) },
      ...estimates,
      ...statistics.map((key) =>
        column(
          { chi2: 'chi2', ndf: 'ndf', pValue: 'p-value', r2: 'R squared' }[key],
          '',
          (result) => result.statistics[key]
        )
      )
    ],
    excluded: [],
    notes: outcomes.flatMap(({ table, result, refusal }) =>
      (refusal ? [refusal] : (result?.warnings ?? []).map(({ message }) => message)).map((message) => ({
        message: `${table.name}: ${message}`
      }))
    )
  }
}
