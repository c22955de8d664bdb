/**
 * Errors that the rows of a column have in common: those of a calibration, or of shared parameters. With F their
 * sizes, the rows' correlation is F Fᵀ/(σ σᵀ) off the diagonal, and a fit of the column gets that matrix.
 */
import type { SourceOver } from '../../contract/columns'
import { isComplex } from '../../contract/scope'
import { InputError } from '../../input-error'
import { dot, sum, tabulate } from '../../numeric/arrays'
import { Computation } from '../computation'
import { type Column, type Dataset, findColumn, type Fit, type Project, type Table, tableOfColumn } from '../project'
import { measuredIdOf } from '../source-columns'

/** The matrix is part of every comparison of two states of the fit, which a larger one would slow down. */
export const MOST_CORRELATED_ROWS = 200
/** Common errors that add less than this share to the variance of a mean do not matter. */
const NEGLIGIBLE = 0.02
/** A row with a smaller share of variance to itself makes the matrix singular. */
const LEAST_OWN = 1e-8

export interface RowCorrelation {
  /** Undefined where the rows are too many, or have no errors of their own. */
  matrix?: number[][]
}

const known = new WeakMap<Table, Map<Column, RowCorrelation | undefined>>()

function correlationIn(table: Table, owner: Column, errors: Column): RowCorrelation | undefined {
  const common = new Computation(table).commonErrors(owner)
  const relative = common.map((sizes) => sizes.map((size, row) => size / errors.values[row] || 0))
  const shares = errors.values.map((_, row) => sum(relative.map((sizes) => sizes[row] ** 2)))
  const most = shares.reduce((a, b) => Math.max(a, b), 0)
  if (!(sum(shares) - most > NEGLIGIBLE)) return undefined
  if (shares.length > MOST_CORRELATED_ROWS || most > 1 - LEAST_OWN) return {}
  const rows = Array.from(shares, (_, row) => tabulate(relative.length, (m) => relative[m][row]))
  return { matrix: rows.map((first, i) => rows.map((second, j) => (i === j ? 1 : dot(first, second)))) }
}

/** Of a column of errors that came from a fit. Undefined where its rows are independent, or nearly so. */
export function rowCorrelationOf(project: Project, errorsId: string): RowCorrelation | undefined {
  const table = tableOfColumn(project, errorsId)
  if (!table?.origin && !table?.borrowed) return undefined
  const errors = findColumn(project, errorsId)
  const owner = findColumn(project, errors?.errorOf)
  if (!errors || !owner || !(errors.isPropagated || table.origin?.columns.some(({ id }) => id === errorsId)))
    return undefined
  const ofTable = known.get(table) ?? new Map()
  known.set(table, ofTable)
  try {
    if (!ofTable.has(errors)) ofTable.set(errors, correlationIn(table, owner, errors))
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  return ofTable.get(errors)
}

/** A correlation that the user has stated stands. */
export function isOpenToCorrelation({ enabled, correlation, correlationMatrix }: SourceOver<string>): boolean {
  return enabled !== false && !correlation && !correlationMatrix
}

/** The matrix that the fit uses for a source, if it can use one. */
export function matrixFor(
  project: Project,
  fit: Fit,
  dataset: Dataset,
  source: SourceOver<string>
): number[][] | undefined {
  const { data, cost = 'chi2', loss = 'linear' } = dataset
  if (typeof source.value !== 'string' || !isOpenToCorrelation(source) || source.relative) return undefined
  const isAlone = !fit.grouping && fit.request.datasets.length === 1 && dataset.groups === undefined
  const isPlain =
    (data.type === 'xy' || data.type === 'indexed') && !isComplex(data) && cost === 'chi2' && loss === 'linear'
  const isOwn = findColumn(project, source.value)?.errorOf === measuredIdOf(data, source)
  return isAlone && isPlain && isOwn ? rowCorrelationOf(project, source.value)?.matrix : undefined
}

/** The resolved sources of a dataset, with those matrices. */
export function withRowCorrelations(
  project: Project,
  fit: Fit,
  dataset: Dataset,
  resolved: SourceOver<Float64Array>[] | undefined
): SourceOver<Float64Array>[] | undefined {
  return resolved?.map((source, s) => {
    const matrix = matrixFor(project, fit, dataset, dataset.uncertainties?.[s] ?? {})
    if (!matrix || !(source.value instanceof Float64Array)) return source
    const { length } = source.value
    return { ...source, correlationMatrix: matrix.slice(0, length).map((row) => row.slice(0, length)) }
  })
}
