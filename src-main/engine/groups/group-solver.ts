/** One group's local parameters, for given values of the shared ones. */
import { concatenate, indicesWhere } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import { descend, hasKinks } from '../minimize/descend'
import { clampTo } from '../minimize/limits'
import { minimize, type Minimum } from '../minimize/trust-region'
import { Solver } from '../solve'
import { looksRandom } from '../starts/clues'
import { conventional } from '../starts/conventions'
import { SeparableCost } from '../starts/separable-cost'
import { loosenessOf, type Member, reduce } from './reduction'
import { holdingShared } from './shared-cost'

/** Values that suited another group, by name. */
export type Example = ReadonlyMap<string, number>

/** How far a minimum looks as it should. */
export interface Verdict {
  /** The weighted squares of the residuals, for each degree of freedom. */
  meanSquare: number
  ndf: number
  isRandom: boolean
  /** The largest relative error of a nonlinear parameter; ∞ unless the minimum is a proper one. */
  looseness: number
}

export class GroupSolver {
  /** With the shared parameters held by their limits. */
  readonly cost: TotalCost
  /** The local parameters that cannot be solved for directly. */
  readonly nonlinear: number[]
  private readonly solver: Solver
  private readonly separable: SeparableCost

  constructor(
    private readonly member: Member,
    private shared: Float64Array
  ) {
    const { problem } = member.cost
    this.cost = new TotalCost({ ...problem, ...holdingShared(problem, member, shared) })
    this.solver = new Solver(this.cost)
    const { surrogate } = this.solver
    this.separable = new SeparableCost(surrogate)
    this.nonlinear = indicesWhere(
      problem.free.length,
      (j) => !member.sharedAt.includes(j) && !surrogate.linear.includes(j)
    )
  }

  /** Holds the shared parameters at other values. */
  moveTo(shared: Float64Array): void {
    this.shared = shared
    for (const { lower, upper } of [this.cost, this.separable])
      this.member.sharedAt.forEach((j, n) => {
        lower[j] = shared[n]
        upper[j] = shared[n]
      })
  }

  /** The surrogate may have amplitudes after the parameters. */
  private padded(p: Float64Array): Float64Array {
    return concatenate([p, new Float64Array(this.separable.lower.length - p.length)])
  }

  /** A descent that runs away may end where the slopes overflow, which is no place to go on from. */
  private withSlope(minimum: Minimum, start?: Float64Array): Minimum {
    if (minimum.outcome === 'converged' || reduce(this.member, minimum.p)) return minimum
    const p = start?.slice(0, minimum.p.length)
    return p && reduce(this.member, p)
      ? { p, value: this.cost.value(p), outcome: 'stalled' }
      : { ...minimum, value: Infinity, outcome: 'undefined' }
  }

  /** Whether the user's start values leave nothing to look for. */
  get isGuided(): boolean {
    return this.nonlinear.every((j) => !Number.isNaN(this.cost.problem.start[j]))
  }

  /** Descends from the example that suits best. With `usesStarts`, the user's values come before those of any. */
  fromExamples(examples: readonly Example[], usesStarts: boolean): Minimum {
    const { separable, cost } = this
    const { free, start } = cost.problem
    const given = (j: number): number | undefined => (usesStarts && !Number.isNaN(start[j]) ? start[j] : undefined)
    const tried = this.nonlinear.length === 0 || (usesStarts && this.isGuided) ? examples.slice(0, 1) : examples
    const starts = tried.map((example) => Float64Array.from(free, (name, j) => given(j) ?? example.get(name) ?? 1))
    const places = starts.map((p) => this.padded(clampTo(cost, p)))
    const values = places.map((p) => separable.value(p))
    const best = places[values.indexOf(Math.min(...values))]
    const { p, value, outcome } = minimize(separable, best, { tolerance: 0.1, iterations: 30, method: 'lm' })
    const solved = separable.complete(p)
    // Mostly the surrogate is the cost itself, and the shared values will move before more digits matter.
    const isCost =
      outcome === 'converged' && solved.length === free.length && Math.abs(cost.value(solved) / value - 1) < 1e-9
    return isCost && !hasKinks(cost.problem)
      ? { p: solved, value, outcome }
      : this.withSlope(this.solver.polish([solved]), separable.complete(best))
  }

  /** The global search. With `usesStarts`, only for what the user left open. */
  search(usesStarts: boolean): Minimum {
    const given = [...this.cost.problem.start.entries()].filter(([, value]) => usesStarts && !Number.isNaN(value))
    const shared = this.member.sharedAt.map((j, n) => [j, this.shared[n]] as const)
    return this.withSlope(this.solver.search(new Map([...given, ...shared])))
  }

  /** What the last search ended on. */
  get rivals(): readonly Minimum[] {
    return this.solver.rivals
  }

  /** The first, unless the second is lower by more than the minimiser's tolerance. */
  better(first: Minimum, second: Minimum): Minimum {
    return this.solver.bestOf([first, second])
  }

  /** To the end, and with the signs and the order that people expect. */
  finish(from: Minimum): Minimum {
    const isThere = from.outcome === 'converged' && !hasKinks(this.cost.problem)
    const minimum = isThere ? from : this.withSlope(descend(this.cost, from.p), from.p)
    if (minimum.outcome !== 'converged') return minimum
    const p = conventional(this.cost.problem, minimum.p)
    const twin = p === minimum.p ? minimum : descend(this.cost, p)
    return twin.outcome === 'converged' ? this.better(twin, minimum) : minimum
  }

  judge(minimum: Minimum): Verdict {
    const { separable, member } = this
    const { p, value } = minimum
    const ndf = Math.max(1, separable.residuals.length - p.length + member.sharedAt.length)
    const meanSquare = separable.value(this.padded(p)) / ndf
    const isRandom = looksRandom(separable.residuals)
    const looseness = loosenessOf(member, minimum, this.nonlinear, this.cost.problem.scaled ? value / ndf : 1)
    return { meanSquare, ndf, isRandom, looseness }
  }
}
