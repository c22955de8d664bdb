/**
 * A parameter's domain is where the model has its meaning. Unlike a limit it gives way to the data, with a warning,
 * since a curve forced inside would hide that the model is the wrong one.
 */
import type { Warning } from '@shared/contract/result'
import { indicesWhere } from '@shared/numeric/arrays'
import { brief, listWords } from '@shared/words'
import { TotalCost } from './costs/total-cost'
import { descend } from './minimize/descend'
import { isDynamic, type Problem } from './problem/problem'
import type { Progress } from './progress'
import { type Solution, solve } from './solve'

/** The rise of the cost, three standard deviations, past which the data rule the domain out. */
export const RULED_OUT = 9

export function unphysical({ free, domain }: Problem, p: Float64Array, outside: readonly number[]): Warning {
  const faults = outside.map((j) =>
    p[j] < domain.lower[j] ? `${free[j]} below ${brief(domain.lower[j])}` : `${free[j]} above ${brief(domain.upper[j])}`
  )
  return {
    code: 'unphysical',
    parameters: outside.map((j) => free[j]),
    message: `The data need ${listWords(faults)}, where this model has no physical meaning, and neither have the quantities derived from it. Choose another model, or set your own limit to allow it.`
  }
}

export interface Solved {
  cost: TotalCost
  solution: Solution
}

export const outsideOf = ({ domain: { lower, upper } }: Problem, p: Float64Array): number[] =>
  indicesWhere(p.length, (j) => p[j] < lower[j] || p[j] > upper[j])

/** The parameters that rest on an edge of the domain, where the user's own limits would let them go on. */
export const pennedIn = ({ lower, upper, ownLimits }: Problem, p: Float64Array): number[] =>
  indicesWhere(
    ownLimits ? p.length : 0,
    (j) =>
      (p[j] <= lower[j] && lower[j] !== ownLimits?.lower[j]) || (p[j] >= upper[j] && upper[j] !== ownLimits?.upper[j])
  )

export const confinedTo = (cost: TotalCost): TotalCost =>
  new TotalCost({ ...cost.problem, ...cost.problem.domain, ownLimits: cost })

function chosenOf(free: Solved, inside: Solved): Solved {
  const { cost, solution } = free
  const outside = outsideOf(cost.problem, solution.p)
  const allowed = solution.value + RULED_OUT * cost.unit(solution.value)
  if (outside.length === 0) return free
  if (inside.solution.outcome === 'converged' && inside.solution.value <= allowed) return inside
  const warnings = [unphysical(cost.problem, solution.p, outside), ...solution.warnings]
  return { cost, solution: { ...solution, warnings } }
}

/** From a minimum within the domain, the one to report. Only one on its edge is set free. */
function setFree(cost: TotalCost, inside: Solved): Solved {
  const { solution } = inside
  if (pennedIn(inside.cost.problem, solution.p).length === 0) return inside
  const freed = descend(cost, solution.p)
  return freed.outcome === 'converged' ? chosenOf({ cost, solution: { ...solution, ...freed } }, inside) : inside
}

/** The search for a system is dear, so it runs once, within the domain. */
function fromWithin(cost: TotalCost, progress?: Progress): Solved {
  const { lower, upper } = cost.problem.domain
  if (lower.every((low, j) => low === cost.lower[j] && upper[j] === cost.upper[j]))
    return { cost, solution: solve(cost, progress) }
  const confined = confinedTo(cost)
  return setFree(cost, { cost: confined, solution: solve(confined, progress) })
}

/** The minimum, and the cost that it belongs to: the one with the domain as its limits, if those were needed. */
export function solveInDomain(problem: Problem, progress?: Progress): Solved {
  const cost = new TotalCost(problem)
  if (isDynamic(problem)) return fromWithin(cost, progress)
  const solution = solve(cost)
  if (outsideOf(problem, solution.p).length === 0) return { cost, solution }
  const confined = confinedTo(cost)
  return chosenOf({ cost, solution }, { cost: confined, solution: solve(confined) })
}
