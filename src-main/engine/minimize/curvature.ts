import { dot, sum } from '@shared/numeric/arrays'
import { linearizeAt, LocalModel, type Objective } from './local-model'

/** In standard deviations: the truncation error is then about 1e-5, and rounding stays below it. */
const STEP = 0.005

/** −½ ∇F along each basis step. Taking R δ first keeps the digits that Rᵀz would lose in an ill-conditioned fit. */
export function descentAlong(local: LocalModel, basis: readonly Float64Array[]): Float64Array {
  return Float64Array.from(basis, (step) => {
    const moved = local.z.map((z, i) => z * sum(local.columns.map((column, j) => column[i] * step[j])))
    return sum(moved) + dot(local.pull, step)
  })
}

/**
 * ½ Bᵀ H B for the full Hessian H of the cost, from the change of its exact gradient along the steps B. These come
 * from the Gauss-Newton model, so the matrix is near the identity whatever the units and correlations.
 * Undefined where the cost exists on neither side of the point.
 */
export function curvatureAlong(
  objective: Objective,
  p: Float64Array,
  basis: readonly Float64Array[],
  unit: number
): Float64Array[] | undefined {
  const local = new LocalModel(p.length)
  const h = STEP * Math.sqrt(unit)
  const descentAt = (step: Float64Array, distance: number): Float64Array | undefined => {
    const value = linearizeAt(
      objective,
      p.map((centre, j) => centre + distance * step[j]),
      local
    )
    return value < Infinity ? descentAlong(local, basis) : undefined
  }
  const rows: Float64Array[] = []
  for (const step of basis) {
    const ahead = descentAt(step, h)
    const behind = descentAt(step, -h)
    const [high, low] = [ahead ?? descentAt(step, 0), behind ?? descentAt(step, 0)]
    if (!high || !low || (!ahead && !behind)) return undefined
    rows.push(low.map((value, i) => (value - high[i]) / (ahead && behind ? 2 * h : h)))
  }
  return rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2))
}
