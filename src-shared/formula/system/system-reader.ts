/** Gathers equations, reactions and initial values into one system. A model's own go on from the shared ones. */
import { LIMITS } from '../../limits'
import { listWords } from '../../words'
import { FormulaError, type Place } from '../formula-error'
import { type Expression, type ExpressionOf, isOnlyFunction, primed, standsForInfinity, type System } from '../syntax'
import { isName, isPi, outermost, type Token } from '../tokenize'
import { type Head, type Orders, placeIn } from './heads'
import { isolated } from './isolate'
import { massAction, reactionsIn } from './reactions'
import type { Source } from './source'

type NamedHead = Exclude<Head, { kind: 'reaction' }>

interface Given {
  value: Expression
  place: Place
}

const ZERO: Expression = { kind: 'number', value: 0 }

export class SystemReader {
  /** Formulas point at it while it is still being filled. */
  readonly system: System = { unknowns: [], reactions: [], origin: ZERO }
  private readonly equations = new Map<string, Given>()
  private readonly species = new Map<string, Place>()
  private readonly starts = new Map<string, Given>()
  /** Where the initial values stand, as it was typed. */
  private origin?: string

  constructor(readonly orders: Orders) {}

  stateOf(name: string, place: Place, primes = 0, args: Expression[] = []): ExpressionOf<'state'> {
    return { kind: 'state', system: this.system, name, primes, args, place }
  }

  /** The t of a derivative that is written dA/dt. */
  noteVariable(variable: string | undefined, place: Place): void {
    if (variable === undefined) return
    const known = this.system.variable ?? variable
    if (this.orders.has(variable))
      throw new FormulaError(
        `${variable} is a state, and a derivative is taken by the variable. Write dt below the bar.`,
        place
      )
    if (known !== variable)
      throw new FormulaError(
        `a system has one variable, and another derivative is taken by ${known}. Write d${known} here too.`,
        place
      )
    this.system.variable = variable
  }

  /** `tokens` are the whole statement. */
  read(head: Head, tokens: readonly Token[], source: Source): void {
    if (head.kind === 'reaction') return this.readReaction(tokens, source)
    const right = tokens.slice(head.equals + 1)
    if (right.length === 0) source.fail('a value is missing after "=".', tokens[head.equals])
    const left = tokens.slice(0, head.equals)
    if (head.kind === 'equation') this.readEquation(head, left, right, source)
    else this.readStart(head, left, right, source)
  }

  private checkName(token: Token, isSpecies: boolean, source: Source): void {
    const { text } = token
    if (isPi(token) || (token.kind === 'name' && isOnlyFunction(text)))
      source.fail(`${text} has a meaning of its own. Choose another name.`, token)
    if (!isSpecies && this.equations.has(text)) source.fail(`${text} has an equation already. Keep one.`, token)
    if ((isSpecies ? this.equations : this.species).has(text))
      source.fail(
        `${text} has both an equation and a reaction. Write its other gains and losses as reactions too, as in 0 -> ${text} : feed and ${text} -> 0 : k.`,
        token
      )
  }

  private readReaction(tokens: readonly Token[], source: Source): void {
    const reactions = reactionsIn(tokens, source)
    for (const token of tokens.slice(0, outermost(tokens, ':')).filter(isName)) {
      this.checkName(token, true, source)
      if (!this.species.has(token.text)) this.species.set(token.text, source.placeOf(token))
    }
    this.system.reactions.push(...reactions)
  }

  private readEquation({ name, primes }: NamedHead, left: Token[], right: Token[], source: Source): void {
    this.checkName(name, false, source)
    const isHighest = (part: Expression): boolean =>
      part.kind === 'state' && part.name === name.text && part.primes === primes
    const value = isolated(source.valueOf(left), source.valueOf(right), isHighest)
    const highest = primed(name.text, primes)
    if (!value) source.fail(`this equation cannot be solved for ${highest}. Write it as ${highest} = ….`, name)
    this.equations.set(name.text, { value, place: source.placeOf(name) })
  }

  private readStart({ name, primes }: NamedHead, left: Token[], right: Token[], source: Source): void {
    const order = this.orders.get(name.text)
    const state = primed(name.text, primes)
    const place = source.placeOf(name)
    if (order === undefined)
      source.fail(`${name.text} has an initial value, but no equation or reaction. Add one, or check the name.`, name)
    if (primes >= order)
      source.fail(`the equation of ${name.text} gives ${state}, so that takes no initial value. Remove it.`, name)
    if (this.starts.get(state)?.place.source === place.source)
      source.fail(`${state} has an initial value already. Keep one.`, name)
    this.noteVariable(left[1].variable, place)
    this.readOrigin(placeIn(left) ?? [], name, source)
    this.starts.set(state, { value: source.valueOf(right), place })
  }

  private readOrigin(tokens: readonly Token[], name: Token, source: Source): void {
    if (tokens.length === 0) source.fail(`say where this value holds, as in ${name.text}(0).`, name)
    const text = tokens.map((token) => (token.kind === 'number' ? Number(token.text) : token.text)).join('')
    if (this.origin !== undefined && this.origin !== text)
      source.fail(`all initial values must stand at one place, and the others stand at ${this.origin}.`, tokens[0])
    this.origin = text
    this.system.origin = source.valueOf(tokens)
    if (standsForInfinity(this.system.origin))
      source.fail(
        `a value cannot be given at infinity. Give the one at the start, as in ${name.text}(0) = ….`,
        tokens[0]
      )
  }

  private startsOf(name: string, order: number, place: Place): Expression[] {
    const states = Array.from({ length: order }, (_, primes) => primed(name, primes))
    const missing = this.species.has(name) ? [] : states.filter((state) => !this.starts.has(state))
    if (missing.length > 0)
      throw new FormulaError(
        `the initial ${missing.length > 1 ? 'values' : 'value'} of ${listWords(missing)} ${missing.length > 1 ? 'are' : 'is'} missing. Add ${missing.map((state) => `${state}(${this.origin ?? 0}) = …`).join('; ')} with a number, or with a new name to have it fitted.`,
        place
      )
    return states.map((state) => this.starts.get(state)?.value ?? ZERO)
  }

  /** Fills in the unknowns, once all statements are read. */
  complete(): void {
    let states = 0
    for (const [name, order] of this.orders) {
      const equation = this.equations.get(name)
      const place = equation?.place ?? this.species.get(name)
      if (!place) continue
      states += order
      if (states > LIMITS.states)
        throw new FormulaError(`the system has more than ${LIMITS.states} states. Use fewer.`, place)
      const highest = equation?.value ?? massAction(name, this.system.reactions, (other) => this.stateOf(other, place))
      const starts = this.startsOf(name, order, place)
      this.system.unknowns.push({ name, highest, starts, isSpecies: !equation, place })
    }
  }
}
