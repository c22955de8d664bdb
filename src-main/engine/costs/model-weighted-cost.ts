/**
 * Weights of 1/V(f) that follow the model, with V = |f| or f². Minimising Σ (y − f)²/V(f) would lift the curve to gain
 * weight. The quasi-deviance D = 2 Σ ∫ (y − t)/V(t) dt, from f to y, does not: its minimum is where reweighting by the
 * curve settles (Wedderburn, 1974), and its rows are those of that weighted fit.
 */
import { dot, sumOfLogs } from '@shared/numeric/arrays'
import type { LocalModel } from '../minimize/local-model'
import type { Dataset } from '../problem/problem'
import { deviance } from './poisson-cost'
import { BlockWalker, weightRows } from './predictor'
import type { CostTerm } from './term'

/** √V */
export const scatterAt = ({ weighting }: Dataset, value: number): number =>
  weighting === '1/y' ? Math.sqrt(Math.abs(value)) : weighting === '1/y^2' ? Math.abs(value) : 1

/** All of y lie on this side of 0, and so must the model. */
export const sideOf = ({ y }: Dataset): number => (y.some((value) => value < 0) ? -1 : 1)

/** 2 [u − ln(1 + u)] with u = (y − f)/f. */
function relativeDeviance(y: number, f: number): number {
  const u = (y - f) / f
  return 2 * (u - (u > -0.5 ? Math.log1p(u) : Math.log(y / f)))
}

export class ModelWeightedCost implements CostTerm {
  private readonly walker: BlockWalker
  private readonly factors: Float64Array
  private readonly sign: number
  private readonly dataSquares: number

  constructor(private readonly dataset: Dataset) {
    this.walker = new BlockWalker(dataset)
    this.factors = new Float64Array(this.walker.block[0].length)
    this.sign = sideOf(dataset)
    this.dataSquares = dataset.y.reduce((total, value) => total + ((value / scatterAt(dataset, value)) ** 2 || 0), 0)
  }

  /** Turns a block's values into weighted residuals, and gives their deviance. */
  private toResiduals(from: number, count: number): number {
    const { dataset, factors, sign } = this
    const [values] = this.walker.block
    const devianceOf = dataset.weighting === '1/y' ? deviance : relativeDeviance
    let total = 0
    for (let i = 0; i < count; i++) {
      const y = dataset.y[from + i]
      const f = values[i]
      if (!(sign * f > 0)) return Infinity
      total += devianceOf(sign * y, sign * f)
      factors[i] = 1 / scatterAt(dataset, f)
      values[i] = (y - f) * factors[i]
    }
    return total
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    const { block } = this.walker
    if (local) local.dataSquares += this.dataSquares
    return this.walker.sum(p, local !== undefined, (from, count) => {
      const value = this.toResiduals(from, count)
      if (local && value < Infinity) {
        weightRows(block, this.factors, 0, count)
        local.absorb(block, count)
      }
      return value
    })
  }

  /** Σ (y − f)²/V(f) */
  goodness(p: Float64Array): number {
    const [residuals] = this.walker.block
    return this.walker.sum(p, false, (from, count) =>
      this.toResiduals(from, count) < Infinity ? dot(residuals, residuals, count) : NaN
    )
  }

  /** Σ ln V(y), of the extended quasi-likelihood (Nelder and Pregibon, 1987). */
  constant(): number {
    return 2 * sumOfLogs(this.dataset.y.map((value) => scatterAt(this.dataset, value)))
  }
}
