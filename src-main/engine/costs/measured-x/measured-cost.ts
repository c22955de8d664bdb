/**
 * The orthogonal distance, for x that is a noisy reading of the true x:
 *   F(p) = min over δ of δᵀVx⁻¹δ + rᵀVy⁻¹r,   r = y − f(x + δ; p),
 * plus ln det Vy where Vy follows the model. At the best δ this equals r̃ᵀV⁻¹r̃, with r̃ = r + f′δ and
 * V = Vy + Vx ∘ f′f′ᵀ at x + δ. Since δ is at its minimum, the gradient needs no ∂δ/∂p: the rows are those of an
 * ordinary χ² with J at x + δ, as in ODRPACK (Boggs, Byrd and Schnabel, 1987).
 */
import { dot } from '@shared/numeric/arrays'
import type { LocalModel } from '../../minimize/local-model'
import { type DataCovariance, factorCovariance, independentVariance } from '../data-covariance'
import type { JoinedPoints } from '../joined-points'
import { type CostTerm, LOG_TWO_PI } from '../term'
import { ImplicitShifts } from './implicit-shifts'
import { JointShifts } from './joint-shifts'
import { PointShifts } from './point-shifts'
import { floorSigmas, type ShiftFinder, type Shifts } from './shifts'
import { tangentResiduals } from './tangents'
import { YScatter } from './y-scatter'

export class MeasuredCost implements CostTerm {
  readonly scatter: YScatter
  private readonly finder: ShiftFinder
  /** A step is judged by the cost, and the next begins with the slope at the same place. */
  private last?: { p: Float64Array; shifts?: Shifts }

  constructor(readonly points: JoinedPoints) {
    const floor = floorSigmas(points)
    this.scatter = new YScatter(points, { t: floor, correlation: 0, points: [] })
    const isIndependent = points.components.every(({ correlation }) => correlation === 0)
    this.finder = points.datasets[0].isImplicit
      ? new ImplicitShifts(points, isIndependent)
      : isIndependent && points.members.length === 1
        ? new PointShifts(points, floor)
        : new JointShifts(points, this.scatter)
  }

  shiftsAt(p: Float64Array): Shifts | undefined {
    if (!this.last?.p.every((value, j) => value === p[j])) this.last = { p: p.slice(), shifts: this.finder.find(p) }
    return this.last.shifts
  }

  /** Moves the points onto the curve, and evaluates the model there. Undefined where V is not positive definite. */
  covarianceAt(p: Float64Array, gradient = false): DataCovariance | undefined {
    const { components, y } = this.points
    const shifts = this.shiftsAt(p)
    if (!shifts) return undefined
    this.points.shiftBy(shifts.byVariable)
    this.points.evaluate(p, gradient, false)
    return factorCovariance(components, independentVariance(components, y.length))
  }

  /** r̃, after `covarianceAt`. */
  residuals(r = this.scatter.residuals()): Float64Array {
    return tangentResiduals(this.points, r, this.last?.shifts?.byVariable ?? new Map())
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    const covariance = this.covarianceAt(p, local !== undefined)
    const along = covariance && this.scatter.moves ? this.scatter.measure() : undefined
    if (!covariance || (this.scatter.moves && !along)) return Infinity
    const r = this.residuals(along?.pulled)
    covariance.whiten(r)
    const fromVariance = along ? along.value - dot(along.pulled, along.weights) : 0
    const value = dot(r, r) + fromVariance + (this.last?.shifts?.excess ?? 0)
    if (local) {
      const [, ...derivatives] = this.points.model
      derivatives.forEach((column) => covariance.whiten(column))
      local.absorb([r, ...derivatives], r.length)
      const data = this.points.y.slice()
      covariance.whiten(data)
      local.dataSquares += dot(data, data) + 64 * r.length
    }
    return value
  }

  /** Residuals made independent, each with variance 1. */
  whitenedResiduals(p: Float64Array): Float64Array {
    const covariance = this.covarianceAt(p)
    const r = this.residuals()
    if (!covariance) return r.fill(NaN)
    covariance.whiten(r)
    return r
  }

  goodness(p: Float64Array): number {
    const value = this.evaluate(p)
    return this.scatter.moves ? value - (this.scatter.measure()?.logDeterminant ?? NaN) : value
  }

  /** Without the determinants that no model changes, which an exact x or y would make infinite. */
  constant(): number {
    return this.points.y.length * LOG_TWO_PI
  }
}
