/** What a batch gives back: the description of its folder, pages of its summary, and single rows. */
import { z } from 'zod'
import { floatsSchema } from '../contract/view'
import { batchSettingsSchema, batchSourceSchema, mapSchema } from './settings'

export const BATCH_FORMAT = 'fitwright-batch'
export const BATCH_VERSION = 1

/** From the least to the most serious. A row gets the last one that applies, and the folder stores its place. */
export const FLAGS = [
  '',
  'at-limit',
  'poorly-determined',
  'exact-fit',
  'undetermined',
  'local-minimum',
  'failed'
] as const
export type Flag = (typeof FLAGS)[number]

/** DIR/config.json */
export const batchConfigSchema = z.strictObject({
  format: z.literal(BATCH_FORMAT),
  version: z.literal(BATCH_VERSION),
  /** A hash of the data and the settings, and the name of the folder that holds this run's chunks. */
  run: z.string().regex(/^[0-9a-f]{16}$/),
  /** The CRC-32 of input.bin. */
  inputCheck: z.int(),
  settings: batchSettingsSchema,
  source: batchSourceSchema.optional(),
  map: mapSchema.optional(),
  samples: z.array(z.string()),
  rows: z.int().positive(),
  distinctRows: z.int().positive(),
  chunkRows: z.int().positive(),
  hasSigmas: z.boolean(),
  /** The parameters and derived quantities, and those of them whose true values are known. */
  quantities: z.array(z.string()),
  truths: z.array(z.string()),
  /** Of a chunk. The last holds the flag. */
  columns: z.array(z.string()).min(1)
})

export const coverageSchema = z.strictObject({
  name: z.string(),
  rows: z.number(),
  inInterval: z.number(),
  inMeanStd: z.number()
})

export const overviewSchema = z.strictObject({
  config: batchConfigSchema,
  /** The numeric columns of the summary. */
  columns: z.array(z.string()),
  finishedChunks: z.number(),
  chunks: z.number(),
  /** How many rows have each of `FLAGS`; empty until the batch is finished. */
  flags: z.array(z.number()),
  coverage: z.array(coverageSchema),
  notes: z.array(z.string())
})

export const rowFilterSchema = z.strictObject({
  /** Words in the name, and conditions such as k>10. */
  text: z.string(),
  flags: z.enum(['all', 'flagged', 'sound'])
})

export const pageSchema = z.strictObject({
  total: z.number(),
  rows: z.array(z.strictObject({ index: z.number(), name: z.string(), flag: z.enum(FLAGS), values: floatsSchema }))
})

/** One column for each quantity, and one row for each refit that succeeded. */
const records = z.array(floatsSchema)

export const rowDetailSchema = z.strictObject({
  index: z.number(),
  name: z.string(),
  y: floatsSchema,
  sigma: floatsSchema.optional(),
  flag: z.enum(FLAGS),
  reason: z.string().optional(),
  values: floatsSchema,
  errors: floatsSchema,
  bootstrap: records.optional(),
  convergence: records.optional()
})

export const cloudRequestSchema = z.strictObject({
  kind: z.enum(['points', 'hexagons', 'ranked']),
  x: z.string(),
  y: z.string(),
  color: z.string().optional(),
  logX: z.boolean(),
  logY: z.boolean(),
  /** The ends of the axes, where they are zoomed: x from and to, then y. */
  window: z.array(z.number().optional()).optional()
})

/** Many rows, reduced to what a page can show. */
export const cloudSchema = z.strictObject({
  x: floatsSchema,
  y: floatsSchema,
  rows: floatsSchema.optional(),
  /** For points, the colour column; for hexagons, its mean, or the number of rows. */
  values: floatsSchema.optional(),
  /** For points, the place of each row's flag among `FLAGS`. */
  flags: floatsSchema.optional(),
  low: floatsSchema.optional(),
  high: floatsSchema.optional(),
  /** What the interval of a ranked plot is. */
  interval: z.string().optional(),
  /** The distances between the centres of hexagons, in decades on a log axis. */
  pitch: z.tuple([z.number(), z.number()]).optional(),
  /** How many rows the points stand for, where they are only some of them. */
  drawnFrom: z.number().optional(),
  /** The rows that have no place on these axes. */
  leftOut: z.number()
})

export type BatchConfig = z.infer<typeof batchConfigSchema>
export type Coverage = z.infer<typeof coverageSchema>
export type Overview = z.infer<typeof overviewSchema>
export type RowFilter = z.infer<typeof rowFilterSchema>
export type Page = z.infer<typeof pageSchema>
export type RowDetail = z.infer<typeof rowDetailSchema>
export type CloudRequest = z.infer<typeof cloudRequestSchema>
export type Cloud = z.infer<typeof cloudSchema>
