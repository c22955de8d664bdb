/** The few pieces of WebAssembly's binary format that a kernel needs. */

/** Instructions on two doubles at once. Each follows the prefix 0xfd. */
export const VECTOR = {
  load: 0x00,
  loadSplat: 0x0a,
  store: 0x0b,
  constant: 0x0c,
  splat: 0x14,
  extract: 0x21,
  replace: 0x22,
  equal: 0x47,
  less: 0x49,
  lessOrEqual: 0x4b,
  not: 0x4d,
  and: 0x4e,
  andNot: 0x4f,
  or: 0x50,
  xor: 0x51,
  select: 0x52,
  anyTrue: 0x53,
  shiftLeft: 0xcb,
  shiftSigned: 0xcc,
  shiftRight: 0xcd,
  addBits: 0xce,
  subtractBits: 0xd1,
  abs: 0xec,
  negate: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  subtract: 0xf1,
  multiply: 0xf2,
  divide: 0xf3,
  min: 0xf4,
  max: 0xf5,
  /** Unlike min and max, these are one machine instruction. They keep a NaN in their first argument. */
  atMost: 0xf6,
  atLeast: 0xf7
} as const
export type Instruction = keyof typeof VECTOR

export const SCALAR = {
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  branchIf: 0x0d,
  call: 0x10,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  global: 0x23,
  integer: 0x41,
  below: 0x49,
  add: 0x6a
} as const
export const NO_RESULT = 0x40
const [I32, F64, V128, FUNCTION] = [0x7f, 0x7c, 0x7b, 0x60]

/** LEB128 */
export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)]
}

export const vector = (instruction: Instruction): number[] => [0xfd, ...unsigned(VECTOR[instruction])]

const list = (items: readonly number[][]): number[] => unsigned(items.length).concat(items.flat())
const sized = (bytes: readonly number[]): number[] => unsigned(bytes.length).concat(bytes)
const name = (text: string): number[] => sized(Array.from(text, (letter) => letter.charCodeAt(0)))
const section = (id: number, items: readonly number[][]): number[] => [id].concat(sized(list(items)))

export interface ModuleParts {
  /** Functions of two doubles, from the import `math`. */
  imports: readonly string[]
  /** The 64 bits of each. They are mutable globals, which V8 loads once where it would build a literal at each use. */
  constants: readonly bigint[]
  vectorLocals: number
  /** Of `run(end)`, whose local 1 is an integer too. */
  code: readonly number[]
}

export function assemble({ imports, constants, vectorLocals, code }: ModuleParts): Uint8Array {
  const twice = (bits: bigint): number[] => Array.from(new Uint8Array(BigUint64Array.of(bits, bits).buffer))
  return Uint8Array.from(
    [
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [
        [FUNCTION, 1, I32, 0],
        [FUNCTION, 2, F64, F64, 1, F64]
      ]),
      section(2, [
        [...name('host'), ...name('memory'), 2, 0, 1],
        ...imports.map((field) => [...name('math'), ...name(field), 0, 1])
      ]),
      section(3, [[0]]),
      section(
        6,
        constants.map((bits) => [V128, 1, ...vector('constant'), ...twice(bits), SCALAR.end])
      ),
      section(7, [[...name('run'), 0, ...unsigned(imports.length)]]),
      section(10, [
        sized(
          list([
            [1, I32],
            [...unsigned(vectorLocals), V128]
          ]).concat(code, SCALAR.end)
        )
      ])
    ].flat()
  )
}
