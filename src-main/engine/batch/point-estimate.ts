import type { Flag } from '@shared/batch/results'
import { pick, tabulate } from '@shared/numeric/arrays'
import { count } from '@shared/words'
import { TotalCost } from '../costs/total-cost'
import { explainFailure } from '../diagnostics/failure'
import type { Problem } from '../problem/problem'
import { solve } from '../solve'
import { type BestFit, ParameterCovariance } from '../uncertainty/covariance'
import { derivedEstimate } from '../uncertainty/derived'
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

function flagOf({ p, cost }: BestFit, errors: Float64Array, solver: SeriesSolver): Flag {
  if (p.some((_, j) => !(errors[j] >= 0) || solver.isAtReach(p, j))) return 'undetermined'
  if (p.some((value, j) => solver.isNonlinear[j] && errors[j] > Math.abs(value))) return 'poorly-determined'
  return p.some((value, j) => value <= cost.lower[j] || value >= cost.upper[j]) ? 'at-limit' : ''
}

export function failure({ free, derived }: Problem, reason: string): PointEstimate {
  const none = new Float64Array(free.length + derived.size).fill(NaN)
  return { flag: 'failed', reason, values: none, errors: none }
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
  }
  const fit = { cost, p, value: cost.value(p), covariance: new ParameterCovariance(cost, p) }
  const others = [...derived.keys()].map((name) => derivedEstimate(fit, name))
  const size = free.length + others.length
  const values = tabulate(size, (j) => (j < p.length ? p[j] : (others[j - p.length].value ?? NaN)))
  // Points with no scatter at all give no error, and 0 would claim a perfect one.
  const errors = tabulate(size, (j) => (j < p.length ? fit.covariance.error(j) : others[j - p.length].error) || NaN)
  return {
    flag: flagOf(
      fit,
      fit.value === 0 && fit.covariance.factor.length === p.length ? errors.map(() => 0) : errors,
      solver
    ),
    fit,
    values,
    errors
  }
}
