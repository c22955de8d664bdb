/** Turns generated source into a function, and keeps that for the next formula with the same source. */
import { routineOf } from '@shared/formula/constructs/closure'
import { OPERATIONS } from '@shared/formula/functions/table'
import { type Compiler, evaluationOrder, type Node, type Routine } from '@shared/formula/graph'

type Link<Compiled> = (operations: typeof OPERATIONS, routines: readonly Routine[]) => Compiled

export class Linker<Compiled> {
  private readonly links = new Map<string, Link<Compiled>>()
  private readonly cache = new Map<string, Compiled>()

  constructor(private readonly mostCached: number) {}

  /** The source returns the function. It reads `operations`, and the `routines` of the outputs in their order of evaluation. */
  link(source: string, outputs: readonly Node[], compileInner: Compiler): Compiled {
    const { links, cache } = this
    const known = cache.get(source)
    if (known) return known
    if (links.size >= this.mostCached) for (const map of [links, cache]) map.clear()
    const link = links.get(source) ?? (new Function('operations', 'routines', source) as Link<Compiled>)
    const routines = evaluationOrder(outputs).flatMap((node) => (node.construct ? routineOf(node, compileInner) : []))
    const compiled = link(OPERATIONS, routines)
    links.set(source, link)
    // The source does not say what a routine does.
    if (routines.length === 0) cache.set(source, compiled)
    return compiled
  }
}
