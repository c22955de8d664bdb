/** The result of a fit that is held group by group. */
import type { Combination, FitResult, Statistics, Warning } from '@shared/contract/result'
import { renameInFormula } from '@shared/formula/rename'
import { LIMITS } from '@shared/limits'
import { TotalCost } from '../costs/total-cost'
import { explainFailure } from '../diagnostics/failure'
import { methodSentence } from '../diagnostics/method-sentence'
import { emptyStatistics } from '../diagnostics/statistics'
import { noFreedom } from '../diagnostics/warnings'
import { covarianceOf, parametersOf } from '../outcome'
import type { Problem } from '../problem/problem'
import { determinedCombinations } from '../uncertainty/combinations'
import type { BlockFit } from './block-fit'
import { blockWarnings } from './block-warnings'
import type { Family } from './family'
import { Focuser } from './focus'
import type { GroupsMinimum } from './minimum'
import { inGroups } from './remarks'

const isListedWhole = ({ free }: Problem): boolean => free.length <= LIMITS.parameters

export function covarianceAmong(block: BlockFit, keys: string[]): FitResult['covariance'] {
  const errors = keys.map((key) => block.parameter(key).error ?? NaN)
  return covarianceOf(keys, { error: (j) => errors[j], between: (i, j) => block.between(keys[i], keys[j]) })
}

/** A group's own, where the result's covariance cannot hold all values. */
export function groupCovariance(block: BlockFit, overall: Problem, group: number): FitResult['covariance'] | undefined {
  const { family, minimum } = block
  if (isListedWhole(overall)) return undefined
  const keys = minimum.members[group].cost.problem.free.map((name) =>
    family.settings.keyOf(name, family.groups[group].label)
  )
  return covarianceAmong(block, keys)
}

function keyedCombinations({ settings, groups }: Family, byGroup: readonly Combination[][]): Combination[] {
  const keyed = byGroup.flatMap((own, g) =>
    own.map((combination) => {
      const keys = new Map(combination.parameters.map((name) => [name, settings.keyOf(name, groups[g].label)]))
      return { ...combination, formula: renameInFormula(combination.formula, keys), parameters: [...keys.values()] }
    })
  )
  return [...new Map(keyed.map((combination) => [combination.formula, combination])).values()]
}

export function blockResult(block: BlockFit, overall: Problem, statistics: Statistics): FitResult {
  const { family, leadFit } = block
  const byGroup = block.fits.map((fit) => (fit ? determinedCombinations(fit) : []))
  const combinations = keyedCombinations(family, byGroup)
  const { approximate, folds } = leadFit.covariance
  return {
    status: 'converged',
    parameters: Object.fromEntries(family.keys.map((key) => [key, block.parameter(key)])),
    derived: Object.fromEntries(family.derived.values.map(({ key, name, group }) => [key, block.derived(name, group)])),
    ...(combinations.length > 0 && { combinations }),
    covariance: covarianceAmong(block, isListedWhole(overall) ? overall.free : family.shared),
    statistics,
    errorMethod: methodSentence(
      new TotalCost({ ...family.whole, constraints: overall.constraints, grouping: leadFit.cost.problem.grouping }),
      family.request.profile ?? false,
      approximate || folds.length > 0
    ),
    warnings: [...noFreedom(overall), ...blockWarnings(block, statistics, byGroup)]
  }
}

function whyFailed(family: Family, minimum: GroupsMinimum): Warning[] {
  const { members, minima, outcome } = minimum
  const lacking = minima.findIndex(({ value }) => !(value < Infinity))
  const group = Math.max(0, lacking)
  const warning =
    lacking >= 0
      ? explainFailure(members[group].cost, minima[group])
      : explainFailure(
          new Focuser(minimum).costOf(0, true),
          outcome === 'converged' ? minima[0] : { ...minima[0], outcome }
        )
  return inGroups(family, [{ group, warning }])
}

export function failedBlockResult(family: Family, overall: Problem, minimum: GroupsMinimum): FitResult {
  return {
    status: 'failed',
    parameters: parametersOf(overall),
    derived: Object.fromEntries(family.derived.values.map(({ key }) => [key, { value: null, error: null }])),
    covariance: covarianceOf(isListedWhole(overall) ? overall.free : family.shared),
    statistics: emptyStatistics(overall),
    errorMethod: 'The fit failed, so no errors were computed.',
    warnings: [...whyFailed(family, minimum), ...noFreedom(overall)]
  }
}
