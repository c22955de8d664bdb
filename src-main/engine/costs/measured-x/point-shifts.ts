/**
 * The shifts of independent points, one point at a time. Each minimises
 *   g(δ) = Σ (δ/σx)² + r²/v,   r = y − f(x + δ),   v = σy² + (share · f)²,
 * plus ln v where v follows the model. Gauss-Newton gives the direction, and a line search the length, since near
 * the top of a peak the full step overshoots many times.
 */
import { clamp, zeroColumns } from '@shared/numeric/arrays'
import type { Kernel } from '../../kernel/kernel'
import type { Dataset } from '../../problem/problem'
import type { JoinedPoints } from '../joined-points'
import { type Line, searchLine } from './line-search'
import { SETTLED, type ShiftFinder, type Shifts, TOLERANCE, xVariance } from './shifts'

const MOST_STEPS = 50
/** Where to look for a nearer branch of the curve, as shares of the distance to the one that was found. */
const PROBES = [-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1]
/** In σx. */
const FARTHEST_PROBE = 8

/** For one dataset. `x` has a column for every variable, with 0 where it is exact. */
interface Variances {
  x: Float64Array[]
  y: Float64Array
  /** Relative to the model. */
  relative?: Float64Array
}

class PointSearch implements Line {
  value = NaN
  slope = NaN
  readonly shift: Float64Array
  private readonly origin: Float64Array
  private readonly direction: Float64Array
  private readonly best: Float64Array
  private readonly place: Float64Array[]
  /** f, then its slope by each variable. */
  private readonly curve: Float64Array[]
  private readonly probePlaces: Float64Array[]
  private readonly probed = zeroColumns(1, PROBES.length)
  private readonly kernel: Kernel
  private p: Float64Array = new Float64Array(0)
  private point = 0
  private variance = NaN
  /** −v/2 times the slope of g by f: the residual, less the pull of a v that follows the model. */
  private pulled = NaN
  /** g without the logarithm. */
  private squares = NaN
  private excess = 0

  constructor(
    private readonly dataset: Dataset,
    private readonly variances: Variances
  ) {
    const size = dataset.x.length
    this.shift = new Float64Array(size)
    this.origin = new Float64Array(size)
    this.direction = new Float64Array(size)
    this.best = new Float64Array(size)
    this.place = zeroColumns(size, 1)
    this.curve = zeroColumns(size + 1, 1)
    this.probePlaces = zeroColumns(size, PROBES.length)
    this.kernel = dataset.models[0].kernelWithSlopes()
  }

  private evaluate(): void {
    const { point, shift, variances, dataset } = this
    let moved = 0
    for (let v = 0; v < shift.length; v++) {
      this.place[v][0] = dataset.x[v][point] + shift[v]
      shift[v] = this.place[v][0] - dataset.x[v][point]
      if (shift[v] !== 0) moved += shift[v] ** 2 / variances.x[v][point]
    }
    this.kernel(this.p, this.place, 0, 1, this.curve)
    const f = this.curve[0][0]
    const r = dataset.y[point] - f
    const relative = variances.relative?.[point] ?? 0
    this.variance = variances.y[point] + relative * f * f
    this.pulled = r - (1 - (r * r) / this.variance) * relative * f
    this.squares = moved + (r * r) / this.variance
    this.value = this.squares + (variances.relative ? Math.log(this.variance) : 0)
  }

  private measureSlope(): void {
    this.slope = 0
    for (let v = 0; v < this.shift.length; v++) {
      if (this.direction[v] === 0) continue
      const half =
        this.shift[v] / this.variances.x[v][this.point] - (this.pulled * this.curve[v + 1][0]) / this.variance
      this.slope += 2 * half * this.direction[v]
    }
  }

  moveTo(step: number): void {
    for (let v = 0; v < this.shift.length; v++) this.shift[v] = this.origin[v] + step * this.direction[v]
    this.evaluate()
    this.measureSlope()
  }

  /** Points along the Gauss-Newton step, and returns its length in σx. */
  private aim(): number {
    const { point, shift, curve, direction } = this
    const { x } = this.variances
    let total = this.variance
    let residual = this.pulled
    for (let v = 0; v < shift.length; v++) {
      if (x[v][point] === 0) continue
      total += curve[v + 1][0] ** 2 * x[v][point]
      residual += curve[v + 1][0] * shift[v]
    }
    let length = 0
    for (let v = 0; v < shift.length; v++) {
      this.origin[v] = shift[v]
      direction[v] = x[v][point] === 0 ? 0 : (x[v][point] * curve[v + 1][0] * residual) / total - shift[v]
      if (direction[v] !== 0) length += direction[v] ** 2 / x[v][point]
    }
    this.measureSlope()
    return Math.sqrt(length)
  }

  /** To the nearest minimum of g from the present shift. */
  private descend(): void {
    this.evaluate()
    let length = this.aim()
    for (let steps = 0, previous = Infinity; steps < MOST_STEPS && length > TOLERANCE; steps++) {
      // A tiny step that no longer shrinks is rounding.
      if (length < SETTLED && length > 0.9 * previous) break
      previous = length
      const taken = searchLine(this) * length
      length = this.aim()
      if (taken < TOLERANCE) break
    }
    this.excess = length < SETTLED ? 0 : -this.slope / 2
  }

  /** The shift at which a chord of the curve comes nearer than the present place does, if there is one. */
  private nearerBranch(variable: number): number | undefined {
    const { point, dataset, probePlaces } = this
    const sigma = Math.sqrt(this.variances.x[variable][point])
    if (sigma === 0 || !(this.squares > 0.01)) return undefined
    const reach = Math.min(Math.sqrt(this.squares), FARTHEST_PROBE)
    for (let v = 0; v < probePlaces.length; v++)
      for (let n = 0; n < PROBES.length; n++)
        probePlaces[v][n] = dataset.x[v][point] + (v === variable ? PROBES[n] * reach * sigma : 0)
    dataset.models[0].kernel(false)(this.p, probePlaces, 0, PROBES.length, this.probed)
    const [f] = this.probed
    let least = 0.95 * this.squares
    let nearest: number | undefined
    for (let n = 1; n < PROBES.length; n++) {
      const from = PROBES[n - 1] * reach
      const to = PROBES[n] * reach
      const slope = (f[n] - f[n - 1]) / (to - from)
      const residual = dataset.y[point] - f[n - 1] + slope * from
      const u = clamp((slope * residual) / (this.variance + slope * slope), from, to)
      const squares = u * u + (residual - slope * u) ** 2 / this.variance
      if (!(squares < least)) continue
      least = squares
      nearest = u * sigma
    }
    return nearest
  }

  /** Leaves the point's best shift in `shift`, and returns its excess; NaN where the model does not exist. */
  settle(p: Float64Array, point: number): number {
    this.p = p
    this.point = point
    this.shift.fill(0)
    this.descend()
    for (let v = 0; v < this.shift.length && !this.dataset.models[0].isLinearInVariables; v++) {
      const start = this.nearerBranch(v)
      if (start === undefined) continue
      const { value } = this
      this.best.set(this.shift)
      this.shift.fill(0)
      this.shift[v] = start
      this.descend()
      if (this.value < value) continue
      this.shift.set(this.best)
      this.descend()
    }
    return Number.isFinite(this.value) ? this.excess : NaN
  }
}

export class PointShifts implements ShiftFinder {
  private readonly search: PointSearch

  /** `points` holds a single dataset, since only a correlation ties several. */
  constructor(
    private readonly points: JoinedPoints,
    floor: Float64Array
  ) {
    const [dataset] = points.datasets
    const y = floor.map((sigma) => sigma * sigma)
    const relative = new Float64Array(y.length)
    for (const { follows, size } of points.components) {
      const target = follows === 'nothing' ? y : follows === 'model' ? relative : undefined
      target?.forEach((variance, i) => (target[i] = variance + size[i] ** 2))
    }
    this.search = new PointSearch(dataset, {
      x: dataset.x.map((_, variable) => xVariance(points, variable)),
      y,
      relative: points.components.some(({ follows }) => follows === 'model') ? relative : undefined
    })
  }

  find(p: Float64Array): Shifts | undefined {
    const { length } = this.points.y
    const shifts = zeroColumns(this.search.shift.length, length)
    let excess = 0
    for (let i = 0; i < length; i++) {
      excess += this.search.settle(p, i)
      if (Number.isNaN(excess)) return undefined
      for (let v = 0; v < shifts.length; v++) shifts[v][i] = this.search.shift[v]
    }
    return { byVariable: new Map([...this.points.slopes.keys()].map((v) => [v, shifts[v]])), excess }
  }
}
