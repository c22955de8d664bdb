/** Rectangles of cells, and their spelling in a spreadsheet. */
import { InputError } from '../input-error'

/** Rows and columns count from 0, and both ends belong to it. */
export interface Area {
  top: number
  bottom: number
  left: number
  right: number
}

/** A, B, …, Z, AA. */
export function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26))
}

const columnIndex = (letters: string): number =>
  [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1

export const cellName = (row: number, column: number): string => `${columnLetters(column)}${row + 1}`

/** "B3:D40", or "B3" for a single cell. */
export function rangeName({ top, bottom, left, right }: Area): string {
  const first = cellName(top, left)
  return top === bottom && left === right ? first : `${first}:${cellName(bottom, right)}`
}

/** "B3:D40" or "B3"; an end may leave out its row or its column, as in "B:D" or "3:40". */
export function parseRange(range: string): Area {
  const text = range.toUpperCase().replace(/[\s$]/g, '')
  const match = /^([A-Z]*)(\d*):([A-Z]*)(\d*)$/.exec(/^[A-Z]+\d+$/.test(text) ? `${text}:${text}` : text)
  const area = match && {
    left: Math.max(0, columnIndex(match[1])),
    top: Math.max(0, Number(match[2]) - 1),
    right: match[3] ? columnIndex(match[3]) : Infinity,
    bottom: match[4] ? Number(match[4]) - 1 : Infinity
  }
  if (!area || area.left > area.right || area.top > area.bottom)
    throw new InputError(`the range "${range}" is not valid. Write it as in B3:D40.`)
  return area
}

export function overlaps(a: Area, b: Area): boolean {
  return a.top <= b.bottom && b.top <= a.bottom && a.left <= b.right && b.left <= a.right
}

export function covers(outer: Area, inner: Area): boolean {
  return (
    outer.top <= inner.top && inner.bottom <= outer.bottom && outer.left <= inner.left && inner.right <= outer.right
  )
}

/** Higher up, in some of the same columns. */
export function standsAbove(upper: Area, lower: Area): boolean {
  return upper.bottom < lower.top && upper.left <= lower.right && lower.left <= upper.right
}

/** The smallest area that covers both. */
export function hull(a: Area, b: Area): Area {
  return {
    top: Math.min(a.top, b.top),
    bottom: Math.max(a.bottom, b.bottom),
    left: Math.min(a.left, b.left),
    right: Math.max(a.right, b.right)
  }
}
