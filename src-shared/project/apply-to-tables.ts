/** The table of parameters of one fit on many tables. */
import type { FitResult, ParameterResult } from '../contract/result'
import { InputError } from '../input-error'
import { estimateRows, statedValue } from '../report/rows'
import { type Column, type Fit, newId, type Project, type Table } from './project'
import { quantitiesOf } from './quantities'
import { digestOn } from './table-origin'

export interface TableOutcome {
  table: Table
  /** The fit on that table. */
  fit?: Fit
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
  const rowsByResult = new Map(results.map((result) => [result, result && estimateRows(result, quantity)]))
  const estimateOf = (result: FitResult, key: string): ParameterResult =>
    rowsByResult.get(result)?.find((row) => row.key === key)?.estimate ?? { value: null, error: null }
  const estimates = estimateRows(sample, quantity)
    .filter(({ estimate }) => !estimate.fixed)
    .flatMap(({ key, name, unit }) => {
      const values = column(name, unit, (result) => statedValue(estimateOf(result, key)))
      return [values, column(`${name} error`, unit, (result) => estimateOf(result, key).error, values.id)]
    })
  const names = outcomes.map(({ table }) => table.name)
  const statistics = (['chi2', 'ndf', 'pValue', 'r2'] as const).filter((key) => sample.statistics[key] !== null)
  const columns = [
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
  ]
  const rows = outcomes.map(({ table, fit: own = fit }) => ({
    table: table.id,
    fit: own.id,
    label: table.name,
    digest: digestOn(project, own, table)
  }))
  return {
    id: newId(),
    name: `Parameters of ${fit.name}`,
    columns,
    origin: { fit: fit.id, rows, columns: columns.map(({ name, id }) => ({ name, id })) },
    excluded: [],
    notes: outcomes.flatMap(({ table, result, refusal }) =>
      (refusal ? [refusal] : (result?.warnings ?? []).map(({ message }) => message)).map((message) => ({
        message: `${table.name}: ${message}`
      }))
    )
  }
}
