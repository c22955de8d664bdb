/**
 * Unpacks the lines of an (X++(Y..Y)) table: an x, and then values of y. These are plain numbers (AFFN), or parted
 * only by their signs (PAC), or begin with a letter that stands for the sign and the first digit of a value (SQZ), of
 * the difference from the value before (DIF), or of how often the item before occurs (DUP).
 */
import { checkSize } from '../common/stated'
import { type Line, refuseWord } from '../common/text'

/** The x that opens a line, before its factor. */
export interface LineStart {
  line: number
  x: number
  /** The place of its last digit. */
  resolution: number
  /** Of the point that it belongs to. */
  index: number
}

export interface Ordinates {
  values: number[]
  starts: LineStart[]
  /** Lines that should repeat the last value of the line before, and do not. */
  failedChecks: number[]
}

const PLAIN_ITEM = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[^\s,;]/g
/** Here E is the digit 5, unless a sign and two digits make it an exponent. */
const PACKED_ITEM = /[-+]?\d*\.\d+[eE][-+]\d\d|[-+]?(?:\d+\.?\d*|\.\d+)|[@%A-Za-s]\d*\.?\d*|[^\s,;]/g
const LETTERS = new Map<string, { kind: 'value' | 'difference' | 'repeat'; digits: string }>()
for (let digit = 0; digit <= 9; digit++) {
  LETTERS.set('@ABCDEFGHI'[digit], { kind: 'value', digits: `${digit}` })
  LETTERS.set('%JKLMNOPQR'[digit], { kind: 'difference', digits: `${digit}` })
  if (digit === 0) continue
  LETTERS.set('abcdefghi'[digit - 1], { kind: 'value', digits: `-${digit}` })
  LETTERS.set('jklmnopqr'[digit - 1], { kind: 'difference', digits: `-${digit}` })
  LETTERS.set('STUVWXYZs'[digit - 1], { kind: 'repeat', digits: `${digit}` })
}

/** With no letter but E, a table is packed only if it makes no sense as numbers with exponents. */
function isPacked(lines: readonly Line[]): boolean {
  return lines.some(({ text }) =>
    /[@%A-DF-Za-df-s]|[eE](?![-+]?\d)|[eE]\d+[eE]|^[-+]?[\d.]+ *[eE]\d*$|\s[eE]/.test(text)
  )
}

function resolutionOf(item: string): number {
  const [digits, exponent = '0'] = item.split(/e/i)
  return 10 ** (Number(exponent) - (digits.split('.')[1]?.length ?? 0))
}

/** Adds the line's values, and says whether it ends in a difference. */
function unpackLine(line: Line, items: readonly string[], values: number[], last: number): boolean {
  let value = last
  let difference: number | undefined
  for (const item of items) {
    const letter = LETTERS.get(item[0])
    const number = item === '?' ? NaN : Number(letter ? letter.digits + item.slice(1) : item)
    if (Number.isNaN(number) && item !== '?') refuseWord(line, item)
    if (letter?.kind === 'repeat') {
      checkSize(values.length + number - 1, 1)
      for (let n = 1; n < number; n++) {
        value += difference ?? 0
        values.push(value)
      }
      continue
    }
    difference = letter?.kind === 'difference' ? number : undefined
    value = difference === undefined ? number : value + difference
    values.push(value)
  }
  return difference !== undefined
}

/** After a line that ends in a difference, the next repeats the last value as a check; but not every writer does so. */
export function ordinatesOf(lines: readonly Line[], hasChecks: boolean): Ordinates {
  const pattern = isPacked(lines) ? PACKED_ITEM : PLAIN_ITEM
  const values: number[] = []
  const starts: LineStart[] = []
  const failedChecks: number[] = []
  let endedInDifference = false
  for (const line of lines) {
    const [x, ...items] = line.text.match(pattern) ?? []
    if (x === undefined) continue
    if (Number.isNaN(Number(x))) refuseWord(line, line.text)
    if (items.length === 0) continue
    const last = values.at(-1) ?? NaN
    const isCheck: boolean = hasChecks && endedInDifference && LETTERS.get(items[0][0])?.kind !== 'difference'
    if (isCheck) values.pop()
    const index = values.length
    endedInDifference = unpackLine(line, items, values, last)
    if (isCheck && Math.abs(values[index] - last) > 1e-9 * Math.max(1, Math.abs(last))) {
      failedChecks.push(line.number)
      values[index] = last
    }
    starts.push({ line: line.number, x: Number(x), resolution: resolutionOf(x), index })
  }
  return { values, starts, failedChecks }
}
