/** The v with gap(v) = 0, as a node. Its derivatives follow from the implicit function theorem. */
import { findRoot } from '../../numeric/root'
import { differentiate } from '../derivative'
import type { Place } from '../formula-error'
import { type Graph, type Node, valueAt } from '../graph'
import { nodeFrom } from '../template'
import { capturedBy, Closure } from './closure'
import { polesOf } from './landmarks'

export interface Equation {
  gap: Node
  v: Node
  low: Node
  high: Node
  place: Place
}

const USUAL_STEPS = 30
const NO_VALUE =
  'this equation has no solution that could be found. Check it, or give limits between which its two sides cross'

export function rootNode(graph: Graph, equation: Equation): Node {
  const { gap, v, low, high, place } = equation
  const captured = capturedBy(graph, [gap], v)
  const byV = differentiate(graph, gap, v.name)
  const skipsZero = valueAt(graph, gap, v, graph.zero) === graph.zero
  return graph.construct(`solve ${gap.id} ${v.id}`, [low, high, ...captured], (node) => ({
    bodies: [gap],
    work: USUAL_STEPS,
    failure: { place, reason: NO_VALUE },
    linearity: { linear: [], others: [gap, low, high] },
    slope(symbol) {
      const slope = nodeFrom(graph, '-chain(bySymbol, 1/byV)', { bySymbol: differentiate(graph, gap, symbol), byV })
      return valueAt(graph, slope, v, node())
    },
    rebuilt: (replace) => rootNode(graph, { ...equation, gap: replace(gap), low: replace(low), high: replace(high) }),
    routine(compile) {
      const closure = new Closure(compile, v, captured)
      const probe = closure.probe([gap, byV])
      const poles = closure.probe(polesOf(graph, gap, v))
      return (args) => {
        closure.load(args)
        return args.some(Number.isNaN) ? NaN : findRoot(probe, args[0], args[1], skipsZero, [...poles(0)])
      }
    }
  }))
}
