import type { Combination, Statistics, Warning } from '@shared/contract/result'
import { median, norm, sum } from '@shared/numeric/arrays'
import { brief, count, listRows } from '@shared/words'
import { plainWeights } from '../costs/point-errors'
import { predict } from '../costs/predictor'
import { rangeIntegral } from '../costs/unbinned-cost'
import {
  type Dataset,
  degreesOfFreedom,
  isDynamic,
  ofDataset,
  pointCount,
  type Problem,
  rowOf
} from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { atBound } from './at-bound'
import { looseRates } from './loose-rates'
import { poorApproximation } from './poor-approximation'
import { poorFit } from './poor-fit'
import { relativeScatter } from './relative-scatter'
import { lopsided, unidentifiable } from './undetermined'
import { unstatedXValues } from './x-values'

export function noFreedom(problem: Problem): Warning[] {
  if (degreesOfFreedom(problem) > 0) return []
  const points = problem.datasets.reduce((total, dataset) => total + pointCount(dataset), 0)
  const consequence = problem.scaled
    ? 'the match says nothing and no error can be estimated'
    : 'the match does not test the model'
  return [
    {
      code: 'no-dof',
      message: `With ${count(points, 'point')} for ${count(problem.free.length, 'free parameter')}, ${consequence}. Add points, or fix a parameter.`
    }
  ]
}

/** A histogram's density is scaled by all entries, so it takes those beyond a threshold as never having occurred. */
function cutHistogram(problem: Problem, dataset: Dataset, p: Float64Array): Warning[] {
  const { entries, y } = dataset
  const outside = entries - sum(y)
  if (!(dataset.cost === 'poisson' || dataset.approximatesCounts) || outside < 0) return []
  const expected = entries - sum(predict(dataset, p)[0])
  if (!(expected - outside > 12 + 0.01 * entries + 4 * Math.sqrt(outside))) return []
  const message = `The density${ofDataset(problem, dataset)} puts ${brief(expected, 3)} entries outside the histogram, where the data have ${brief(outside)}. If the data were cut off there, the result is biased: switch on normalize.`
  return [{ code: 'not-normalized', message }]
}

/** A density holds nearly all of its probability where the data lie, and never more than all. */
export function notNormalized(problem: Problem, p: Float64Array): Warning[] {
  return problem.datasets.flatMap((dataset): Warning[] => {
    if (!dataset.edges || dataset.normalize) return []
    if (dataset.kind === 'histogram') return cutHistogram(problem, dataset, p)
    const [area] = rangeIntegral(dataset)(p, false)
    if (area < 1.001 && area > 0.99 - 12 / pointCount(dataset)) return []
    return [
      {
        code: 'not-normalized',
        message: `The formula${ofDataset(problem, dataset)} integrates to ${brief(area, 3)} over the range of the data, not to 1, so the result is biased. Switch on normalize.`
      }
    ]
  })
}

/**
 * A correlated share s of the data also scales their scatter, so a curve below them gains χ² (Peelle's puzzle). With
 * a free amplitude it sinks by about ρ s² χ² of its height, which is √ρ s χ² times that source's own size.
 */
export function sunkByScale({ cost: { problem } }: BestFit, { chi2 }: Statistics): Warning[] {
  const sinks = problem.sources.some(({ shareOfData = 0, correlation }) => {
    const rho = typeof correlation === 'number' ? correlation : meanCorrelation(correlation)
    return Math.sqrt(rho) * shareOfData * (chi2 ?? 0) > 0.5
  })
  const message =
    'A correlated uncertainty relative to the data pulls the curve below the points, so the result is biased. Make it relative to the model.'
  return sinks ? [{ code: 'approximate-errors', message }] : []
}

function meanCorrelation(matrix: readonly Float64Array[]): number {
  return (sum(matrix.map(sum)) - matrix.length) / (matrix.length * (matrix.length - 1))
}

/** A loss that takes most points for outliers rests on the few that happen to lie on the curve. */
export function tooNarrowLoss({ cost: { problem }, p }: BestFit): Warning[] {
  return problem.datasets.flatMap((dataset, d): Warning[] => {
    if (dataset.loss === 'linear') return []
    const weights = plainWeights(problem, d)
    const typical = median(predict(dataset, p)[0].map((value, i) => Math.abs(dataset.y[i] - value) * weights[i]))
    // Tukey's loss ignores a point at its scale altogether; the others only begin to play it down there.
    if (typical <= (dataset.loss === 'bisquare' ? 0.5 : 2) * dataset.lossScale) return []
    const message = `Most points${ofDataset(problem, dataset)} count as outliers: the typical residual is ${brief(typical, 2)} ${problem.scaled ? 'in units of y' : 'σ'}, and lossScale is ${brief(dataset.lossScale)}. The errors are far too small. Raise lossScale, or give the right uncertainties.`
    return [{ code: 'approximate-errors', message }]
  })
}

/** Rates or background-subtracted counts do not scatter by their own square root. */
export function notCounts(problem: Problem): Warning[] {
  return problem.datasets.flatMap((dataset): Warning[] => {
    const point = dataset.cost === 'poisson' ? dataset.y.findIndex((n) => Math.abs(n - Math.round(n)) > 1e-6) : -1
    if (point < 0) return []
    const place = listRows([rowOf(dataset, point)], dataset.edges ? 'bin' : 'row') + ofDataset(problem, dataset)
    const message = `The Poisson cost needs whole counts, and ${place} holds ${brief(dataset.y[point], 7)}, so the errors may be wrong. Fit the raw counts, or use chi2 with uncertainties.`
    return [{ code: 'approximate-errors', message }]
  })
}

export function onErrors({ cost: { problem, precision }, covariance }: BestFit, { sse }: Statistics): Warning[] {
  const warnings: Warning[] = []
  // Residuals in the last bits of y are rounding or a solver's error, and errors scaled by them mean nothing.
  const rounding = Math.max(1e-14, 10 * precision) * Math.hypot(...problem.datasets.map(({ y }) => norm(y)))
  if (problem.scaled && !Number.isNaN(covariance.unit) && Math.sqrt(sse ?? NaN) <= rounding)
    warnings.push({
      code: 'exact-fit',
      message:
        'The model passes exactly through every point, so their scatter gives no errors. Give the uncertainties of y.'
    })
  if (covariance.approximate) {
    warnings.push({
      code: 'approximate-errors',
      message:
        'The cost is not smoothly curved upwards in every direction here, so the errors are only rough. Quote profile errors.'
    })
  }
  if (problem.scaled && problem.constraints.length > 0) {
    warnings.push({
      code: 'approximate-errors',
      message:
        'Without uncertainties each point counts with σ = 1, so the pull of a constraint depends on the unit of y. Give the uncertainties of y.'
    })
  }
  return warnings
}

export function warningsFor(fit: BestFit, statistics: Statistics, combinations: readonly Combination[]): Warning[] {
  const { problem } = fit.cost
  const bounded = atBound(fit)
  const named = bounded.flatMap(({ parameters = [] }) => parameters)
  return [
    ...noFreedom(problem),
    ...unidentifiable(fit, combinations),
    ...bounded,
    ...poorFit(fit, statistics),
    ...unstatedXValues(fit),
    ...(isDynamic(problem) ? looseRates : lopsided)(fit, named),
    ...notNormalized(problem, fit.p),
    ...sunkByScale(fit, statistics),
    ...tooNarrowLoss(fit),
    ...notCounts(problem),
    ...poorApproximation(fit),
    ...relativeScatter(fit),
    ...onErrors(fit, statistics)
  ]
}
