/** A fit as a calibration: which fits can be one, what is kept of them, and the columns that they give. */
import type { FitResult } from '../../contract/result'
import { isComplex } from '../../contract/scope'
import { wordsIn } from '../../formula/rename'
import { InputError } from '../../input-error'
import { extent, indicesWhere, pick } from '../../numeric/arrays'
import { withComputed } from '../computed'
import { isImplicit, parametersOf, variablesOf } from '../names'
import {
  type Column,
  findColumn,
  type Fit,
  modelTexts,
  type Project,
  requireColumn,
  rowCount,
  type Table,
  variableColumnIds
} from '../project'
import { hasModel, type ResolvedRequest } from '../resolve'
import { emptyColumn } from '../table-edits'
import type { Estimates } from './estimates'
import { fitWithId } from './fit-rows'
import { readingFactor } from './read-curve'
import type { Calibration, FittedCurve } from './schema'

/** Why the fit cannot be read as a calibration, if it cannot. */
export function objectionTo(fit: Fit): string | undefined {
  const { request } = fit
  const [dataset] = request.datasets
  const { data } = dataset
  if (!hasModel(fit)) return 'It has no model yet.'
  if (request.datasets.length > 1) return 'It has several datasets. Use its parameters in a computed column instead.'
  const isPlain = data.type === 'xy' && variableColumnIds(data).length === 1 && !isComplex(data) && !data.decibel
  try {
    if (!isPlain || dataset.normalize || isImplicit(dataset, request)) return 'It is no curve of one y against one x.'
    const isDriven = modelTexts(request)
      .flatMap(wordsIn)
      .some((word) => Object.hasOwn(request.curves ?? {}, word))
    return isDriven ? 'Its model calls a measured curve. Use its Predict tab instead.' : undefined
  } catch (error) {
    if (error instanceof InputError) return error.message
    throw error
  }
}

/** The columns that the calibration was fitted to. */
export function axesOf(project: Project, { request }: Fit): { x?: Column; y?: Column } {
  const { data } = request.datasets[0]
  return data.type === 'xy'
    ? { x: findColumn(project, variableColumnIds(data)[0]), y: findColumn(project, data.y) }
    : {}
}

export function unitsOf(project: Project, fit: Fit): FittedCurve['units'] {
  const { x, y } = axesOf(project, fit)
  return { x: x?.unit ?? '', y: y?.unit ?? '' }
}

function labelsOfRows({ groups }: ResolvedRequest['datasets'][number]): (row: number) => string | undefined {
  if (typeof groups !== 'object') return () => undefined
  return Array.isArray(groups) ? (row) => String(groups[row]) : (row) => groups.labels[groups.index[row]]
}

/** Of the points that were fitted. */
function rangeOf(dataset: ResolvedRequest['datasets'][number], group: string | undefined): [number, number] {
  const { data, exclude, uncertainties = [] } = dataset
  if (data.type !== 'xy') return [NaN, NaN]
  const [x] = data.x instanceof Float64Array ? [data.x] : Object.values(data.x)
  const [low, high] = data.range ?? [-Infinity, Infinity]
  const excluded = new Set(exclude)
  const labelOf = labelsOfRows(dataset)
  const sizes = uncertainties
    .flatMap(({ value, weights }) => [value, weights])
    .filter((size) => size instanceof Float64Array)
  const isFitted = (row: number): boolean =>
    !excluded.has(row) &&
    [x, data.y, ...sizes].every((values) => Number.isFinite(values[row])) &&
    x[row] >= low &&
    x[row] <= high &&
    (group === undefined || (labelOf(row) ?? group) === group)
  return extent(pick(x, indicesWhere(x.length, isFitted)))
}

/** Errors from the scatter pool it over the groups. With given uncertainties, each group has its own. */
function scatterOf(
  result: FitResult,
  weighting: string | undefined,
  label: string | undefined
): Pick<FittedCurve, 'scatter' | 'power'> {
  const { ndf, points, rmse, chi2, weightedSse } = result.statistics
  if (!ndf) return { scatter: null, power: 0 }
  if (weighting && weightedSse) return { scatter: Math.sqrt(weightedSse / ndf), power: weighting === '1/y' ? 0.5 : 1 }
  const group = result.groups?.find((other) => other.label === label)
  if (chi2 === null || !group?.points || group.sse === null) return { scatter: rmse, power: 0 }
  return { scatter: Math.sqrt((group.sse / group.points) * (points / ndf)), power: 0 }
}

export interface Fitted {
  fit: Fit
  request: ResolvedRequest
  result: FitResult
  estimates: Estimates
}

/** Refuses a fit that is no calibration, or lacks the group. */
export function fittedCurve(
  project: Project,
  { fit, request, result, estimates }: Fitted,
  group: string | undefined
): FittedCurve {
  const objection = objectionTo(fit)
  if (objection) throw new InputError(objection)
  if (group === undefined && result.local?.length) throw new InputError('It has groups now. Choose one.')
  if (group !== undefined && !result.groups?.some(({ label }) => label === group))
    throw new InputError(`It has no group “${group}”.`)
  const [dataset] = fit.request.datasets
  const range = rangeOf(request.datasets[0], group)
  if (!range.every(Number.isFinite)) throw new InputError(`Its group “${group}” has no points.`)
  const names = parametersOf(project, fit.request)
  return {
    group,
    formula: String(dataset.model),
    definitions: fit.request.definitions,
    variable: variablesOf(project, dataset, fit.request)[0],
    parameters: Object.fromEntries(names.map((name) => [name, estimates.keyIn(name, group)])),
    range,
    ...scatterOf(result, dataset.weighting, group),
    units: unitsOf(project, fit)
  }
}

/** Adds or changes a column that reads a calibration, with a column for its error. It is filled once the fit has run. */
export function withCalibrated(project: Project, table: Table, calibration: Calibration, old?: Column): Table {
  const fit = fitWithId(project, calibration.fit)
  if (!fit && old) return withComputed(table, { ...old, calibration })
  if (!fit) throw new InputError('Choose the fit that is the calibration.')
  const objection = objectionTo(fit)
  if (objection) throw new InputError(`“${fit.name}” cannot be a calibration. ${objection}`)
  const { x, y } = axesOf(project, fit)
  const [read, given] = calibration.isInverse ? [y, x] : [x, y]
  const reading = requireColumn(project, calibration.reading)
  if (readingFactor(reading.unit, read?.unit ?? '') === undefined)
    throw new InputError(
      `“${reading.name}” is in ${reading.unit}, but the calibration reads “${read?.name}” in ${read?.unit}. Choose another column or the other direction, or correct the unit.`
    )
  const name = table.columns.some((column) => column.name === given?.name) ? `${given?.name} calibrated` : given?.name
  const column = old ?? { ...emptyColumn(table, rowCount(table), name), unit: given?.unit ?? '' }
  return withComputed(table, { ...column, calibration })
}
