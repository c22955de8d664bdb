/** ∫ f(u)·curve(at − u) du for any f, as a node. */
import { type Curve } from '../../numeric/curve'
import { CurveConvolution } from '../../numeric/curve-convolution'
import { GridConvolution, isEvenlySpaced } from '../../numeric/grid-convolution'
import { Tabulation } from '../../numeric/tabulation'
import { differentiate } from '../derivative'
import type { Place } from '../formula-error'
import { type Compiler, type Graph, type Node, type Routine, valueAt } from '../graph'
import { bodySlope } from './body-slope'
import { capturedBy, Closure, routineWork } from './closure'
import { curveNode } from './curve'
import { fromJumps, INTEGRAL_WORK } from './integral'
import { curvesIn, landmarksOf } from './landmarks'
import { finiteLandmarks } from './tabulated'

export interface UnderCurve {
  f: Node
  u: Node
  curve: Curve
  /** The curve's slope takes its place. */
  isSlope: boolean
  at: Node
  place: Place
}

/** A kink that no landmark marks is narrowed down to 2⁻¹⁴ of its shell, which leaves an error of 10⁻⁹. */
const MOST_DEPTH = 14
/** For fewer points in a row, a whole grid does not pay. */
const LEAST_ON_GRID = 100
const NO_VALUE = 'a side of this convolution has no value somewhere. One that starts at 0 needs step(x) or a condition'

interface Convolvers {
  tree: CurveConvolution
  grid?: GridConvolution
}

const convolvers = [new WeakMap<Curve, Convolvers>(), new WeakMap<Curve, Convolvers>()]

function convolversOf(curve: Curve, isSlope: boolean): Convolvers {
  const known = convolvers[Number(isSlope)]
  const own = known.get(curve) ?? {
    tree: new CurveConvolution(curve, isSlope),
    grid: isEvenlySpaced(curve) ? new GridConvolution(curve, isSlope) : undefined
  }
  known.set(curve, own)
  return own
}

function routineFor(
  graph: Graph,
  { f, u, curve, isSlope }: UnderCurve,
  captured: readonly Node[],
  compile: Compiler
): Routine {
  const closure = new Closure(compile, u, captured)
  const sample = closure.sampler(f)
  const landmarks = closure.probe(landmarksOf(graph, f, u))
  const curves = curvesIn(graph, f, u)
  const lines = closure.probe(curves.flatMap(({ slope, offset }) => [slope, offset]))
  const tableNow = (): Tabulation => {
    const values = lines(0)
    const corners = curves.flatMap(({ knots }, n) =>
      Array.from(knots, (knot) => (knot - values[2 * n + 1]) / values[2 * n])
    )
    return new Tabulation(sample, finiteLandmarks(Float64Array.from([...landmarks(0), ...corners])), MOST_DEPTH)
  }
  const { tree, grid } = convolversOf(curve, isSlope)
  let table: Tabulation | undefined
  return (args, points) => {
    if (closure.load(args) || !table) table = tableNow()
    const onGrid = grid && points >= LEAST_ON_GRID ? grid.at(table, args[0]) : NaN
    if (!Number.isNaN(onGrid)) return onGrid
    const before = tree.work
    const value = tree.at(table, args[0])
    routineWork.count += tree.work - before
    return value
  }
}

/** A slope's slope is all spikes, so the second derivative by `at` shifts f instead. */
function slopeAlong(graph: Graph, given: UnderCurve): Node {
  if (!given.isSlope) return underCurveNode(graph, { ...given, isSlope: true })
  const shift = graph.freshSymbol()
  const f = valueAt(graph, given.f, given.u, graph.apply('add', given.u, shift))
  return valueAt(graph, differentiate(graph, underCurveNode(graph, { ...given, f }), shift.name), shift, graph.zero)
}

export function underCurveNode(graph: Graph, given: UnderCurve): Node {
  const { f, u, curve, isSlope, at, place } = given
  if (f === graph.zero) return f
  const captured = capturedBy(graph, [f], u)
  return graph.construct(`under ${f.id} ${u.id} ${isSlope} ${JSON.stringify(curve.name)}`, [at, ...captured], () => ({
    bodies: [f],
    work: INTEGRAL_WORK,
    failure: { place, reason: NO_VALUE },
    linearity: { linear: [f], others: [at] },
    slope(symbol, slopeOf) {
      const body = graph.apply('chain', f, curveNode(graph, curve, graph.apply('subtract', at, u), isSlope))
      const whole = { body, u, low: graph.constant(-Infinity), high: graph.constant(Infinity), place }
      const own = underCurveNode(graph, { ...given, f: bodySlope(graph, f, symbol) })
      const along =
        slopeOf(at) === graph.zero ? graph.zero : graph.apply('chain', slopeAlong(graph, given), slopeOf(at))
      return graph.apply('add', graph.apply('add', own, along), fromJumps(graph, whole, symbol))
    },
    rebuilt: (replace) => underCurveNode(graph, { ...given, f: replace(f), at: replace(at) }),
    routine: (compile) => routineFor(graph, given, captured, compile)
  }))
}
