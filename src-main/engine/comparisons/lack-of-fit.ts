/**
 * The lack-of-fit test. The weighted squares Q split into the scatter of replicates about their own means, which no
 * model can lower, and the rest: F = ((Q − Q_pure)/(ndf − ndf_pure))/(Q_pure/ndf_pure).
 */
import type { FitResult, Warning } from '@shared/contract/result'
import { ascendingOrder, concatenate, finiteOrNull, sum } from '@shared/numeric/arrays'
import { brief } from '@shared/words'
import { pointSigmas } from '../costs/point-errors'
import { predict } from '../costs/predictor'
import { fTail } from '../diagnostics/distributions'
import { POOR_P_VALUE } from '../diagnostics/poor-fit'
import type { Minimised } from '../diagnostics/statistics'
import { isPlain } from '../problem/check-costs'
import type { Problem } from '../problem/problem'

interface Pure {
  squares: number
  ndf: number
}

const isSumOfIndependentSquares = ({ datasets, sources }: Problem): boolean =>
  sources.every(isPlain) &&
  datasets.every(({ kind, cost, loss }) => kind === 'xy' && cost === 'chi2' && loss === 'linear')

function hasRepeats(x: Float64Array): boolean {
  const sorted = x.slice().sort()
  return sorted.some((value, i) => value === sorted[i - 1])
}

/** Replicates have the same x and the same value of the model, whichever dataset they stand in. */
function pureErrorOf({ cost: { problem }, p }: Minimised): Pure {
  const { datasets } = problem
  const x = concatenate(datasets.map((dataset) => dataset.x[0]))
  const pure = { squares: 0, ndf: 0 }
  if (!hasRepeats(x)) return pure
  const y = concatenate(datasets.map((dataset) => dataset.y))
  const f = concatenate(datasets.map((dataset) => predict(dataset, p)[0]))
  const sigmas = concatenate(datasets.map((_, d) => pointSigmas(problem, d, p, 'y')))
  const variables = Math.max(...datasets.map((dataset) => dataset.x.length))
  const others = Array.from({ length: variables - 1 }, (_, v) =>
    concatenate(datasets.map((dataset) => dataset.x[v + 1] ?? dataset.x[0]))
  )
  const add = (points: readonly number[]): void => {
    const weighted = (value: (i: number) => number): number => sum(points.map((i) => value(i) / sigmas[i] ** 2))
    const mean = weighted((i) => y[i]) / weighted(() => 1)
    pure.squares += points.every((i) => y[i] === y[points[0]]) ? 0 : weighted((i) => (y[i] - mean) ** 2)
    pure.ndf += points.length - 1
  }
  const order = ascendingOrder(x)
  const sets = new Map<number | string, number[]>()
  order.forEach((i, rank) => {
    const key = variables > 1 ? [f[i], ...others.map((column) => column[i])].join() : f[i]
    if (!sets.get(key)?.push(i)) sets.set(key, [i])
    if (x[order[rank + 1]] === x[i]) return
    for (const points of sets.values()) if (points.length > 1) add(points)
    sets.clear()
  })
  return pure
}

/** `parts` are independent parts of the fit. Undefined where there are no replicates, or they cannot be used. */
export function lackOfFit(parts: readonly Minimised[], { statistics }: FitResult): FitResult['lackOfFit'] {
  if (!parts.every(({ cost }) => isSumOfIndependentSquares(cost.problem))) return undefined
  const pure = parts.map(pureErrorOf)
  const squares = sum(pure.map((own) => own.squares))
  const ndfDenominator = sum(pure.map(({ ndf }) => ndf))
  const ndfNumerator = (statistics.ndf ?? 0) - ndfDenominator
  if (!(squares > 0 && ndfNumerator > 0)) return undefined
  const q = statistics.weightedSse ?? statistics.chi2 ?? statistics.sse ?? NaN
  const f = Math.max(0, q - squares) / ndfNumerator / (squares / ndfDenominator)
  return {
    f: finiteOrNull(f),
    ndfNumerator,
    ndfDenominator,
    pValue: finiteOrNull(fTail(f, ndfNumerator, ndfDenominator))
  }
}

/** Only where nothing else has said that the fit is poor, and no given uncertainty accounts for the miss. */
export function onLackOfFit({ lackOfFit: test, warnings, statistics }: FitResult): Warning[] {
  if (
    !((test?.pValue ?? 1) < POOR_P_VALUE) ||
    statistics.chi2 !== null ||
    warnings.some(({ code }) => code === 'poor-fit')
  )
    return []
  const message = `The means of the replicates miss the model by more than their scatter explains (lack of fit, F = ${brief(test?.f ?? NaN, 3)}, p < 0.001). Either the model is wrong, or the replicates are not independent. The errors are too small in both cases.`
  return [{ code: 'poor-fit', message }]
}
