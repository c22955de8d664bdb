/** Cheaper forms of a surrogate with systems: solved less finely, and perhaps over a first stretch of the data only. */
import { readingOf, stateNode, USUAL_EFFORT } from '@shared/formula/constructs/state'
import { evaluationOrder, type Node, substitute } from '@shared/formula/graph'
import { clamp, extent, indicesWhere, pick } from '@shared/numeric/arrays'
import type { Settings } from '@shared/numeric/ode/solution'
import { withRoot } from '../../kernel/formula-model'
import type { Surrogate, Trace } from '../surrogate'
import type { TimeScales } from './scales'

export const ROUGH_TOLERANCE = 2e-5
/** A trial that needs more steps than the data could show is wild. */
const LEAST_STEPS = 1000
const STEPS_PER_RADIAN = 25

/** The solver is lenient with a state that has fallen by six decades, and points that far down may weigh heavily. */
function toleranceFor(traces: readonly Trace[]): number {
  const spreads = traces.map(({ weights }) => extent(weights)).map(([least, most]) => most / least)
  return clamp(100 / Math.max(...spreads) || 0, USUAL_EFFORT.tolerance, ROUGH_TOLERANCE)
}

function withSettings(trace: Trace, settings: Settings): Trace {
  const { graph, root } = trace.model.structure
  const replacements = new Map<Node, Node>()
  for (const node of evaluationOrder([root])) {
    const reading = readingOf(node)
    if (reading) replacements.set(node, stateNode({ ...reading, settings }, node.args))
  }
  return { ...trace, model: withRoot(trace.model, substitute(graph, root, replacements)) }
}

/** With the points that lie within `reach` of the origin. `boldness` multiplies the steps that a trial may take. */
export function roughened(surrogate: Surrogate, scales: TimeScales, reach: number, boldness: number): Surrogate {
  const traces = surrogate.traces.flatMap((trace): Trace[] => {
    const rows = indicesWhere(trace.y.length, (i) => Math.abs(trace.x[0][i] - scales.origin) <= reach)
    const x = trace.x.map((column) => pick(column, rows))
    return rows.length > 0 ? [{ ...trace, x, y: pick(trace.y, rows), weights: pick(trace.weights, rows) }] : []
  })
  const [low, high] = extent(traces.flatMap(({ x }) => extent(x[0])))
  const radians = Math.min(reach, scales.span) * Math.max(0, ...scales.frequencies)
  const tolerance = toleranceFor(traces)
  const steps = (LEAST_STEPS + STEPS_PER_RADIAN * radians) * (ROUGH_TOLERANCE / tolerance) ** 0.2
  const settings = { low, high, tolerance, mostSteps: Math.round(boldness * steps) }
  return { ...surrogate, traces: traces.map((trace) => withSettings(trace, settings)) }
}

/** Stretches that double from the first that says something, short of the whole. */
export function reachesOf({ traces, names }: Surrogate, { origin, span, frequencies }: TimeScales): number[] {
  const distances = Float64Array.from(
    traces.flatMap(({ x }) => [...x[0]]),
    (time) => Math.abs(time - origin)
  ).sort()
  const enough = distances[Math.min(distances.length - 1, 2 * names.length + 2)]
  const first = Math.max(enough, frequencies.length > 0 ? distances[0] + 7 / frequencies[0] : span / 5, span / 200)
  const reaches: number[] = []
  for (let reach = first; reach < 0.7 * span; reach *= 2.2) reaches.push(reach)
  return reaches
}
