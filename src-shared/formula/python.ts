/** Formulas as the body of a Python function. The routines that it calls are in `engine/script`. */
import { speaksOfComplex } from './build'
import { Identifiers, loopVariablesIn } from './python-names'
import { type Bound, closed, type Code, Needs, type Setting } from './python-printer'
import { RoutinePrinter } from './python-routine-printer'
import { parametersOf, withStatesAsCalls } from './python-states'
import { stateIdentifiers, systemPython, unpacked } from './python-system'
import { definitionsIn, type Expression, type ExpressionOf, partsIn, primed, type System, systemIn } from './syntax'
import { stateNamesOf } from './system/first-order'

/** A state is a function of the variable here. */
class ModelPrinter extends RoutinePrinter {
  /** The identifiers of the states, by the call that gives them. */
  private readonly solved = new Map<string, string[]>()

  /** `systems` holds the identifier of each system's function. */
  constructor(
    identifiers: Identifiers,
    setting: Setting,
    needs: Needs,
    private readonly systems: ReadonlyMap<System, string>
  ) {
    super(identifiers, setting, needs)
  }

  private statesOf(system: System, call: string): string[] {
    const known = this.solved.get(call)
    if (known) return known
    const states = stateIdentifiers(system, this.identifiers).flat()
    this.solved.set(call, states)
    this.lines.push(`${unpacked(states)} = ${call}`)
    return states
  }

  protected state(part: ExpressionOf<'state'>, bound: Bound): Code {
    const { system, name, primes } = part
    const [at, ...parameters] = part.args.map((arg) => this.real(arg, bound))
    const call = this.routine('states', [this.global(this.systems.get(system) ?? ''), ...parameters])
    const names = stateNamesOf(system)
    // The highest derivative is no state, but the slope of the one before it.
    const isSlope = !names.includes(primed(name, primes))
    const index = names.indexOf(primed(name, isSlope ? primes - 1 : primes))
    const isBound = parametersOf(part, this.setting.variable).some((parameter) => bound.includes(parameter))
    const state = isBound ? `${call}[${index}]` : this.statesOf(system, call)[index]
    return closed(`${state}(${at}${isSlope ? ', slope=True' : ''})`)
  }
}

export interface Signature {
  /** The arguments of the function. */
  names: readonly string[]
  /** What a convolution or a system runs over. */
  variable?: string
  /** The names of all measured curves. */
  curves?: readonly string[]
  /** The value is complex. */
  isComplex?: boolean
}

export interface PythonBody {
  /** The identifier of each argument. */
  args: string[]
  /** The definitions, as statements. */
  lines: string[]
  /** The value of each formula. */
  values: string[]
}

/** Adds to `needs` what the code calls. The value of an equation is 0 where it holds. */
export function formulasPython(formulas: readonly Expression[], signature: Signature, needs = new Needs()): PythonBody {
  const { names, variable = '', curves = [], isComplex = false } = signature
  const loopVariables = loopVariablesIn(formulas)
  const defined = formulas.flatMap(definitionsIn).map(({ name }) => name)
  const setting = { variable, curves, defined, branches: isComplex || formulas.some(speaksOfComplex) }
  const systems = new Map<System, string>()
  for (const part of formulas.flatMap(partsIn))
    if (part.kind === 'state' && !systems.has(part.system)) systems.set(part.system, systemPython(part, setting, needs))
  const explicit = formulas.map((formula) => (systemIn(formula) ? withStatesAsCalls(formula, variable) : formula))
  const print = (globals: ReadonlySet<string>, found: Needs): PythonBody => {
    const identifiers = new Identifiers([...new Set([...names, ...loopVariables])], globals)
    const printer = new ModelPrinter(identifiers, setting, found, systems)
    const values = explicit.map((formula) => (isComplex ? printer.text(formula, []) : printer.real(formula, [])))
    return { args: names.map((name) => identifiers.of(name)), lines: printer.lines, values }
  }
  // A first pass shows which global names no identifier may hide.
  const own = new Needs()
  print(new Set(), own)
  return print(own.globals, needs)
}
