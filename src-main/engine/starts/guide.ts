/**
 * What the search reads its rules from, where that is not the surrogate itself: the sketches of models with routines
 * or complex values, and the equations of implicit ones.
 */
import { SKETCH_VARIABLES } from '@shared/formula/sketch'
import { extent } from '@shared/numeric/arrays'
import { FormulaModel, withRoot } from '../kernel/formula-model'
import { linearSubset, type Model } from '../kernel/model'
import type { Surrogate, Trace } from './surrogate'

export interface Guide {
  /** Its models have the scales of the surrogate's, over the same points. */
  rules: Surrogate
  /** Where a model solves an equation: that equation at the measured y, which is cheap and has more linear parameters. */
  equations?: Surrogate
  /** For a parameter that shifts or stretches a measured curve, the value that leaves it as it is. */
  neutral: ReadonlyMap<string, number>
}

interface Sketched {
  trace: Trace
  isEquation: boolean
  neutral?: ReadonlyMap<string, number>
}

function sketched(trace: Trace, names: readonly string[]): Sketched {
  const { structure, variables } = trace.implicit ?? trace.model
  const sketch = structure.sketch?.()
  const y = trace.implicit ? trace.x[1] : trace.y
  if (!sketch)
    return { trace: { ...trace, y, model: trace.implicit ?? trace.model }, isEquation: trace.implicit !== undefined }
  const sizes = y.map(Math.abs)
  const [, largest] = extent(sizes)
  const x = [...trace.x, y, sizes.map((size) => size / largest || 1e-3)]
  const model = new FormulaModel(
    { graph: structure.graph, root: sketch.root },
    [...variables, ...SKETCH_VARIABLES],
    names
  )
  const isThinned = trace.fullX[0].length > y.length
  const fullX = isThinned ? [...trace.fullX, ...SKETCH_VARIABLES.map(() => trace.fullX[0].map(() => 1))] : x
  return {
    trace: { ...trace, model, x, fullX, y },
    isEquation: sketch.isEquation || trace.implicit !== undefined,
    neutral: sketch.neutral
  }
}

/** The terms of an equation balance among the data, as those under an absolute value do. */
function asBalance(model: Model): Model {
  const { graph, root } = model.structure
  return withRoot(model, graph.apply('abs', root))
}

export function guideTo(surrogate: Surrogate): Guide {
  const { traces, names } = surrogate
  const all = traces.map((trace) => sketched(trace, names))
  const neutral = new Map(all.flatMap((part) => [...(part.neutral ?? [])]))
  if (!all.some(({ isEquation }) => isEquation))
    return { rules: { ...surrogate, traces: all.map(({ trace }) => trace) }, neutral }
  const solved = all.map(({ trace, isEquation }, n) => (isEquation ? { ...trace, y: trace.y.map(() => 0) } : traces[n]))
  const own = surrogate.linear.map((j) => names[j])
  const linearNames = linearSubset(
    solved.map(({ model }) => model),
    [...own, ...names.filter((name) => !own.includes(name))]
  )
  const linear = linearNames.map((name) => names.indexOf(name))
  const read = all.map(({ trace, isEquation }) =>
    isEquation && !trace.model.dependsOn(linearNames) ? { ...trace, model: asBalance(trace.model) } : trace
  )
  return { rules: { ...surrogate, linear, traces: read }, equations: { ...surrogate, linear, traces: solved }, neutral }
}
