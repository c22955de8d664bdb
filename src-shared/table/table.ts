import { z } from 'zod'
import { floatsSchema } from '../contract/view'

export const SEPARATORS = { tab: '\t', semicolon: ';', comma: ',', pipe: '|', spaces: ' ', none: '' } as const
export type SeparatorName = keyof typeof SEPARATORS

/** Each option overrides what the importer would detect. */
export const importOptionsSchema = z.strictObject({
  sheet: z.string().optional(),
  /** A cell such as F12 names the block that holds it. Cells such as F12:H30 make a block. */
  block: z.string().optional(),
  /** Cells in a spreadsheet's notation, such as B3:D40. */
  range: z.string().optional(),
  /** The row of the column names, counted from 1; 0 where there is none. */
  headerRow: z.int().nonnegative().optional(),
  separator: z.enum(['tab', 'semicolon', 'comma', 'pipe', 'spaces', 'none']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  encoding: z.string().optional(),
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  /** With `rows`, the file or the block is turned first, and the range and the header row count in the turned table. */
  quantitiesIn: z.enum(['columns', 'rows']).optional(),
  /** Keep rows that look like a mean or a sum. */
  keepSummaryRows: z.boolean().optional()
})

/** Something that the importer assumed or left out, with the options that would undo it. */
export const noteSchema = z.strictObject({
  message: z.string(),
  remedy: z.strictObject({ label: z.string(), options: importOptionsSchema }).optional()
})

export const importedColumnSchema = z.strictObject({
  name: z.string(),
  unit: z.string(),
  /** NaN for an empty cell. */
  values: floatsSchema,
  /** What the cells that hold no number say, by row. */
  text: z
    .custom<Record<number, string>>(
      (value) =>
        typeof value === 'object' && value !== null && Object.values(value).every((cell) => typeof cell === 'string')
    )
    .optional()
})

/** A rectangle of a sheet that holds numbers. */
const blockSchema = z.strictObject({
  /** With its header. */
  range: z.string(),
  /** The value of the option `block` that opens it. */
  cell: z.string(),
  /** `numbers` are those that make no table and have no labels. */
  role: z.enum(['opened', 'table', 'settings', 'numbers']),
  /** The words that stand alone above it, if any. */
  title: z.string(),
  /** Its title, or else its first names. */
  label: z.string()
})

export const importedTableSchema = z.strictObject({
  /** `errorOf` is the index of the column whose uncertainty this one holds. */
  columns: z.array(importedColumnSchema.extend({ errorOf: z.int().optional() })),
  notes: z.array(noteSchema),
  sheets: z.array(z.string()),
  /** What was detected or given. */
  used: importOptionsSchema,
  blocks: z.array(blockSchema),
  /** The cells as they stand in the file, by their row from 0. The middle of a long block is left out. */
  preview: z.array(z.strictObject({ row: z.int(), cells: z.array(z.string()), comment: z.string().optional() }))
})

export type ImportOptions = z.infer<typeof importOptionsSchema>
export type Note = z.infer<typeof noteSchema>
export type ImportedTable = z.infer<typeof importedTableSchema>
export type ImportedBlock = z.infer<typeof blockSchema>
export type ImportedColumn = ImportedTable['columns'][number]

/** The name, or the name with the first number from 2 that no other has. */
export function uniqueName(name: string, taken: readonly string[]): string {
  let candidate = name
  for (let n = 2; taken.includes(candidate); n++) candidate = `${name} ${n}`
  return candidate
}

/** For matching names regardless of case and spaces. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, '')
}
