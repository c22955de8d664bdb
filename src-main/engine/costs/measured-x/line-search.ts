import { clamp } from '@shared/numeric/arrays'

/** A function along one direction. `value` and `slope` are those of the place last moved to. */
export interface Line {
  readonly value: number
  readonly slope: number
  moveTo(step: number): void
}

const MOST_TRIALS = 40
/** Tuned: a step is good once the slope has fallen to this share. */
const LEVEL = 0.1
/** Below this share of the value, rounding may hide a gain, and only the slope can judge a step. */
const NOISE = 1e-9

/** From step 0, where the line falls, to near its first minimum. Step 1 is tried first. Returns the step taken. */
export function searchLine(line: Line): number {
  const firstSlope = line.slope
  const noise = NOISE * (1 + Math.abs(line.value))
  let low = { step: 0, value: line.value, slope: firstSlope }
  let high = { step: Infinity, slope: NaN }
  let step = 1
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    line.moveTo(step)
    const { value, slope } = line
    const isLower = value <= low.value + noise
    if (isLower && Math.abs(slope) <= -LEVEL * firstSlope) return step
    if (isLower && slope < 0) low = { step, value, slope }
    else high = { step, slope }
    const secant = high.slope > 0 ? low.slope / (low.slope - high.slope) : 0.5
    // Staying off the ends makes the bracket shrink however lopsided the slopes are.
    const share = clamp(secant, 0.02, 0.9)
    step = high.step < Infinity ? low.step + share * (high.step - low.step) : 3 * step
  }
  line.moveTo(low.step)
  return low.step
}
