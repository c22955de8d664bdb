/** A model from its text: definitions, and then the statement that gives its value. */
import { LIMITS } from '../limits'
import { listWords } from '../words'
import { FormulaError, located, type Place } from './formula-error'
import { DESCRIPTORS, type FunctionName, FUNCTIONS } from './functions/table'
import { isPlainFormula, writesImaginaryNumbers } from './marks'
import type { Text } from './parser'
import { spellingNotes } from './spelling-notes'
import { localOf, StatementParser, type Vocabulary } from './statement-parser'
import { type Statement, statementOf, statementsOf, statesIn } from './statements'
import { binary, type Definition, type Expression, namesIn, type Operator, systemIn, writtenSize } from './syntax'
import { SystemReader } from './system/system-reader'
import { COMPARISONS, isName, isPi, isSymbol, type Token, tokenize } from './tokenize'

/** What a formula can use beside its own text. */
export interface Scope {
  /** Statements that all datasets of a fit share. */
  definitions?: string
  /** The names of the measured curves. */
  curves?: readonly string[]
  /** `j` is the imaginary unit. */
  isComplex?: boolean
  /** The model may be an implicit curve, 0 = F(x, y). */
  allowsEquation?: boolean
}

/** Every link of a chain such as a + b + c is a level of the tree, which later passes walk recursively. */
const MOST_OPERANDS = 1500
const MOST_WRITTEN = 20_000
const IMAGINARY = new Map<string, Expression>([['j', { kind: 'imaginary' }]])

/** Reads the statements of one text in turn. Each can use the definitions before it. */
class Reader {
  readonly definitions = new Map<string, Definition>()
  readonly tokens: Token[]
  private readonly whole: Text
  /** The names that earlier statements took for parameters. */
  private readonly used = new Set<string>()

  constructor(
    text: string,
    source: string,
    private vocabulary: Vocabulary
  ) {
    this.whole = { source, text, compares: false }
    if (text.length > LIMITS.formulaLength)
      this.fail(`the formula is longer than ${LIMITS.formulaLength} characters. Shorten it.`, {
        position: LIMITS.formulaLength,
        length: 1
      })
    this.tokens = tokenize(text, source).slice(0, -1)
    const beyond = this.tokens.filter((token) => token.kind !== 'symbol').at(MOST_OPERANDS - 1)
    if (beyond) this.fail(`the formula has ${MOST_OPERANDS} or more numbers and names. Shorten it.`, beyond)
    this.whole.compares = this.tokens.some((token) => isSymbol(token, ...COMPARISONS))
    this.whole.hasImaginaryNumbers = writesImaginaryNumbers(text, statementOf(this.tokens).body)
  }

  /** Lets the statements use what another text defines, and the states of both. */
  learn(states: SystemReader | undefined, definitions: ReadonlyMap<string, Definition> = new Map()): void {
    this.vocabulary = { ...this.vocabulary, states }
    definitions.forEach((definition, name) => this.definitions.set(name, definition))
  }

  statements(): Statement[] {
    return statementsOf(this.tokens, this.vocabulary.states?.orders)
  }

  placeOf({ position, length }: Pick<Token, 'position' | 'length'>): Place {
    return { source: this.whole.source, text: this.whole.text, position, length }
  }

  fail(reason: string, token: Pick<Token, 'position' | 'length'>): never {
    throw new FormulaError(reason, this.placeOf(token))
  }

  /** The right-hand side. */
  valueOf({ target, update, body }: Statement, given = this.vocabulary.given, allowsEquation = false): Expression {
    const last = body.at(-1) ?? target
    const end = last ? last.position + last.length : 0
    if (body.length === 0)
      this.fail('the formula is empty. Type one, such as a*x + b.', {
        position: last ? end : this.whole.text.length,
        length: 1
      })
    const vocabulary = { ...this.vocabulary, definitions: this.definitions, given }
    const value = new StatementParser(this.whole, body, end, vocabulary).parse(allowsEquation)
    if (writtenSize(value) > MOST_WRITTEN)
      this.fail('this is too long once its calls are written out. Define the inner parts first.', body[0])
    if (!target || !update) return value
    const definition = this.definitions.get(target.text)
    if (!definition || definition.locals.length > 0)
      this.fail(`${target.text} has no value yet. Define it with = first.`, target)
    return binary(update as Operator, { kind: 'defined', definition, args: [] }, value)
  }

  private readPartOf(states: SystemReader, { head, body }: Required<Pick<Statement, 'head' | 'body'>>): void {
    const valueOf = (tokens: readonly Token[]): Expression => {
      const value = this.valueOf({ locals: [], body: [...tokens] })
      for (const name of namesIn(value)) this.used.add(name)
      return value
    }
    states.read(head, body, { valueOf, placeOf: this.placeOf.bind(this), fail: this.fail.bind(this) })
  }

  isState({ text }: Token): boolean {
    return this.vocabulary.states?.orders.has(text) ?? false
  }

  failOnState(target: Token): never {
    this.fail(
      `${target.text} is a state of the system. Write its initial value as ${target.text}(0) = …, or choose another name.`,
      target
    )
  }

  define(statement: Statement): void {
    const { target, head, body: tokens } = statement
    const { states } = this.vocabulary
    if (head) return this.readPartOf(states ?? new SystemReader(new Map()), { head, body: tokens })
    if (target && this.isState(target)) this.failOnState(target)
    if (!target)
      this.fail(
        'this statement defines nothing, and only the last one is the model. Write name = …, or join it to the next.',
        statement.body[0] ?? this.tokens[0]
      )
    if (isPi(target)) this.fail('pi is the number. Choose another name.', target)
    if (this.used.has(target.text) && !this.definitions.has(target.text))
      this.fail(
        `${target.text} is used before this definition. Move the definition up, or choose another name.`,
        target
      )
    const locals = statement.locals.map(({ text }) => ({ name: text }))
    const twice = statement.locals.find(({ text }, n) => locals.findIndex(({ name }) => name === text) < n)
    if (twice) this.fail(`${target.text} has two arguments called ${twice.text}. Rename one.`, twice)
    const body = this.valueOf(
      statement,
      new Map([...this.vocabulary.given, ...locals.map((local) => [local.name, localOf(local)] as const)])
    )
    for (const name of namesIn(body)) this.used.add(name)
    this.definitions.set(target.text, { name: target.text, locals, body, place: this.placeOf(target) })
  }

  /** `y = 2` over `x` is one product, as long as nothing uses y and nothing else speaks of two statements. */
  asOneStatement(statements: readonly Statement[]): Expression | undefined {
    const whole = statementOf(this.tokens)
    const { target } = whole
    const uses = ({ body }: Statement): boolean =>
      !isSymbol(body[0], '*', '/', '^') && body.some((token) => isName(token) && token.text === target?.text)
    const isUsed = target && !isPi(target) && statements.slice(1).some(uses)
    if (statements.length < 2 || !target || isUsed || !isPlainFormula(this.whole.text, this.tokens)) return undefined
    try {
      return this.valueOf(whole)
    } catch (error) {
      if (error instanceof FormulaError) return undefined
      throw error
    }
  }
}

function vocabularyOf({ curves = [], isComplex }: Scope): Vocabulary {
  return {
    definitions: new Map(),
    curves,
    functions: FUNCTIONS,
    given: isComplex ? IMAGINARY : new Map(),
    firstRank: 0
  }
}

function sharedReader(scope: Scope): Reader {
  return new Reader(scope.definitions ?? '', 'Definitions', { ...vocabularyOf(scope), firstRank: LIMITS.formulaLength })
}

/** A formula may use a state before its equation, so all states are found first. */
function statesOf(...readers: Reader[]): SystemReader | undefined {
  const orders = statesIn(...readers.map(({ tokens }) => tokens))
  return orders.size > 0 ? new SystemReader(orders) : undefined
}

function readShared(reader: Reader, states: SystemReader | undefined): ReadonlyMap<string, Definition> {
  reader.learn(states)
  if (reader.tokens.length > 0) for (const statement of reader.statements()) reader.define(statement)
  return reader.definitions
}

/** The shared definitions of a scope, by name. Their system need not be whole, since a model may go on with it. */
export function parseDefinitions(scope: Scope): ReadonlyMap<string, Definition> {
  const reader = sharedReader(scope)
  return readShared(reader, statesOf(reader))
}

/** The names that differential equations and reactions give, in a model and in its shared definitions. */
export function stateNames(formula: string, scope: Scope = {}): string[] {
  const states = statesOf(sharedReader(scope), new Reader(formula, 'Formula', vocabularyOf(scope)))
  return [...(states?.orders.keys() ?? [])]
}

const oneOf = ({ orders }: SystemReader): string =>
  orders.size > 1
    ? `${listWords([...orders.keys()], 6).replace(/ and (?!\d)/, ' or ')}, or a formula of them`
    : `${[...orders.keys()][0]}, or a formula of it`

/** A model that ends on its system: a single unknown is its value. */
function soleUnknown(reader: Reader, last: Statement, states: SystemReader): Expression {
  const names = [...states.orders.keys()]
  const end = last.body[last.body.length - 1]
  // An equation may have swallowed a last line that opens with a sign.
  const isOneLine = !last.body.slice(1).some(({ opensLine }) => opensLine)
  if (names.length === 1 && isOneLine) return states.stateOf(names[0], reader.placeOf(end))
  return reader.fail(`say what was measured, in a last line of its own: ${oneOf(states)}.`, {
    position: end.position + end.length,
    length: 1
  })
}

/** A model may pass over a shared system, but not over one in its own text. */
function failOnUnusedSystem(reader: Reader, { target, body }: Statement, states: SystemReader): never {
  const [first] = states.orders.keys()
  const meant = [...states.orders.keys()].find((name) => target?.text.replace(/_?[0₀]$/, '') === name) ?? first
  const start = target ? ` An initial value is written as ${meant}(0) = ….` : ''
  return reader.fail(
    `the last statement is what is fitted, and it does not use the system before it. End with what was measured: ${oneOf(states)}.${start}`,
    target ?? body[0]
  )
}

/** `F = 0` after a definition of F is an equation. Any other name on the left of the last statement is only a label. */
function lastValue(reader: Reader, statement: Statement, { allowsEquation }: Scope): Expression {
  const value = reader.valueOf(statement, undefined, allowsEquation && !statement.target)
  const { target } = statement
  if (target && reader.isState(target) && !systemIn(value)) reader.failOnState(target)
  const definition = target && reader.definitions.get(target.text)
  const isEquation = allowsEquation && definition?.locals.length === 0 && value.kind === 'number'
  return target && isEquation
    ? { kind: 'equation', args: [{ kind: 'defined', definition, args: [] }, value], place: reader.placeOf(target) }
    : value
}

/** Throws a `FormulaError` that points at the character. */
export function parseFormula(formula: string, scope: Scope = {}): Expression {
  const shared = sharedReader(scope)
  const reader = new Reader(formula, 'Formula', vocabularyOf(scope))
  const states = statesOf(shared, reader)
  reader.learn(states, readShared(shared, states))
  const statements = reader.statements()
  const joined = states ? undefined : reader.asOneStatement(statements)
  if (joined) return joined
  const last = statements.at(-1) ?? { locals: [], body: [] }
  for (const statement of last.head ? statements : statements.slice(0, -1)) reader.define(statement)
  const value = last.head && states ? soleUnknown(reader, last, states) : lastValue(reader, last, scope)
  if (states && systemIn(value)) states.complete()
  else if (states && statements.some(({ head }) => head)) failOnUnusedSystem(reader, last, states)
  return value
}

/** What a valid formula spells in a way that other programs read differently. */
export function notesOnSpelling(text: string, source = 'Formula'): string[] {
  return spellingNotes(text, tokenize(text)).map(({ token, message }) => located({ ...token, source, text }, message))
}

const TEMPLATE_VOCABULARY: Vocabulary = {
  ...vocabularyOf({ isComplex: true }),
  functions: new Map((Object.keys(DESCRIPTORS) as FunctionName[]).map((name) => [name, name]))
}
const templates = new Map<string, Expression>()

/** A formula in a descriptor, which may also call the functions that cannot be typed. */
export function parseTemplate(formula: string): Expression {
  let expression = templates.get(formula)
  if (!expression) {
    const reader = new Reader(formula, 'Formula', TEMPLATE_VOCABULARY)
    expression = reader.valueOf({ locals: [], body: reader.tokens })
    templates.set(formula, expression)
  }
  return expression
}
