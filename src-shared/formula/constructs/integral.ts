/** ∫ body du from `low` to `high`, as a node. */
import { Quadrature } from '../../numeric/quadrature'
import { differentiate } from '../derivative'
import { FormulaError, type Place } from '../formula-error'
import { type Compiler, type Graph, type Node, type Routine, substitute, valueAt } from '../graph'
import { nodeFrom } from '../template'
import { capturedBy, Closure } from './closure'
import { curvesIn, jumpsIn, landmarksOf, solutionsOf } from './landmarks'

export interface Integral {
  body: Node
  u: Node
  low: Node
  high: Node
  place: Place
}

/** Values of the integrand that a usual integral takes. */
export const INTEGRAL_WORK = 300
/** After this many in a row that took all the work allowed, the parameters are a wild trial. */
const MOST_EXHAUSTED = 4
const NO_VALUE =
  'this integral does not converge, or its integrand has no value somewhere. Check its limits, and look for a pole or a wave that never dies away'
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
  if (Math.abs(high.value) === Infinity) return { ...fixed, body: at('low + t'), high }
  if (Math.abs(low.value) === Infinity) return { ...fixed, body: at('high + t'), low, high: graph.zero }
  const stretched = nodeFrom(graph, 'chain(high - low, f)', { ...names, f: at('low + (high - low)*t') })
  return { ...fixed, body: stretched, high: graph.one }
}

function slopeOf(graph: Graph, given: Integral, symbol: string): Node {
  const moves = given.low.symbols.has(symbol) || given.high.symbols.has(symbol)
  const integral = moves ? overFixedLimits(graph, given) : given
  const smooth = integralNode(graph, { ...integral, body: differentiate(graph, integral.body, symbol) })
  return graph.apply('add', smooth, fromJumps(graph, integral, symbol))
}

/** The finite landmarks between two limits, in order and with those. */
export function anchorsAmong(landmarks: ArrayLike<number>, low: number, high: number): number[] {
  const inside = Array.from(landmarks).filter((place) => place > low && place < high)
  const all = [low, ...inside.sort((a, b) => a - b), high]
  const isApart = (a: number, b: number): boolean => !Number.isFinite(b - a) || b - a > 1e-12 * Math.abs(b)
  const distinct = all.filter(
    (place, n) => n === 0 || n === all.length - 1 || (isApart(all[n - 1], place) && isApart(place, high))
  )
  return distinct.length === 2 && low === -Infinity && high === Infinity ? [low, 0, high] : distinct
}

function routineFor(graph: Graph, { body, u }: Integral, captured: readonly Node[], compile: Compiler): Routine {
  const closure = new Closure(compile, u, captured)
  const quadrature = new Quadrature(closure.sampler(body))
  const landmarks = closure.probe(landmarksOf(graph, body, u))
  const curves = curvesIn(graph, body, u)
  const lines = closure.probe(curves.flatMap(({ slope, offset }) => [slope, offset]))
  const corners = (): number[] => {
    const values = lines(0)
    return curves
      .flatMap(({ knots }, n) => Array.from(knots, (knot) => (knot - values[2 * n + 1]) / values[2 * n]))
      .sort((a, b) => a - b)
  }
  let exhausted = 0
  return (args, _points, isFirst) => {
    if (isFirst) exhausted = 0
    const low = Math.min(args[0], args[1])
    const high = Math.max(args[0], args[1])
    if (!(low < high) || exhausted >= MOST_EXHAUSTED) return low === high ? 0 : NaN
    closure.load(args)
    const value = quadrature.integrate(anchorsAmong(landmarks(0), low, high), curves.length > 0 ? corners() : undefined)
    exhausted = quadrature.isExhausted ? exhausted + 1 : 0
    return args[0] < args[1] ? value : -value
  }
}

export function integralNode(graph: Graph, integral: Integral): Node {
  const { body, u, low, high, place } = integral
  if (body === graph.zero) return body
  const captured = capturedBy(graph, [body], u)
  return graph.construct(`integral ${body.id} ${u.id}`, [low, high, ...captured], () => ({
    bodies: [body],
    work: curvesIn(graph, body, u).reduce((work, { knots }) => work + 15 * knots.length, INTEGRAL_WORK),
    failure: { place, reason: NO_VALUE },
    linearity: { linear: [body], others: [low, high] },
    slope: (symbol) => slopeOf(graph, integral, symbol),
    rebuilt: (replace) =>
      integralNode(graph, { ...integral, body: replace(body), low: replace(low), high: replace(high) }),
    routine: (compile) => routineFor(graph, integral, captured, compile)
  }))
}
