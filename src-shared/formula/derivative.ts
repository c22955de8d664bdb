import { DESCRIPTORS } from './functions/table'
import { dependsOn, evaluationOrder, type Graph, type Node } from './graph'
import { parseTemplate } from './parse'

/** ∂node/∂(argument `index`), with the other argument held. */
function partial(graph: Graph, node: Node, index: number): Node {
  if (node.op === 'constant' || node.op === 'symbol') return graph.zero
  const { args, slopes } = DESCRIPTORS[node.op]
  const known = new Map([['f', node], ...args.map((name, n) => [name, node.args[n]] as const)])
  return graph.build(parseTemplate(slopes[index]), known)
}

/** The exact derivative by a variable or parameter, as further nodes of the same graph. */
export function differentiate(graph: Graph, root: Node, symbol: string): Node {
  const slopes = new Map<Node, Node>()
  for (const node of evaluationOrder([root])) {
    if (!node.symbols.has(symbol)) continue
    let slope = node.op === 'symbol' ? graph.one : graph.zero
    node.args.forEach((arg, index) => {
      const inner = slopes.get(arg)
      if (inner) slope = graph.apply('add', slope, graph.apply('chain', partial(graph, node, index), inner))
    })
    slopes.set(node, slope)
  }
  return slopes.get(root) ?? graph.zero
}

/** Whether the node is c₀ + Σ cⱼ·symbolⱼ with no cⱼ depending on these symbols. */
export function isLinearIn(node: Node, symbols: readonly string[]): boolean {
  if (node.op === 'symbol' || !dependsOn(node, symbols)) return true
  const dependent = node.args.filter((arg) => dependsOn(arg, symbols))
  const keepsLinearity =
    ['add', 'subtract', 'negate'].includes(node.op) ||
    (node.op === 'multiply' && dependent.length === 1) ||
    (node.op === 'divide' && !dependsOn(node.args[1], symbols))
  return keepsLinearity && dependent.every((arg) => isLinearIn(arg, symbols))
}
