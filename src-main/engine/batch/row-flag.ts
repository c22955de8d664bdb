/** What a user should know before trusting a row. */
import type { Flag } from '@shared/batch/results'
import { norm } from '@shared/numeric/arrays'
import { Solver } from '../solve'
import type { BestFit } from '../uncertainty/covariance'
import type { SeriesSolver } from './series-solver'

/** Residuals in the last bits of y are rounding, and errors scaled by them mean nothing. */
export function isExact({ cost: { problem }, value }: BestFit): boolean {
  return problem.scaled && Math.sqrt(value) <= 1e-14 * norm(problem.datasets[0].y)
}

/** 1 − R², with the weights. */
function unexplained({ cost: { problem }, value }: BestFit): number {
  const { y } = problem.datasets[0]
  const sigma = problem.sources[0]?.parts[0].size
  let [weights, total, squares] = [0, 0, 0]
  for (let i = 0; i < y.length; i++) {
    const weight = sigma ? sigma[i] ** -2 : 1
    weights += weight
    total += weight * (y[i] - y[0])
    squares += weight * (y[i] - y[0]) ** 2
  }
  return value / (squares - total ** 2 / weights)
}

/** Start values are respected, as in a single fit. Where they led to a poor one, the global minimum is sought too. */
function missesBetterMinimum(fit: BestFit, solver: SeriesSolver): boolean {
  const { cost, p, value } = fit
  const isLed = cost.problem.start.some((start, j) => solver.isNonlinear[j] && !Number.isNaN(start))
  if (!isLed || !(unexplained(fit) > 0.1)) return false
  const scanned = p.slice()
  const least = solver.hasScan
    ? solver.scanAll(scanned)
      ? cost.value(scanned)
      : Infinity
    : new Solver(cost).unaided().value
  return least < value - 9 * cost.unit(least)
}

/** `errors` are NaN where the data give none. The solver must still hold the row's points. */
export function flagOf(fit: BestFit, errors: Float64Array, solver: SeriesSolver): Flag {
  const { p, cost } = fit
  if (missesBetterMinimum(fit, solver)) return 'local-minimum'
  if (p.some((_, j) => Number.isNaN(errors[j]))) return 'undetermined'
  if (isExact(fit)) return 'exact-fit'
  if (p.some((value, j) => solver.isNonlinear[j] && errors[j] > Math.abs(value)) || solver.isLoose(p))
    return 'poorly-determined'
  return p.some((value, j) => value <= cost.lower[j] || value >= cost.upper[j]) ? 'at-limit' : ''
}
