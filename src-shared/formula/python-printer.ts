/** A formula as NumPy code. What takes a routine, such as an integral, is left to a subclass. */
import type { ConstantName } from './constants'
import { DESCRIPTORS, type FunctionName } from './functions/table'
import { type Domain, domainOf, mayBranch, takesComplex } from './python-complex'
import { freeNamesOf, holds, writtenOut } from './python-inline'
import { curveIdentifier, type Identifiers } from './python-names'
import {
  binary,
  type Definition,
  type Expression,
  type ExpressionOf,
  type Local,
  partsIn,
  precedenceOf
} from './syntax'

export type Routine =
  | 'series'
  | 'integral'
  | 'solve'
  | 'convolve'
  | 'convolve_measured'
  | 'without_overflow'
  | 'states'
  | 'Equations'
  | 'blend'

/** What printed code expects its script to define. */
export class Needs {
  readonly functions = new Set<FunctionName>()
  readonly routines = new Set<Routine>()
  readonly constants = new Set<ConstantName>()
  readonly curves = new Set<string>()
  /** The identifier of each system's function, by its text. */
  readonly systems = new Map<string, string>()
  /** The identifiers of all these, and of Python's own functions. */
  readonly globals = new Set<string>()
}

export interface Setting {
  /** What a convolution runs over. */
  variable: string
  curves: readonly string[]
  /** The names of all definitions, which no argument may hide. */
  defined: readonly string[]
  /** A root, a power or a logarithm of a negative number is complex. */
  branches: boolean
}

/** Code, and how tightly it binds, on the scale of `precedenceOf`. */
export interface Code {
  text: string
  precedence: number
}

/** The variables of the sums, integrals and equations around a place. */
export type Bound = readonly string[]

const CLOSED = 5
export const closed = (text: string): Code => ({ text, precedence: CLOSED })
export const indented = (text: string): string => text.replace(/^/gm, '    ')
const bracketed = ({ text, precedence }: Code, least: number): string => (precedence < least ? `(${text})` : text)

/** 1 ± erf(u) as erfc(∓u), which keeps the digits of its tail. */
function asErfc(part: Expression): Expression | undefined {
  if (part.kind !== 'binary' || (part.operator !== '+' && part.operator !== '-')) return undefined
  const { left, right, operator } = part
  const isOne = (side: Expression): boolean => side.kind === 'number' && side.value === 1
  const other = isOne(left) ? right : operator === '+' && isOne(right) ? left : undefined
  if (other?.kind !== 'call' || other.name !== 'erf') return undefined
  return { ...other, name: 'erfc', args: operator === '-' ? other.args : [{ kind: 'negate', operand: other.args[0] }] }
}

export abstract class Printer {
  /** The definitions that the printed code uses, each after those that it uses itself. */
  readonly lines: string[] = []
  protected readonly locals = new Map<Local, string>()
  private readonly printed = new Map<Definition, Map<string, string>>()
  private readonly byText = new Map<string, string>()

  constructor(
    protected readonly identifiers: Identifiers,
    protected readonly setting: Setting,
    protected readonly needs: Needs
  ) {}

  protected abstract loop(part: ExpressionOf<'loop'>, bound: Bound): Code
  protected abstract convolution(part: ExpressionOf<'convolve'>, bound: Bound): Code
  protected abstract state(part: ExpressionOf<'state'>, bound: Bound): Code

  private domainOf(part: Expression): Domain {
    return this.setting.branches ? domainOf(part) : 'real'
  }

  protected global(identifier: string): string {
    this.needs.globals.add(identifier)
    return identifier
  }

  protected curve(name: string): string {
    this.needs.curves.add(name)
    return this.global(curveIdentifier(name, this.setting.curves))
  }

  text(part: Expression, bound: Bound): string {
    return this.code(part, bound).text
  }

  /** For a place that takes only real numbers. */
  real(part: Expression, bound: Bound): string {
    return this.domainOf(part) === 'real' ? this.text(part, bound) : `np.real(${this.text(part, bound)})`
  }

  code(typed: Expression, bound: Bound): Code {
    const part = asErfc(typed) ?? typed
    switch (part.kind) {
      case 'number':
        // Python's integers grow without bound, and NumPy cannot compute with one such as 10**23.
        return closed(/^\d+$/.test(String(part.value)) ? `${part.value}.0` : String(part.value))
      case 'pi':
        return closed('np.pi')
      case 'infinity':
        return closed('np.inf')
      case 'imaginary':
        return closed('1j')
      case 'constant':
        this.needs.constants.add(part.name)
        return closed(`${this.global('const')}.${part.name}`)
      case 'name':
        return closed(this.identifiers.of(part.name))
      case 'local':
        return closed(this.locals.get(part.local) ?? 'np.nan')
      case 'negate':
        return { text: `-${bracketed(this.code(part.operand, bound), 4)}`, precedence: precedenceOf(part) }
      case 'binary':
        return this.operation(part, bound)
      case 'equation': {
        const [left, right] = part.args
        const rest = part.args.filter((side) => side.kind !== 'number' || side.value !== 0)
        return this.code(rest.length === 1 ? rest[0] : binary('-', left, right), bound)
      }
      case 'call':
        return this.call(part, bound)
      case 'defined':
        return this.defined(part, bound)
      case 'state':
        return this.state(part, bound)
      case 'curve':
        return closed(`${this.curve(part.name)}(${this.real(part.args[0], bound)})`)
      case 'relation':
        // NumPy adds truth values as "or", and refuses to subtract them.
        return closed(`np.where(${this.condition(part, bound)}, 1.0, 0.0)`)
      case 'if': {
        const [condition, first, second] = part.args
        const choices = [first, second].map((choice) => this.text(choice, bound))
        return closed(`np.where(${this.condition(condition, bound)}, ${choices.join(', ')})`)
      }
      case 'convolve':
        return this.convolution(part, bound)
      case 'loop':
        return this.loop(part, bound)
    }
  }

  private operation(part: ExpressionOf<'binary'>, bound: Bound): Code {
    const left = this.code(part.left, bound)
    const right = this.code(part.right, bound)
    const precedence = precedenceOf(part)
    if (part.operator !== '^')
      return { text: `${bracketed(left, precedence)} ${part.operator} ${bracketed(right, precedence + 1)}`, precedence }
    if (this.setting.branches && mayBranch(part)) return closed(`np.emath.power(${left.text}, ${right.text})`)
    const exponent = part.right.kind === 'number' ? part.right.value : bracketed(right, CLOSED)
    return { text: `${bracketed(left, CLOSED)}**${exponent}`, precedence }
  }

  private condition(part: Expression, bound: Bound): string {
    if (part.kind !== 'relation') return `${this.real(part, bound)} != 0`
    const { operator, args } = part
    if (operator !== 'and' && operator !== 'or') return args.map((side) => this.real(side, bound)).join(` ${operator} `)
    return args.map((side) => `(${this.condition(side, bound)})`).join(operator === 'and' ? ' & ' : ' | ')
  }

  private call(part: ExpressionOf<'call'>, bound: Bound): Code {
    const { name, args } = part
    const inner = (): string =>
      args.map((arg) => (takesComplex(name) ? this.text(arg, bound) : this.real(arg, bound))).join(', ')
    const isReal = this.domainOf(args[0]) === 'real'
    if (this.setting.branches && mayBranch(part))
      return closed(name === 'log1p' ? `np.emath.log(1 + (${inner()}))` : `np.emath.${name}(${inner()})`)
    if (name === 'abs' && !isReal) return closed(`np.abs(${inner()})`)
    if (name === 'cbrt' && !isReal)
      return closed(`(lambda _u: _u ** (1 / 3) if np.iscomplexobj(_u) else np.cbrt(_u))(${inner()})`)
    this.needs.functions.add(name)
    return closed(`${this.global(DESCRIPTORS[name].python ?? name)}(${inner()})`)
  }

  /** A definition that holds the variable of a sum around it becomes a function of that variable. */
  private defined(part: ExpressionOf<'defined'>, bound: Bound): Code {
    const { definition, args } = part
    const { variable } = this.setting
    // A convolution runs over the variable in the arguments too.
    if (args.some((arg) => holds(arg, variable)) && partsIn(definition.body).some(({ kind }) => kind === 'convolve'))
      return this.code(writtenOut(part, variable), bound)
    const passed = [...freeNamesOf(definition.body)].filter((name) => bound.includes(name))
    const key = JSON.stringify(passed)
    const variants = this.printed.get(definition) ?? new Map<string, string>()
    this.printed.set(definition, variants)
    const identifier = variants.get(key) ?? this.define(definition, passed)
    variants.set(key, identifier)
    // Python raises an error where one of its own floats is divided by 0.
    const given = args.map((arg) => this.text(arg, bound).replace(/^0\.0$/, 'np.float64(0)'))
    const all = [...given, ...passed.map((name) => this.identifiers.of(name))]
    return closed(all.length > 0 ? `${identifier}(${all.join(', ')})` : identifier)
  }

  private define(definition: Definition, passed: Bound): string {
    const { identifiers, setting } = this
    const { name, locals, body } = definition
    const inSight = [...freeNamesOf(body)].map((free) => identifiers.of(free))
    const needed = new Set([...inSight, ...setting.defined, ...this.byText.values()])
    for (const local of locals)
      if (!this.locals.has(local)) this.locals.set(local, identifiers.local(local.name, needed))
    const args = [...locals.map((local) => this.locals.get(local)), ...passed.map((free) => identifiers.of(free))]
    const value = this.text(body, passed)
    // The formulas of indexed data each bring their own copy of a shared definition.
    const key = JSON.stringify([name, args, value])
    const known = this.byText.get(key)
    if (known) return known
    const identifier = identifiers.fresh(name)
    this.byText.set(key, identifier)
    this.lines.push(
      args.length > 0
        ? `def ${identifier}(${args.join(', ')}):\n${indented(`return ${value}`)}`
        : `${identifier} = ${value}`
    )
    return identifier
  }
}
