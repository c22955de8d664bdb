/**
 * The global search for systems. Each attempt draws parameters that balance the equations, and descends from there on
 * a rough solution. Where the data swing, it fits a first stretch and lengthens it, since a wave that is out of step
 * at its end has no slope towards the right frequency. Later attempts also keep part of a good fit and redraw the rest.
 */
import { sum } from '@shared/numeric/arrays'
import { clampTo, holding, type Limits } from '../../minimize/limits'
import type { Progress } from '../../progress'
import type { Random } from '../../random'
import { looksRandom } from '../clues'
import { SeparableCost } from '../separable-cost'
import type { Surrogate } from '../surrogate'
import { type Draw, Draws } from './draws'
import { Finds } from './finds'
import { type Candidate, descendInLogs } from './log-descent'
import { reachesOf, roughened } from './rough'
import { type TimeScales, timeScalesOf } from './scales'
import { byCustom, tidied } from './tidy'
import { variationOf } from './variations'

/** About ten seconds. A count of work, not a clock, so that every machine gives the same result. */
const MOST_WORK = 8e8
/** An attempt starts from the best of so many draws. Many favour curves that are flat, and one wastes descents. */
const DRAWS = [8, 1, 20, 3]
/** Measured, for each parameter. */
const DRAW_WORK = 1000
const FRESH_AT_FIRST = 6
const MOST_SETTLED = 4
const MOST_SWAPPED = 8

class DynamicSearch {
  private readonly scales: TimeScales
  private readonly draws: Draws
  private readonly limits: Limits
  private readonly whole: SeparableCost
  private readonly stretches: SeparableCost[]
  private readonly finds: Finds
  private drawWork = 0

  constructor(
    private readonly surrogate: Surrogate,
    private readonly held: ReadonlyMap<number, number>,
    private readonly random: Random,
    boldness: number
  ) {
    this.scales = timeScalesOf(surrogate.traces)
    this.draws = new Draws(surrogate, this.scales, random)
    this.limits = holding(surrogate, held)
    const costUpTo = (reach: number): SeparableCost =>
      new SeparableCost(roughened(surrogate, this.scales, reach, boldness))
    this.whole = costUpTo(Infinity)
    this.stretches = reachesOf(surrogate, this.scales).map(costUpTo)
    this.finds = new Finds(this.whole)
  }

  /** The parameters that are neither given nor solved for. */
  private get searched(): number[] {
    const { names, linear } = this.surrogate
    return [...names.keys()].filter((j) => !linear.includes(j) && !this.held.has(j))
  }

  private get work(): number {
    return this.drawWork + sum([this.whole, ...this.stretches].map(({ work }) => work))
  }

  /** Goes on for some more draws while none has a value. */
  private bestOf(count: number, kept: ReadonlyMap<number, number>, cost: SeparableCost): Draw {
    const given = [...kept].filter(([j]) => !this.surrogate.linear.includes(j))
    const held = new Map([...given, ...this.held])
    let best: Candidate | undefined
    for (let n = 0; !best || n < count || (best.value === Infinity && n < count + 10); n++) {
      const draw = this.draws.draw(held)
      const value = cost.value(draw.p)
      this.drawWork += DRAW_WORK * draw.p.length
      if (!best || value < best.value) best = { ...draw, value }
    }
    return best
  }

  private descended(start: Draw, stretches: readonly SeparableCost[]): Candidate | undefined {
    const { best, blur } = this.finds
    let draw = start
    for (const [n, cost] of stretches.entries()) {
      const reached = descendInLogs(cost, this.limits, draw, {
        iterations: n === 0 ? 30 : 15,
        gain: (value) => 0.02 * value
      })
      // A part of the data that fits worse than all of it did leads nowhere.
      if (reached.value > 1.5 * best + blur || reached.value === Infinity) return undefined
      draw = reached
    }
    const gain = (value: number): number => value * (value > 2 * best ? 0.01 : 3e-4)
    const reached = descendInLogs(this.whole, this.limits, draw, { iterations: 80, gain })
    return reached.value < Infinity ? reached : undefined
  }

  /** Tells whether it found a new best. */
  private attempt(mustBeFresh: boolean): boolean {
    const { random, finds } = this
    const isStaged = random.uniform() < (this.scales.frequencies.length > 0 ? 0.85 : 0.2)
    const stretches = isStaged ? this.stretches.slice(random.uniform() < 0.7 ? 0 : 1) : []
    const count = DRAWS[random.index(DRAWS.length)]
    const redraw = (kept: ReadonlyMap<number, number>): Draw => this.bestOf(count, kept, stretches[0] ?? this.whole)
    const base = mustBeFresh ? undefined : finds.all.at(random.uniform() < 0.6 ? 0 : random.index(finds.all.length))
    const reached = this.descended(base ? variationOf(base, this.limits, redraw, random) : redraw(new Map()), stretches)
    return reached !== undefined && finds.note(reached, !base)
  }

  /** How many attempts in a row may bring nothing: few if the best fit looks right, and was reached from several sides. */
  private patience(looksRight: boolean): number {
    const size = this.searched.length
    const { hits, all } = this.finds
    if (all.length === 0) return size > 0 ? 20 : 1
    if (looksRight) return size * (hits >= 3 ? 7 : 30)
    return size * (hits >= 10 ? 35 : 300)
  }

  run(progress?: Progress): Float64Array[] {
    const { finds, whole } = this
    let looksRight = false
    for (let n = 0, idle = 0; idle < this.patience(looksRight) && this.work < MOST_WORK; n++) {
      progress?.('Looking for start values', this.work / MOST_WORK)
      idle = this.attempt(n < FRESH_AT_FIRST || n % 2 === 0) ? 0 : idle + 1
      if (idle > 0) continue
      whole.value(finds.all[0].p)
      const { residuals } = whole
      const isExpected = Math.abs(finds.best - residuals.length) < 3 * Math.sqrt(2 * residuals.length)
      looksRight = finds.best <= finds.blur || looksRandom(residuals, isExpected ? 3.5 : 1.5)
    }
    this.trySwaps()
    return this.settled()
  }

  /** Two rates of a chain can often change places, if an amount or a volume makes up for it. */
  private trySwaps(): void {
    const { finds, whole } = this
    const [best] = finds.all
    const rates = this.searched.filter((j) => best?.widths[j] === 0 && best.p[j] > 0)
    if (rates.length > MOST_SWAPPED) return
    const gain = (value: number): number => 0.05 * value
    for (const [a, b] of rates.flatMap((a, n) => rates.slice(0, n).map((b) => [a, b]))) {
      const swapped = new Map([
        [a, best.p[b]],
        [b, best.p[a]]
      ])
      const p = best.p.map((old, j) => swapped.get(j) ?? old)
      if (this.work > MOST_WORK || clampTo(this.limits, p).some((value, j) => value !== p[j])) continue
      const rest = descendInLogs(whole, holding(this.limits, swapped), { ...best, p }, { iterations: 12, gain })
      const reached = rest.value < 2 * finds.best + finds.blur ? this.descended(rest, []) : undefined
      if (reached) finds.note(reached, false)
    }
  }

  /** The best few, on the fine solution. */
  private settled(): Float64Array[] {
    const { all, best, blur } = this.finds
    const cost = new SeparableCost(this.surrogate)
    const gain = (value: number): number => 1e-3 * cost.unit(value)
    const close = all.filter(({ value }) => value <= 1.2 * best + 4 * cost.unit(best) + 3 * blur)
    const apart = close.filter(
      (candidate, n) => !close.slice(0, n).some((better) => this.finds.shareValley(better, candidate))
    )
    const settled: { value: number; p: Float64Array }[] = []
    for (const candidate of apart.slice(0, MOST_SETTLED)) {
      if (cost.work > MOST_WORK / 4) break
      const reached = descendInLogs(cost, this.surrogate, candidate, { iterations: 60, gain })
      settled.push({ value: reached.value, p: cost.complete(tidied(cost, reached)) })
    }
    settled.sort((a, b) => (Math.abs(a.value - b.value) > gain(a.value) ? a.value - b.value : byCustom(a.p, b.p)))
    return settled.map(({ p }) => p)
  }
}

/** How many times the usual steps a trial may take, once none has had a value within those. */
const BOLD = 50

/** As `searchStarts`, for models that hold a system. */
export function searchDynamics(
  surrogate: Surrogate,
  held: ReadonlyMap<number, number>,
  random: Random,
  progress?: Progress
): Float64Array[] {
  const found = new DynamicSearch(surrogate, held, random, 1).run(progress)
  return found.length > 0 ? found : new DynamicSearch(surrogate, held, random, BOLD).run(progress)
}
