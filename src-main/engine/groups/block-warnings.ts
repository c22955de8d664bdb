/** The warnings of an ordinary fit, for a fit that is held group by group. */
import type { Combination, Statistics, Warning } from '@shared/contract/result'
import { TotalCost } from '../costs/total-cost'
import { atBound } from '../diagnostics/at-bound'
import { beyondRange } from '../diagnostics/beyond-range'
import { explainFailure } from '../diagnostics/failure'
import { looseRates, probeDeadline } from '../diagnostics/loose-rates'
import { poorApproximation } from '../diagnostics/poor-approximation'
import { poorFit } from '../diagnostics/poor-fit'
import { relativeScatter } from '../diagnostics/relative-scatter'
import { lopsided, unidentifiable } from '../diagnostics/undetermined'
import { notCounts, notNormalized, onErrors, sunkByScale, tooNarrowLoss } from '../diagnostics/warnings'
import { asMeasured, onLargestShift } from '../diagnostics/x-values'
import { isDynamic } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import type { BlockFit } from './block-fit'
import { descendTogether } from './descend-together'
import { optionsOf } from './minimum'
import { localPlaces } from './reduction'
import { inGroups, type Remark } from './remarks'

/** Those that name one of the parameters `among`. */
function onParameters(
  fit: BestFit,
  combinations: readonly Combination[],
  among: number[],
  deadline: number
): Warning[] {
  const { problem } = fit.cost
  const bounded = atBound(fit)
  const named = bounded.flatMap(({ parameters = [] }) => parameters)
  const loose = isDynamic(problem) ? looseRates(fit, named, among, deadline) : lopsided(fit, named, among)
  return [...unidentifiable(fit, combinations), ...bounded, ...loose].filter(({ parameters = [] }) =>
    among.some((j) => parameters.includes(problem.free[j]))
  )
}

function onData(fit: BestFit, isPoor: boolean): Warning[] {
  const { problem } = fit.cost
  return [
    ...notNormalized(problem, fit.p),
    ...tooNarrowLoss(fit),
    ...notCounts(problem),
    ...poorApproximation(fit),
    ...relativeScatter(fit),
    ...beyondRange(problem, fit.p, isPoor)
  ]
}

function adrift({ minimum, focuser }: BlockFit, group: number): Warning {
  const { cost, sharedAt } = minimum.members[group]
  const { message } = explainFailure(focuser.costOf(group, false), minimum.minima[group])
  const parameters = cost.problem.free.filter((_, j) => !sharedAt.includes(j))
  return { code: 'unidentifiable', parameters, message: `Its own values are left empty. ${message}` }
}

function unstatedXValues(block: BlockFit): Warning[] {
  const { minimum } = block
  const problems = minimum.members.map(({ cost }) => asMeasured(cost.problem))
  if (!problems.some(Boolean)) return []
  const members = minimum.members.map((member, g) => ({
    ...member,
    cost: new TotalCost(problems[g] ?? member.cost.problem)
  }))
  const { minima } = descendTogether(members, minimum, optionsOf(members))
  const shifts = [...block.places].map(([name, { group, j }]) => ({
    name,
    set: minimum.minima[group].p[j],
    measured: minima[group].p[j],
    error: block.parameter(name).error ?? NaN
  }))
  return onLargestShift(shifts)
}

/** `combinations` are those of each group. */
export function blockWarnings(
  block: BlockFit,
  statistics: Statistics,
  combinations: readonly Combination[][]
): Warning[] {
  const { family, minimum, lead, leadFit } = block
  const poor = poorFit(leadFit, statistics)
  const deadline = probeDeadline()
  const { sharedAt } = minimum.members[lead]
  const shared = onParameters(leadFit, combinations[lead], [...sharedAt], deadline).filter(({ parameters = [] }) =>
    parameters.every((name) => family.shared.includes(name))
  )
  const remarks = block.fits.flatMap((fit, group): Remark[] => {
    if (!fit) return [{ group, warning: adrift(block, group) }]
    const local = localPlaces(minimum.members[group])
    const rough = fit.covariance.approximate && !leadFit.covariance.approximate ? onErrors(fit, statistics) : []
    const warnings = [
      ...onParameters(fit, combinations[group], local, deadline),
      ...onData(fit, poor.length > 0),
      ...rough
    ]
    return warnings.map((warning) => ({ group, warning }))
  })
  const first = block.fits[0] ?? leadFit
  const overall = [
    ...sunkByScale(leadFit, statistics),
    ...onErrors(leadFit, statistics),
    ...onErrors(first, statistics)
  ]
  return [
    ...shared,
    ...poor,
    ...inGroups(family, remarks),
    ...unstatedXValues(block),
    ...new Map(overall.map((warning) => [warning.message, warning])).values()
  ]
}
