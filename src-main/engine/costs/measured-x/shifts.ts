import { extent, tabulate } from '@shared/numeric/arrays'
import type { JoinedPoints, MovingComponent } from '../joined-points'

/** How far each point moves along x to meet the curve. */
export interface Shifts {
  /** δ for each variable that has a source, over the joined points. */
  byVariable: Map<number, Float64Array>
  /** By how much the true sum exceeds its linearised form, where a kink keeps points from settling. */
  excess: number
}

export interface ShiftFinder {
  /** Undefined where the model does not exist at the data. */
  find(p: Float64Array): Shifts | undefined
}

/** In σx: a next step below the first ends the search, and one below the second makes the linearised sum exact. */
export const TOLERANCE = 1e-9
export const SETTLED = 1e-4

export const isOnX = ({ follows }: MovingComponent): boolean => typeof follows === 'number'

/** σx² of each point for one variable, correlated parts included. */
export function xVariance({ components, y }: JoinedPoints, variable: number): Float64Array {
  const variance = new Float64Array(y.length)
  for (const { follows, size } of components)
    if (follows === variable) size.forEach((sigma, i) => (variance[i] += sigma * sigma))
  return variance
}

/** Of the effect that σx has on y. Its square is far below anything that shows in a result. */
const FLOOR_SHARE = 1e-5

/** A trace of σy for each point with an uncertain x, so that an exact y still has a distance that can be minimised. */
export function floorSigmas(points: JoinedPoints): Float64Array {
  const floor = new Float64Array(points.y.length)
  for (const variable of points.slopes.keys()) {
    const variance = xVariance(points, variable)
    points.members.forEach((member, n) => {
      const { x, y } = points.datasets[n]
      const width = spanOf(x[variable] ?? [])
      const height = spanOf(y)
      const own = points.partOf(floor, member)
      const sigmas = points.partOf(variance, member).map(Math.sqrt)
      const slopeAt = (i: number): number => Math.min(height, Math.abs(y[i]) || height) / width
      own.set(tabulate(own.length, (i) => Math.hypot(own[i], FLOOR_SHARE * sigmas[i] * slopeAt(i))))
    })
  }
  return floor
}

/** 1 where the values have no spread. */
export function spanOf(values: ArrayLike<number>): number {
  const [low, high] = extent(values)
  return high > low ? high - low : 1
}
