/** From a minimum to a result: values, errors, statistics and warnings. */
import type { FitResult, ParameterResult, Warning } from '@shared/contract/result'
import { clamp, finiteOrNull } from '@shared/numeric/arrays'
import { brief } from '@shared/words'
import { TotalCost } from './costs/total-cost'
import { beyondRange } from './diagnostics/beyond-range'
import { explainFailure } from './diagnostics/failure'
import { methodSentence } from './diagnostics/method-sentence'
import { secondMinimum } from './diagnostics/second-minimum'
import { betterMinimumWarning, looksDoubtful } from './diagnostics/start-values'
import { emptyStatistics, type Minimised, statisticsOf } from './diagnostics/statistics'
import { noFreedom, notNormalized, warningsFor } from './diagnostics/warnings'
import type { Family } from './groups/family'
import { unitVector } from './linalg/cholesky'
import { descend, edgeParameters, flatStretch } from './minimize/descend'
import { mayBeInflated } from './minimize/frozen-weights'
import type { Problem } from './problem/problem'
import type { Progress } from './progress'
import { type Solution, Solver } from './solve'
import type { Solved } from './solve-in-domain'
import { conventional } from './starts/conventions'
import { sampleOf } from './starts/near-start'
import { determinedCombinations } from './uncertainty/combinations'
import { type BestFit, ParameterCovariance } from './uncertainty/covariance'
import { derivedEstimate } from './uncertainty/derived'

export interface FitOutcome {
  result: FitResult
  problem: Problem
  /** Absent where the fit failed, and where it has too many groups to be one ordinary fit. */
  fit?: BestFit
  /** Where the fit converged: the minimised cost, and its independent parts. */
  reached?: { value: number; parts: readonly Minimised[] }
  /** Where a fit of groups converged. */
  grouped?: Grouped
}

export interface Grouped {
  family: Family
  /** The fit that holds a group, and the place of the group's first dataset in it. None for a group without a minimum. */
  fitOf(group: number): { fit?: BestFit; problem: Problem; first: number }
  /** The covariance of two values. */
  between(first: string, second: string): number
}

export function fittedParameter({ cost, p, covariance }: BestFit, j: number): ParameterResult {
  const estimate = { value: p[j], error: finiteOrNull(covariance.error(j)) }
  if (!covariance.leavesOpen(unitVector(p.length, j))) return estimate
  if (!edgeParameters(cost.problem).includes(j)) return { ...estimate, undetermined: true }
  const [low, high] = flatStretch(cost, p, j)
  return { ...estimate, between: [low, high] }
}

export function parametersOf({ names, fixed, free }: Problem, fit?: BestFit): FitResult['parameters'] {
  const describe = (name: string): ParameterResult => {
    if (fixed.has(name)) return { value: fixed.get(name) ?? null, error: null, fixed: true }
    return fit ? fittedParameter(fit, free.indexOf(name)) : { value: null, error: null }
  }
  return Object.fromEntries(names.map((name) => [name, describe(name)]))
}

export function covarianceOf(
  names: string[],
  covariance?: Pick<ParameterCovariance, 'error' | 'between'>
): FitResult['covariance'] {
  const errors = names.map((_, j) => covariance?.error(j) ?? NaN)
  const matrix = names.map((_, i) => names.map((_, j) => covariance?.between(i, j) ?? NaN))
  return {
    names,
    matrix: matrix.map((row) => row.map(finiteOrNull)),
    correlation: matrix.map((row, i) =>
      row.map((value, j) => finiteOrNull(i === j && value > 0 ? 1 : clamp(value / errors[i] / errors[j], -1, 1)))
    )
  }
}

/** Where a fit stopped is no estimate of anything, so a failed result holds no fitted number. */
export function failedResult(cost: TotalCost, solution: Solution): FitResult {
  const { problem } = cost
  const hints = solution.outcome === 'undefined' ? [] : notNormalized(problem, solution.p)
  return {
    status: 'failed',
    parameters: parametersOf(problem),
    derived: Object.fromEntries([...problem.derived.keys()].map((name) => [name, { value: null, error: null }])),
    covariance: covarianceOf(problem.free),
    statistics: emptyStatistics(problem),
    errorMethod: 'The fit failed, so no errors were computed.',
    warnings: [
      explainFailure(cost, solution),
      ...hints,
      ...beyondRange(problem, solution.p, true),
      ...noFreedom(problem),
      ...problem.warnings
    ]
  }
}

/** Start values are respected, but a user whom they led to a poor minimum should hear of the good one. */
function betterMinimum({ cost, value }: BestFit, progress?: Progress): Warning[] {
  const { problem } = cost
  const sample = sampleOf(problem)
  let better = new Solver(sample ? new TotalCost(sample) : cost, progress).unaided()
  if (sample && !(cost.value(better.p) < value)) return []
  if (sample) better = descend(cost, better.p)
  if (better.outcome !== 'converged' || !(better.value < value - 9 * cost.unit(better.value))) return []
  const values = conventional(problem, better.p)
  const place = problem.free.map((name, j) => `${name} = ${brief(values[j], 6)}`).join(', ')
  return [betterMinimumWarning(`at ${place}`)]
}

export function outcomeOf(
  problem: Problem,
  { cost, solution }: Solved,
  isProfiled: boolean,
  progress?: Progress
): FitOutcome {
  const covariance =
    solution.outcome === 'converged' && solution.value < Infinity
      ? new ParameterCovariance(cost, solution.p)
      : undefined
  const moved = covariance && (covariance.factor.length > 0 || edgeParameters(problem).length === problem.free.length)
  if (!moved) return { problem, result: failedResult(cost, solution) }

  const fit: BestFit = { cost, p: solution.p, value: solution.value, covariance }
  const statistics = statisticsOf(fit)
  const combinations = determinedCombinations(fit)
  const warnings = warningsFor(fit, statistics, combinations)
  // A fair p-value proves nothing where a curve can inflate the error bars.
  const isDoubtful = mayBeInflated(cost, fit.p) || looksDoubtful({ warnings, statistics })
  const result: FitResult = {
    status: 'converged',
    parameters: parametersOf(problem, fit),
    derived: Object.fromEntries([...problem.derived.keys()].map((name) => [name, derivedEstimate(fit, name)])),
    ...(combinations.length > 0 && { combinations }),
    covariance: covarianceOf(problem.free, covariance),
    statistics,
    errorMethod: methodSentence(cost, isProfiled, covariance.approximate || covariance.folds.length > 0),
    warnings: [
      ...(solution.fromStart && isDoubtful ? betterMinimum(fit, progress) : []),
      ...warnings,
      ...beyondRange(
        problem,
        fit.p,
        warnings.some(({ code }) => code === 'poor-fit')
      ),
      ...secondMinimum(fit, solution.rivals ?? []),
      ...solution.warnings,
      ...problem.warnings
    ]
  }
  return { result, problem, fit, reached: { value: fit.value, parts: [fit] } }
}
