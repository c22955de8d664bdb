/** Parts of a model as formulas in the parameters alone. */
import { buildNode } from '@shared/formula/build'
import { dependsOn, evaluationOrder, Graph, type Node, substitute, termsOf } from '@shared/formula/graph'
import { nodeText } from '@shared/formula/node-text'
import { parseFormula } from '@shared/formula/parse'
import { FormulaModel } from './formula-model'
import type { Model } from './model'

function withVariablesAt({ structure: { graph }, variables }: Model, root: Node, values: readonly number[]): Node {
  return substitute(graph, root, new Map(variables.map((name, v) => [graph.symbol(name), graph.constant(values[v])])))
}

/** Those that hold one of `names`: the parts that are free of x, then the summands and the whole at each place. */
export function* partsOf(model: Model, names: readonly string[], places: number[][]): Generator<string | undefined> {
  const { root } = model.structure
  const wholes = [...termsOf(root).map(({ node }) => node), root]
  const parts = [
    ...evaluationOrder([root]).filter((node) => !dependsOn(node, model.variables)),
    ...places.flatMap((place) => wholes.map((whole) => withVariablesAt(model, whole, place)))
  ]
  for (const part of parts) if (dependsOn(part, names)) yield nodeText(part)
}

export function modelOfText(formula: string, parameters: readonly string[]): Model {
  const graph = new Graph()
  return new FormulaModel({ graph, root: buildNode(graph, parseFormula(formula)) }, [], parameters)
}
