/**
 * The cost of a system is mostly a long, curved valley, along which some rates change by factors and the curve hardly
 * at all. A straight step soon leaves its floor, and the valley may have no end. This keeps a descent on the floor, and
 * tells when going on gains nothing.
 */
import { norm, zeroColumns } from '@shared/numeric/arrays'
import { Axes } from './axes'
import { type Limits, moveWithin, roomToward } from './limits'
import { linearizeAt, LocalModel, type Objective } from './local-model'
import { levenbergMarquardtStep } from './steps'

const MOST_CORRECTIONS = 3
/** Tuned: a correction may be this many times as long as the height that it has to lose, in scaled parameters. */
const CORRECTION_REACH = 5
/** The floor is level if changing the parameters by this share promises less than that, in squared standard deviations. */
const MODEST = 0.3
const LEVEL_GAIN = 0.01
/** On a level floor, the last gain worth a step: towards a minimum, and along a valley with no end in sight. */
const LAST_GAIN = 1e-5
const IDLE_GAIN = 1e-3

export class Valley {
  private readonly local: LocalModel
  private readonly axes: Axes
  private readonly along: Float64Array
  private readonly step: Float64Array
  private readonly next: Float64Array

  constructor(
    private readonly objective: Objective,
    private readonly limits: Limits
  ) {
    const size = limits.lower.length
    this.local = new LocalModel(size)
    this.axes = new Axes(size)
    ;[this.along, this.step, this.next] = zeroColumns(3, size)
  }

  private stepFrom(p: Float64Array, local: LocalModel, scaleOf: (j: number) => number, radius: number): void {
    const scale = p.map((_, j) => (roomToward(this.limits, p, j, local.descent(j)) > 0 ? scaleOf(j) : 0))
    levenbergMarquardtStep(this.axes.factor(local, scale), radius, this.along)
    this.axes.toStep(this.along, this.step)
  }

  /** Moves a point of this value across the valley, towards the floor that was expected at `floor`. Gives its new value. */
  correct(p: Float64Array, value: number, floor: number, enough: number): number {
    const { objective, local, next } = this
    let reached = value
    for (let n = 0; n < MOST_CORRECTIONS && reached > enough; n++) {
      if (linearizeAt(objective, p, local) === Infinity) break
      const height = reached - floor
      this.stepFrom(p, local, (j) => norm(local.columns[j]), CORRECTION_REACH * Math.sqrt(height))
      moveWithin(this.limits, p, this.step, 1, next)
      const lower = objective.value(next)
      if (!(lower < reached)) break
      p.set(next)
      reached = lower
      if (reached - floor > 0.25 * height) break
    }
    return reached
  }

  /** A fit that misses by hundreds of standard deviations is not worth a thousandth of one. */
  private unitAt(value: number): number {
    return Math.max(this.objective.unit(value), 1e-4 * Math.abs(value))
  }

  /** The gain below which the next step ends the descent. It is 0 unless the floor is level. */
  leastGain(p: Float64Array, local: LocalModel, decrement: number, value: number, tolerance: number): number {
    const unit = this.unitAt(value)
    this.stepFrom(p, local, (j) => (p[j] === 0 ? norm(local.columns[j]) : 1 / Math.abs(p[j])), MODEST)
    const nearby = local.predictedGain(this.step)
    if (!(nearby < LEVEL_GAIN * unit)) return 0
    const isEndless = decrement > 10 * nearby
    return unit * Math.max(0.1 * tolerance, isEndless ? IDLE_GAIN : LAST_GAIN)
  }

  /** Whether a step makes a parameter much larger for next to no gain. */
  isIdleLeap(from: Float64Array, to: Float64Array, before: number, after: number): boolean {
    return (
      before - after < IDLE_GAIN * this.unitAt(after) &&
      to.some((value, j) => from[j] !== 0 && Math.abs(value / from[j]) > 2)
    )
  }
}
