/**
 * Levenberg-Marquardt on the normal equations, for millions of tiny fits. It allocates nothing, and gives up wherever
 * that method is not safe, so that the caller can turn to the engine's own minimiser.
 */
import { zeroColumns } from '@shared/numeric/arrays'
import { sumCount } from '../costs/normal-sums'
import type { Summer } from '../kernel/kernel'
import type { GroupedPoints } from './grouped-points'

const MOST_PASSES = 150
/** A pivot below this share of its diagonal leaves a step too few digits. */
const LEAST_PIVOT = 1e-12

export class QuickDescent {
  /** The cost where the last descent ended. */
  value = NaN
  private sums: Float64Array
  private trialSums: Float64Array
  private readonly trial: Float64Array
  private readonly step: Float64Array
  private readonly pivots: Float64Array
  private readonly factor: Float64Array
  private readonly isHeld: Uint8Array

  /** `isNonlinear` has a 1 for each parameter that does not enter linearly. */
  constructor(
    private readonly summer: Summer,
    private readonly points: GroupedPoints,
    private readonly isNonlinear: Uint8Array
  ) {
    const size = isNonlinear.length
    ;[this.sums, this.trialSums] = zeroColumns(2, sumCount(size))
    ;[this.trial, this.step, this.pivots] = zeroColumns(3, size)
    this.factor = new Float64Array(size * size)
    this.isHeld = new Uint8Array(size)
  }

  /** Moves p to within `tolerance` standard deviations of a minimum, and tells whether it got there. */
  run(p: Float64Array, tolerance: number): boolean {
    const { points, trial } = this
    this.summer(p, points.columns, points.count, this.sums)
    let damping = 0
    for (let passes = 1; passes < MOST_PASSES; passes++) {
      const value = (this.value = this.sums[0])
      const decrement = this.solve(p, this.sums, 0, false)
      if (!(decrement >= 0 && value < Infinity)) return false
      const blur = Number.EPSILON * Math.sqrt(points.dataSquares)
      if (decrement <= tolerance * tolerance * points.unit(value) + 16 * blur * (blur + Math.sqrt(value))) return true

      const predicted = damping > 0 ? this.solve(p, this.sums, damping, false) : decrement
      const share = this.move(p)
      this.summer(trial, points.columns, points.count, this.trialSums)
      const promised = predicted * share * (2 - share)
      // Along a curved valley, such as that of constant k·A, the linear parameters lead back to its floor.
      if (
        !(value - this.trialSums[0] > 0.75 * promised) &&
        this.solve(trial, this.trialSums, 0, true) > 0.1 * promised
      ) {
        this.move(trial)
        this.summer(trial, points.columns, points.count, this.trialSums)
        passes++
      }
      const gain = value - this.trialSums[0]
      if (gain > 0) {
        for (let j = 0; j < p.length; j++) p[j] = trial[j]
        const { sums } = this
        this.sums = this.trialSums
        this.trialSums = sums
      }
      if (gain > 0.5 * promised) damping = damping < 1e-9 ? 0 : damping / 5
      else if (!(gain > 0.1 * promised)) damping = Math.max(4 * damping, this.leastPivot())
    }
    return false
  }

  /** Damping starts at the weakest direction's curvature, where it first halves the step. */
  private leastPivot(): number {
    let least = 1
    for (let j = 0; j < this.pivots.length; j++)
      if (!this.isHeld[j])
        least = Math.min(least, this.pivots[j] / this.sums[this.pivots.length + ((j + 1) * (j + 2)) / 2])
    return least
  }

  /** Fills `trial` with as much of the step as the limits allow, and returns that share. */
  private move(from: Float64Array): number {
    const { step, trial } = this
    const { lower, upper } = this.points
    let share = 1
    let stopped = -1
    for (let j = 0; j < step.length; j++) {
      const room = step[j] === 0 ? 1 : ((step[j] > 0 ? upper[j] : lower[j]) - from[j]) / step[j]
      if (room >= share) continue
      share = room
      stopped = j
    }
    for (let j = 0; j < step.length; j++)
      trial[j] =
        j === stopped
          ? step[j] > 0
            ? upper[j]
            : lower[j]
          : Math.min(upper[j], Math.max(lower[j], from[j] + share * step[j]))
    return share
  }

  /** Fills `step`, holding each parameter that presses on its limit, and returns gᵀ step; NaN if ill-conditioned. */
  private solve(p: Float64Array, sums: Float64Array, damping: number, linearOnly: boolean): number {
    const { step, isHeld } = this
    const { lower, upper } = this.points
    const size = step.length
    for (let j = 0; j < size; j++) {
      const isPressing = sums[j + 1] > 0 ? p[j] >= upper[j] : p[j] <= lower[j]
      isHeld[j] = isPressing || sums[size + ((j + 1) * (j + 2)) / 2] === 0 ? 1 : linearOnly ? this.isNonlinear[j] : 0
    }
    for (;;) {
      const gain = this.solveFree(sums, damping)
      let blocked = -1
      for (let j = 0; j < size; j++) if (step[j] > 0 ? p[j] >= upper[j] : step[j] < 0 && p[j] <= lower[j]) blocked = j
      if (blocked < 0 || Number.isNaN(gain)) return gain
      isHeld[blocked] = 1
    }
  }

  /** By L D Lᵀ, with the diagonal raised by the share `damping`. */
  private solveFree(sums: Float64Array, damping: number): number {
    const { step, isHeld, factor, pivots } = this
    const size = step.length
    let gain = 0
    for (let i = 0, at = size + 1; i < size; at += ++i) {
      let pivot = sums[at + i] * (1 + damping)
      let slope = sums[i + 1]
      for (let j = 0; j < i; j++) {
        let entry = isHeld[i] || isHeld[j] ? 0 : sums[at + j]
        for (let k = 0; k < j; k++) entry -= factor[i * size + k] * factor[j * size + k] * pivots[k]
        const share = (factor[i * size + j] = entry / pivots[j])
        pivot -= share * entry
        slope -= share * step[j]
      }
      if (!isHeld[i] && !(pivot > LEAST_PIVOT * sums[at + i])) return NaN
      pivots[i] = isHeld[i] ? 1 : pivot
      step[i] = isHeld[i] ? 0 : slope
    }
    for (let i = size - 1; i >= 0; i--) {
      let part = step[i] / pivots[i]
      gain += step[i] * part
      for (let j = i + 1; j < size; j++) part -= factor[j * size + i] * step[j]
      step[i] = part
    }
    return gain
  }
}
