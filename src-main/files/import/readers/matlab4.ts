/** Level 4 MAT-files, which oscilloscopes and simulators still write: five integers and a name before each matrix. */
import { damaged } from '../refusals'
import { numberField, type NumberType } from './arrays/binary-numbers'
import { sheetsOfArrays } from './arrays/sheets'
import { type Field, Inventory } from './arrays/variable'
import { addValue, numbersOf, SPARSE, type Value, wordsOf } from './matlab/values'
import type { DataFile, ReadContext, Sheet } from './reader'

const HEADER = 20
const PRECISIONS: Omit<NumberType, 'isLittleEndian'>[] = [
  { kind: 'float', size: 8 },
  { kind: 'float', size: 4 },
  { kind: 'int', size: 4 },
  { kind: 'int', size: 2 },
  { kind: 'uint', size: 2 },
  { kind: 'uint', size: 1 }
]

/** The digits of the first integer are the byte order, a zero, the precision, and whether it is text or sparse. */
function matrixAt(bytes: Buffer): { name: string; value: Value; length: number } | undefined {
  if (bytes.length < HEADER) return undefined
  const isLittleEndian = bytes.readUInt32LE(0) < 100
  const header = numberField(bytes.subarray(0, HEADER), { kind: 'uint', size: 4, isLittleEndian })
  const [code, rows, columns, imaginary, nameLength] = header.values
  const digits = isLittleEndian ? code : code - 1000
  const precision = PRECISIONS[Math.floor(digits / 10)]
  const name = bytes.toString('latin1', HEADER, HEADER + Math.min(nameLength, 256)).split('\0', 1)[0]
  if (!precision || digits % 10 > 2 || imaginary > 1 || !/^[a-z_][ -~]*$/i.test(name)) return undefined
  const size = rows * columns * precision.size
  const start = HEADER + nameLength
  const fields = (): Field[] =>
    (imaginary ? (['Re', 'Im'] as const) : [undefined]).map((part, n) => ({
      ...numberField(bytes.subarray(start + n * size, start + (n + 1) * size), { ...precision, isLittleEndian }),
      part
    }))
  const characters = (): string[] => Array.from(fields()[0].values, (character) => String.fromCharCode(character))
  const kinds = [numbersOf([rows, columns], 1 + imaginary, fields), wordsOf([size && rows], characters), SPARSE]
  return { name, value: kinds[digits % 10], length: start + (1 + imaginary) * size }
}

export function read({ name: fileName, bytes }: DataFile, { options }: ReadContext): Sheet[] {
  const inventory = new Inventory()
  let rest = bytes
  while (rest.length > 0) {
    const matrix = matrixAt(rest)
    // The format has no signature, so only a file that adds up is taken for one.
    if (!matrix || matrix.length > rest.length) return matrixAt(bytes) && /\.mat$/i.test(fileName) ? damaged() : []
    addValue(inventory, [matrix.name], matrix.value)
    rest = rest.subarray(matrix.length)
  }
  return sheetsOfArrays(inventory, options)
}
