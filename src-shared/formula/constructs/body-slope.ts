import { differentiate } from '../derivative'
import type { Graph, Node } from '../graph'
import { overflowRisk } from '../wide-range'

/**
 * The derivative of what a routine evaluates. The chain rule reads ∞·0 as 0, so only the value shows where a part
 * overflowed. Adding f − f makes the derivative NaN there too, and so has it evaluated again in the wider range.
 */
export function bodySlope(graph: Graph, body: Node, symbol: string): Node {
  const slope = differentiate(graph, body, symbol)
  if (slope === graph.zero || overflowRisk(body) === 'none') return slope
  return graph.apply('add', slope, graph.apply('subtract', body, body))
}
