import { dot, sum } from '@shared/numeric/arrays'
import type { LocalModel } from '../minimize/local-model'
import type { Dataset } from '../problem/problem'
import { LOSS_FUNCTIONS } from './losses'
import { BlockWalker, weightRows } from './predictor'
import { type CostTerm, LOG_TWO_PI } from './term'

/** c² Σ ρ((u/c)²) with u = (y − f)/σ and independent, constant σ. The linear loss makes it the plain χ². */
export class WeightedCost implements CostTerm {
  private readonly walker: BlockWalker
  private readonly factors: Float64Array
  private readonly dataSquares: number = 0

  /** `weights` are 1/σ. */
  constructor(
    private readonly dataset: Dataset,
    private readonly weights: Float64Array
  ) {
    this.walker = new BlockWalker(dataset)
    this.factors = new Float64Array(this.walker.block[0].length)
    for (let i = 0; i < weights.length; i++) this.dataSquares += (dataset.y[i] * weights[i]) ** 2
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    if (local) local.dataSquares += this.dataSquares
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
    return this.walker.sum(p, false, (from, count) => this.toResiduals(from, count))
  }

  constant(): number {
    return this.dataset.loss === 'linear' ? sum(this.weights.map((weight) => LOG_TWO_PI - 2 * Math.log(weight))) : NaN
  }

  private toResiduals(from: number, count: number): number {
    const [u] = this.walker.block
    const { y } = this.dataset
    for (let i = 0; i < count; i++) u[i] = (y[from + i] - u[i]) * this.weights[from + i]
    return dot(u, u, count)
  }

  /** Scaling each row by √ρ′ gives the exact gradient, and the curvature of reweighted least squares. */
  private applyLoss(from: number, count: number): number {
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
      this.factors[i] = root * this.weights[from + i]
    }
    return total
  }
}
