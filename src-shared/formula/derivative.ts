import { primitiveOf } from './functions/table'
import { dependsOn, evaluationOrder, type Graph, type Node } from './graph'
import { nodeFrom } from './template'

/** ∂node/∂(argument `index`), with the other argument held. */
function partial(graph: Graph, node: Node, index: number): Node {
  const primitive = primitiveOf(node)
  if (!primitive) return graph.zero
  const names: Record<string, Node> = { f: node }
  primitive.args.forEach((name, n) => (names[name] = node.args[n]))
  return nodeFrom(graph, primitive.slopes[index], names)
}

/** The exact derivative by a variable or parameter, as further nodes of the same graph. */
export function differentiate(graph: Graph, root: Node, symbol: string): Node {
  const slopes = new Map<Node, Node>()
  const slopeOf = (node: Node): Node => slopes.get(node) ?? graph.zero
  const byChainRule = (node: Node): Node =>
    node.args.reduce(
      (total, arg, index) =>
        slopeOf(arg) === graph.zero
          ? total
          : graph.apply('add', total, graph.apply('chain', partial(graph, node, index), slopeOf(arg))),
      graph.zero
    )
  for (const node of evaluationOrder([root])) {
    if (!node.symbols.has(symbol)) continue
    slopes.set(node, node.op === 'symbol' ? graph.one : (node.construct?.slope(symbol, slopeOf) ?? byChainRule(node)))
  }
  return slopeOf(root)
}

/** The arguments in which a node is linear, as long as the others stay. */
function linearArguments(node: Node, symbols: readonly string[]): readonly Node[] | undefined {
  const { op, args, construct } = node
  const isFree = (part: Node): boolean => !dependsOn(part, symbols)
  if (construct) return construct.linearity.others.every(isFree) ? construct.linearity.linear : undefined
  const keepsLinearity =
    ['add', 'subtract', 'negate'].includes(op) ||
    ((op === 'multiply' || op === 'chain') && args.some(isFree)) ||
    (op === 'divide' && isFree(args[1]))
  return keepsLinearity ? args : undefined
}

/** Whether the node is c₀ + Σ cⱼ·symbolⱼ with no cⱼ depending on these symbols. */
export function isLinearIn(root: Node, symbols: readonly string[]): boolean {
  const open = new Set([root])
  for (const node of open) {
    if (node.op === 'symbol' || !dependsOn(node, symbols)) continue
    const parts = linearArguments(node, symbols)
    if (!parts) return false
    for (const part of parts) open.add(part)
  }
  return true
}
