/** Warnings about a model that misses the data. */
import type { Statistics, Warning } from '@shared/contract/result'
import { isAscending, norm, pick } from '@shared/numeric/arrays'
import { brief } from '@shared/words'
import { predict } from '../costs/predictor'
import { type Dataset, ofDataset } from '../problem/problem'
import { orderAlongX } from '../problem/read-data'
import type { BestFit } from '../uncertainty/covariance'
import { fewRunsProbability } from './runs-test'

export const POOR_P_VALUE = 0.001
/** Fitted residuals alternate more than independent ones, so the true rate of false alarms is below this. */
export const FEW_RUNS = 0.005

/** Residuals from left to right. Repeats at one x have no order, so they count as one. Overwrites `residuals`. */
function alongX(dataset: Dataset, residuals: Float64Array): Float64Array {
  const [x] = dataset.x
  const order = isAscending(x) ? undefined : orderAlongX(dataset)
  const [places, pooled] = order ? [pick(x, order), pick(residuals, order)] : [x, residuals]
  let slot = 0
  for (let rank = 1; rank < places.length; rank++) {
    if (places[rank] === places[rank - 1]) pooled[slot] += pooled[rank]
    else pooled[++slot] = pooled[rank]
  }
  return pooled.subarray(0, slot + 1)
}

/** 0 where the model is below `least`. */
function residualsOf(dataset: Dataset, p: Float64Array, least: number): Float64Array {
  const [[values], { y }] = [predict(dataset, p), dataset]
  for (let i = 0; i < values.length; i++) values[i] = values[i] < least ? 0 : y[i] - values[i]
  return values
}

/** For each dataset, the chance of so few runs of one sign among its residuals. NaN where that has no meaning. */
export function runProbabilities({ cost, p }: Pick<BestFit, 'cost' | 'p'>): number[] {
  return cost.problem.datasets.map((dataset, d) => {
    if (dataset.kind === 'unbinned' || dataset.x.length > 1 || dataset.models.length > 1) return NaN
    // The sign of a residual says little where less than a few counts are expected.
    const isCounted = dataset.cost === 'poisson' || dataset.approximatesCounts || dataset.kind === 'histogram'
    let residuals = residualsOf(dataset, p, isCounted ? 5 : -Infinity)
    if (norm(residuals) <= Math.max(1e-10, 10 * cost.precision) * norm(dataset.y)) return NaN
    const term = cost.correlatedTerms.find(
      ({ points: { members, components } }) =>
        members.includes(d) && components.some(({ correlation }) => correlation !== 0)
    )
    if (term) residuals = term.points.partOf(term.whitenedResiduals(p), d)
    return fewRunsProbability(alongX(dataset, residuals))
  })
}

export const runsMessage = (whose: string): string =>
  `The residuals${whose} run in long stretches of one sign, so the model misses a trend and the errors are too small. Look at the residuals, and try another model.`

/** Groups are judged together, since one of many would raise a false alarm. */
function longRuns(fit: BestFit): Warning[] {
  const { problem } = fit.cost
  if (problem.grouping) return []
  return runProbabilities(fit).flatMap((probability, d): Warning[] =>
    probability < FEW_RUNS ? [{ code: 'poor-fit', message: runsMessage(ofDataset(problem, problem.datasets[d])) }] : []
  )
}

export function poorFit(fit: BestFit, { pValue, chi2, ndf }: Statistics): Warning[] {
  if (pValue === null || pValue >= POOR_P_VALUE) return longRuns(fit)
  const advice = fit.cost.isRobust
    ? 'χ² counts the outliers in full, although the loss plays them down. Check that the other points fit.'
    : 'Check the model, look for outliers, and check that no uncertainty is missing.'
  return [
    {
      code: 'poor-fit',
      message: `χ²/ndf is ${brief(chi2 ?? NaN)}/${ndf} (p < 0.001): the points scatter about the model more than their uncertainties allow. ${advice}`
    }
  ]
}
