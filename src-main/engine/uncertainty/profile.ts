import type { FitResult } from '@shared/contract/result'
import { clamp, finiteOrNull, linspace } from '@shared/numeric/arrays'
import { clampTo, holding, roomToward } from '../minimize/limits'
import { minimizeFully } from '../minimize/descend'
import type { MinimizeOptions } from '../minimize/trust-region'
import { isDynamic } from '../problem/problem'
import type { BestFit } from './covariance'
import { firstCrossing } from '../minimize/crossing'

/** In symmetric errors: a cost that has not risen by then never will. */
export const PROFILE_REACH = 1000
const CURVE_STEPS = 12
const SYSTEM_ITERATIONS = 60
/** Above this rise, a system has left its valley, and is no start for the next point. */
const HIGHEST_WARM = 100

/** The cost with some parameters held and the others minimised, as its rise above the minimum in units of 1σ. */
export class Profiler {
  private readonly visited: Float64Array[]

  constructor(
    private readonly fit: BestFit,
    private readonly held: readonly number[],
    private readonly options: MinimizeOptions = {}
  ) {
    this.visited = [fit.p]
  }

  /** The minimum that was found last. */
  get last(): Float64Array {
    return this.visited[this.visited.length - 1]
  }

  /** In the valleys of a system, the others follow the first held parameter by powers of its change. */
  private startsByFactors(from: Float64Array, target: number): Float64Array[] {
    const { covariance, p } = this.fit
    const [lead] = this.held
    const ratio = target / from[lead]
    const follow = (powerOf: (j: number) => number): Float64Array =>
      from.map((old, j) => old * ratio ** clamp(powerOf(j) || 0, -3, 3))
    if (!(ratio > 0 && ratio < Infinity)) return []
    return [
      follow((j) => (covariance.between(lead, j) * p[lead]) / (covariance.between(lead, lead) * p[j])),
      follow((j) => Math.log(from[j] / p[j]) / Math.log(from[lead] / p[lead]))
    ]
  }

  rise(values: readonly number[]): number {
    const { cost, covariance, value } = this.fit
    const isSystem = isDynamic(cost.problem)
    const distance = (p: Float64Array): number =>
      Math.hypot(...this.held.map((j, n) => (p[j] - values[n]) / covariance.error(j)))
    const nearest = this.visited.reduce((a, b) => (distance(b) < distance(a) ? b : a))
    const limits = holding(
      cost,
      this.held.map((j, n) => [j, values[n]] as const)
    )
    // The other parameters follow the first held one along their regression line, if that is a better start.
    const [lead] = this.held
    const shift = (values[0] - nearest[lead]) / covariance.between(lead, lead)
    const followed = nearest.map((old, j) => old + (shift * covariance.between(lead, j) || 0))
    const starts = [nearest, followed, ...(isSystem ? this.startsByFactors(nearest, values[0]) : [])].map((p) =>
      clampTo(limits, p)
    )
    const heights = starts.map((p) => cost.value(p))
    const lowest = heights.reduce((best, height, n) => (height < heights[best] ? n : best), 0)
    const minimum = minimizeFully(cost, starts[lowest], {
      limits,
      tolerance: 1e-3,
      ...(isSystem && { iterations: SYSTEM_ITERATIONS }),
      ...this.options
    })
    if (minimum.value < (isSystem ? value + HIGHEST_WARM * covariance.unit : Infinity)) this.visited.push(minimum.p)
    return (minimum.value - value) / covariance.unit
  }

  /** √rise − nsigma, which is nearly linear in the distance from the minimum. */
  excess(values: readonly number[], nsigma: number): number {
    return Math.sqrt(Math.max(0, this.rise(values))) - nsigma
  }
}

/** The δ on each side at which the cost has risen by 1, or the distance to a limit; NaN where it never does. */
export function profileErrors(fit: BestFit, j: number): [down: number, up: number] {
  const error = fit.covariance.error(j)
  if (!(error > 0)) return [NaN, NaN]
  const [down, up] = [-1, 1].map((sign) => {
    const profiler = new Profiler(fit, [j])
    const room = roomToward(fit.cost, fit.p, j, sign)
    const excess = (t: number): number =>
      profiler.excess([clamp(fit.p[j] + sign * t, fit.cost.lower[j], fit.cost.upper[j])], 1)
    // Stepping across zero could land in a mirror image of the minimum, as for a width.
    const guess =
      sign * fit.p[j] < 0 && Math.abs(fit.p[j]) > 0.01 * error ? Math.min(error, 0.5 * Math.abs(fit.p[j])) : error
    // A cost that levels off below 1 meets the limit first, however far away that is.
    const reach = room < Infinity ? room : PROFILE_REACH * error
    return room > 0 ? sign * firstCrossing(excess, -1, guess, room, reach) : 0
  })
  return [down, up]
}

/** The profile out to about 2.3σ on each side. */
export function profileCurve(
  fit: BestFit,
  j: number,
  errors: readonly number[]
): NonNullable<FitResult['profiles']>[string] {
  const [below, above] = errors.map((delta, side) => {
    const end = clamp(
      fit.p[j] + 2.3 * (Number.isNaN(delta) ? (2 * side - 1) * fit.covariance.error(j) : delta),
      fit.cost.lower[j],
      fit.cost.upper[j]
    )
    const profiler = new Profiler(fit, [j])
    const values = end === fit.p[j] || Number.isNaN(end) ? [] : [...linspace(fit.p[j], end, CURVE_STEPS + 1)].slice(1)
    return values.map((value) => ({ value, rise: finiteOrNull(profiler.rise([value])) }))
  })
  const points = [...below.reverse(), { value: fit.p[j], rise: 0 }, ...above]
  return { values: points.map(({ value }) => value), rise: points.map(({ rise }) => rise) }
}
