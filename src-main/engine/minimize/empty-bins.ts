/**
 * An empty bin costs 2m, and m may not fall below 0. So a Poisson fit can have its minimum on that edge, where the
 * slope does not vanish. Giving each empty bin a fraction μ of a count adds the barrier −2μ ln m, and the minima for
 * ever smaller μ lead to the true one from inside.
 */
import { predict } from '../costs/predictor'
import { TotalCost } from '../costs/total-cost'
import type { Dataset } from '../problem/problem'
import { clampTo } from './limits'
import { minimize, type MinimizeOptions, type Minimum } from './trust-region'

const FRACTIONS = [1e-1, 1e-3, 1e-5, 1e-7]

export const hasEmptyBins = ({ cost, y }: Dataset): boolean => cost === 'poisson' && y.includes(0)

function throughBarriers(
  { problem }: TotalCost,
  start: Float64Array,
  options: MinimizeOptions
): Float64Array | undefined {
  const expected = problem.datasets.map((dataset) => (hasEmptyBins(dataset) ? predict(dataset, start)[0] : undefined))
  let p = start
  for (const fraction of FRACTIONS) {
    // A bin in which the formula is exactly 0, as a*x is at the origin, has no inside.
    const datasets = problem.datasets.map((dataset, d) => ({
      ...dataset,
      y: dataset.y.map((n, i) => (n === 0 && (expected[d]?.[i] ?? 0) > 1e-100 ? fraction : n))
    }))
    const minimum = minimize(new TotalCost({ ...problem, datasets }), p, { ...options, iterations: 150 })
    if (minimum.outcome !== 'converged') return undefined
    p = minimum.p
  }
  return p
}

/** From where the minimiser stalled, or else from its `start`. Undefined where neither leads to a minimum. */
export function settleOnEmptyBins(
  cost: TotalCost,
  stalled: Minimum,
  start: Float64Array,
  options: MinimizeOptions
): Minimum | undefined {
  if (!cost.problem.datasets.some(hasEmptyBins)) return undefined
  for (const from of [stalled.p, clampTo(options.limits ?? cost, start)]) {
    const p = throughBarriers(cost, from, options)
    const value = p ? cost.value(p) : NaN
    if (p && value < stalled.value + 1e-3) return { p, value, outcome: 'converged' }
  }
  return undefined
}
