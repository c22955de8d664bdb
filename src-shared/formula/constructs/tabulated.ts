/** A costly formula in t, at the place `at`. For many points it is fitted by polynomials, which takes far fewer values. */
import { Tabulation, valueOn } from '../../numeric/tabulation'
import { differentiate } from '../derivative'
import type { Compiler, Construct, Graph, Node, Routine } from '../graph'
import { capturedBy, Closure } from './closure'
import { anchorsAmong } from './integral'

export interface Tabulated {
  body: Node
  t: Node
  at: Node
  /** The values of t near which the body changes quickly. */
  landmarks: readonly Node[]
  /** It stands in an integrand, where it is asked for a few points at a time but very many in all. */
  isNested: boolean
  failure: Construct['failure']
}

/** Measured: a table takes about as many values as this. */
const LEAST_POINTS = 400
/** A panel that is still rough after this many halvings holds a kink, and its points are evaluated one by one. */
const MOST_DEPTH = 5

/** Sorted and distinct; 0 where there are none. */
export const finiteLandmarks = (values: Float64Array): number[] =>
  anchorsAmong(values, -Infinity, Infinity).slice(1, -1)

function routineFor(
  { body, t, landmarks, isNested }: Tabulated,
  captured: readonly Node[],
  compile: Compiler
): Routine {
  const closure = new Closure(compile, t, captured)
  const sample = closure.sampler(body)
  const direct = closure.probe([body])
  const places = closure.probe(landmarks)
  let table: Tabulation | undefined
  return (args, points) => {
    if (closure.load(args)) table = undefined
    if (points < LEAST_POINTS && !isNested) return direct(args[0])[0]
    table ??= new Tabulation(sample, finiteLandmarks(places(0)), MOST_DEPTH)
    const panel = table.panelAt(args[0])
    return panel && !panel.isRough ? valueOn(panel, args[0]) : direct(args[0])[0]
  }
}

export function tabulatedNode(graph: Graph, tabulated: Tabulated): Node {
  const { body, t, at, landmarks } = tabulated
  if (body === graph.zero) return body
  const captured = capturedBy(graph, [body, ...landmarks], t)
  const slopeBy = (symbol: string): Node =>
    tabulatedNode(graph, { ...tabulated, body: differentiate(graph, body, symbol) })
  return graph.construct(`tabulated ${body.id} ${t.id}`, [at, ...captured], () => ({
    bodies: [body],
    work: 1,
    failure: tabulated.failure,
    landmarks,
    linearity: { linear: [body], others: [at] },
    slope(symbol, slopeOf) {
      const along = slopeOf(at) === graph.zero ? graph.zero : graph.apply('chain', slopeBy(t.name), slopeOf(at))
      return graph.apply('add', slopeBy(symbol), along)
    },
    rebuilt: (replace) =>
      tabulatedNode(graph, { ...tabulated, body: replace(body), at: replace(at), landmarks: landmarks.map(replace) }),
    routine: (compile) => routineFor(tabulated, captured, compile)
  }))
}
