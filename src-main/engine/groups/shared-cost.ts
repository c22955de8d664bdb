/**
 * The cost of some groups over the shared parameters s alone: F(s) = Σ min F_g(s, l_g), each minimum taken over the
 * group's own local parameters. Its local model is the Schur complement of the block-arrow equations, folded in one
 * group at a time, so work and memory grow in proportion to the groups. Each group has a trust region of its own, and
 * one that runs away holds up no other.
 */
import { addScaled, sum } from '@shared/numeric/arrays'
import { clampTo, holding, type Limits } from '../minimize/limits'
import type { LocalModel, Objective } from '../minimize/local-model'
import { minimize, type Minimum } from '../minimize/trust-region'
import { absorbReduction, type Member, reduce, type Reduction } from './reduction'

/** In standard deviations. The cost errs by its square in each group. */
const TOLERANCE = 1e-6
const MOST_STEPS = 40
/** For a group that did not arrive the time before, and most likely has no minimum. */
const MOST_STEPS_ADRIFT = 8

interface State {
  shared: Float64Array
  minima: Minimum[]
  reductions?: (Reduction | undefined)[]
}

export interface SharedOptions {
  limits: Limits
  /** Of the whole fit. */
  ndf: number
  /** The groups always start from where they were given, so that a far excursion leaves no trace. */
  isAnchored?: boolean
}

/** The rise of the cost that counts as one standard deviation, in a fit of these groups that has `ndf`. */
export const unitAt = (members: readonly Member[], value: number, ndf: number): number =>
  members[0]?.cost.problem.scaled ? value / Math.max(1, ndf) : 1

export function withShared({ sharedAt }: Member, p: Float64Array, shared: Float64Array): Float64Array {
  const moved = p.slice()
  sharedAt.forEach((j, n) => (moved[j] = shared[n]))
  return moved
}

export function holdingShared(limits: Limits, { sharedAt }: Member, shared: Float64Array): Limits {
  return holding(
    limits,
    sharedAt.map((j, n) => [j, shared[n]] as const)
  )
}

/** Over the local parameters alone. It never ends where the cost has no slope, unless it began there. */
export function descendLocally(member: Member, start: Float64Array, iterations = MOST_STEPS): Minimum {
  const { cost, sharedAt, heldAt = [] } = member
  const limits = holding(
    cost,
    [...sharedAt, ...heldAt].map((j) => [j, start[j]] as const)
  )
  const minimum = minimize(cost, start, { limits, tolerance: TOLERANCE, iterations, method: cost.problem.method })
  if (minimum.outcome === 'converged' || minimum.outcome === 'undefined' || reduce(member, minimum.p)) return minimum
  return { p: start, value: cost.value(start), outcome: 'stalled' }
}

export class SharedCost implements Objective {
  readonly lower: Float64Array
  readonly upper: Float64Array
  readonly precision: number
  /** Where the groups start from: the last point whose slope was asked for. */
  private base: State
  private last?: State

  /** `minima` are those of the members for these shared values, or near them. */
  constructor(
    readonly members: readonly Member[],
    shared: Float64Array,
    minima: readonly Minimum[],
    private readonly options: SharedOptions
  ) {
    this.lower = options.limits.lower
    this.upper = options.limits.upper
    this.precision = members.reduce((most, { cost }) => Math.max(most, cost.precision), 0)
    this.base = { shared, minima: [...minima] }
    if (options.isAnchored) this.reductionsOf(this.base)
  }

  /** The local parameters follow the shared ones along their response, unless staying is better. */
  private startOf(g: number, shared: Float64Array): Float64Array {
    const member = this.members[g]
    const { p, value } = this.base.minima[g]
    const stayed = withShared(member, p, shared)
    const responses = this.base.reductions?.[g]?.responses
    if (!responses) return stayed
    const moved = p.slice()
    responses.forEach((response, n) => addScaled(moved, shared[n] - this.base.shared[n], response))
    const followed = clampTo(member.cost, withShared(member, moved, shared))
    const height = member.cost.value(followed)
    const isFair = height <= value + 4 * member.cost.unit(value)
    return isFair || height <= member.cost.value(stayed) ? followed : stayed
  }

  private stateAt(shared: Float64Array): State {
    const known = [this.last, this.base].find(
      (state) => this.last && state?.shared.every((value, n) => value === shared[n])
    )
    if (known) return known
    const minima = this.members.map((member, g) => {
      const isAdrift = this.base.minima[g].outcome !== 'converged'
      return descendLocally(member, this.startOf(g, shared), isAdrift ? MOST_STEPS_ADRIFT : MOST_STEPS)
    })
    this.last = { shared: shared.slice(), minima }
    return this.last
  }

  private reductionsOf(state: State): (Reduction | undefined)[] {
    return (state.reductions ??= this.members.map((member, g) => reduce(member, state.minima[g].p)))
  }

  minimaAt(shared: Float64Array): Minimum[] {
    return [...this.stateAt(shared).minima]
  }

  reductionsAt(shared: Float64Array): (Reduction | undefined)[] {
    return this.reductionsOf(this.stateAt(shared))
  }

  value(shared: Float64Array): number {
    return sum(this.stateAt(shared).minima.map(({ value }) => value))
  }

  linearize(shared: Float64Array, local: LocalModel): number {
    const value = this.value(shared)
    if (!Number.isFinite(value)) return Infinity
    for (const reduction of this.reductionsAt(shared)) {
      if (!reduction) return Infinity
      absorbReduction(local, reduction)
    }
    if (!this.options.isAnchored) this.base = this.stateAt(shared)
    return value
  }

  unit(value: number): number {
    return unitAt(this.members, value, this.options.ndf)
  }
}
