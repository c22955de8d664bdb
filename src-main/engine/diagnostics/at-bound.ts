/** Warnings about a minimum that lies on an edge: a limit, a fold of the curve, or an expected count of zero. */
import type { Warning } from '@shared/contract/result'
import { indicesWhere } from '@shared/numeric/arrays'
import { brief, listRows, listWords } from '@shared/words'
import { predict } from '../costs/predictor'
import { hasEmptyBins } from '../minimize/empty-bins'
import { ofDataset, rowOf } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'

/** An expected count below this, in a bin where it could be a thousand times as large, is pressed against zero. */
const NO_COUNTS = 1e-5

function onLimits({ cost, p, covariance }: BestFit): Warning[] {
  return cost.problem.free.flatMap((name, j): Warning[] => {
    if (covariance.folds.some(({ index }) => index === j)) return []
    const near = 1e-6 * Math.min(covariance.error(j) || 0, cost.upper[j] - cost.lower[j], Math.abs(p[j]))
    const side = p[j] - cost.lower[j] <= near ? 'lower' : cost.upper[j] - p[j] <= near ? 'upper' : undefined
    if (!side) return []
    const message = Number.isFinite((cost.problem.ownLimits ?? cost)[side][j])
      ? `${name} ended on its ${side} limit, ${brief(p[j], 7)}, so its symmetric error misleads. Widen the limit, fix ${name} there, or quote profile errors.`
      : `${name} ended at ${brief(p[j], 7)}, the ${side} end of its physical range, so its symmetric error misleads. Fix ${name} there, or quote profile errors.`
    return [{ code: 'at-bound', parameters: [name], message }]
  })
}

function onFolds({ cost, p, covariance }: BestFit): Warning[] {
  return covariance.folds.map(({ index }) => {
    const name = cost.problem.free[index]
    return {
      code: 'at-bound',
      parameters: [name],
      message: `${name} is best at ${brief(p[index])}, and both sides of that give the same curve, as when it enters squared. Its error is an upper limit on the distance from there. Quote it as such, or fix ${name}.`
    }
  })
}

function onEmptyBins({ cost: { problem }, p, covariance }: BestFit): Warning[] {
  return problem.datasets.flatMap((dataset): Warning[] => {
    if (!hasEmptyBins(dataset)) return []
    const [expected, ...slopes] = predict(dataset, p, true)
    const errors = slopes.map((_, j) => covariance.error(j) || 0)
    const effects = (i: number): number[] => slopes.map((column, j) => Math.abs(column[i]) * errors[j])
    const pressed = indicesWhere(
      expected.length,
      (i) => dataset.y[i] === 0 && expected[i] < NO_COUNTS && Math.max(...effects(i)) > 1000 * NO_COUNTS
    )
    if (pressed.length === 0) return []
    const own = effects(pressed[pressed.length - 1])
    const names = problem.free.filter((_, j) => own[j] > 0.3 * Math.max(...own))
    const rows = listRows(
      pressed.map((point) => rowOf(dataset, point)),
      dataset.edges ? 'bin' : 'row'
    )
    const message = `The model expects no counts at all in ${rows}${ofDataset(problem, dataset)}, and cannot go lower, so the symmetric error of ${listWords(names)} misleads. Quote profile errors, or fix ${names.length > 1 ? 'one of them' : 'it'} at 0.`
    return [{ code: 'at-bound', parameters: names, message }]
  })
}

export function atBound(fit: BestFit): Warning[] {
  const limits = onLimits(fit)
  return [...limits, ...onFolds(fit), ...(limits.length > 0 ? [] : onEmptyBins(fit))]
}
