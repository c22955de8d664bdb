import gammaln from '@stdlib/math-base-special-gammaln'
import { sum } from '@shared/numeric/arrays'
import type { LocalModel } from '../minimize/local-model'
import type { Dataset } from '../problem/problem'
import { BlockWalker, weightRows } from './predictor'
import type { CostTerm } from './term'

/** 2 [m − n + n ln(n/m)] for n counts where m are expected. */
export function deviance(n: number, m: number): number {
  if (!(m >= 0)) return Infinity
  if (n === 0) return 2 * m
  const excess = (m - n) / n
  // log1p keeps the digits near m = n, and loses them where m is far below n.
  return 2 * n * (excess - (excess > -0.5 ? Math.log1p(excess) : Math.log(m / n)))
}

export class PoissonCost implements CostTerm {
  private readonly walker: BlockWalker
  private readonly factors: Float64Array
  private readonly entries: number

  constructor(private readonly dataset: Dataset) {
    this.walker = new BlockWalker(dataset)
    this.factors = new Float64Array(this.walker.block[0].length)
    this.entries = sum(dataset.y)
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    const { block } = this.walker
    if (local) local.dataSquares += this.entries
    return this.walker.sum(p, local !== undefined, (from, count) => {
      let total = 0
      for (let i = 0; i < count; i++) {
        const n = this.dataset.y[from + i]
        const m = block[0][i]
        total += deviance(n, m)
        // The curvature by m is n/m². An empty bin has none, and gets a mild one so that it can be a row.
        this.factors[i] = n > 0 ? Math.sqrt(n) / m : 1 / Math.sqrt(Math.max(m, 4))
        block[0][i] = n > 0 ? (n - m) / Math.sqrt(n) : -1 / this.factors[i]
      }
      if (local) {
        weightRows(block, this.factors, 0, count)
        local.absorb(block, count)
      }
      return total
    })
  }

  goodness(p: Float64Array): number {
    return this.evaluate(p)
  }

  constant(): number {
    return 2 * sum(this.dataset.y.map((n) => (n > 0 ? n - n * Math.log(n) + gammaln(n + 1) : 0)))
  }
}
