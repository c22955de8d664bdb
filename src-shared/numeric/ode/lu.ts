/** A square matrix, factored in place with row exchanges. Zeros cost little, and a reaction scheme has many. */
export class Lu {
  /** Row by row. */
  readonly matrix: Float64Array
  private readonly pivots: Int32Array

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size)
    this.pivots = new Int32Array(size)
  }

  /** A singular matrix gives solutions that are not finite. */
  factor(): void {
    const { matrix, size, pivots } = this
    for (let k = 0; k < size; k++) {
      let pivot = k
      for (let i = k + 1; i < size; i++)
        if (Math.abs(matrix[i * size + k]) > Math.abs(matrix[pivot * size + k])) pivot = i
      pivots[k] = pivot
      if (pivot !== k) swap(matrix, k * size, pivot * size, size)
      for (let i = k + 1; i < size; i++) {
        if (matrix[i * size + k] === 0) continue
        matrix[i * size + k] /= matrix[k * size + k]
        subtract(matrix, i * size + k + 1, matrix[i * size + k], k * size + k + 1, size - k - 1)
      }
    }
  }

  /** Solves in place for `width` right-hand sides, which stand row by row from `from`. */
  solve(sides: Float64Array, from: number, width: number): void {
    const { matrix, size, pivots } = this
    for (let k = 0; k < size; k++) if (pivots[k] !== k) swap(sides, from + k * width, from + pivots[k] * width, width)
    for (let i = 1; i < size; i++) this.eliminate(sides, from, width, i, 0, i)
    for (let i = size - 1; i >= 0; i--) {
      this.eliminate(sides, from, width, i, i + 1, size)
      const inverse = 1 / matrix[i * size + i]
      for (let j = 0; j < width; j++) sides[from + i * width + j] *= inverse
    }
  }

  private eliminate(sides: Float64Array, from: number, width: number, row: number, first: number, end: number): void {
    const { matrix, size } = this
    for (let k = first; k < end; k++) {
      const factor = matrix[row * size + k]
      if (factor !== 0) subtract(sides, from + row * width, factor, from + k * width, width)
    }
  }
}

function subtract(values: Float64Array, target: number, factor: number, source: number, length: number): void {
  for (let j = 0; j < length; j++) values[target + j] -= factor * values[source + j]
}

function swap(values: Float64Array, first: number, second: number, length: number): void {
  for (let j = 0; j < length; j++) {
    const kept = values[first + j]
    values[first + j] = values[second + j]
    values[second + j] = kept
  }
}
