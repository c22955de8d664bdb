/** The data elements that a level 5 MAT-file is made of: a type, a length and the contents. */
import { damaged } from '../../refusals'
import { numberField, type NumberType } from '../arrays/binary-numbers'
import type { Field } from '../arrays/variable'

export interface Element {
  type: number
  data: Buffer
  isLittleEndian: boolean
}

export const MATRIX = 14
export const COMPRESSED = 15
const UTF8 = 16
const NUMBER_TYPES = new Map<number, [kind: NumberType['kind'], size: number]>([
  [1, ['int', 1]],
  [2, ['uint', 1]],
  [3, ['int', 2]],
  [4, ['uint', 2]],
  [5, ['int', 4]],
  [6, ['uint', 4]],
  [7, ['float', 4]],
  [9, ['float', 8]],
  [12, ['int', 8]],
  [13, ['uint', 8]],
  [UTF8, ['uint', 1]],
  [17, ['uint', 2]],
  [18, ['uint', 4]]
])

/** Up to four bytes share eight with their tag. Longer contents are padded to a multiple of eight, unless compressed. */
export function* elementsIn(bytes: Buffer, isLittleEndian: boolean, start = 0): Generator<Element, undefined> {
  const wordAt = (at: number): number => (isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at))
  let offset = start
  while (offset + 8 <= bytes.length) {
    const tag = wordAt(offset)
    const isSmall = tag > 0xffff
    const type = tag & 0xffff
    const length = isSmall ? tag >>> 16 : wordAt(offset + 4)
    const from = offset + (isSmall ? 4 : 8)
    if (from + length > bytes.length) damaged()
    yield { type, data: bytes.subarray(from, from + length), isLittleEndian }
    offset = isSmall ? offset + 8 : from + (type === COMPRESSED ? length : 8 * Math.ceil(length / 8))
  }
}

/** MATLAB stores numbers in the smallest type that holds them, whatever their class. */
export function typeOf({ type, isLittleEndian }: Element): NumberType {
  const [kind, size] = NUMBER_TYPES.get(type) ?? damaged()
  return { kind, size, isLittleEndian }
}

export const fieldOf = (element: Element): Field => numberField(element.data, typeOf(element))

export function charactersOf(element: Element): string[] {
  if (element.type === UTF8) return [...element.data.toString()]
  return Array.from(fieldOf(element).values, (code) => String.fromCharCode(code))
}
