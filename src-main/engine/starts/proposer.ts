import { dependsOn } from '@shared/formula/graph'
import { extent } from '@shared/numeric/arrays'
import type { Random } from '../random'
import { Clues } from './clues'
import { cycleLimit } from './periodogram'
import { type Goal, logUniform, PROPOSALS } from './proposals'
import type { Rule } from './roles'
import { Site, toUnitRange } from './site'
import { solveFor } from './solve-for'
import type { Surrogate, Trace } from './surrogate'

/** A scan that replays other scans takes thousands of values. After this many in all, no more of those are made. */
const MOST_MEASURES = 1e6

/** Turns rules into parameter values that suit the data. */
export class Proposer {
  private readonly sites: Map<Rule, { node: Site; others: Site; rescaled: boolean }>
  private readonly goals = new Map<Rule, Goal>()
  private readonly dataClues: Map<Trace, Clues>
  private readonly residualClues = new Map<Trace, Clues>()
  private readonly cycleLimits = new Map<Rule, ReturnType<typeof cycleLimit>>()
  private readonly p: Float64Array
  private measures = 0

  constructor(
    private readonly surrogate: Surrogate,
    rules: readonly Rule[],
    private readonly random: Random,
    private readonly neutral: ReadonlyMap<string, number>
  ) {
    const linear = surrogate.linear.map((j) => surrogate.names[j])
    this.sites = new Map(
      rules.map((rule) => [
        rule,
        {
          node: new Site(rule.trace, rule.node),
          others: new Site(rule.trace, rule.others),
          rescaled: dependsOn(rule.node, linear)
        }
      ])
    )
    this.dataClues = new Map(surrogate.traces.map((trace) => [trace, Clues.ofData(trace.y)]))
    this.p = new Float64Array(surrogate.names.length)
  }

  /** Later proposals aim at what these residuals, joined over the traces, leave unexplained. */
  follow(residuals: Float64Array): void {
    let from = 0
    for (const trace of this.surrogate.traces)
      this.residualClues.set(trace, new Clues(residuals.slice(from, (from += trace.y.length))))
  }

  /** A copy of `base` with new values for the rules' parameters. */
  propose(base: Float64Array, rules: readonly Rule[], residualShare: number): Float64Array {
    const { p, random } = this
    p.set(base)
    for (const j of this.surrogate.linear) p[j] = 1
    for (const rule of rules) {
      const sites = this.sites.get(rule)
      const clues =
        (random.uniform() < residualShare && this.residualClues.get(rule.trace)) || this.dataClues.get(rule.trace)
      if (!sites || !clues) continue
      const j = rule.parameter
      const inside = (): boolean => p[j] >= this.surrogate.lower[j] && p[j] <= this.surrogate.upper[j]
      for (let tries = 0; tries < 4 && (tries === 0 || !inside()); tries++) {
        const neutral = this.neutral.get(this.surrogate.names[j])
        const isLeft = neutral !== undefined && random.uniform() < 0.5
        this.goals.set(rule, isLeft ? neutral : PROPOSALS[rule.role]({ ...sites, rule, p, clues, random }))
        this.reach(
          rule,
          rule.replay.filter((earlier) => rules.includes(earlier))
        )
      }
      if (!inside()) p[j] = this.anyWithinLimits(j)
    }
    return p.slice()
  }

  private reach(rule: Rule, replay: readonly Rule[]): void {
    const goal = this.goals.get(rule) ?? NaN
    const set = (value: number): void => {
      this.p[rule.parameter] = value
      for (const earlier of replay) this.reach(earlier, [])
    }
    if (typeof goal === 'number') return set(goal)
    const measure = (value: number): number => {
      this.measures++
      set(value)
      return goal.measure()
    }
    const sign =
      this.surrogate.lower[rule.parameter] >= 0 ? 1 : this.surrogate.upper[rule.parameter] <= 0 ? -1 : goal.sign
    const target = goal.target()
    const mayScan = replay.length === 0 || this.measures < MOST_MEASURES
    const value = solveFor(measure, target, sign, mayScan)
    // A square cannot be negative, but the size that was asked of it still suits.
    set(Number.isNaN(value) ? solveFor(measure, -target, sign, mayScan) : value)
  }

  private anyWithinLimits(j: number): number {
    const [low, high] = [this.surrogate.lower[j], this.surrogate.upper[j]]
    if (Number.isFinite(high - low))
      return (
        low + (high - low) * (this.random.uniform() < 0.5 ? this.random.uniform() : logUniform(this.random, 1e-4, 1))
      )
    const distance = logUniform(this.random, 1e-2, 1e2)
    return Number.isFinite(low)
      ? low + distance * (Math.abs(low) || 1)
      : Number.isFinite(high)
        ? high - distance * (Math.abs(high) || 1)
        : distance
  }

  /** Whether a frequency lies above Nyquist's limit, where evenly spaced points cannot tell it from a lower one. */
  isAliased(p: Float64Array): boolean {
    return [...this.sites].some(([rule, { node }]) => {
      if (rule.role !== 'frequency' || this.surrogate.lower[rule.parameter] > 0) return false
      const limit = this.cycleLimits.get(rule) ?? cycleLimit(toUnitRange(node.unthinned(p)))
      this.cycleLimits.set(rule, limit)
      const [low, high] = extent(node.all(p))
      return limit.aliased && (high - low) / (2 * Math.PI) > 1.001 * limit.cycles
    })
  }
}
