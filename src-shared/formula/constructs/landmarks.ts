/** Where a formula does something along a variable: the centres of its peaks, its edges, its kinks. */
import { differentiate, isLinearIn } from '../derivative'
import { hasShape, primitiveOf } from '../functions/table'
import { evaluationOrder, type Graph, type Node, valueAt } from '../graph'
import { nodeFrom } from '../template'

const MOST_LANDMARKS = 400
const MOST_POLES = 20

/** For each operation, its varying argument from its value `t` and the other argument `c`; by the varying one's place. */
const INVERSES: Partial<Record<Node['op'], string[][]>> = {
  add: [['t - c'], ['t - c']],
  subtract: [['t + c'], ['c - t']],
  multiply: [['t/c'], ['t/c']],
  divide: [['t*c'], ['c/t']],
  negate: [['-t']],
  exp: [['log(t)']],
  expm1: [['log1p(t)']],
  log: [['exp(t)']],
  log10: [['10^t']],
  log2: [['2^t']],
  sqrt: [['t*sqrt(t)*sqrt(t)']],
  abs: [['sqrt(t)*sqrt(t)', '-(sqrt(t)*sqrt(t))']],
  power: [['t^(1/c)'], ['log(t)/log(c)']]
}

export interface Line {
  slope: Node
  offset: Node
}

/** Undefined unless the node is slope·u + offset. */
export function asLine(graph: Graph, node: Node, u: Node): Line | undefined {
  if (!isLinearIn(node, [u.name])) return undefined
  return { slope: differentiate(graph, node, u.name), offset: valueAt(graph, node, u, graph.zero) }
}

/** Every u at which a node has the value `target`; such a formula is NaN where there is none. Undefined if they cannot be written down. */
export function solutionsOf(graph: Graph, node: Node, u: Node, target: Node): Node[] | undefined {
  const line = asLine(graph, node, u)
  if (line) return [nodeFrom(graph, '(target - offset)/slope', { ...line, target })]
  const { op, args } = node
  const varying = args.filter(({ symbols }) => symbols.has(u.name))
  const index = args.indexOf(varying[0])
  const exponent = op === 'power' && index === 0 ? args[1].value : NaN
  const isSquare = (op === 'multiply' && args[0] === args[1]) || exponent === 2
  const odd = exponent % 2 === 0 ? ['t^(1/c)', '-t^(1/c)'] : exponent % 2 === 1 ? ['sign(t)*abs(t)^(1/c)'] : undefined
  const inverses = isSquare
    ? ['sqrt(t)', '-sqrt(t)']
    : varying.length === 1
      ? (odd ?? INVERSES[op]?.[index])
      : undefined
  const found = inverses?.map((inverse) =>
    solutionsOf(graph, varying[0], u, nodeFrom(graph, inverse, { t: target, c: args[1 - index] ?? graph.zero }))
  )
  return found?.every((nodes) => nodes !== undefined) ? found.flat() : undefined
}

/** The parts of a node at whose zeros it may change quickly. */
function criticalParts(graph: Graph, node: Node): readonly Node[] {
  const { op, args } = node
  if (op === 'min' || op === 'max') return [graph.apply('subtract', args[0], args[1])]
  if (op === 'multiply' || op === 'chain') return args[0] === args[1] ? args : []
  if (op === 'divide') return [args[1]]
  return op === 'add' || op === 'subtract' || op === 'negate' || !primitiveOf(node) ? [] : args
}

/** What is a whole number wherever floor, ceil or round jumps. */
const levelOf = (graph: Graph, { op, args }: Node): Node =>
  op === 'round' ? graph.apply('add', args[0], graph.constant(0.5)) : args[0]

/** The levels of those that run evenly with u. */
export function stairsIn(graph: Graph, body: Node, u: Node): Line[] {
  const stairs = evaluationOrder([body]).filter((node) => hasShape(node, 'stairs') && node.symbols.has(u.name))
  return stairs.flatMap((node) => asLine(graph, levelOf(graph, node), u) ?? [])
}

const zerosOf = (graph: Graph, part: Node, u: Node): Node[] | undefined =>
  part.symbols.has(u.name) ? solutionsOf(graph, part, u, graph.zero) : []

/**
 * For a function that may be flat but for a narrow stretch, and whose argument has no zero in closed form: formulas
 * that change sign in that stretch. Those are the argument's slope and, but for exp, the argument itself.
 */
function signalsOf(graph: Graph, node: Node, u: Node): Node[] {
  if (hasShape(node, 'stairs') && !asLine(graph, node.args[0], u))
    return [nodeFrom(graph, 'sin(pi*level)', { level: levelOf(graph, node) })]
  if (!hasShape(node, 'scaled', 'jump')) return []
  const argument = node.args[primitiveOf(node)?.acts ?? 0]
  if (zerosOf(graph, argument, u) || evaluationOrder([argument]).some(({ construct }) => construct)) return []
  const slope = differentiate(graph, argument, u.name)
  return node.op === 'exp' ? [slope] : [slope, argument]
}

/** Formulas in u whose changes of sign are further landmarks, and can only be searched for. */
export function unsolvedIn(graph: Graph, body: Node, u: Node): Node[] {
  const signals = evaluationOrder([body]).flatMap((node) => signalsOf(graph, node, u))
  return [...new Set(signals)].filter((signal) => !zerosOf(graph, signal, u))
}

/** The zeros of its denominators, as far as they can be written down. */
export function polesOf(graph: Graph, body: Node, u: Node): Node[] {
  const denominators = evaluationOrder([body]).flatMap(({ op, args }) =>
    op === 'divide' ? args[1] : op === 'power' && args[1].value < 0 ? args[0] : []
  )
  return [...new Set(denominators.flatMap((part) => zerosOf(graph, part, u) ?? []))].slice(0, MOST_POLES)
}

/** What stands under a root, a logarithm or a broken power. At its zeros the formula or its slope may be infinite. */
export function radicandsIn(body: Node, u: Node): Node[] {
  const isBranched = (node: Node): boolean =>
    hasShape(node, 'singular') || node.op === 'cbrt' || (node.op === 'power' && !Number.isInteger(node.args[1].value))
  const radicands = evaluationOrder([body]).flatMap((node) => (isBranched(node) ? node.args[0] : []))
  return [...new Set(radicands)].filter(({ symbols }) => symbols.has(u.name))
}

/** Formulas that are free of u. One may be NaN or infinite, and is then none. */
export function landmarksOf(graph: Graph, body: Node, u: Node): Node[] {
  const varies = ({ symbols }: Node): boolean => symbols.has(u.name)
  const zeros = (part: Node): Node[] => zerosOf(graph, part, u) ?? []
  const within = ({ args, construct }: Node): Node[] =>
    varies(args[0] ?? graph.zero)
      ? (construct?.landmarks ?? []).flatMap((place) => solutionsOf(graph, args[0], u, place) ?? [])
      : []
  const nodes = evaluationOrder([body]).filter(varies)
  const all = nodes.flatMap((node) => [
    ...[...criticalParts(graph, node), ...signalsOf(graph, node, u)].flatMap(zeros),
    ...within(node)
  ])
  return [...new Set(all)]
    .filter(({ op, value }) => op !== 'constant' || Number.isFinite(value))
    .slice(0, MOST_LANDMARKS)
}

/** The measured curves in a formula whose argument runs evenly with u. */
export function curvesIn(graph: Graph, body: Node, u: Node): (Line & { knots: Float64Array })[] {
  return evaluationOrder([body]).flatMap(({ args, construct, symbols }) => {
    const line = construct?.curve && symbols.has(u.name) ? asLine(graph, args[0], u) : undefined
    return line && construct?.curve ? { ...line, knots: construct.curve.x } : []
  })
}

/** A place where a formula jumps as `edge` passes through zero. */
export interface Jump {
  edge: Node
  node: Node
  /** The node's values just above and below. */
  above: Node
  below: Node
}

/** Jumps that cannot be listed. */
interface Stairs {
  node: Node
  edge?: undefined
}

export function jumpsIn(graph: Graph, body: Node, u: Node): (Jump | Stairs)[] {
  return evaluationOrder([body]).flatMap((node): (Jump | Stairs)[] => {
    if (!node.symbols.has(u.name)) return []
    const [argument] = node.args
    if (hasShape(node, 'stairs')) return [{ node }]
    if (hasShape(node, 'jump'))
      return [{ node, edge: argument, above: graph.one, below: graph.constant(node.op === 'sign' ? -1 : 0) }]
    const { curve, isSlope } = node.construct ?? {}
    if (!curve || isSlope) return []
    const last = curve.x.length - 1
    const end = (n: number): Node => graph.apply('subtract', argument, graph.constant(curve.x[n]))
    return [
      { node, edge: end(0), above: graph.constant(curve.y[0]), below: graph.zero },
      { node, edge: end(last), above: graph.zero, below: graph.constant(curve.y[last]) }
    ]
  })
}
