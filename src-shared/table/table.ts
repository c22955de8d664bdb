import { z } from 'zod'
import { floatsSchema } from '../contract/view'

export const SEPARATORS = { tab: '\t', semicolon: ';', comma: ',', pipe: '|', spaces: ' ', none: '' } as const
export type SeparatorName = keyof typeof SEPARATORS

/** Each option overrides what the importer would detect. */
export const importOptionsSchema = z.strictObject({
  sheet: z.string().optional(),
  /** Cells in a spreadsheet's notation, such as B3:D40. */
  range: z.string().optional(),
  /** The row of the column names, counted from 1; 0 where there is none. */
  headerRow: z.int().nonnegative().optional(),
  separator: z.enum(['tab', 'semicolon', 'comma', 'pipe', 'spaces', 'none']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  encoding: z.string().optional(),
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  /** With `rows`, the file is turned first, and the range and the header row count in the turned table. */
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

export const importedTableSchema = z.strictObject({
  /** `errorOf` is the index of the column whose uncertainty this one holds. */
  columns: z.array(importedColumnSchema.extend({ errorOf: z.int().optional() })),
  notes: z.array(noteSchema),
  sheets: z.array(z.string()),
  /** What was detected or given. */
  used: importOptionsSchema,
  /** The first cells of the file as they stand there, from the row `previewFrom` (counted from 0). */
  preview: z.array(z.array(z.string())),
  previewFrom: z.int()
})

export type ImportOptions = z.infer<typeof importOptionsSchema>
export type Note = z.infer<typeof noteSchema>
export type ImportedTable = z.infer<typeof importedTableSchema>
export type ImportedColumn = ImportedTable['columns'][number]

/** A, B, …, Z, AA, as in a spreadsheet. */
export function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26))
}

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
