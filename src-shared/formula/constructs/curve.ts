import { type Curve, curveValue } from '../../numeric/curve'
import type { Graph, Node } from '../graph'

/** A measured curve at a place, or with `isSlope` its slope there. */
export function curveNode(graph: Graph, curve: Curve, at: Node, isSlope = false): Node {
  return graph.construct(`curve ${isSlope} ${JSON.stringify(curve.name)}`, [at], () => ({
    bodies: [],
    work: 1,
    curve,
    isSlope,
    landmarks: [curve.x[0], curve.x[curve.x.length - 1]].map((end) => graph.constant(end)),
    linearity: { linear: [], others: [at] },
    slope: (_, slopeOf) =>
      isSlope ? graph.zero : graph.apply('chain', curveNode(graph, curve, at, true), slopeOf(at)),
    rebuilt: (replace) => curveNode(graph, curve, replace(at), isSlope),
    routine: () => (args) => curveValue(curve, args[0], isSlope)
  }))
}
