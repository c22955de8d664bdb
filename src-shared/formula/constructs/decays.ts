/** Decays that start at a step have convolutions in closed form: under a measured curve, and under a Gaussian. */
import type { Curve } from '../../numeric/curve'
import { DecayedCurve } from '../../numeric/decayed-curve'
import { differentiate } from '../derivative'
import { evaluationOrder, type Graph, type Node, substitute, valueAt } from '../graph'
import { nodeFrom } from '../template'
import { routineWork } from './closure'
import { curveNode } from './curve'
import { asLine } from './landmarks'

/** factor·s^power·exp(−rate·s) */
interface Decay {
  factor: Node
  rate: Node
  power: number
}

/** 0 before `onset`, and from there on the sum of the terms, with s counted from it. */
export interface Decays {
  onset: Node
  terms: Decay[]
}

const MOST_TERMS = 32
const MOST_POWER = 8

function product(graph: Graph, left?: Decay[], right?: Decay[]): Decay[] | undefined {
  if (!left || !right || left.length * right.length > MOST_TERMS) return undefined
  return left.flatMap((a) =>
    right.map((b) => ({
      factor: graph.apply('multiply', a.factor, b.factor),
      rate: graph.apply('add', a.rate, b.rate),
      power: a.power + b.power
    }))
  )
}

function termsIn(graph: Graph, root: Node, s: Node): Decay[] | undefined {
  const constant = (factor: Node): Decay[] => [{ factor, rate: graph.zero, power: 0 }]
  const exponential = (exponent: Node): Decay[] | undefined => {
    const line = asLine(graph, exponent, s)
    return line && [{ factor: graph.apply('exp', line.offset), rate: graph.apply('negate', line.slope), power: 0 }]
  }
  const joined = (left?: Decay[], right?: Decay[]): Decay[] | undefined =>
    left && right && left.length + right.length <= MOST_TERMS ? [...left, ...right] : undefined
  const minusOne = constant(graph.constant(-1))
  const known = new Map<Node, Decay[] | undefined>()
  const termsOf = (node: Node): Decay[] | undefined => {
    if (!node.symbols.has(s.name)) return constant(node)
    const { op, args } = node
    const [left, right] = args.map((arg) => known.get(arg))
    if (op === 'symbol') return [{ factor: graph.one, rate: graph.zero, power: 1 }]
    if (op === 'add') return joined(left, right)
    if (op === 'subtract') return joined(left, product(graph, right, minusOne))
    if (op === 'negate') return product(graph, left, minusOne)
    if (op === 'multiply' || op === 'chain') return product(graph, left, right)
    if (op === 'divide' && !args[1].symbols.has(s.name))
      return product(graph, left, constant(graph.apply('divide', graph.one, args[1])))
    if (op === 'exp') return exponential(args[0])
    if (op === 'expm1') return joined(exponential(args[0]), minusOne)
    if (op !== 'power') return undefined
    if (!args[0].symbols.has(s.name)) return exponential(nodeFrom(graph, 'v*log(u)', { u: args[0], v: args[1] }))
    const exponent = args[1].value
    const isWhole = Number.isInteger(exponent) && exponent > 0 && exponent <= MOST_POWER
    return isWhole
      ? Array.from({ length: exponent }, () => left).reduce((all, next) => product(graph, all, next))
      : undefined
  }
  for (const node of evaluationOrder([root])) known.set(node, termsOf(node))
  const terms = known.get(root)
  return terms?.every(({ power }) => power <= MOST_POWER) ? terms : undefined
}

/** Undefined where f is anything else. */
export function decaysIn(graph: Graph, f: Node, u: Node): Decays | undefined {
  const steps = evaluationOrder([f]).filter(({ op, symbols }) => op === 'step' && symbols.has(u.name))
  const line = steps.length === 1 ? asLine(graph, steps[0].args[0], u) : undefined
  if (!line?.slope.value) return undefined
  const sides = line.slope.value > 0 ? [graph.zero, graph.one] : [graph.one, graph.zero]
  const [before, after] = sides.map((value) => substitute(graph, f, new Map([[steps[0], value]])))
  if (before !== graph.zero) return undefined
  const onset = nodeFrom(graph, '-offset/slope', { ...line })
  const s = graph.freshSymbol()
  const terms = termsIn(graph, valueAt(graph, after, u, graph.apply('add', s, onset)), s)
  return terms && { onset, terms }
}

/** Eₘ, with ∂Eₘ/∂k = −Eₘ₊₁ and ∂Eₘ/∂t = m·Eₘ₋₁ − k·Eₘ, where the curve itself stands for m·Eₘ₋₁ at m = 0. */
function decayedNode(graph: Graph, curve: Curve, power: number, at: Node, rate: Node): Node {
  const ofPower = (other: number): Node => decayedNode(graph, curve, other, at, rate)
  return graph.construct(`decayed ${power} ${JSON.stringify(curve.name)}`, [at, rate], (node) => ({
    bodies: [],
    work: 2,
    landmarks: [graph.constant(curve.x[0])],
    linearity: { linear: [], others: [at, rate] },
    slope(_, slopeOf) {
      const fed =
        power === 0 ? curveNode(graph, curve, at) : graph.apply('multiply', graph.constant(power), ofPower(power - 1))
      const names = { f: node(), fed, next: ofPower(power + 1), rate, dAt: slopeOf(at), dRate: slopeOf(rate) }
      return nodeFrom(graph, 'chain(fed - rate*f, dAt) - chain(next, dRate)', names)
    },
    rebuilt: (replace) => decayedNode(graph, curve, power, replace(at), replace(rate)),
    routine() {
      const decayed = new DecayedCurve(curve, power)
      return (args) => {
        routineWork.count += decayed.setRate(args[1]) ? 2 * curve.x.length : 2
        return decayed.at(args[0])
      }
    }
  }))
}

const total = (graph: Graph, terms: readonly Node[]): Node =>
  terms.reduce((sum, term) => graph.apply('add', sum, term), graph.zero)

export function decaysUnderCurve(graph: Graph, { onset, terms }: Decays, curve: Curve, at: Node): Node {
  const elapsed = graph.apply('subtract', at, onset)
  return total(
    graph,
    terms.map(({ factor, rate, power }) =>
      graph.apply('multiply', factor, decayedNode(graph, curve, power, elapsed, rate))
    )
  )
}

/**
 * For g = exp(q) with a parabola q: ∫₀^∞ exp(q(t − s) − ks) ds = √(π/4a)·exp(q(t))·erfcx((k + q′(t))/(2√a)), with
 * a = −q″/2. Undefined for any other g.
 */
export function decaysUnderGaussian(
  graph: Graph,
  { onset, terms }: Decays,
  g: Node,
  u: Node,
  at: Node
): Node | undefined {
  if (g.op !== 'exp' || terms.some(({ power }) => power > 0)) return undefined
  const [exponent] = g.args
  const isPolynomial = termsIn(graph, exponent, u)?.every(({ rate, power }) => rate === graph.zero && power <= 2)
  if (!isPolynomial) return undefined
  const slope = differentiate(graph, exponent, u.name)
  const curvature = valueAt(graph, differentiate(graph, slope, u.name), u, graph.zero)
  if (curvature === graph.zero) return undefined
  const elapsed = graph.apply('subtract', at, onset)
  const names = {
    q: valueAt(graph, exponent, u, elapsed),
    dq: valueAt(graph, slope, u, elapsed),
    root: nodeFrom(graph, 'sqrt(-2*curvature)', { curvature })
  }
  return total(
    graph,
    terms.map(({ factor, rate }) =>
      nodeFrom(graph, 'factor*(sqrt(pi)/root*expErfcx(q, (rate + dq)/root))', { ...names, factor, rate })
    )
  )
}
