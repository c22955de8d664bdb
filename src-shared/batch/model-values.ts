import { scopeOf } from '../contract/scope'
import { buildNode } from '../formula/build'
import { evaluateColumns } from '../formula/evaluate'
import { Graph, type Node } from '../formula/graph'
import { parseFormula } from '../formula/parse'
import { extent } from '../numeric/arrays'
import { curveThrough } from '../numeric/curve'
import { heldValue } from './models'
import type { BatchModel } from './settings'

type Values = Float64Array | number

/** The formula, or a derived quantity, where the variable and each parameter is one number or a column of `length`. */
export function modelValues(
  model: BatchModel,
  length: number,
  valueOf: (name: string) => Values | undefined,
  derived?: string
): Float64Array {
  const graph = new Graph()
  const known = new Map<string, Node>()
  const scope = scopeOf(model)
  const curves = Object.entries(model.curves ?? {}).map(([name, { x, y }]) =>
    curveThrough(name, Float64Array.from(x), Float64Array.from(y))
  )
  const places = valueOf(model.variable) ?? 1
  const system = { time: model.variable, span: extent(typeof places === 'number' ? [0, places] : places) }
  for (const [name, formula] of Object.entries(model.derived))
    known.set(name, buildNode(graph, parseFormula(formula, scope), { known, curves, ...system }))
  const root =
    (derived === undefined ? undefined : known.get(derived)) ??
    buildNode(graph, parseFormula(model.formula, scope), { variable: model.variable, curves, ...system })
  return evaluateColumns([root], length, (name) => heldValue(model, name) ?? valueOf(name) ?? NaN)[0]
}
