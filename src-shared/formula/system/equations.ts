/** A system as nodes of a graph: first-order equations for its states. */
import type { Place } from '../formula-error'
import type { Graph, Node } from '../graph'

export interface EquationParts {
  /** `phi` and `phi'`. */
  names: string[]
  /** The derivative of each state, in the symbols of the states, the time and the parameters. */
  slopes: Node[]
  starts: Node[]
  origin: Node
  /** The rate constants of its reactions, and the initial amounts of their species. */
  amounts: Node[]
  place: Place
}

export interface Equations extends EquationParts {
  graph: Graph
  /** Tells it from other systems in the graph. */
  key: number
  time: Node
  states: Node[]
  /** The symbols that it takes from outside. */
  parameters: Node[]
  /** For each state, those of them that have a way to act on it. */
  acting: ReadonlySet<string>[]
}

/** A line break cannot occur in a typed name. */
export const timeSymbol = (graph: Graph): Node => graph.symbol('\ntime')
export const stateSymbol = (graph: Graph, index: number): Node => graph.symbol(`\nstate${index}`)

function actingOn(state: Node, states: readonly Node[], { slopes, starts, origin }: EquationParts): Set<string> {
  const names = new Set([state.name, ...origin.symbols])
  const indices = new Map(states.map(({ name }, index) => [name, index]))
  // The set grows as it is walked.
  for (const name of names) {
    const index = indices.get(name)
    if (index !== undefined) for (const other of [...slopes[index].symbols, ...starts[index].symbols]) names.add(other)
  }
  return names
}

const known = new WeakMap<Graph, Map<string, Equations>>()

/** Equal systems are one object, so that all datasets that observe it share its solution. */
export function equationsOf(graph: Graph, parts: EquationParts): Equations {
  const formulas = [...parts.slopes, ...parts.starts, parts.origin]
  const form = formulas.map(({ id }) => id).join()
  const all = known.get(graph) ?? new Map<string, Equations>()
  const same = all.get(form)
  if (same) return same
  const time = timeSymbol(graph)
  const states = parts.slopes.map((_, index) => stateSymbol(graph, index))
  const names = new Set(formulas.flatMap(({ symbols }) => [...symbols]))
  for (const own of [time, ...states]) names.delete(own.name)
  const parameters = [...names].map((name) => graph.symbol(name))
  const acting = states.map((state) => actingOn(state, states, parts))
  const equations = { ...parts, graph, key: all.size, time, states, parameters, acting }
  known.set(graph, all.set(form, equations))
  return equations
}
