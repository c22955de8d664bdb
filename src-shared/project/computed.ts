/** Making computed columns, and keeping them in step with the others. */
import { parseFormula } from '../formula/parse'
import { spelled } from '../formula/spelling'
import { namesIn } from '../formula/syntax'
import { InputError } from '../input-error'
import { listWords } from '../words'
import { Computation } from './computation'
import type { Uses } from './live/schema'
import { columnsCalled, shortName } from './names'
import { type Column, rowCount, type Table } from './project'
import { emptyColumn, keepingMeanings, withColumn } from './table-edits'

/** Brings every computed column up to date. Refuses a table in which a formula has lost its column. */
export function recompute(table: Table): Table {
  const computation = new Computation(table)
  const columns = table.columns.map((column) => {
    const values = computation.values(column)
    return values === column.values ? column : { ...column, values, text: undefined }
  })
  return columns.every((column, n) => column === table.columns[n]) ? table : { ...table, columns }
}

/** What to call the columns in a formula. Uncertainties are left out, since they are propagated unasked. */
export const inputNames = (columns: readonly Column[]): string[] =>
  columns.filter(({ errorOf }) => errorOf === undefined).map((column) => spelled(shortName(column)))

/** Refuses a formula that is being typed, in words that say what may be typed instead. */
export function checkInputs(columns: readonly Column[], formula: string, uses: Uses = {}): void {
  const isKnown = (name: string): boolean =>
    Object.hasOwn(uses, name) || columnsCalled(columns, name, { id: '' }).length > 0
  const unknown = namesIn(parseFormula(formula)).find((name) => !isKnown(name))
  if (unknown)
    throw new InputError(`There is no column "${unknown}". The columns are ${listWords(inputNames(columns), 12)}.`)
}

/** Adds or changes a computed column, with a column for its uncertainty if any of its inputs has one. */
export function withComputed(table: Table, column: Column): Table {
  const changed = { ...table, columns: keepingMeanings(table.columns, withColumn(table, column).columns) }
  const computation = new Computation(changed)
  const hasErrors = column.errorOf === undefined && computation.hasErrors(column)
  const old = changed.columns.find(({ errorOf, isPropagated }) => isPropagated && errorOf === column.id)
  if (!hasErrors) return recompute({ ...changed, columns: changed.columns.filter((other) => other !== old) })
  const errors = old ?? emptyColumn(changed, rowCount(table), `${column.name} error`)
  return recompute(withColumn(changed, { ...errors, unit: column.unit, errorOf: column.id, isPropagated: true }))
}
