/** The `.fitwright` file: JSON that holds the whole document. docs/file-formats.md describes it. */
import { z } from 'zod'
import { seriesSchema, toFloats } from '../contract/request'
import { validate } from '../contract/validate'
import { InputError } from '../input-error'
import { type Column, columnSchema, type Project, projectSchema, rowCount, tableSchema } from './project'
import { cellCount } from './size'

export const PROJECT_FORMAT = 'fitwright-project'
export const PROJECT_VERSION = 1
/** Longer columns are stored as bytes, which is exact, half the size and far quicker to read. */
const MOST_PLAIN_VALUES = 10_000
/** So are all columns of a larger project. */
const MOST_PLAIN_CELLS = 1_000_000
const PIECE_LENGTH = 2 ** 20

/** Base64 of little-endian doubles. The host supplies it, since this layer has neither Buffer nor btoa. */
export interface Base64 {
  encode(values: Float64Array): string
  decode(text: string): Float64Array
}

const storedColumn = columnSchema.extend({ values: z.union([z.string(), seriesSchema]) })
const storedProject = projectSchema.extend({
  format: z.literal(PROJECT_FORMAT),
  version: z.literal(PROJECT_VERSION),
  tables: z.array(tableSchema.extend({ columns: z.array(storedColumn).min(1) }))
})

export function isProjectFile(json: unknown): json is { version?: unknown } {
  return typeof json === 'object' && json !== null && 'format' in json && json.format === PROJECT_FORMAT
}

/** Opens an object with these fields, and begins one more. */
const openedWith = (fields: object, key: string): string => `${JSON.stringify(fields).slice(0, -1)},"${key}":`

function* textPieces(text: Record<number, string>): Generator<string> {
  let piece = '{'
  let separator = ''
  for (const row in text) {
    piece += `${separator}"${row}":${JSON.stringify(text[row])}`
    separator = ','
    if (piece.length < PIECE_LENGTH) continue
    yield piece
    piece = ''
  }
  yield `${piece}}`
}

function* columnPieces({ values, text, ...fields }: Column, base64: Base64, mayBePlain: boolean): Generator<string> {
  // JSON has no infinity and no negative zero.
  const isPlain =
    mayBePlain &&
    values.length <= MOST_PLAIN_VALUES &&
    !values.some((value) => Math.abs(value) === Infinity || Object.is(value, -0))
  yield openedWith(fields, 'values')
  yield isPlain ? JSON.stringify(Array.from(values)) : `"${base64.encode(values)}"`
  if (text) {
    yield ',"text":'
    yield* textPieces(text)
  }
  yield '}'
}

/** The file in pieces, since a large project is longer than a string can be. */
export function* projectPieces({ tables, ...rest }: Project, base64: Base64): Generator<string> {
  const mayBePlain = cellCount(tables) <= MOST_PLAIN_CELLS
  yield `${openedWith({ format: PROJECT_FORMAT, version: PROJECT_VERSION, ...rest }, 'tables')}[`
  for (const [t, { columns, ...fields }] of tables.entries()) {
    yield `${t > 0 ? ',' : ''}${openedWith(fields, 'columns')}[`
    for (const [c, column] of columns.entries()) {
      if (c > 0) yield ','
      yield* columnPieces(column, base64, mayBePlain)
    }
    yield ']}'
  }
  yield ']}\n'
}

function checkWhole(project: Project): void {
  const columns = project.tables.flatMap((table) => table.columns)
  const ids = [...project.tables, ...columns, ...project.fits, ...project.figures].map(({ id }) => id)
  if (new Set(ids).size < ids.length) throw new InputError('Two of its parts have the same id.')
  for (const table of project.tables) {
    if (
      table.columns.some(({ values }) => values.length !== rowCount(table)) ||
      table.excluded.some((row) => row >= rowCount(table))
    )
      throw new InputError(`The columns of its table "${table.name}" differ in length.`)
  }
}

export function projectFromJson(json: unknown, base64: Base64): Project {
  if (!isProjectFile(json)) throw new InputError('it is not a Fitwright project.')
  if (typeof json.version === 'number' && json.version > PROJECT_VERSION)
    throw new InputError(
      `a newer Fitwright saved it (format ${json.version}; this one reads up to ${PROJECT_VERSION}). Update Fitwright to open it.`
    )
  try {
    const { format, version, tables, ...rest } = validate(storedProject, json, 'project')
    const project = {
      ...rest,
      tables: tables.map((table) => ({
        ...table,
        columns: table.columns.map((column) => ({
          ...column,
          values: typeof column.values === 'string' ? base64.decode(column.values) : toFloats(column.values)
        }))
      }))
    }
    checkWhole(project)
    return project
  } catch (error) {
    throw error instanceof InputError ? new InputError(`it is damaged. ${error.message} Open a backup of it.`) : error
  }
}
