/** Warnings about a system that is solved where its drive or its meaning has ended. */
import type { Warning } from '@shared/contract/result'
import { spelled } from '@shared/formula/spelling'
import { largestSize } from '@shared/numeric/arrays'
import type { Curve } from '@shared/numeric/curve'
import { brief, count } from '@shared/words'
import { type Reach, reachesOf } from '../kernel/system-reach'
import type { Problem } from '../problem/problem'

/** A curve that ends below this share of its height is a pulse that has died away. */
const DIED_AWAY = 0.05
/** Initial values so many spans away from the data are more likely a slip than meant. */
const FAR = 10

function onDrive({ name, x, y }: Curve, { origin, low, high }: Reach): string[] {
  const from = Math.min(origin, low)
  const to = Math.max(origin, high)
  const slack = 1e-6 * (to - from)
  const least = DIED_AWAY * largestSize(y)
  const last = x.length - 1
  const isShort = (x[0] > from + slack && Math.abs(y[0]) > least) || (x[last] < to - slack && Math.abs(y[last]) > least)
  if (!isShort) return []
  return [
    `The curve ${name} goes from ${brief(x[0])} to ${brief(x[last])} and counts as 0 outside, but the system is solved from ${brief(from)} to ${brief(to)}. Unless that is meant, add points to the curve, or move the initial values and the range inside it.`
  ]
}

function onOrigin({ time, origin, low, high, undercut }: Reach, isPoor: boolean): string[] {
  if (undercut && (undercut.isSpecies || isPoor)) {
    const state = spelled(undercut.state)
    return [
      `At ${count(undercut.points, 'point')} the system is run backwards from its initial values, so that ${state} is not 0 there. If nothing happens before the start, write if(${time} > start, …, 0), with its place or the lag for start, or leave those points out.`
    ]
  }
  if (!isPoor || !(Math.max(low - origin, origin - high) > FAR * (high - low))) return []
  return [
    `The initial values stand at ${brief(origin)}, far from the data at ${brief(low)} to ${brief(high)}. If they are meant for the first point, write ${brief(low, 10)} in their brackets.`
  ]
}

/** `isPoor` if the fit has failed or misses the data. */
export function beyondRange({ datasets }: Problem, p: Float64Array, isPoor: boolean): Warning[] {
  const reaches = datasets.flatMap(({ models, x }) =>
    models.length === 1 && models[0].isDynamic ? reachesOf(models[0], p, x) : []
  )
  const messages = reaches.flatMap((reach) => [
    ...reach.drives.flatMap((drive) => onDrive(drive, reach)),
    ...onOrigin(reach, isPoor)
  ])
  return [...new Set(messages)].map((message) => ({ code: 'beyond-range', message }))
}
