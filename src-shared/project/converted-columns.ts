/** A column in another unit, as a computed column. */
import { spelled } from '../formula/spelling'
import { parseUnit } from '../table/unit-powers'
import { unitFactor } from '../table/units'
import { withComputed } from './computed'
import { type Column, rowCount, type Table } from './project'
import { emptyColumn } from './table-edits'

/** Units that are products of others. */
const PRODUCTS: Record<string, Record<string, number>> = { M: { mol: 1, dm: -3 }, L: { dm: 3 } }

/** The size of a unit, and its powers of the `bases`. A symbol of a new kind joins those. */
function measure(unit: string, bases: string[]): { size: number; kind: string } {
  let size = 1
  const powers = new Map<string, number>()
  const add = (symbol: string, power: number): void => {
    const base = [...Object.keys(PRODUCTS), ...bases].find((known) => unitFactor(symbol, known) !== undefined)
    if (base === undefined) bases.push(symbol)
    size *= (unitFactor(symbol, base ?? symbol) ?? 1) ** power
    // Nothing cancels, since mg/kg is not mmol/mol.
    const key = `${base ?? symbol} ${power > 0 ? 'above' : 'below'}`
    if (base === undefined || !Object.hasOwn(PRODUCTS, base)) powers.set(key, (powers.get(key) ?? 0) + power)
    else for (const [part, own] of Object.entries(PRODUCTS[base])) add(part, own * power)
  }
  for (const [symbol, power] of parseUnit(unit)) add(symbol, power)
  return { size, kind: [...powers].map(String).sort().join() }
}

/** As `unitFactor`, and also between products of units, such as mol/L and mM or km/h and m/s. */
export function conversionFactor(from: string, to: string): number | undefined {
  const bases: string[] = []
  const given = measure(from, bases)
  const wanted = measure(to, bases)
  return given.kind === wanted.kind ? Number((given.size / wanted.size).toPrecision(14)) : unitFactor(from, to)
}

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
