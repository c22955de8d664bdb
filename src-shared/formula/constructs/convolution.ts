/** ∫ f(u)·g(at − u) du, by the quickest way that the two sides allow. */
import type { Curve } from '../../numeric/curve'
import type { Place } from '../formula-error'
import { evaluationOrder, type Graph, type Node, substitute, valueAt } from '../graph'
import { nodeFrom } from '../template'
import { decaysIn, decaysUnderCurve, decaysUnderGaussian } from './decays'
import { integralNode } from './integral'
import { asLine, landmarksOf, type Line, radicandsIn } from './landmarks'
import { tabulatedNode } from './tabulated'
import { underCurveNode } from './under-curve'

export interface Convolution {
  f: Node
  g: Node
  u: Node
  at: Node
  place: Place
  isNested: boolean
}

interface Share {
  factor: Node
  node: Node
}

const MOST_SHARES = 32
const MOST_LANDMARKS = 20
const NO_VALUE =
  'this convolution does not converge. One side must die away, and a decay that starts at 0 needs step(x)'

/** A formula as a sum of shapes, each with a factor that is free of u. */
function sharesOf(graph: Graph, node: Node, u: Node, factor = graph.one, room = MOST_SHARES): Share[] {
  const { op, args } = node
  const free = args.filter(({ symbols }) => !symbols.has(u.name))
  const [varying] = args.filter(({ symbols }) => symbols.has(u.name))
  const negated = graph.apply('negate', factor)
  if (!varying) return [{ factor, node }]
  if (op === 'negate') return sharesOf(graph, varying, u, negated, room)
  if ((op === 'multiply' || op === 'chain') && free.length === 1)
    return sharesOf(graph, varying, u, graph.apply('multiply', factor, free[0]), room)
  if (op === 'divide' && free[0] === args[1])
    return sharesOf(graph, varying, u, graph.apply('divide', factor, args[1]), room)
  if ((op !== 'add' && op !== 'subtract') || room < 2) return [{ factor, node }]
  const first = sharesOf(graph, args[0], u, factor, room - 1)
  return [...first, ...sharesOf(graph, args[1], u, op === 'add' ? factor : negated, room - first.length)]
}

function sumOver(graph: Graph, shares: readonly Share[], values: readonly Node[]): Node {
  return shares.reduce(
    (total, { factor }, n) => nodeFrom(graph, 'total + factor*value', { total, factor, value: values[n] }),
    graph.zero
  )
}

function byIntegral(graph: Graph, { f, g, u, at, place, isNested }: Convolution): Node {
  const t = graph.freshSymbol()
  const isExponential = (side: Node): boolean =>
    evaluationOrder([side]).some(
      ({ op, args, symbols }) => op === 'exp' && symbols.has(u.name) && asLine(graph, args[0], u)
    )
  // A side that is 0 excuses one with no value. But where one exponential underflows, another may make up for it.
  const product = graph.apply(
    isExponential(f) && isExponential(g) ? 'multiply' : 'chain',
    f,
    valueAt(graph, g, u, graph.apply('subtract', t, u))
  )
  const body = integralNode(graph, {
    body: product,
    u,
    low: graph.constant(-Infinity),
    high: graph.constant(Infinity),
    place
  })
  const [ofF, ofG] = [f, g].map((side) => landmarksOf(graph, side, u).slice(0, MOST_LANDMARKS))
  const landmarks = ofF.flatMap((a) => ofG.map((b) => graph.apply('add', a, b)))
  return tabulatedNode(graph, { body, t, at, landmarks, isNested, failure: { place, reason: NO_VALUE } })
}

/** u − m, of (u − m)/tau or of abs(u − m). */
function withoutFactors(node: Node, u: Node): Node {
  const { op, args } = node
  const varying = args.filter(({ symbols }) => symbols.has(u.name))
  const keepsZero = ['multiply', 'chain', 'negate', 'abs'].includes(op) || (op === 'divide' && varying[0] === args[0])
  return keepsZero && varying.length === 1 ? withoutFactors(varying[0], u) : node
}

/** The same with u counted from where f is singular, if there is one such place. Only beside 0 can that be resolved. */
function fromSingularity(graph: Graph, given: Convolution): Convolution {
  const { f, u, at } = given
  const shapes = new Set(radicandsIn(f, u).map((radicand) => withoutFactors(radicand, u)))
  const [shape] = shapes
  const line = shapes.size === 1 ? asLine(graph, shape, u) : undefined
  if (!line || line.offset === graph.zero) return given
  const origin = nodeFrom(graph, '-offset/slope', { ...line })
  // The line is replaced whole, since (u + origin) − origin would lose the digits again.
  const replacements = new Map([
    [u, graph.apply('add', u, origin)],
    [shape, graph.apply('multiply', line.slope, u)]
  ])
  return { ...given, f: substitute(graph, f, replacements), at: graph.apply('subtract', at, origin) }
}

/** With s = slope·u + offset, ∫ f(u)·curve(slope·(t − u) + offset) du is f(·/slope) under the curve, over |slope|. */
function underCurve(graph: Graph, { f, u, at, place }: Convolution, curve: Curve, line: Line): Node {
  const stretched = valueAt(graph, f, u, graph.apply('divide', u, line.slope))
  const along = nodeFrom(graph, 'slope*at + offset', { ...line, at })
  const decays = decaysIn(graph, stretched, u)
  const value = decays
    ? decaysUnderCurve(graph, decays, curve, along)
    : underCurveNode(graph, { f: stretched, u, curve, isSlope: false, at: along, place })
  return graph.apply('divide', value, graph.apply('abs', line.slope))
}

function withCurves(graph: Graph, given: Convolution): Node {
  const shares = sharesOf(graph, given.g, given.u)
  const values = shares.map(({ node }) => {
    const curve = node.construct?.curve
    const line = curve && asLine(graph, node.args[0], given.u)
    return curve && line
      ? underCurve(graph, fromSingularity(graph, given), curve, line)
      : byIntegral(graph, { ...given, g: node })
  })
  return sumOver(graph, shares, values)
}

function inClosedForm(graph: Graph, f: Node, g: Node, { u, at }: Convolution): Node | undefined {
  const decays = decaysIn(graph, f, u)
  const shares = sharesOf(graph, g, u)
  const values = decays && shares.map(({ node }) => decaysUnderGaussian(graph, decays, node, u, at))
  return values?.every((value) => value !== undefined) ? sumOver(graph, shares, values) : undefined
}

export function convolutionNode(graph: Graph, given: Convolution): Node {
  const { f, g, u } = given
  if (f === graph.zero || g === graph.zero) return graph.zero
  const holds = (side: Node, test: (node: Node) => unknown): boolean =>
    evaluationOrder([side]).some((node) => node.symbols.has(u.name) && test(node))
  const isCurve = ({ construct }: Node): unknown => construct?.curve
  const swapped = { ...given, f: g, g: f }
  if (holds(g, isCurve)) return withCurves(graph, given)
  if (holds(f, isCurve)) return withCurves(graph, swapped)
  // A side that starts at a step may be singular there, and keeps all its digits where it is the one in u.
  const startsLate = holds(g, ({ op }) => op === 'step') && !holds(f, ({ op }) => op === 'step')
  return (
    inClosedForm(graph, f, g, given) ??
    inClosedForm(graph, g, f, given) ??
    byIntegral(graph, startsLate ? swapped : given)
  )
}
