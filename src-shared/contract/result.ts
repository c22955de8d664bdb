import { z } from 'zod'

export const WARNING_CODES = [
  'unidentifiable',
  'at-bound',
  'no-dof',
  'poor-fit',
  'dropped-points',
  'not-converged',
  'start-replaced',
  'better-minimum',
  'exact-fit',
  'not-normalized',
  'unused-input',
  'approximate-errors',
  'x-values',
  'unphysical',
  'spelling',
  'second-minimum',
  'beyond-range'
] as const

/** A number that does not exist is null, never 0 or NaN. */
const figure = z.number().nullable()
const figures = z.array(figure)
/** With `undetermined`, the value is one of endlessly many that fit equally well. */
const estimate = z.object({ value: figure, error: figure, undetermined: z.boolean().optional() })
const positions = z.union([z.array(z.number()), z.record(z.string(), z.array(z.number()))])
const band = z.object({ y: figures, lower: figures, upper: figures })
const spread = z.object({ mean: figure, std: figure, 'p2.5': figure, p50: figure, 'p97.5': figure })

const refits = z.object({
  count: z.number(),
  failed: z.number(),
  quantities: z.record(z.string(), z.object({ mean: figure, std: figure, range: figure, records: figures }))
})
const correlations = z.record(z.string(), figure).optional()
const identifiability = z.object({
  names: z.tuple([z.string(), z.string()]),
  gamma: figure,
  foldRange: figure,
  bootstrap: correlations,
  convergence: correlations
})

const covariance = z.object({ names: z.array(z.string()), matrix: z.array(figures), correlation: z.array(figures) })
const fTest = z.object({ f: figure, ndfNumerator: z.number(), ndfDenominator: z.number(), pValue: figure })

const group = z.object({
  label: z.string(),
  points: z.number(),
  chi2: figure,
  sse: figure,
  r2: figure,
  /** Of the shared parameters and its own, where the result's `covariance` holds the shared ones only. */
  covariance: covariance.optional()
})

const contrast = z.object({ value: figure, error: figure, interval: z.tuple([figure, figure]) })

/** One parameter, shared against local. */
const comparison = z.object({
  parameter: z.string(),
  /** F where the errors come from the scatter. The likelihood ratio is a χ² with `ndfNumerator` degrees of freedom. */
  test: z.enum(['F', 'likelihood-ratio']),
  statistic: figure,
  ndfNumerator: z.number(),
  ndfDenominator: figure,
  pValue: figure,
  aicc: z.object({ shared: figure, local: figure }),
  /** The confidence level of the intervals. */
  level: z.number(),
  /** `group` less `against`, or over it. There is a ratio where both are well on one side of 0. */
  contrasts: z.array(
    z.object({ group: z.string(), against: z.string(), difference: contrast, ratio: contrast.optional() })
  ),
  /** Fit to paste into a paper. */
  sentence: z.string()
})

export const resultSchema = z.object({
  status: z.enum(['converged', 'failed']),
  parameters: z.record(
    z.string(),
    estimate.extend({
      fixed: z.boolean().optional(),
      errorDown: figure.optional(),
      errorUp: figure.optional(),
      /** For the place of a sharp edge, the stretch in which it fits equally well. */
      between: z.tuple([z.number(), z.number()]).optional()
    })
  ),
  derived: z.record(z.string(), estimate),
  /** What the data do determine of `parameters` that they cannot tell apart. */
  combinations: z.array(estimate.extend({ formula: z.string(), parameters: z.array(z.string()) })).optional(),
  covariance,
  /** In the order in which the data first name them. */
  groups: z.array(group).optional(),
  /** With groups: the parameters and derived quantities that have a value for each, named as in `A[label]`. */
  local: z.array(z.string()).optional(),
  statistics: z.object({
    points: z.number(),
    ndf: figure,
    chi2: figure,
    pValue: figure,
    sse: figure,
    /** With a `weighting`, Σ w (y − f)². */
    weightedSse: figure.optional(),
    r2: figure,
    adjustedR2: figure,
    rmse: figure,
    aic: figure,
    aicc: figure,
    bic: figure
  }),
  /** One sentence on how the errors were computed, fit to paste into a report. */
  errorMethod: z.string(),
  /** For each parameter, the rise of the cost (in units of 1σ) along its profile. */
  profiles: z.record(z.string(), z.object({ values: z.array(z.number()), rise: figures })).optional(),
  contours: z
    .array(
      z.object({
        names: z.tuple([z.string(), z.string()]),
        levels: z.array(
          z.object({
            nsigma: z.number(),
            probability: z.number(),
            closed: z.boolean(),
            x: z.array(z.number()),
            y: z.array(z.number())
          })
        )
      })
    )
    .optional(),
  /** For complex data, the real part, with the other under `imaginary`. So are the predictions. */
  band: band.extend({ x: positions, imaginary: band.optional() }).optional(),
  predictions: z
    .array(
      estimate.extend({ x: z.union([z.number(), z.record(z.string(), z.number())]), imaginary: estimate.optional() })
    )
    .optional(),
  /** For each y asked for, every x at which the model reaches it. */
  inversePredictions: z.array(z.object({ y: z.number(), x: z.array(estimate) })).optional(),
  bootstrap: z.record(z.string(), spread).optional(),
  bootstrapInfo: z
    .object({
      method: z.string(),
      count: z.number(),
      failed: z.number(),
      records: z.record(z.string(), figures).optional()
    })
    .optional(),
  replicates: refits.optional(),
  convergence: refits.optional(),
  identifiability: identifiability.optional(),
  fTest: fTest.optional(),
  comparisons: z.array(comparison).optional(),
  /** Absent where no x is repeated, or the cost is no sum of independent squares. */
  lackOfFit: fTest.optional(),
  warnings: z.array(
    z.object({
      code: z.enum(WARNING_CODES),
      message: z.string(),
      parameters: z.array(z.string()).optional(),
      /** The labels of the groups that it concerns. */
      groups: z.array(z.string()).optional(),
      /** The parameter whose comparison between groups it puts in doubt. */
      compared: z.string().optional(),
      /** A parameter that was likely meant as something else, and how to write that. */
      meant: z.object({ name: z.string(), formula: z.string() }).optional(),
      /** The other values of a `second-minimum`. */
      values: z.record(z.string(), z.number()).optional()
    })
  )
})

export type FitResult = z.infer<typeof resultSchema>
export type Combination = NonNullable<FitResult['combinations']>[number]
export type Comparison = z.infer<typeof comparison>
export type GroupResult = z.infer<typeof group>
export type Estimate = z.infer<typeof estimate>
export type Identifiability = z.infer<typeof identifiability>
export type Spread = z.infer<typeof spread>
export type ParameterResult = FitResult['parameters'][string]
export type Statistics = FitResult['statistics']
export type Warning = FitResult['warnings'][number]
