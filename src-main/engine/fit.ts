import type { FitRequest } from '@shared/contract/request'
import { simplerPlan } from './comparisons/simpler'
import { fTestOf } from './diagnostics/f-test'
import type { FitOutcome } from './outcome'
import { planOf } from './plan'
import { degreesOfFreedom } from './problem/problem'
import type { Progress } from './progress'
import type { Helpers } from './uncertainty/bootstrap-draws'

export type { FitOutcome }

/** Fits a valid request. Bad input throws an `InputError`; a fit that fails is a result. */
export function runFit(request: FitRequest, progress?: Progress, helpers?: Helpers): FitOutcome {
  const plan = planOf(request)
  const simpler = request.fTest && simplerPlan(request, plan)
  const outcome = plan.fit(progress, helpers)
  const { result } = outcome
  if (result.status === 'failed') return outcome
  if (simpler) {
    const test = fTestOf(result.statistics, simpler.fit().result.statistics, degreesOfFreedom(simpler.problem))
    result.fTest = test.fTest
    result.warnings.push(...test.warnings)
  }
  return outcome
}
