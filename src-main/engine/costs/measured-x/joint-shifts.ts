/**
 * The shifts of correlated points, all at once. They minimise δᵀVx⁻¹δ + Q(f(x + δ)). Writing δ = Vx a needs no
 * inverse of Vx, which a common offset does not have. Gauss-Newton's next a is f′ ∘ V⁻¹(r + f′δ); its steps are
 * made conjugate (Polak and Ribière), since they ignore how the curve bends.
 */
import { addScaled, concatenate, dot } from '@shared/numeric/arrays'
import { type Component, factorCovariance, independentVariance, multiplyCovariance } from '../data-covariance'
import type { JoinedPoints } from '../joined-points'
import { type Line, searchLine } from './line-search'
import { SETTLED, type ShiftFinder, type Shifts, TOLERANCE } from './shifts'
import { tangentResiduals, timesSlope, xComponents } from './tangents'
import type { YPart, YScatter } from './y-scatter'

const MOST_STEPS = 200

/** Vectors over all shifts hold one variable after the other. */
export class JointShifts implements ShiftFinder, Line {
  value = NaN
  slope = NaN
  private readonly variables: number[]
  private readonly sources: Component[][]
  private p: Float64Array = new Float64Array(0)
  private a: Float64Array = new Float64Array(0)
  private origin = this.a
  private direction = this.a
  /** Half the slope of the sum by δ. */
  private gradient = this.a
  private shifts: Shifts['byVariable'] = new Map()
  private along?: YPart

  constructor(
    private readonly points: JoinedPoints,
    private readonly scatter: YScatter
  ) {
    this.variables = [...points.slopes.keys()]
    this.sources = this.variables.map((variable) => xComponents(points, variable))
  }

  private partsOf(all: Float64Array): Float64Array[] {
    const { length } = this.points.y
    return this.variables.map((_, n) => all.subarray(n * length, (n + 1) * length))
  }

  /** Vx a */
  private toShifts(a: Float64Array): Float64Array {
    return concatenate(this.partsOf(a).map((part, n) => multiplyCovariance(this.sources[n], part)))
  }

  /** f′ ∘ w */
  private alongSlopes(w: Float64Array): Float64Array {
    return concatenate(this.variables.map((variable) => timesSlope(this.points, variable, w)))
  }

  moveTo(step: number): void {
    this.a = this.origin.slice()
    addScaled(this.a, step, this.direction)
    const shifts = this.toShifts(this.a)
    const moved = dot(this.a, shifts)
    this.shifts = new Map(this.partsOf(shifts).map((part, n) => [this.variables[n], part]))
    this.points.shiftBy(this.shifts)
    this.points.evaluate(this.p)
    this.along = this.scatter.measure()
    this.value = moved + (this.along?.value ?? NaN)
    this.gradient = this.a.slice()
    if (this.along) addScaled(this.gradient, -1, this.alongSlopes(this.along.weights))
    this.measureSlope()
  }

  private measureSlope(): void {
    this.slope = 2 * dot(this.gradient, this.toShifts(this.direction))
  }

  /** The Gauss-Newton change of a; undefined where V does not exist. */
  private gaussNewton(): Float64Array | undefined {
    const components = [...this.points.components, this.scatter.floor]
    const covariance = factorCovariance(components, independentVariance(components, this.points.y.length))
    if (!covariance || !this.along || !Number.isFinite(this.value)) return undefined
    const w = tangentResiduals(this.points, this.along.pulled, this.shifts)
    covariance.solve(w)
    const change = this.alongSlopes(w)
    addScaled(change, -1, this.a)
    return change
  }

  find(p: Float64Array): Shifts | undefined {
    this.p = p
    this.origin = new Float64Array(this.variables.length * this.points.y.length)
    this.direction = this.origin
    this.moveTo(0)
    let previous = { gradient: this.origin, gain: Infinity, length: Infinity }
    for (let steps = 0, taken = Infinity; ; steps++) {
      const change = this.gaussNewton()
      if (!change) return undefined
      const shift = this.toShifts(change)
      const length = Math.sqrt(Math.max(0, dot(change, shift)))
      const gain = -dot(this.gradient, shift)
      const isRounding = length < 0.01 * SETTLED && length > 0.9 * previous.length
      if (length < TOLERANCE || isRounding || taken < TOLERANCE || steps === MOST_STEPS || !(gain > 0))
        return { byVariable: this.shifts, excess: length < SETTLED ? 0 : Math.max(0, gain) }
      this.aim(change, Math.max(0, (gain + dot(previous.gradient, shift)) / previous.gain))
      previous = { gradient: this.gradient, gain, length }
      taken = searchLine(this) * length
    }
  }

  private aim(change: Float64Array, shareOfLast: number): void {
    const last = this.direction
    this.origin = this.a
    this.direction = change.map((value, i) => value + shareOfLast * last[i])
    this.measureSlope()
    if (!(this.slope < 0) && shareOfLast > 0) this.aim(change, 0)
  }
}
