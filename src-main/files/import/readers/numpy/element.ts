/** The fields of one element of a NumPy array, from its type. */
import { InputError } from '@shared/input-error'
import { tabulate } from '@shared/numeric/arrays'
import { checkType, numberField, type NumberType, type Spacing } from '../arrays/binary-numbers'
import { type Field, lengthOf } from '../arrays/variable'
import { checkSize, valuesOf } from '../common/stated'
import type { Descriptor } from './header'

export interface Slot {
  offset: number
  read(data: Buffer, spacing: Spacing): Field
}

export interface Element {
  size: number
  slots: Slot[]
}

const NUMBER_KINDS: Record<string, NumberType['kind']> = { b: 'uint', u: 'uint', i: 'int', f: 'float', c: 'float' }
const TIME_UNITS: Record<string, string> = { Y: 'yr', M: 'months', W: 'weeks', D: 'd', m: 'min', us: 'µs' }
const PER_SECOND: Record<string, number> = { ms: 1e3, us: 1e6, ns: 1e9 }
const NOT_A_TIME = -(2n ** 63n)

function wordsSlot(size: number, isUnicode: boolean, isLittleEndian: boolean): Slot {
  const wordAt = (data: Buffer, at: number): string => {
    if (!isUnicode) return data.toString('utf8', at, at + size)
    const codeAt = (n: number): number =>
      isLittleEndian ? data.readUInt32LE(at + 4 * n) : data.readUInt32BE(at + 4 * n)
    return Array.from({ length: size / 4 }, (_, n) => String.fromCodePoint(Math.min(codeAt(n), 0x10ffff))).join('')
  }
  return {
    offset: 0,
    read: (data, { offset, stride, count }) =>
      valuesOf(Array.from({ length: count }, (_, n) => wordAt(data, offset + n * stride).split('\0', 1)[0]))
  }
}

/** Dates count from the first of them, which is subtracted before any digit is lost. */
function timeSlot(isDate: boolean, tick: string, isLittleEndian: boolean): Slot {
  const [, multiple, base] = /^(\d*)(.*)$/.exec(tick) ?? []
  const read = (data: Buffer, { offset, stride, count }: Spacing): Field => {
    let origin = isDate ? undefined : 0n
    const values = tabulate(count, (n) => {
      const at = offset + n * stride
      const ticks = isLittleEndian ? data.readBigInt64LE(at) : data.readBigInt64BE(at)
      if (ticks === NOT_A_TIME) return NaN
      origin ??= ticks
      return (Number(ticks - origin) * Number(multiple || 1)) / (PER_SECOND[base] ?? 1)
    })
    const unit = PER_SECOND[base] ? 's' : (TIME_UNITS[base] ?? base)
    return {
      values,
      unit,
      remark: isDate ? 'holds dates, and was read as the time since the first of them.' : undefined
    }
  }
  return { offset: 0, read }
}

function plainElement(type: string): Element {
  const [, order, letter = '', digits, tick = ''] =
    /^([<>|=]?)([a-zA-Z])(\d*)(?:\[(\d*[a-zA-Z]{1,2})\])?$/.exec(type) ?? []
  const size = Number(digits) * (letter === 'U' ? 4 : 1)
  const isLittleEndian = order !== '>'
  if (letter === 'O')
    throw new InputError(
      'it holds pickled Python objects, which are never loaded. Save an array of numbers instead, such as np.asarray(a, float).'
    )
  if (letter === 'V') return { size, slots: [] }
  if (letter === 'U' || letter === 'S')
    return { size, slots: size > 0 ? [wordsSlot(size, letter === 'U', isLittleEndian)] : [] }
  if (/[mM]/.test(letter) && size === 8) return { size, slots: [timeSlot(letter === 'M', tick, isLittleEndian)] }
  const parts = letter === 'c' ? (['Re', 'Im'] as const) : [undefined]
  const numberType = { kind: NUMBER_KINDS[letter], size: size / parts.length, isLittleEndian }
  checkType(numberType)
  const slots = parts.map((part, n): Slot => ({
    offset: n * numberType.size,
    read: (data, spacing) => ({ ...numberField(data, numberType, spacing), part })
  }))
  return { size, slots }
}

function asMember({ offset, read }: Slot, name: string, start: number): Slot {
  return {
    offset: start + offset,
    read: (data, spacing) => {
      const field = read(data, spacing)
      return { ...field, member: field.member ? `${name}.${field.member}` : name }
    }
  }
}

export function elementOf(descriptor: Descriptor): Element {
  if (typeof descriptor === 'string') return plainElement(descriptor)
  const record: Element = { size: 0, slots: [] }
  for (const [label, type, shape = []] of descriptor) {
    const name = typeof label === 'string' ? label : label[1]
    const { size, slots } = elementOf(type)
    const repeats = lengthOf(shape)
    checkSize(0, record.slots.length + repeats * slots.length)
    for (let n = 0; n < repeats && slots.length > 0; n++)
      record.slots.push(
        ...slots.map((slot) => asMember(slot, repeats > 1 ? `${name} ${n + 1}` : name, record.size + n * size))
      )
    record.size += repeats * size
  }
  return record
}
