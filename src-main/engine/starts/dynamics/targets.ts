/** The random targets of one draw. Its choices are tuned on simulated and published problems. */
import type { Random } from '../../random'
import { logUniform } from '../proposals'
import type { Demand } from './demand'
import type { TimeScales } from './scales'

export interface Target {
  /** With its sign. */
  value: number
  weight: number
  /** A number in (0, 1) that picks the equation in which a term counts. */
  lot: number
}

const FIRM = 100

export class Targets {
  readonly trustsFirstPoints: boolean
  /** The rates lie at a frequency of the data, or near each other, or anywhere that the data could show. */
  private readonly mood: 'swinging' | 'together' | 'apart'
  /** The rate at which one state follows from another, as a position from a velocity. */
  private readonly pace: number
  /** The standard deviation of the logarithm of a ratio that should be near 1. */
  private readonly spread: number
  /** How likely a term is to be off the usual range: a slow damping of a swing, or a step that is too fast to be seen. */
  private readonly oddShare: number
  private readonly drawn = new Map<string, Target>()

  /** The first so many unknowns are `parameters`. */
  constructor(
    private readonly scales: TimeScales,
    private readonly parameters: number,
    private readonly random: Random
  ) {
    const { frequencies, span, shortest } = scales
    const swings = frequencies.length > 0 && this.chance(0.75)
    this.trustsFirstPoints = this.chance(0.8)
    this.mood = swings ? 'swinging' : this.chance(0.5) ? 'together' : 'apart'
    this.pace = swings ? this.frequency() : logUniform(random, 1 / span, Math.max(0.5 / shortest, 20 / span))
    this.spread = swings ? logUniform(random, 0.03, 1) : this.mood === 'together' ? 0.8 : 1.5
    this.oddShare = 0.6 * random.uniform()
  }

  /** The same for all demands with one key, in every pass. */
  of(key: string, demand: Demand): Target {
    const known = this.drawn.get(key)
    if (known) return known
    const [value, weight] = this.drawFor(demand)
    // Where demands conflict, a compromise grants neither, so now one and now the other gives way.
    const yields = weight < 1 && this.chance(0.25)
    const target = { value, weight: yields ? 0.01 * weight : weight, lot: this.random.uniform() }
    this.drawn.set(key, target)
    return target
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

  private rate(): number {
    const { mood, pace, random } = this
    const { span, shortest } = this.scales
    const isOdd = this.chance(this.oddShare)
    if (mood === 'apart') return logUniform(random, 0.3 / span, (isOdd ? 30 : 2) / shortest)
    return mood === 'swinging' && isOdd ? logUniform(random, 0.3 / span, pace) : this.near(pace, this.spread)
  }

  private drawFor({ kind, size }: Demand): [value: number, weight: number] {
    const { random } = this
    const { low, high, span } = this.scales
    const spread = Math.max(this.spread, 0.3)
    switch (kind) {
      case 'rate':
        return [[...size.powers.keys()].some((j) => j < this.parameters) ? this.rate() : this.pace, 1]
      case 'frequency':
        return [this.frequency(), FIRM]
      case 'remainder':
        return [this.chance(0.5) ? 1 : logUniform(random, 0.02, 1), 0.05]
      case 'alike':
      case 'argument':
        return [this.near(1, spread), 0.5]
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
        return [this.chance(0.8) ? this.near(1, 0.5 * spread) : logUniform(random, 1e-4, 1), 0.5]
      case 'level':
        return [this.near(1, 0.2 * spread), 10]
      case 'first':
        return [1, this.trustsFirstPoints ? 10 : 0]
    }
  }
}
