/** A column in another unit, as a computed column. */
import { spelled } from '../formula/spelling'
import { conversionFactor } from '../table/conversion'
import { withComputed } from './computed'
import { type Column, rowCount, type Table } from './project'
import { emptyColumn } from './table-edits'

function formulaFor(column: Column, unit: string): string | undefined {
  const factor = conversionFactor(column.unit, unit)
  if (factor === undefined) return undefined
  return spelled(column.name) + (factor < 1 ? `/${Number((1 / factor).toPrecision(13))}` : `*${factor}`)
}

/** The column that this one only gives in another unit, or else itself. */
export function originalOf(columns: readonly Column[], column: Column): Column {
  const { formula, unit } = column
  const isOriginal = (other: Column): boolean => other.unit !== unit && formulaFor(other, unit) === formula
  return (formula === undefined ? undefined : columns.find(isOriginal)) ?? column
}

const convertedName = ({ name }: Column): string => `${name} converted`

/** What an axis calls a column. Its unit stands there anyway. */
export function quantityName(columns: readonly Column[], column: Column): string {
  const original = originalOf(columns, column)
  return column.name === convertedName(original) ? original.name : column.name
}

/** The column as it is where it has that unit or cannot have it. Its uncertainty is converted too. */
export function inUnit(table: Table, column: Column, unit: string): { table: Table; column: Column } {
  const formula = formulaFor(column, unit)
  if (formula === undefined || column.unit === unit) return { table, column }
  const known = table.columns.find((other) => other.formula === formula && other.unit === unit)
  if (known) return { table, column: known }
  const added = { ...emptyColumn(table, rowCount(table), convertedName(column)), unit, formula }
  const grown = withComputed(table, added)
  return { table: grown, column: grown.columns.find(({ id }) => id === added.id) ?? added }
}
