/**
 * Brings the columns of a system's states to common units. A factor in the model would not do: without uncertainties,
 * a column counts by the size of its numbers.
 */
import { isPlainName } from '../formula/spelling'
import { multiplyUnits } from '../table/unit-powers'
import { conversionFactor } from '../table/conversion'
import { inUnit } from './converted-columns'
import { type State, stateText } from './missing-starts'
import type { Column, Table } from './project'

export interface Observed {
  state: State
  isSpecies: boolean
  column: Column
  time: Column
}

/** With the columns that are fitted, and the last line of the model. */
export interface Measured extends Observed {
  original: Column
  value: string
}

/** A state may be a derivative of another, or an integral of it. */
const TIME_POWERS = [0, -1, 1, -2, 2]

const converts = (from: string, to: string): boolean => conversionFactor(from, to) !== undefined

/** That of a species that is fitted already, or else the first that most columns can be given. */
function speciesUnit(settled: readonly Observed[], lacking: readonly Observed[]): string {
  const unitsOf = (list: readonly Observed[]): string[] =>
    list.flatMap(({ isSpecies, column }) => (isSpecies && column.unit) || [])
  const units = unitsOf(lacking)
  const reach = (unit: string): number => units.filter((other) => converts(other, unit)).length
  return unitsOf(settled).at(0) ?? [...units].sort((a, b) => reach(b) - reach(a)).at(0) ?? ''
}

/** The unit that agrees with those of the `earlier` states and of the time, as cm/s does with cm and s. */
function agreeingUnit({ unit }: Column, earlier: readonly string[], time: string): string {
  const units = TIME_POWERS.flatMap((power) =>
    earlier.filter(Boolean).flatMap((other) => {
      if (power === 0) return other
      const factors = [other, time].map((factor, n) => [factor, n === 0 ? 1 : power] as const)
      return (time && multiplyUnits(factors)) || []
    })
  )
  return units.find((other) => converts(unit, other)) ?? unit
}

function scaleName({ name }: State, taken: readonly string[]): string {
  const usual = isPlainName(`scale_${name}`) ? `scale_${name}` : 'scale'
  return [usual, ...taken.map((_, n) => `${usual}_${n + 2}`)].find((free) => !taken.includes(free)) ?? usual
}

/** The `settled` states keep their units, and so does `x`. `words` are the names in use. */
export function inCommonUnits(
  given: Table,
  x: Column,
  { settled, lacking, words }: { settled: readonly Observed[]; lacking: readonly Observed[]; words: readonly string[] }
): { table: Table; measured: Measured[]; notes: string[] } {
  let table = given
  const notes = new Set<string>()
  const convert = (column: Column, unit: string): Column => {
    const converted = inUnit(table, column, unit)
    table = converted.table
    if (converted.column !== column)
      notes.add(`Converts “${column.name}” from ${column.unit} to ${converted.column.unit}.`)
    return converted.column
  }
  const common = speciesUnit(settled, lacking)
  const earlier = [common, ...settled.map(({ column }) => column.unit)]
  const taken = [...words]
  const measured = lacking.map((observed): Measured => {
    const { state, isSpecies, column: original } = observed
    const column = convert(original, isSpecies ? common : agreeingUnit(original, earlier, x.unit))
    const whole = { ...observed, original, column, time: convert(observed.time, x.unit), value: stateText(state) }
    earlier.push(column.unit)
    if (!isSpecies || column.unit === common) return whole
    if (!column.unit) {
      notes.add(`“${column.name}” has no unit, and is taken to be in ${common}.`)
      return whole
    }
    const scale = scaleName(state, taken)
    taken.push(scale)
    notes.add(
      `“${column.name}” is in ${column.unit}, which cannot be converted to ${common}, so it gets the fitted factor ${scale}.`
    )
    return { ...whole, value: `${scale}*${whole.value}` }
  })
  return { table, measured, notes: [...notes] }
}
