/**
 * A root of F with no start value. Steps that grow by a factor, from 0 outwards or from both limits inwards, look
 * for a change of sign. Newton's method then closes in, with bisection wherever it would leave the bracket or crawl.
 */

/** F and F′ at a place. The result is valid until the next call. */
export type Probe = (place: number) => Float64Array

interface Point {
  place: number
  value: number
}

const MOST_STEPS = 200
/** The sizes that a root may have, either side of 0. */
const SMALLEST = 1e-30
const LARGEST = 1e30
const INNER_POINTS = 16

/** Between places of very different size, halving goes by their logarithms. */
function middleOf(a: number, b: number): number {
  return a * b > 0 && (a / b > 8 || b / a > 8)
    ? Math.sign(a) * Math.sqrt(Math.abs(a)) * Math.sqrt(Math.abs(b))
    : (a + b) / 2
}

/** The values at the two points differ in sign. NaN where a pole or a jump lies between them, and no root. */
function closeIn(probe: Probe, first: Point, second: Point): number {
  let below = first.value < 0 ? first.place : second.place
  let above = first.value < 0 ? second.place : first.place
  let place = Math.abs(first.value) < Math.abs(second.value) ? first.place : second.place
  let lastStep = Infinity
  for (let n = 0; n < MOST_STEPS; n++) {
    const at = probe(place)
    if (at[0] === 0 || Number.isNaN(at[0])) return at[0] === 0 ? place : NaN
    if (at[0] < 0) below = place
    else above = place
    const newton = place - at[0] / at[1]
    const step = Math.abs(newton - place)
    const isInside = Number.isFinite(at[1]) && (newton - below) * (newton - above) <= 0
    if (isInside && step <= 1e-9 * Math.abs(place)) return newton
    const next = isInside && step < lastStep / 2 ? newton : middleOf(below, above)
    if (next === below || next === above)
      return isInside || Math.abs(at[0]) < 1e-9 * Math.min(Math.abs(first.value), Math.abs(second.value)) ? place : NaN
    lastStep = Math.abs(next - place)
    place = next
  }
  return Math.abs(place) < SMALLEST ? place : NaN
}

const pointAt = (probe: Probe, place: number): Point => ({ place, value: probe(place)[0] })

/** Where F exists at only one of two places, a root may lie between that one and the end of its domain. */
function besideDomainEnd(probe: Probe, inside: Point, outside: Point): number {
  let last = inside
  let beyond = outside.place
  for (let n = 0; n < 60; n++) {
    const point = pointAt(probe, (last.place + beyond) / 2)
    if (point.value * inside.value <= 0) return closeIn(probe, last, point)
    if (Number.isNaN(point.value)) beyond = point.place
    else last = point
  }
  return NaN
}

/** The root between two neighbouring probes, or NaN. `a` is the nearer, and is no root itself. */
function between(probe: Probe, a: Point, b: Point): number {
  if (b.value === 0) return a.value === 0 ? NaN : b.place
  if (Math.sign(a.value) * Math.sign(b.value) < 0) return closeIn(probe, a, b)
  if (Number.isNaN(a.value) === Number.isNaN(b.value)) return NaN
  return Number.isNaN(a.value) ? besideDomainEnd(probe, b, a) : besideDomainEnd(probe, a, b)
}

/** Outwards from `centre` in the given directions, with the nearest root first. */
function outwards(probe: Probe, centre: number, directions: readonly number[]): number {
  const [value, slope] = probe(centre)
  const newton = Math.abs(value / slope)
  const isGuided = newton > 0 && newton < LARGEST
  const order = directions.length > 1 && value / slope > 0 && isGuided ? [-1, 1] : directions
  const last = order.map(() => ({ place: centre, value }))
  const smallest = Math.max(SMALLEST, 1e-15 * Math.abs(centre))
  for (
    let distance = isGuided ? 0.75 * newton : smallest, n = 0;
    distance < LARGEST;
    distance *= isGuided && n < 12 ? 2 : 4, n++
  ) {
    for (let side = 0; side < order.length; side++) {
      const point = pointAt(probe, centre + order[side] * distance)
      const root = between(probe, last[side], point)
      if (!Number.isNaN(root)) return root
      last[side] = point
    }
  }
  return NaN
}

/** Shares of the way between two limits: even ones, and ever smaller ones at both ends. */
const SHARES = ((): number[] => {
  const near = [1e-12, 1e-9, 1e-6, 1e-4, 1e-3, 1e-2]
  const even = Array.from({ length: INNER_POINTS - 1 }, (_, n) => (n + 1) / INNER_POINTS)
  return [...near, ...even, ...near.map((share) => 1 - share).reverse(), 1]
})()

function within(probe: Probe, low: number, high: number): number {
  let last = pointAt(probe, low)
  const end = pointAt(probe, high)
  const direct = last.value * end.value < 0 ? closeIn(probe, last, end) : NaN
  if (!Number.isNaN(direct)) return direct
  for (const share of SHARES) {
    const point = pointAt(probe, low + share * (high - low))
    const root = between(probe, last, point)
    if (!Number.isNaN(root)) return root
    last = point
  }
  return NaN
}

/**
 * A root between two limits, which may be infinite, or NaN. One right on the lower limit counts only if there is no
 * other; and so does 0 itself with `skipsZero`, as in m = tanh(a·m).
 */
export function findRoot(probe: Probe, low: number, high: number, skipsZero: boolean): number {
  if (!(low <= high)) return NaN
  const centre = low > -Infinity ? low : high < Infinity ? high : 0
  const isFree = low === -Infinity && high === Infinity
  if (isFree && !skipsZero && probe(0)[0] === 0) return 0
  const root =
    high - low < Infinity
      ? within(probe, low, high)
      : outwards(probe, centre, isFree ? [1, -1] : [low > -Infinity ? 1 : -1])
  return Number.isNaN(root) && probe(centre)[0] === 0 ? centre : root
}
