import erfc from '@stdlib/math-base-special-erfc'
import type { BandRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { allFinite, concatenate, finiteOnly, tabulate, zeroColumns } from '@shared/numeric/arrays'
import { selectQuantile } from '@shared/numeric/select'
import { brief, count } from '@shared/words'
import { rangeIntegral } from '../costs/unbinned-cost'
import type { Dataset } from '../problem/problem'
import { Random } from '../random'
import type { BestFit, ParameterCovariance } from './covariance'

/** A dataset's model at any x: f, and with `gradient` its derivatives. A normalised density comes normalised. */
export type Curve = (p: Float64Array, x: readonly Float64Array[], gradient?: boolean) => Float64Array[]

export function curveOf(dataset: Dataset): Curve {
  const integral = dataset.normalize ? rangeIntegral(dataset) : undefined
  return (p, x, gradient = false) => {
    const columns = dataset.models[0].evaluate(p, x, gradient)
    const integrals = integral?.(p, gradient)
    if (!integrals) return columns
    return columns.map((column, j) =>
      column.map((value, i) => (value - (j > 0 ? (columns[0][i] * integrals[j]) / integrals[0] : 0)) / integrals[0])
    )
  }
}

/** √(∇fᵀ C ∇f) at each point, from columns f, ∂f/∂p₁, … */
export function propagate(
  covariance: ParameterCovariance,
  [values, ...derivatives]: readonly Float64Array[]
): Float64Array {
  const gradient = new Float64Array(derivatives.length)
  return tabulate(values.length, (i) => {
    derivatives.forEach((column, j) => (gradient[j] = column[i]))
    return covariance.errorOf(gradient)
  })
}

export const DEFAULT_RESAMPLES = 5000

/** Draws times points in all: about ten seconds of work. */
const MOST_WORK = 1e9
/** Values in memory at once. */
const MOST_HELD = 1e7

export function checkBandSize(points: number, { method, resamples = DEFAULT_RESAMPLES }: BandRequest): void {
  if (method !== 'resample' || points * resamples <= MOST_WORK) return
  throw new InputError(
    `The band asks for ${count(resamples, 'resample')} at each of ${count(points, 'point')}, and the limit is ${brief(MOST_WORK)} values in all. Use fewer of either.`
  )
}

/** The two quantiles that lie `nsigma` from the middle of a Gaussian. */
export function outerQuantiles(values: Float64Array, nsigma: number): number[] {
  const share = erfc(nsigma / Math.SQRT2) / 2
  const finite = allFinite(values) ? values : finiteOnly(values)
  return [share, 1 - share].map((q) => selectQuantile(finite, q))
}

/** For a model that gains from keeping its parameters over many points. */
function* drawByDraw(
  valuesAt: (draw: number, x: Float64Array[]) => Float64Array,
  x: readonly Float64Array[],
  resamples: number
): Generator<Float64Array> {
  const stride = Math.ceil(MOST_HELD / resamples)
  for (let from = 0; from < x[0].length; from += stride) {
    const part = x.map((column) => column.subarray(from, from + stride))
    const byPoint = zeroColumns(part[0].length, resamples)
    for (let draw = 0; draw < resamples; draw++) valuesAt(draw, part).forEach((value, i) => (byPoint[i][draw] = value))
    yield* byPoint
  }
}

/** For one point after the other, the curve there for every draw of the parameters. */
export function* drawnValues(
  fit: BestFit,
  dataset: Dataset,
  x: readonly Float64Array[],
  resamples: number
): Generator<Float64Array> {
  const random = new Random(fit.cost.problem.seed)
  const draws = zeroColumns(fit.p.length, resamples).map((column, j) => column.fill(fit.p[j]))
  for (let draw = 0; draw < resamples; draw++) {
    for (const direction of fit.covariance.factor) {
      const size = random.normal()
      for (let j = 0; j < draws.length; j++) draws[j][draw] += size * direction[j]
    }
  }
  const [[model], curve] = [dataset.models, curveOf(dataset)]
  const drawAt = (draw: number): Float64Array => Float64Array.from(draws, (column) => column[draw])
  const integral = dataset.normalize && rangeIntegral(dataset)
  const areas = integral && tabulate(resamples, (draw) => integral(drawAt(draw), false)[0])
  if (model.isCostly) return yield* drawByDraw((draw, at) => curve(drawAt(draw), at)[0], x, resamples)
  // The draws are the columns here, and the point is what stays fixed.
  const kernel = model.kernelOverParameters()
  const values = new Float64Array(resamples)
  for (let i = 0; i < x[0].length; i++) {
    const point = x.map((column) => column.subarray(i, i + 1))
    const isUndefined = kernel(concatenate(point), draws, 0, resamples, [values])
    for (let draw = 0; areas && draw < resamples; draw++) values[draw] /= areas[draw]
    for (let draw = 0; isUndefined && draw < resamples; draw++)
      if (Number.isNaN(values[draw])) values[draw] = curve(drawAt(draw), point)[0][0]
    yield values
  }
}

function resampledEdges(
  fit: BestFit,
  dataset: Dataset,
  x: readonly Float64Array[],
  nsigma: number,
  resamples: number
): Float64Array[] {
  const [lower, upper] = zeroColumns(2, x[0].length)
  let i = 0
  for (const values of drawnValues(fit, dataset, x, resamples)) [lower[i], upper[i++]] = outerQuantiles(values, nsigma)
  return [lower, upper]
}

export function bandAt(
  fit: BestFit,
  dataset: Dataset,
  x: readonly Float64Array[],
  options: BandRequest
): Record<'y' | 'lower' | 'upper', Float64Array> {
  const { nsigma = 1, method = 'linear', resamples = DEFAULT_RESAMPLES } = options
  const columns = curveOf(dataset)(fit.p, x, true)
  const [y] = columns
  const errors = propagate(fit.covariance, columns)
  const [lower, upper] =
    method === 'linear'
      ? [-nsigma, nsigma].map((factor) => y.map((value, i) => value + factor * errors[i]))
      : resampledEdges(fit, dataset, x, nsigma, resamples).map((edge) =>
          edge.map((value, i) => (Number.isNaN(errors[i]) ? NaN : value))
        )
  return { y, lower, upper }
}
