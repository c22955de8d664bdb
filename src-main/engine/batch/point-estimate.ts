import type { Flag } from '@shared/batch/results'
import { pick, tabulate } from '@shared/numeric/arrays'
import { count } from '@shared/words'
import { TotalCost } from '../costs/total-cost'
import { explainFailure } from '../diagnostics/failure'
import type { Problem } from '../problem/problem'
import { solve } from '../solve'
import { conventional } from '../starts/conventions'
import { type BestFit, ParameterCovariance } from '../uncertainty/covariance'
import { derivedEstimate } from '../uncertainty/derived'
import { openQuantities } from '../uncertainty/repeats'
import { flagOf, isExact } from './row-flag'
import type { SeriesSolver } from './series-solver'

/** One series: the samples that are fitted, and values and sigmas for all of them. */
export interface Series {
  samples: readonly number[]
  y: Float64Array
  sigma?: Float64Array
}

export interface PointEstimate {
  flag: Flag
  /** Why it failed. */
  reason?: string
  fit?: BestFit
  /** For each parameter and derived quantity; NaN where there is none. */
  values: Float64Array
  errors: Float64Array
  /** Whether the data leave it open, so that refits of it say nothing either. */
  isOpen: boolean[]
}

export const weightOf = ({ sigma }: Series, sample: number): number => (sigma ? 1 / (sigma[sample] * sigma[sample]) : 1)

export function load({ points }: SeriesSolver, series: Series): void {
  points.clear(series.y[series.samples[0]])
  for (const sample of series.samples) points.add(sample, series.y[sample], weightOf(series, sample))
  points.close()
}

function problemOf(template: Problem, { samples, y, sigma }: Series): Problem {
  const [dataset] = template.datasets
  return {
    ...template,
    datasets: [{ ...dataset, x: [pick(dataset.x[0], samples)], y: pick(y, samples), rows: samples }],
    sources: sigma ? [{ follows: 'nothing', correlation: 0, parts: [{ dataset: 0, size: pick(sigma, samples) }] }] : []
  }
}

/** Past its reach a parameter has no effect at all, so that it gets no error and does not widen the others'. */
function covarianceAt(cost: TotalCost, p: Float64Array, solver: SeriesSolver): ParameterCovariance {
  const past = p.map((value, j) => (solver.isAtReach(p, j) ? 1e3 * value : value))
  return new ParameterCovariance(cost, past)
}

export function failure({ free, derived }: Problem, reason: string): PointEstimate {
  const none = new Float64Array(free.length + derived.size).fill(NaN)
  return { flag: 'failed', reason, values: none, errors: none, isOpen: Array.from(none, () => true) }
}

/** The same estimate and covariance as a single fit gives. Only the way to the minimum is shorter, where it can be. */
export function pointEstimate(template: Problem, solver: SeriesSolver, series: Series): PointEstimate {
  const { free, derived } = template
  const { length } = series.samples
  if (length < free.length)
    return failure(template, `It has ${count(length, 'usable point')} for ${count(free.length, 'parameter')}.`)
  const cost = new TotalCost(problemOf(template, series))
  let p: Float64Array = new Float64Array(free.length)
  load(solver, series)
  if (!solver.solve(p)) {
    const solution = solve(cost)
    if (solution.outcome !== 'converged' || !(solution.value < Infinity))
      return failure(template, explainFailure(cost, solution).message)
    p = solution.p
  } else if (solver.hasStarts && solver.isNonlinear.includes(1)) p = conventional(cost.problem, p)
  const fit = { cost, p, value: cost.value(p), covariance: covarianceAt(cost, p, solver) }
  const others = [...derived.keys()].map((name) => derivedEstimate(fit, name))
  const size = free.length + others.length
  const values = tabulate(size, (j) => (j < p.length ? p[j] : (others[j - p.length].value ?? NaN)))
  const beyond = free.find((_, j) => solver.isAtReach(p, j))
  const quantities = [...derived.values()]
  const isOpen = openQuantities(fit).map(
    (open, j) =>
      open ||
      (beyond !== undefined && (j < p.length ? free[j] === beyond : quantities[j - p.length].dependsOn([beyond])))
  )
  // With an amplitude of 0 the rate is arbitrary, and the error of that amplitude depends on it.
  const isShapeless = fit.covariance.idle.length > 0 && p.some((value, j) => value === 0 && !solver.isNonlinear[j])
  const errors = tabulate(size, (j) =>
    isOpen[j] || isShapeless ? NaN : j < p.length ? fit.covariance.error(j) : (others[j - p.length].error ?? NaN)
  )
  const flag = flagOf(fit, errors, solver)
  return { flag, fit, values, errors: isExact(fit) ? errors.fill(NaN) : errors, isOpen }
}
