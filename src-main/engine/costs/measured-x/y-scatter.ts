import { dot, tabulate } from '@shared/numeric/arrays'
import {
  type Component,
  type DataCovariance,
  factorCovariance,
  independentVariance,
  multiplyCovariance,
  sensitivityOf
} from '../data-covariance'
import type { JoinedPoints } from '../joined-points'
import { isOnX } from './shifts'

export interface YPart {
  /** Q = rᵀVy⁻¹r, plus `logDeterminant`. */
  value: number
  /** ln det Vy where Vy follows the model, else 0. */
  logDeterminant: number
  /** −½ ∂Q/∂f */
  weights: Float64Array
  /** Vy times `weights`: the residuals, less the pull of a Vy that follows the model. */
  pulled: Float64Array
}

/** The part of the cost that lies along y, at the model values that the points hold. */
export class YScatter {
  readonly moves: boolean
  /** The y sources, and the floor. */
  readonly components: Component[]
  private constant?: DataCovariance

  constructor(
    private readonly points: JoinedPoints,
    readonly floor: Component
  ) {
    const own = points.components.filter((component) => !isOnX(component))
    this.moves = own.some(({ follows }) => follows !== 'nothing')
    this.components = [...own, floor]
  }

  residuals(): Float64Array {
    const { y, model } = this.points
    return tabulate(y.length, (i) => y[i] - model[0][i])
  }

  /** Undefined where Vy is not positive definite. */
  measure(): YPart | undefined {
    const { components, points } = this
    const covariance = this.constant ?? factorCovariance(components, independentVariance(components, points.y.length))
    if (!covariance) return undefined
    const r = this.residuals()
    const w = r.slice()
    covariance.solve(w)
    if (!this.moves) {
      this.constant = covariance
      return { value: dot(r, w), logDeterminant: 0, weights: w, pulled: r }
    }
    const pull = this.pullOfVariance(covariance, w)
    const offset = multiplyCovariance(components, pull)
    const { logDeterminant } = covariance
    return {
      value: dot(r, w) + logDeterminant,
      logDeterminant,
      weights: w.map((value, i) => value - pull[i]),
      pulled: r.map((value, i) => value - offset[i])
    }
  }

  /** Half the slope of Q by f that comes from the change of Vy. */
  private pullOfVariance(covariance: DataCovariance, w: Float64Array): Float64Array {
    const inverse = covariance.inverse()
    const pull = new Float64Array(w.length)
    for (const component of this.points.components.filter(({ follows }) => follows === 'model')) {
      const sensitivity = sensitivityOf(component, covariance, inverse, w)
      for (let i = 0; i < pull.length; i++) pull[i] += component.size[i] * sensitivity[i]
    }
    return pull
  }
}
