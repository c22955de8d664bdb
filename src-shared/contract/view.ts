import { z } from 'zod'
import { bandSchema } from './request'

export const floatsSchema = z.custom<Float64Array>((value) => value instanceof Float64Array, 'must be a Float64Array')
const floats = floatsSchema

export const COMPLEX_FORMS = ['bode', 'bode-db', 'nyquist', 'parts'] as const

/** What a figure wants to see of a fit. */
export const viewOptionsSchema = z.strictObject({
  xMin: z.number().optional(),
  xMax: z.number().optional(),
  yMin: z.number().optional(),
  yMax: z.number().optional(),
  logX: z.boolean().optional(),
  logY: z.boolean().optional(),
  /** Beside other panels, a dataset that a logarithmic y axis does not suit keeps a linear one. */
  mayStayLinear: z.boolean().optional(),
  /** Unless it is given, it follows how the data came. */
  complex: z.enum(COMPLEX_FORMS).optional(),
  /** Asks for the states of a system that no dataset measures. */
  states: z.boolean().optional(),
  /** Each curve is one of so many that it needs fewer samples. */
  isSmall: z.boolean().optional(),
  band: bandSchema.pick({ nsigma: true, method: true, resamples: true }).optional()
})

/** One real quantity over x, with its model. */
const traceSchema = z.object({
  /** For unbinned data, a histogram that serves the eye only. */
  points: z.object({
    x: floats,
    y: floats,
    rows: floats.optional(),
    /** For bins, half their width. */
    xError: floats.optional(),
    yError: floats.optional(),
    /** The fitted model at each point, and the σ that weighted the point, x errors included. */
    model: floats.optional(),
    sigma: floats.optional(),
    modelError: floats.optional()
  }),
  excluded: z.object({ x: floats, y: floats, rows: floats }),
  /** NaN in y breaks the line. */
  curve: z.object({ x: floats, y: floats, lower: floats, upper: floats, components: z.array(floats) }).optional()
})

/** NaN breaks the line. */
const lineSchema = z.object({ x: floats, y: floats })

/** One dataset and its fitted model, ready to draw: thinned where there are more points than a page can show. */
const singleViewSchema = z.object({
  /** `several`: two or more variables, so that x counts the points. `plane`: an implicit curve or a Nyquist plot. */
  kind: z.enum(['xy', 'several', 'indexed', 'histogram', 'unbinned', 'plane']),
  /** The number of points before thinning. */
  total: z.number(),
  /** The x range that shows all of it. */
  range: z.tuple([z.number(), z.number()]),
  ...traceSchema.shape,
  /** The states of its system that no dataset measures, with their bands. Only the first dataset on a system has them. */
  states: z.array(lineSchema.extend({ state: z.string(), lower: floats, upper: floats })).optional(),
  /** Single values of unbinned data. */
  rug: floats.optional(),
  /** For bins of unequal width, the width to which counts are scaled. */
  perWidth: z.number().optional(),
  /** For two variables: their values at the points, and the model on a grid, row by row in v. */
  surface: z.object({ u: floats, v: floats, gridU: floats, gridV: floats, grid: floats.optional() }).optional(),
  /** Complex data over x: modulus and phase, or real and imaginary part. The signs are those of the number itself. */
  complex: z
    .object({ form: z.enum(COMPLEX_FORMS), parts: z.tuple([traceSchema, traceSchema]), logX: z.boolean() })
    .optional(),
  plane: z
    .object({
      yRange: z.tuple([z.number(), z.number()]),
      /** The fitted curve, and the two edges of its band beside each of its points. */
      path: lineSchema.extend({ edges: z.tuple([lineSchema, lineSchema]) }).optional(),
      /** Of each point from an implicit curve, outwards or upwards. `points.sigma` holds their uncertainties. */
      distances: floats.optional()
    })
    .optional()
})

/** With `groups`, the view itself is that of the first. Their `rows` count in the whole dataset. */
export const datasetViewSchema = singleViewSchema.extend({
  groups: z.array(singleViewSchema.extend({ label: z.string() })).optional()
})

export type ViewOptions = z.infer<typeof viewOptionsSchema>
export type DatasetView = z.infer<typeof datasetViewSchema>
export type Trace = z.infer<typeof traceSchema>
export type Line = z.infer<typeof lineSchema>
export type Plane = NonNullable<DatasetView['plane']>
export type ComplexForm = (typeof COMPLEX_FORMS)[number]
