/** The `.fitwright` file: JSON that holds the whole document. docs/file-formats.md describes it. */
import { z } from 'zod'
import { seriesSchema, toFloats } from '../contract/request'
import { validate } from '../contract/validate'
import { InputError } from '../input-error'
import { LIMITS } from '../limits'
import { grouped } from '../words'
import { columnSchema, type Project, projectSchema, rowCount, tableSchema } from './project'

export const PROJECT_FORMAT = 'fitwright-project'
export const PROJECT_VERSION = 1
/** Longer columns are stored as bytes, which is exact, half the size and far quicker to read. */
const MOST_PLAIN_VALUES = 10_000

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

export function projectText(project: Project, base64: Base64): string {
  const cells = project.tables.reduce((total, table) => total + rowCount(table) * table.columns.length, 0)
  if (cells > LIMITS.projectCells)
    throw new InputError(
      `The project has ${grouped(cells)} cells, and a file holds ${grouped(LIMITS.projectCells)} at most. Delete columns or tables that you do not need.`
    )
  // JSON has no infinity and no negative zero.
  const isPlain = (values: Float64Array): boolean =>
    values.length <= MOST_PLAIN_VALUES && !values.some((value) => Math.abs(value) === Infinity || Object.is(value, -0))
  return `${JSON.stringify({ format: PROJECT_FORMAT, version: PROJECT_VERSION, ...project }, (_, value: unknown) =>
    value instanceof Float64Array ? (isPlain(value) ? Array.from(value) : base64.encode(value)) : value
  )}\n`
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
