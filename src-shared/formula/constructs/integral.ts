/** ∫ body du from `low` to `high`, as a node. */
import { Quadrature } from '../../numeric/quadrature'
import { signChanges } from '../../numeric/sign-changes'
import { differentiate } from '../derivative'
import { FormulaError, type Place } from '../formula-error'
import { type Compiler, type Graph, type Node, type Routine, substitute, valueAt } from '../graph'
import { nodeFrom } from '../template'
import { bodySlope } from './body-slope'
import { capturedBy, Closure } from './closure'
import { curvesIn, jumpsIn, landmarksOf, type Line, radicandsIn, solutionsOf, stairsIn, unsolvedIn } from './landmarks'

export interface Integral {
  body: Node
  u: Node
  low: Node
  high: Node
  place: Place
  /** Where the variable was moved: what the body adds to it, which sets how finely it can tell places apart. */
  offset?: Node
}

/** Values of the integrand that a usual integral takes. */
export const INTEGRAL_WORK = 300
/** After this many in a row that took all the work allowed, the parameters are a wild trial. */
const MOST_EXHAUSTED = 4
const MOST_BREAKS = 4
const MOST_STAIRS = 2000
/** A jump this near to an end of the range from 0 to 1 is that end, and moves with it. */
const INSET = 1e-12
const NO_VALUE =
  'this integral does not converge, or its integrand has no value somewhere. Check its limits, and look for a pole or a wave that dies away too slowly'
const LOST_JUMP =
  'the integrand jumps at places that move and cannot be worked out. Split the integral there, with those places as its limits.'

/**
 * What the jumps of the integrand add to the derivative by a symbol: where an edge g passes through zero,
 * (f above − f below)·(∂g/∂symbol)/|∂g/∂u|.
 */
export function fromJumps(graph: Graph, { body, u, low, high, place }: Integral, symbol: string): Node {
  let total = graph.zero
  for (const jump of jumpsIn(graph, body, u)) {
    if (!jump.node.symbols.has(symbol)) continue
    const roots = jump.edge && solutionsOf(graph, jump.edge, u, graph.zero)
    if (!jump.edge || !roots) throw new FormulaError(LOST_JUMP, place)
    const { edge, node } = jump
    const [above, below] = [jump.above, jump.below].map((value) => substitute(graph, body, new Map([[node, value]])))
    const [bySymbol, byU] = [symbol, u.name].map((name) => differentiate(graph, edge, name))
    const gain = nodeFrom(graph, 'chain(above - below, bySymbol/abs(byU))', { above, below, bySymbol, byU })
    for (const root of roots) {
      const names = { total, root, low, high, gain: valueAt(graph, gain, u, root) }
      total = nodeFrom(graph, 'total + chain(chain(isNumber(root), step(root - low) - step(root - high)), gain)', names)
    }
  }
  return total
}

/** The same over limits that stay where they are. Leibniz's boundary terms would be ∞ − ∞ at a singular end. */
function overFixedLimits(graph: Graph, integral: Integral): Integral {
  const { body, u, low, high } = integral
  const t = graph.freshSymbol()
  const names = { low, high, t }
  const at = (place: string): Node => valueAt(graph, body, u, nodeFrom(graph, place, names))
  const fixed = { ...integral, u: t, low: graph.zero }
  if (Math.abs(high.value) === Infinity) return { ...fixed, body: at('low + t'), high, offset: low }
  if (Math.abs(low.value) === Infinity) return { ...fixed, body: at('high + t'), low, high: graph.zero, offset: high }
  const stretched = nodeFrom(graph, 'chain(high - low, f)', { ...names, f: at('low + (high - low)*t') })
  return { ...fixed, body: stretched, high: graph.one, offset: nodeFrom(graph, 'low/(high - low)', names) }
}

/** The integral in pieces that end where a singular place moves against the limits, since there ∂f would not be integrable. */
function piecesOf(graph: Graph, integral: Integral, symbol: string): Integral[] {
  const { body, u, low, high } = integral
  const zeros = radicandsIn(body, u).flatMap((radicand) => solutionsOf(graph, radicand, u, graph.zero) ?? [])
  const moves = (zero: Node): boolean => [zero, low, high].some(({ symbols }) => symbols.has(symbol))
  const moving = [...new Set(zeros)].filter((zero) => moves(zero) && zero !== low && zero !== high)
  if (moving.length > MOST_BREAKS) return [integral]
  // The pieces add up to the whole in any order, but none must reach over a singular place or beyond the limits.
  const breaks: Node[] = []
  for (const zero of moving) {
    const names = { zero, low, high }
    let place = nodeFrom(graph, 'min(max(chain(isNumber(zero), zero), min(low, high)), max(low, high))', names)
    breaks.forEach((other, n) => {
      breaks[n] = graph.apply('min', other, place)
      place = graph.apply('max', other, place)
    })
    breaks.push(place)
  }
  const ends = [low, ...breaks, high]
  return ends.slice(1).map((end, n) => ({ ...integral, low: ends[n], high: end }))
}

/** Leibniz's rule, for an integrand with jumps that stay where they are but cannot be listed. */
function byBoundaryTerms(graph: Graph, integral: Integral, symbol: string): Node {
  const { body, u, low, high } = integral
  const [atLow, atHigh] = [low, high].map((end) =>
    graph.apply('chain', valueAt(graph, body, u, end), differentiate(graph, end, symbol))
  )
  const inside = slopeWithin(graph, integral, symbol)
  return nodeFrom(graph, 'inside + atHigh - atLow', { inside, atHigh, atLow })
}

/** With the limits held. */
function slopeWithin(graph: Graph, integral: Integral, symbol: string): Node {
  const smooth = integralNode(graph, { ...integral, body: bodySlope(graph, integral.body, symbol) })
  const isStretched = integral.offset && integral.high === graph.one
  const inner = isStretched ? { ...integral, low: graph.constant(INSET), high: graph.constant(1 - INSET) } : integral
  return graph.apply('add', smooth, fromJumps(graph, inner, symbol))
}

function slopeOf(graph: Graph, whole: Integral, symbol: string): Node {
  const { body, u } = whole
  const hasLostJump = jumpsIn(graph, body, u).some(({ edge }) => !edge || !solutionsOf(graph, edge, u, graph.zero))
  if (hasLostJump) return byBoundaryTerms(graph, whole, symbol)
  return piecesOf(graph, whole, symbol).reduce((total, piece) => {
    const moves = piece.low.symbols.has(symbol) || piece.high.symbols.has(symbol)
    return graph.apply('add', total, slopeWithin(graph, moves ? overFixedLimits(graph, piece) : piece, symbol))
  }, graph.zero)
}

/** The finite landmarks between two limits, in order and with those. */
export function anchorsAmong(landmarks: ArrayLike<number>, low: number, high: number, offset = 0): number[] {
  const inside = Array.from(landmarks).filter((place) => place > low && place < high)
  const all = [low, ...inside.sort((a, b) => a - b), high]
  const isApart = (a: number, b: number): boolean =>
    !Number.isFinite(b - a) || b - a > 1e-12 * Math.max(Math.abs(b), offset)
  const distinct = all.filter(
    (place, n) => n === 0 || n === all.length - 1 || (isApart(all[n - 1], place) && isApart(place, high))
  )
  return distinct.length === 2 && low === -Infinity && high === Infinity ? [low, 0, high] : distinct
}

/** The places between two limits where a measured curve bends, or floor and its like jump; in order. */
function cornersOf(graph: Graph, body: Node, u: Node, closure: Closure): (low: number, high: number) => number[] {
  const lines: (Line & { knots?: Float64Array })[] = [...curvesIn(graph, body, u), ...stairsIn(graph, body, u)]
  const probe = closure.probe(lines.flatMap(({ slope, offset }) => [slope, offset]))
  return (low, high) => {
    const values = probe(0)
    const places = lines.flatMap(({ knots }, n) => {
      const [slope, offset] = values.subarray(2 * n)
      const marks = knots ?? wholeNumbersBetween(slope * low + offset, slope * high + offset)
      return Array.from(marks, (mark) => (mark - offset) / slope)
    })
    return places.sort((a, b) => a - b)
  }
}

/** Of too many, those nearest to 0. */
function wholeNumbersBetween(a: number, b: number): number[] {
  const first = Math.ceil(Math.max(Math.min(a, b), Math.min(0, Math.max(a, b) - MOST_STAIRS / 2) - MOST_STAIRS / 2))
  const length = Math.min(MOST_STAIRS, Math.max(a, b) - first + 1)
  return Array.from({ length }, (_, n) => first + n)
}

function routineFor(
  graph: Graph,
  { body, u, offset = graph.zero }: Integral,
  captured: readonly Node[],
  compile: Compiler
): Routine {
  const closure = new Closure(compile, u, captured)
  const quadrature = new Quadrature(closure.sampler(body))
  const landmarks = closure.probe(landmarksOf(graph, body, u))
  const unsolved = unsolvedIn(graph, body, u).map((signal) => closure.sampler(signal))
  const offsetNow = closure.probe([offset])
  const corners = cornersOf(graph, body, u, closure)
  let exhausted = 0
  return (args, _points, isFirst) => {
    if (isFirst) exhausted = 0
    const low = Math.min(args[0], args[1])
    const high = Math.max(args[0], args[1])
    if (!(low < high) || exhausted >= MOST_EXHAUSTED) return low === high ? 0 : NaN
    closure.load(args)
    const given = offset === graph.zero ? 0 : Math.abs(offsetNow(0)[0])
    // Between limits that meet, or nearly, the integrand is all but constant.
    const shift = given < Infinity ? given : 0
    const known = anchorsAmong(landmarks(0), low, high, shift)
    const found = unsolved.flatMap((sample) => signChanges(sample, known))
    const anchors = found.length > 0 ? anchorsAmong([...known, ...found], low, high, shift) : known
    const value = quadrature.integrate(anchors, corners(low, high), shift)
    exhausted = quadrature.isExhausted ? exhausted + 1 : 0
    return args[0] < args[1] ? value : -value
  }
}

export function integralNode(graph: Graph, integral: Integral): Node {
  const { body, u, low, high, place, offset } = integral
  if (body === graph.zero) return body
  const captured = capturedBy(graph, offset ? [body, offset] : [body], u)
  return graph.construct(`integral ${body.id} ${u.id}`, [low, high, ...captured], () => ({
    bodies: [body],
    work: curvesIn(graph, body, u).reduce((work, { knots }) => work + 15 * knots.length, INTEGRAL_WORK),
    failure: { place, reason: NO_VALUE },
    linearity: { linear: [body], others: [low, high] },
    slope: (symbol) => slopeOf(graph, integral, symbol),
    rebuilt: (replace) =>
      integralNode(graph, {
        ...integral,
        body: replace(body),
        low: replace(low),
        high: replace(high),
        offset: offset && replace(offset)
      }),
    routine: (compile) => routineFor(graph, integral, captured, compile)
  }))
}
