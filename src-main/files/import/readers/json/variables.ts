/** Finds the lists and tables in a JSON value, however deep they lie. */
import { type Inventory, lengthOf } from '../arrays/variable'
import { checkSize, valuesOf } from '../common/stated'
import { entriesOf, isObject, type Json, type JsonObject } from './parse'

/** A list in a record gives columns if it is this short, as a position does, and is a table of its own otherwise. */
const LONGEST_TUPLE = 16
const DEEPEST_FIELD = 4
const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i

const isPlain = (value: Json | undefined): boolean => typeof value !== 'object' || value === null
const isList = (value: Json | undefined): value is Json[] => Array.isArray(value) && value.every(isPlain)
const isNumeric = (key: string): boolean => NUMBER.test(key)
const countsFromZero = (labels: readonly Json[]): boolean => labels.every((label, n) => String(label) === String(n))

function cellOf(value: Json | undefined): number | string {
  if (typeof value === 'string') return isNumeric(value) ? Number(value) : /^(nan|null)?$/i.test(value) ? NaN : value
  return value === null || value === undefined ? NaN : Number(value)
}

function addCells(
  inventory: Inventory,
  path: string[],
  items: readonly (Json | undefined)[],
  shape = [items.length],
  unit?: Json
): void {
  inventory.visit(path)
  const cells = Array.from(items, cellOf)
  inventory.variables.push({
    path,
    shape,
    kind: cells.some((cell) => typeof cell === 'number' && !Number.isNaN(cell)) ? 'numbers' : 'words',
    width: Math.min(1, lengthOf(shape)),
    unit: typeof unit === 'string' ? unit : undefined,
    fields: () => [valuesOf(cells)]
  })
}

/** The name of one of several items: its own if it has one, or else its number. */
function pathOfItem(path: readonly string[], item: Json, n: number): string[] {
  const name = isObject(item) ? (item.name ?? item.label ?? item.title) : undefined
  return [...path, typeof name === 'string' && name ? name : String(n + 1)]
}

function addRecords(inventory: Inventory, path: string[], records: readonly JsonObject[]): void {
  const columns = new Map<string, Json[]>()
  const take = (row: number, keys: string[], value: Json): void => {
    const isTuple = isList(value) && value.length <= LONGEST_TUPLE && records.length > value.length
    if (isPlain(value)) {
      const name = keys.join('.')
      const column = columns.get(name) ?? new Array<Json>(records.length)
      column[row] = value
      columns.set(name, column)
      checkSize(records.length, columns.size)
    } else if (isTuple) value.forEach((item, n) => take(row, [...keys, String(n + 1)], item))
    else if (isObject(value) && keys.length < DEEPEST_FIELD)
      for (const [key, inner] of entriesOf(value)) take(row, [...keys, key], inner)
    else {
      const unit = keys.length === 1 ? unitIn(records[row], keys[0]) : undefined
      addJson(inventory, [...pathOfItem(path, records[row], row), ...keys], value, unit)
    }
  }
  records.forEach((record, row) => entriesOf(record).forEach(([key, value]) => take(row, [key], value)))
  for (const [name, cells] of columns) addCells(inventory, [...path, name], cells)
}

function addRows(inventory: Inventory, path: string[], rows: readonly Json[][], names?: readonly Json[]): void {
  const isWord = (cell: Json): boolean => typeof cell === 'string' && !isNumeric(cell)
  const hasHeader = !names && rows.length > 1 && rows[0].length > 0 && rows[0].every(isWord)
  const header = hasHeader ? rows[0] : names
  const body = hasHeader ? rows.slice(1) : rows
  const width = body.reduce((most, { length }) => Math.max(most, length), 0)
  checkSize(Math.max(width, body.length), Math.min(width, body.length))
  if (!header) {
    const cells = Array.from({ length: body.length * width }, (_, n) => body[Math.floor(n / width)][n % width])
    addCells(inventory, path.length > 0 ? path : [''], cells, [body.length, width])
    return
  }
  for (let n = 0; n < width; n++)
    addCells(
      inventory,
      [...path, String(header[n] ?? '')],
      body.map((row) => row[n])
    )
}

/** pandas' orients "columns" and "index": an object of objects that have the same keys. False for any other. */
function addNestedTable(inventory: Inventory, path: string[], object: JsonObject): boolean {
  const outer = entriesOf(object)
  const inner = outer.flatMap(([, value]) =>
    isObject(value) && Object.values(value).every(isPlain) ? [new Map(entriesOf(value))] : []
  )
  if (inner.length === 0 || inner.length < outer.length) return false
  const outerKeys = outer.map(([key]) => key)
  const innerKeys = [...inner[0].keys()]
  if (!inner.every((map) => map.size === innerKeys.length && innerKeys.every((key) => map.has(key)))) return false
  const isInnerNumeric = innerKeys.every(isNumeric)
  const isByColumn =
    isInnerNumeric === outerKeys.every(isNumeric) ? innerKeys.length >= outerKeys.length : isInnerNumeric
  const labels = isByColumn ? innerKeys : outerKeys
  // One object of settings is no table.
  if (outer.length === 1 && !isInnerNumeric) return false
  if (!countsFromZero(labels)) addCells(inventory, [...path, 'index'], labels)
  for (const [n, name] of (isByColumn ? outerKeys : innerKeys).entries())
    addCells(
      inventory,
      [...path, name],
      isByColumn ? labels.map((label) => inner[n].get(label)) : inner.map((row) => row.get(name))
    )
  return true
}

/** `"unit": "s"` beside `"values"`, `"t_unit": "s"` beside `"t"`, or `"units": {"t": "s"}`. */
function unitIn(object: JsonObject, key: string): Json | undefined {
  const units = object.units ?? object.unit
  if (isObject(units)) return units[key]
  return object[`${key}_unit`] ?? (/^(values?|data)$/.test(key) ? units : undefined)
}

function addObject(inventory: Inventory, path: string[], object: JsonObject): void {
  if (addNestedTable(inventory, path, object)) return
  const entries = entriesOf(object)
  // A pandas Series: x as the keys.
  if (entries.length > 1 && entries.every(([key, value]) => isNumeric(key) && isPlain(value))) {
    addNestedTable(inventory, path, { value: object })
    return
  }
  const names = object.columns ?? object.header ?? object.headers
  const rows = object.data ?? object.rows ?? object.values
  // pandas' orient "split", and its like.
  const isSplit = isList(names) && Array.isArray(rows) && rows.every(isList) && rows[0]?.length === names.length
  const { index } = object
  if (isSplit && isList(index) && !countsFromZero(index)) addCells(inventory, [...path, 'index'], index)
  if (isSplit) addRows(inventory, path, rows, names)
  const isTableSchema = isObject(object.schema) && Array.isArray(object.schema.fields)
  for (const [key, value] of entries) {
    if (isSplit && (value === names || value === rows || (key === 'index' && isList(value)))) continue
    if (isTableSchema && key === 'schema') continue
    addJson(
      inventory,
      [...path, key],
      isTableSchema && key === 'data' ? withoutRowNumbers(value) : value,
      unitIn(object, key)
    )
  }
}

/** pandas' orient "table" numbers its rows, which would pass for x. */
function withoutRowNumbers(rows: Json): Json {
  if (!Array.isArray(rows) || !rows.every(isObject) || !countsFromZero(rows.map(({ index }) => index))) return rows
  return rows.map(({ index, ...row }) => row)
}

export function addJson(inventory: Inventory, path: string[], value: Json, unit?: Json): void {
  inventory.visit(path)
  const named = path.length > 0 ? path : ['']
  if (isObject(value)) addObject(inventory, path, value)
  else if (!Array.isArray(value)) {
    if (typeof value === 'number') addCells(inventory, named, [value])
  } else if (value.every(isPlain)) addCells(inventory, named, value, [value.length], unit)
  else if (value.every(isList)) addRows(inventory, path, value)
  else if (value.every((item) => item === null || isObject(item)))
    addRecords(
      inventory,
      path,
      value.map((item) => (item ?? {}) as JsonObject)
    )
  else value.forEach((item, n) => addJson(inventory, pathOfItem(path, item, n), item))
}
