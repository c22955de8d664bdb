/** The fields of one element of an HDF5 dataset, from its type. */
import { isUtf8 } from 'node:buffer'
import type { Metadata } from 'h5wasm'
import { InputError } from '@shared/input-error'
import { checkType, numberField, type NumberType, type Spacing } from '../arrays/binary-numbers'
import type { Field } from '../arrays/variable'
import { checkSize, valuesOf } from '../common/stated'

export const TypeClass = { Integer: 0, Float: 1, String: 3, Bits: 4, Reference: 7, Enum: 8 } as const

interface Slot {
  offset: number
  /** A string of variable length is an address in the library's `memory`. */
  read(bytes: Uint8Array, spacing: Spacing, memory: Uint8Array): Field
}

/** Up to the first zero. Files that say ASCII often hold Latin-1, as in µm. */
function stringIn(bytes: Uint8Array): string {
  const end = bytes.indexOf(0)
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, end < 0 ? bytes.length : end)
  return text.toString(isUtf8(text) ? 'utf8' : 'latin1')
}

function wordsSlot({ vlen, size }: Metadata): Slot {
  const read: Slot['read'] = (bytes, { offset, stride, count }, memory) => {
    const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    const wordAt = (at: number): string => {
      const address = vlen ? data.readUInt32LE(at) : undefined
      if (address === 0) return ''
      return stringIn(address ? memory.subarray(address) : bytes.subarray(at, at + size))
    }
    return valuesOf(Array.from({ length: count }, (_, n) => wordAt(offset + n * stride).trim()))
  }
  return { offset: 0, read }
}

function changed(slot: Slot, start: number, change: (field: Field) => Partial<Field>): Slot {
  const read: Slot['read'] = (...given) => {
    const field = slot.read(...given)
    return { ...field, ...change(field) }
  }
  return { offset: start + slot.offset, read }
}

/** h5py calls the parts r and i, and MATLAB real and imag. */
export function isComplex({ compound_type }: Metadata): boolean {
  return /^(r,i|re,im|real,imag)$/i.test(compound_type?.members.map(({ name }) => name).join() ?? '')
}

function isAllBigEndian({ compound_type, array_type, littleEndian }: Metadata): boolean {
  if (compound_type) return compound_type.members.every(isAllBigEndian)
  return array_type ? isAllBigEndian(array_type) : !littleEndian
}

/** h5wasm turns the bytes of a type that is big-endian throughout, and hands over a mixed one as it is stored. */
export function slotsOf(metadata: Metadata, isTurned = isAllBigEndian(metadata)): Slot[] {
  const { type, size, signed, littleEndian, compound_type, array_type } = metadata
  if (type === TypeClass.String) return [wordsSlot(metadata)]
  if (compound_type)
    return compound_type.members.flatMap((member, n) => {
      const named = ({ member: inner }: Field): Partial<Field> =>
        isComplex(metadata)
          ? { part: n === 0 ? 'Re' : 'Im' }
          : { member: inner ? `${member.name} ${inner}` : member.name }
      return slotsOf(member, isTurned).map((slot) => changed(slot, member.offset, named))
    })
  if (array_type) {
    const slots = slotsOf(array_type, isTurned)
    const length = size / array_type.size
    checkSize(0, length * slots.length)
    return Array.from({ length }).flatMap((_, n) =>
      slots.map((slot) =>
        changed(slot, n * array_type.size, ({ member = '' }) => ({ member: `${n + 1} ${member}`.trim() }))
      )
    )
  }
  const isWhole = type === TypeClass.Integer || type === TypeClass.Enum || type === TypeClass.Bits
  if (!isWhole && type !== TypeClass.Float)
    throw new InputError('its elements are references, ragged lists or raw bytes. Save it as a plain array of numbers.')
  const numberType: NumberType = {
    kind: !isWhole ? 'float' : signed ? 'int' : 'uint',
    size,
    isLittleEndian: littleEndian || isTurned
  }
  checkType(numberType)
  return [{ offset: 0, read: (bytes, spacing) => numberField(bytes, numberType, spacing) }]
}
