/** Solves a system for all nodes that read it: once for its states, and once more if sensitivities are asked for. */
import { type Settings, Solution } from '../../numeric/ode/solution'
import { routineWork } from '../constructs/closure'
import type { Compiler } from '../graph'
import { CompiledFlow } from './compiled-flow'
import type { Equations } from './equations'
import { Programs } from './programs'

/** Measured: a value within an integral takes as long as this many operations of the solver. */
const OPERATIONS_PER_VALUE = 30
const STEPS_PER_CORNER = 4

/** For the states alone; with sensitivities; and the same with a coarse tolerance. */
const KINDS = { states: 0, fine: 1, coarse: 2 }
const COARSE_TOLERANCE = 1e-5

/** The kind of solution from which values and derivatives are read. */
const MODES = {
  exact: { values: KINDS.states, derivatives: KINDS.fine },
  /** A step needs no exact derivatives to lead to the exact minimum. */
  mixed: { values: KINDS.states, derivatives: KINDS.coarse },
  coarse: { values: KINDS.coarse, derivatives: KINDS.coarse }
}
let mode = MODES.exact

/** Within `run`, all systems are solved more cheaply. */
export function solvingIn<T>(name: keyof typeof MODES, run: () => T): T {
  const outer = mode
  mode = MODES[name]
  try {
    return run()
  } finally {
    mode = outer
  }
}

class SystemSolver {
  private readonly p: Float64Array
  /** The states that some node reads. Only these are kept. */
  private readonly kept: number[] = []
  /** One of each kind. */
  private solutions: (Solution | undefined)[] = []
  private readonly isCurrent = [false, false, false]

  constructor(
    private readonly programs: Programs,
    private readonly settings: Settings
  ) {
    this.p = new Float64Array(programs.equations.parameters.length)
  }

  /** Its place among the kept states. */
  keep(state: number): number {
    if (!this.kept.includes(state)) {
      this.kept.push(state)
      this.solutions = []
      this.isCurrent.fill(false)
    }
    return this.kept.indexOf(state)
  }

  private newSolution(kind: number): Solution {
    const { programs, p, kept, settings } = this
    const { length } = programs.equations.states
    const hasSensitivities = kind !== KINDS.states
    const flows: CompiledFlow[] = []
    const flowOf = (side: number): CompiledFlow => (flows[side] ??= new CompiledFlow(programs, p, hasSensitivities))
    const sensitivities = kept.flatMap((state) => Array.from(p, (_, j) => length + state * p.length + j))
    const components = hasSensitivities ? [...kept, ...sensitivities] : [...kept]
    const tolerance = kind === KINDS.coarse ? COARSE_TOLERANCE : settings.tolerance
    const corners = programs.system.switches.reduce((total, { corners }) => total + corners, 0)
    return new Solution(
      flowOf,
      { ...settings, tolerance, mostSteps: settings.mostSteps + STEPS_PER_CORNER * corners },
      components
    )
  }

  /** `args` are the place and the parameters. With a `parameter` from 0 up, the value is the derivative by that one. */
  valueAt(args: Float64Array, slot: number, parameter: number, order: number): number {
    const { p, isCurrent } = this
    for (let j = 0; j < p.length; j++) {
      if (p[j] === args[j + 1]) continue
      p[j] = args[j + 1]
      isCurrent.fill(false)
    }
    const kind = parameter < 0 ? mode.values : mode.derivatives
    const solution = (this.solutions[kind] ??= this.newSolution(kind))
    if (!isCurrent[kind]) solution.reset()
    isCurrent[kind] = true
    const before = solution.work
    const value = solution.valueAt(
      args[0],
      parameter < 0 ? slot : this.kept.length + slot * p.length + parameter,
      order
    )
    routineWork.count += (solution.work - before) / OPERATIONS_PER_VALUE
    return value
  }
}

interface Compiled {
  programs: Programs
  solvers: Map<string, SystemSolver>
}

const known = new WeakMap<Equations, Map<Compiler, Compiled>>()

export const settingsKey = ({ low, high, tolerance, mostSteps }: Settings): string =>
  `${low} ${high} ${tolerance} ${mostSteps}`

export function solverOf(equations: Equations, settings: Settings, compile: Compiler): SystemSolver {
  const byCompiler = known.get(equations) ?? new Map<Compiler, Compiled>()
  const compiled = byCompiler.get(compile) ?? { programs: new Programs(equations, compile), solvers: new Map() }
  known.set(equations, byCompiler.set(compile, compiled))
  const solver = compiled.solvers.get(settingsKey(settings)) ?? new SystemSolver(compiled.programs, settings)
  compiled.solvers.set(settingsKey(settings), solver)
  return solver
}
