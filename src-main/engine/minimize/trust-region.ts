/**
 * Trust-region minimisation of a cost F inside limits.
 *
 * Each iteration minimises the local model of F inside |D δ| ≤ Δ. D holds the lengths of the Jacobian's columns,
 * so D δ, Δ and every stopping test are in units of the weighted residuals, and no unit of a parameter matters.
 * Δ grows where the model predicted the gain well and shrinks where it did not (Moré, 1978).
 *
 * Limits: `lm` and `dogleg` hold a parameter that presses on its limit and move the rest. `trf` stays strictly
 * inside, with the scaling and reflected steps of Coleman and Li (1996), and ends with `lm` to land on a limit.
 *
 * The fit has converged when the Newton decrement, the squared distance to the minimum in standard deviations, is
 * below the tolerance or below what rounding lets F show.
 */
import type { Method } from '@shared/contract/request'
import { addScaled, clamp, norm, zeroColumns } from '@shared/numeric/arrays'
import { Cholesky } from '../linalg/cholesky'
import { Axes } from './axes'
import { curvatureAlong, descentAlong } from './curvature'
import { clampTo, feasibleShare, type Limits, moveWithin, reflectWithin, roomToward } from './limits'
import { linearizeAt, LocalModel, type Objective } from './local-model'
import { doglegStep, levenbergMarquardtStep } from './steps'
import { Valley } from './valley'

export interface MinimizeOptions {
  method?: Method
  /** The distance to the minimum that is close enough, in standard deviations. */
  tolerance?: number
  iterations?: number
  /** In place of the objective's own. */
  limits?: Limits
  /** Asked before each step. Once it holds, the descent ends as `exhausted`. */
  isOver?: () => boolean
}

export interface Minimum {
  p: Float64Array
  value: number
  /** `stalled`: no step lowers F, yet it is not level. `exhausted`: still falling. `undefined`: no F at the start. */
  outcome: 'converged' | 'stalled' | 'exhausted' | 'undefined'
}

/** Tuned: a scale remembers a longer column up to this factor, which keeps a fading parameter from running off. */
const SCALE_MEMORY = 100
/** A stall this close, in squared standard deviations, is a minimum for every purpose. */
const CLOSE_ENOUGH = 1e-5
const MOST_REFUSALS = 50
const SLOW_STEPS_BEFORE_NEWTON = 4
const INTERIOR = 0.995

class TrustRegion {
  private readonly local: LocalModel
  private readonly axes: Axes
  private readonly scale: Float64Array
  private readonly activeScale: Float64Array
  private readonly damping: Float64Array
  private readonly along: Float64Array
  private readonly step: Float64Array
  private readonly trial: Float64Array
  private readonly alternative: Float64Array
  private readonly taken: Float64Array
  /** Only for a model that is solved numerically, which is a system. */
  private readonly valley?: Valley
  private radius = 0
  private value = Infinity

  constructor(
    private readonly objective: Objective,
    private readonly limits: Limits,
    private readonly method: Method,
    private readonly p: Float64Array
  ) {
    this.local = new LocalModel(p.length)
    this.axes = new Axes(p.length)
    this.valley = objective.precision ? new Valley(objective, limits) : undefined
    ;[this.scale, this.activeScale, this.damping, this.along, this.step, this.trial, this.alternative, this.taken] =
      zeroColumns(8, p.length)
  }

  run(tolerance: number, iterations: number, isOver?: () => boolean): Minimum {
    const finish = (outcome: Minimum['outcome']): Minimum => ({ p: this.p, value: this.value, outcome })
    for (let iteration = 0, previous = Infinity, slowSteps = 0; iteration < iterations; iteration++) {
      const value = linearizeAt(this.objective, this.p, this.local)
      if (value === Infinity) return finish(iteration === 0 ? 'undefined' : 'stalled')
      this.value = value
      if (isOver?.()) break
      this.factor()
      const { decrement } = this.axes
      const unit = this.objective.unit(value)
      const noise = this.roundingNoise()
      if (decrement <= tolerance ** 2 * unit) return finish('converged')
      this.radius ||= Math.sqrt(Math.max(this.local.squares, decrement))

      if (decrement <= noise) {
        // F can no longer judge a step, but the gradient can: go on while the decrement falls.
        if (decrement > 0.9 * previous || !this.stepOnTrust(noise)) return finish('converged')
      } else {
        slowSteps = decrement > 0.25 * previous && decrement < 10 * unit ? slowSteps + 1 : 0
        const tryNewton = slowSteps >= SLOW_STEPS_BEFORE_NEWTON && this.method === 'auto'
        if (tryNewton) slowSteps = 0
        const least = this.valley?.leastGain(this.p, this.local, decrement, value, tolerance) ?? 0
        const leapt = iteration === 0 ? this.fullStep() : tryNewton && this.newtonStep(unit)
        const hasMoved = leapt || this.trustedStep(least)
        if (value - this.value < least) return finish('converged')
        if (!hasMoved) {
          return finish(decrement <= CLOSE_ENOUGH * unit + 100 * noise ? 'converged' : 'stalled')
        }
      }
      previous = decrement
    }
    return finish('exhausted')
  }

  /** The change of F that rounding of the data and of the parameters can cause. */
  private roundingNoise(): number {
    let squares = this.local.dataSquares
    for (let j = 0; j < this.p.length; j++) squares += (this.p[j] * norm(this.local.columns[j])) ** 2
    const blur = Number.EPSILON * Math.sqrt(squares) + this.local.precision * Math.sqrt(this.local.dataSquares)
    return blur * (4 * blur + Math.sqrt(this.local.squares)) + 8 * Number.EPSILON * Math.abs(this.value)
  }

  private factor(): void {
    const { local, p, scale, activeScale, damping } = this
    for (let j = 0; j < p.length; j++) {
      const length = norm(local.columns[j])
      const descent = local.descent(j)
      const room = roomToward(this.limits, p, j, descent)
      scale[j] = clamp(scale[j], length, SCALE_MEMORY * length)
      activeScale[j] = room > 0 ? scale[j] : 0
      if (this.method !== 'trf' || activeScale[j] === 0) continue
      damping[j] = Math.abs(descent) / room
      activeScale[j] /= Math.sqrt(Math.min(1, (room * scale[j]) / Math.sqrt(local.squares)))
    }
    this.axes.factor(local, activeScale, this.method === 'trf' ? damping : undefined)
  }

  /** Fills `trial`, and returns the gain that the model predicts for it. */
  private propose(radius: number): number {
    const { p, step, limits, trial, alternative } = this
    for (let blocked = true; blocked;) {
      ;(this.method === 'dogleg' ? doglegStep : levenbergMarquardtStep)(this.axes, radius, this.along)
      this.axes.toStep(this.along, step)
      blocked = false
      for (let j = 0; j < p.length; j++) {
        if (step[j] === 0 || !(roomToward(limits, p, j, step[j]) <= 0)) continue
        this.activeScale[j] = 0
        blocked = true
      }
      if (blocked) this.axes.factor(this.local, this.activeScale)
    }
    const share = feasibleShare(limits, p, step)
    moveWithin(limits, p, step, this.method === 'trf' && share < 1 ? INTERIOR * share : share, trial)
    if (share < 1) {
      if (this.method === 'trf') reflectWithin(limits, p, step, alternative)
      else moveWithin(limits, p, step, 1, alternative)
      if (this.gainAt(alternative) > this.gainAt(trial)) trial.set(alternative)
    }
    return this.gainAt(trial)
  }

  private gainAt(point: Float64Array): number {
    for (let j = 0; j < point.length; j++) this.taken[j] = point[j] - this.p[j]
    return this.local.predictedGain(this.taken)
  }

  /** With the gain that the trial should bring, one that falls short is first led back to the floor of its valley. */
  private acceptBelow(ceiling: number, predicted = 0): boolean {
    let value = this.objective.value(this.trial)
    if (this.valley && predicted > 0 && value < Infinity)
      value = this.valley.correct(this.trial, value, this.value - predicted, this.value - 0.3 * predicted)
    if (!(value < ceiling && value > -Infinity)) return false
    if (this.valley?.isIdleLeap(this.p, this.trial, this.value, value)) return false
    this.p.set(this.trial)
    this.value = value
    return true
  }

  /** It gives up once a step promises less than `least`. */
  private trustedStep(least: number): boolean {
    for (let refusals = 0; refusals < MOST_REFUSALS; refusals++) {
      const predicted = this.propose(this.radius)
      const length = norm(this.along)
      if (!(length > 0)) return false
      const before = this.value
      const accepted = predicted > 0 && this.acceptBelow(before - 1e-4 * predicted, predicted)
      const agreement = accepted ? (before - this.value) / predicted : 0
      if (agreement < 0.25) this.radius = (accepted ? 0.5 : 0.25) * length
      else if (agreement > 0.75) this.radius = Math.max(this.radius, (Math.abs(agreement - 1) < 0.03 ? 10 : 3) * length)
      if (accepted) return true
      if (Math.abs(predicted) <= Math.max(least, Number.EPSILON * Math.abs(before))) return false
    }
    return false
  }

  /** A warm start needs no caution: the whole Gauss-Newton step is taken if it keeps most of its promise. */
  private fullStep(): boolean {
    const predicted = this.propose(Infinity)
    if (!(predicted > 0 && this.acceptBelow(this.value - 0.75 * predicted))) return false
    this.radius = Math.max(this.radius, norm(this.along))
    return true
  }

  private stepOnTrust(noise: number): boolean {
    this.propose(Infinity)
    return this.acceptBelow(this.value + 4 * noise)
  }

  /** Where large residuals or a likelihood make Gauss-Newton crawl, one step with the full curvature ends it. */
  private newtonStep(unit: number): boolean {
    const basis = this.axes.unitSteps()
    const curvature = curvatureAlong(this.objective, this.p, basis, unit)
    const along = curvature && Cholesky.of(curvature)?.solve(descentAlong(this.local, basis))
    if (!along) return false
    this.step.fill(0)
    basis.forEach((direction, i) => addScaled(this.step, along[i], direction))
    moveWithin(this.limits, this.p, this.step, feasibleShare(this.limits, this.p, this.step), this.trial)
    return this.acceptBelow(this.value)
  }
}

export function minimize(objective: Objective, start: Float64Array, options: MinimizeOptions = {}): Minimum {
  const { method = 'auto', iterations = 400, limits = objective } = options
  const tolerance = Math.max(options.tolerance ?? 1e-8, 1000 * (objective.precision ?? 0))
  const minimum = new TrustRegion(objective, limits, method, clampTo(limits, start)).run(
    tolerance,
    iterations,
    options.isOver
  )
  if (method !== 'trf' || minimum.outcome === 'undefined') return minimum
  return new TrustRegion(objective, limits, 'lm', minimum.p).run(tolerance, iterations)
}
