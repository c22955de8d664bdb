/**
 * ∫ f(t − s) g(s) ds for a measured curve g and any f, by product integration. The curve's segments are the leaves of
 * a tree, and each cell of it has weights that integrate g against any polynomial of degree 11. Where f is smooth over
 * a cell, twelve values of f stand for all its segments, so a point costs log N and not N.
 */
import { lastAtOrBelow } from './arrays'
import { type Curve, slopeOn } from './curve'
import { gaussLegendre } from './gauss'
import { DEGREES, type Panel, type Tabulation, valueOn } from './tabulation'

interface Cell {
  /** The first segment in it. */
  segment: number
  low: number
  high: number
  weights: Float64Array
  isZero: boolean
  halves?: [Cell, Cell]
}

const { nodes: NODES, weights: WEIGHTS } = gaussLegendre(DEGREES)
const BARYCENTRIC = NODES.map((z, i) => (i % 2 ? -1 : 1) * Math.sqrt((1 - z * z) * WEIGHTS[i]))
/** Exact for a panel's polynomial times a straight line. */
const LEAF_RULE = gaussLegendre(7)
/** Beside a landmark, panels are followed down to this share of the segment; 2⁻⁴⁸. Beside 0 rounding sets no such end. */
const LEAST_SHARE = 3.5e-15
const LEAST_BESIDE_ZERO = 1e-190
/** If the last panel before a landmark still adds this share, f is too singular there. */
const MOST_CUT_OFF = 1e-5
const MOST_PANELS = 5000

const placeIn = ({ low, high }: Pick<Cell, 'low' | 'high'>, z: number): number => low + ((high - low) * (1 + z)) / 2

/** Shares each weight of a half among the nodes of the whole, by Lagrange's polynomials. */
function addWeights(whole: Cell, half: Cell): void {
  const shares = new Float64Array(DEGREES)
  half.weights.forEach((weight, i) => {
    const z = (2 * (placeIn(half, NODES[i]) - whole.low)) / (whole.high - whole.low) - 1
    let total = 0
    for (let j = 0; j < DEGREES; j++) {
      shares[j] = BARYCENTRIC[j] / (z - NODES[j] || 1e-100)
      total += shares[j]
    }
    for (let j = 0; j < DEGREES; j++) whole.weights[j] += (weight * shares[j]) / total
  })
}

export class CurveConvolution {
  /** Values of f that have been asked for. */
  work = 0
  private readonly root: Cell

  /** With `isSlope`, g is the curve's slope. */
  constructor(
    private readonly curve: Curve,
    private readonly isSlope: boolean
  ) {
    this.root = this.cellOver(0, curve.x.length - 1)
  }

  private curveAt(segment: number, place: number): number {
    const slope = slopeOn(this.curve, segment)
    return this.isSlope ? slope : this.curve.y[segment] + slope * (place - this.curve.x[segment])
  }

  private cellOver(from: number, to: number): Cell {
    const { x } = this.curve
    const cell: Cell = { segment: from, low: x[from], high: x[to], weights: new Float64Array(DEGREES), isZero: false }
    if (to - from > 1) {
      const middle = (from + to) >> 1
      cell.halves = [this.cellOver(from, middle), this.cellOver(middle, to)]
      for (const half of cell.halves) addWeights(cell, half)
    } else
      cell.weights = WEIGHTS.map(
        (weight, i) => ((weight * (cell.high - cell.low)) / 2) * this.curveAt(from, placeIn(cell, NODES[i]))
      )
    cell.isZero = cell.weights.every((weight) => weight === 0)
    return cell
  }

  at(f: Tabulation, t: number): number {
    return Number.isFinite(t) ? this.over(this.root, f, t) : NaN
  }

  private over(cell: Cell, f: Tabulation, t: number): number {
    if (cell.isZero) return 0
    if (!cell.halves) return this.overSegment(cell, f, t)
    const low = t - cell.high
    const high = t - cell.low
    const hasLandmark = lastAtOrBelow(f.landmarks, low) !== lastAtOrBelow(f.landmarks, high)
    const first = hasLandmark ? undefined : f.panelAt(low)
    const second = first && (high <= first.high ? first : f.panelAt(high))
    const isSmooth =
      first &&
      second &&
      first.high >= second.low &&
      high - low <= Math.min(first.high - first.low, second.high - second.low)
    if (!isSmooth) return this.over(cell.halves[0], f, t) + this.over(cell.halves[1], f, t)
    if (first.isZero && second.isZero) return 0
    this.work += DEGREES
    let total = 0
    for (let j = 0; j < DEGREES; j++) {
      const u = t - placeIn(cell, NODES[j])
      total += cell.weights[j] * valueOn(u <= first.high ? first : second, u)
    }
    return total
  }

  private overSegment(cell: Cell, f: Tabulation, t: number): number {
    const end = t - cell.low
    let total = 0
    let from = t - cell.high
    for (let next = lastAtOrBelow(f.landmarks, from) + 1; from < end; next++) {
      const to = Math.min(end, f.landmarks[next] ?? Infinity)
      const middle = (from + to) / 2
      total += this.walk(cell, f, t, middle, from) + this.walk(cell, f, t, middle, to)
      from = to
    }
    return total
  }

  /** Panel by panel from `start` to `end`. Towards a landmark they shrink without end, and stop where they no longer count. */
  private walk(cell: Cell, f: Tabulation, t: number, start: number, end: number): number {
    const direction = Math.sign(end - start)
    const least = end === 0 ? LEAST_BESIDE_ZERO : LEAST_SHARE * Math.max(cell.high - cell.low, 100 * Math.abs(end))
    let total = 0
    let place = start
    let cutOff = 0
    for (let n = 0; direction * (end - place) > least; n++) {
      const nudge = end === 0 ? 100 * LEAST_SHARE * Math.abs(place) : least
      const panel = f.panelAt(place + (direction * nudge) / 2)
      if (n > MOST_PANELS) return NaN
      if (!panel) break
      const edge = direction > 0 ? Math.min(end, panel.high) : Math.max(end, panel.low)
      // A function that is smooth up to its landmark needs no smaller panels.
      const reachesEnd = edge === end || this.isSmoothUpTo(panel, f, end)
      const stop = reachesEnd ? end : direction * (edge - place) > 0 ? edge : place + direction * nudge
      const part = this.overPanel(cell, panel, t, Math.min(place, stop), Math.max(place, stop))
      total += part
      if (reachesEnd || (n > 8 && Math.abs(part) < 1e-11 * Math.abs(total))) return total
      if (n > 20) cutOff = part
      place = stop
    }
    return Math.abs(cutOff) > MOST_CUT_OFF * Math.abs(total) ? NaN : total
  }

  /** Whether a panel's polynomial still holds over the one shell that is left, and on the scales below that. */
  private isSmoothUpTo(panel: Panel, f: Tabulation, end: number): boolean {
    const near = end < panel.low ? panel.low : panel.high
    if (Math.abs(near - end) > 1.01 * (panel.high - panel.low)) return false
    const size = Math.abs(valueOn(panel, near))
    return [2 ** -1.5, 2 ** -5.5, 2 ** -10.5, 2 ** -17.5].every((share) => {
      const place = end + share * (near - end)
      const own = f.panelAt(place)
      return own !== undefined && Math.abs(valueOn(own, place) - valueOn(panel, place)) <= 1e-7 * size
    })
  }

  private overPanel({ segment }: Cell, panel: Panel, t: number, low: number, high: number): number {
    if (panel.isZero) return 0
    const { nodes, weights } = LEAF_RULE
    this.work += nodes.length
    let total = 0
    for (let i = 0; i < nodes.length; i++) {
      const u = low + ((high - low) * (1 + nodes[i])) / 2
      total += weights[i] * valueOn(panel, u) * this.curveAt(segment, t - u)
    }
    return (total * (high - low)) / 2
  }
}
