/**
 * The global search. Each attempt draws values by the rules, keeps the best draw, improves it one group of
 * parameters at a time, and runs a short fit. Attempts alternate between starting afresh and redrawing one part of
 * the best fit so far where its residuals are large, which is how a missed peak or frequency is found.
 */
import { termsOf } from '@shared/formula/graph'
import { clampTo, holding } from '../minimize/limits'
import { minimize } from '../minimize/trust-region'
import type { Random } from '../random'
import { looksRandom } from './clues'
import { guideTo } from './guide'
import { Proposer } from './proposer'
import { readRoles, type Rule } from './roles'
import { SeparableCost } from './separable-cost'
import type { Surrogate } from './surrogate'

interface Candidate {
  p: Float64Array
  value: number
}

/** About two seconds. A count of work, not a clock, so that every machine gives the same result. */
const MOST_WORK = 3e8
const KEPT = 4
const LEAST_DRAWS = 3

/** Parameters that belong together: those of one function's argument, and those of one summand of the model. */
function groupsOf(rules: readonly Rule[], { traces, names }: Surrogate): Rule[][] {
  const places = [
    ...rules.map(({ node, others }) => [node, others]),
    ...traces.flatMap(({ model }) => termsOf(model.structure.root).map(({ node }) => [node]))
  ]
  const groups = places.map((nodes) =>
    rules.filter((rule) => nodes.some((node) => node.symbols.has(names[rule.parameter])))
  )
  const distinct = new Map(
    [...groups, ...rules.map((rule) => [rule])].map((group) => [group.map((rule) => rule.parameter).join(), group])
  )
  return [...distinct.values()].filter((group) => group.length > 0)
}

class Search {
  private readonly cost: SeparableCost
  private readonly equations?: SeparableCost
  private readonly rules: Rule[]
  private readonly groups: Rule[][]
  private readonly proposer: Proposer
  private readonly origin: Float64Array
  private found: Candidate[] = []

  constructor(
    private readonly surrogate: Surrogate,
    private readonly held: ReadonlyMap<number, number>,
    private readonly random: Random
  ) {
    this.cost = new SeparableCost(surrogate)
    const guide = guideTo(surrogate)
    this.rules = readRoles(guide.rules, [...held.keys()])
    this.groups = groupsOf(this.rules, guide.rules)
    this.proposer = new Proposer(guide.rules, this.rules, random, guide.neutral)
    this.equations = guide.equations && new SeparableCost({ ...guide.equations, ...holding(surrogate, held) })
    this.origin = clampTo(
      surrogate,
      Float64Array.from(surrogate.names, (_, j) => held.get(j) ?? 1)
    )
  }

  /** With the parameters that an equation holds linearly solved for, unless that leaves no curve. */
  private judged(p: Float64Array): Candidate {
    const solved = this.equations?.complete(p)
    const value = solved ? this.cost.value(solved) : Infinity
    return solved && value < Infinity ? { p: solved, value } : { p, value: this.cost.value(p) }
  }

  /** A costly model gets fewer draws, so that some work is left for fitting from them. */
  private bestOf(draws: number, base: Float64Array, rules: readonly Rule[], residualShare: number): Candidate {
    const most = this.cost.work + MOST_WORK / 60
    let best: Candidate = { p: base, value: Infinity }
    for (let draw = 0; draw < draws || (best.value === Infinity && draw < draws + 30); draw++) {
      const drawn = this.judged(this.proposer.propose(base, rules, residualShare))
      if (drawn.value < best.value) best = drawn
      if (this.cost.work > most && draw >= LEAST_DRAWS) break
    }
    return best
  }

  /** The minimum of the equations at the measured y lies near the true one, and is far cheaper to reach. */
  private byEquations(candidate: Candidate): Candidate {
    if (!this.equations) return candidate
    const moved = this.judged(
      minimize(this.equations, candidate.p, { tolerance: 0.01, iterations: 30, method: 'lm' }).p
    )
    return moved.value < candidate.value ? moved : candidate
  }

  private fresh(effort: number): Candidate {
    let best = this.bestOf(1 + effort * this.rules.length, this.origin, this.rules, 0.2)
    const most = this.cost.work + MOST_WORK / 60
    for (let sweep = 0; sweep < effort && this.rules.length > 1 && this.cost.work < most; sweep++) {
      for (const group of this.groups) {
        const redrawn = this.bestOf(1, best.p, group, 0.2)
        if (redrawn.value < best.value) best = redrawn
      }
    }
    return best
  }

  private varied(base: Candidate, effort: number): Candidate {
    const chosen = [0, 1]
      .slice(this.random.uniform() < 0.75 ? 1 : 0)
      .flatMap(() => this.groups[this.random.index(this.groups.length)])
    const rules = this.rules.filter((rule) => chosen.includes(rule))
    return this.bestOf(1 + effort * rules.length, base.p, rules, 0.7)
  }

  private differs(a: number, b: number): boolean {
    return Math.abs(a - b) > 1e-4 * Math.min(a, b) + this.cost.floor
  }

  /** Fits from a candidate, and tells whether that gave a new best. */
  private refine(candidate: Candidate): boolean {
    const limits = holding(this.surrogate, this.held)
    const { p, value } = minimize(this.cost, this.byEquations(candidate).p, {
      tolerance: 0.01,
      iterations: 30,
      method: 'lm',
      limits
    })
    if (value === Infinity || this.proposer.isAliased(p)) return false
    const before = this.found[0]?.value ?? Infinity
    if (this.found.every((other) => this.differs(value, other.value))) {
      this.found = [...this.found, { p, value }].sort((a, b) => a.value - b.value).slice(0, KEPT)
    }
    return (this.found[0]?.value ?? Infinity) < before
  }

  run(): Float64Array[] {
    const size = this.rules.length
    if (size === 0) this.refine(this.judged(this.origin))
    const efforts = [10, 4, 1, 6, 0]
    let patience = 8 + 7 * size
    for (
      let attempt = 0, idle = 0;
      size > 0 && idle < patience && attempt < 100 + 60 * size && this.cost.work < MOST_WORK;
      attempt++, idle++
    ) {
      const effort = efforts[attempt % efforts.length]
      const base =
        attempt >= 3 && attempt % 3 !== 0 && size > 1
          ? this.found[this.random.uniform() < 0.75 ? 0 : this.random.index(this.found.length)]
          : undefined
      if (!this.refine(base ? this.varied(base, effort) : this.fresh(effort))) continue
      idle = 0
      if (this.cost.value(this.found[0].p) <= this.cost.floor) break
      this.proposer.follow(this.cost.residuals)
      patience = (looksRandom(this.cost.residuals) ? 1 : 3) * (3 + 5 * size)
    }
    // A fit that is far worse on the surrogate does not win on the real cost.
    const close = this.found.filter(({ value }) => value <= 2 * this.found[0].value + this.cost.floor)
    const polished = close.map((candidate) => {
      const minimum = minimize(this.cost, candidate.p, { tolerance: 1e-4 })
      return this.proposer.isAliased(minimum.p) ? candidate : minimum
    })
    return polished.sort((a, b) => a.value - b.value).map(({ p }) => this.cost.complete(p))
  }
}

/** The best few minima of the surrogate, best first. `held` parameters keep their values until the last polish. */
export function searchStarts(surrogate: Surrogate, held: ReadonlyMap<number, number>, random: Random): Float64Array[] {
  return new Search(surrogate, held, random).run()
}
