import { addScaled, dot, type Numbers } from '@shared/numeric/arrays'

/** A pivot below this share of its diagonal entry is rounding noise, and the matrix singular. */
const SMALLEST_PIVOT = 1e-14

/** A = L Lᵀ for a symmetric positive definite A. It runs at every step of a fit whose dense covariance moves. */
export class Cholesky {
  private constructor(readonly lower: readonly Float64Array[]) {}

  /** Undefined unless the matrix is positive definite. Only its lower triangle is read. */
  static of(matrix: readonly Numbers[]): Cholesky | undefined {
    const lower: Float64Array[] = []
    for (let i = 0; i < matrix.length; i++) {
      const row = new Float64Array(i + 1)
      for (let j = 0; j < i; j++) row[j] = (matrix[i][j] - dot(row, lower[j], j)) / lower[j][j]
      const pivot = matrix[i][i] - dot(row, row, i)
      if (!(pivot > SMALLEST_PIVOT * matrix[i][i])) return undefined
      row[i] = Math.sqrt(pivot)
      lower.push(row)
    }
    return new Cholesky(lower)
  }

  get logDeterminant(): number {
    return this.lower.reduce((total, row, i) => total + 2 * Math.log(row[i]), 0)
  }

  /** v ← L⁻¹ v */
  forward(v: Float64Array): Float64Array {
    this.lower.forEach((row, i) => (v[i] = (v[i] - dot(row, v, i)) / row[i]))
    return v
  }

  /** v ← L⁻ᵀ v */
  backward(v: Float64Array): Float64Array {
    for (let i = this.lower.length - 1; i >= 0; i--) {
      v[i] /= this.lower[i][i]
      addScaled(v, -v[i], this.lower[i], i)
    }
    return v
  }

  /** v ← L v */
  multiply(v: Float64Array): Float64Array {
    for (let i = this.lower.length - 1; i >= 0; i--) v[i] = dot(this.lower[i], v)
    return v
  }

  /** v ← A⁻¹ v */
  solve(v: Float64Array): Float64Array {
    return this.backward(this.forward(v))
  }

  inverse(): Float64Array[] {
    return this.lower.map((_, j) => this.solve(unitVector(this.lower.length, j)))
  }
}

export function unitVector(length: number, index: number): Float64Array {
  const vector = new Float64Array(length)
  vector[index] = 1
  return vector
}
