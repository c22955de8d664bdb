/** A grouped request from its checks to its result. */
import type { FitRequest } from '@shared/contract/request'
import type { FitResult, Warning } from '@shared/contract/result'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { sum } from '@shared/numeric/arrays'
import { didYouMean } from '@shared/words'
import { addAnalyses, addCurves, checkAnalyses } from '../analyses'
import { secondMinimum } from '../diagnostics/second-minimum'
import { looksDoubtful } from '../diagnostics/start-values'
import { statisticsFrom, type Sums, sumsOf } from '../diagnostics/statistics'
import { type FitOutcome, type Grouped, outcomeOf } from '../outcome'
import { degreesOfFreedom, type Problem } from '../problem/problem'
import type { Progress } from '../progress'
import { addBlockAnalyses } from './block-analyses'
import { BlockFit } from './block-fit'
import { blockResult, failedBlockResult, groupCovariance } from './block-result'
import { Family } from './family'
import { Focuser } from './focus'
import { goodnessWarnings, groupResult, type Share } from './goodness'
import { firstDatasetOf, solveJointly } from './joint-fit'
import { betterShared, type GroupsMinimum, minimumFrom, minimumOf } from './minimum'
import { inGroups } from './remarks'

/** Up to so many groups and free values, the dense equations are as quick, and allow every analysis. */
const MOST_JOINED = 24

/** All values and constraints, for counting. Its models do not take those values. */
function overallOf(family: Family, singles: readonly Problem[]): Problem {
  const entries = singles.flatMap(({ fixed }, g) =>
    [...fixed].map(([name, value]) => [family.settings.keyOf(name, family.groups[g].label), value] as const)
  )
  const fixed = new Map(entries)
  const free = family.keys.filter((key) => !fixed.has(key))
  return {
    ...family.whole,
    names: family.keys,
    fixed,
    free,
    constraints: singles.flatMap(({ constraints }) => constraints)
  }
}

function total(shares: readonly Share[]): Sums {
  const of = (name: keyof Sums): number => sum(shares.map(({ sums }) => sums[name]))
  return {
    value: of('value'),
    constant: of('constant'),
    chi2: of('chi2'),
    sse: of('sse'),
    weightedSse: of('weightedSse')
  }
}

export class GroupPlan {
  readonly family: Family
  /** Its names, fixed values and degrees of freedom are those of the whole fit. */
  readonly problem: Problem
  private readonly singles: Problem[]
  private readonly joint?: Problem

  constructor(
    private readonly request: FitRequest,
    ties?: ReadonlyMap<string, string>,
    mostJoined = MOST_JOINED
  ) {
    const family = new Family(request, ties)
    this.family = family
    this.singles = family.groups.map((group) => family.single(group))
    const overall = overallOf(family, this.singles)
    const isSmall =
      Math.max(family.groups.length, overall.free.length) <= mostJoined && family.keys.length <= LIMITS.parameters
    this.joint = family.isTied || isSmall ? family.joint(family.groups) : undefined
    this.problem = this.joint ?? overall
    this.check()
  }

  /** The group that a band or a prediction is for. */
  private chosen(label: string | number | undefined, field: string): number {
    const { groups } = this.family
    const isChosen = (group: Family['groups'][number]): boolean =>
      label === undefined ? group.pieces[0].dataset === 0 : group.label === String(label)
    const group = groups.findIndex(isChosen)
    if (group >= 0 || label === undefined) return Math.max(0, group)
    const advice = didYouMean(
      String(label),
      groups.map((own) => own.label)
    )
    throw new InputError(`${field}.group is "${label}", and no group with points is called that.${advice}`)
  }

  private check(): void {
    const { band, predict, bootstrap, replicates, contours, convergence, identifiability } = this.request
    if (replicates)
      throw new InputError('Sets of replicates cannot be fitted alone in a fit of groups. Make each set a group.')
    if (bootstrap?.groups)
      throw new InputError(
        'In a fit of groups, the stratified bootstrap draws within each group and x. Remove bootstrap.groups.'
      )
    const datasets: [] = []
    checkAnalyses({ datasets, band }, this.singles[this.chosen(band?.group, 'band')])
    checkAnalyses({ datasets, predict }, this.singles[this.chosen(predict?.group, 'predict')])
    for (const problem of this.joint ? [this.joint] : this.singles) checkAnalyses({ datasets, bootstrap }, problem)
    checkAnalyses(
      { datasets, contours: contours === true ? undefined : contours, convergence, identifiability },
      this.problem
    )
  }

  private sharesOf({ members }: GroupsMinimum, valuesOf: (group: number) => Float64Array): Share[] {
    return members.map(({ cost }, g) => {
      const p = valuesOf(g)
      const minimised = { cost, p, value: cost.value(p) }
      return { ...minimised, label: this.family.groups[g].label, sums: sumsOf(minimised) }
    })
  }

  private jointOutcome(joint: Problem, minimum: GroupsMinimum, progress?: Progress): FitOutcome {
    const { family, request } = this
    const outcome = outcomeOf(joint, solveJointly(family, joint, minimum), request.profile ?? false, progress)
    const { result, fit } = outcome
    if (!fit) return outcome
    const valueOf = (key: string): number => result.parameters[family.ties.get(key) ?? key].value ?? NaN
    const shares = this.sharesOf(minimum, (g) =>
      Float64Array.from(this.singles[g].free, (name) => valueOf(family.settings.keyOf(name, family.groups[g].label)))
    )
    result.statistics = statisticsFrom(sumsOf(fit), family.whole, joint.free.length, degreesOfFreedom(joint))
    result.groups = shares.map(groupResult)
    addAnalyses(result, { ...request, band: undefined, predict: undefined }, fit, progress)
    const grouped: Grouped = {
      family,
      fitOf: (group) => ({ fit, problem: fit.cost.problem, first: firstDatasetOf(family, group) }),
      between(first, second) {
        const [i, j] = [first, second].map((key) => joint.free.indexOf(key))
        return i < 0 || j < 0 ? 0 : fit.covariance.between(i, j)
      }
    }
    result.warnings = result.warnings.map((warning) => this.withGroups(warning))
    result.warnings.push(...goodnessWarnings(family, shares, result))
    return { ...outcome, grouped, reached: { value: fit.value, parts: family.isTied ? [fit] : shares } }
  }

  private blockOutcome(minimum: GroupsMinimum, progress?: Progress): FitOutcome {
    const { family, problem } = this
    if (minimum.outcome !== 'converged' || minimum.minima.every(({ outcome }) => outcome !== 'converged'))
      return { problem, result: failedBlockResult(family, problem, minimum) }
    const block = new BlockFit(family, minimum, problem.fixed)
    if (problem.free.length > 0 && block.fits.every((fit) => !fit?.covariance.factor.length))
      return { problem, result: failedBlockResult(family, problem, minimum) }
    const shares = this.sharesOf(minimum, (g) => minimum.minima[g].p)
    const statistics = statisticsFrom(total(shares), family.whole, problem.free.length, degreesOfFreedom(problem))
    const result = blockResult(block, problem, statistics)
    result.groups = shares.map((share, g) => {
      const covariance = groupCovariance(block, problem, g)
      return { ...groupResult(share), ...(covariance && { covariance }) }
    })
    result.warnings.push(...goodnessWarnings(family, shares, result))
    addBlockAnalyses(result, this.request, block, progress)
    const grouped: Grouped = {
      family,
      fitOf: (group) => ({ fit: block.fits[group], problem: this.singles[group], first: 0 }),
      between: (first, second) => block.between(first, second)
    }
    return { problem, result, grouped, reached: { value: minimum.value, parts: shares } }
  }

  private addCurves(result: FitResult, grouped: Grouped): void {
    const { band, predict } = this.request
    for (const [field, asked] of [
      ['band', { band }],
      ['predict', { predict }]
    ] as const) {
      const { fit, first } = grouped.fitOf(this.chosen(this.request[field]?.group, field))
      if (fit) addCurves(result, asked, fit, first)
    }
  }

  private secondMinima(minimum: GroupsMinimum): Warning[] {
    const doubted = [...minimum.rivals].filter(
      ([g, rivals]) => rivals.length > 1 && minimum.minima[g].outcome === 'converged'
    )
    if (doubted.length === 0) return []
    const focuser = new Focuser(minimum)
    const remarks = doubted.flatMap(([group, rivals]) => {
      const fit = { ...focuser.fitOf(group, false), value: minimum.minima[group].value }
      return secondMinimum(fit, rivals).map((warning) => ({ group, warning }))
    })
    return inGroups(this.family, remarks)
  }

  /** Warnings that name the values of groups also name those groups. */
  private withGroups(warning: Warning): Warning {
    const labels = warning.parameters?.flatMap((key) => this.family.settings.split(key)?.label ?? []) ?? []
    return warning.groups || labels.length === 0 ? warning : { ...warning, groups: [...new Set(labels)] }
  }

  fit(progress?: Progress): FitOutcome {
    return this.outcomeAt(minimumOf(this.family, this.singles, progress), progress)
  }

  /** By descent alone, from a value for each parameter in each group. */
  fitFrom(valueOf: (name: string, label: string) => number): FitOutcome {
    return this.outcomeAt(minimumFrom(this.family, this.singles, valueOf))
  }

  private outcomeAt(minimum: GroupsMinimum, progress?: Progress): FitOutcome {
    const { family, joint } = this
    // Only by blocks does a group without a minimum leave the others their results.
    const areSound = [minimum, ...minimum.minima].every(({ outcome }) => outcome === 'converged')
    const joined = joint && (family.isTied || areSound) ? this.jointOutcome(joint, minimum, progress) : undefined
    const outcome = joined && (joined.fit || family.isTied) ? joined : this.blockOutcome(minimum, progress)
    const { result, grouped } = outcome
    result.local = [...family.settings.local, ...family.derived.local]
    if (grouped) {
      this.addCurves(result, grouped)
      if (looksDoubtful(result)) result.warnings.unshift(...betterShared(family, minimum, progress))
      result.warnings.push(...this.secondMinima(minimum), ...minimum.warnings)
    }
    result.warnings.push(...family.warnings)
    return outcome
  }
}
