/**
 * The lines F(u, v) = 0 in and around the unit square. Marching squares on a grid finds which cells they cross.
 * Bisection then puts each crossing on the line, and tells a zero from a pole or a jump, where F also changes sign.
 * Last, chords that would be seen as corners are split.
 */
import type { Point } from '@shared/figure/drawing'
import { concatenate, finiteOnly, linspace, tabulate } from '@shared/numeric/arrays'

export type Field = (u: Float64Array, v: Float64Array) => Float64Array
type Bracket = readonly [from: Point, to: Point]

export interface Branch {
  /** The last of a closed branch repeats the first. */
  points: Point[]
  isClosed: boolean
}

const HALVINGS = 30
/** From this halving on, F's step over the bracket shrinks at a zero, stays at a jump and grows at a pole. */
const EARLY_HALVING = 8
const MOST_ADDED_LINES = 60
/** In a narrower cell, bisection would soon see only rounding. */
const NARROWEST_CELL = 1e-6
const MOST_ROUNDS = 6
const MOST_POINTS = 20_000
/** As a share of the square: 0.04 pt on a page 150 mm wide. */
const VISIBLE = 1e-4

/** Even cells from 0 to 1, and on each side `outer` ever wider ones that end `reach` away. */
export function gridLines(inner: number, outer: number, reach: number): Float64Array {
  const extentAt = (growth: number): number => (growth * (growth ** outer - 1)) / (growth - 1) / inner
  let growth = 1.05
  while (extentAt(growth) < reach) growth += 0.01
  const steps = tabulate(outer, (n) => (growth * (growth ** (n + 1) - 1)) / (growth - 1) / inner)
  return concatenate([steps.map((step) => -step).reverse(), linspace(0, 1, inner + 1), steps.map((step) => 1 + step)])
}

/** Adds lines between places that lie closer than its cells, as the points of a steep curve beside its pole do. */
export function withLinesBetween(lines: Float64Array, places: Float64Array, cell: number): Float64Array {
  const sorted = finiteOnly(places).slice().sort()
  const stride = Math.ceil(sorted.length / MOST_ADDED_LINES)
  const some = sorted.filter((_, i) => i % stride === 0)
  const added = Array.from(some.subarray(1)).flatMap((place, i) => {
    const half = (place - some[i]) / 2
    if (half > cell / 2) return []
    return [place - half, ...(i === 0 ? [some[i] - half] : []), ...(i === some.length - 2 ? [place + half] : [])]
  })
  const all = concatenate([lines, added]).sort()
  return all.filter((line, i) => i === 0 || line - all[i - 1] > NARROWEST_CELL)
}

const changesSign = (a: number, b: number): boolean => (a < 0 && b >= 0) || (a >= 0 && b < 0)

/** For each bracket, the zero between its ends if it has one. */
function zerosBetween(field: Field, brackets: readonly Bracket[]): (Point | undefined)[] {
  if (brackets.length === 0) return []
  const along = (n: number, axis: number, share: number): number =>
    brackets[n][0][axis] + share * (brackets[n][1][axis] - brackets[n][0][axis])
  const valuesAt = (shares: Float64Array): Float64Array =>
    field(
      shares.map((share, n) => along(n, 0, share)),
      shares.map((share, n) => along(n, 1, share))
    )
  const low = new Float64Array(brackets.length)
  const atLow = valuesAt(low)
  const atHigh = valuesAt(low.map(() => 1))
  const steps = (): Float64Array => atLow.map((value, n) => Math.abs(atHigh[n] - value))
  let early = steps()
  for (let halving = 1; halving <= HALVINGS; halving++) {
    const middle = low.map((share) => share + 2 ** -halving)
    valuesAt(middle).forEach((value, n) => {
      if (changesSign(atLow[n], value)) atHigh[n] = value
      else {
        atLow[n] = value
        low[n] = middle[n]
      }
    })
    if (halving === EARLY_HALVING) early = steps()
  }
  return Array.from(steps(), (step, n) =>
    changesSign(atLow[n], atHigh[n]) && step < 0.5 * early[n] ? [along(n, 0, low[n]), along(n, 1, low[n])] : undefined
  )
}

/** The zeros on the grid's edges. The edge to the right of node n has the number 2n, and the one above it 2n + 1. */
function crossingsOf(field: Field, us: Float64Array, vs: Float64Array, values: Float64Array): Map<number, Point> {
  const nodeAt = (node: number): Point => [us[node % us.length], vs[Math.floor(node / us.length)]]
  const brackets = new Map<number, Bracket>()
  values.forEach((value, node) => {
    const right = node + 1
    const above = node + us.length
    if (right % us.length > 0 && changesSign(value, values[right]))
      brackets.set(2 * node, [nodeAt(node), nodeAt(right)])
    if (changesSign(value, values[above])) brackets.set(2 * node + 1, [nodeAt(node), nodeAt(above)])
  })
  const zeros = zerosBetween(field, [...brackets.values()])
  return new Map([...brackets.keys()].flatMap((edge, n) => (zeros[n] ? [[edge, zeros[n]] as const] : [])))
}

/** For each crossed edge, those to which the line goes on. */
function linksOf(crossings: ReadonlyMap<number, Point>, columns: number, values: Float64Array): Map<number, number[]> {
  const links = new Map([...crossings.keys()].map((edge): [number, number[]] => [edge, []]))
  const link = (a: number, b: number): void => {
    links.get(a)?.push(b)
    links.get(b)?.push(a)
  }
  for (let node = 0; node + columns < values.length; node++) {
    if ((node + 1) % columns === 0) continue
    const [bottom, right, top, left] = [2 * node, 2 * node + 3, 2 * (node + columns), 2 * node + 1]
    const crossed = [bottom, right, top, left].filter((edge) => crossings.has(edge))
    if (crossed.length === 2) link(crossed[0], crossed[1])
    if (crossed.length < 4) continue
    // At a saddle of the bilinear surface, the diagonal with the greater product stays joined.
    const isFirstJoined = values[node] * values[node + columns + 1] > values[node + 1] * values[node + columns]
    link(bottom, isFirstJoined ? right : left)
    link(top, isFirstJoined ? left : right)
  }
  return links
}

function branchesOf(crossings: ReadonlyMap<number, Point>, links: ReadonlyMap<number, number[]>): Branch[] {
  const seen = new Set<number>()
  const ends = [...links].filter(([, others]) => others.length === 1).map(([edge]) => edge)
  const branches: Branch[] = []
  for (const start of [...ends, ...links.keys()]) {
    const edges: number[] = []
    let edge = seen.has(start) ? undefined : start
    while (edge !== undefined) {
      edges.push(edge)
      seen.add(edge)
      edge = links.get(edge)?.find((other) => !seen.has(other))
    }
    if (edges.length < 2) continue
    const isClosed = links.get(start)?.length === 2
    const points = [...edges, ...(isClosed ? [start] : [])].flatMap((own) => {
      const point = crossings.get(own)
      return point ? [point] : []
    })
    branches.push({ points, isClosed })
  }
  return branches
}

/** Looks for the line across the middle of each chord, and adds that point where it lies visibly off the chord. */
function smoothed(field: Field, branches: Branch[]): Branch[] {
  const next = new Map<Point, Point>()
  for (const { points } of branches) points.slice(1).forEach((point, i) => next.set(points[i], point))
  let open: Bracket[] = [...next]
  for (let round = 0; round < MOST_ROUNDS && next.size + open.length < MOST_POINTS; round++) {
    const beside = ([[u1, v1], [u2, v2]]: Bracket, share: number): Point => [
      (u1 + u2) / 2 - share * (v2 - v1),
      (v1 + v2) / 2 + share * (u2 - u1)
    ]
    const zeros = zerosBetween(
      field,
      open.map((chord) => [beside(chord, -0.5), beside(chord, 0.5)])
    )
    open = open.flatMap((chord, n): Bracket[] => {
      const zero = zeros[n]
      const [u, v] = beside(chord, 0)
      if (!zero || Math.hypot(zero[0] - u, zero[1] - v) < VISIBLE) return []
      next.set(chord[0], zero).set(zero, chord[1])
      return [
        [chord[0], zero],
        [zero, chord[1]]
      ]
    })
  }
  return branches.map(({ points: [first], isClosed }) => {
    const points = [first]
    for (let point = next.get(first); point; point = point === first ? undefined : next.get(point)) points.push(point)
    return { points, isClosed }
  })
}

/** `us` and `vs` are the lines of the grid. */
export function traceZeros(field: Field, us: Float64Array, vs: Float64Array): Branch[] {
  const size = us.length * vs.length
  const values = field(
    tabulate(size, (node) => us[node % us.length]),
    tabulate(size, (node) => vs[Math.floor(node / us.length)])
  )
  const crossings = crossingsOf(field, us, vs, values)
  return smoothed(field, branchesOf(crossings, linksOf(crossings, us.length, values)))
}
