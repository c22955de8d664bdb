import { type FitRequest, type SourceRequest, toFloats } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { allFinite, concatenate, cumulative, finiteOnly, norm, pick, sum, tabulate } from '@shared/numeric/arrays'
import { count, didYouMean, listWords } from '@shared/words'
import { Cholesky } from '../linalg/cholesky'
import { type Dataset, magnitudesOf, pointCount, rowOf, type Source } from './problem'
import type { RawData } from './read-data'

/** An enabled source over all rows of its datasets, before any row is left out. */
export interface RawSource {
  field: string
  request: SourceRequest
  parts: Source['parts']
  correlation: Source['correlation']
  /** Every part has the same error in the same row, and `correlation` is between the rows. */
  byRow?: boolean
}

/** Splits a symmetric matrix into standard deviations and correlations; singular is fine, indefinite is not. */
export function splitCovariance(
  matrix: readonly number[][],
  size: number,
  field: string
): { sigmas: Float64Array; correlation: Float64Array[] } {
  if (matrix.length !== size || matrix.some((row) => row.length !== size)) {
    throw new InputError(
      `${field} must be a square matrix of size ${size} × ${size}, with one row and one column for each value.`
    )
  }
  const sigmas = tabulate(size, (i) => Math.sqrt(matrix[i][i]))
  const correlation = matrix.map((row, i) =>
    tabulate(size, (j) => {
      if (Math.abs(row[j] - matrix[j][i]) > 1e-8 * sigmas[i] * sigmas[j]) {
        throw new InputError(
          `${field} is not symmetric: row ${i + 1}, column ${j + 1} differs from row ${j + 1}, column ${i + 1}. Make them equal.`
        )
      }
      return i === j ? 1 : row[j] === 0 ? 0 : row[j] / sigmas[i] / sigmas[j]
    })
  )
  const lifted = correlation.map((row, i) => row.map((value, j) => (i === j ? 1 + 1e-9 : value)))
  if (sigmas.some(Number.isNaN) || !Cholesky.of(lifted)) {
    throw new InputError(
      `${field} is not positive definite, so it is no covariance. Check for a negative variance, a correlation beyond ±1, or entries rounded too far.`
    )
  }
  return { sigmas, correlation }
}

function firstNegative(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (values[i] < 0) return i
  return -1
}

function sigmasOf(request: SourceRequest, length: number, field: string): Float64Array {
  const given = request.weights ?? request.value ?? NaN
  const values = typeof given === 'number' ? new Float64Array(length).fill(given) : toFloats(given)
  const name = `${field}.${request.weights ? 'weights' : 'value'}`
  if (values.length !== length) {
    throw new InputError(
      `${name} has a length of ${values.length}, but the data have ${count(length, 'point')}. Give one number, or one for each point.`
    )
  }
  const negative = firstNegative(values)
  if (negative >= 0) {
    throw new InputError(
      `${name} is negative${typeof given === 'number' ? '' : ` in row ${negative + 1}`}. An uncertainty must be 0 or more.`
    )
  }
  return request.weights ? values.map((weight) => 1 / weight) : values
}

function sizesOf(
  request: SourceRequest,
  length: number,
  field: string
): { sigmas: Float64Array; correlation: Source['correlation'] } {
  const given = [request.value, request.weights, request.covariance].filter((part) => part !== undefined)
  if (given.length !== 1) throw new InputError(`${field} needs exactly one of value, weights and covariance.`)
  if ([request.covariance, request.correlationMatrix, request.correlation].filter(Boolean).length > 1) {
    throw new InputError(`${field} takes only one of correlation, correlationMatrix and covariance.`)
  }
  if (request.covariance) return splitCovariance(request.covariance, length, `${field}.covariance`)
  const sigmas = sigmasOf(request, length, field)
  if (!request.correlationMatrix) return { sigmas, correlation: request.correlation ?? 0 }
  const split = splitCovariance(request.correlationMatrix, length, `${field}.correlationMatrix`)
  const fault = split.sigmas.findIndex((value) => Math.abs(value - 1) > 1e-6)
  if (fault >= 0)
    throw new InputError(
      `${field}.correlationMatrix must have 1 on its diagonal, and row ${fault + 1} does not. Give a covariance as covariance.`
    )
  return { sigmas, correlation: split.correlation }
}

function readSource(request: SourceRequest, datasets: number[], data: readonly RawData[], field: string): RawSource {
  const offsets = cumulative(datasets.map((index) => data[index].y.length))
  const { sigmas, correlation } = sizesOf(request, offsets[datasets.length], field)
  return {
    field,
    request,
    correlation,
    parts: datasets.map((dataset, n) => ({ dataset, size: sigmas.subarray(offsets[n], offsets[n + 1]) }))
  }
}

function readRowSource(request: SourceRequest, datasets: number[], data: readonly RawData[], field: string): RawSource {
  const lengths = datasets.map((index) => data[index].y.length)
  if (lengths.some((length) => length !== lengths[0]))
    throw new InputError(
      `${field} is shared row by row, but its datasets have ${listWords(lengths.map(String))} rows. Give each the same rows, with an empty cell where a value is missing.`
    )
  const { sigmas, correlation } = sizesOf(request, lengths[0], field)
  return { field, request, correlation, byRow: true, parts: datasets.map((dataset) => ({ dataset, size: sigmas })) }
}

/** The enabled sources of the datasets that have the χ² cost. */
export function readSources(
  request: FitRequest,
  data: readonly RawData[],
  takesSources: readonly boolean[]
): RawSource[] {
  const own = request.datasets.flatMap(({ uncertainties = [] }, d) =>
    uncertainties.flatMap((source, s) =>
      source.enabled === false || !takesSources[d]
        ? []
        : readSource(source, [d], data, `datasets[${d}].uncertainties[${s}]`)
    )
  )
  const names = request.datasets.map(({ name }) => name ?? '')
  const shared = (request.sharedUncertainties ?? []).flatMap((source, s) => {
    if (source.enabled === false) return []
    const field = `sharedUncertainties[${s}]`
    const datasets = source.datasets.map((name, n) => {
      const index = names.indexOf(name)
      if (index < 0)
        throw new InputError(`${field} names "${name}", and no dataset is called that.${didYouMean(name, names)}`)
      if (names.lastIndexOf(name) !== index || source.datasets.indexOf(name) !== n)
        throw new InputError(`${field}: "${name}" stands twice. Give each dataset its own name, and list it once.`)
      if (!takesSources[index])
        throw new InputError(`${field} names "${name}", whose cost takes no uncertainties. Give it the chi2 cost.`)
      return index
    })
    return (source.byRow ? readRowSource : readSource)(source, datasets, data, field)
  })
  return [...own, ...shared]
}

function followedBy({ request, parts, field }: RawSource, datasets: readonly Dataset[]): Source['follows'][] {
  if (request.axis !== 'x') return [request.relative && request.reference === 'model' ? 'model' : 'nothing']
  const lists = parts.map(({ dataset }) => datasets[dataset].models[0].variables.slice(0, datasets[dataset].x.length))
  if (parts.some(({ dataset }) => datasets[dataset].kind !== 'xy'))
    throw new InputError(`${field} is on the x axis, which only xy data have. Use axis "y".`)
  if (lists.some((list) => list.length !== lists[0].length))
    throw new InputError(
      `${field} is shared by datasets with different numbers of variables. Give each its own x source.`
    )
  if (request.variable === undefined) return lists[0].map((_, variable) => variable)
  const variable = lists[0].indexOf(request.variable)
  if (variable < 0)
    throw new InputError(`${field}.variable is "${request.variable}", but the data have ${listWords(lists[0])}.`)
  return [variable]
}

function rootMeanSquare({ parts }: RawSource): number {
  const sizes = finiteOnly(concatenate(parts.map(({ size }) => size)))
  return norm(sizes) / Math.sqrt(sizes.length)
}

/** Between the fitted points of a source that is shared row by row: 1 within a row, and else that of their rows. */
function rowCorrelation({ parts, correlation, field }: RawSource, datasets: readonly Dataset[]): Float64Array[] {
  const rows = parts.flatMap(({ dataset }) => Array.from(datasets[dataset].y, (_, i) => rowOf(datasets[dataset], i)))
  if (rows.length > LIMITS.matrixSize)
    throw new InputError(
      `${field} is shared row by row, which ties ${count(rows.length, 'point')} together, and the limit is ${LIMITS.matrixSize}. Fit fewer rows, or give each dataset its own uncertainty.`
    )
  if (typeof correlation !== 'number') return rows.map((row) => pick(correlation[row], rows))
  return rows.map((row) => tabulate(rows.length, (n) => (rows[n] === row ? 1 : correlation)))
}

function fittedCorrelation(raw: RawSource, datasets: readonly Dataset[]): Source['correlation'] {
  const { parts, correlation } = raw
  // Where all rows move as one, so do all points, and that needs no matrix.
  if (raw.byRow && parts.length > 1 && correlation !== 1) return rowCorrelation(raw, datasets)
  const kept = sum(parts.map(({ dataset }) => pointCount(datasets[dataset])))
  if (typeof correlation === 'number' || kept === correlation.length) return correlation
  const offsets = cumulative(parts.map(({ size }) => size.length))
  const rows = parts.flatMap(({ dataset }, n) =>
    Array.from(datasets[dataset].y, (_, i) => offsets[n] + rowOf(datasets[dataset], i))
  )
  return rows.map((row) => pick(correlation[row], rows))
}

/** Keeps the rows that are fitted, and folds a dependence on the data into the sizes. */
export function restrictSource(raw: RawSource, datasets: readonly Dataset[], request: FitRequest): Source[] {
  const correlation = fittedCorrelation(raw, datasets)
  return followedBy(raw, datasets).map((follows) => ({
    follows,
    correlation,
    shareOfData: raw.request.relative && follows === 'nothing' ? rootMeanSquare(raw) : undefined,
    parts: raw.parts.map(({ dataset, size }) => {
      const { rows, x } = datasets[dataset]
      const { data } = request.datasets[dataset]
      const used = rows ? pick(size, rows) : size
      const gap = allFinite(used) ? -1 : used.findIndex((value) => !Number.isFinite(value))
      if (gap >= 0)
        throw new InputError(`${raw.field} has no number for bin ${gap + 1}. Give an uncertainty for each bin.`)
      const isLevel = data.type === 'xy' && data.decibel && follows === 'nothing' && !raw.request.relative
      if (follows === 'model' || !(raw.request.relative || isLevel)) return { dataset, size: used }
      const reference = typeof follows === 'number' ? x[follows] : magnitudesOf(datasets, dataset)
      return { dataset, size: used.map((value, i) => value * reference[i] * (isLevel ? Math.LN10 / 20 : 1)) }
    })
  }))
}
