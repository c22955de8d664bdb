import { hashValues } from '../engine/batch/row-hash'
import type { BatchInput } from './input'

/** For each row, its place among the distinct rows in order of first appearance. Sigmas must match too. */
export function distinctPlaces({ y, sigma, x, names }: BatchInput): Int32Array {
  const width = x.length
  const isSame = (values: Float64Array, a: number, b: number): boolean => {
    for (let i = 0; i < width; i++) if (!Object.is(values[a * width + i] + 0, values[b * width + i] + 0)) return false
    return true
  }
  // An open table of first rows, since a million string keys would cost more than the rows themselves.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * names.length))).fill(-1)
  const places = new Int32Array(names.length)
  for (let row = 0, distinct = 0; row < names.length; row++) {
    const hash = hashValues(
      y,
      row * width,
      (row + 1) * width,
      sigma ? hashValues(sigma, row * width, (row + 1) * width, 0) : 0
    )
    let slot = hash & (slots.length - 1)
    while (slots[slot] >= 0 && !(isSame(y, slots[slot], row) && (!sigma || isSame(sigma, slots[slot], row))))
      slot = (slot + 1) & (slots.length - 1)
    if (slots[slot] >= 0) places[row] = places[slots[slot]]
    else [slots[slot], places[row]] = [row, distinct++]
  }
  return places
}

/** For each distinct row, the row in which it first appears. */
export function firstRows(places: Int32Array, distinct: number): Int32Array {
  const rows = new Int32Array(distinct)
  for (let row = places.length - 1; row >= 0; row--) rows[places[row]] = row
  return rows
}
