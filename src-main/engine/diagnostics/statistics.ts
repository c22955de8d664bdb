import type { Statistics } from '@shared/contract/result'
import { dot, finiteOrNull, squaresAboutMean, sum } from '@shared/numeric/arrays'
import { BlockWalker } from '../costs/predictor'
import { LOG_TWO_PI } from '../costs/term'
import { degreesOfFreedom, isWeighted, pointCount, type Problem } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { chi2Tail } from './distributions'

export type Minimised = Pick<BestFit, 'cost' | 'p' | 'value'>

/** What adds up over independent parts of a fit. NaN where there is no such thing. */
export interface Sums {
  value: number
  /** What makes the value −2 ln L. Without uncertainties, what does so beside the term of the common variance. */
  constant: number
  chi2: number
  sse: number
  weightedSse: number
}

/** For an implicit curve, the squared distances of the points from it. */
function squaredResiduals({ cost, p }: Minimised, index: number): number {
  const dataset = cost.problem.datasets[index]
  if (dataset.isImplicit) {
    const shifts = cost.measuredTermOf(index)?.shiftsAt(p)
    return sum([...(shifts?.byVariable.values() ?? [])].map((shift) => dot(shift, shift)))
  }
  const walker = new BlockWalker(dataset)
  return walker.sum(p, false, (from, count) => {
    const [[f], { y }] = [walker.block, dataset]
    let total = 0
    for (let i = 0; i < count; i++) total += (y[from + i] - f[i]) * (y[from + i] - f[i])
    return total
  })
}

export function sumsOf(fit: Minimised): Sums {
  const { cost, p, value } = fit
  const { scaled, constraints, datasets } = cost.problem
  // A robust loss is no likelihood, and neither is a sum of squares in units of y plus a constraint.
  const isLikelihood = !cost.isRobust && !(scaled && constraints.length > 0)
  const hasWeights = isWeighted(cost.problem)
  const isPlainSum = scaled && isLikelihood && !hasWeights
  const constant = !isLikelihood ? NaN : isPlainSum ? 0 : sum(cost.terms.map((term) => term.constant()))
  if (datasets.some(({ kind }) => kind === 'unbinned'))
    return { value, constant, chi2: NaN, sse: NaN, weightedSse: NaN }
  const sse = isPlainSum ? value : sum(datasets.map((_, d) => squaredResiduals(fit, d)))
  return {
    value,
    constant,
    chi2: scaled ? NaN : cost.goodness(p),
    sse,
    weightedSse: hasWeights ? cost.goodness(p) : NaN
  }
}

export function emptyStatistics(problem: Problem): Statistics {
  const none = {
    ndf: null,
    chi2: null,
    pValue: null,
    sse: null,
    r2: null,
    adjustedR2: null,
    rmse: null,
    aic: null,
    aicc: null,
    bic: null
  }
  return { points: sum(problem.datasets.map(pointCount)), ...none }
}

/** Without uncertainties, the variance sse/N is one more fitted parameter. */
function informationCriteria(
  { value, constant }: Sums,
  points: number,
  free: number,
  scaled: boolean
): Pick<Statistics, 'aic' | 'aicc' | 'bic'> {
  const k = free + Number(scaled)
  const deviance = constant + (scaled ? points * (LOG_TWO_PI + Math.log(value / points) + 1) : value)
  const aic = deviance + 2 * k
  return {
    aic: finiteOrNull(aic),
    aicc: points > k + 1 ? finiteOrNull(aic + (2 * k * (k + 1)) / (points - k - 1)) : null,
    bic: finiteOrNull(deviance + k * Math.log(points))
  }
}

/** Σ (y − ȳ)², about the mean of each dataset. */
export function spreadOf({ datasets }: Problem): number {
  // The mean of equal values is rounded, and would leave them a spread that they do not have.
  return sum(datasets.map(({ y }) => (y.every((value) => value === y[0]) ? 0 : squaresAboutMean(y))))
}

/** Of `problem`, only the data count. */
export function statisticsFrom(sums: Sums, problem: Problem, free: number, ndf: number): Statistics {
  const empty = emptyStatistics(problem)
  const common = { ...empty, ...informationCriteria(sums, empty.points, free, problem.scaled) }
  if (problem.datasets.some(({ kind }) => kind === 'unbinned')) return common
  const { chi2, sse } = sums
  const r2 = 1 - sse / spreadOf(problem)
  const withFreedom = (value: number): number | null => (ndf > 0 ? finiteOrNull(value) : null)
  return {
    ...common,
    ndf,
    chi2: finiteOrNull(chi2),
    pValue: withFreedom(chi2Tail(chi2, ndf)),
    sse: finiteOrNull(sse),
    ...(isWeighted(problem) && { weightedSse: finiteOrNull(sums.weightedSse) }),
    r2: finiteOrNull(r2),
    adjustedR2: withFreedom(1 - ((1 - r2) * (empty.points - 1)) / ndf),
    rmse: withFreedom(Math.sqrt(sse / ndf))
  }
}

export function statisticsOf(fit: BestFit): Statistics {
  const { problem } = fit.cost
  return statisticsFrom(sumsOf(fit), problem, problem.free.length, degreesOfFreedom(problem))
}
