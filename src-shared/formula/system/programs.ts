/** The compiled formulas of a system. Each is made when first needed, and all read one vector of inputs. */
import { landmarksOf } from '../constructs/landmarks'
import { differentiate } from '../derivative'
import { type Compiler, dependsOn, evaluationOrder, type Node, type PointKernel } from '../graph'
import type { Equations } from './equations'
import { type HeldSystem, heldSystemOf } from './held'

/** Formulas with a place for their values. */
export interface Program {
  run: PointKernel
  out: Float64Array
}

/** The entries of a derivative of the slopes that are not 0 throughout. */
export interface Sparse {
  rows: Int32Array
  columns: Int32Array
  nodes: Node[]
}

function once<T>(make: () => T): () => T {
  let made: T | undefined
  return () => (made ??= make())
}

/** For a compiler that has no quicker way. */
function byColumns(compile: Compiler, outputs: readonly Node[], inputs: readonly string[]): PointKernel {
  const kernel = compile(outputs, [], inputs)
  const columns = outputs.map(() => new Float64Array(1))
  return (input, out) => {
    kernel(input, [], 0, 1, columns)
    columns.forEach(([value], n) => (out[n] = value))
  }
}

export class Programs {
  readonly system: HeldSystem
  /** The time, the states, the parameters, the held pieces, and a move of the time and of each state. */
  readonly inputs: string[]
  readonly firstParameter: number
  readonly firstHeld: number
  readonly firstMove: number
  readonly nodeCount: number
  private readonly moves: Node[]
  private readonly levelSlopePrograms: Program[] = []

  constructor(
    readonly equations: Equations,
    private readonly compile: Compiler
  ) {
    const { graph, time, states, parameters } = equations
    this.system = heldSystemOf(equations)
    this.moves = [time, ...states].map((_, n) => graph.symbol(`\nmove${n}`))
    this.inputs = [time, ...states, ...parameters, ...this.system.held, ...this.moves].map(({ name }) => name)
    this.firstParameter = 1 + states.length
    this.firstHeld = this.firstParameter + parameters.length
    this.firstMove = this.firstHeld + this.system.held.length
    this.nodeCount = evaluationOrder(this.system.slopes).length
  }

  private program(outputs: readonly Node[]): Program {
    const { compile, inputs } = this
    const out = new Float64Array(outputs.length)
    if (outputs.length === 0) return { out, run: () => undefined }
    return { out, run: compile.atPoint?.(outputs, inputs) ?? byColumns(compile, outputs, inputs) }
  }

  private slopesOf(node: Node, symbols: readonly Node[]): Node[] {
    const { graph } = this.equations
    return symbols.map(({ name }) => (node.symbols.has(name) ? differentiate(graph, node, name) : graph.zero))
  }

  private sparse(symbols: readonly Node[]): Sparse {
    const entries = this.system.slopes
      .flatMap((slope, row) => this.slopesOf(slope, symbols).map((node, column) => ({ row, column, node })))
      .filter(({ node }) => node !== this.equations.graph.zero)
    return {
      rows: Int32Array.from(entries, ({ row }) => row),
      columns: Int32Array.from(entries, ({ column }) => column),
      nodes: entries.map(({ node }) => node)
    }
  }

  /** How a node changes along the move. */
  private changeOf(node: Node): Node {
    const { graph, time, states } = this.equations
    const parts = this.slopesOf(node, [time, ...states]).map((slope, n) => graph.apply('chain', slope, this.moves[n]))
    return parts.reduce((total, part) => graph.apply('add', total, part))
  }

  readonly byStates = once(() => this.sparse(this.equations.states))
  readonly byParameters = once(() => this.sparse(this.equations.parameters))
  private readonly linearNodes = once(() => [
    ...this.system.slopes,
    ...this.byStates().nodes,
    ...this.byParameters().nodes
  ])

  /** f */
  readonly slopes = once(() => this.program(this.system.slopes))
  /** f and the entries of ∂f/∂y. */
  readonly jacobian = once(() => this.program([...this.system.slopes, ...this.byStates().nodes]))
  /** f, then the entries of ∂f/∂y and of ∂f/∂p. */
  readonly linear = once(() => this.program(this.linearNodes()))
  /** How each of those changes along the move. */
  readonly linearChanges = once(() => this.program(this.linearNodes().map((node) => this.changeOf(node))))
  /** ∂f/∂t */
  readonly drift = once(() =>
    this.program(this.system.slopes.flatMap((slope) => this.slopesOf(slope, [this.equations.time])))
  )
  readonly levels = once(() => this.program(this.system.switches.map(({ level }) => level)))
  /** The origin, then the initial values. */
  readonly starts = once(() => this.program([this.equations.origin, ...this.equations.starts]))
  /** The derivatives of each of those by the parameters. */
  readonly startSlopes = once(() => {
    const { origin, starts, parameters } = this.equations
    return this.program([origin, ...starts].flatMap((node) => this.slopesOf(node, parameters)))
  })

  readonly stops = once(() => {
    const { graph, slopes, time, states } = this.equations
    const names = states.map(({ name }) => name)
    const landmarks = slopes.flatMap((slope) => (slope.symbols.has(time.name) ? landmarksOf(graph, slope, time) : []))
    return this.program([...new Set(landmarks)].filter((landmark) => !dependsOn(landmark, names)))
  })

  levelSlopes(index: number): Program {
    const { time, states, parameters } = this.equations
    const { level } = this.system.switches[index]
    return (this.levelSlopePrograms[index] ??= this.program(this.slopesOf(level, [time, ...states, ...parameters])))
  }
}
