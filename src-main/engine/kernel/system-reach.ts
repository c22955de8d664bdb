/** Where the solution of a model's system goes beyond what its author is likely to have meant. */
import { type Reading, readingOf } from '@shared/formula/constructs/state'
import { evaluationOrder, type Node, substitute } from '@shared/formula/graph'
import { extent, indicesWhere } from '@shared/numeric/arrays'
import type { Curve } from '@shared/numeric/curve'
import { withRoot } from './formula-model'
import type { Model } from './model'

export interface Reach {
  time: string
  origin: number
  /** The ends of the places at which states are read. */
  low: number
  high: number
  /** The measured curves that drive the system directly. */
  drives: Curve[]
  /** A state that starts at 0, and is not 0 at so many points before that. */
  undercut?: { state: string; points: number; isSpecies: boolean }
}

const drivesOf = ({ equations: { slopes, time } }: Reading): Curve[] =>
  evaluationOrder(slopes).flatMap(({ construct, args }) => (args[0] === time && construct?.curve) || [])

export function reachesOf(model: Model, p: Float64Array, x: readonly Float64Array[]): Reach[] {
  const valuesOf = (node: Node): Float64Array => withRoot(model, node).evaluate(p, x)[0]
  const origin = model.originAt(p)
  return evaluationOrder([model.structure.root]).flatMap((node) => {
    const reading = readingOf(node)
    if (!reading) return []
    const { equations, state } = reading
    const places = node.args[0].name === model.variables[0] ? x[0] : valuesOf(node.args[0])
    const [low, high] = extent(places)
    const reach = { time: model.variables[0], origin, low, high, drives: drivesOf(reading) }
    if (!(low < origin) || equations.starts[state] !== equations.graph.zero || reading.order > 0) return reach
    // A condition may hide those points, and the model then does not follow the state there.
    const { graph, root } = model.structure
    const whole = valuesOf(root)
    const without = valuesOf(substitute(graph, root, new Map([[node, graph.zero]])))
    const points = indicesWhere(places.length, (i) => places[i] < origin && whole[i] !== without[i]).length
    const undercut = { state: equations.names[state], points, isSpecies: equations.amounts.length > 0 }
    return points > 0 ? { ...reach, undercut } : reach
  })
}
