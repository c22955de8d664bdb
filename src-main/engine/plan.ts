/** A request that has passed its checks, and can be counted before it is fitted. */
import type { FitRequest } from '@shared/contract/request'
import { addAnalyses, checkAnalyses } from './analyses'
import { GroupPlan } from './groups/fit-groups'
import { isGrouped } from './groups/labels'
import { type FitOutcome, outcomeOf } from './outcome'
import { prepare } from './problem/prepare'
import type { Problem } from './problem/problem'
import type { Progress } from './progress'
import { solveInDomain } from './solve-in-domain'
import type { Helpers } from './uncertainty/bootstrap-draws'

export interface Plan {
  problem: Problem
  family?: GroupPlan['family']
  fit(progress?: Progress, helpers?: Helpers): FitOutcome
}

/** With `ties`, a group's value under each key is the one under the other. */
export function planOf(request: FitRequest, ties?: ReadonlyMap<string, string>): Plan {
  if (isGrouped(request)) return new GroupPlan(request, ties)
  const problem = prepare(request)
  checkAnalyses(request, problem)
  return {
    problem,
    fit(progress, helpers) {
      const outcome = outcomeOf(problem, solveInDomain(problem, progress), request.profile ?? false, progress)
      if (outcome.fit) addAnalyses(outcome.result, request, outcome.fit, progress, helpers)
      return outcome
    }
  }
}
