/**
 * Levenberg's method on the logarithms of the parameters. Rates may lie decades from their draw, and the valleys along
 * which only a product or a ratio matters are straight there. No scaling by the Jacobian is used, since that lets a
 * rate with little effect leap to 0 or to infinity, from where it never returns.
 */
import { clamp, norm } from '@shared/numeric/arrays'
import { Axes } from '../../minimize/axes'
import { type Limits, roomToward } from '../../minimize/limits'
import { linearizeAt, LocalModel } from '../../minimize/local-model'
import { levenbergMarquardtStep } from '../../minimize/steps'
import type { SeparableCost } from '../separable-cost'
import type { Draw } from './draws'

export interface Candidate extends Draw {
  value: number
}

export interface Patience {
  iterations: number
  /** The descent ends when steps from this value lower it by less. */
  gain: (value: number) => number
}

const FIRST_RADIUS = 0.7
const LARGEST_RADIUS = 2.5
const MOST_REFUSALS = 9
/** Measured: the axes of n parameters take this times n³. */
const FACTOR_WORK = 10

/** An axis along which a long way gains next to nothing stays put, or its rates would drift by decades. */
function holdIdleAxes({ singular, descent }: Axes, least: number): void {
  singular.forEach((value, i) => {
    const pull = Math.abs(descent[i])
    if (pull > FIRST_RADIUS * value ** 2 && 2 * pull < least) singular[i] = 0
  })
}

export function descendInLogs(cost: SeparableCost, limits: Limits, start: Draw, patience: Patience): Candidate {
  const { widths } = start
  const local = new LocalModel(widths.length)
  const axes = new Axes(widths.length)
  const along = new Float64Array(widths.length)
  const step = new Float64Array(widths.length)
  let { p } = start
  let value = cost.value(p)
  let radius = FIRST_RADIUS
  const moved = (old: number, j: number): number =>
    clamp(
      widths[j] > 0 || step[j] === 0 ? old + step[j] : old * Math.exp(step[j] / old),
      limits.lower[j],
      limits.upper[j]
    )
  for (let iteration = 0, slow = 0; iteration < patience.iterations && slow < 2; iteration++) {
    if (linearizeAt(cost, p, local) === Infinity) break
    const scale = p.map((old, j) =>
      roomToward(limits, p, j, local.descent(j)) > 0 && (widths[j] || old) ? 1 / (widths[j] || Math.abs(old)) : 0
    )
    // The bounded step already keeps off the axes that are noise, and a narrow valley must not pass for one.
    local.precision = 0
    axes.factor(local, scale)
    cost.work += FACTOR_WORK * p.length ** 3
    const before = value
    const least = patience.gain(value)
    holdIdleAxes(axes, least)
    for (let refusals = 0; value === before; refusals++) {
      levenbergMarquardtStep(axes, radius, along)
      axes.toStep(along, step)
      const promised = local.predictedGain(step)
      if (!(promised > 0.1 * least) || refusals > MOST_REFUSALS) return { p, widths, value }
      const trial = p.map(moved)
      const reached = cost.value(trial)
      const agreement = (value - reached) / promised
      if (agreement > 0.6) radius = clamp(2.5 * norm(along), radius, LARGEST_RADIUS)
      else if (!(agreement > 0.2)) radius = (agreement > 0 ? 0.6 : 0.3) * norm(along)
      if (!(reached < value)) continue
      p = trial
      value = reached
    }
    slow = before - value < least ? slow + 1 : 0
  }
  return { p, widths, value }
}
