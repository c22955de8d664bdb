import type { Warning } from '@shared/contract/result'
import { sum } from '@shared/numeric/arrays'
import { brief, count } from '@shared/words'
import { pointSigmas } from '../costs/point-errors'
import { ofDataset } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'

/** The textbook's least expected count for a χ² test. */
const FEW_COUNTS = 5
/** In standard deviations. */
const MOST_BIAS = 0.5

/**
 * Where the Gaussian approximation to counts misleads. A few counts are far from Gaussian. Pearson's χ² also lifts the
 * curve by half a count at each point, and the error of a common shift is 1/√(Σ 1/σ²).
 */
export function poorApproximation({ cost, p }: BestFit): Warning[] {
  const { problem } = cost
  return problem.datasets.flatMap((dataset, d): Warning[] => {
    if (!dataset.approximatesCounts) return []
    const variances = pointSigmas(problem, d, p, 'total').map((sigma) => sigma ** 2)
    const few = variances.filter((variance) => variance < FEW_COUNTS).length
    const bias = cost.pearsonDatasets.includes(d) ? Math.sqrt(sum(variances.map((variance) => 1 / variance))) / 2 : 0
    const where = ofDataset(problem, dataset)
    if (few === 0 && bias <= MOST_BIAS) return []
    const reason =
      few > 0
        ? `The model expects fewer than ${FEW_COUNTS} counts in ${count(few, dataset.edges ? 'bin' : 'row')}${where}, where the Gaussian approximation is poor and biases the result.`
        : `The Gaussian approximation lifts the curve${where} by about half a count, which here is up to ${brief(bias, 2)} times its error.`
    return [{ code: 'approximate-errors', message: `${reason} Use the Poisson cost.` }]
  })
}
