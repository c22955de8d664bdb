import { dot, sumOfLogs } from '@shared/numeric/arrays'
import type { LocalModel } from '../minimize/local-model'
import type { Dataset } from '../problem/problem'
import { LOSS_FUNCTIONS } from './losses'
import { NormalSums } from './normal-sums'
import { BlockWalker, weightRows } from './predictor'
import { type CostTerm, LOG_TWO_PI } from './term'

function weightedSquares(y: Float64Array, weights: Float64Array): number {
  let total = 0
  for (let i = 0; i < weights.length; i++) total += y[i] * weights[i] * (y[i] * weights[i])
  return total
}

/** c² Σ ρ((u/c)²) with u = (y − f)/σ and independent, constant σ. The linear loss makes it the plain χ². */
export class WeightedCost implements CostTerm {
  private blocks?: BlockWalker
  private readonly sums?: NormalSums
  private robustFactors?: Float64Array
  private readonly dataSquares: number

  /** `weights` are 1/σ. */
  constructor(
    private readonly dataset: Dataset,
    private readonly weights: Float64Array
  ) {
    this.sums = NormalSums.of(dataset, weights)
    this.dataSquares = weightedSquares(dataset.y, weights)
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    if (local) local.dataSquares += this.dataSquares
    const fused = this.sums?.at(p) ?? NaN
    if (Number.isNaN(fused)) return this.rowByRow(p, local)
    // The cost always comes from the same pass, so that rounding cannot pass for a gain.
    return !local || this.sums?.addTo(local, fused) || this.rowByRow(p, local) < Infinity ? fused : Infinity
  }

  /** Made when first needed, since the fused sums need no columns. */
  private get walker(): BlockWalker {
    return (this.blocks ??= new BlockWalker(this.dataset))
  }

  private get factors(): Float64Array {
    return (this.robustFactors ??= new Float64Array(this.walker.block[0].length))
  }

  private rowByRow(p: Float64Array, local?: LocalModel): number {
    return this.walker.sum(p, local !== undefined, (from, count) => {
      const squares = this.toResiduals(from, count)
      const value = this.dataset.loss === 'linear' ? squares : this.applyLoss(from, count)
      if (local) {
        if (this.dataset.loss === 'linear') weightRows(this.walker.block, this.weights, from, count)
        else weightRows(this.walker.block, this.factors, 0, count)
        local.absorb(this.walker.block, count)
      }
      return value
    })
  }

  goodness(p: Float64Array): number {
    return this.dataset.loss === 'linear'
      ? this.evaluate(p)
      : this.walker.sum(p, false, (from, count) => this.toResiduals(from, count))
  }

  constant(): number {
    return this.dataset.loss === 'linear' ? this.weights.length * LOG_TWO_PI - 2 * sumOfLogs(this.weights) : NaN
  }

  private toResiduals(from: number, count: number): number {
    const [u] = this.walker.block
    const { y } = this.dataset
    for (let i = 0; i < count; i++) u[i] = (y[from + i] - u[i]) * this.weights[from + i]
    return dot(u, u, count)
  }

  /** Scaling each row by √ρ′ gives the exact gradient, and the curvature of reweighted least squares. */
  private applyLoss(from: number, count: number): number {
    const { factors } = this
    const [u] = this.walker.block
    const loss = LOSS_FUNCTIONS[this.dataset.loss]
    const c2 = this.dataset.lossScale ** 2
    let total = 0
    for (let i = 0; i < count; i++) {
      if (!Number.isFinite(u[i])) return NaN
      const z = (u[i] * u[i]) / c2
      const root = Math.sqrt(loss.weight(z))
      total += c2 * loss.value(z)
      u[i] *= root
      factors[i] = root * this.weights[from + i]
    }
    return total
  }
}
