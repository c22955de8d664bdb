/** How the results in a live table read. The table itself keeps all digits. */
import { roundAlone, type Rounded, roundEstimate } from '@shared/figure/rounding'
import { keyMade, SETTING } from '@shared/project/live/schema'
import { valueKey } from '@shared/project/live/sheet'
import type { Column, Table } from '@shared/project/project'
import { CELL_CHARACTERS, fittedText } from './fitted-text'

/** By row, for the cells that hold a number. */
export type NumberText = (row: number) => string

function written(rounded: Rounded | undefined, value: number): string {
  const text = rounded && (rounded.exponent ? `${rounded.value}e${rounded.exponent}` : rounded.value)
  return text && text.length <= CELL_CHARACTERS ? text : fittedText(value)
}

/** A value and its error end at the same place, as in the results. What was set or typed is not rounded. */
export function numberTextOf({ origin, columns }: Table, column: Column): NumberText {
  const { values } = column
  const inFull: NumberText = (row) => fittedText(values[row])
  const place = origin?.columns.findIndex(({ id }) => id === column.id) ?? -1
  if (!origin || place < 0) return inFull
  const key = keyMade(origin.columns[place], place) ?? ''
  const errors = column.errorOf ? column : columns.find(({ errorOf }) => errorOf === column.id)
  if (key === SETTING || (!errors && key.startsWith(valueKey('')))) return inFull
  return (row) => {
    const value = values[row]
    const error = errors?.values[row] ?? NaN
    if (error > 0 && Number.isFinite(error)) return written(roundEstimate({ value, error }), value)
    const rounded = roundAlone(value)
    // An R² short of 1 must not read as 1.
    return Number.isInteger(value) || rounded.value === '1' ? inFull(row) : written(rounded, value)
  }
}
