/**
 * Variable projection (Golub and Pereyra, 1973). With f = f₀(θ) + Φ(θ) c, the linear parameters c are solved
 * directly at every θ, so the minimiser searches θ alone and needs no start value for c. The Jacobian is Kaufman's
 * (1975): ∂f/∂θ at the solved c, with its part in the span of Φ removed.
 */
import { routineWork, withinWork } from '@shared/formula/constructs/closure'
import { addScaled, clamp, concatenate, cumulative, dot, norm, zeroColumns } from '@shared/numeric/arrays'
import type { Kernel } from '../kernel/kernel'
import type { LocalModel, Objective } from '../minimize/local-model'
import type { Surrogate } from './surrogate'

/** A basis column with less than this share left after projection repeats the others. */
const DEPENDENT = 1e-13
/** Measured: a value within an integral takes as long as this many of a plain column. */
const ROUTINE_WEIGHT = 5
/** A trial whose integrals take this many times the work of the easiest one is wild, such as a wave far too fast. */
const WILD = 30
const ALLOWED_PER_POINT = 5000
/** Until some trial has had a value, each may take twice as much as the last. */
const FIRST_ALLOWANCE = 2e6

export class SeparableCost implements Objective {
  readonly lower: Float64Array
  readonly upper: Float64Array
  readonly precision: number
  /** The last point evaluated, with its linear parameters solved. */
  readonly solved: Float64Array
  /** The weighted residuals there, all traces joined. */
  readonly residuals: Float64Array
  /** Points evaluated so far, times columns: a measure of work that is the same on every machine. */
  work = 0
  /** |y − f₀|, weighted, at the last point evaluated. */
  private offsetLength = 0
  private leastSpent = Infinity
  private evaluations = 0
  private readonly y: Float64Array
  private readonly weights: Float64Array
  /** Σ of the squared weighted data. */
  readonly dataSquares: number
  private readonly nonlinear: number[]
  private readonly basis: Float64Array[]
  private readonly orthonormal: Float64Array[]
  private readonly triangle: Float64Array[]
  private readonly jacobian: Float64Array[]
  /** 1 for a linear parameter that is held on a limit or repeats the others. */
  private readonly settled: Uint8Array
  private readonly passes: {
    x: Float64Array[]
    count: number
    basis: Kernel
    basisOut: Float64Array[]
    slopes: Kernel
    slopesOut: Float64Array[]
  }[]

  constructor(private readonly surrogate: Surrogate) {
    const { traces, names, linear } = surrogate
    ;({ lower: this.lower, upper: this.upper } = surrogate)
    this.precision = Math.max(...traces.map(({ model }) => model.precision))
    this.y = concatenate(traces.map(({ y }) => y))
    this.weights = concatenate(traces.map(({ weights }) => weights))
    this.dataSquares = norm(this.y.map((value, i) => value * this.weights[i])) ** 2
    this.nonlinear = [...names.keys()].filter((j) => !linear.includes(j))
    this.solved = new Float64Array(names.length)
    this.residuals = new Float64Array(this.y.length)
    this.basis = zeroColumns(linear.length + 1, this.y.length)
    this.orthonormal = zeroColumns(linear.length, this.y.length)
    this.triangle = zeroColumns(linear.length + 1, linear.length)
    this.jacobian = zeroColumns(names.length + 1, this.y.length)
    this.settled = new Uint8Array(linear.length)
    const offsets = cumulative(traces.map(({ y }) => y.length))
    this.passes = traces.map(({ model, x, y }, t) => {
      const own = (column: Float64Array): Float64Array => column.subarray(offsets[t], offsets[t + 1])
      return {
        x,
        count: y.length,
        basis: model.compile(linear.map((j) => names[j])),
        basisOut: this.basis.map(own),
        slopes: model.compile(this.nonlinear.map((j) => names[j])),
        slopesOut: [-1, ...this.nonlinear].map((j) => own(this.jacobian[j + 1]))
      }
    })
  }

  value(p: Float64Array): number {
    const { solved, settled, lower, upper } = this
    const { linear } = this.surrogate
    this.work += this.y.length * (linear.length + 4)
    solved.set(p)
    for (const j of linear) solved[j] = 0
    const spent = this.evaluateBasis()
    settled.fill(0)
    for (;;) {
      if (!this.project()) return Infinity
      const outside = linear.findIndex((j) => solved[j] < lower[j] || solved[j] > upper[j])
      if (outside < 0) break
      const j = linear[outside]
      solved[j] = clamp(solved[j], lower[j], upper[j])
      settled[outside] = 1
    }
    // Huge terms that cancel swallow y whole, and what is left would pass for a perfect fit without this blur.
    const blur = 4 * Number.EPSILON * this.offsetLength
    const value = dot(this.residuals, this.residuals) + blur * blur
    if (Number.isFinite(value)) this.leastSpent = Math.min(this.leastSpent, spent)
    return Number.isFinite(value) ? value : Infinity
  }

  /** Gives the work that its routines took. */
  private evaluateBasis(): number {
    const before = routineWork.count
    const most = Math.max(WILD * this.leastSpent, ALLOWED_PER_POINT * this.y.length)
    withinWork(this.leastSpent < Infinity ? most : FIRST_ALLOWANCE * 2 ** this.evaluations++, () => {
      for (const pass of this.passes) pass.basis(this.solved, pass.x, 0, pass.count, pass.basisOut)
    })
    const spent = routineWork.count - before
    this.work += ROUTINE_WEIGHT * spent
    return spent
  }

  /** Modified Gram–Schmidt on [Φ | y − f₀], then back substitution. */
  private project(): boolean {
    const { residuals, basis, orthonormal, triangle, weights, settled, solved, y } = this
    const { linear } = this.surrogate
    for (let i = 0; i < y.length; i++) residuals[i] = (y[i] - basis[0][i]) * weights[i]
    this.offsetLength = norm(residuals)
    for (let a = 0; a < linear.length; a++) {
      const [column, raw] = [orthonormal[a], basis[a + 1]]
      for (let i = 0; i < y.length; i++) column[i] = raw[i] * weights[i]
      const before = norm(column)
      if (!(before < 1e140)) return false
      if (settled[a]) {
        addScaled(residuals, -solved[linear[a]], column)
        continue
      }
      this.removeSpan(column, a, triangle[a])
      const length = norm(column)
      if (length > DEPENDENT * before && length > 1e-140) {
        triangle[a][a] = length
        for (let i = 0; i < y.length; i++) column[i] /= length
      } else {
        settled[a] = 1
        solved[linear[a]] = 0
      }
    }
    const target = triangle[linear.length]
    this.removeSpan(residuals, linear.length, target)
    for (let a = linear.length - 1; a >= 0; a--) {
      if (settled[a]) continue
      solved[linear[a]] = target[a] / triangle[a][a]
      addScaled(target, -solved[linear[a]], triangle[a], a)
    }
    return true
  }

  private removeSpan(column: Float64Array, columns: number, overlaps: Float64Array): void {
    for (let a = 0; a < columns; a++) {
      overlaps[a] = this.settled[a] ? 0 : dot(this.orthonormal[a], column)
      if (overlaps[a] !== 0) addScaled(column, -overlaps[a], this.orthonormal[a])
    }
  }

  linearize(p: Float64Array, local: LocalModel): number {
    const value = this.value(p)
    if (value === Infinity) return value
    const { jacobian, weights } = this
    const { linear } = this.surrogate
    this.work += this.y.length * p.length * (1 + p.length / 4)
    const counted = routineWork.count
    for (const pass of this.passes) pass.slopes(this.solved, pass.x, 0, pass.count, pass.slopesOut)
    this.work += ROUTINE_WEIGHT * (routineWork.count - counted)
    for (const j of this.nonlinear) {
      const column = jacobian[j + 1]
      for (let i = 0; i < column.length; i++) column[i] *= weights[i]
      const before = norm(column)
      this.removeSpan(column, linear.length, this.triangle[linear.length])
      // What remains of a parameter that only rescales a linear one is rounding noise.
      if (norm(column) < DEPENDENT * before) column.fill(0)
    }
    jacobian[0].set(this.residuals)
    local.absorb(jacobian, weights.length)
    local.dataSquares += this.dataSquares
    return value
  }

  unit(value: number): number {
    return value / this.y.length
  }

  /** Differences of the cost below this are rounding. */
  get floor(): number {
    return 1e-22 * this.dataSquares
  }

  /** p with its linear parameters solved. */
  complete(p: Float64Array): Float64Array {
    this.value(p)
    return this.solved.slice()
  }
}
