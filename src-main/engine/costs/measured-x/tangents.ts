/** The curve taken as straight at each shifted point, with the slopes f′ that the points hold. */
import { type Component, multiplyCovariance } from '../data-covariance'
import type { JoinedPoints } from '../joined-points'
import type { Shifts } from './shifts'

/** The sources of one variable's Vx. */
export function xComponents({ components }: JoinedPoints, variable: number): Component[] {
  return components.filter(({ follows }) => follows === variable).map((source) => ({ ...source, t: source.size }))
}

/** f′ ∘ v, where an exact x may have no slope at all. */
export function timesSlope(points: JoinedPoints, variable: number, v: Float64Array): Float64Array {
  const [slope] = points.slopes.get(variable) ?? []
  return v.map((value, i) => (Number.isFinite(slope[i]) ? slope[i] * value : 0))
}

/** r + Σ f′δ: from the distance to the curve at x + δ, that to its tangent at x. */
export function tangentResiduals(points: JoinedPoints, r: Float64Array, shifts: Shifts['byVariable']): Float64Array {
  const total = r.slice()
  for (const [variable, shift] of shifts) timesSlope(points, variable, shift).forEach((rise, i) => (total[i] += rise))
  return total
}

/** δ = Vx (f′ ∘ w): the shifts that the tangents give for w = V⁻¹ times their residuals. */
export function tangentShifts(points: JoinedPoints, w: Float64Array): Shifts['byVariable'] {
  return new Map(
    [...points.slopes.keys()].map((variable) => [
      variable,
      multiplyCovariance(xComponents(points, variable), timesSlope(points, variable, w))
    ])
  )
}
