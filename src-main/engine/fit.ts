import type { FitRequest } from '@shared/contract/request'
import { addAnalyses, checkAnalyses, simplerRequest } from './analyses'
import { fTestOf } from './diagnostics/f-test'
import { type FitOutcome, outcomeOf } from './outcome'
import { prepare } from './problem/prepare'
import { degreesOfFreedom } from './problem/problem'
import type { Progress } from './progress'
import { solveInDomain } from './solve-in-domain'
import type { Helpers } from './uncertainty/bootstrap-draws'

export type { FitOutcome }

/** Fits a valid request. Bad input throws an `InputError`; a fit that fails is a result. */
export function runFit(request: FitRequest, progress?: Progress, helpers?: Helpers): FitOutcome {
  const problem = prepare(request)
  checkAnalyses(request, problem)
  const outcome = outcomeOf(problem, solveInDomain(problem, progress), request.profile ?? false, progress)
  const { result, fit } = outcome
  if (!fit) return outcome
  addAnalyses(result, request, fit, progress, helpers)
  if (request.fTest) {
    const simpler = runFit(simplerRequest(request))
    const test = fTestOf(result.statistics, simpler.result.statistics, degreesOfFreedom(simpler.problem))
    result.fTest = test.fTest
    result.warnings.push(...test.warnings)
  }
  return outcome
}
