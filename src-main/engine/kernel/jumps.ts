/** Where a step(u) makes a formula jump, and what that does to integrals over bins. */
import { concatenate, indicesWhere, lastAtOrBelow, linspace } from '@shared/numeric/arrays'
import { bisect } from '../minimize/crossing'
import type { Model } from './model'

/** Places beside the bin edges at which u is probed, so that both edges of a pulse inside one bin are seen. */
const PROBES = 256

/** The argument u of each step() that depends on x. */
function stepsOf(model: Model): Model[] {
  return model.edges().filter((edge) => edge.dependsOn(model.variables))
}

export function movingEdgesOf(model: Model): Model[] {
  return stepsOf(model).filter((edge) => edge.dependsOn(model.parameters))
}

export class Jumps {
  private readonly steps: Model[]
  private readonly grid: Float64Array

  constructor(
    private readonly model: Model,
    private readonly edges: Float64Array
  ) {
    this.steps = stepsOf(model)
    this.grid =
      this.steps.length > 0 ? concatenate([edges, linspace(edges[0], edges[edges.length - 1], PROBES)]).sort() : edges
  }

  /** A distance from x that is surely on one side of a jump there, and too short for f to change otherwise. */
  private gapAt(x: number): number {
    return 1e-10 * (this.edges[this.edges.length - 1] - this.edges[0]) + 4 * Number.EPSILON * Math.abs(x)
  }

  /** Each x between the outer edges at which some u changes sign, from left to right. */
  find(p: Float64Array): { x: number; u: Model }[] {
    const { grid } = this
    const found = this.steps.flatMap((u) => {
      const [values] = u.evaluate(p, [grid])
      const at = (x: number): number => u.evaluate(p, [Float64Array.of(x)])[0][0]
      const crossed = indicesWhere(grid.length - 1, (i) => values[i] < 0 !== values[i + 1] < 0)
      return crossed.map((i) => ({ x: bisect(at, grid[i], grid[i + 1]), u }))
    })
    // step(x − t) and step(t − x) are one jump of f.
    return found.sort((a, b) => a.x - b.x).filter(({ x }, n) => n === 0 || x - found[n - 1].x > this.gapAt(x))
  }

  /**
   * An edge that moves changes its bin's integral in a way that the integrand's derivatives do not show. By Leibniz's
   * rule, ∂I/∂p gains (f(x⁺) − f(x⁻)) · (∂u/∂p)/(∂u/∂x), which is added to out[j + 1][bin].
   */
  addSlopes(p: Float64Array, out: readonly Float64Array[]): void {
    for (const { x, u } of this.find(p)) {
      const [[before, after]] = this.model.evaluate(p, [Float64Array.of(x - this.gapAt(x), x + this.gapAt(x))])
      const at = [Float64Array.of(x)]
      const factor = (after - before) / u.slope(0).evaluate(p, at)[0][0]
      const bin = Math.min(lastAtOrBelow(this.edges, x), this.edges.length - 2)
      const [, ...slopes] = u.evaluate(p, at, true)
      slopes.forEach(([slope], j) => (out[j + 1][bin] += factor * slope || 0))
    }
  }
}
