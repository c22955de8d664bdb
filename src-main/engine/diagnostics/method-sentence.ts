import { listWords } from '@shared/words'
import type { TotalCost } from '../costs/total-cost'
import { hasUncertainX, isMeasured } from '../problem/check-costs'
import { datasetCount, isWeighted, type Problem, type Source } from '../problem/problem'

function scopeOf(problem: Problem): string {
  const { count = 1, shared = [] } = problem.grouping ?? {}
  if (count > 1) return `of ${count} groups at once (${shared.length > 0 ? listWords(shared) : 'no parameter'} shared)`
  return datasetCount(problem) > 1 ? `of ${datasetCount(problem)} datasets at once` : ''
}

function methodsOf({ problem, pearsonDatasets }: TotalCost): string {
  const names = problem.datasets.map(({ cost, approximatesCounts, loss, weighting }, d) => {
    if (isMeasured(problem, [d])) return 'an orthogonal-distance fit'
    if (cost === 'poisson') return 'a Poisson maximum-likelihood fit'
    if (approximatesCounts)
      return `a ${pearsonDatasets.includes(d) ? 'Pearson ' : ''}χ² fit in the Gaussian approximation to Poisson statistics`
    if (cost === 'nll') return 'an unbinned maximum-likelihood fit'
    if (loss !== 'linear') return `a robust least-squares fit with the ${loss.replace('_l1', ' L1')} loss`
    if (weighting) return `a least-squares fit weighted by ${weighting.replace('^2', '²')} of the fitted curve`
    return problem.scaled ? 'an unweighted least-squares fit' : 'a χ² fit'
  })
  const methods = listWords([...new Set(names)])
  const parts = problem.datasets.some(({ complex }) => complex) ? ' to the real and imaginary parts' : ''
  const scope = scopeOf(problem)
  return methods + parts + (scope && `${isWeighted(problem) ? ',' : ''} ${scope}`)
}

function includedIn({ problem }: TotalCost): string {
  const { sources, constraints, datasets } = problem
  // The two parts of a complex point share their x, which is no correlation between points.
  const isCorrelated = ({ correlation, follows, parts }: Source): boolean =>
    correlation !== 0 && !(typeof follows === 'number' && datasets[parts[0].dataset].complex)
  const parts = [
    datasets.some((_, d) => hasUncertainX(problem, d) && !isMeasured(problem, [d])) &&
      'uncertainties of set x values projected through the slope of the model',
    !problem.scaled && datasets.some((_, d) => isMeasured(problem, [d])) && 'uncertainties of the measured x values',
    sources.some(({ follows }) => follows === 'model' || follows === 'modulus') &&
      'uncertainties relative to the model',
    sources.some(({ follows }) => follows === 'counts') && 'the expected counts as variances',
    sources.some(isCorrelated) && 'correlations between the points',
    constraints.length > 0 && 'Gaussian constraints on parameters'
  ].filter((part) => part !== false)
  return parts.length > 0 ? ` including ${listWords(parts)}` : ''
}

/** One sentence on how the errors were computed, fit to paste into a report. */
export function methodSentence(cost: TotalCost, profile: boolean, withoutHessian = false): string {
  const { scaled, sources } = cost.problem
  const weighted = isWeighted(cost.problem) ? 'weighted ' : ''
  const minimised = cost.pearsonDatasets.length > 0 ? 'the cost' : '−2 ln L'
  const origin =
    cost.isSumOfSquares || withoutHessian ? 'the Gauss-Newton covariance matrix' : `the inverse Hessian of ${minimised}`
  const scaling = scaled
    ? `, scaled by the scatter of the ${weighted}residuals (${weighted}SSE/ndf) because no uncertainties were given`
    : sources.some(({ follows }) => follows !== 'counts')
      ? ', with the given uncertainties taken as absolute and not rescaled by χ²/ndf'
      : ''
  const asymmetric = profile
    ? `, and asymmetric errors mark where the profiled cost has risen by ${scaled ? `${weighted}SSE/ndf` : '1'}`
    : ''
  return `The parameters come from ${methodsOf(cost)}${includedIn(cost)}; their ${cost.isRobust || withoutHessian ? 'approximate ' : ''}errors are one standard deviation from ${origin} at the minimum${scaling}${asymmetric}.`
}
