import { isOperation, type Operation } from './functions/table'
import type { Graph, Node } from './graph'
import { parseTemplate } from './parse'
import type { Expression, Operator } from './syntax'

export const OPERATORS: Record<Operator, Operation> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '^': 'power'
}

/** A real formula of our own, such as a derivative, with nodes for its names. */
export function nodeFrom(graph: Graph, template: string, names: Readonly<Record<string, Node>>): Node {
  const build = (part: Expression): Node => {
    if (part.kind === 'number') return graph.constant(part.value)
    if (part.kind === 'pi') return graph.constant(Math.PI)
    if (part.kind === 'name' && part.name in names) return names[part.name]
    if (part.kind === 'negate') return graph.apply('negate', build(part.operand))
    if (part.kind === 'binary') return graph.apply(OPERATORS[part.operator], build(part.left), build(part.right))
    if (part.kind === 'call' && isOperation(part.name)) return graph.apply(part.name, ...part.args.map(build))
    throw new Error(`The template ${template} holds more than arithmetic and plain functions.`)
  }
  return build(parseTemplate(template))
}
