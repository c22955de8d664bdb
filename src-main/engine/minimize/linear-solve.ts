import { addScaled, dot, zeroColumns } from '@shared/numeric/arrays'
import { plainWeights } from '../costs/point-errors'
import { BlockWalker } from '../costs/predictor'
import type { TotalCost } from '../costs/total-cost'
import { CompensatedSum } from '../linalg/compensated'
import { isPlain } from '../problem/check-costs'
import { type Axes, axesOf } from './axes'
import { linearizeAt, LocalModel } from './local-model'

/** Below this condition number, plain QR already leaves ten good digits. */
const WELL_CONDITIONED = 300

/** JᵀW²(y − f₀ − J p), with the residuals and the sums in twice the working precision. */
function preciseDescent({ problem }: TotalCost, p: Float64Array): Float64Array {
  const [origin] = zeroColumns(1, p.length)
  const sums = Array.from(p, () => new CompensatedSum())
  const residual = new CompensatedSum()
  problem.datasets.forEach((dataset, d) => {
    const walker = new BlockWalker(dataset)
    const weights = plainWeights(problem, d)
    walker.sum(origin, true, (from, count) => {
      for (let i = 0; i < count; i++) {
        residual.reset(dataset.y[from + i])
        residual.addProduct(-1, walker.block[0][i])
        for (let j = 0; j < p.length; j++) residual.addProduct(-p[j], walker.block[j + 1][i])
        const weighted = residual.value * weights[from + i] ** 2
        for (let j = 0; j < p.length; j++) sums[j].addProduct(walker.block[j + 1][i], weighted)
      }
      return 0
    })
  })
  return Float64Array.from(sums, (total) => total.value)
}

/**
 * The minimum of a χ² that is linear in every parameter, ignoring limits: one QR solve, and one correction from its
 * residuals. Where large residuals meet a high condition number κ, QR errs by κ²ε; a last correction with the
 * gradient summed in extended precision removes that. Undefined where the model is not finite.
 */
export function solveLinear(cost: TotalCost): Float64Array | undefined {
  const [p, step] = zeroColumns(2, cost.lower.length)
  const local = new LocalModel(p.length)
  if (linearizeAt(cost, p, local) === Infinity) return undefined
  const correct = (): Axes => {
    const axes = axesOf(local)
    axes.toStep(
      axes.descent.map((b, i) => (axes.singular[i] > 0 ? b / axes.singular[i] ** 2 : 0)),
      step
    )
    addScaled(p, 1, step)
    return axes
  }
  const axes = correct()
  const condition = Math.max(...axes.singular) / Math.min(...axes.singular)
  if (condition < WELL_CONDITIONED || linearizeAt(cost, p, local) === Infinity) return p
  correct()
  // The correction itself errs by κ²ε of the gradient, so it only helps while that is small.
  if (condition < 1e7 && cost.problem.sources.every(isPlain) && cost.problem.constraints.length === 0) {
    const descent = preciseDescent(cost, p)
    if (descent.every(Number.isFinite)) for (const unit of axes.unitSteps()) addScaled(p, dot(unit, descent), unit)
  }
  return p
}
