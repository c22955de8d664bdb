/** Draws plausible parameters: each demand of the balance gets a random target, and least squares grants them. */
import { clamp } from '@shared/numeric/arrays'
import type { Random } from '../../random'
import { logUniform } from '../proposals'
import type { Surrogate } from '../surrogate'
import { Balance } from './balance'
import type { Demand, DemandKind } from './demand'
import { granted, type Wish } from './log-size'
import { type Levels, levelsOf, type TimeScales } from './scales'
import { Targets } from './targets'

export interface Draw {
  p: Float64Array
  /** For a parameter that may change its sign, the size of a bold step. 0 for one that moves by factors. */
  widths: Float64Array
}

/** Each pass makes the sums and functions linear around the result of the last. */
const PASSES = 3
/** The weight of a term in the equations that it does not lead. It only sizes the states that nothing else does. */
const LOOSE = 0.03
/** Most equations are written so that their parameters are positive. In this share of draws, that share of them is not. */
const TURNED_DRAWS = 0.15
const TURNED_SHARE = 0.4
const POSITIONS: readonly DemandKind[] = ['phase', 'origin', 'place']

const keyOf = ({ kind, key }: Demand): string => `${kind} ${key}`

function wishesOf({ demands }: Balance, targets: Targets): Wish[] {
  const groups = new Map<string, Demand[]>()
  for (const demand of demands) groups.set(keyOf(demand), [...(groups.get(keyOf(demand)) ?? []), demand])
  return [...groups].flatMap(([key, group]) => {
    const { value, weight, lot } = targets.of(key, group[0])
    const leader = Math.floor(lot * group.length)
    const target = Math.log(Math.abs(value))
    return group.map(({ size }, n) => ({ size, target, weight: n === leader ? weight : LOOSE * weight }))
  })
}

export class Draws {
  private readonly levels: Levels[]

  constructor(
    private readonly surrogate: Surrogate,
    private readonly scales: TimeScales,
    private readonly random: Random
  ) {
    this.levels = surrogate.traces.map((trace) => levelsOf(trace, scales))
  }

  /** `held` parameters keep their values, and the others are drawn to suit them. */
  draw(held: ReadonlyMap<number, number>): Draw {
    const { surrogate, scales, levels } = this
    const targets = new Targets(scales, surrogate.names.length, this.random)
    let balance = new Balance(surrogate, scales, levels, held)
    let logs = granted(wishesOf(balance, targets), balance.unknowns)
    for (let pass = 1; pass < PASSES; pass++) {
      balance = new Balance(surrogate, scales, levels, held, logs)
      logs = granted(wishesOf(balance, targets), balance.unknowns)
    }
    const sizes = logs.slice(0, surrogate.names.length).map((log) => Math.exp(clamp(log, -300, 300)))
    const { p, widths } = this.withSigns(sizes, balance, targets)
    return { p: p.map((value, j) => held.get(j) ?? this.withinLimits(j, value)), widths }
  }

  /** Phases and places take either sign. So do offsets and initial values, where the states may be negative. */
  private withSigns(sizes: Float64Array, balance: Balance, targets: Targets): Draw {
    const p = sizes.slice()
    const widths = new Float64Array(p.length)
    const mayBeNegative = balance.hasHigherOrder || this.levels.some(({ isSigned }) => isSigned)
    for (const j of mayBeNegative ? balance.offsets : []) {
      if (this.surrogate.lower[j] >= 0) continue
      const first = balance.firsts.get(j)
      widths[j] = Math.max(sizes[j], first?.size ?? 0)
      p[j] *= Math.sign(first && targets.trustsFirstPoints ? first.first : this.random.uniform() - 0.35)
    }
    const turnsSigns = this.random.uniform() < TURNED_DRAWS
    for (let j = 0; turnsSigns && j < p.length; j++) if (this.random.uniform() < TURNED_SHARE) p[j] *= -1
    for (const demand of balance.demands) {
      const { kind, size } = demand
      const [j] = size.powers.keys()
      if (!POSITIONS.includes(kind) || size.powers.size > 1 || j >= p.length) continue
      widths[j] = (kind === 'phase' ? 1 : this.scales.span / 5) / Math.exp(size.constant)
      p[j] = sizes[j] * Math.sign(targets.of(keyOf(demand), demand).value)
    }
    return { p, widths }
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
