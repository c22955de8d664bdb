/** The document: tables, fits and figures as plain data. It is never changed in place. */
import { z } from 'zod'
import type { DataOver, DatasetOver, SourceOver } from '../contract/columns'
import { requestSchemaOver } from '../contract/request'
import { styleSchema } from '../figure/style'
import { InputError } from '../input-error'
import { importedColumnSchema, importOptionsSchema, noteSchema } from '../table/table'
import { borrowedSchema, calibrationSchema, originSchema, usesSchema } from './live/schema'

const id = z.string().min(1).max(100)

export const columnSchema = importedColumnSchema.extend({
  id,
  /** The column whose uncertainty this one holds. */
  errorOf: id.optional(),
  /** How a computed column follows from the others. */
  formula: z.string().optional(),
  /** The results of fits that the formula names. */
  uses: usesSchema.optional(),
  /** In place of a formula. */
  calibration: calibrationSchema.optional(),
  /** It holds the propagated uncertainty of the computed column `errorOf`. */
  isPropagated: z.boolean().optional()
})

export const tableSchema = z.strictObject({
  id,
  name: z.string(),
  /** All of one length. */
  columns: z.array(columnSchema),
  /** Rows, counted from 0 and ascending, that no fit uses. */
  excluded: z.array(z.int().nonnegative()),
  notes: z.array(noteSchema),
  source: z.strictObject({ path: z.string(), options: importOptionsSchema, columns: z.array(id) }).optional(),
  origin: originSchema.optional(),
  borrowed: z.array(borrowedSchema).optional()
})

/** A request whose columns are named by their ids. */
export const fitRequestSchema = requestSchemaOver<string>(id)

/** How a fit's datasets are repeated or divided into groups. They are stacked when the request is made. */
export const groupingSchema = z.strictObject({
  /** In each member, other columns stand in for those of the datasets. Members with one label are replicates. */
  members: z.array(z.strictObject({ label: z.string(), columns: z.record(id, id) })).optional(),
  /** A column of labels, which divides the rows. */
  column: id.optional(),
  /** The groups of that column which this fit leaves out. */
  omitted: z.array(z.string()).optional(),
  /** By a member's measured column, the rows that this fit leaves out. Those of a dataset's own are its `exclude`. */
  excluded: z.record(id, z.array(z.int().nonnegative())).optional(),
  /** By label, in place of the datasets' own fit range. */
  ranges: z.record(z.string(), z.tuple([z.number(), z.number()])).optional(),
  /** Names in the formula that are known for each group: the number in its label, or its value in a column. */
  constants: z.record(z.string(), z.strictObject({ column: id.optional() })).optional()
})

export const fitSchema = z.strictObject({
  id,
  name: z.string(),
  request: fitRequestSchema,
  grouping: groupingSchema.optional(),
  /** How a parameter or derived quantity is written, where that differs from its name and inferred unit. */
  display: z.record(z.string(), z.strictObject({ name: z.string().optional(), unit: z.string().optional() })),
  /** Of the fit's own figure. */
  style: styleSchema
})

/** A figure beside the fits' own: several fits together, or the pair plot of some columns. */
export const figureSchema = z.strictObject({
  id,
  name: z.string(),
  fits: z.array(id),
  pairs: z.array(id).min(2).max(10).optional(),
  style: styleSchema
})

export const projectSchema = z.strictObject({
  tables: z.array(tableSchema),
  fits: z.array(fitSchema),
  figures: z.array(figureSchema)
})

export type Column = z.infer<typeof columnSchema>
export type Table = z.infer<typeof tableSchema>
export type Fit = z.infer<typeof fitSchema>
export type Grouping = z.infer<typeof groupingSchema>
export type Member = NonNullable<Grouping['members']>[number]
export type Figure = z.infer<typeof figureSchema>
export type Project = z.infer<typeof projectSchema>
export type Dataset = DatasetOver<string>
export type Data = DataOver<string>
export type XyData = Extract<Data, { type: 'xy' }>
/** Only a shared source has `byRow`. */
export type Source = SourceOver<string> & { byRow?: boolean }

export const EMPTY_PROJECT: Project = { tables: [], fits: [], figures: [] }

export function newId(): string {
  return Math.random().toString(36).slice(2, 12).padEnd(10, '0')
}

export const rowCount = (table: Table): number => table.columns[0]?.values.length ?? 0

export const isComputed = (column: Column): boolean =>
  column.formula !== undefined || column.calibration !== undefined || column.isPropagated === true

export const hasNumbers = (column: Column): boolean => column.values.some(Number.isFinite)

type ColumnIndex = Map<string | undefined, { column: Column; table: Table }>

const columnIndexes = new WeakMap<readonly Table[], ColumnIndex>()

/** A fit of a plate looks up thousands of columns. */
function columnIndexOf({ tables }: Project): ColumnIndex {
  const index: ColumnIndex =
    columnIndexes.get(tables) ??
    new Map(tables.flatMap((table) => table.columns.map((column) => [column.id, { column, table }])))
  columnIndexes.set(tables, index)
  return index
}

export function findColumn(project: Project, columnId: string | undefined): Column | undefined {
  return columnIndexOf(project).get(columnId)?.column
}

export function tableOfColumn(project: Project, columnId: string | undefined): Table | undefined {
  return columnIndexOf(project).get(columnId)?.table
}

export function requireColumn(project: Project, columnId: string): Column {
  const column = findColumn(project, columnId)
  if (!column) throw new InputError('A column that this fit used is no longer in the table. Choose another.')
  return column
}

/** The column that is measured: y, the values or the counts. */
export function mainColumnId(data: Data): string {
  return data.type === 'xy' ? data.y : (data.values ?? (data.type === 'histogram' ? data.counts : undefined) ?? '')
}

export function variableColumnIds(data: Data): string[] {
  return data.type !== 'xy' ? [] : typeof data.x === 'string' ? [data.x] : Object.values(data.x)
}

/** The definitions and every model of a fit. */
export function modelTexts({ definitions = '', datasets }: Fit['request']): string[] {
  return [definitions, ...datasets.flatMap(({ model }) => model)]
}

export function mapModel(model: Dataset['model'], change: (formula: string) => string): Dataset['model'] {
  return typeof model === 'string' ? change(model) : model.map((formula) => change(formula))
}

export function tableOf(project: Project, data: Data): Table | undefined {
  const ids = [mainColumnId(data), ...variableColumnIds(data)]
  const own = ids.map((columnId) => tableOfColumn(project, columnId))
  return project.tables.find((table) => own.includes(table))
}

export function withItem<T extends { id: string }>(items: readonly T[], item: T): T[] {
  return items.some((old) => old.id === item.id)
    ? items.map((old) => (old.id === item.id ? item : old))
    : [...items, item]
}

export const withTable = (project: Project, table: Table): Project => ({
  ...project,
  tables: withItem(project.tables, table)
})
export const withFit = (project: Project, fit: Fit): Project => ({ ...project, fits: withItem(project.fits, fit) })
export const withFigure = (project: Project, figure: Figure): Project => ({
  ...project,
  figures: withItem(project.figures, figure)
})

export function withDataset(fit: Fit, index: number, change: Partial<Dataset>): Fit {
  const datasets = fit.request.datasets.map((dataset, d) => (d === index ? { ...dataset, ...change } : dataset))
  return { ...fit, request: { ...fit.request, datasets } }
}

/** The settings of the figure's elements stay with their datasets, which they name by their place. */
export function withoutDataset(fit: Fit, index: number): Fit {
  const { request, style } = fit
  const gone = request.datasets[index].name
  const sharedUncertainties = request.sharedUncertainties
    ?.map((source) => ({ ...source, datasets: source.datasets.filter((name) => name !== gone) }))
    .filter(({ datasets }) => datasets.length > 0)
  const moved = (key: string): string => key.replace(/^\d+/, (d) => String(Number(d) > index ? Number(d) - 1 : d))
  const elements = Object.entries(style.elements ?? {})
    .filter(([key]) => parseInt(key) !== index)
    .map(([key, look]) => [moved(key), look])
  return {
    ...fit,
    request: { ...request, datasets: request.datasets.filter((_, d) => d !== index), sharedUncertainties },
    style: { ...style, elements: style.elements && Object.fromEntries(elements) }
  }
}

/** Removes a table, fit or figure, and whatever cannot exist without it. */
export function withoutItem(project: Project, itemId: string): Project {
  const table = project.tables.find((candidate) => candidate.id === itemId)
  const fits = project.fits.filter(
    (fit) => fit.id !== itemId && !(table && fit.request.datasets.some(({ data }) => tableOf(project, data) === table))
  )
  const figures = project.figures
    .filter((figure) => figure.id !== itemId && !table?.columns.some((column) => figure.pairs?.includes(column.id)))
    .map((figure) => ({ ...figure, fits: figure.fits.filter((fitId) => fits.some((fit) => fit.id === fitId)) }))
    .filter((figure) => figure.pairs ?? figure.fits.length > 0)
  return { tables: project.tables.filter((other) => other !== table), fits, figures }
}
