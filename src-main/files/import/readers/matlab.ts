/** MATLAB's level 5 MAT-files, which `save` writes unless it is told -v7.3 or -v4. */
import { inflateSync } from 'node:zlib'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { damaged, withinBounds } from '../refusals'
import { sheetsOfArrays } from './arrays/sheets'
import { type Field, Inventory, lengthOf } from './arrays/variable'
import { charactersOf, COMPRESSED, type Element, elementsIn, fieldOf, MATRIX, typeOf } from './matlab/elements'
import { addValue, EMPTY, numbersOf, objectOf, SPARSE, type Value, wordsOf } from './matlab/values'
import type { DataFile, ReadContext, Sheet } from './reader'

const HEADER = 128
const Class = { Cell: 1, Struct: 2, Object: 3, Char: 4, Sparse: 5, Function: 16, Opaque: 17 } as const
const COMPLEX = 0x800
/** Each takes some hundred bytes in memory, and as few as eight in the file. */
const MOST_CELLS = 2_000_000

interface Tally {
  cells: number
}

const textOf = ({ data }: Element): string => data.toString().split('\0', 1)[0]

function numbersFrom(shape: number[], parts: Element[]): Value {
  if (parts.some((part) => part.data.length !== lengthOf(shape) * typeOf(part).size)) damaged()
  const fields = (): Field[] =>
    parts.map((part, n) => ({ ...fieldOf(part), part: parts.length > 1 ? (['Re', 'Im'] as const)[n] : undefined }))
  return numbersOf(shape, parts.length, fields)
}

/** The names are padded to one length. The values follow element by element. */
function structsFrom(shape: number[], next: () => Element, inner: () => Value): Value {
  const [length] = fieldOf(next()).values
  const { data } = next()
  const names = Array.from(
    { length: length > 0 ? data.length / length : 0 },
    (_, n) => data.toString('utf8', n * length, (n + 1) * length).split('\0', 1)[0]
  )
  const columns = names.map((): Value[] => [])
  for (let n = 0; n < lengthOf(shape) * names.length; n++) columns[n % names.length].push(inner())
  // Old versions cut long names short, which can make two alike.
  const distinct = (name: string, n: number): string => (names.indexOf(name) < n ? `${name} ${n + 1}` : name)
  return { type: 'structs', shape, fields: new Map(names.map((name, n) => [distinct(name, n), columns[n]])) }
}

/** A matrix element holds its flags, its dimensions, its name, and then what its class needs. */
function matrixOf(matrix: Element, depth: number, tally: Tally): { name: string; value: Value } {
  if (matrix.type !== MATRIX) damaged()
  tally.cells++
  if (depth > LIMITS.variableNesting || tally.cells > MOST_CELLS)
    throw new InputError(
      'it has too many cells and fields, or nests them too deep. Save the arrays that you need by themselves.'
    )
  if (matrix.data.length === 0) return { name: '', value: EMPTY }
  const elements = elementsIn(matrix.data, matrix.isLittleEndian)
  const next = (): Element => elements.next().value ?? damaged()
  const inner = (): Value => matrixOf(next(), depth + 1, tally).value
  const [flags] = fieldOf(next()).values
  const kind = flags & 0xff
  if (kind === Class.Opaque) {
    const [name, , className] = [next(), next(), next()].map(textOf)
    return { name, value: objectOf(className) }
  }
  const shape = [...fieldOf(next()).values]
  if (!shape.every((size) => Number.isInteger(size) && size >= 0)) damaged()
  const name = textOf(next())
  if (kind === Class.Object) return { name, value: objectOf(textOf(next())) }
  if (kind === Class.Function) return { name, value: objectOf('function') }
  if (kind === Class.Sparse) return { name, value: SPARSE }
  if (lengthOf(shape) === 0) return { name, value: EMPTY }
  if (kind === Class.Struct) return { name, value: structsFrom(shape, next, inner) }
  if (kind === Class.Char) {
    const characters = next()
    return { name, value: shape[0] > characters.data.length ? EMPTY : wordsOf(shape, () => charactersOf(characters)) }
  }
  if (kind !== Class.Cell) return { name, value: numbersFrom(shape, flags & COMPLEX ? [next(), next()] : [next()]) }
  const items: Value[] = []
  while (items.length < lengthOf(shape)) items.push(inner())
  return { name, value: { type: 'cells', shape, items } }
}

export function read({ bytes }: DataFile, { options, allowance }: ReadContext): Sheet[] {
  if (bytes.length < HEADER) damaged()
  const isLittleEndian = bytes.toString('latin1', HEADER - 2, HEADER) === 'IM'
  const inventory = new Inventory()
  const tally = { cells: 0 }
  withinBounds(() => {
    for (const stored of elementsIn(bytes, isLittleEndian, HEADER)) {
      if (stored.type === 0) break
      const [matrix] =
        stored.type === COMPRESSED ? elementsIn(allowance.inflated(inflateSync, stored.data), isLittleEndian) : [stored]
      const { name, value } = matrixOf(matrix ?? damaged(), 0, tally)
      // The one without a name is MATLAB's own store for the objects, which are named where they stand.
      if (name) addValue(inventory, [name], value)
    }
  })
  return sheetsOfArrays(inventory, options)
}
