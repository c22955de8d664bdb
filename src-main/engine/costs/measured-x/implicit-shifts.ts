/**
 * The nearest point of an implicit curve F(x, y) = 0 to each measured one. In units of σ, with the shift z, the
 * gradient g and the tangent τ, Newton's method for the Lagrange conditions is a step −F·g/|g|² onto the curve and a
 * step −(z·τ)/(1 + λ τᵀHτ) along it, where z = −λg at the solution.
 */
import { extent, zeroColumns } from '@shared/numeric/arrays'
import type { Kernel } from '../../kernel/kernel'
import { factorCovariance, independentVariance } from '../data-covariance'
import type { JoinedPoints } from '../joined-points'
import { SETTLED, type ShiftFinder, type Shifts, spanOf, TOLERANCE, xVariance } from './shifts'
import { tangentResiduals, tangentShifts } from './tangents'

const MOST_STEPS = 80
/** Near a centre of curvature the distance is flat along the curve, and Newton's step would have no end. */
const LEAST_CURVATURE = 0.2

export class ImplicitShifts implements ShiftFinder {
  /** F and its two slopes, then the same for each of those slopes. */
  private readonly kernels: Kernel[]
  private readonly outputs = [0, 1, 2].map(() => zeroColumns(3, 1))
  private readonly place = zeroColumns(2, 1)
  private readonly sigmas: Float64Array[]
  private readonly spans: number[]

  constructor(
    private readonly points: JoinedPoints,
    private readonly isIndependent: boolean
  ) {
    const [{ models, x }] = points.datasets
    const [model] = models
    this.kernels = [model, model.slope(0), model.slope(1)].map((part) => part.kernelWithSlopes())
    this.sigmas = [0, 1].map((variable) => xVariance(points, variable).map(Math.sqrt))
    this.spans = x.map(spanOf)
  }

  find(p: Float64Array): Shifts | undefined {
    const shifts = zeroColumns(2, this.points.y.length)
    for (let i = 0; i < shifts[0].length; i++) if (!this.project(p, i, shifts)) return undefined
    const byVariable = new Map([...this.points.slopes.keys()].map((variable) => [variable, shifts[variable]]))
    return this.isIndependent ? { byVariable, excess: 0 } : this.correlated(p, byVariable)
  }

  private project(p: Float64Array, i: number, shifts: readonly Float64Array[]): boolean {
    const { kernels, outputs, place, spans } = this
    const [{ x, y }] = this.points.datasets
    const sx = this.sigmas[0][i]
    const sy = this.sigmas[1][i]
    // Far from 0, a point can only be moved in steps of this many σ.
    const grain = 2 * Number.EPSILON * Math.hypot(sx && x[0][i] / sx, sy && x[1][i] / sy)
    let zx = 0
    let zy = 0
    for (let n = 0, last = Infinity; n < MOST_STEPS; n++) {
      place[0][0] = x[0][i] + sx * zx
      place[1][0] = x[1][i] + sy * zy
      kernels.forEach((kernel, k) => kernel(p, place, 0, 1, outputs[k]))
      const [[gap], [byX], [byY]] = outputs[0]
      // An exact coordinate may have no slope at all.
      const gx = sx && sx * byX
      const gy = sy && sy * byY
      const length = Math.hypot(gx, gy)
      const nx = gx / length
      const ny = gy / length
      const across = (y[i] - gap) / length
      const bend =
        ny * ny * sx * sx * outputs[1][1][0] -
        2 * nx * ny * sx * sy * outputs[1][2][0] +
        nx * nx * sy * sy * outputs[2][2][0]
      const curvature = 1 - ((zx * nx + zy * ny + across) / length) * bend || 1
      const along = -(zy * nx - zx * ny) / Math.max(LEAST_CURVATURE, curvature)
      const dx = across * nx - along * ny
      const dy = across * ny + along * nx
      const step = Math.hypot(dx, dy)
      if (!Number.isFinite(step)) return false
      // Where F is flat, as in the middle of a circle, the step would leave the picture.
      const damping = Math.min(1, 1 / Math.hypot((sx * dx) / spans[0], (sy * dy) / spans[1]))
      zx += damping * dx
      zy += damping * dy
      const size = Math.hypot(zx, zy)
      const isRounding =
        step > 0.9 * last &&
        step < SETTLED * Math.max(size, 1e-9 * Math.hypot(sx && spans[0] / sx, sy && spans[1] / sy))
      if (step <= Math.max(TOLERANCE * size, grain) || isRounding) {
        shifts[0][i] = sx * zx
        shifts[1][i] = sy * zy
        return true
      }
      last = step
    }
    return false
  }

  /** δ = Vx (f′ ∘ V⁻¹r̃) over and over, from the shifts of independent points. */
  private correlated(p: Float64Array, first: Shifts['byVariable']): Shifts | undefined {
    const { points } = this
    let byVariable = first
    for (let n = 0; n < MOST_STEPS; n++) {
      points.shiftBy(byVariable)
      points.evaluate(p)
      const covariance = factorCovariance(points.components, independentVariance(points.components, points.y.length))
      if (!covariance) return undefined
      const w = tangentResiduals(
        points,
        points.y.map((value, i) => value - points.model[0][i]),
        byVariable
      )
      covariance.solve(w)
      const next = tangentShifts(points, w)
      const changes = [...next].map(([variable, shift]) =>
        shift.map((value, i) => Math.abs(value - (byVariable.get(variable)?.[i] ?? 0)) / this.sigmas[variable][i] || 0)
      )
      byVariable = next
      if (changes.every((change) => extent(change)[1] < 1e-7)) return { byVariable, excess: 0 }
    }
    return undefined
  }
}
