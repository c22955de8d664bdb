/** The number that tells the labels apart, such as the temperature in "run_300K"; else 1, 2, 3, … */
import { labelNumbers } from '../../table/label-numbers'
import { isUnit, unitFactor } from '../../table/units'
import type { Column } from '../project'
import { cellText } from '../table-edits'
import { labelsMade, type Origin, SETTING } from './schema'
import type { SheetColumn } from './sheet'

export const COUNTER = 'Place in list'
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

export function settingColumn(labels: readonly string[], name = ''): SheetColumn {
  const numbers = labelNumbers(labels)
  if (!numbers) return { key: SETTING, name: COUNTER, unit: '', values: labels.map((_, n) => n + 1) }
  const unit = numbers.unit && isUnit(numbers.unit) ? numbers.unit : ''
  const quantity = unit && QUANTITIES.find(([base]) => unitFactor(unit, base) !== undefined)?.[1]
  return { key: SETTING, name: name || quantity || 'Number in name', unit, values: [...numbers.values] }
}

/** Whether the number in the labels is still as it was made. Once the user changes it, the column is theirs. */
export function isUntouched(setting: Column, labels: Column, origin: Origin): boolean {
  const made = labelsMade(origin)
  const { values } = settingColumn(made)
  const valueOf = new Map(made.map((label, n) => [label, values[n]]))
  return setting.values.every((value, row) => Object.is(value, valueOf.get(cellText(labels, row)) ?? value))
}
