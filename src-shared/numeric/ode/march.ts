/**
 * Steps a system from its origin to one side. The explicit pair does the work until the fastest rate, not accuracy,
 * limits its steps; then the Rosenbrock method takes over, and hands back when that rate no longer matters. Steps never
 * depend on where values are asked for, so that the same parameters always give the same curve.
 */
import { DormandPrince } from './dormand-prince'
import { ErrorScale } from './error-scale'
import type { Flow } from './flow'
import { Rosenbrock } from './rosenbrock'
import { COEFFICIENTS, type Method, polynomialAt, Step } from './step'
import { Switches } from './switches'
import { Track } from './track'

export interface Effort {
  /** The error allowed in one step, as a share of each state. */
  tolerance: number
  /** Past this many attempts, the solution has no further values. */
  mostSteps: number
}

/** Operations, and numbers kept: a few seconds and 160 MB. They bound a large system before `mostSteps` does. */
const MOST_WORK = 4e9
const MOST_KEPT = 2e7
/** Measured: to find and pass a jump takes as long as this many explicit steps. */
const CROSSING_COST = 5
const SAFETY = 0.85
const MOST_GROWTH = 6
const MOST_SHRINKING = 0.1
/** So many more steps must speak for a change of method than against it. */
const VOTES = 10
/** A driven system takes at least this many steps over the span, so that it does not stride over a pulse. */
const LEAST_DRIVEN_STEPS = 32

export class March {
  readonly track: Track
  /** Operations since it was made. */
  work = 0
  private readonly step: Step
  private readonly scale: ErrorScale
  private readonly switches?: Switches
  private readonly explicit: Method
  private implicit?: Method
  private method: Method
  /** h times a rate that accuracy alone would not lead to. */
  private readonly stiffAbove: number
  private readonly polynomial = new Float64Array(COEFFICIENTS)
  private origin = 0
  private span = 1
  /** Distances from the origin at which a step must end, the nearest last. */
  private stops: number[] = []
  private length = 0
  private votes = 0
  private attempts = 0
  private workBefore = 0
  private hasFailed = false

  /** `components` are kept in the track. */
  constructor(
    private readonly flow: Flow,
    private readonly direction: 1 | -1,
    private readonly effort: Effort,
    components: readonly number[]
  ) {
    this.track = new Track(components)
    this.step = new Step(flow)
    this.scale = new ErrorScale(flow, effort.tolerance)
    this.switches = flow.switches.length > 0 ? new Switches(flow, effort.tolerance) : undefined
    this.explicit = new DormandPrince(flow)
    this.method = this.explicit
    this.stiffAbove = Math.min(2.5, 30 * effort.tolerance ** 0.2)
  }

  /** Starts anew at the flow's parameters, and goes as far as `distance`. `span` is the size of the stretch of interest. */
  solve(origin: number, distance: number, span: number): void {
    this.origin = origin
    this.span = span
    this.pass(distance, false)
    if (this.hasFailed || !this.scale.borrowedTooMuch) return
    this.pass(distance, true)
    // A state that is nothing but rounding cannot be followed in its own size.
    if (this.hasFailed) this.pass(distance, false)
  }

  /** Whether it has values at a distance, after going on if need be. */
  reaches(distance: number): boolean {
    const { track } = this
    while (!this.hasFailed && (track.isEmpty || track.reach < distance)) this.advance()
    return !track.isEmpty && track.reach >= distance
  }

  private pass(distance: number, isSecond: boolean): void {
    const { flow, step, origin, direction } = this
    this.track.clear()
    this.method = this.explicit
    this.votes = 0
    this.attempts = 0
    this.workBefore = this.work
    const stops = flow.stops().map((stop) => direction * (stop - origin))
    this.stops = stops.filter((stop) => stop > 0 && stop < Infinity).sort((a, b) => b - a)
    step.t = origin
    flow.start(step.y)
    flow.slack.fill(0)
    this.switches?.restart(origin, step.y)
    this.moveOrigin()
    this.scale.restart(step.y, this.guessedSize(), isSecond)
    flow.slopes(origin, step.y, step.slope)
    this.length = this.firstLength()
    this.hasFailed = !Number.isFinite(origin) || !step.y.every(Number.isFinite)
    this.reaches(distance)
  }

  /** A later origin delays the whole solution: S = ∂y₀/∂p − f ∂t₀/∂p. */
  private moveOrigin(): void {
    const { flow, step } = this
    const { states, columns } = flow
    if (columns === 0) return
    flow.originSlopes().forEach((slope, j) => {
      if (slope === 0) return
      flow.stateSlopes(this.origin, step.y, step.slope)
      for (let i = 0; i < states; i++) step.y[states + i * columns + j] -= step.slope[i] * slope
    })
  }

  /** Where all states start at 0, how far the drive would take them. */
  private guessedSize(): number {
    const { flow, step, span } = this
    if (step.y.subarray(0, flow.states).some((value) => value !== 0)) return 0
    let fastest = 0
    for (const distance of [0, 0.37 * span, span, ...this.stops]) {
      flow.stateSlopes(this.origin + this.direction * distance, step.y, step.slope)
      for (let i = 0; i < flow.states; i++)
        if (Number.isFinite(step.slope[i])) fastest = Math.max(fastest, Math.abs(step.slope[i]))
    }
    return (fastest * span) / LEAST_DRIVEN_STEPS
  }

  private firstLength(): number {
    const { y, slope } = this.step
    let shortest = 0.01 * this.span
    for (let i = 0; i < this.flow.states; i++) if (y[i] !== 0) shortest = Math.min(shortest, Math.abs(y[i] / slope[i]))
    return 0.05 * (shortest || this.span)
  }

  /** One attempt at a step. */
  private advance(): void {
    const { step, track, method, stops } = this
    const isSpent = this.work - this.workBefore > MOST_WORK || track.size > MOST_KEPT
    if (++this.attempts > this.effort.mostSteps || isSpent) {
      this.hasFailed = true
      return
    }
    while (stops.length > 0 && stops[stops.length - 1] <= track.reach * (1 + 1e-12)) stops.pop()
    const longest = this.flow.isDriven ? Math.max(this.span, track.reach) / LEAST_DRIVEN_STEPS : Infinity
    const wanted = Math.min(this.length, longest)
    const end = Math.min(track.reach + wanted, stops.length > 0 ? stops[stops.length - 1] : Infinity)
    const length = end - track.reach
    if (!(length > 1e-250 && length > 2 * Number.EPSILON * track.reach)) return this.leapOverEdge()
    step.h = this.direction * length
    method.attempt(step)
    this.work += method.cost + (this.switches ? this.explicit.cost : 0)
    const ratio = this.scale.ratioOf(step)
    // No step from nothing at all is accurate relative to its own result.
    const isBirth = this.scale.isUnknown && length < 1e-7 * this.span && ratio < Infinity
    const factor = Math.min(MOST_GROWTH, Math.max(MOST_SHRINKING, SAFETY * ratio ** -0.2 || 0))
    if (!(ratio <= 1) && !isBirth) this.length = factor * length
    else if (this.switches && !this.switches.resolves(step, method) && length > 1e-5 * this.span)
      this.length = length / 2
    else {
      this.length = end < track.reach + wanted && factor >= 1 ? Math.max(wanted, factor * length) : factor * length
      this.accept(end)
    }
  }

  private accept(end: number): void {
    const { step, track, method, switches } = this
    const share = switches?.crossing(step)
    const stiffness = method.stiffness(step, this.scale.sizes)
    track.add(step, method, share === undefined ? end : track.reach + share * Math.abs(step.h))
    if (share === undefined) {
      step.turnOver()
      step.t = this.origin + this.direction * end
    } else this.cutAt(share)
    this.scale.note(step.y)
    this.vote(method === this.explicit ? stiffness > this.stiffAbove : stiffness < 0.3 * this.stiffAbove)
  }

  private cutAt(share: number): void {
    const { step, polynomial } = this
    for (let i = 0; i < step.y.length; i++) {
      this.method.polynomial(step, i, polynomial, 0)
      step.y[i] = polynomialAt(polynomial, 0, share)
    }
    step.t += share * step.h
    this.switches?.cross(step.t, step.y, this.span)
    this.flow.slopes(step.t, step.y, step.slope)
    this.work += CROSSING_COST * this.explicit.cost
  }

  /** A held piece may have no value past its edge, as sqrt(5 − t), so that no step gets there. */
  private leapOverEdge(): void {
    const { step, span } = this
    const leap = Math.max(1e-12 * span, 8 * Number.EPSILON * Math.abs(step.t))
    step.t += this.direction * leap
    this.hasFailed = !this.switches?.cross(step.t, step.y, span)
    if (this.hasFailed) return
    this.track.reach += leap
    this.flow.slopes(step.t, step.y, step.slope)
    this.length = 1e-6 * span
  }

  private vote(isForChange: boolean): void {
    this.votes = Math.max(0, this.votes + (isForChange ? 1 : -1))
    if (this.votes < VOTES) return
    this.votes = 0
    this.implicit ??= new Rosenbrock(this.flow)
    this.method = this.method === this.explicit ? this.implicit : this.explicit
  }
}
