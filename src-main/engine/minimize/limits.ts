import { clamp } from '@shared/numeric/arrays'

export interface Limits {
  readonly lower: Float64Array
  readonly upper: Float64Array
}

/** How far parameter j may move from p in the direction of `sign`. */
export function roomToward(limits: Limits, p: Float64Array, j: number, sign: number): number {
  return sign > 0 ? limits.upper[j] - p[j] : p[j] - limits.lower[j]
}

/** The largest share of the step, up to 1, that stays inside. */
export function feasibleShare(limits: Limits, p: Float64Array, step: Float64Array): number {
  let share = 1
  for (let j = 0; j < p.length; j++)
    if (step[j] !== 0) share = Math.min(share, roomToward(limits, p, j, step[j]) / Math.abs(step[j]))
  return share
}

/** target ← p + share · step, with each parameter stopped exactly on a limit that it reaches. */
export function moveWithin(
  limits: Limits,
  p: Float64Array,
  step: Float64Array,
  share: number,
  target: Float64Array
): void {
  for (let j = 0; j < p.length; j++) {
    const reaches = step[j] !== 0 && share * Math.abs(step[j]) >= roomToward(limits, p, j, step[j]) * (1 - 1e-14)
    target[j] = reaches ? (step[j] > 0 ? limits.upper[j] : limits.lower[j]) : p[j] + share * step[j]
  }
}

/** target ← p + step, with each parameter bouncing off a limit that it crosses. */
export function reflectWithin(limits: Limits, p: Float64Array, step: Float64Array, target: Float64Array): void {
  for (let j = 0; j < p.length; j++) {
    const stopped = clamp(p[j] + step[j], limits.lower[j], limits.upper[j])
    target[j] = clamp(stopped - (p[j] + step[j] - stopped), limits.lower[j], limits.upper[j])
  }
}

export function clampTo(limits: Limits, p: Float64Array): Float64Array {
  return p.map((value, j) => clamp(value, limits.lower[j], limits.upper[j]))
}

/** The same limits, with some parameters held at given values. */
export function holding(limits: Limits, held: Iterable<readonly [index: number, value: number]>): Limits {
  const [lower, upper] = [limits.lower.slice(), limits.upper.slice()]
  for (const [index, value] of held) lower[index] = upper[index] = value
  return { lower, upper }
}
