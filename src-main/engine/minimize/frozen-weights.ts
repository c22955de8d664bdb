/**
 * Where V follows the model or its slope, a steep curve inflates the error bars and makes a minimum of its own. With
 * V held as it is at the start, no curve gains from that.
 */
import { followedValues, varianceOf } from '../costs/point-errors'
import { TotalCost } from '../costs/total-cost'
import type { Problem, Source } from '../problem/problem'
import { minimize } from './trust-region'

const ROUNDS = 2
/** Of the noise that does not move. With less than this added at every point, χ² still shows a poor fit. */
const SLIGHT = 1 / 3

/** Whether the part of V that moves is large enough at p to hide a poor fit. */
export function mayBeInflated({ problem, hasMovingCovariance }: TotalCost, p: Float64Array): boolean {
  const isInflated = (index: number): boolean => {
    const fixed = varianceOf(problem, index, ({ follows, correlation }) =>
      follows === 'nothing' && typeof correlation === 'number' ? Math.sqrt(1 - correlation) : 0
    )
    const moving = varianceOf(problem, index, ({ follows }) =>
      follows === 'nothing' ? 0 : followedValues(problem.datasets[index], follows, p)
    )
    return moving.some((variance, i) => !(variance <= SLIGHT * fixed[i]))
  }
  return hasMovingCovariance && problem.datasets.some((_, index) => isInflated(index))
}

function frozenAt(problem: Problem, p: Float64Array): Problem {
  const sources = problem.sources.map((source): Source => {
    if (source.follows === 'nothing') return source
    const parts = source.parts.map(({ dataset, size }) => {
      const factors = followedValues(problem.datasets[dataset], source.follows, p)
      return { dataset, size: size.map((value, i) => (value === 0 ? 0 : value * factors[i])) }
    })
    return { ...source, parts, follows: 'nothing' }
  })
  return { ...problem, sources }
}

/** Near the minimum for a V that is held, and brought up to date between the rounds. */
export function withFrozenWeights({ problem }: TotalCost, start: Float64Array): Float64Array {
  let p = start
  for (let round = 0; round < ROUNDS; round++)
    p = minimize(new TotalCost(frozenAt(problem, p)), p, { tolerance: 0.1, iterations: 40 }).p
  return p
}
