/** The sums of a cost, its gradient and JᵀJ as further nodes of a formula, for one SIMD pass over the points. */
import { differentiate } from '@shared/formula/derivative'
import type { Graph, Node } from '@shared/formula/graph'
import type { Summer } from './kernel'
import type { Model } from './model'
import { simdSummer } from './simd/kernels'

/** A line break cannot occur in a typed name. */
const MEASURED = '\ny'
const WEIGHT = '\nw'

/** The cost; r Jᵢ for each i; then Jᵢ Jⱼ for j ≤ i, row by row. */
function normalNodes(graph: Graph, cost: Node, residual: Node, row: readonly Node[]): Node[] {
  const times = (a: Node, b: Node): Node => graph.apply('multiply', a, b)
  return [
    cost,
    ...row.map((entry) => times(residual, entry)),
    ...row.flatMap((entry, i) => row.slice(0, i + 1).map((other) => times(entry, other)))
  ]
}

/** For least squares, over the model's variables, then y, then 1/σ. */
export function squareSummer({ structure: { graph, root }, variables, parameters }: Model): Summer | undefined {
  const weighted = (node: Node): Node => graph.apply('multiply', node, graph.symbol(WEIGHT))
  const residual = weighted(graph.apply('subtract', graph.symbol(MEASURED), root))
  const cost = graph.apply('multiply', residual, residual)
  const row = parameters.map((name) => weighted(differentiate(graph, root, name)))
  return simdSummer(normalNodes(graph, cost, residual, row), [...variables, MEASURED, WEIGHT], parameters)
}

/** For Σ ln d. Its rows are the scores ∇ln d, less a shift that follows the parameters in p. */
export function scoreSummer({ structure: { graph, root }, variables, parameters }: Model): Summer | undefined {
  const shifts = parameters.map((_, j) => `\nshift ${j}`)
  const inverse = graph.apply('divide', graph.one, root)
  const scores = parameters.map((name, j) =>
    graph.apply('subtract', graph.apply('multiply', differentiate(graph, root, name), inverse), graph.symbol(shifts[j]))
  )
  const sums = normalNodes(graph, graph.apply('log', root), graph.one, scores)
  return simdSummer(sums, variables, [...parameters, ...shifts])
}
