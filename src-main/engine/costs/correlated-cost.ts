/**
 * rᵀV⁻¹r + ln det V over datasets that share sources, where V = Σ T ρ T and each source's T = diag(t) may follow
 * the model or its slope. With w = V⁻¹r and G = V⁻¹ − w wᵀ, the exact gradient is
 *   ∂F/∂p = −2 Jᵀw + 2 Σ_sources Σᵢ (∂tᵢ/∂p) Σⱼ Gᵢⱼ ρᵢⱼ tⱼ.
 *
 * The Gaussian approximation to independent counts is Pearson's χ², as in kafe2: no ln det V, and so G = −w wᵀ.
 */
import { dot, norm, zeroColumns } from '@shared/numeric/arrays'
import type { LocalModel } from '../minimize/local-model'
import { type DataCovariance, factorCovariance, independentVariance, sensitivityOf } from './data-covariance'
import type { JoinedPoints } from './joined-points'
import { type CostTerm, LOG_TWO_PI } from './term'

export class CorrelatedCost implements CostTerm {
  readonly moves: boolean
  readonly isPearson: boolean
  private diagonal: Float64Array = new Float64Array(0)
  private constantCovariance?: DataCovariance

  constructor(readonly points: JoinedPoints) {
    this.moves = points.components.some(({ follows }) => follows !== 'nothing')
    this.isPearson =
      points.datasets.every(({ approximatesCounts }) => approximatesCounts) &&
      points.components.every(({ correlation }) => correlation === 0)
  }

  /** Evaluates the model and every source at p. Undefined where V is not positive definite. */
  covarianceAt(p: Float64Array, gradient = false): DataCovariance | undefined {
    const { components, y } = this.points
    this.points.evaluate(p, gradient)
    if (this.constantCovariance) return this.constantCovariance
    this.diagonal = independentVariance(components, y.length)
    const covariance = factorCovariance(components, this.diagonal)
    if (!this.moves) this.constantCovariance = covariance
    return covariance
  }

  private toResiduals(): Float64Array {
    const [r] = this.points.model
    for (let i = 0; i < r.length; i++) r[i] = this.points.y[i] - r[i]
    return r
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    const covariance = this.covarianceAt(p, local !== undefined)
    if (!covariance) return Infinity
    const r = this.toResiduals()
    if (local && this.moves) this.addMovement(covariance, r, local)
    covariance.whiten(r)
    const value = dot(r, r) + (this.moves && !this.isPearson ? covariance.logDeterminant : 0)
    if (local) {
      for (let j = 1; j < this.points.model.length; j++) covariance.whiten(this.points.model[j])
      local.absorb(this.points.model, r.length)
      const data = this.points.y.slice()
      covariance.whiten(data)
      local.dataSquares += dot(data, data) + (this.moves ? 64 * r.length : 0)
    }
    return value
  }

  /** Adds the gradient that comes from the change of V, and the curvature ½ (∂Dᵢ/Dᵢ)² of its diagonal D. */
  private addMovement(covariance: DataCovariance, r: Float64Array, local: LocalModel): void {
    const w = r.slice()
    covariance.solve(w)
    const inverse = this.isPearson ? (): number => 0 : covariance.inverse()
    const rows = zeroColumns(this.points.model.length, r.length)
    for (const component of this.points.components) {
      const { t, size, follows, correlation } = component
      if (follows === 'nothing') continue
      const sensitivity = sensitivityOf(component, covariance, inverse, w)
      const independent = typeof correlation === 'number' ? 1 - correlation : 0
      const followed = this.points.followed(component)
      for (let i = 0; i < t.length; i++) {
        if (t[i] === 0) continue
        const chain = follows === 'counts' ? size[i] ** 2 / (2 * t[i]) : size[i]
        const relative = independent > 0 ? (Math.SQRT2 * independent * t[i]) / this.diagonal[i] : 0
        for (let j = 1; j < rows.length; j++) {
          const change = chain * followed[j][i]
          local.pull[j - 1] -= change * sensitivity[i]
          rows[j][i] += change * relative
        }
      }
    }
    local.absorb(rows, r.length)
  }

  /** Residuals made independent, each with variance 1. */
  whitenedResiduals(p: Float64Array): Float64Array {
    const covariance = this.covarianceAt(p)
    const r = this.toResiduals().slice()
    if (!covariance) return r.fill(NaN)
    covariance.whiten(r)
    return r
  }

  goodness(p: Float64Array): number {
    return norm(this.whitenedResiduals(p)) ** 2
  }

  constant(): number {
    if (this.isPearson) return NaN
    return this.points.y.length * LOG_TWO_PI + (this.constantCovariance?.logDeterminant ?? 0)
  }
}
