import type { FitRequest } from '@shared/contract/request'
import { compare, contestsOf } from './comparisons/compare'
import { fTestOf } from './comparisons/f-test'
import { lackOfFit, onLackOfFit } from './comparisons/lack-of-fit'
import { simplerPlan } from './comparisons/simpler'
import type { FitOutcome } from './outcome'
import { planOf } from './plan'
import type { Progress } from './progress'
import type { Helpers } from './uncertainty/bootstrap-draws'

export type { FitOutcome }

/** Fits a valid request. Bad input throws an `InputError`; a fit that fails is a result. */
export function runFit(request: FitRequest, progress?: Progress, helpers?: Helpers): FitOutcome {
  const plan = planOf(request)
  const simpler = request.fTest && simplerPlan(request, plan)
  const contests = contestsOf(request, plan)
  const outcome = plan.fit(progress, helpers)
  const { result, reached } = outcome
  if (!reached) return outcome
  const lack = request.lackOfFit ? lackOfFit(reached.parts, result) : undefined
  if (lack) {
    result.lackOfFit = lack
    result.warnings.push(...onLackOfFit(result))
  }
  const comparisons = contests.map((contest) => compare(contest, outcome, progress))
  if (comparisons.length > 0) result.comparisons = comparisons.map(({ comparison }) => comparison)
  const test = simpler && fTestOf(outcome, simpler.fit())
  if (test) result.fTest = test.fTest
  result.warnings.push(...[...comparisons, test].flatMap((own) => own?.warnings ?? []))
  return outcome
}
