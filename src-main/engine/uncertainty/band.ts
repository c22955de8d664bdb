import erf from '@stdlib/math-base-special-erf'
import type { BandRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { addScaled, finiteOnly, quantile, tabulate, zeroColumns } from '@shared/numeric/arrays'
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

const DEFAULT_RESAMPLES = 5000
/** Draws times points held at once. */
const MOST_VALUES = 4e6

/** Draws times points in all: a few minutes of work. */
const MOST_WORK = 1e9

export function checkBandSize(points: number, { method, resamples = DEFAULT_RESAMPLES }: BandRequest): void {
  if (method !== 'resample' || points * resamples <= MOST_WORK) return
  throw new InputError(
    `The band asks for ${count(resamples, 'resample')} at each of ${count(points, 'point')}, and the limit is ${brief(MOST_WORK)} values in all. Use fewer of either.`
  )
}

function resampledEdges(
  fit: BestFit,
  curve: Curve,
  x: readonly Float64Array[],
  nsigma: number,
  resamples: number
): Float64Array[] {
  const size = x[0].length
  const [lower, upper] = zeroColumns(2, size)
  const half = erf(nsigma / Math.SQRT2) / 2
  const chunk = Math.max(1, Math.floor(MOST_VALUES / resamples))
  for (let from = 0; from < size; from += chunk) {
    // Every chunk sees the same draws.
    const random = new Random(fit.cost.problem.seed)
    const part = x.map((column) => column.subarray(from, from + chunk))
    const values = zeroColumns(part[0].length, resamples)
    for (let draw = 0; draw < resamples; draw++) {
      const p = fit.p.slice()
      for (const column of fit.covariance.factor) addScaled(p, random.normal(), column)
      curve(p, part)[0].forEach((value, i) => (values[i][draw] = value))
    }
    values.forEach((draws, i) => {
      const sorted = finiteOnly(draws).sort()
      lower[from + i] = quantile(sorted, 0.5 - half)
      upper[from + i] = quantile(sorted, 0.5 + half)
    })
  }
  return [lower, upper]
}

export function bandAt(
  fit: BestFit,
  curve: Curve,
  x: readonly Float64Array[],
  options: BandRequest
): Record<'y' | 'lower' | 'upper', Float64Array> {
  const { nsigma = 1, method = 'linear', resamples = DEFAULT_RESAMPLES } = options
  const columns = curve(fit.p, x, true)
  const [y] = columns
  const errors = propagate(fit.covariance, columns)
  const [lower, upper] =
    method === 'linear'
      ? [-nsigma, nsigma].map((factor) => y.map((value, i) => value + factor * errors[i]))
      : resampledEdges(fit, curve, x, nsigma, resamples).map((edge) =>
          edge.map((value, i) => (Number.isNaN(errors[i]) ? NaN : value))
        )
  return { y, lower, upper }
}
