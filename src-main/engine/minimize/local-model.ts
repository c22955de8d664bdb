import { addScaled, dot, zeroColumns } from '@shared/numeric/arrays'

/**
 * The cost near a point: F(p + δ) ≈ F(p) − |z|² + |z − R δ|² − 2 pullᵀδ.
 * Rows of weighted Jacobian and residual are folded into the triangle R and z by Householder reflections, block by
 * block, so that JᵀJ is never formed and no more than a block is ever in memory.
 */
export class LocalModel {
  /** The columns of R. */
  readonly columns: Float64Array[]
  readonly z: Float64Array
  /** −½ of the part of the gradient that is not a sum over rows. */
  readonly pull: Float64Array
  /** Σ of the squared weighted residuals. */
  squares = 0
  /** Σ of the squared weighted data, whose rounding bounds how well a minimum can be located. */
  dataSquares = 0
  /** That of the objective. */
  precision = 0

  constructor(readonly size: number) {
    this.columns = zeroColumns(size, size)
    this.z = new Float64Array(size)
    this.pull = new Float64Array(size)
  }

  reset(): void {
    // For so few numbers, a loop is quicker than a call of fill.
    for (let j = 0; j < this.size; j++) {
      for (let i = 0; i <= j; i++) this.columns[j][i] = 0
      this.z[j] = this.pull[j] = 0
    }
    this.squares = 0
    this.dataSquares = 0
  }

  /** `block` holds the residuals, then one column per parameter. It is overwritten. */
  absorb(block: readonly Float64Array[], count: number): void {
    this.squares += dot(block[0], block[0], count)
    for (let j = 0; j < this.size; j++) {
      const tail = block[j + 1]
      const tailSquares = dot(tail, tail, count)
      if (tailSquares < 1e-300) continue
      const head = this.columns[j][j]
      const diagonal = (head > 0 ? -1 : 1) * Math.sqrt(head * head + tailSquares)
      const lead = head - diagonal
      for (let c = j + 1; c <= this.size; c++) {
        const top = c < this.size ? this.columns[c] : this.z
        const rest = block[c < this.size ? c + 1 : 0]
        const share = (lead * top[j] + dot(tail, rest, count)) / diagonal / lead
        top[j] += share * lead
        addScaled(rest, share, tail, count)
      }
      this.columns[j][j] = diagonal
    }
  }

  /** The same for rows that are already a triangle, and that stand for residuals with this sum of squares. */
  absorbTriangle(block: readonly Float64Array[], squares: number): void {
    const total = this.squares + squares
    let isEmpty = true
    for (let j = 0; j < this.size; j++) isEmpty &&= this.columns[j][j] === 0
    if (!isEmpty) this.absorb(block, this.size)
    for (let j = 0; isEmpty && j < this.size; j++) {
      for (let i = 0; i <= j; i++) this.columns[j][i] = block[j + 1][i]
      this.z[j] = block[0][j]
    }
    this.squares = total
  }

  /** The same for rows that stand for more residuals, and more data, than they are. */
  absorbStandingFor(
    block: readonly Float64Array[],
    count: number,
    { squares, dataSquares }: Pick<LocalModel, 'squares' | 'dataSquares'>
  ): void {
    const total = this.squares + squares
    this.absorb(block, count)
    this.squares = total
    this.dataSquares += dataSquares
  }

  /** R δ */
  imageOf(step: Float64Array): Float64Array {
    const image = new Float64Array(this.size)
    for (let j = 0; j < this.size; j++) addScaled(image, step[j], this.columns[j], j + 1)
    return image
  }

  /** −½ ∂F/∂pⱼ */
  descent(j: number): number {
    return dot(this.columns[j], this.z) + this.pull[j]
  }

  /** By how much the model says that the step lowers F. */
  predictedGain(step: Float64Array): number {
    let gain = 2 * dot(this.pull, step)
    for (let i = 0; i < this.size; i++) {
      let moved = 0
      for (let j = i; j < this.size; j++) moved += this.columns[j][i] * step[j]
      gain += moved * (2 * this.z[i] - moved)
    }
    return gain
  }

  get isFinite(): boolean {
    // A column whose length overflows would give its parameter an error of exactly 0.
    for (let j = 0; j < this.size; j++)
      if (!Number.isFinite(this.descent(j) + dot(this.columns[j], this.columns[j]))) return false
    return true
  }
}

/** What the minimiser sees of a fit. Where the cost cannot be evaluated, both functions give ∞ or NaN. */
export interface Objective {
  readonly lower: Float64Array
  readonly upper: Float64Array
  /** The share by which the model's values may err, where that is more than rounding. */
  readonly precision?: number
  value(p: Float64Array): number
  /** Adds to `local`, and returns the value. */
  linearize(p: Float64Array, local: LocalModel): number
  /** The rise of the cost that counts as one standard deviation, near a point of this value. */
  unit(value: number): number
}

/** Refills `local`; ∞ where the cost or its slope does not exist. */
export function linearizeAt(objective: Objective, p: Float64Array, local: LocalModel): number {
  local.reset()
  local.precision = objective.precision ?? 0
  const value = objective.linearize(p, local)
  return Number.isFinite(value) && local.isFinite ? value : Infinity
}
