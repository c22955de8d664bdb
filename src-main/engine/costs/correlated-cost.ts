/**
 * rᵀV⁻¹r + ln det V over datasets that share sources, where V = Σ T ρ T and each source's T = diag(t) may follow
 * the model or its slope. With w = V⁻¹r and G = V⁻¹ − w wᵀ, the exact gradient is
 *   ∂F/∂p = −2 Jᵀw + 2 Σ_sources Σᵢ (∂tᵢ/∂p) Σⱼ Gᵢⱼ ρᵢⱼ tⱼ.
 * For one common ρ the inner sum is (1 − ρ) Gᵢᵢ tᵢ + ρ (G t)ᵢ, which needs no N × N matrix.
 */
import { concatenate, cumulative, dot, norm, tabulate, zeroColumns } from '@shared/numeric/arrays'
import type { LocalModel } from '../minimize/local-model'
import { pointCount, type Problem, type Source } from '../problem/problem'
import { type Component, type DataCovariance, factorCovariance, independentVariance } from './data-covariance'
import { predictorFor } from './predictor'
import { type CostTerm, LOG_TWO_PI } from './term'

interface MovingComponent extends Component {
  follows: Source['follows']
  size: Float64Array
}

export class CorrelatedCost implements CostTerm {
  readonly y: Float64Array
  readonly components: MovingComponent[]
  private readonly moves: boolean
  private readonly offsets: Float64Array
  /** f, then its derivatives; the same for the slope by each variable that has an x source. */
  private readonly model: Float64Array[]
  private readonly slopes = new Map<number, Float64Array[]>()
  private readonly fillers: ((p: Float64Array, gradient: boolean) => void)[] = []
  private diagonal: Float64Array = new Float64Array(0)
  private constantCovariance?: DataCovariance

  /** `members` index the problem's datasets. */
  constructor(
    problem: Problem,
    readonly members: readonly number[],
    sources: readonly Source[]
  ) {
    const datasets = members.map((index) => problem.datasets[index])
    this.y = concatenate(datasets.map(({ y }) => y))
    this.offsets = cumulative(datasets.map(pointCount))
    this.moves = sources.some(({ follows }) => follows !== 'nothing')
    this.components = sources.map((source) => this.spread(source))
    const columns = (): Float64Array[] => zeroColumns(problem.free.length + 1, this.y.length)
    this.model = columns()
    for (const { follows } of sources)
      if (typeof follows === 'number' && !this.slopes.has(follows)) this.slopes.set(follows, columns())

    datasets.forEach((dataset, n) => {
      const own = (all: Float64Array[]): Float64Array[] => all.map((column) => this.partOf(column, members[n]))
      const [predictor, out] = [predictorFor(dataset), own(this.model)]
      this.fillers.push((p, gradient) => predictor.fill(p, 0, dataset.y.length, out, gradient))
      for (const [variable, all] of this.slopes) {
        if (
          !sources.some(
            ({ follows, parts }) => follows === variable && parts.some((part) => part.dataset === members[n])
          )
        )
          continue
        const [slope, slopeOut] = [dataset.models[0].slope(variable), own(all)]
        this.fillers.push((p, gradient) => slope.kernel(gradient)(p, dataset.x, 0, dataset.y.length, slopeOut))
      }
    })
  }

  /** One dataset's stretch of a column over the joined points. */
  partOf(column: Float64Array, dataset: number): Float64Array {
    const n = this.members.indexOf(dataset)
    return column.subarray(this.offsets[n], this.offsets[n + 1])
  }

  private spread({ parts, follows, correlation }: Source): MovingComponent {
    const size = new Float64Array(this.y.length)
    for (const part of parts) this.partOf(size, part.dataset).set(part.size)
    const points =
      typeof correlation === 'number'
        ? []
        : parts.flatMap((part) => Array.from(part.size, (_, i) => this.offsets[this.members.indexOf(part.dataset)] + i))
    return { size, t: size.slice(), follows, correlation, points }
  }

  private followed({ follows }: MovingComponent): Float64Array[] {
    return (typeof follows === 'number' && this.slopes.get(follows)) || this.model
  }

  /** Evaluates the model and every source at p. Undefined where V is not positive definite. */
  covarianceAt(p: Float64Array, gradient = false): DataCovariance | undefined {
    for (const fill of this.fillers) fill(p, gradient)
    if (this.constantCovariance) return this.constantCovariance
    for (const component of this.components) {
      const { t, size, follows } = component
      if (follows === 'nothing') continue
      const [values] = this.followed(component)
      for (let i = 0; i < t.length; i++)
        t[i] = size[i] === 0 ? 0 : size[i] * (follows === 'counts' ? Math.sqrt(values[i]) : values[i])
    }
    this.diagonal = independentVariance(this.components, this.y.length)
    const covariance = factorCovariance(this.components, this.diagonal)
    if (!this.moves) this.constantCovariance = covariance
    return covariance
  }

  private toResiduals(): Float64Array {
    const [r] = this.model
    for (let i = 0; i < r.length; i++) r[i] = this.y[i] - r[i]
    return r
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    const covariance = this.covarianceAt(p, local !== undefined)
    if (!covariance) return Infinity
    const r = this.toResiduals()
    if (local && this.moves) this.addMovement(covariance, r, local)
    covariance.whiten(r)
    const value = dot(r, r) + (this.moves ? covariance.logDeterminant : 0)
    if (local) {
      for (let j = 1; j < this.model.length; j++) covariance.whiten(this.model[j])
      local.absorb(this.model, r.length)
      const data = this.y.slice()
      covariance.whiten(data)
      local.dataSquares += dot(data, data) + (this.moves ? 64 * r.length : 0)
    }
    return value
  }

  /** Adds the gradient that comes from the change of V, and the curvature ½ (∂Dᵢ/Dᵢ)² of its diagonal D. */
  private addMovement(covariance: DataCovariance, r: Float64Array, local: LocalModel): void {
    const w = r.slice()
    covariance.solve(w)
    const inverse = covariance.inverse()
    const rows = zeroColumns(this.model.length, r.length)
    for (const component of this.components) {
      const { t, size, follows, correlation } = component
      if (follows === 'nothing') continue
      const sensitivity = this.sensitivity(component, covariance, inverse, w)
      const independent = typeof correlation === 'number' ? 1 - correlation : 0
      const followed = this.followed(component)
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

  /** Σⱼ Gᵢⱼ ρᵢⱼ tⱼ */
  private sensitivity(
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
    return this.y.length * LOG_TWO_PI + (this.constantCovariance?.logDeterminant ?? 0)
  }
}
