/** MATLAB's values as variables. Level 5 files and those of version 7.3 differ only in how they store them. */
import { type Field, type Inventory, lengthOf, type Variable } from '../arrays/variable'
import { valuesOf } from '../common/stated'

export type Value =
  | { type: 'array'; array: Omit<Variable, 'path'> }
  | { type: 'cells'; shape: number[]; items: Value[] }
  /** Each field has a value for each element. */
  | { type: 'structs'; shape: number[]; fields: Map<string, Value[]> }
  | { type: 'unread'; reason: string }

export const SPARSE: Value = { type: 'unread', reason: 'it is a sparse matrix. In MATLAB, save full(…) of it.' }
export const EMPTY: Value = { type: 'cells', shape: [0, 0], items: [] }

export function objectOf(className: string): Value {
  const isTable = /table$/.test(className)
  const remedy = isTable ? `export it with write${className}` : 'convert it to an array of numbers'
  return {
    type: 'unread',
    reason: `it is a MATLAB ${isTable ? className : `${className} object`}. In MATLAB, ${remedy}.`
  }
}

export function numbersOf(shape: number[], width: number, fields: () => Field[]): Value {
  return { type: 'array', array: { shape, isColumnMajor: true, kind: 'numbers', width, fields } }
}

/** Each row of a matrix of characters is a word. */
export function wordsOf([rows]: readonly number[], characters: () => string[]): Value {
  const fields = (): Field[] => {
    const all = characters()
    const words = new Array<string>(Math.min(rows, all.length)).fill('')
    all.forEach((character, n) => {
      words[n % rows] += character
    })
    return [valuesOf(words.map((word) => word.trim()))]
  }
  return { type: 'array', array: { shape: [rows], kind: 'words', width: 1, fields } }
}

function isOneCell(value: Value): boolean {
  if (value.type === 'array') return lengthOf(value.array.shape) <= 1 && value.array.width === 1
  return value.type === 'cells' && value.items.length === 0
}

function cellOf(value: Value): number | string {
  if (value.type !== 'array' || lengthOf(value.array.shape) === 0) return NaN
  const [{ values, text }] = value.array.fields()
  return text?.[0] ?? values[0] ?? NaN
}

/** Cells that each hold one number or word are an array themselves. */
function joined(shape: number[], items: readonly Value[]): Value | undefined {
  if (!items.every(isOneCell)) return undefined
  const hasNumbers = items.some(
    (item) => item.type === 'array' && item.array.kind === 'numbers' && lengthOf(item.array.shape) > 0
  )
  const fields = (): Field[] => [valuesOf(items.map(cellOf))]
  return {
    type: 'array',
    array: { shape, isColumnMajor: true, kind: hasNumbers ? 'numbers' : 'words', width: 1, fields }
  }
}

export function addValue(inventory: Inventory, path: string[], value: Value): void {
  inventory.visit(path)
  const numbered = (index: string): string[] => [...path.slice(0, -1), `${path.at(-1)}${index}`]
  if (value.type === 'unread') inventory.passOver(path, value.reason)
  else if (value.type === 'array') inventory.variables.push({ ...value.array, path })
  else if (value.type === 'cells') {
    const array = joined(value.shape, value.items)
    if (array) addValue(inventory, path, array)
    else value.items.forEach((item, n) => addValue(inventory, numbered(`{${n + 1}}`), item))
  } else {
    for (const [name, items] of value.fields) {
      const array = items.length === 1 ? items[0] : joined(value.shape, items)
      if (array) addValue(inventory, [...path, name], array)
      else items.forEach((item, n) => addValue(inventory, [...numbered(`(${n + 1})`), name], item))
    }
  }
}
