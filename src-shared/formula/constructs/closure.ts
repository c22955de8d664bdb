/** What the constructs share: a formula in one bound variable, with all else that it names passed as arguments. */
import { LIMITS } from '../../limits'
import type { Sampler } from '../../numeric/quadrature'
import type { Compiler, Graph, Node, Routine } from '../graph'

/** Values that routines have asked of their formulas so far: a measure of work that is the same on every machine. */
export const routineWork = { count: 0 }

/** The symbols that some formulas take from outside. */
export function capturedBy(graph: Graph, bodies: readonly Node[], variable: Node): Node[] {
  const names = new Set(bodies.flatMap(({ symbols }) => [...symbols]))
  names.delete(variable.name)
  return [...names].sort().map((name) => graph.symbol(name))
}

/** The limit is checked on usual counts when a model is built. A hard value may take this many times as much. */
const MOST_WORK = 10 * LIMITS.formulaWork
/** Once values that failed have taken this much in a row, the parameters are a wild trial. */
const MOST_WASTED = LIMITS.formulaWork / 4
/** The count of work at which the outermost routine that is running gives up. */
let deadline = Infinity

/** Runs `evaluate`, in which sums, integrals and roots give NaN once they have taken `most` work in all. */
export function withinWork(most: number, evaluate: () => void): void {
  const outer = deadline
  deadline = Math.min(outer, routineWork.count + most)
  try {
    evaluate()
  } finally {
    deadline = outer
  }
}

/** Gives NaN in place of endless work, which limits that hold x or a parameter can ask for. */
function limited(routine: Routine): Routine {
  let wasted = 0
  return (args, points, isFirst) => {
    if (isFirst) wasted = 0
    const before = routineWork.count
    if (before > deadline || wasted > MOST_WASTED) return NaN
    const outer = deadline
    deadline = Math.min(outer, before + MOST_WORK)
    try {
      const value = routine(args, points, isFirst)
      const hasFailed = Number.isNaN(value) || routineWork.count > deadline
      wasted = hasFailed ? wasted + routineWork.count - before : 0
      return hasFailed ? NaN : value
    } finally {
      deadline = outer
    }
  }
}

function routineFor({ construct }: Node, compile: Compiler): Routine {
  if (!construct) return () => NaN
  return construct.bodies.length > 0 ? limited(construct.routine(compile)) : construct.routine(compile)
}

const routines = new WeakMap<Node, Map<Compiler, Routine>>()

/** One routine serves all kernels that hold its node, so that they share what it has tabulated. */
export function routineOf(node: Node, compile: Compiler): Routine {
  const known = routines.get(node) ?? new Map<Compiler, Routine>()
  const routine = known.get(compile) ?? routineFor(node, compile)
  routines.set(node, known.set(compile, routine))
  return routine
}

export class Closure {
  /** The values of the captured symbols. */
  readonly p: Float64Array
  private readonly names: string[]
  private isLoaded = false

  constructor(
    private readonly compile: Compiler,
    private readonly variable: Node,
    captured: readonly Node[]
  ) {
    this.names = captured.map(({ name }) => name)
    this.p = new Float64Array(captured.length)
  }

  /** Takes the captured values from the end of a node's arguments, and tells whether they are new. */
  load(args: Float64Array): boolean {
    const { p } = this
    const offset = args.length - p.length
    let isNew = !this.isLoaded
    for (let j = 0; j < p.length; j++) {
      isNew ||= p[j] !== args[offset + j]
      p[j] = args[offset + j]
    }
    this.isLoaded = true
    return isNew
  }

  sampler(body: Node): Sampler {
    const kernel = this.compile([body], [this.variable.name], this.names)
    const x = [new Float64Array(0) as Float64Array]
    const out = [new Float64Array(0) as Float64Array]
    return (places, count, values) => {
      x[0] = places
      out[0] = values
      routineWork.count += count
      kernel(this.p, x, 0, count, out)
    }
  }

  /** Several formulas at one place. The result is valid until the next call. */
  probe(bodies: readonly Node[]): (place: number) => Float64Array {
    const values = new Float64Array(bodies.length)
    if (bodies.length === 0) return () => values
    const kernel = this.compile(bodies, [this.variable.name], this.names)
    const x = [new Float64Array(1)]
    const out = bodies.map((_, n) => values.subarray(n, n + 1))
    return (place) => {
      x[0][0] = place
      // A single value costs as much as several in a row.
      routineWork.count += 4
      kernel(this.p, x, 0, 1, out)
      return values
    }
  }
}
