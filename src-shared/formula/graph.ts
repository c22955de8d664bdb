import { type Operation, OPERATIONS } from './functions/table'
import type { Curve } from '../numeric/curve'
import type { Place } from './formula-error'

export interface Node {
  /** Greater than the id of every argument, so that ids give an order of evaluation. */
  readonly id: number
  readonly op: Operation | 'constant' | 'symbol' | 'construct'
  readonly args: readonly Node[]
  /** NaN unless this is a constant. */
  readonly value: number
  /** Empty unless this is a symbol. */
  readonly name: string
  /** The variables and parameters on which the node depends. */
  readonly symbols: ReadonlySet<string>
  readonly construct?: Construct
}

/** Evaluates points `from` … `from + count` of the variables `x` into the start of the caller's columns `out`. */
export type Kernel = (
  p: Float64Array,
  x: readonly Float64Array[],
  from: number,
  count: number,
  out: readonly Float64Array[]
) => void

/** Evaluates some formulas at one point. */
export type PointKernel = (input: Float64Array, out: Float64Array) => void

export interface Compiler {
  (outputs: readonly Node[], variables: readonly string[], parameters: readonly string[]): Kernel
  /** A quicker way for a routine that asks for one point at a time. */
  atPoint?: (outputs: readonly Node[], inputs: readonly string[]) => PointKernel
}

/** A value from those of a node's arguments; NaN where it has none. The caller asks for so many `points` in a row. */
export type Routine = (args: Float64Array, points: number, isFirst: boolean) => number

/** What a node does whose value takes a routine: an integral, a root, a measured curve. */
export interface Construct {
  /** The formulas that the routine evaluates. */
  bodies: readonly Node[]
  /** Roughly how many values of those one of its own takes. */
  work: number
  /** Where it was typed, and what to say if it has no value. */
  failure?: { place: Place; reason: string }
  /** The measured curve that it reads at its first argument, or with `isSlope` the slope of. */
  curve?: Curve
  isSlope?: boolean
  /** The values of its first argument near which it changes quickly. */
  landmarks?: readonly Node[]
  /** The exact derivative. `slopeOf` gives that of an argument. */
  slope(symbol: string, slopeOf: (arg: Node) => Node): Node
  rebuilt(replace: (part: Node) => Node): Node
  /** The parts in which it is linear. It must not depend on the symbols through `others`. */
  linearity: { linear: readonly Node[]; others: readonly Node[] }
  routine(compile: Compiler): Routine
}

const symbolsOf = (args: readonly Node[]): Set<string> => new Set(args.flatMap((arg) => [...arg.symbols]))

/** A node as a number times the rest. */
function factorOf(node: Node): [factor: number, rest: Node] {
  const [a, b] = node.args
  if (node.op === 'multiply' && a.op === 'constant') return [a.value, b]
  if (node.op === 'multiply' && b.op === 'constant') return [b.value, a]
  return node.op === 'divide' && b.op === 'constant' ? [1 / b.value, a] : [1, node]
}

/** Formulas and their derivatives as one graph, in which equal subexpressions are the same node. */
export class Graph {
  private readonly nodes = new Map<string, Node>()
  private boundNames = 0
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
    return this.nodes.get(key) ?? this.intern(key, { op, args, symbols: symbolsOf(args) })
  }

  /** A symbol for a sum or an integral to run over. A line break cannot occur in a typed name. */
  freshSymbol(): Node {
    return this.symbol(`\nu${this.boundNames++}`)
  }

  /** `key` tells constructs with the same arguments apart. */
  construct(key: string, args: readonly Node[], make: (node: () => Node) => Construct): Node {
    const fullKey = `${key} ${args.map((arg) => arg.id).join()}`
    const known = this.nodes.get(fullKey)
    if (known) return known
    const construct = make(() => node)
    const node = this.intern(fullKey, { op: 'construct', args, symbols: symbolsOf(args), construct })
    return node
  }

  /** c ± c·erf(u) and 1 − erfc(u)/2 have no digits left in their tail, which an exponential factor may blow up. */
  private asErfc(a: Node, b: Node, isSum: boolean): Node | undefined {
    if (a.op !== 'constant') {
      const swapped = b.op === 'constant' ? this.asErfc(b, a, isSum) : undefined
      return swapped && (isSum ? swapped : this.apply('negate', swapped))
    }
    const [factor, inner] = factorOf(b)
    const [u] = inner.args
    const scaled = (argument: Node): Node => this.apply('multiply', this.constant(factor), this.apply('erfc', argument))
    if (inner.op === 'erf' && factor === a.value) return scaled(isSum ? this.apply('negate', u) : u)
    return inner.op === 'erfc' && !isSum && 2 * factor === a.value ? scaled(this.apply('negate', u)) : undefined
  }

  private simplify(op: Operation, a: Node, b: Node): Node | undefined {
    const { zero, one } = this
    const tail = op === 'add' || op === 'subtract' ? this.asErfc(a, b, op === 'add') : undefined
    if (tail) return tail
    switch (op) {
      case 'add':
        return a === zero ? b : b === zero ? a : undefined
      case 'subtract':
        // 1 − exp(u) has no digits left for small u, and a minimiser would fit that noise.
        if (a === one && b.op === 'exp') return this.apply('negate', this.apply('expm1', b.args[0]))
        if (a === one && b.op === 'subtract' && b.args[0] === one && b.args[1].op === 'step') return b.args[1]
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

/** The same, and all that the constructs among them evaluate. */
export function everyNodeIn(root: Node): Node[] {
  const needed = new Set([root])
  for (const { args, construct } of needed) for (const part of [...args, ...(construct?.bodies ?? [])]) needed.add(part)
  return [...needed].sort((a, b) => a.id - b.id)
}

/** The formula with some of its nodes replaced, also within constructs. */
export function substitute(graph: Graph, root: Node, replacements: ReadonlyMap<Node, Node>): Node {
  const replaced = new Map(replacements)
  const replace = (part: Node): Node => replaced.get(part) ?? substitute(graph, part, replacements)
  for (const node of evaluationOrder([root])) {
    if (replaced.has(node)) continue
    const { op, args, construct } = node
    const isChanged = args.some((arg) => replaced.get(arg) !== arg)
    if (!isChanged || op === 'constant' || op === 'symbol') replaced.set(node, node)
    else
      replaced.set(
        node,
        op === 'construct' ? (construct?.rebuilt(replace) ?? node) : graph.apply(op, ...args.map(replace))
      )
  }
  return replaced.get(root) ?? root
}

export const valueAt = (graph: Graph, root: Node, symbol: Node, value: Node): Node =>
  substitute(graph, root, new Map([[symbol, value]]))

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
