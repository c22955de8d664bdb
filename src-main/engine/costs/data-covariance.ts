import { LIMITS } from '@shared/limits'
import { addScaled, dot, norm, tabulate, zeroColumns } from '@shared/numeric/arrays'
import { Cholesky } from '../linalg/cholesky'
import { orthogonalizeColumns } from '../linalg/jacobi'

/** One source over all points of a group: Sᵢⱼ = tᵢ tⱼ ρᵢⱼ. A matrix ρ covers the listed `points` only. */
export interface Component {
  t: Float64Array
  correlation: number | Float64Array[]
  points: readonly number[]
}

/** The covariance V of the data, factored as V⁻¹ = WᵀW. Each function works in place. */
export interface DataCovariance {
  readonly logDeterminant: number
  /** v ← W v, which makes correlated residuals independent with variance 1. */
  whiten(v: Float64Array): void
  /** v ← W⁻¹ v */
  colour(v: Float64Array): void
  /** v ← V⁻¹ v */
  solve(v: Float64Array): void
  /** (V⁻¹)ᵢⱼ. Off the diagonal, only a dense covariance can tell. */
  inverse(): (i: number, j: number) => number
}

/**
 * V = D + U Uᵀ in O(N). With D^(-1/2) U = Q S (orthonormal Q), any power of the middle factor is
 * (I + Q S² Qᵀ)^a = I + Q ((1 + S²)^a − 1) Qᵀ.
 */
class LowRankCovariance implements DataCovariance {
  readonly logDeterminant: number = 0
  private readonly sigmas: Float64Array
  private readonly modes: { direction: Float64Array; variance: number }[]

  constructor(diagonal: Float64Array, common: Float64Array[]) {
    this.sigmas = diagonal.map(Math.sqrt)
    common.forEach((column) => this.divideBySigmas(column))
    orthogonalizeColumns(common)
    this.modes = common.flatMap((column) => {
      const length = norm(column)
      return length === 0 ? [] : { direction: column.map((value) => value / length), variance: 1 + length * length }
    })
    for (let i = 0; i < diagonal.length; i++) this.logDeterminant += Math.log(diagonal[i])
    for (const { variance } of this.modes) this.logDeterminant += Math.log(variance)
  }

  private divideBySigmas(v: Float64Array): void {
    for (let i = 0; i < v.length; i++) v[i] /= this.sigmas[i]
  }

  private raise(v: Float64Array, power: number): void {
    for (const { direction, variance } of this.modes)
      addScaled(v, (variance ** power - 1) * dot(direction, v), direction)
  }

  whiten(v: Float64Array): void {
    this.divideBySigmas(v)
    this.raise(v, -0.5)
  }

  colour(v: Float64Array): void {
    this.raise(v, 0.5)
    for (let i = 0; i < v.length; i++) v[i] *= this.sigmas[i]
  }

  solve(v: Float64Array): void {
    this.divideBySigmas(v)
    this.raise(v, -1)
    this.divideBySigmas(v)
  }

  inverse(): (i: number) => number {
    return (i) => {
      let share = 1
      for (const { direction, variance } of this.modes) share += (1 / variance - 1) * direction[i] ** 2
      return share / this.sigmas[i] ** 2
    }
  }
}

function denseCovariance(
  diagonal: Float64Array,
  common: readonly Float64Array[],
  components: readonly Component[]
): DataCovariance | undefined {
  const matrix = zeroColumns(diagonal.length, diagonal.length)
  matrix.forEach((row, i) => {
    row[i] = diagonal[i]
    for (const column of common) addScaled(row, column[i], column)
  })
  for (const { t, correlation, points } of components) {
    if (typeof correlation === 'number') continue
    points.forEach((i, a) => points.forEach((j, b) => (matrix[i][j] += t[i] * t[j] * correlation[a][b])))
  }
  const factor = Cholesky.of(matrix)
  return (
    factor && {
      logDeterminant: factor.logDeterminant,
      whiten: (v) => factor.forward(v),
      colour: (v) => factor.multiply(v),
      solve: (v) => factor.solve(v),
      inverse() {
        const inverse = factor.inverse()
        return (i, j) => inverse[i][j]
      }
    }
  )
}

/** The variance of each point that it shares with no other: Σ (1 − ρ) t². */
export function independentVariance(components: readonly Component[], size: number): Float64Array {
  const diagonal = new Float64Array(size)
  for (const { t, correlation } of components) {
    if (typeof correlation === 'number') for (let i = 0; i < size; i++) diagonal[i] += (1 - correlation) * t[i] * t[i]
  }
  return diagonal
}

/** V v, with no N × N matrix unless a component has one. */
export function multiplyCovariance(components: readonly Component[], v: Float64Array): Float64Array {
  const product = new Float64Array(v.length)
  for (const { t, correlation, points } of components) {
    if (typeof correlation === 'number') {
      const common = correlation > 0 ? correlation * dot(t, v) : 0
      for (let i = 0; i < v.length; i++) product[i] += t[i] * ((1 - correlation) * t[i] * v[i] + common)
    } else {
      const scaled = tabulate(points.length, (n) => t[points[n]] * v[points[n]])
      points.forEach((i, n) => (product[i] += t[i] * dot(correlation[n], scaled)))
    }
  }
  return product
}

/** Undefined where V is not positive definite. */
export function factorCovariance(components: readonly Component[], diagonal: Float64Array): DataCovariance | undefined {
  const common = components.flatMap(({ t, correlation }) =>
    typeof correlation === 'number' && correlation > 0 ? [tabulate(t.length, (i) => Math.sqrt(correlation) * t[i])] : []
  )
  const hasMatrix = components.some(({ correlation }) => typeof correlation !== 'number')
  let withoutOwnVariance = 0
  for (let i = 0; i < diagonal.length; i++) if (!(diagonal[i] > 0)) withoutOwnVariance++
  if (!hasMatrix && withoutOwnVariance === 0) return new LowRankCovariance(diagonal, common)
  if (!hasMatrix && (withoutOwnVariance > common.length || diagonal.length > LIMITS.matrixSize)) return undefined
  return denseCovariance(diagonal, common, components)
}

/**
 * Σⱼ Gᵢⱼ ρᵢⱼ tⱼ with G = V⁻¹ − w wᵀ and w = V⁻¹r: half the slope of rᵀV⁻¹r + ln det V by the component's tᵢ.
 * For one common ρ it is (1 − ρ) Gᵢᵢ tᵢ + ρ (G t)ᵢ, which needs no N × N matrix.
 */
export function sensitivityOf(
  { t, correlation, points }: Component,
  covariance: DataCovariance,
  inverse: (i: number, j: number) => number,
  w: Float64Array
): Float64Array {
  if (typeof correlation !== 'number') {
    const sums = new Float64Array(t.length)
    points.forEach((i, a) =>
      points.forEach((j, b) => (sums[i] += (inverse(i, j) - w[i] * w[j]) * correlation[a][b] * t[j]))
    )
    return sums
  }
  const solved = t.slice()
  if (correlation > 0) covariance.solve(solved)
  const overlap = dot(w, t)
  return tabulate(
    t.length,
    (i) => (1 - correlation) * (inverse(i, i) - w[i] * w[i]) * t[i] + correlation * (solved[i] - w[i] * overlap)
  )
}
