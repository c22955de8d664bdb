/**
 * A parameter's domain is where the model has its meaning. Unlike a limit it gives way to the data, with a warning,
 * since a curve forced inside would hide that the model is the wrong one.
 */
import type { Warning } from '@shared/contract/result'
import { indicesWhere } from '@shared/numeric/arrays'
import { brief, listWords } from '@shared/words'
import { TotalCost } from './costs/total-cost'
import type { Problem } from './problem/problem'
import { type Solution, solve } from './solve'

/** The rise of the cost, three standard deviations, past which the data rule the domain out. */
const RULED_OUT = 9

function unphysical({ free, domain }: Problem, p: Float64Array, outside: readonly number[]): Warning {
  const faults = outside.map((j) =>
    p[j] < domain.lower[j] ? `${free[j]} below ${brief(domain.lower[j])}` : `${free[j]} above ${brief(domain.upper[j])}`
  )
  return {
    code: 'unphysical',
    parameters: outside.map((j) => free[j]),
    message: `The data need ${listWords(faults)}, where this model has no physical meaning, and neither have the quantities derived from it. Choose another model, or set your own limit to allow it.`
  }
}

/** The minimum, and the cost that it belongs to: the one with the domain as its limits, if those were needed. */
export function solveInDomain(problem: Problem): { cost: TotalCost; solution: Solution } {
  const cost = new TotalCost(problem)
  const solution = solve(cost)
  const { lower, upper } = problem.domain
  const outside = indicesWhere(lower.length, (j) => solution.p[j] < lower[j] || solution.p[j] > upper[j])
  if (outside.length === 0) return { cost, solution }
  const confined = new TotalCost({ ...problem, lower, upper, ownLimits: cost })
  const inside = solve(confined)
  if (inside.outcome === 'converged' && inside.value <= solution.value + RULED_OUT * cost.unit(solution.value))
    return { cost: confined, solution: inside }
  const warnings = [unphysical(problem, solution.p, outside), ...solution.warnings]
  return { cost, solution: { ...solution, warnings } }
}
