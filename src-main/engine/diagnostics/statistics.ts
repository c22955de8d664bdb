import gammainc from '@stdlib/math-base-special-gammainc'
import type { Statistics } from '@shared/contract/result'
import { dot, finiteOrNull, squaresAboutMean, sum } from '@shared/numeric/arrays'
import { BlockWalker } from '../costs/predictor'
import { LOG_TWO_PI } from '../costs/term'
import { degreesOfFreedom, pointCount, type Problem } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'

/** For an implicit curve, the squared distances of the points from it. */
function squaredResiduals({ cost, p }: BestFit, index: number): number {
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
function informationCriteria({ cost, value }: BestFit, points: number): Pick<Statistics, 'aic' | 'aicc' | 'bic'> {
  const { scaled, free, constraints } = cost.problem
  const k = free.length + Number(scaled)
  // A robust loss is no likelihood, and neither is a sum of squares in units of y plus a constraint.
  const deviance =
    cost.isRobust || (scaled && constraints.length > 0)
      ? NaN
      : scaled
        ? points * (LOG_TWO_PI + Math.log(value / points) + 1)
        : value + sum(cost.terms.map((term) => term.constant()))
  const aic = deviance + 2 * k
  return {
    aic: finiteOrNull(aic),
    aicc: points > k + 1 ? finiteOrNull(aic + (2 * k * (k + 1)) / (points - k - 1)) : null,
    bic: finiteOrNull(deviance + k * Math.log(points))
  }
}

export function statisticsOf(fit: BestFit): Statistics {
  const { problem } = fit.cost
  const empty = emptyStatistics(problem)
  const common = { ...empty, ...informationCriteria(fit, empty.points) }
  if (problem.datasets.some(({ kind }) => kind === 'unbinned')) return common
  const ndf = degreesOfFreedom(problem)
  const chi2 = problem.scaled ? NaN : fit.cost.goodness(fit.p)
  const isPlainSum = problem.scaled && !fit.cost.isRobust && problem.constraints.length === 0
  const sse = isPlainSum ? fit.value : sum(problem.datasets.map((_, d) => squaredResiduals(fit, d)))
  // The mean of equal values is rounded, and would leave them a spread that they do not have.
  const spreads = problem.datasets.map(({ y }) => (y.every((value) => value === y[0]) ? 0 : squaresAboutMean(y)))
  const r2 = 1 - sse / sum(spreads)
  const withFreedom = (value: number): number | null => (ndf > 0 ? finiteOrNull(value) : null)
  return {
    ...common,
    ndf,
    chi2: finiteOrNull(chi2),
    pValue: withFreedom(gammainc(chi2 / 2, ndf / 2, true, true)),
    sse: finiteOrNull(sse),
    r2: finiteOrNull(r2),
    adjustedR2: withFreedom(1 - ((1 - r2) * (empty.points - 1)) / ndf),
    rmse: withFreedom(Math.sqrt(sse / ndf))
  }
}
