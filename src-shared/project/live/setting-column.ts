/** The number that tells the labels apart, such as the temperature in "run_300K"; else 1, 2, 3, … */
import { areWells } from '../../figure/plots/wells'
import { type LabelNumbers, labelNumbers, mostAlike } from '../../table/label-numbers'
import { isUnit, unitFactor } from '../../table/units'
import type { Column } from '../project'
import { cellText } from '../table-edits'
import { keyMade, labelsMade, type MadeColumn, type Origin, SETTING } from './schema'
import type { SheetColumn } from './sheet'

export const COUNTER = 'Place in list'
export const BARE_NUMBER = 'Number in name'
const QUANTITIES = Object.entries({
  K: 'Temperature T',
  '°C': 'Temperature T',
  M: 'Concentration c',
  s: 'Time t',
  V: 'Voltage U',
  Hz: 'Frequency f',
  Pa: 'Pressure p',
  bar: 'Pressure p'
})

const unitOf = ({ unit }: LabelNumbers): string => (unit && isUnit(unit) ? unit : '')

/**
 * A column that held such numbers stays that quantity when some labels lack one, as after a run is renamed "again".
 * To count the rows instead would feed 1, 2, 3, … to a fit against temperature. Those labels get NaN.
 */
function partlyRead(labels: readonly string[], { name, unit = '' }: MadeColumn): SheetColumn {
  const alike = mostAlike(labels)
  const numbers = labelNumbers(alike)
  const factor = numbers && (unitOf(numbers) === unit ? 1 : unitFactor(numbers.unit, unit))
  const valueOf = new Map(alike.map((label, n) => [label, (numbers?.values[n] ?? NaN) * (factor ?? NaN)]))
  return { key: SETTING, name, unit, values: labels.map((label) => valueOf.get(label) ?? NaN) }
}

export const settingMade = ({ columns }: Origin): MadeColumn | undefined =>
  columns.find((made, n) => keyMade(made, n) === SETTING)

/** For new `labels` of the table that `origin` describes. */
export function settingColumn(labels: readonly string[], origin: Origin, name = ''): SheetColumn {
  // The 7 of B7 is a place on the plate.
  const numbers = areWells(labels) ? undefined : labelNumbers(labels)
  const made = settingMade(origin)
  if (!numbers && made && made.name !== COUNTER) return partlyRead(labels, made)
  if (!numbers) return { key: SETTING, name: COUNTER, unit: '', values: labels.map((_, n) => n + 1) }
  const unit = unitOf(numbers)
  const quantity = unit && QUANTITIES.find(([base]) => unitFactor(unit, base) !== undefined)?.[1]
  return { key: SETTING, name: name || quantity || BARE_NUMBER, unit, values: [...numbers.values] }
}

/** By label, for those that give a number. */
export function settingsByLabel(labels: readonly string[], origin: Origin): Map<string, number> {
  const { values } = settingColumn(labels, origin)
  return new Map(labels.flatMap((label, n) => (Number.isNaN(values[n]) ? [] : [[label, values[n]]])))
}

/** Whether the number in the labels is still as it was made. Once the user changes it, the column is theirs. */
export function isUntouched(setting: Column, labels: Column, origin: Origin): boolean {
  const valueOf = settingsByLabel(labelsMade(origin), origin)
  return setting.values.every((value, row) => Object.is(value, valueOf.get(cellText(labels, row)) ?? value))
}
