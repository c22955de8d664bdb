/** The first fit of a live table: the result that changes from row to row, against what was set. */
import { indicesWhere, sum } from '../../numeric/arrays'
import { varies } from '../../table/column-traits'
import { isDuration, isKelvin, isRate } from '../../table/rates'
import { type Guess, newDataset } from '../first-fit'
import { type Column, hasNumbers, isComputed, type Table } from '../project'
import { keyMade, SETTING } from './schema'
import { COUNTER } from './setting-column'
import { valueKey } from './sheet'

/** A χ² for each row above this shows a change. */
const CLEAR_CHANGE = 4

/** χ² about the weighted mean, for each row. */
function changeIn({ values }: Column, errors: Column): number {
  const rows = indicesWhere(values.length, (row) => Number.isFinite(values[row]) && errors.values[row] > 0)
  const weights = rows.map((row) => errors.values[row] ** -2)
  const mean = sum(rows.map((row, n) => values[row] * weights[n])) / sum(weights)
  return sum(rows.map((row, n) => (values[row] - mean) ** 2 * weights[n])) / rows.length || 0
}

export function guessOnLiveTable(table: Table): Guess | undefined {
  const { origin, columns } = table
  if (!origin) return undefined
  const keys = new Map(origin.columns.map((made, n) => [made.id, keyMade(made, n) ?? '']))
  const errorsOf = ({ id }: Column): Column | undefined => columns.find(({ errorOf }) => errorOf === id)
  const isSet = (column: Column): boolean => {
    const key = keys.get(column.id)
    if (key === undefined) return !isComputed(column) && column.errorOf === undefined
    return key === SETTING || (key.startsWith(valueKey('')) && !errorsOf(column))
  }
  const settings = columns.filter((column) => isSet(column) && hasNumbers(column) && varies(column.values))
  const x = settings.find(({ name }) => name !== COUNTER) ?? settings[0]
  const results = columns.flatMap((column) => {
    const errors = keys.has(column.id) && hasNumbers(column) ? errorsOf(column) : undefined
    return errors ? { column, change: changeIn(column, errors) } : []
  })
  if (!x || results.length === 0) return undefined
  const changing = results.filter(({ change }) => change > CLEAR_CHANGE).map(({ column }) => column)
  const activated = isKelvin(x) ? (changing.find(isRate) ?? changing.find(isDuration)) : undefined
  // A quantity derived from a parameter changes about as much, and comes after it.
  const most = Math.max(...results.map(({ change }) => change))
  const y = activated ?? results.filter(({ change }) => change >= most / 2)[0].column
  // Such a figure is drawn for its activation energy.
  return { dataset: newDataset(table, { type: 'xy', x: x.id, y: y.id }), style: activated ? { resultBox: true } : {} }
}
