import { sum, zeroColumns } from '@shared/numeric/arrays'
import type { LocalModel } from '../minimize/local-model'
import type { Dataset } from '../problem/problem'
import { BlockWalker, integratorsOf } from './predictor'
import type { CostTerm } from './term'

/** The integral of the formula over the dataset's range, then those of its derivatives if asked for. */
export function rangeIntegral(dataset: Dataset): (p: Float64Array, gradient: boolean) => number[] {
  const edges = dataset.edges ?? new Float64Array(1)
  const integrator = integratorsOf(dataset)
  const panels = zeroColumns(dataset.models[0].parameters.length + 1, edges.length - 1)
  return (p, gradient) => {
    integrator(gradient).integrate(p, edges, panels)
    return (gradient ? panels : [panels[0]]).map(sum)
  }
}

/** −2 Σ ln d(xᵢ). Each value's score ∇ln d is a row with residual 1, so that Σ ∇ln d ∇ln dᵀ is the curvature. */
export class UnbinnedCost implements CostTerm {
  private readonly walker: BlockWalker
  private readonly integral?: ReturnType<typeof rangeIntegral>

  constructor(dataset: Dataset) {
    this.walker = new BlockWalker(dataset)
    if (dataset.normalize) this.integral = rangeIntegral(dataset)
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    const { block } = this.walker
    const [density] = block
    const integrals = this.integral?.(p, local !== undefined)
    const area = integrals?.[0] ?? 1
    if (!(area > 0)) return Infinity
    return this.walker.sum(p, local !== undefined, (_from, count) => {
      let total = 0
      for (let i = 0; i < count; i++) total -= 2 * Math.log(density[i] / area)
      if (!local) return total
      for (let j = 1; j < block.length; j++) {
        const column = block[j]
        const shift = (integrals?.[j] ?? 0) / area
        for (let i = 0; i < count; i++) {
          const score = column[i] / density[i] - shift
          // A factor that normalising cancels must come out as exactly 0, not as rounding noise.
          column[i] = Math.abs(score) < 1e-13 * Math.abs(shift) ? 0 : score
        }
      }
      density.fill(1)
      local.dataSquares += 64 * count
      local.absorb(block, count)
      return total
    })
  }

  goodness(): number {
    return NaN
  }

  constant(): number {
    return 0
  }
}
