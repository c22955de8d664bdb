/**
 * From values for the shared parameters to a minimum of some groups. A global search in each of hundreds would take
 * too long, and like curves have like parameters. So each group descends from the example that suits it best. Those
 * that then look worst are searched, and what a search finds becomes an example for the others.
 */
import { median, sum, tabulate } from '@shared/numeric/arrays'
import type { Minimum } from '../minimize/trust-region'
import type { Progress } from '../progress'
import { RULED_OUT } from '../solve-in-domain'
import { descendTogether } from './descend-together'
import { type Example, GroupSolver, type Verdict } from './group-solver'
import type { Member } from './reduction'
import { type SharedOptions, unitAt } from './shared-cost'

const MOST_EXAMPLES = 24
const MOST_ROUNDS = 4
/** A relative error above this may belong to a feature that was missed. */
const LOOSE = 0.3

/** Where a fit of several groups stands. `p` holds the shared values, and `outcome` is theirs. */
export interface Settled extends Minimum {
  minima: Minimum[]
  solvers: GroupSolver[]
  /** The groups whose start values led to no proper minimum. */
  replaced: Set<number>
  /** Much better minima than those that the start values led to, by group. */
  better: Map<number, Float64Array>
  rivals: Map<number, readonly Minimum[]>
}

export interface Effort extends SharedOptions {
  /** How many searches in a row may bring nothing, among groups that are not plainly wrong. */
  patience: number
  /** The mean square of a group that is fitted well, where that is known. */
  noise?: number
  usesStarts: boolean
  progress?: Progress
}

export const exampleOf = ({ cost }: Member, p: Float64Array): Example =>
  new Map(cost.problem.free.map((name, j) => [name, p[j]]))

class Settling {
  private readonly examples: Example[]
  private state: Settled
  /** The shared values at which each group was last searched. */
  private readonly searched = new Map<number, Float64Array>()

  constructor(
    private readonly members: readonly Member[],
    shared: Float64Array,
    examples: readonly Example[],
    private readonly effort: Effort
  ) {
    this.examples = [...examples]
    const solvers = members.map((member) => new GroupSolver(member, shared))
    const minima = solvers.map((solver, g) => {
      effort.progress?.('Looking for start values', g / members.length)
      const minimum = solver.fromExamples(this.examples, effort.usesStarts)
      return minimum.value < Infinity ? minimum : solver.search(false)
    })
    const value = sum(minima.map(({ value }) => value))
    const notes = { solvers, replaced: new Set<number>(), better: new Map(), rivals: new Map() }
    this.state = { p: shared, value, outcome: 'undefined', minima, ...notes }
  }

  private learn(g: number, p: Float64Array): void {
    this.examples.push(exampleOf(this.members[g], p))
    if (this.examples.length > MOST_EXAMPLES) this.examples.shift()
  }

  /** Takes a lower minimum, unless the user's start values chose a proper one. Tells whether it took one. */
  private offer(g: number, solver: GroupSolver, verdict: Verdict, found: Minimum): boolean {
    const { minima, replaced, better, value } = this.state
    const old = minima[g]
    const unit = unitAt(this.members, value, this.effort.ndf)
    const isMended = old.outcome !== 'converged' && found.outcome === 'converged'
    if (solver.better(old, found) === old || !(isMended || found.value < old.value - 1e-3 * unit)) return false
    if (this.effort.usesStarts && solver.isGuided) {
      const isProper = verdict.looseness < Infinity
      if (isProper && found.value < old.value - RULED_OUT * unit) better.set(g, found.p)
      if (isProper) return false
      replaced.add(g)
    }
    minima[g] = found
    return true
  }

  /** Whether the shared values have moved so little since a group was searched that it would end the same. */
  private wasSearched(g: number): boolean {
    const { p } = this.state
    return this.searched.get(g)?.every((value, n) => Math.abs(value - p[n]) <= 0.02 * Math.abs(p[n])) ?? false
  }

  private search(g: number, solver: GroupSolver, verdict: Verdict): boolean {
    this.searched.set(g, this.state.p)
    const found = solver.search(this.effort.usesStarts && !solver.isGuided)
    this.state.rivals.set(g, solver.rivals)
    const isTaken = this.offer(g, solver, verdict, found)
    if (isTaken) this.learn(g, found.p)
    return isTaken
  }

  /** Looks at the groups again, the worst first. Tells whether any has moved. */
  private audit(patience: number): boolean {
    const { minima, solvers } = this.state
    const verdicts = solvers.map((solver, g) => solver.judge(minima[g]))
    const typical = Math.min(median(verdicts.map(({ meanSquare }) => meanSquare)), this.effort.noise ?? Infinity)
    /** In standard deviations of a mean square. */
    const excess = ({ meanSquare, ndf }: Verdict): number => (meanSquare / typical - 1) * Math.sqrt(ndf / 2) || 0
    const isWrong = (verdict: Verdict): boolean =>
      !(verdict.meanSquare < Infinity) || (excess(verdict) > 5 && !verdict.isRandom)
    const doubts = tabulate(minima.length, (g) => excess(verdicts[g]) + (verdicts[g].looseness > LOOSE ? 4 : 0))
    const order = [...minima.keys()]
      .filter((g) => solvers[g].nonlinear.length > 0)
      .sort((a, b) => doubts[b] - doubts[a])
    let hasMoved = false
    let misses = 0
    let wrongMisses = 0
    for (const [rank, g] of order.entries()) {
      this.effort.progress?.('Looking for start values', rank / order.length)
      const solver = solvers[g]
      const isDoubtful = doubts[g] > 2 || !verdicts[g].isRandom
      if (isDoubtful && this.offer(g, solver, verdicts[g], solver.fromExamples(this.examples, false))) {
        hasMoved = true
        verdicts[g] = solver.judge(minima[g])
        if (excess(verdicts[g]) < 2 && verdicts[g].looseness <= LOOSE) continue
      }
      const mustSearch = isWrong(verdicts[g]) && wrongMisses < 1 + 8 * patience
      if (this.wasSearched(g) || !(mustSearch || misses < patience)) continue
      if (this.search(g, solver, verdicts[g])) {
        hasMoved = true
        misses = 0
        wrongMisses = 0
      } else if (mustSearch) wrongMisses++
      else misses++
    }
    return hasMoved
  }

  run(): Settled {
    // Groups in wrong minima would drag the shared values away, so those that are plainly wrong are mended first.
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const hasMoved = this.audit(round === 0 ? 0 : this.effort.patience)
      if (!hasMoved && round > 0) break
      this.state = { ...this.state, ...descendTogether(this.members, this.state, this.effort) }
      for (const solver of this.state.solvers) solver.moveTo(this.state.p)
    }
    return this.state
  }
}

export function settle(
  members: readonly Member[],
  shared: Float64Array,
  examples: readonly Example[],
  effort: Effort
): Settled {
  return new Settling(members, shared, examples, effort).run()
}
