import type { Node } from '@shared/formula/graph'
import { extent, zeroColumns } from '@shared/numeric/arrays'
import { compileKernel } from '../kernel/compile'
import { withRoot } from '../kernel/formula-model'
import type { Kernel } from '../kernel/kernel'
import type { Trace } from './surrogate'

/** One subexpression of a formula, to be evaluated at a trace's points. */
export class Site {
  private readonly kernel: Kernel
  private readonly single = zeroColumns(1, 1)
  private readonly column: Float64Array[]

  constructor(
    private readonly trace: Trace,
    private readonly node: Node
  ) {
    // Solving for a parameter crosses wide stretches where nothing exists, and seeking limits there would take seconds.
    this.kernel = compileKernel([node], trace.model.variables, trace.model.parameters)
    this.column = zeroColumns(1, trace.y.length)
  }

  at(p: Float64Array, point: number): number {
    this.kernel(p, this.trace.x, point, 1, this.single)
    return this.single[0][0]
  }

  /** Valid until the next call. */
  all(p: Float64Array): Float64Array {
    this.kernel(p, this.trace.x, 0, this.trace.y.length, this.column)
    return this.column[0]
  }

  /** The values before the trace was thinned. */
  unthinned(p: Float64Array): Float64Array {
    return withRoot(this.trace.model, this.node).evaluate(p, this.trace.fullX)[0]
  }
}

/** The values mapped linearly onto [0, 1], with 0 for any that is not finite. */
export function toUnitRange(values: Float64Array): Float64Array {
  const [low, high] = extent(values)
  return values.map((value) => (Number.isFinite(value) && high > low ? (value - low) / (high - low) : 0))
}

/** The index with the lowest finite score. */
export function lowestBy(length: number, score: (index: number) => number): number {
  let best = 0
  for (let i = 0, lowest = Infinity; i < length; i++) {
    const value = score(i)
    if (value < lowest && value > -Infinity) {
      best = i
      lowest = value
    }
  }
  return best
}
