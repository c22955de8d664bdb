import { dependsOn, type Graph, type Node, termsOf } from '@shared/formula/graph'

/** The terms that a reader sees in a formula: those of A·(f + g) are A·f and A·g, and a condition is one term. */
export function summandsOf(graph: Graph, root: Node, variables: readonly string[]): Node[] {
  const branches: Node[] = []
  const others: Node[] = []
  for (const { node, sign } of termsOf(root)) {
    const signed = (part: Node): Node => (sign === 1 ? part : graph.apply('negate', part))
    // The graph holds a condition as the sum of its branches, each of which is 0 where it does not apply.
    if (node.op === 'chain') branches.push(signed(node))
    else others.push(...multipliedOut(graph, node, variables).map(signed))
  }
  return branches.length > 0
    ? [...others, branches.reduce((total, branch) => graph.apply('add', total, branch))]
    : others
}

function multipliedOut(graph: Graph, node: Node, variables: readonly string[]): Node[] {
  const { op, args } = node
  if (op !== 'multiply' && op !== 'divide') return [node]
  const [first, second] = args.map((arg) => dependsOn(arg, variables))
  if (first && !second) return summandsOf(graph, args[0], variables).map((term) => graph.apply(op, term, args[1]))
  if (second && !first && op === 'multiply')
    return summandsOf(graph, args[1], variables).map((term) => graph.apply(op, args[0], term))
  return [node]
}
