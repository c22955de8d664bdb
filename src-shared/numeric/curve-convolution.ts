/**
 * ∫ f(t − s) g(s) ds for a measured curve g and any f, by product integration. The curve's segments are the leaves of
 * a tree, and each cell of it has weights that integrate g against any polynomial of degree 11. Where f is smooth over
 * a cell, twelve values of f stand for all its segments, so a point costs log N and not N.
 */
import { lastAtOrBelow } from './arrays'
import { type Curve, segmentValue, slopeOn } from './curve'
import { gaussLegendre } from './gauss'
import { momentsOf } from './moments'
import { DEGREES, type Tabulation, valueOn } from './tabulation'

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
    return segmentValue(this.curve, segment, place, this.isSlope)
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
      total += this.towards(cell, f, t, middle, from) + this.towards(cell, f, t, middle, to)
      from = to
    }
    return total
  }

  /** Within one segment the curve is a straight line, so two moments of f give the integral. */
  private towards({ segment, low, high }: Cell, f: Tabulation, t: number, start: number, end: number): number {
    const { area, lever, panels } = momentsOf(f, start, end, high - low)
    this.work += DEGREES * panels
    return area * this.curveAt(segment, t - end) - (this.isSlope ? 0 : lever * slopeOn(this.curve, segment))
  }
}
