/** A state of a system at some place, as a node. Its derivatives are the sensitivities, which are solved along with it. */
import type { Settings } from '../../numeric/ode/solution'
import { everyNodeIn, type Node } from '../graph'
import type { Equations } from '../system/equations'
import { settingsKey, solverOf } from '../system/system-solver'

/** What a node reads of a system. */
export interface Reading {
  equations: Equations
  settings: Settings
  state: number
  /** How often it is differentiated by its place. */
  order: number
  /** The place of the parameter by which it is differentiated, or −1. */
  parameter: number
}

/** Good to about 10⁻⁷ over some tens of periods. The steps allow for about two thousand periods. */
export const USUAL_EFFORT = { tolerance: 1e-8, mostSteps: 150_000 }

const NO_VALUE =
  'the solution of this system runs away, or needs too many steps. Check its signs and initial values, or give start values'

const readings = new WeakMap<Node, Reading>()

/** Undefined unless the node is a state. Its first argument is then the place. */
export const readingOf = (node: Node): Reading | undefined => readings.get(node)

/** `args` are the place, and what stands for each parameter of the system. */
export function stateNode(reading: Reading, args: readonly Node[]): Node {
  const { equations, settings, state, order, parameter } = reading
  const { graph } = equations
  /** By one argument. Nothing asks for a second derivative by parameters. */
  const partial = (index: number): Node => {
    if (index === 0) return stateNode({ ...reading, order: order + 1 }, args)
    if (!equations.acting[state].has(equations.parameters[index - 1].name)) return graph.zero
    return parameter < 0 ? stateNode({ ...reading, parameter: index - 1 }, args) : graph.constant(NaN)
  }
  const key = `state ${equations.key} ${settingsKey(settings)} ${state} ${order} ${parameter}`
  const node = graph.construct(key, args, () => ({
    bodies: [],
    work: 1,
    failure: { place: equations.place, reason: NO_VALUE },
    linearity: { linear: [], others: args },
    slope: (_, slopeOf) =>
      args.reduce(
        (total, arg, index) =>
          slopeOf(arg) === graph.zero
            ? total
            : graph.apply('add', total, graph.apply('chain', partial(index), slopeOf(arg))),
        graph.zero
      ),
    rebuilt: (replace) => stateNode(reading, args.map(replace)),
    routine(compile) {
      const solver = solverOf(equations, settings, compile)
      const slot = solver.keep(state)
      return (values) => solver.valueAt(values, slot, parameter, order)
    }
  }))
  readings.set(node, reading)
  return node
}

export const readingsIn = (root: Node): Reading[] => everyNodeIn(root).flatMap((node) => readingOf(node) ?? [])
