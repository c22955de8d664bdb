import { concatenate, sum, zeroColumns } from '@shared/numeric/arrays'
import type { LocalModel } from '../minimize/local-model'
import { type Dataset, pointCount } from '../problem/problem'
import { NormalSums } from './normal-sums'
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
  private readonly sums?: NormalSums
  private readonly integral?: ReturnType<typeof rangeIntegral>

  constructor(private readonly dataset: Dataset) {
    this.sums = NormalSums.of(dataset)
    this.walker = new BlockWalker(dataset)
    if (dataset.normalize) this.integral = rangeIntegral(dataset)
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    const [area, ...slopes] = this.integral?.(p, local !== undefined || this.sums !== undefined) ?? [1]
    if (!(area > 0)) return Infinity
    const shifts = p.map((_, j) => (slopes[j] ?? 0) / area)
    const count = pointCount(this.dataset)
    const fused = -2 * ((this.sums?.at(concatenate([p, shifts])) ?? NaN) - count * Math.log(area))
    if (!this.sums || Number.isNaN(fused)) return this.rowByRow(p, area, shifts, local)
    if (!local) return fused
    const isCancelled = (shift: number, j: number): boolean =>
      (this.sums?.diagonal(j) ?? 0) < 1e-20 * count * shift ** 2
    if (shifts.some(isCancelled) || !this.sums.addTo(local, count))
      return this.rowByRow(p, area, shifts, local) < Infinity ? fused : Infinity
    local.dataSquares += 64 * count
    return fused
  }

  /** `shifts` are ∇ln of the area. */
  private rowByRow(p: Float64Array, area: number, shifts: Float64Array, local?: LocalModel): number {
    const { block } = this.walker
    const [density] = block
    return this.walker.sum(p, local !== undefined, (_from, count) => {
      let total = 0
      for (let i = 0; i < count; i++) total -= 2 * Math.log(density[i] / area)
      if (!local) return total
      for (let j = 1; j < block.length; j++) {
        const column = block[j]
        const shift = shifts[j - 1]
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
