/** Numbers as machines store them. */
import { InputError } from '@shared/input-error'
import { tabulate } from '@shared/numeric/arrays'
import type { Field } from './variable'

export interface NumberType {
  kind: 'int' | 'uint' | 'float'
  /** In bytes. */
  size: number
  isLittleEndian: boolean
}

/** Where the elements lie in some bytes. */
export interface Spacing {
  offset: number
  stride: number
  count: number
}

type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number

function refuseType(): never {
  throw new InputError('its numbers are of a rare type. Convert them to 64-bit floats, and save them again.')
}

/** A sign, 5 bits of exponent and 10 of fraction. */
const getHalf: Getter = (view, at, isLittleEndian) => {
  const bits = view.getUint16(at, isLittleEndian)
  const sign = bits & 0x8000 ? -1 : 1
  const exponent = (bits >> 10) & 31
  const fraction = (bits & 1023) / 1024
  if (exponent === 31) return fraction ? NaN : sign * Infinity
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14)
}

/** Intel's 80 bits, with padding. Its leading 1 is stored, which tells it from other machines' long doubles. */
const getExtended: Getter = (view, at, isLittleEndian) => {
  const digits = Number(view.getBigUint64(at, true)) / 2 ** 63
  const top = view.getUint16(at + 8, true)
  const exponent = top & 0x7fff
  if (!isLittleEndian || (exponent > 0 && digits < 1)) refuseType()
  if (exponent === 0x7fff && digits > 1) return NaN
  return (top & 0x8000 ? -digits : digits) * 2 ** (exponent - 16383)
}

const GETTERS: Record<string, Getter | undefined> = {
  int1: (view, at) => view.getInt8(at),
  int2: (view, at, little) => view.getInt16(at, little),
  int4: (view, at, little) => view.getInt32(at, little),
  int8: (view, at, little) => Number(view.getBigInt64(at, little)),
  uint1: (view, at) => view.getUint8(at),
  uint2: (view, at, little) => view.getUint16(at, little),
  uint4: (view, at, little) => view.getUint32(at, little),
  uint8: (view, at, little) => Number(view.getBigUint64(at, little)),
  float2: getHalf,
  float4: (view, at, little) => view.getFloat32(at, little),
  float8: (view, at, little) => view.getFloat64(at, little),
  float12: getExtended,
  float16: getExtended
}

export const checkType = ({ kind, size }: NumberType): Getter => GETTERS[kind + size] ?? refuseType()

export function numberField(bytes: Uint8Array, type: NumberType, spacing?: Spacing): Field {
  const get = checkType(type)
  const { offset, stride, count } = spacing ?? {
    offset: 0,
    stride: type.size,
    count: Math.floor(bytes.length / type.size)
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const values = tabulate(count, (n) => get(view, offset + n * stride, type.isLittleEndian))
  const isRounded = type.kind !== 'float' && type.size === 8 && !values.every(Number.isSafeInteger)
  return isRounded ? { values, remark: 'has whole numbers beyond 2⁵³, which are rounded to 16 digits.' } : { values }
}
