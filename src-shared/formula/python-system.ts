/** A system as a Python function of its parameters, which gives the equations for `engine/script` to solve. */
import { holds } from './python-inline'
import { Identifiers, loopVariablesIn } from './python-names'
import { indented, Needs, type Setting } from './python-printer'
import { Restarts } from './python-restarts'
import { derivativeName, parametersOf } from './python-states'
import { SlopePrinter, StartPrinter } from './python-system-printers'
import { definitionsIn, type Expression, type ExpressionOf, primed, type System, type Unknown } from './syntax'

const WIDEST_LIST = 90

function listOf(entries: readonly string[]): string {
  const inLine = entries.join(', ')
  return inLine.length <= WIDEST_LIST ? `[${inLine}]` : `[\n${indented(entries.join(',\n'))},\n]`
}

const functionOf = (name: string, args: readonly string[], lines: readonly string[]): string =>
  `def ${name}(${args.join(', ')}):\n${indented(lines.join('\n'))}`

/** For each unknown: the identifiers of itself and of its derivatives below the highest. */
export function stateIdentifiers({ unknowns }: System, identifiers: Identifiers): string[][] {
  const own = unknowns.map(({ name }, n) => identifiers.fresh(name, `y${n + 1}`))
  return unknowns.map(({ starts }, n) =>
    starts.map((_, primes) => (primes === 0 ? own[n] : identifiers.fresh(derivativeName(own[n], primes))))
  )
}

/** A lone name is unpacked with a comma. */
export const unpacked = (names: readonly string[]): string => (names.length > 1 ? names.join(', ') : `(${names[0]},)`)

class SystemWriter {
  private readonly states: string[][]
  private readonly meanings = new Map<string, Expression>()
  private readonly isDriven: boolean
  private readonly time: string
  private readonly above: string
  private readonly outer: StartPrinter

  constructor(
    private readonly system: System,
    private readonly identifiers: Identifiers,
    private readonly setting: Setting,
    private readonly needs: Needs
  ) {
    this.states = stateIdentifiers(system, identifiers)
    this.isDriven = system.unknowns.some(({ highest }) => holds(highest, setting.variable))
    this.time = this.isDriven ? identifiers.of(setting.variable) : identifiers.fresh('t')
    this.above = identifiers.fresh('above')
    this.setting = { ...setting, defined: [...setting.defined, ...this.states.flat(), this.above] }
    this.outer = new StartPrinter(identifiers, this.setting, needs, system)
  }

  private innerPrinter(): SlopePrinter {
    const { outer, meanings: states, above } = this
    return new SlopePrinter(this.identifiers, this.setting, this.needs, { outer, states, above })
  }

  /** The derivative of each of its states. */
  private slopesOf({ name, highest, place }: Unknown, own: readonly string[], printer: SlopePrinter): Expression[] {
    const definition = { name: derivativeName(own[0], own.length), locals: [], body: highest, place }
    const all: Expression[] = [...own.map((text) => printer.verbatim(text)), { kind: 'defined', definition, args: [] }]
    all.forEach((meaning, primes) => this.meanings.set(primed(name, primes), meaning))
    return all.slice(1)
  }

  /** The lines of the function. */
  write(): string[] {
    const { system, identifiers, outer, time } = this
    const inner = this.innerPrinter()
    const slopes = system.unknowns.flatMap((unknown, n) => this.slopesOf(unknown, this.states[n], inner))
    const results = slopes.map((slope) => inner.real(slope, []))
    const starts = system.unknowns.flatMap((unknown) => unknown.starts).map((start) => outer.real(start, []))
    const origin = outer.real(system.origin, [])
    const ofPieces = this.innerPrinter()
    const restarts = new Restarts(this.setting.variable, outer, ofPieces)
    for (const { highest } of system.unknowns) restarts.add(highest)
    restarts.places.delete(origin)
    const [slopesName, piecesName, y] = ['slopes', 'pieces', 'y'].map((name) => identifiers.fresh(name))
    const functions = [
      functionOf(
        slopesName,
        [time, y, ...(inner.hasRamps ? [this.above] : [])],
        [`${unpacked(this.states.flat())} = ${y}`, ...inner.lines, `return ${listOf(results)}`]
      )
    ]
    const given = [slopesName, `origin=${origin}`, `start=${listOf(starts)}`]
    if (inner.hasRamps) given.push('has_ramps=True')
    if (this.isDriven) given.push(`restarts=${listOf([...restarts.places])}`)
    if (restarts.pieces.size > 0) {
      functions.push(functionOf(piecesName, [time], [...ofPieces.lines, `return ${listOf([...restarts.pieces])}`]))
      given.push(`pieces=${piecesName}`)
    }
    const value = `return ${outer.routine('Equations', given)}`
    return [
      [...outer.lines, ...(outer.lines.length > 0 ? [''] : [])],
      ...functions.map((text) => [text, '']),
      value
    ].flat()
  }
}

/** The identifier of the function for a state's system. Equal systems are one function, and so are solved once. */
export function systemPython(state: ExpressionOf<'state'>, outside: Setting, needs: Needs): string {
  const { variable } = outside
  const parameters = parametersOf(state, variable)
  const whole = { ...state, args: [] }
  const setting = { ...outside, defined: definitionsIn(whole).map(({ name }) => name), branches: false }
  const print = (globals: ReadonlySet<string>, found: Needs): string => {
    const identifiers = new Identifiers([...new Set([...parameters, ...loopVariablesIn([whole])])], globals)
    const lines = new SystemWriter(state.system, identifiers, setting, found).write()
    const args = parameters.map((name) => identifiers.of(name))
    return functionOf('', args, lines).replace(/^ +$/gm, '')
  }
  // A first pass shows which global names no identifier may hide.
  const own = new Needs()
  print(new Set(), own)
  const text = print(own.globals, needs)
  const { systems } = needs
  const name = systems.get(text) ?? (systems.size > 0 ? `system_${systems.size + 1}` : 'system')
  systems.set(text, name)
  return name
}

/** The functions of all systems that printed code calls. */
export const systemDefinitions = ({ systems }: Needs): string[] =>
  [...systems].map(([text, name]) => text.replace('def (', `def ${name}(`))
