import { addScaled, dot, indicesWhere, zeroColumns } from '@shared/numeric/arrays'
import type { TotalCost } from '../costs/total-cost'
import { Cholesky, unitVector } from '../linalg/cholesky'
import { axesOf } from '../minimize/axes'
import { curvatureAlong } from '../minimize/curvature'
import { hasKinks } from '../minimize/descend'
import { type Fold, foldsAt, movedBy } from '../minimize/folds'
import { linearizeAt, LocalModel } from '../minimize/local-model'
import { degreesOfFreedom } from '../problem/problem'

/** A parameter with less than this share in a direction that the data leave open is not part of it. */
const SHARE_IN_NULL = 1e-4

/**
 * The covariance of the free parameters, kept as a factor, C = B Bᵀ. Propagating through B keeps the digits that
 * gᵀC g would cancel when parameters are nearly collinear, as for a parabola over Unix time.
 */
export class ParameterCovariance {
  /** The columns of B. */
  readonly factor: Float64Array[]
  /** The same directions, each as long as raises the cost by 1. */
  readonly steps: Float64Array[]
  /** The rise of the cost that counts as one standard deviation: 1, or s² without uncertainties. NaN if unknown. */
  readonly unit: number
  /** Parameters that do not change the cost at all. */
  readonly idle: number[]
  /** Groups of parameters of which the data determine only a combination. */
  readonly entangled: number[][]
  /** Parameters at a turning point of the curve, such as a squared one at 0. */
  readonly folds: Fold[]
  /** The Hessian was needed but is not positive definite or meets a kink, and Gauss-Newton stands in for it. */
  readonly approximate: boolean = false
  /** The ways in which the parameters can move without changing the cost. */
  readonly openDirections: Float64Array[]
  private readonly size: number

  constructor(cost: TotalCost, p: Float64Array) {
    this.size = p.length
    const local = new LocalModel(p.length)
    this.folds = foldsAt(cost, p, linearizeAt(cost, p, local), local)
    // Beside a fold the curve has a slope again, so the other errors allow for the parameter's freedom, as at a limit.
    const beside = this.folds.reduce((moved, { index, offset }) => movedBy(moved, index, offset), p)
    if (beside !== p) linearizeAt(cost, beside, local)
    const axes = axesOf(local)
    const ndf = degreesOfFreedom(cost.problem)
    this.unit = !cost.problem.scaled ? 1 : ndf > 0 ? local.squares / ndf : NaN
    this.idle = indicesWhere(p.length, (j) => axes.scale[j] === 0)
    const open = axes.directions.filter(
      (direction, i) => axes.singular[i] === 0 && this.idle.every((j) => direction[j] === 0)
    )
    this.entangled = mergeOverlapping(
      open.map((direction) => indicesWhere(p.length, (j) => Math.abs(direction[j]) > SHARE_IN_NULL))
    )
    this.openDirections = [
      ...this.idle.map((j) => unitVector(p.length, j)),
      ...open.map((direction) =>
        direction.map((part, j) => (Math.abs(part) > SHARE_IN_NULL ? part / axes.scale[j] : 0))
      )
    ]

    let steps = axes.unitSteps()
    if (this.folds.length > 0)
      steps = this.folds.reduce((all, fold) => withFoldError(all, fold, local, this.unit), steps)
    else if (!cost.isSumOfSquares) {
      const curvature = curvatureAlong(cost, p, steps, 1)
      const cholesky = curvature && Cholesky.of(curvature)
      const curved = cholesky && withCurvature(steps, cholesky)
      // At a kink the curvature sits in single points, which a Hessian either misses or hits with full force.
      if (curved && (!hasKinks(cost.problem) || haveLikeErrors(steps, curved))) steps = curved
      else this.approximate = true
    }
    this.steps = steps
    this.factor = steps.map((step) => step.map((part) => part * Math.sqrt(this.unit)))
  }

  /** Whether the data leave open a quantity with this gradient. */
  leavesOpen(gradient: Float64Array): boolean {
    return this.openDirections.some((direction) => {
      const size = direction.reduce((total, part, j) => total + Math.abs(part * gradient[j]), 0)
      return Math.abs(dot(direction, gradient)) > 10 * SHARE_IN_NULL * size
    })
  }

  /** √(gᵀC g) for a quantity with gradient g; NaN where the data do not determine it. */
  errorOf(gradient: Float64Array): number {
    return Number.isNaN(this.unit) || this.leavesOpen(gradient)
      ? NaN
      : Math.hypot(...this.factor.map((column) => dot(column, gradient)))
  }

  error(j: number): number {
    return this.errorOf(unitVector(this.size, j))
  }

  /** Cᵢⱼ */
  between(i: number, j: number): number {
    if (this.openDirections.some((direction) => direction[i] !== 0 || direction[j] !== 0)) return NaN
    return this.factor.reduce((total, column) => total + column[i] * column[j], 0)
  }
}

/**
 * With u = s² for the distance s from a fold, the profile of the cost is c u + (u/σᵤ)². The slope and the covariance
 * at the offset give c and σᵤ, and the error of s is where that profile has risen by `unit`.
 */
function withFoldError(
  steps: Float64Array[],
  { index, offset }: Fold,
  local: LocalModel,
  unit: number
): Float64Array[] {
  const linearError = Math.hypot(...steps.map((step) => step[index]))
  const sigma = 2 * offset * linearError
  const c = Math.max(0, -local.descent(index) / offset)
  const u = (2 * unit) / (c + Math.sqrt(c * c + (4 * unit) / sigma ** 2))
  const scale = Math.sqrt(u / unit) / linearError || 0
  return steps.map((step) => step.map((part, j) => (j === index ? part * scale : part)))
}

/** From B with Bᵀ(H/2)B = L Lᵀ to B L⁻ᵀ, whose square is 2 H⁻¹. */
function withCurvature(steps: readonly Float64Array[], curvature: Cholesky): Float64Array[] {
  const columns = zeroColumns(steps.length, steps[0]?.length ?? 0)
  columns.forEach((column, i) =>
    curvature.backward(unitVector(steps.length, i)).forEach((share, n) => addScaled(column, share, steps[n]))
  )
  return columns
}

function haveLikeErrors(first: readonly Float64Array[], second: readonly Float64Array[]): boolean {
  return (first[0] ?? []).every((_, j) => {
    const [a, b] = [first, second].map((columns) => Math.hypot(...columns.map((column) => column[j])))
    return a <= 2 * b && b <= 2 * a
  })
}

export function mergeOverlapping(groups: readonly number[][]): number[][] {
  return groups.reduce<number[][]>((merged, group) => {
    const touching = merged.filter((other) => other.some((j) => group.includes(j)))
    return [
      ...merged.filter((other) => !touching.includes(other)),
      [...new Set([...touching.flat(), ...group])].sort((a, b) => a - b)
    ]
  }, [])
}

/** A converged fit, from which every further analysis starts. */
export interface BestFit {
  cost: TotalCost
  p: Float64Array
  value: number
  covariance: ParameterCovariance
}
