import { type Operation, OPERATIONS } from './functions/table'
import type { Expression, Operator } from './syntax'

export interface Node {
  /** Greater than the id of every argument, so that ids give an order of evaluation. */
  readonly id: number
  readonly op: Operation | 'constant' | 'symbol'
  readonly args: readonly Node[]
  /** NaN unless this is a constant. */
  readonly value: number
  /** Empty unless this is a symbol. */
  readonly name: string
  /** The variables and parameters on which the node depends. */
  readonly symbols: ReadonlySet<string>
}

const OPERATORS: Record<Operator, Operation> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '^': 'power'
}

/** Formulas and their derivatives as one graph, in which equal subexpressions are the same node. */
export class Graph {
  private readonly nodes = new Map<string, Node>()
  readonly zero = this.constant(0)
  readonly one = this.constant(1)

  constant(value: number): Node {
    return this.intern(`#${value}`, { op: 'constant', value })
  }

  symbol(name: string): Node {
    return this.intern(`$${name}`, { op: 'symbol', name, symbols: new Set([name]) })
  }

  apply(op: Operation, ...args: Node[]): Node {
    if (args.every((arg) => arg.op === 'constant')) return this.constant(OPERATIONS[op](args[0].value, args[1]?.value))
    const simpler = this.simplify(op, args[0], args[1])
    if (simpler) return simpler
    if (op === 'add' || op === 'multiply' || op === 'chain') args.sort((a, b) => a.id - b.id)
    const key = `${op} ${args.map((arg) => arg.id).join()}`
    return (
      this.nodes.get(key) ?? this.intern(key, { op, args, symbols: new Set(args.flatMap((arg) => [...arg.symbols])) })
    )
  }

  /** `known` replaces names: a fixed parameter by its constant, a derived quantity by its formula. */
  build(expression: Expression, known: ReadonlyMap<string, Node> = new Map()): Node {
    switch (expression.kind) {
      case 'number':
        return this.constant(expression.value)
      case 'pi':
        return this.constant(Math.PI)
      case 'name':
        return known.get(expression.name) ?? this.symbol(expression.name)
      case 'negate':
        return this.apply('negate', this.build(expression.operand, known))
      case 'binary':
        return this.apply(
          OPERATORS[expression.operator],
          this.build(expression.left, known),
          this.build(expression.right, known)
        )
      case 'call':
        return this.apply(expression.name, ...expression.args.map((arg) => this.build(arg, known)))
    }
  }

  private simplify(op: Operation, a: Node, b: Node): Node | undefined {
    const { zero, one } = this
    switch (op) {
      case 'add':
        // 1 ± erf(u) has no digits left in its tail, which an exponential factor may blow up.
        if (a === one && b.op === 'erf') return this.apply('erfc', this.apply('negate', b.args[0]))
        if (b === one && a.op === 'erf') return this.apply('erfc', this.apply('negate', a.args[0]))
        return a === zero ? b : b === zero ? a : undefined
      case 'subtract':
        // 1 − exp(u) has no digits left for small u, and a minimiser would fit that noise.
        if (a === one && b.op === 'exp') return this.apply('negate', this.apply('expm1', b.args[0]))
        if (a === one && b.op === 'erf') return this.apply('erfc', b.args[0])
        if (b === one && a.op === 'erf') return this.apply('negate', this.apply('erfc', a.args[0]))
        if (b === one && a.op === 'exp') return this.apply('expm1', a.args[0])
        return b === zero ? a : a === zero ? this.apply('negate', b) : undefined
      case 'chain':
        if (a.op === 'constant' || b.op === 'constant') {
          if (Number.isFinite(a.value) || Number.isFinite(b.value)) return this.apply('multiply', a, b)
        }
        return undefined
      case 'multiply':
        return a === zero || b === zero ? zero : a === one ? b : b === one ? a : undefined
      case 'divide':
        return b === one || a === zero ? a : undefined
      case 'power':
        return b === one ? a : b === zero ? one : undefined
      case 'negate':
        return a.op === 'negate' ? a.args[0] : undefined
      default:
        return undefined
    }
  }

  private intern(key: string, fields: Pick<Node, 'op'> & Partial<Node>): Node {
    let node = this.nodes.get(key)
    if (!node) {
      node = { id: this.nodes.size, args: [], value: NaN, name: '', symbols: new Set(), ...fields }
      this.nodes.set(key, node)
    }
    return node
  }
}

/** Every node that the roots need, each once, arguments first. */
export function evaluationOrder(roots: readonly Node[]): Node[] {
  const needed = new Set(roots)
  for (const node of needed) node.args.forEach((arg) => needed.add(arg))
  return [...needed].sort((a, b) => a.id - b.id)
}

/** The plain evaluator: one point, no generated code. */
export function evaluate(root: Node, valueOf: (symbol: string) => number): number {
  const values = new Map<Node | undefined, number>()
  for (const node of evaluationOrder([root])) {
    if (node.op === 'constant') values.set(node, node.value)
    else if (node.op === 'symbol') values.set(node, valueOf(node.name))
    else values.set(node, OPERATIONS[node.op](values.get(node.args[0]) ?? NaN, values.get(node.args[1]) ?? NaN))
  }
  return values.get(root) ?? NaN
}

export function dependsOn(node: Node, symbols: readonly string[]): boolean {
  return symbols.some((symbol) => node.symbols.has(symbol))
}

export interface Term {
  node: Node
  sign: 1 | -1
}

/** a − (b + c) as +a, −b, −c. Anything but a sum is its own single term. */
export function termsOf(node: Node, sign: 1 | -1 = 1): Term[] {
  const opposite = sign === 1 ? -1 : 1
  if (node.op === 'negate') return termsOf(node.args[0], opposite)
  if (node.op !== 'add' && node.op !== 'subtract') return [{ node, sign }]
  return [...termsOf(node.args[0], sign), ...termsOf(node.args[1], node.op === 'add' ? sign : opposite)]
}
