/** What the names and calls in a statement stand for. */
import { closestWord, count, didYouMean } from '../words'
import { CONSTANT_NAMES } from './constants'
import { BY_MODULE, FOREIGN, type Foreign, MODULES, rootShorthand } from './foreign'
import { type Form, FORM_NAMES, FORMS } from './forms'
import { DESCRIPTORS, FUNCTION_NAMES, type FunctionName, FUNCTIONS } from './functions/table'
import { EULERS_NUMBER, Parser, type Text } from './parser'
import { isOtherFunction, meantFunction } from './slips'
import {
  binary,
  type Definition,
  type Expression,
  isInfinityName,
  isOnlyFunction,
  type Local,
  localsIn,
  namesIn,
  primed,
  standsForInfinity,
  takesSquareBrackets
} from './syntax'
import type { SystemReader } from './system/system-reader'
import { depthChange, isName, isPi, isSymbol, isWord, primesIn, type Token, tokenize } from './tokenize'

/** What a statement can name, beside parameters. */
export interface Vocabulary {
  definitions: ReadonlyMap<string, Definition>
  curves: readonly string[]
  functions: ReadonlyMap<string, FunctionName>
  /** Names that stand for an expression: the arguments of a function, and `j` for complex data. */
  given: ReadonlyMap<string, Expression>
  /** Added to the position of a name for its rank. */
  firstRank: number
  /** Where there are differential equations or reactions. */
  states?: SystemReader
}

const CONSTANT_MODULES = ['const', 'constants']
const NUMBER_WORDS = ['no', 'one', 'two', 'three']

export const localOf = (local: Local): Expression => ({ kind: 'local', local })

export class StatementParser extends Parser {
  /** The variables of the sums, integrals and equations that are open. */
  private readonly bound: string[] = []
  private isInLimit = false

  constructor(
    whole: Text,
    tokens: readonly Token[],
    end: number,
    private readonly vocabulary: Vocabulary
  ) {
    super(whole, tokens, end)
  }

  parse(allowsEquation = false): Expression {
    const expression = allowsEquation ? this.sides() : this.choice()
    if (this.next.kind !== 'end') this.failOnLeftover()
    return expression
  }

  private sides(): Expression {
    const left = this.choice()
    if (!this.at('=')) return left
    const place = this.placeOf(this.take())
    return { kind: 'equation', args: [left, this.choice()], place }
  }

  protected isFree(name: string): boolean {
    const { given, definitions, states } = this.vocabulary
    return !this.bound.includes(name) && !given.has(name) && !definitions.has(name) && !states?.orders.has(name)
  }

  protected operand(token: Token): Expression {
    if (token.kind === 'number') return this.number(token)
    if (token.kind === 'dotted') return this.dotted(token)
    const { states, given } = this.vocabulary
    const isHidden = this.bound.includes(token.text) || given.get(token.text)?.kind === 'local'
    if (states?.orders.has(token.text) && !isHidden) return this.state(token, states)
    if (primesIn(this.next) > 0)
      this.fail(`${token.text} has no differential equation, so it takes no prime. Add ${token.text}' = ….`, token)
    if (isPi(token) && !(this.at('(') && isSymbol(this.tokens[this.index + 1], ')'))) return { kind: 'pi' }
    const isCalled =
      token.kind === 'name'
        ? this.at('(') || (takesSquareBrackets(token.text) && this.at('['))
        : this.at('(') && this.vocabulary.curves.includes(token.text)
    return isCalled ? this.call(token) : this.name(token)
  }

  /** `A`, `A'` or `A(x - lag)`. */
  private state(token: Token, states: SystemReader): Expression {
    const primes = primesIn(this.next)
    const order = states.orders.get(token.text) ?? 1
    if (primes > order)
      this.fail(`the equation of ${token.text} gives no derivative beyond ${primed(token.text, order)}.`, token)
    if (primes > 0) states.noteVariable(this.next.variable, this.placeOf(this.take()))
    const isCalled = this.at('(')
    const args = isCalled ? this.arguments() : []
    if (isCalled && args.length !== 1) this.failOnCount(token, ['x'])
    if (args.some(standsForInfinity))
      this.fail(
        `a system is not solved out to infinity. Write a number by which ${token.text} has settled, or its final value as a formula of the parameters.`,
        token
      )
    return states.stateOf(token.text, this.placeOf(token), primes, args)
  }

  private number(token: Token): Expression {
    const value = Number(token.text)
    if (!Number.isFinite(value)) this.fail('this number is too large. The limit is 1.8e308.', token)
    const isImaginary = isWord(this.next, 'j', 'i') && this.next.position === token.position + token.length
    // In a script with real data, 2i may still be twice the index of the values.
    const isInScript = this.whole.hasImaginaryNumbers && (this.next.text === 'j' || value === 1)
    const hasUnit = this.vocabulary.given.get('j')?.kind === 'imaginary' || isInScript
    if (!isImaginary || !hasUnit || this.bound.includes(this.next.text)) return { kind: 'number', value }
    this.take()
    return value === 1 ? { kind: 'imaginary' } : binary('*', { kind: 'number', value }, { kind: 'imaginary' })
  }

  private name(token: Token): Expression {
    const { text } = token
    const { given, definitions, curves, firstRank } = this.vocabulary
    const free: Expression = { kind: 'name', name: text, rank: firstRank + token.position }
    // Read as a parameter, the sin of sin^2(x) would fit quite another curve without a word.
    if (token.kind === 'name' && isOnlyFunction(text))
      this.fail(
        `${text} is a function, and needs its argument in brackets straight after it, as in ${text}(x) or ${text}(x)^2.`,
        token
      )
    if (this.bound.includes(text)) return free
    const meaning = given.get(text)
    const definition = definitions.get(text)
    if (meaning && (meaning.kind !== 'imaginary' || !definition)) return meaning
    if (definition?.locals.length === 0) return { kind: 'defined', definition, args: [] }
    if (definition || curves.includes(text))
      this.fail(`${text} is a ${definition ? 'function' : 'curve'}, and needs an argument, as in ${text}(x).`, token)
    return this.isInLimit && isInfinityName(text) ? { kind: 'infinity' } : free
  }

  /** const.kB, np.pi, scipy.special.jv(…) or TMath::Exp(…). */
  private dotted(token: Token): Expression {
    const path = token.text.split(/\.|::/)
    const [module, last] = path.slice(-2)
    const isConstant = CONSTANT_MODULES.includes(module) || (module === 'sc' && !this.at('('))
    if (isConstant) return this.constant(token, last)
    if (path.length === 2 && /^(real|imag)$/.test(last) && !MODULES.has(module))
      return { kind: 'call', name: last === 'real' ? 're' : 'im', args: [this.name({ ...token, text: module })] }
    const own = path.findIndex((part) => !MODULES.has(part))
    const name = path.slice(own < 0 ? -1 : own).join('.')
    const special = BY_MODULE.get(`${module}.${last}`)
    if (own !== 0 && /^(pi|e|inf)$/i.test(name)) {
      if (this.at('(')) this.arguments()
      return /^e$/i.test(name) ? EULERS_NUMBER : { kind: /^pi$/i.test(name) ? 'pi' : 'infinity' }
    }
    if (this.at('(')) return special ? this.foreign(token, special) : this.builtIn(token, name)
    return this.fail(
      `"${token.text}" is not known. A constant is written as const.kB, and a name with a point in quotes.`,
      token
    )
  }

  private constant(token: Token, spelling: string): Expression {
    if (spelling === 'j' || spelling === 'pi') return { kind: spelling === 'j' ? 'imaginary' : 'pi' }
    const name = CONSTANT_NAMES.get(spelling)
    const advice = (): string =>
      didYouMean(
        spelling,
        [...CONSTANT_NAMES.keys()].filter(({ length }) => length >= spelling.length)
      ) || ' Type its value instead.'
    return name ? { kind: 'constant', name } : this.fail(`there is no constant "${spelling}".${advice()}`, token)
  }

  private arguments(read: (index: number) => Expression = () => this.choice()): Expression[] {
    const opening = this.take()
    const args = this.at(')') ? [] : [read(0)]
    while (this.at(',')) {
      this.take()
      args.push(read(args.length))
    }
    this.close(opening)
    return args
  }

  private failOnCount(token: Token, names: readonly string[]): never {
    const expected = `${token.text} takes ${NUMBER_WORDS[names.length] ? count(names.length, 'argument').replace(/\d/, NUMBER_WORDS[names.length]) : count(names.length, 'argument')}`
    const advice =
      names.length === 1 ? '. Write decimals with a point, as in 0.5.' : `, as in ${token.text}(${names.join(', ')}).`
    return this.fail(expected + advice, token)
  }

  /** The user's own names come before those of the language. */
  private call(token: Token): Expression {
    const { definitions, curves } = this.vocabulary
    const definition = definitions.get(token.text)
    const isCurve = curves.includes(token.text)
    if (!definition?.locals.length && !isCurve) return this.builtIn(token, token.text)
    const names = definition?.locals.length ? definition.locals.map(({ name }) => name) : ['x']
    const args = this.arguments()
    if (args.length !== names.length) this.failOnCount(token, names)
    if (definition) this.checkReach(token, definition, args)
    return definition?.locals.length
      ? { kind: 'defined', definition, args }
      : { kind: 'curve', name: token.text, args, place: this.placeOf(token) }
  }

  /** After `u = x - E`, the argument of `line(E) = exp(-u^2)` would do nothing, and every line lie at the same E. */
  private checkReach(token: Token, { locals, body }: Definition, args: readonly Expression[]): void {
    const used = localsIn(body)
    const lost = locals.find((local, n) => {
      const arg = args[n]
      const given = arg.kind === 'name' ? arg.name : arg.kind === 'local' ? arg.local.name : undefined
      return given !== local.name && !used.includes(local) && namesIn(body).includes(local.name)
    })
    if (lost)
      this.fail(
        `the argument ${lost.name} of ${token.text} does not reach the definitions that it uses. Make those functions of ${lost.name} too.`,
        token
      )
  }

  private builtIn(token: Token, spelling: string): Expression {
    const small = spelling.toLowerCase()
    const { functions } = this.vocabulary
    const isMeantAsName = token.kind === 'name' && !this.isFree(spelling) && !takesSquareBrackets(spelling)
    const form = FORM_NAMES.get(small)
    const name = functions.get(spelling) ?? functions.get(small)
    // J0(1 + x) and K0(x - 1) are more often a parameter without its *.
    const foreign = /^[A-Z]\d$/.test(token.text) ? undefined : FOREIGN.get(small)
    if (isMeantAsName && !functions.has(spelling)) return this.failOnUnknown(token)
    if (form) return this.form(token, form)
    const index = token.kind === 'name' ? this.indexAhead() : undefined
    const shorthand = index === undefined ? undefined : rootShorthand(spelling, index)
    if (shorthand) {
      this.index += 3
      return this.written(token, shorthand, new Map())
    }
    // beta(1) is no call, since beta takes two arguments.
    if (name === 'beta' && index !== undefined) return this.indexed(token, index)
    if (name) return this.known(token, name)
    if (foreign) return this.foreign(token, foreign)
    if (small === 'and' || small === 'or')
      return this.folded(
        token,
        (left, right) => ({
          kind: 'relation',
          operator: small,
          args: [left, right],
          place: this.placeOf(token)
        }),
        () => this.condition()
      )
    const isIndexed = index !== undefined && this.isFree(token.text) && !closestWord(token.text, FUNCTION_NAMES)
    return isIndexed ? this.indexed(token, index) : this.failOnUnknown(token)
  }

  /** The whole number that stands alone in the brackets that come next. */
  private indexAhead(): number | undefined {
    const [, index, closing] = this.tokens.slice(this.index, this.index + 3)
    return index.kind === 'number' && /^\d+$/.test(index.text) && isSymbol(closing, ')')
      ? Number(index.text)
      : undefined
  }

  /** MATLAB's p(1). */
  private indexed(token: Token, index: number): Expression {
    this.index += 3
    return { kind: 'name', name: `${token.text}[${index}]`, rank: this.vocabulary.firstRank + token.position }
  }

  private failOnUnknown(token: Token): never {
    const { definitions, curves } = this.vocabulary
    const own = [...definitions.values()].flatMap(({ name, locals }) => (locals.length > 0 ? name : []))
    const spelling = token.text.split(/\.|::/).at(-1) ?? ''
    const similar = this.isFree(token.text)
      ? (closestWord(spelling, [...own, ...curves]) ??
        meantFunction(spelling, [...FUNCTIONS.keys(), ...FORM_NAMES.keys()]))
      : undefined
    const advice = similar
      ? `Did you mean "${similar}"?`
      : token.kind === 'dotted' || isOtherFunction(spelling)
        ? 'Define it on a line above, as in f(u) = ….'
        : `For a product, write ${token.text}*(...). Or define it on a line above.`
    return this.fail(`"${token.text}" is not a function. ${advice}`, token)
  }

  private folded(
    token: Token,
    join: (left: Expression, right: Expression) => Expression,
    read?: () => Expression
  ): Expression {
    const args = this.arguments(read)
    if (args.length < 2) this.fail(`${token.text} takes two or more arguments, as in ${token.text}(x, 0).`, token)
    return args.reduce(join)
  }

  private known(token: Token, name: FunctionName): Expression {
    const { args: names, folds } = DESCRIPTORS[name]
    const place = this.placeOf(token)
    const call = (called: FunctionName, ...args: Expression[]): Expression => ({
      kind: 'call',
      name: called,
      args,
      place
    })
    if (folds) return this.folded(token, (left, right) => call(name, left, right))
    const args = this.arguments()
    // In log(1,5) the comma is more likely a decimal mark than the start of a base.
    const hasBase = name === 'log' && args.length === 2 && (token.text === 'LOG' || token.kind === 'dotted')
    if (hasBase) return binary('/', call('log', args[0]), call('log', args[1]))
    if (name === 'normcdf' && args.length === 3) return call(name, binary('/', binary('-', args[0], args[1]), args[2]))
    if (args.length !== names.length) this.failOnCount(token, names)
    return call(token.text === 'LOG' ? 'log10' : name, ...args)
  }

  /** Its formula, with the arguments in place. Those may be named, as in norm.pdf(x, loc=m). */
  private foreign(token: Token, [signature, formula]: Foreign): Expression {
    const slots = signature
      .split(', ')
      .filter(Boolean)
      .map((slot) => slot.split('='))
    const names = slots.map(([name]) => name)
    const given = new Map<string, Expression>()
    const args = this.arguments((index) => {
      const keyword = isName(this.next) && isSymbol(this.tokens[this.index + 1], '=') ? this.take() : undefined
      if (keyword) this.take()
      if (keyword && (!names.includes(keyword.text) || given.has(keyword.text)))
        this.fail(`${token.text} takes each of ${names.join(', ')} once.`, keyword)
      const value = this.choice()
      given.set(keyword?.text ?? names[index], value)
      return value
    })
    for (const [name, usual] of slots)
      if (!given.has(name) && usual) given.set(name, { kind: 'number', value: Number(usual) })
    if (args.length > names.length || names.some((name) => !given.has(name))) this.failOnCount(token, names)
    return this.written(token, formula, given)
  }

  /** A formula of ours that stands for a token. */
  private written(token: Token, formula: string, given: ReadonlyMap<string, Expression>): Expression {
    const tokens = tokenize(formula)
      .slice(0, -1)
      .map((part) => ({ ...part, position: token.position, length: token.length }))
    const vocabulary = { ...this.vocabulary, definitions: new Map(), curves: [], given, states: undefined }
    return new StatementParser({ ...this.whole, compares: true }, tokens, token.position, vocabulary).parse()
  }

  private form(token: Token, form: Form): Expression {
    const place = this.placeOf(token)
    const { signature, counts } = FORMS[form]
    const refuse = (): never => this.fail(`${token.text} is written as ${signature}.`, token)
    const checked = (args: Expression[]): Expression[] => (counts.includes(args.length) ? args : refuse())
    if (form === 'convolve') return { kind: form, args: checked(this.arguments()), place }
    if (form === 'if')
      return {
        kind: form,
        args: checked(this.arguments((index) => (index === 0 ? this.condition() : this.choice()))),
        place
      }
    const variable = this.variableAhead() ?? refuse()
    const [body, , ...limits] = checked(
      this.arguments((index) => (index === 0 ? this.body(form, variable) : index === 1 ? this.skipped() : this.limit()))
    )
    return { kind: 'loop', form, variable, args: [body, ...limits], place }
  }

  /** Spreadsheets compare with a single =. */
  private condition(): Expression {
    const read = this.sides()
    return read.kind === 'equation' ? { ...read, kind: 'relation', operator: '==' } : read
  }

  /** The name that is the second argument of the call whose bracket comes next. */
  private variableAhead(): string | undefined {
    let depth = 0
    for (let at = this.index; at < this.tokens.length; at++) {
      const [token, name, after] = this.tokens.slice(at, at + 3)
      depth += depthChange(token)
      if (depth === 0) break
      if (depth === 1 && isSymbol(token, ','))
        return isName(name) && !isPi(name) && isSymbol(after, ',', ')') ? name.text : undefined
    }
    return undefined
  }

  private body(form: Form, variable: string): Expression {
    const place = this.placeOf(this.next)
    this.bound.push(variable)
    const body = form === 'solve' ? this.sides() : this.choice()
    this.bound.pop()
    if (form !== 'solve' || body.kind === 'equation') return body
    const args =
      body.kind === 'relation' && body.operator === '==' ? body.args : [body, { kind: 'number', value: 0 } as const]
    return { kind: 'equation', args, place }
  }

  private skipped(): Expression {
    this.take()
    return { kind: 'number', value: 0 }
  }

  private limit(): Expression {
    const wasInLimit = this.isInLimit
    this.isInLimit = true
    const limit = this.choice()
    this.isInLimit = wasInLimit
    return limit
  }
}
