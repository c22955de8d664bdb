/** What a table remembers of the fits that it follows. Each digest tells whether a fit has changed since. */
import { z } from 'zod'

const id = z.string().min(1).max(100)
const figure = z.number().nullable()

/** The rows of a live table come from fits. */
export const originSchema = z.strictObject({
  /** A row for each table that `fit` is applied to, for each of some fits, or for each group. `tables` if absent. */
  kind: z.enum(['tables', 'fits', 'groups']).optional(),
  fit: id,
  /** The fits that give rows, as they were. */
  rows: z.array(z.strictObject({ table: id.optional(), fit: id, label: z.string(), digest: z.string() })),
  /** The labels of the rows as made, where one fit gives many. */
  labels: z.array(z.string()).optional(),
  /** A digest of the names and units. */
  wording: z.string().optional(),
  /** As made, including those that the user has deleted. The first holds the labels. */
  columns: z
    .array(
      z.strictObject({
        name: z.string(),
        id,
        key: z.string().optional(),
        unit: z.string().optional(),
        /** For each label, how far the value moves with each of some independent errors that all rows share. */
        common: z.array(z.array(z.number())).optional()
      })
    )
    .min(1)
})

/** A fitted curve of one variable, with all that is needed to read it in both directions. */
const curveSchema = z.strictObject({
  group: z.string().optional(),
  formula: z.string(),
  definitions: z.string().optional(),
  variable: z.string(),
  /** For each name in the formula, the key of its value. */
  parameters: z.record(z.string(), z.string()),
  /** Of the x that were fitted. */
  range: z.tuple([z.number(), z.number()]),
  /** A point scatters about the curve by `scatter` · |y|^`power`. */
  scatter: figure,
  power: z.number(),
  units: z.strictObject({ x: z.string(), y: z.string() })
})

/** What the computed columns of a table use of one fit's result. */
export const borrowedSchema = z.strictObject({
  fit: id,
  name: z.string(),
  digest: z.string(),
  /** Parameters and derived quantities. */
  keys: z.array(z.string()),
  values: z.array(figure),
  covariance: z.array(z.array(figure)),
  curves: z.array(curveSchema),
  /** Why something is missing, or may be wrong. */
  problems: z.array(z.string())
})

/** By the name in a column's formula. */
export const usesSchema = z.record(z.string(), z.strictObject({ fit: id, key: z.string() }))

/** The column holds a fit's curve at each `reading`, or if `isInverse` the x at which the curve reaches it. */
export const calibrationSchema = z.strictObject({
  fit: id,
  group: z.string().optional(),
  reading: id,
  isInverse: z.boolean(),
  /** Beyond the x that were fitted. */
  extrapolates: z.boolean().optional(),
  /** A reading without an uncertainty has none, in place of the scatter of the calibration. */
  isExact: z.boolean().optional()
})

export type Origin = z.infer<typeof originSchema>
export type MadeColumn = Origin['columns'][number]
export type Borrowed = z.infer<typeof borrowedSchema>
export type FittedCurve = z.infer<typeof curveSchema>
export type Uses = z.infer<typeof usesSchema>
export type Calibration = z.infer<typeof calibrationSchema>

export const labelsMade = ({ labels, rows }: Origin): string[] => labels ?? rows.map(({ label }) => label)

/** The keys of the column of labels, and of the number in them. */
export const LABEL = 'label'
export const SETTING = 'setting'

/** The first tables of parameters had no keys, and began with those two columns. */
export const keyMade = ({ key }: MadeColumn, place: number): string | undefined => key ?? [LABEL, SETTING][place]
