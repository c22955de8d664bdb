/**
 * A root of F with no start value. Steps that grow by a factor, from 0 outwards or from both limits inwards, look
 * for a change of sign. A step whose ends show a turn or a pole between them is halved, since that may hide two changes.
 * Newton's method then closes in, with bisection wherever it would leave the bracket or crawl.
 */

/** F and F′ at a place. The result is valid until the next call. */
export type Probe = (place: number) => Float64Array

interface Point {
  place: number
  value: number
  slope: number
}

interface Search {
  probe: Probe
  poles: readonly number[]
  halvingsLeft: number
}

const MOST_STEPS = 200
/** The sizes that a root may have, either side of 0. */
const SMALLEST = 1e-30
const LARGEST = 1e45
/** For one step, and for the whole search. */
const MOST_DEPTH = 30
const MOST_HALVINGS = 300
/** A known pole is approached to this share of its size. */
const BESIDE_POLE = 1e-12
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
  const isTiny = (value: number): boolean =>
    Math.abs(value) < 1e-9 * Math.min(Math.abs(first.value), Math.abs(second.value))
  for (let n = 0; n < MOST_STEPS; n++) {
    const at = probe(place)
    if (at[0] === 0 || Number.isNaN(at[0])) return at[0] === 0 ? place : NaN
    if (at[0] < 0) below = place
    else above = place
    const newton = place - at[0] / at[1]
    const step = Math.abs(newton - place)
    // At a pole the slope runs against the change of sign.
    const isInside =
      Number.isFinite(at[1]) && at[1] * Math.sign(above - below) > 0 && (newton - below) * (newton - above) <= 0
    if (isInside && step <= 1e-9 * Math.abs(place)) return newton
    const next = isInside && step < lastStep / 2 ? newton : middleOf(below, above)
    if (next === below || next === above) return isInside || isTiny(at[0]) ? place : NaN
    lastStep = Math.abs(next - place)
    place = next
  }
  return Math.abs(place) < SMALLEST && isTiny(probe(place)[0]) ? place : NaN
}

function pointAt(probe: Probe, place: number): Point {
  const at = probe(place)
  return { place, value: at[0], slope: at[1] }
}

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

/** Where F bends one way only, the chord is steeper than one end and flatter than the other. Over a pole it need not be. */
function bendsBothWays(a: Point, b: Point): boolean {
  const rise = b.value - a.value
  const [first, second] = [a, b].map(({ slope }) => (slope * (b.place - a.place)) / rise)
  const hasDigits = Math.abs(rise) > 1e-6 * Math.abs(a.value) && Number.isFinite(rise)
  return hasDigits && (Math.min(first, second) > 1 + 1e-6 || Math.max(first, second) < 1 - 1e-6)
}

/** Whether the slopes at two points show that F does more between them than run from one value to the other. */
function hidesTurn(a: Point, b: Point): boolean {
  const direction = Math.sign(b.place - a.place)
  const rise = Math.sign(b.value - a.value)
  const leaving = Math.sign(a.slope) * direction
  const arriving = Math.sign(b.slope) * direction
  const side = Math.sign(a.value)
  const bulgesAway = side === Math.sign(b.value) && leaving === side && arriving === -side
  const isRounding = Math.abs(b.value - a.value) < 1e-12 * Math.abs(a.value) && leaving * arriving >= 0
  const turns = leaving * rise < 0 || arriving * rise < 0 || leaving * arriving < 0
  return !bulgesAway && !isRounding && (turns || bendsBothWays(a, b))
}

/** A root between two neighbouring probes, or NaN. `a` is the nearer, and is no root itself. */
function between(search: Search, a: Point, b: Point, depth = 0): number {
  const { probe } = search
  const pole = search.poles.find((place) => Math.sign(place - a.place) * Math.sign(b.place - place) > 0)
  if (pole !== undefined) {
    const margin = Math.sign(b.place - a.place) * Math.max(BESIDE_POLE * Math.abs(pole), SMALLEST)
    const others = { ...search, poles: search.poles.filter((place) => place !== pole) }
    const nearer = between(others, a, pointAt(probe, pole - margin), depth)
    return Number.isNaN(nearer) ? between(others, pointAt(probe, pole + margin), b, depth) : nearer
  }
  if (hidesTurn(a, b) && depth < MOST_DEPTH && search.halvingsLeft > 0) {
    search.halvingsLeft--
    const middle = pointAt(probe, (a.place + b.place) / 2)
    const nearer = between(search, a, middle, depth + 1)
    return Number.isNaN(nearer) ? between(search, middle, b, depth + 1) : nearer
  }
  // What stays at 0 has only run out of digits, as exp(−v) does.
  if (b.value === 0) return a.value === 0 || probe(b.place + 1e-3 * (b.place - a.place))[0] === 0 ? NaN : b.place
  if (Math.sign(a.value) * Math.sign(b.value) < 0) return closeIn(probe, a, b)
  if (Number.isNaN(a.value) === Number.isNaN(b.value)) return NaN
  return Number.isNaN(a.value) ? besideDomainEnd(probe, b, a) : besideDomainEnd(probe, a, b)
}

/** The nearest root from `centre` in the given directions. Of two that are as near, the first direction has it. */
function outwards(search: Search, centre: number, directions: readonly number[]): number {
  const start = pointAt(search.probe, centre)
  const newton = Math.abs(start.value / start.slope)
  const isGuided = newton > 0 && newton < LARGEST
  const last = directions.map(() => start)
  let distance = isGuided ? 0.75 * newton : Math.max(SMALLEST, 1e-15 * Math.abs(centre))
  for (let n = 0; distance < LARGEST; n++) {
    let nearest = NaN
    for (let side = 0; side < directions.length; side++) {
      const point = pointAt(search.probe, centre + directions[side] * distance)
      const root = between(search, last[side], point)
      if (Number.isNaN(nearest) || Math.abs(root - centre) < (1 - 1e-9) * Math.abs(nearest - centre)) nearest = root
      last[side] = point
    }
    if (!Number.isNaN(nearest)) return nearest
    distance *= isGuided && n < 12 ? 2 : 4
  }
  return NaN
}

/** Shares of the way between two limits: even ones, and ever smaller ones at both ends. */
const SHARES = ((): number[] => {
  const near = [1e-12, 1e-9, 1e-6, 1e-4, 1e-3, 1e-2]
  const even = Array.from({ length: INNER_POINTS - 1 }, (_, n) => (n + 1) / INNER_POINTS)
  return [...near, ...even, ...near.map((share) => 1 - share).reverse(), 1]
})()

function within(search: Search, low: number, high: number): number {
  const { probe } = search
  let last = pointAt(probe, low)
  const end = pointAt(probe, high)
  const direct = last.value * end.value < 0 ? closeIn(probe, last, end) : NaN
  if (!Number.isNaN(direct)) return direct
  for (const share of SHARES) {
    const point = pointAt(probe, low + share * (high - low))
    const root = between(search, last, point)
    if (!Number.isNaN(root)) return root
    last = point
  }
  return NaN
}

/**
 * A root between two limits, which may be infinite, or NaN. One right on the lower limit counts only if there is no
 * other; and so does 0 itself with `skipsZero`, as in m = tanh(a·m). No step reaches over one of the `poles`.
 */
export function findRoot(
  probe: Probe,
  low: number,
  high: number,
  skipsZero: boolean,
  poles: readonly number[]
): number {
  if (!(low <= high)) return low > high ? findRoot(probe, high, low, skipsZero, poles) : NaN
  const search = { probe, poles, halvingsLeft: MOST_HALVINGS }
  const centre = low > -Infinity ? low : high < Infinity ? high : 0
  const isFree = low === -Infinity && high === Infinity
  if (isFree && !skipsZero && probe(0)[0] === 0) return 0
  const root =
    high - low < Infinity
      ? within(search, low, high)
      : outwards(search, centre, isFree ? [1, -1] : [low > -Infinity ? 1 : -1])
  return Number.isNaN(root) && probe(centre)[0] === 0 ? centre : root
}
