/**
 * Formulas whose parts leave the range of doubles although the whole does not: exp(a)·erfc(b) reads ∞·0, and
 * exp(u)/(1 + exp(u)) reads ∞/∞. Such points are evaluated again, with each number held as m·eᵏ.
 */
import { routineOf } from './constructs/closure'
import { type Operation, OPERATIONS, primitiveOf, PRIMITIVES } from './functions/table'
import { type Compiler, evaluationOrder, type Node } from './graph'

/** Exponents beyond this that cancel each other leave fewer than seven digits. */
const MOST_CANCELLED = 1e9

/** `product`: an overflow shows as ∞ or NaN. `quotient`: one in the denominator may also show as a plain 0. */
export type OverflowRisk = 'none' | 'product' | 'quotient'

export function overflowRisk(root: Node): OverflowRisk {
  const steep = new Set<Node>()
  let risk: OverflowRisk = 'none'
  for (const node of evaluationOrder([root])) {
    const { op, args } = node
    if (op === 'construct') continue
    const [first, second] = args.map((arg) => steep.has(arg))
    if (op === 'divide' && first && second) return 'quotient'
    const isTamed =
      first && (primitiveOf(node)?.ofLogarithm || op === 'sqrt' || (op === 'power' && !(args[1].value >= 1)))
    if (isTamed || ((op === 'multiply' || op === 'chain') && first && second)) risk = 'product'
    if (first || second || primitiveOf(node)?.steep || (op === 'power' && args[1].op !== 'constant')) steep.add(node)
  }
  return risk
}

export const isSuspect = (value: number, risk: OverflowRisk): boolean =>
  !Number.isFinite(value) || (value === 0 && risk === 'quotient')

export class WideEvaluator {
  private readonly order: Node[]
  private readonly operands: number[][]
  private readonly outputs: number[]
  private readonly m: Float64Array
  private readonly k: Float64Array

  constructor(
    roots: readonly Node[],
    private readonly compile: Compiler
  ) {
    this.order = evaluationOrder(roots)
    const slots = new Map(this.order.map((node, slot) => [node, slot]))
    const slotOf = (node: Node): number => slots.get(node) ?? 0
    this.operands = this.order.map(({ args }) => args.map(slotOf))
    this.outputs = roots.map(slotOf)
    this.m = new Float64Array(this.order.length)
    this.k = new Float64Array(this.order.length)
  }

  /** The value of each root. */
  evaluate(valueOf: (symbol: string) => number): number[] {
    this.order.forEach((node, slot) => {
      if (node.op === 'constant') this.set(slot, node.value, 0)
      else if (node.op === 'symbol') this.set(slot, valueOf(node.name), 0)
      else if (node.op === 'construct') this.set(slot, this.byRoutine(node, slot), 0)
      else this.apply(node.op, slot, this.operands[slot][0], this.operands[slot][1] ?? 0)
    })
    return this.outputs.map((slot) => this.plain(slot))
  }

  private byRoutine(node: Node, slot: number): number {
    return routineOf(node, this.compile)(
      Float64Array.from(this.operands[slot], (operand) => this.plain(operand)),
      1,
      false
    )
  }

  /** Keeps m so far inside the range that no single operation can leave it. */
  private set(slot: number, m: number, k: number): void {
    const size = Math.abs(m)
    const isPlain = size === 0 || !(size < Infinity) || !Number.isFinite(k)
    const isExtreme = !isPlain && (size > 1e100 || size < 1e-100)
    this.m[slot] = isExtreme ? Math.sign(m) : isPlain && size !== 0 ? m * Math.exp(Number.isFinite(k) ? 0 : k) : m
    this.k[slot] = isExtreme ? k + Math.log(size) : isPlain ? 0 : k
  }

  private plain(slot: number): number {
    const half = Math.exp(this.k[slot] / 2)
    return this.m[slot] * half * half
  }

  private logOf(slot: number): number {
    return Math.log(this.m[slot]) + this.k[slot]
  }

  private add(slot: number, a: number, b: number, sign: number): void {
    const { m, k } = this
    if (m[a] === 0 || m[b] === 0) return this.set(slot, m[a] + sign * m[b], k[a] + k[b])
    const top = Math.max(k[a], k[b])
    this.set(slot, m[a] * Math.exp(k[a] - top) + sign * m[b] * Math.exp(k[b] - top), top)
  }

  private scale(slot: number, m: number, first: number, second: number): void {
    const isNoise = Math.abs(first) > MOST_CANCELLED && Math.abs(first + second) < 1e-6 * Math.abs(first)
    this.set(slot, isNoise ? NaN : m, first + second)
  }

  private apply(op: Operation, slot: number, a: number, b: number): void {
    const { m, k } = this
    if (op === 'add' || op === 'subtract') return this.add(slot, a, b, op === 'add' ? 1 : -1)
    if (op === 'multiply' || op === 'chain') return this.scale(slot, OPERATIONS[op](m[a], m[b]), k[a], k[b])
    if (op === 'divide') return this.scale(slot, m[a] / m[b], k[a], -k[b])
    if (op === 'negate' || op === 'abs') return this.set(slot, OPERATIONS[op](m[a], 0), k[a])
    if (op === 'sqrt') return this.set(slot, Math.sqrt(m[a]), k[a] / 2)
    if (op === 'hypot' && m[a] !== 0 && m[b] !== 0) {
      const top = Math.max(k[a], k[b])
      return this.set(slot, Math.hypot(m[a] * Math.exp(k[a] - top), m[b] * Math.exp(k[b] - top)), top)
    }
    const { ofLogarithm, steep, shape } = PRIMITIVES[op]
    if (ofLogarithm && (shape === 'singular' || this.logOf(a) > 100))
      return this.set(slot, ofLogarithm(this.logOf(a)), 0)
    const u = this.plain(a)
    const v = this.plain(b)
    if (op === 'power' && m[a] !== 0 && Number.isFinite(m[a]))
      return this.set(slot, Math.sign(m[a]) ** v, v * (Math.log(Math.abs(m[a])) + k[a]))
    if (steep) return this.set(slot, ...steep(u, v))
    this.set(slot, OPERATIONS[op](u, v), 0)
  }
}
