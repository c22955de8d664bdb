import { dot } from '@shared/numeric/arrays'
import { linearizeAt, LocalModel, type Objective } from './local-model'
import type { Minimum } from './trust-region'

const MOST_STEPS = 14
/** In squared standard deviations: from the first, one more step ends it; below the second, rounding may hide a gain. */
const [LAST_STEP, UNSEEN] = [1e-10, 1e-4]
/** A column with less than this share of its own direction is nearly a mix of the others. */
const LEAST_SHARE = 1e-4

/** Fills `step` with R⁻¹ (z + R⁻ᵀ pull), and returns the gain that it promises; NaN if ill-conditioned. */
function solveStep({ columns, z, pull, size }: LocalModel, step: Float64Array): number {
  for (let j = 0; j < size; j++) {
    const column = columns[j]
    if (!(column[j] * column[j] > LEAST_SHARE ** 2 * dot(column, column, j + 1))) return NaN
    step[j] = (pull[j] - dot(column, step, j)) / column[j]
  }
  for (let j = 0; j < size; j++) step[j] += z[j]
  const decrement = dot(step, step, size)
  for (let j = size - 1; j >= 0; j--) {
    step[j] /= columns[j][j]
    for (let i = 0; i < j; i++) step[i] -= columns[j][i] * step[j]
  }
  return decrement
}

/**
 * Undamped Gauss-Newton steps, for a start that is near the minimum. Undefined as soon as a step falls short of its
 * promise or meets a limit, since the start is then not near, and needs the trust region. It ends after a step that
 * promises less than `lastStep`, or before one that promises less than `noStep`.
 */
export function gaussNewton(
  objective: Objective,
  start: Float64Array,
  lastStep = LAST_STEP,
  noStep = 1e-4 * lastStep
): Minimum | undefined {
  const [p, step, local] = [start.slice(), new Float64Array(start.length), new LocalModel(start.length)]
  let [value, promised] = [Infinity, Infinity]
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const before = value
    value = linearizeAt(objective, p, local)
    const unit = objective.unit(value)
    const decrement = value < Infinity ? solveStep(local, step) : NaN
    const isOnCourse =
      steps === 0 || (promised > UNSEEN * unit ? before - value > 0.5 * promised : decrement < 0.1 * promised)
    if (!isOnCourse || Number.isNaN(decrement)) return undefined
    if (decrement <= noStep * unit) return { p, value, outcome: 'converged' }
    for (let j = 0; j < p.length; j++) {
      p[j] += step[j]
      if (!(p[j] > objective.lower[j] && p[j] < objective.upper[j])) return undefined
    }
    if (decrement <= lastStep * unit) return { p, value: objective.value(p), outcome: 'converged' }
    promised = decrement
  }
  return undefined
}
