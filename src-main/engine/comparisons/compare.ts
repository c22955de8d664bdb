/** Whether a parameter differs between the groups: the fit with it shared against the fit with it local. */
import type { FitRequest, ParameterRequest } from '@shared/contract/request'
import type { Comparison, Warning } from '@shared/contract/result'
import { InputError } from '@shared/input-error'
import { finiteOrNull } from '@shared/numeric/arrays'
import { chi2Tail } from '../diagnostics/distributions'
import type { Family } from '../groups/family'
import { GroupPlan } from '../groups/fit-groups'
import type { FitOutcome } from '../outcome'
import type { Plan } from '../plan'
import { degreesOfFreedom } from '../problem/problem'
import { requireParameter } from '../problem/read-parameters'
import type { Progress } from '../progress'
import { contrastsOf } from './contrasts'
import { fTestOf } from './f-test'
import { otherFit } from './other-fit'
import { type Findings, sentenceOf } from './sentence'
import { bareRequest, settingsWithout } from './simpler'

const LEVEL = 0.95
/** In squared standard deviations: by so little, a fit may miss its minimum. */
const SLACK = 1e-3

/** A parameter, and the fit in which it is local if it was shared, or shared if it was local. */
export interface Contest {
  name: string
  wasLocal: boolean
  plan: GroupPlan
}

/** A dataset keeps being a group when no parameter is local any more. */
function withLabels(request: FitRequest, { labelled }: Family): FitRequest {
  const labelOf = (d: number): string | undefined =>
    labelled
      .find(({ origin }) => origin === d)
      ?.rows.keys()
      .next().value
  return {
    ...request,
    datasets: request.datasets.map((dataset, d) => ({ ...dataset, groups: dataset.groups ?? labelOf(d) }))
  }
}

/** One value for all groups must keep within the limits of each. */
function limited(common: ParameterRequest, own: readonly ParameterRequest[], name: string): ParameterRequest {
  const min = Math.max(...own.map((setting) => setting.min ?? common.min ?? -Infinity))
  const max = Math.min(...own.map((setting) => setting.max ?? common.max ?? Infinity))
  if (min >= max)
    throw new InputError(
      `compare names ${name}, whose limits in the groups allow no common value. Widen them for this test.`
    )
  const { start } = common
  return { ...common, min, max, start: typeof start === 'number' && start >= min && start <= max ? start : undefined }
}

function contestOf(request: FitRequest, { problem, family }: Plan, name: string): Contest {
  requireParameter(name, family?.whole.names ?? problem.names, 'compare')
  const setting = request.parameters?.[name] ?? {}
  const wasLocal = setting.local ?? false
  const keys = wasLocal ? (family?.keys.filter((key) => family.settings.split(key)?.name === name) ?? []) : [name]
  if (keys.some((key) => problem.fixed.has(key)))
    throw new InputError(
      `compare names ${name}, which is fixed${wasLocal ? ' in a group' : ''}. Only a fitted parameter can be compared.`
    )
  if (
    problem.constraints.length > 0 &&
    [name, ...keys].some((key) => problem.constraints.some(({ names }) => names.includes(key)))
  )
    throw new InputError(
      `compare names ${name}, which has a constraint. That would count once in one fit, and for each group in the other. Remove it for this test.`
    )
  const bare = family ? withLabels(bareRequest(request), family) : bareRequest(request)
  const other = {
    ...bare,
    parameters: {
      ...settingsWithout(request, name),
      [name]: {
        ...limited(
          setting,
          keys.map((key) => request.parameters?.[key] ?? {}),
          name
        ),
        local: !wasLocal
      }
    }
  }
  const plan = new GroupPlan(other)
  if (degreesOfFreedom(plan.problem) === degreesOfFreedom(problem))
    throw new InputError(`compare needs two or more groups that have ${name}. Give the data groups, or add a dataset.`)
  return { name, wasLocal, plan }
}

/** Checks the comparisons that a request asks for. */
export function contestsOf(request: FitRequest, plan: Plan): Contest[] {
  const names = [...new Set(request.compare)]
  if (names.length > 0 && plan.problem.datasets.some(({ loss }) => loss !== 'linear'))
    throw new InputError(
      'A comparison needs a likelihood or a sum of squares, and a robust loss is neither. Remove the loss or the comparison.'
    )
  return names.map((name) => contestOf(request, plan, name))
}

function excessOf(shared: FitOutcome, local: FitOutcome): number {
  const { ndf } = local.result.statistics
  const value = local.reached?.value ?? NaN
  return ((shared.reached?.value ?? NaN) - value) / (local.problem.scaled ? value / (ndf ?? NaN) : 1)
}

function testOf(
  shared: FitOutcome,
  local: FitOutcome
): Pick<Comparison, 'test' | 'statistic' | 'ndfNumerator' | 'ndfDenominator' | 'pValue'> {
  const ndfNumerator = degreesOfFreedom(shared.problem) - degreesOfFreedom(local.problem)
  const excess = excessOf(shared, local)
  const gain = excess > -SLACK ? Math.max(0, excess) : NaN
  if (!local.problem.scaled) {
    const pValue = finiteOrNull(chi2Tail(gain, ndfNumerator))
    return { test: 'likelihood-ratio', statistic: finiteOrNull(gain), ndfNumerator, ndfDenominator: null, pValue }
  }
  const { f, pValue } = fTestOf(local, shared).fTest
  return { test: 'F', statistic: f, ndfNumerator, ndfDenominator: degreesOfFreedom(local.problem), pValue }
}

/** What makes the test's p-value doubtful, or leaves it without one. */
function doubtsOn({ parameter: name, contrasts }: Findings, shared: FitOutcome, local: FitOutcome): Warning[] {
  const failed = [shared, local].find(({ reached }) => !reached)
  const none = (reason: string): Warning[] => [
    { code: 'unused-input', message: `The comparison of ${name} has no result: ${reason}` }
  ]
  if (failed)
    return none(
      `the fit with ${name} ${failed === shared ? 'shared' : 'local'} found no minimum. Share or fix another parameter, or give it limits.`
    )
  if (excessOf(shared, local) < -SLACK)
    return none(
      `the fit with ${name} shared is the better one, so the other is not at its best minimum. Remove or change the start values.`
    )
  // For a linear model, no single difference can be further from 0 than the root of the excess.
  const isAtOdds = contrasts.some(
    ({ difference: { value, error } }) => ((value ?? 0) / (error ?? 1)) ** 2 > 9 + 10 * excessOf(shared, local)
  )
  if (isAtOdds) {
    const message = `The test and the intervals of the comparison of ${name} disagree: with ${name} shared, other parameters can take over its part. Trust neither until limits keep them from that.`
    return [{ code: 'approximate-errors', message }]
  }
  const isPoor = !local.problem.scaled && (local.result.statistics.pValue ?? 1) < 0.001
  const isOpen = local.result.warnings.some(({ code }) => code === 'unidentifiable' || code === 'at-bound')
  const reason = isPoor
    ? 'the points scatter more than their uncertainties allow, which makes any difference look significant. Correct or remove the uncertainties'
    : 'some value is undetermined or on a limit. Share or fix another parameter, or leave out that group'
  const message = `The p-value and the intervals of the comparison of ${name} are only rough: with ${name} local, ${reason}.`
  return isPoor || isOpen ? [{ code: 'approximate-errors', message }] : []
}

export function compare(
  { name, wasLocal, plan }: Contest,
  own: FitOutcome,
  progress?: Progress
): { comparison: Comparison; warnings: Warning[] } {
  const found = otherFit(plan, name, own, progress)
  const shared = wasLocal ? found : own
  const local = wasLocal ? own : found
  const labels = plan.family.groups.filter(({ names }) => names.includes(name)).map(({ label }) => label)
  const findings = {
    parameter: name,
    ...testOf(shared, local),
    aicc: { shared: shared.result.statistics.aicc, local: local.result.statistics.aicc },
    level: LEVEL,
    contrasts: contrastsOf(local, name, LEVEL)
  }
  return {
    comparison: { ...findings, sentence: sentenceOf(findings, labels) },
    warnings: doubtsOn(findings, shared, local).map((warning) => ({ ...warning, compared: name }))
  }
}
