import { z } from 'zod'
import { bandSchema } from './request'

export const floatsSchema = z.custom<Float64Array>((value) => value instanceof Float64Array, 'must be a Float64Array')
const floats = floatsSchema

/** What a figure wants to see of a fit. */
export const viewOptionsSchema = z.strictObject({
  xMin: z.number().optional(),
  xMax: z.number().optional(),
  logX: z.boolean().optional(),
  logY: z.boolean().optional(),
  /** Beside other panels, a dataset that a logarithmic y axis does not suit keeps a linear one. */
  mayStayLinear: z.boolean().optional(),
  band: bandSchema.pick({ nsigma: true, method: true, resamples: true }).optional()
})

/** One dataset and its fitted model, ready to draw: thinned where there are more points than a page can show. */
export const datasetViewSchema = z.object({
  /** `several`: two or more variables, so that x counts the points. */
  kind: z.enum(['xy', 'several', 'indexed', 'histogram', 'unbinned']),
  /** The number of points before thinning. */
  total: z.number(),
  /** The x range that shows all of it. */
  range: z.tuple([z.number(), z.number()]),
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
  curve: z.object({ x: floats, y: floats, lower: floats, upper: floats, components: z.array(floats) }).optional(),
  /** Single values of unbinned data. */
  rug: floats.optional(),
  /** For bins of unequal width, the width to which counts are scaled. */
  perWidth: z.number().optional(),
  /** For two variables: their values at the points, and the model on a grid, row by row in v. */
  surface: z.object({ u: floats, v: floats, gridU: floats, gridV: floats, grid: floats.optional() }).optional()
})

export type ViewOptions = z.infer<typeof viewOptionsSchema>
export type DatasetView = z.infer<typeof datasetViewSchema>
