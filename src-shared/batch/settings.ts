/** What a batch is asked to do. The command line and the window both build these, and the folder stores them. */
import { z } from 'zod'
import { BOOTSTRAP_METHODS, METHODS } from '../contract/methods'
import { convergenceSchema, parameterSchema } from '../contract/request'
import { LIMITS } from '../limits'

const numbers = z.array(z.number())
const path = z.string().min(1)

export const batchModelSchema = z.strictObject({
  formula: z.string(),
  variable: z.string(),
  /** Measured curves that the formula calls, the same for every row. */
  curves: z.record(z.string(), z.strictObject({ x: numbers, y: numbers })).optional(),
  parameters: z.record(z.string(), parameterSchema.omit({ constraint: true, local: true })),
  derived: z.record(z.string(), z.string())
})

export const analysesSchema = z.strictObject({
  excludeZeros: z.boolean().optional(),
  seed: z.int().optional(),
  bootstrap: z
    .strictObject({
      count: z.int().min(2).max(LIMITS.resamples),
      method: z.enum(BOOTSTRAP_METHODS),
      /** For `stratified`: a label for each sample. Equal x when absent. */
      groups: z.array(z.string()).optional(),
      /** How many refits an exported row holds; all when absent. */
      records: z.int().nonnegative().optional(),
      keepData: z.boolean().optional()
    })
    .optional(),
  /** A label for each sample; the samples of one label are fitted alone. `repeats` takes the nth sample at each x. */
  replicates: z.union([z.literal('repeats'), z.array(z.string())]).optional(),
  convergence: convergenceSchema.optional(),
  /** The parameters whose identifiability is measured. k and A, or the only two, when absent. */
  pair: z.tuple([z.string(), z.string()]).optional(),
  /** The minimiser of every fit and refit. */
  method: z.enum(METHODS).optional()
})

export const batchSettingsSchema = analysesSchema.extend({ model: batchModelSchema, x: numbers.min(1) })

/** Where the series come from. */
export const batchSourceSchema = z.strictObject({
  table: path,
  sigmas: path.optional(),
  /** True values of simulated rows. */
  truth: path.optional(),
  /** Typed values, or a table of samples and their x. From the header when absent. */
  x: z.union([numbers, path]).optional(),
  byColumn: z.boolean().optional(),
  /** Detected when absent. */
  hasHeader: z.boolean().optional(),
  sheet: z.string().optional(),
  top: z.int().positive().optional(),
  names: z.array(z.string()).optional()
})

export const mapAxisSchema = z.strictObject({ name: z.string(), from: z.number(), to: z.number(), log: z.boolean() })

export const mapSchema = z.strictObject({
  axes: z.tuple([mapAxisSchema, mapAxisSchema]),
  size: z
    .int()
    .min(1)
    .max(LIMITS.rows / 2),
  isRandom: z.boolean().optional(),
  noise: z.number().nonnegative().optional(),
  relativeNoise: z.number().nonnegative().optional(),
  keepNegative: z.boolean().optional()
})

const distribution = z.strictObject({
  kind: z.enum(['lognormal', 'uniform', 'constant']),
  from: z.number(),
  to: z.number()
})

export const poolSchema = z.strictObject({
  model: batchModelSchema,
  /** Below 0 for a sample of the input pool. */
  x: numbers.min(1),
  sequences: z.int().min(1).max(LIMITS.rows),
  depth: z.number().positive().max(1e8),
  /** For p0 and each parameter. A log-normal is given by its 95 % range. */
  draws: z.record(z.string(), distribution),
  noise: z.number().nonnegative().optional(),
  relativeNoise: z.number().nonnegative().optional(),
  seed: z.int().optional()
})

const nearSequence = z.strictObject({ sequence: z.string().min(1), radius: z.int().nonnegative() })

const countFiltersSchema = z.strictObject({
  dropSamples: z.array(z.string()).optional(),
  minLength: z.int().nonnegative().optional(),
  maxLength: z.int().nonnegative().optional(),
  dropAmbiguous: z.boolean().optional(),
  dropSingletons: z.boolean().optional(),
  minSamples: z.int().positive().optional(),
  centre: nearSequence.optional()
})

export const fractionsSchema = countFiltersSchema.extend({
  /** For each sample: its measured total, or with `spikeIn` the amount of that which was added. */
  amounts: z.union([numbers, path]),
  spikeIn: nearSequence.optional(),
  keepSpikeIn: z.boolean().optional(),
  distance: z.enum(['edit', 'hamming']).optional(),
  /** The totals describe the table before filtering. */
  totalsBeforeFilters: z.boolean().optional(),
  /** The samples of the input pool; those with x below 0 when absent. */
  inputs: z.array(z.string()).optional(),
  x: z.union([numbers, path]).optional(),
  average: z.enum(['median', 'mean']).optional()
})

export type BatchModel = z.infer<typeof batchModelSchema>
export type Analyses = z.infer<typeof analysesSchema>
export type BatchSettings = z.infer<typeof batchSettingsSchema>
export type BatchSource = z.infer<typeof batchSourceSchema>
export type MapAxis = z.infer<typeof mapAxisSchema>
export type MapSettings = z.infer<typeof mapSchema>
export type Distribution = z.infer<typeof distribution>
export type PoolSettings = z.infer<typeof poolSchema>
export type FractionSettings = z.infer<typeof fractionsSchema>
