import { clamp, zeroColumns } from '@shared/numeric/arrays'
import { linearSubset } from '../kernel/model'
import { minimize } from '../minimize/trust-region'
import type { Problem } from '../problem/problem'
import { GroupedPoints } from './grouped-points'
import { QuickDescent } from './quick-descent'
import { StartScan } from './start-scan'

/** In standard deviations. */
const REFIT_TOLERANCE = 1e-3
const DIPS = 3

/** Minimises whatever `points` holds, for one model over one set of x. */
export class SeriesSolver {
  readonly points: GroupedPoints
  readonly isNonlinear: Uint8Array
  private readonly scan?: StartScan
  private readonly quick?: QuickDescent
  private readonly starts: Float64Array[]
  private readonly spare: Float64Array
  private value = NaN

  constructor(
    private readonly problem: Problem,
    x: readonly number[]
  ) {
    const [model] = problem.datasets[0].models
    const { free } = problem
    const linear = linearSubset([model], free).map((name) => free.indexOf(name))
    this.isNonlinear = Uint8Array.from(free, (_, j) => Number(!linear.includes(j)))
    this.points = new GroupedPoints(model, x, problem.lower.slice(), problem.upper.slice(), problem.scaled)
    this.scan = StartScan.of(model, this.points.places, linear, problem)
    if (this.scan) {
      // Beyond its reach a parameter would run off to any size, and take the means and spreads with it.
      const { index, reach } = this.scan
      this.points.lower[index] = Math.max(problem.lower[index], reach[0])
      this.points.upper[index] = Math.min(problem.upper[index], reach[1])
    }
    // The quick descent is a method of its own, so it must not stand in for one that was asked for.
    const summer = problem.method === 'auto' ? model.fusedSums('squares')?.summer : undefined
    this.quick = summer && new QuickDescent(summer, this.points, this.isNonlinear)
    ;[this.spare, ...this.starts] = zeroColumns(DIPS + 1, free.length)
  }

  /** Each row's start values take the engine's search, which costs milliseconds. */
  get needsSearch(): boolean {
    return !this.scan && !this.hasStarts
  }

  get hasScan(): boolean {
    return this.scan !== undefined
  }

  get hasStarts(): boolean {
    return this.problem.start.every((value, j) => !this.isNonlinear[j] || !Number.isNaN(value))
  }

  /** The parameter has gone as far as it changes the curve, so the data give it no limit on that side. */
  isAtReach(p: Float64Array, j: number): boolean {
    return j === this.scan?.index && this.scan.reach.includes(p[j])
  }

  /** A value ten times as large or as small is within two standard deviations, which the error at p need not show. */
  isLoose(p: Float64Array): boolean {
    if (!this.scan) return false
    const value = this.points.value(p)
    return this.scan.leastFarFrom(p[this.scan.index], this.points) < value + 4 * this.points.unit(value)
  }

  /** How many refits ended so, given a column for each parameter. */
  countAtReach(records: readonly Float64Array[]): number {
    if (!this.scan) return 0
    const [low, high] = this.scan.reach
    return records[this.scan.index].reduce((total, value) => total + Number(value === low || value === high), 0)
  }

  /** Moves p to the minimum that it leads to, and tells whether there is one. */
  descend(p: Float64Array): boolean {
    const { points, quick, spare } = this
    for (let j = 0; j < p.length; j++) spare[j] = p[j] = clamp(p[j], points.lower[j], points.upper[j])
    if (quick?.run(p, REFIT_TOLERANCE)) {
      this.value = quick.value
      return true
    }
    return this.settle(quick && quick.value < points.value(spare) ? p : spare, p, REFIT_TOLERANCE)
  }

  /** A refit from the best fit. If that is poorly determined, a resample's minimum may lie elsewhere, and the scan finds it. */
  refit(p: Float64Array, best: Float64Array, isDoubtful: boolean): boolean {
    if (isDoubtful && this.scan && this.fromScan(p, 1)) return true
    for (let j = 0; j < p.length; j++) p[j] = best[j]
    return this.descend(p) || (!isDoubtful && this.fromScan(p, 1))
  }

  /** The best fit, from the user's start values or else the scan. False where it takes the engine's search. */
  solve(p: Float64Array): boolean {
    const { start, method } = this.problem
    const isGiven = this.hasStarts
    if (isGiven) {
      const { lower, upper } = this.points
      const from = start.map((value, j) => clamp(Number.isNaN(value) ? 1 : value, lower[j], upper[j]))
      const held = (ends: Float64Array): Float64Array => ends.map((end, j) => (this.isNonlinear[j] ? from[j] : end))
      p.set(
        minimize(this.points, from, { limits: { lower: held(lower), upper: held(upper) }, method, tolerance: 0.01 }).p
      )
    }
    const isFound = (isGiven && this.descend(p) && !p.some((_, j) => this.isAtReach(p, j))) || this.scanAll(p)
    return isFound && this.settle(p, p)
  }

  /** The best fit with no regard to start values. */
  scanAll(p: Float64Array): boolean {
    return this.fromScan(p, DIPS)
  }

  private fromScan(p: Float64Array, dips: number): boolean {
    const starts = dips < DIPS ? [this.starts[0]] : this.starts
    const found = this.scan?.fill(this.points, starts) ?? 0
    let least = Infinity
    for (let n = 0; n < found; n++) {
      if (!this.descend(starts[n]) || !(this.value < least - 1e-4 * this.points.unit(this.value))) continue
      least = this.value
      for (let j = 0; j < p.length; j++) p[j] = starts[n][j]
    }
    return least < Infinity
  }

  private settle(from: Float64Array, p: Float64Array, tolerance?: number): boolean {
    const minimum = minimize(this.points, from, { method: this.problem.method, tolerance })
    p.set(minimum.p)
    this.value = minimum.value
    return minimum.outcome === 'converged'
  }
}
