import { clampTo } from './limits'
import type { Objective } from './local-model'

const MOST_MOVES = 2000

/**
 * Looks for lower values with no use of slopes, for costs that have kinks or jumps: it tries each direction both
 * ways, and halves the stride when none helps, down to `shortest` of the first.
 */
export function patternSearch(
  objective: Objective,
  start: Float64Array,
  directions: readonly Float64Array[],
  shortest: number
): { p: Float64Array; value: number } {
  let p = start
  let value = objective.value(p)
  for (let stride = 1, moves = 0; stride >= shortest && moves < MOST_MOVES; moves++) {
    const before = value
    for (const direction of directions) {
      for (const sign of [stride, -stride]) {
        const trial = clampTo(
          objective,
          p.map((centre, j) => centre + sign * direction[j])
        )
        const trialValue = objective.value(trial)
        if (trialValue < value) [p, value] = [trial, trialValue]
      }
    }
    if (!(value < before)) stride /= 2
  }
  return { p, value }
}
