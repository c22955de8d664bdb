/** Takes the jumps and corners out of a system's slopes, for the solver to hold on one piece at a time. */
import { lastAtOrBelow } from '../../numeric/arrays'
import { type Curve, slopeOn } from '../../numeric/curve'
import type { Piece, Pieces } from '../../numeric/ode/flow'
import { dependsOn, evaluationOrder, type Node, substitute } from '../graph'
import { nodeFrom } from '../template'
import type { Equations } from './equations'

export interface Switch {
  level: Node
  pieces: Pieces
  jumps: boolean
  /** How often it may switch between the ends of a measured curve. */
  corners: number
}

export interface HeldSystem {
  slopes: Node[]
  switches: Switch[]
  /** For each switch in turn: the value, the slope and the anchor of its piece. */
  held: Node[]
}

const flat = (low: number, high: number, value: number): Piece => ({ low, high, value, slope: 0, anchor: 0 })

const step: Pieces = (u) => (u >= 0 ? flat(0, Infinity, 1) : flat(-Infinity, 0, u < 0 ? 0 : NaN))
const ramp: Pieces = (u) => ({ ...step(u), value: 0, slope: step(u).value })
const floor: Pieces = (u) => flat(Math.floor(u), Math.floor(u) + 1, Math.floor(u))
const sign: Pieces = (u) => {
  if (u === 0) return flat(0, Number.MIN_VALUE, 0)
  return u > 0 ? flat(Number.MIN_VALUE, Infinity, 1) : flat(-Infinity, 0, Math.sign(u))
}

function segmentsOf(curve: Curve): Pieces {
  const { x, y } = curve
  const last = x[x.length - 1]
  return (u) => {
    if (u < x[0]) return flat(-Infinity, x[0], 0)
    if (!(u < last)) return flat(last, Infinity, Number.isNaN(u) ? NaN : 0)
    const n = lastAtOrBelow(x, u)
    return { low: x[n], high: x[n + 1], value: y[n], slope: slopeOn(curve, n), anchor: x[n] }
  }
}

/** An operation of u and v as a formula in `piece`, which is a function of `level`. */
interface Rewriting {
  level: string
  pieces: Pieces
  whole: string
  jumps?: boolean
}

const REWRITINGS: Partial<Record<Node['op'], Rewriting>> = {
  step: { level: 'u', pieces: step, whole: 'piece', jumps: true },
  sign: { level: 'u', pieces: sign, whole: 'piece', jumps: true },
  floor: { level: 'u', pieces: floor, whole: 'piece', jumps: true },
  ceil: { level: '-u', pieces: floor, whole: '-piece', jumps: true },
  round: { level: 'u + 0.5', pieces: floor, whole: 'piece', jumps: true },
  abs: { level: 'u', pieces: ramp, whole: '2*piece - u' },
  max: { level: 'u - v', pieces: step, whole: 'chain(piece, u) + chain(1 - piece, v)' },
  min: { level: 'v - u', pieces: step, whole: 'chain(piece, u) + chain(1 - piece, v)' }
}

function rewritingOf(node: Node, stateNames: readonly string[]): Rewriting | undefined {
  const curve = node.construct?.curve
  if (curve) return { level: 'u', pieces: segmentsOf(curve), whole: 'piece' }
  const rewriting = REWRITINGS[node.op]
  // A corner in a state is left to the step size. It often guards a root, as in sqrt(max(h, 0)), and must stay.
  return rewriting?.jumps || !dependsOn(node, stateNames) ? rewriting : undefined
}

function heldSystem({ graph, slopes, time, states }: Equations): HeldSystem {
  const stateNames = states.map(({ name }) => name)
  const moving = [time.name, ...stateNames]
  const replacements = new Map<Node, Node>()
  const replaced = (node: Node): Node => (replacements.size > 0 ? substitute(graph, node, replacements) : node)
  const switches: Switch[] = []
  const held: Node[] = []
  for (const node of evaluationOrder(slopes)) {
    const rewriting = dependsOn(node, moving) && rewritingOf(node, stateNames)
    if (!rewriting) continue
    const [u, v = u] = node.args.map(replaced)
    const level = nodeFrom(graph, rewriting.level, { u, v })
    const [value, slope, anchor] = [0, 1, 2].map((n) => graph.symbol(`\nheld${held.length + n}`))
    const piece = nodeFrom(graph, 'value + chain(slope, level - anchor)', { value, slope, anchor, level })
    replacements.set(node, nodeFrom(graph, rewriting.whole, { piece, u, v }))
    held.push(value, slope, anchor)
    const corners = node.construct?.curve?.x.length ?? 0
    switches.push({ level, pieces: rewriting.pieces, jumps: rewriting.jumps ?? false, corners })
  }
  return { slopes: slopes.map(replaced), switches, held }
}

const known = new WeakMap<Equations, HeldSystem>()

export function heldSystemOf(equations: Equations): HeldSystem {
  const system = known.get(equations) ?? heldSystem(equations)
  known.set(equations, system)
  return system
}

/** A jump in the slopes is a kink in the states. One at a known time does not move with the parameters. */
export function hasMovingJump(equations: Equations): boolean {
  const names = [...equations.states, ...equations.parameters].map(({ name }) => name)
  return heldSystemOf(equations).switches.some(({ jumps, level }) => jumps && dependsOn(level, names))
}
