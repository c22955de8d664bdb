/** For the formats that are text. */
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { decodeText } from '../../text/decode'
import type { DataFile, ReadContext } from '../reader'

export interface Line {
  /** Counted from 1, as an editor does. */
  number: number
  text: string
}

const NUMBER = /^[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][-+]?\d+)?$/i
const NOT_FINITE = /^([-+]?)(?:nan|(inf(?:inity)?))$/i

export async function textOf({ bytes }: DataFile, { options }: ReadContext): Promise<string> {
  if (bytes.length > LIMITS.structuredTextBytes)
    throw new InputError(
      `it is larger than ${LIMITS.structuredTextBytes / 2 ** 20} MB, which is the limit for its format. Export the data as CSV.`
    )
  const { utf8 } = await decodeText(bytes, options.encoding)
  return utf8.toString()
}

/** The lines that are not blank, trimmed. */
export function* linesOf(text: string): Generator<Line> {
  let number = 0
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r{0,2}\n|\r|$)/g)) {
    number++
    const trimmed = line.trim()
    if (trimmed) yield { number, text: trimmed }
  }
}

/** A number as a program prints it, where a comma can only be the decimal mark. Undefined for anything else. */
export function printedNumber(word: string): number | undefined {
  if (NUMBER.test(word)) {
    const value = Number(word)
    return Number.isNaN(value) ? Number(word.replace(',', '.').replace(/d/i, 'e')) : value
  }
  const special = NOT_FINITE.exec(word)
  if (!special) return undefined
  return special[2] ? Number(`${special[1]}Infinity`) : NaN
}

export function refuseWord({ number }: Pick<Line, 'number'>, word: string): never {
  throw new InputError(
    `line ${number} has "${word.slice(0, 30)}" where a number belongs. Correct the line, or export the file again.`
  )
}

/** A line of numbers with spaces between them. */
export function numbersOn(line: Line): number[] {
  return line.text.split(/\s+/).map((word) => printedNumber(word) ?? refuseWord(line, word))
}
