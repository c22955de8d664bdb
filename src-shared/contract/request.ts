import { z } from 'zod'
import { LIMITS } from '../limits'
import { BOOTSTRAP_METHODS, METHODS, X_VALUES } from './methods'

/** A column of numbers. An empty cell is null in JSON and NaN in a typed array. */
export type Series = Float64Array | readonly (number | null)[]

export const seriesSchema = z.custom<Series>().superRefine((value, context) => {
  if (value instanceof Float64Array) return
  if (!Array.isArray(value)) return context.addIssue({ code: 'custom', message: 'must be a list of numbers' })
  const row = value.findIndex((cell) => cell !== null && typeof cell !== 'number')
  if (row >= 0) {
    context.addIssue({
      code: 'custom',
      message: `holds ${JSON.stringify(value[row])} in row ${row + 1}; write a number, or null for an empty cell`
    })
  }
})

export const COSTS = ['chi2', 'poisson', 'nll', 'gauss_approximation'] as const
export const LOSSES = ['linear', 'soft_l1', 'huber', 'cauchy', 'arctan', 'bisquare'] as const
export const WEIGHTINGS = ['1/y', '1/y^2'] as const

const numbers = z.array(z.number())
const matrix = z.array(numbers).max(LIMITS.matrixSize)
const range = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low < high, 'must run from the lower to the higher value')
const label = z.union([z.string(), z.number()])
const resamples = z.int().min(2).max(LIMITS.resamples)

export const parameterSchema = z.strictObject({
  start: z.number().nullish(),
  fixed: z.boolean().optional(),
  /** It has a value for each group, named as in `A[label]`. */
  local: z.boolean().optional(),
  min: z.number().nullish(),
  max: z.number().nullish(),
  /** Where the model has its meaning. The fit leaves it only if the data rule it out, and then warns. */
  domain: z
    .strictObject({ min: z.number().optional(), max: z.number().optional() })
    .refine(({ min = -Infinity, max = Infinity }) => min < max, 'must have its min below its max')
    .optional(),
  constraint: z.strictObject({ mean: z.number(), sigma: z.number().positive() }).optional()
})

export const bandSchema = z.strictObject({
  /** Without `x`, `points` values spread evenly over the data. */
  x: z.union([numbers.max(LIMITS.bandPoints), z.record(z.string(), numbers.max(LIMITS.bandPoints))]).optional(),
  points: z.int().min(2).max(LIMITS.bandPoints).optional(),
  nsigma: z.number().positive().optional(),
  method: z.enum(['linear', 'resample']).optional(),
  resamples: resamples.optional(),
  /** The first, unless given. */
  group: label.optional()
})

/** Refits of the unchanged data from start values drawn in `ranges`, which are 0 to 1 unless given. */
export const convergenceSchema = z.strictObject({ count: resamples, ranges: z.record(z.string(), range).optional() })

/** The request, over a choice of what stands for a column: numbers on the wire, references in a project. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- zod infers it, and the types below read it
export function requestSchemaOver<Column>(column: z.ZodType<Column>) {
  const data = z.discriminatedUnion('type', [
    z.strictObject({
      type: z.literal('xy'),
      x: z.union([column, z.record(z.string(), column)]),
      y: column,
      /** Makes the data complex, with y as the real part. */
      yImag: column.optional(),
      /** Makes the data complex, with y as the modulus. In degrees, unless `radians`. */
      phase: column.optional(),
      radians: z.boolean().optional(),
      /** The modulus and its absolute uncertainties are in dB: 20·log10. */
      decibel: z.boolean().optional(),
      /** The imaginary part or the phase is written with the opposite sign, as in −Z″. */
      negated: z.boolean().optional(),
      range: range.optional()
    }),
    z.strictObject({ type: z.literal('indexed'), values: column }),
    z.strictObject({
      type: z.literal('histogram'),
      edges: numbers
        .min(2)
        .max(LIMITS.bins + 1)
        .optional(),
      bins: z.int().min(1).max(LIMITS.bins).optional(),
      range: range.optional(),
      values: column.optional(),
      counts: column.optional(),
      underflow: z.number().nonnegative().optional(),
      overflow: z.number().nonnegative().optional()
    }),
    z.strictObject({ type: z.literal('unbinned'), values: column, range: range.optional() })
  ])
  const source = z.strictObject({
    name: z.string().optional(),
    axis: z.enum(['x', 'y']).optional(),
    /** Which of several variables an x source belongs to; each of them when absent. */
    variable: z.string().optional(),
    value: z.union([z.number(), column]).optional(),
    /** 1/σ for each point, in place of `value`. */
    weights: column.optional(),
    correlation: z.number().min(0).max(1).optional(),
    covariance: matrix.optional(),
    correlationMatrix: matrix.optional(),
    relative: z.boolean().optional(),
    reference: z.enum(['data', 'model']).optional(),
    /** The sizes are the SD or SEM of so few values each. */
    replicates: z.int().min(2).optional(),
    enabled: z.boolean().optional()
  })
  const sharedSource = source.extend({
    datasets: z.array(z.string()).min(1),
    /** Row i of each dataset has the same error. The sizes and correlations are then those of one dataset's rows. */
    byRow: z.boolean().optional()
  })
  const dataset = z.strictObject({
    name: z.string().optional(),
    data,
    /** Rows, counted from 0, that stay out of the fit on purpose. */
    exclude: z.array(z.int().nonnegative()).optional(),
    /** A label for each row, one for all rows, or each row's place among `labels`. Without, the dataset is one group. */
    groups: z
      .union([z.array(label.nullable()), label, z.strictObject({ labels: z.array(z.string()), index: column })])
      .optional(),
    uncertainties: z.array(source).optional(),
    /** In place of uncertainties: weights by the model's value, scaled by the scatter. */
    weighting: z.enum(WEIGHTINGS).optional(),
    /** Whether an uncertain x was dialled in, or is a noisy reading. */
    xValues: z.enum(X_VALUES).optional(),
    model: z.union([z.string(), z.array(z.string()).min(1).max(LIMITS.matrixSize)]),
    cost: z.enum(COSTS).optional(),
    density: z.boolean().optional(),
    normalize: z.boolean().optional(),
    loss: z.enum(LOSSES).optional(),
    lossScale: z.number().positive().optional(),
    xLabel: z.string().optional(),
    yLabel: z.string().optional()
  })
  return z.strictObject({
    /** For editors; it has no effect. */
    $schema: z.string().optional(),
    version: z.literal(1, 'must be 1; a higher one needs a newer Fitwright').optional(),
    datasets: z.array(dataset).min(1),
    /** Statements that every dataset can use. */
    definitions: z.string().optional(),
    /** Measured curves, which a formula calls by their names. */
    curves: z.record(z.string(), z.strictObject({ x: column, y: column })).optional(),
    sharedUncertainties: z.array(sharedSource).optional(),
    parameters: z.record(z.string(), parameterSchema).optional(),
    constraints: z
      .array(z.strictObject({ names: z.array(z.string()).min(1), means: numbers, covariance: matrix }))
      .optional(),
    derived: z.record(z.string(), z.string()).optional(),
    method: z.enum(METHODS).optional(),
    profile: z.boolean().optional(),
    /** Pairs of parameters, or true for every pair. */
    contours: z.union([z.boolean(), z.array(z.tuple([z.string(), z.string()]))]).optional(),
    band: bandSchema.optional(),
    /** The first dataset's model at each `x`, and the x at which it reaches each `y`. */
    predict: z
      .strictObject({ x: bandSchema.shape.x, y: numbers.max(1000).optional(), group: label.optional() })
      .optional(),
    bootstrap: z
      .strictObject({
        method: z.enum(BOOTSTRAP_METHODS).optional(),
        count: resamples.optional(),
        /** For `stratified`: a label for each row, or lists of row indices. Equal x when absent. */
        groups: z
          .union([z.array(z.union([z.number(), z.string()])), z.array(z.array(z.int().nonnegative()))])
          .optional(),
        /** How many of the refits to return in `bootstrapInfo.records`. */
        records: z.int().nonnegative().optional()
      })
      .optional(),
    /** Lists of rows, each fitted alone. `repeats` makes a list of the first point at each x, one of the second, … */
    replicates: z.union([z.literal('repeats'), z.array(z.array(z.int().nonnegative()))]).optional(),
    convergence: convergenceSchema.optional(),
    /** Two parameters, measured over the records of the bootstrap and of the convergence test. */
    identifiability: z.tuple([z.string(), z.string()]).optional(),
    /** The simpler model to test against: another formula, or this one with some parameters held at numbers or at each other. */
    fTest: z
      .strictObject({
        model: z.string().optional(),
        hold: z.record(z.string(), z.union([z.number(), z.string()])).optional()
      })
      .optional(),
    /** Parameters that may differ between the groups. Each is tested shared against local. */
    compare: z.array(z.string()).optional(),
    /** Tests the model against the scatter among points of equal x. */
    lackOfFit: z.boolean().optional(),
    seed: z.int().optional()
  })
}

export const requestSchema = requestSchemaOver(seriesSchema)

export type RequestOver<Column> = z.infer<ReturnType<typeof requestSchemaOver<Column>>>
export type FitRequest = RequestOver<Series>
export type DatasetRequest = FitRequest['datasets'][number]
export type SourceRequest = NonNullable<DatasetRequest['uncertainties']>[number]
export type ParameterRequest = z.infer<typeof parameterSchema>
export type BandRequest = z.infer<typeof bandSchema>
export type ConvergenceRequest = z.infer<typeof convergenceSchema>
export type CostName = (typeof COSTS)[number]
export type LossName = (typeof LOSSES)[number]
export type Weighting = (typeof WEIGHTINGS)[number]
export type XValues = (typeof X_VALUES)[number]
export type Method = (typeof METHODS)[number]
export type BootstrapMethod = (typeof BOOTSTRAP_METHODS)[number]

export function toFloats(series: Series): Float64Array {
  return series instanceof Float64Array ? series : Float64Array.from(series, (cell) => cell ?? NaN)
}

export function isSeries(value: unknown): value is Series {
  return value instanceof Float64Array || Array.isArray(value)
}
