import { ascendingOrder, lastAtOrBelow } from './arrays'

/** A measured curve: straight lines between its points, and 0 outside. */
export interface Curve {
  name: string
  /** Rising throughout. */
  x: Float64Array
  y: Float64Array
}

/** Sorts the points, leaves out those with an empty cell, and takes the mean where an x repeats. */
export function curveThrough(name: string, x: Float64Array, y: Float64Array): Curve {
  const isWhole = (row: number): boolean => Number.isFinite(x[row]) && Number.isFinite(y[row])
  const rows = Array.from(x.keys()).filter(isWhole)
  const places: number[] = []
  const values: number[] = []
  let repeats = 0
  for (const rank of ascendingOrder(rows.map((row) => x[row]))) {
    const row = rows[rank]
    if (x[row] === places.at(-1)) values[values.length - 1] += (y[row] - values[values.length - 1]) / ++repeats
    else {
      places.push(x[row])
      values.push(y[row])
      repeats = 1
    }
  }
  return { name, x: Float64Array.from(places), y: Float64Array.from(values) }
}

/** The segment that holds a place between the ends. */
const segmentAt = ({ x }: Curve, place: number): number => Math.min(lastAtOrBelow(x, place), x.length - 2)

export const slopeOn = ({ x, y }: Curve, segment: number): number =>
  (y[segment + 1] - y[segment]) / (x[segment + 1] - x[segment])

/** The value of a segment's straight line at a place, or with `isSlope` its slope. */
export function segmentValue(curve: Curve, segment: number, place: number, isSlope: boolean): number {
  const slope = slopeOn(curve, segment)
  return isSlope ? slope : curve.y[segment] + slope * (place - curve.x[segment])
}

export function curveValue(curve: Curve, place: number, isSlope = false): number {
  const { x } = curve
  if (!(place >= x[0] && place <= x[x.length - 1])) return Number.isNaN(place) ? NaN : 0
  return segmentValue(curve, segmentAt(curve, place), place, isSlope)
}
