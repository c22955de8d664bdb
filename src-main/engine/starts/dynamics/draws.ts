/** Draws plausible parameters: each demand of the balance gets a random target, and least squares grants them. */
import { clamp } from '@shared/numeric/arrays'
import type { Random } from '../../random'
import { logUniform } from '../proposals'
import type { Surrogate } from '../surrogate'
import { Balance, type Demand } from './balance'
import { granted, type Wish } from './log-size'
import { type Levels, levelsOf, type TimeScales } from './scales'

export interface Draw {
  p: Float64Array
  /** For a parameter that may change its sign, the size of a bold step. 0 for one that moves by factors. */
  widths: Float64Array
}

/** What the targets of one draw have in common. */
interface Mood {
  /** The rate of a term. */
  rate: () => number
  /** The rate at which one state follows from another, as a position from a velocity. */
  pace: number
  /** The standard deviation of the logarithm of a ratio that should be near 1. */
  spread: number
  trustsFirstPoints: boolean
}

const PASSES = 3
const FIRM = 100
/** The weight of a term in the equations that it does not lead. It only sizes the states that nothing else does. */
const LOOSE = 0.03

export class Draws {
  private readonly levels: Levels[]

  constructor(
    private readonly surrogate: Surrogate,
    private readonly scales: TimeScales,
    private readonly random: Random
  ) {
    this.levels = surrogate.traces.map((trace) => levelsOf(trace, scales))
  }

  private chance(probability: number): boolean {
    return this.random.uniform() < probability
  }

  private near(value: number, spread: number): number {
    return value * Math.exp(spread * this.random.normal())
  }

  private frequency(): number {
    const { frequencies, span, shortest } = this.scales
    if (frequencies.length === 0 || this.chance(0.1)) return logUniform(this.random, 3 / span, 2 / shortest)
    return frequencies[this.chance(0.6) ? 0 : this.random.index(frequencies.length)]
  }

  private mood(): Mood {
    const { random } = this
    const { frequencies, span, shortest } = this.scales
    const trustsFirstPoints = this.chance(0.8)
    if (frequencies.length > 0 && this.chance(0.75)) {
      const pace = this.frequency()
      const spread = logUniform(random, 0.03, 1)
      const slowShare = 0.6 * random.uniform()
      const rate = (): number =>
        this.chance(slowShare) ? logUniform(random, 0.3 / span, pace) : this.near(pace, spread)
      return { rate, pace, spread: Math.max(spread, 0.3), trustsFirstPoints }
    }
    const pace = logUniform(random, 1 / span, Math.max(0.5 / shortest, 20 / span))
    if (this.chance(0.5)) return { rate: () => this.near(pace, 0.8), pace, spread: 0.7, trustsFirstPoints }
    const fastest = (this.chance(0.3) ? 30 : 2) / shortest
    return { rate: () => logUniform(random, 0.3 / span, fastest), pace, spread: 1.5, trustsFirstPoints }
  }

  /** A value with its sign, and the weight of the wish for it. */
  private targetFor({ kind, size }: Demand, mood: Mood): [value: number, weight: number] {
    const { random } = this
    const { low, high, span } = this.scales
    switch (kind) {
      case 'rate':
        return [[...size.powers.keys()].some((j) => j < this.surrogate.names.length) ? mood.rate() : mood.pace, 1]
      case 'frequency':
        return [this.frequency(), FIRM]
      case 'alike':
        return [this.near(1, mood.spread), 0.5]
      case 'remainder':
        return [this.chance(0.5) ? 1 : logUniform(random, 0.02, 1), 0.05]
      case 'argument':
        return [this.near(1, mood.spread), 0.5]
      case 'barrier':
        return [this.chance(0.5) ? logUniform(random, 0.3, 10) : logUniform(random, 10, 45), FIRM]
      case 'exponent':
        return [logUniform(random, 0.7, 4), FIRM]
      case 'phase':
        return [Math.PI * (2 * random.uniform() - 1), FIRM]
      case 'place':
        return [
          this.chance(0.6) ? low + (high - low) * random.uniform() : low + span * logUniform(random, 0.003, 0.5),
          FIRM
        ]
      case 'origin':
        return [low + span * 0.2 * random.normal() * random.uniform(), FIRM]
      case 'start':
        return [this.chance(0.8) ? this.near(1, 0.5 * mood.spread) : logUniform(random, 1e-4, 1), 0.5]
      case 'level':
        return [this.near(1, 0.2 * mood.spread), 10]
      case 'first':
        return [1, mood.trustsFirstPoints ? 10 : 0]
    }
  }

  /** `held` parameters keep their values, and the others are drawn to suit them. */
  draw(held: ReadonlyMap<number, number>): Draw {
    const { surrogate, scales, levels } = this
    const mood = this.mood()
    const targets = new Map<string, { value: number; weight: number; leader: number }>()
    let logs: Float64Array | undefined
    for (let pass = 1; ; pass++) {
      const balance = new Balance(surrogate, scales, levels, held, logs)
      const groups = new Map<string, Demand[]>()
      for (const demand of balance.demands) {
        const key = `${demand.kind} ${demand.key}`
        groups.set(key, [...(groups.get(key) ?? []), demand])
      }
      const signs = new Map<number, number>()
      const widths = new Float64Array(surrogate.names.length)
      const wishes = [...groups].flatMap(([key, demands]): Wish[] => {
        if (!targets.has(key)) {
          const [value, weight] = this.targetFor(demands[0], mood)
          targets.set(key, { value, weight, leader: this.random.index(demands.length) })
        }
        const { value = 1, weight = 0, leader } = targets.get(key) ?? {}
        const [{ kind, size }] = demands
        const [j] = size.powers.keys()
        if (
          size.powers.size === 1 &&
          j < widths.length &&
          (kind === 'phase' || kind === 'origin' || kind === 'place')
        ) {
          signs.set(j, Math.sign(value))
          widths[j] = (kind === 'phase' ? 1 : scales.span / 5) / Math.exp(size.constant)
        }
        const target = Math.log(Math.abs(value))
        return demands.map(({ size }, n) => ({ size, target, weight: n === leader ? weight : LOOSE * weight }))
      })
      logs = granted(wishes, balance.unknowns)
      if (pass < PASSES) continue
      const mayBeNegative = balance.hasHigherOrder || levels.some(({ isSigned }) => isSigned)
      const p = Float64Array.from(surrogate.names, (_, j) => {
        const size = Math.exp(clamp(logs?.[j] ?? 0, -300, 300))
        const isOffset = mayBeNegative && balance.offsets.has(j) && surrogate.lower[j] < 0
        const first = mood.trustsFirstPoints ? balance.firsts.get(j) : undefined
        if (isOffset) widths[j] ||= Math.max(size, first === undefined ? 0 : levels[0].size)
        const sign = signs.get(j) ?? (isOffset ? Math.sign(first ?? this.random.uniform() - 0.35) : 1)
        return held.get(j) ?? this.withinLimits(j, sign * size)
      })
      return { p, widths }
    }
  }

  private withinLimits(j: number, value: number): number {
    const low = this.surrogate.lower[j]
    const high = this.surrogate.upper[j]
    const inside = [value, -value].find((trial) => trial > low && trial < high)
    if (inside !== undefined) return inside
    if (Number.isFinite(high - low))
      return low > 0 ? logUniform(this.random, low, high) : low + (high - low) * this.random.uniform()
    return (Number.isFinite(low) ? low : high) * logUniform(this.random, 1, 10)
  }
}
