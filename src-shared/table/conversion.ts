import { parseUnit } from './unit-powers'
import { unitFactor } from './units'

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
