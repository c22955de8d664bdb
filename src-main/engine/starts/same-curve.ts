import { addScaled, extent, sum, tabulate } from '@shared/numeric/arrays'
import { linearSubset } from '../kernel/model'
import { axesOf } from '../minimize/axes'
import { descentAlong } from '../minimize/curvature'
import { holding } from '../minimize/limits'
import { LocalModel } from '../minimize/local-model'
import { minimize } from '../minimize/trust-region'
import { modelsOf, pointCount, type Problem } from '../problem/problem'
import { SeparableCost } from './separable-cost'

const PROBES = 128
const MOST_STEPS = 25

/** The curves of a best fit at some of its points, and ways to draw them again with other parameters. */
export class SameCurve {
  /** The parameters that enter linearly together. */
  readonly linear: string[]
  private readonly probes: Float64Array[][]
  private readonly reference: Float64Array[]
  private distance?: SeparableCost

  constructor(
    private readonly problem: Problem,
    private readonly best: Float64Array
  ) {
    this.linear = linearSubset(modelsOf(problem), problem.free)
    this.probes = problem.datasets.map((dataset) => {
      const count = Math.min(PROBES, pointCount(dataset))
      return dataset.x.map((column) => tabulate(count, (i) => column[Math.floor((i * column.length) / count)]))
    })
    this.reference = this.curves(best)
  }

  private curves(p: Float64Array): Float64Array[] {
    return this.problem.datasets.flatMap(({ models }, d) => models.map((model) => model.evaluate(p, this.probes[d])[0]))
  }

  /** Whether q is allowed, and gives the same curves. */
  isDrawnBy(q: Float64Array): boolean {
    const { lower, upper, constraints, free } = this.problem
    const constrained = (j: number): boolean => constraints.some(({ names }) => names.includes(free[j]))
    if (q.some((value, j) => !(value >= lower[j] && value <= upper[j]) || (value !== this.best[j] && constrained(j))))
      return false
    return this.curves(q).every((curve, n) => {
      const [low, high] = extent(this.reference[n])
      const tolerance = 1e-7 * (high - low) + 1e-14 * Math.abs(high)
      return curve.every((value, i) => Math.abs(value - this.reference[n][i]) <= tolerance)
    })
  }

  /** The sum of squares by which q misses the curves. */
  missOf(q: Float64Array): number {
    const misses = this.curves(q).map((curve, n) => sum(curve.map((value, i) => (value - this.reference[n][i]) ** 2)))
    const total = sum(misses)
    return Number.isNaN(total) ? Infinity : total
  }

  /** q with the linear parameters that come closest to the curves. */
  withLinearSolved(q: Float64Array): Float64Array {
    const { datasets, free } = this.problem
    const local = new LocalModel(q.length)
    datasets
      .flatMap(({ models }, d) => models.map((model) => model.evaluate(q, this.probes[d], true)))
      .forEach(([values, ...slopes], n) => {
        const columns = slopes.map((column, j) => (this.linear.includes(free[j]) ? column : column.fill(0)))
        local.absorb([values.map((value, i) => this.reference[n][i] - value), ...columns], values.length)
      })
    const solved = q.slice()
    const steps = axesOf(local).unitSteps()
    descentAlong(local, steps).forEach((share, n) => addScaled(solved, share, steps[n]))
    return solved
  }

  /** The same, with the nonlinear parameters in `loose` fitted to the curves as well. */
  withOthersFitted(q: Float64Array, loose: readonly number[]): Float64Array {
    const cost = (this.distance ??= this.distanceCost())
    const held = [...q.entries()].filter(([j]) => !loose.includes(j))
    const limits = holding(cost, held)
    return cost.complete(minimize(cost, q, { limits, method: 'lm', iterations: MOST_STEPS }).p)
  }

  private distanceCost(): SeparableCost {
    const { datasets, free, lower, upper } = this.problem
    const traces = datasets
      .flatMap(({ models }, d) => models.map((model) => ({ model, x: this.probes[d], fullX: this.probes[d] })))
      .map((trace, n) => ({ ...trace, y: this.reference[n], weights: this.reference[n].map(() => 1) }))
    return new SeparableCost({
      traces,
      names: free,
      linear: this.linear.map((name) => free.indexOf(name)),
      lower,
      upper
    })
  }
}
