import { dot } from '@shared/numeric/arrays'

const MOST_SWEEPS = 60

function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i]
    a[i] = cos * first - sin * b[i]
    b[i] = sin * first + cos * b[i]
  }
}

/**
 * One-sided Jacobi SVD, A = U S Vᵀ, in place: the columns of A become those of U S, and `right` those of V.
 * It allocates nothing, and keeps small singular values accurate however the columns are scaled.
 */
export function orthogonalizeColumns(columns: readonly Float64Array[], right?: readonly Float64Array[]): void {
  right?.forEach((column, j) => (column.fill(0)[j] = 1))
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false
    for (let i = 0; i < columns.length; i++) {
      for (let j = i + 1; j < columns.length; j++) {
        const overlap = dot(columns[i], columns[j])
        if (overlap === 0) continue
        const first = dot(columns[i], columns[i])
        const second = dot(columns[j], columns[j])
        if (!(Math.abs(overlap) > 2e-15 * Math.sqrt(first) * Math.sqrt(second))) continue
        const zeta = (second - first) / (2 * overlap)
        const tan = (zeta < 0 ? -1 : 1) / (Math.abs(zeta) + Math.sqrt(1 + zeta * zeta))
        if (tan === 0) continue
        const cos = 1 / Math.sqrt(1 + tan * tan)
        rotate(columns[i], columns[j], cos, cos * tan)
        if (right) rotate(right[i], right[j], cos, cos * tan)
        rotated = true
      }
    }
  }
}
