/** Complex arithmetic on pairs of real nodes, so that all else sees only real formulas. */
import type { Graph, Node } from './graph'
import type { Operator } from './syntax'
import { nodeFrom } from './template'

export interface Value {
  re: Node
  im: Node
  /** The same by real arithmetic alone, where no j has entered. It has no value where the root of a negative number is taken. */
  real?: Node
}

export const realValue = (graph: Graph, node: Node): Value => ({ re: node, im: graph.zero, real: node })

export const isReal = (graph: Graph, { im }: Value): boolean => im === graph.zero

/** (a + jb) and (c + jd). */
const RULES: Record<Exclude<Operator, '^'>, [re: string, im: string]> = {
  '+': ['a + c', 'b + d'],
  '-': ['a - c', 'b - d'],
  '*': ['a*c - b*d', 'a*d + b*c'],
  '/': ['(a*c + b*d)/(c*c + d*d)', '(b*c - a*d)/(c*c + d*d)']
}

export function combined(graph: Graph, operator: keyof typeof RULES, left: Value, right: Value): Value {
  const names = { a: left.re, b: left.im, c: right.re, d: right.im }
  const byReal = operator === '/' && isReal(graph, right)
  const byImaginary = operator === '/' && right.re === graph.zero
  const [re, im] = byReal ? ['a/c', 'b/c'] : byImaginary ? ['b/d', '-a/d'] : RULES[operator]
  return { re: nodeFrom(graph, re, names), im: nodeFrom(graph, im, names) }
}

/** By repeated squaring. */
export function wholePower(graph: Graph, base: Value, exponent: number): Value {
  const one = realValue(graph, graph.one)
  if (exponent < 0) return combined(graph, '/', one, wholePower(graph, base, -exponent))
  if (exponent < 2) return exponent === 1 ? base : one
  const half = wholePower(graph, base, exponent >> 1)
  const square = combined(graph, '*', half, half)
  return exponent % 2 ? combined(graph, '*', square, base) : square
}

/** Whether its form shows that a node is never negative. */
export function isNeverNegative({ op, value, args }: Node): boolean {
  return value >= 0 || ['exp', 'abs', 'hypot', 'cosh'].includes(op) || (op === 'power' && args[1].value % 2 === 0)
}
