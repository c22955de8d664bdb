/**
 * The minimum of a grouped fit. Values for the shared parameters come from ordinary fits of a few groups: alone, and
 * together, since one curve may not tell the parameters apart. Each set is tried on a small panel of groups, and the
 * best goes on to all.
 */
import { clamp, mean, pick, squaresAboutMean, sum } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import type { Model } from '../kernel/model'
import type { Limits } from '../minimize/limits'
import { degreesOfFreedom, isDynamic, modelsOf, type Problem } from '../problem/problem'
import type { Progress } from '../progress'
import { solve } from '../solve'
import { confinedTo } from '../solve-in-domain'
import { conventional } from '../starts/conventions'
import { isReversed, namedOrder } from '../starts/named-order'
import type { Family } from './family'
import { type Example, GroupSolver } from './group-solver'
import { overConstants } from './over-constants'
import type { Member } from './reduction'
import { type Effort, exampleOf, settle, type Settled } from './settle'
import { unitAt } from './shared-cost'

const PANEL = 6
/** More values than this are too many for the ordinary search. */
const MOST_SEARCHED = 120
/** Three standard deviations, by which a mirror image of the expected solution must be better. */
const MIRROR_HANDICAP = 9
const PATIENCE = 8
/** A search of a system takes a hundred times as long. */
const PATIENCE_FOR_SYSTEMS = 1

export const sharedLimitsOf = ({ cost, sharedAt }: Member): Limits => ({
  lower: pick(cost.lower, sharedAt),
  upper: pick(cost.upper, sharedAt)
})

export const freedomOf = (members: readonly Member[]): number =>
  sum(members.map(({ cost, sharedAt }) => degreesOfFreedom(cost.problem) + sharedAt.length)) -
  members[0].sharedAt.length

export function memberOf(family: Family, cost: TotalCost): Member {
  return { cost, sharedAt: family.shared.map((name) => cost.problem.free.indexOf(name)) }
}

/** The group with the largest signal first, then groups from all along the list, and some of each dataset. */
function panelOf({ groups, labelled }: Family, members: readonly Member[]): number[] {
  const signals = members.map(({ cost }) => sum(cost.problem.datasets.map(({ y }) => squaresAboutMean(y) || 0)))
  const bySignal = [...members.keys()].sort((a, b) => signals[b] - signals[a])
  const clear = bySignal.slice(0, Math.max(PANEL, Math.ceil(0.75 * members.length))).sort((a, b) => a - b)
  const spread = [1, 0, 0.5, 0.25, 0.75, 0.9, 0.1].map((share) => clear[Math.round(share * (clear.length - 1))])
  const covering: number[] = []
  const formulaOf = (d: number): string => String(labelled[d].request.model)
  const covered = new Set<string>()
  for (const g of bySignal) {
    const formulas = groups[g].pieces.map(({ dataset }) => formulaOf(dataset))
    if (formulas.some((formula) => !covered.has(formula))) covering.push(g)
    for (const formula of formulas) covered.add(formula)
  }
  return [...new Set([...covering, ...spread, ...bySignal])].slice(0, Math.max(PANEL, covering.length))
}

/** Whether a group alone would be written with other signs, or Top and Bottom exchanged, and so with other shared values. */
function isMirrored({ cost: { problem }, sharedAt }: Member, p: Float64Array): boolean {
  const isUnusual = p.some((value) => value < 0) || namedOrder(problem).some((pair) => isReversed(p, pair))
  const usual = isUnusual ? conventional(problem, p) : p
  const changesSign = p.some((value, j) => value < 0 && usual[j] > 0 && !p.includes(usual[j]))
  const changesOrder = namedOrder(problem).some((pair) => isReversed(p, pair) && !isReversed(usual, pair))
  return (changesSign || changesOrder) && sharedAt.some((j) => Math.abs(usual[j] - p[j]) > 1e-3 * Math.abs(p[j]))
}

const hasSeveralShapes = (model: Model): boolean => model.summands().filter(({ isLinear }) => !isLinear).length > 1

/** What an ordinary fit of a few groups found. */
interface Seed {
  examples: Example[]
  isFromStart: boolean
}

class GroupSearch {
  private readonly panel: number[]
  private readonly examples: Example[] = []
  private readonly effort: Effort
  private readonly isSystem: boolean
  private best?: Settled
  private noise?: number
  private isFromStart = false

  constructor(
    private readonly family: Family,
    private readonly members: readonly Member[],
    usesStarts: boolean,
    private readonly progress?: Progress
  ) {
    this.panel = panelOf(family, members)
    this.isSystem = members.some(({ cost }) => isDynamic(cost.problem))
    this.effort = { limits: sharedLimitsOf(members[0]), ndf: freedomOf(members), patience: 0, usesStarts }
  }

  private solved(problem: Problem): ReturnType<typeof solve> {
    const start = this.effort.usesStarts ? problem.start : problem.start.map(() => NaN)
    return solve(confinedTo(new TotalCost({ ...problem, start })), this.progress)
  }

  private alone(g: number): Seed | undefined {
    const member = this.members[g]
    const solution = this.solved(member.cost.problem)
    if (solution.value === Infinity) return undefined
    const { meanSquare, ndf } = new GroupSolver(member, pick(solution.p, member.sharedAt)).judge(solution)
    const ownNdf = ndf - member.sharedAt.length
    if (ownNdf >= 3) this.noise = Math.max(this.noise ?? 0, (meanSquare * ndf) / ownNdf)
    return { examples: [exampleOf(member, solution.p)], isFromStart: solution.fromStart }
  }

  /** With `isPooled`, the groups differ only by their fixed values. */
  private together(places: readonly number[], isPooled: boolean): Seed | undefined {
    const { family, members } = this
    const keyOf = (name: string, g: number): string => family.settings.keyOf(name, family.groups[g].label)
    const freeIn = (g: number): string[] => members[g].cost.problem.free
    const meant = (name: string, g: number): string =>
      keyOf(name, isPooled ? (places.find((first) => freeIn(first).includes(name)) ?? g) : g)
    const ties = places.flatMap((g) => freeIn(g).map((name) => [keyOf(name, g), meant(name, g)] as const))
    const groups = places.map((g) => family.groups[g])
    if (sum(groups.map(({ names }) => names.length)) > MOST_SEARCHED) return undefined
    const problem = family.joint(groups, new Map(ties.filter(([key, other]) => key !== other)))
    const { p, value, fromStart } = this.solved(problem)
    if (value === Infinity) return undefined
    const examples = places.map(
      (g) => new Map(freeIn(g).map((name) => [name, p[problem.free.indexOf(meant(name, g))]]))
    )
    return { examples, isFromStart: fromStart }
  }

  private pooled(): Seed | undefined {
    const surface = overConstants(
      this.family,
      this.members.map(({ cost }) => cost.problem)
    )
    if (!surface) return this.together(this.panel, true)
    const { p, value, fromStart } = this.solved(surface)
    const example = new Map(surface.free.map((name, j) => [name, p[j]]))
    return value < Infinity ? { examples: [example], isFromStart: fromStart } : undefined
  }

  private attempt(seed: Seed | undefined): void {
    if (!seed) return
    const { lower, upper } = this.effort.limits
    const [first] = seed.examples
    const shared = Float64Array.from(this.family.shared, (name, n) => clamp(first.get(name) ?? 1, lower[n], upper[n]))
    const members = this.panel.map((g) => this.members[g])
    const effort = { ...this.effort, ndf: freedomOf(members), noise: this.noise }
    const settled = settle(members, shared, [...seed.examples, ...this.examples], effort)
    this.examples.push(...seed.examples)
    this.isFromStart ||= seed.isFromStart && settled.outcome === 'converged'
    const unit = unitAt(members, settled.value, effort.ndf)
    const height = ({ value, outcome, minima }: Settled): number => {
      const mirrored = members.filter((member, n) => isMirrored(member, minima[n].p)).length
      return value + unit * (Number(outcome !== 'converged') + (2 * mirrored > members.length ? MIRROR_HANDICAP : 0))
    }
    if (!this.best || !(height(this.best) <= height(settled) + 1e-3 * unit)) this.best = settled
  }

  /** Whether the panel fits together about as well as its groups do alone. */
  private get looksRight(): boolean {
    const { best } = this
    if (best?.outcome !== 'converged') return false
    const verdicts = this.panel.map((g, n) => new GroupSolver(this.members[g], best.p).judge(best.minima[n]))
    const meanSquare = mean(verdicts.map((verdict) => verdict.meanSquare))
    const random = verdicts.filter(({ isRandom }) => isRandom).length
    return meanSquare <= 1.5 * (this.noise ?? 0) && random >= 0.6 * verdicts.length
  }

  private tryPanel(): void {
    const { panel, family } = this
    const attempts = [
      (): Seed | undefined => this.alone(panel[0]),
      (): Seed | undefined => this.together(panel.slice(0, 2), false),
      (): Seed | undefined => this.pooled(),
      (): Seed | undefined => this.alone(panel[1]),
      (): Seed | undefined => this.together(panel.slice(0, 3), false),
      (): Seed | undefined => this.alone(panel[panel.length - 1])
    ]
    // One curve cannot say which of two like terms is the shared one.
    const least = !this.isSystem && modelsOf(family.whole).some(hasSeveralShapes) ? 2 : 1
    for (const [n, seed] of attempts.entries()) {
      this.attempt(seed())
      const isEnough = panel.length === 1 || family.shared.length === 0 || this.isFromStart
      if (this.best && (isEnough || (n + 1 >= least && this.looksRight))) return
    }
  }

  run(): Settled {
    this.tryPanel()
    const { best, members, progress } = this
    const { lower, upper } = this.effort.limits
    const found = best?.minima.map(({ p }, n) => exampleOf(members[this.panel[n]], p)) ?? [new Map()]
    const shared = best?.p ?? lower.map((low, n) => clamp(1, low, upper[n]))
    const patience = this.isSystem ? PATIENCE_FOR_SYSTEMS : PATIENCE
    return settle(members, shared, [...found, ...this.examples], {
      ...this.effort,
      patience,
      progress,
      noise: this.noise
    })
  }
}

/** Within the domain of the parameters, which the members' costs have as their limits. */
export function solveGroups(
  family: Family,
  members: readonly Member[],
  usesStarts: boolean,
  progress?: Progress
): Settled {
  return new GroupSearch(family, members, usesStarts, progress).run()
}
