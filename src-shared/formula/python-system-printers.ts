/** The formulas within a system: those that hold at its origin, and those of its right-hand side. */
import { holds, writtenOut } from './python-inline'
import type { Identifiers } from './python-names'
import { type Bound, closed, type Code, type Needs, type Setting } from './python-printer'
import { RoutinePrinter } from './python-routine-printer'
import { followsStates, hasPart, isAtOrigin } from './python-states'
import { binary, type Expression, type ExpressionOf, primed, type System } from './syntax'

const isJump = (part: Expression): boolean =>
  part.kind === 'relation' || (part.kind === 'call' && (part.name === 'step' || part.name === 'sign'))

const isZero = (part: Expression): boolean => part.kind === 'number' && part.value === 0

function difference(a: Expression, b: Expression): Expression {
  if (isZero(b)) return a
  return isZero(a) ? { kind: 'negate', operand: b } : binary('-', a, b)
}

/** Here the variable is the origin, and a state is its initial value. */
export class StartPrinter extends RoutinePrinter {
  constructor(
    identifiers: Identifiers,
    setting: Setting,
    needs: Needs,
    private readonly system: System
  ) {
    super(identifiers, setting, needs)
  }

  override code(part: Expression, bound: Bound): Code {
    const isVariable = part.kind === 'name' && part.name === this.setting.variable && !bound.includes(part.name)
    return super.code(isVariable ? this.system.origin : part, bound)
  }

  protected state({ name, primes }: ExpressionOf<'state'>): Code {
    const { starts, highest } = this.system.unknowns.find((unknown) => unknown.name === name) ?? this.system.unknowns[0]
    return this.code(starts[primes] ?? highest, [])
  }
}

export interface Surroundings {
  /** Prints what stays the same along the solution. */
  outer: StartPrinter
  /** What stands for each state, and for the highest derivative of each unknown, by its name with primes. */
  states: ReadonlyMap<string, Expression>
  /** The identifier of the function that stands in for a jump in the states. */
  above: string
}

/** A jump that follows the states becomes a steep ramp, along which a solution can slide, as under dry friction. */
export class SlopePrinter extends RoutinePrinter {
  hasRamps = false

  constructor(
    identifiers: Identifiers,
    setting: Setting,
    needs: Needs,
    private readonly around: Surroundings
  ) {
    super(identifiers, setting, needs)
  }

  private follows(part: Expression): boolean {
    return followsStates(part, this.setting.variable)
  }

  /** What a state or a jump in the body of a function stands for may depend on the arguments. */
  private needsWritingOut(call: ExpressionOf<'defined'>): boolean {
    const { body, locals } = call.definition
    if (locals.length === 0) return false
    if (hasPart(body, (part) => part.kind === 'state' && part.args.length > 0)) return true
    return hasPart(body, isJump) && this.follows(call)
  }

  override code(part: Expression, bound: Bound): Code {
    const { variable } = this.setting
    if (part.kind === 'defined') {
      const isConstant = part.args.length === 0 && !holds(part, variable) && !this.follows(part)
      if (isConstant && !this.isSlope(part)) return this.around.outer.code(part, bound)
      if (this.needsWritingOut(part)) return this.code(writtenOut(part, variable), bound)
    }
    return (bound.length === 0 && this.ramped(part)) || super.code(part, bound)
  }

  private isSlope(part: Expression): boolean {
    return [...this.around.states.values()].includes(part)
  }

  protected state(part: ExpressionOf<'state'>, bound: Bound): Code {
    const meaning = this.around.states.get(primed(part.name, part.primes))
    if (!meaning || isAtOrigin(part, this.setting.variable)) return this.around.outer.code(part, bound)
    return this.code(meaning, [])
  }

  private above(a: Expression, b: Expression): string {
    this.hasRamps = true
    return `${this.around.above}(${this.text(difference(a, b), [])})`
  }

  private ramped(part: Expression): Code | undefined {
    const decisive = part.kind === 'if' ? part.args[0] : part
    if (!isJump(decisive) || !this.follows(decisive)) return undefined
    if (part.kind === 'if') {
      const choices = part.args.slice(1).map((choice) => this.text(choice, []))
      return closed(this.routine('blend', [this.truthOf(decisive), ...choices]))
    }
    if (part.kind === 'relation') return this.rampedRelation(part)
    if (part.kind !== 'call') return undefined
    const [u] = part.args
    const zero: Expression = { kind: 'number', value: 0 }
    return { text: `${part.name === 'sign' ? this.above(u, zero) : '1.0'} - ${this.above(zero, u)}`, precedence: 1 }
  }

  /** From 0 to 1. */
  private truthOf(part: Expression): string {
    if (part.kind === 'relation') return this.text(part, [])
    return isJump(part) ? `np.abs(${this.text(part, [])})` : `np.where(${this.text(part, [])} != 0, 1.0, 0.0)`
  }

  private rampedRelation({ operator, args: [a, b] }: ExpressionOf<'relation'>): Code | undefined {
    switch (operator) {
      case '>':
        return closed(this.above(a, b))
      case '<':
        return closed(this.above(b, a))
      case '>=':
        return { text: `1.0 - ${this.above(b, a)}`, precedence: 1 }
      case '<=':
        return { text: `1.0 - ${this.above(a, b)}`, precedence: 1 }
      case 'and':
        return closed(`np.minimum(${this.truthOf(a)}, ${this.truthOf(b)})`)
      case 'or':
        return closed(`np.maximum(${this.truthOf(a)}, ${this.truthOf(b)})`)
      default:
        return undefined
    }
  }
}
