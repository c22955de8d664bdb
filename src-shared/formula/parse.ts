/**
 * Recursive descent over
 *   sum     = product { (+|-) product }
 *   product = signed { (*|/) signed | power }      the second form is an implied product, as in 2x
 *   signed  = (+|-) signed | power
 *   power   = atom [ ^ signed | superscript ]
 */
import { LIMITS } from '../limits'
import { closestWord } from '../words'
import { DESCRIPTORS, FUNCTIONS, type Operation } from './functions/table'
import { type Expression, FormulaError, isOnlyFunction, type Operator } from './syntax'
import { type Token, tokenize } from './tokenize'

/** Every link of a chain such as a + b + c is a level of the tree, which later passes walk recursively. */
const MOST_OPERATORS = 1500

const binary = (operator: Operator, left: Expression, right: Expression): Expression => ({
  kind: 'binary',
  operator,
  left,
  right
})

class Parser {
  private index = 0
  private depth = 0

  constructor(
    private readonly formula: string,
    private readonly tokens: Token[],
    private readonly functions: ReadonlyMap<string, Operation> = FUNCTIONS
  ) {}

  parse(): Expression {
    this.skipLeftSide()
    if (this.next.kind === 'end') this.fail('the formula is empty. Type one, such as a*x + b.')
    const expression = this.sum()
    if (this.index < this.tokens.length - 1) this.failOnLeftover()
    return expression
  }

  private get next(): Token {
    return this.tokens[this.index]
  }

  private at(...symbols: string[]): boolean {
    return this.next.kind === 'symbol' && symbols.includes(this.next.text)
  }

  private take(): Token {
    return this.tokens[this.index++]
  }

  private fail(reason: string, token: Token = this.next): never {
    throw new FormulaError(reason, this.formula, token.position, token.length)
  }

  private failOnLeftover(): never {
    if (this.at(')', ']')) this.fail('this bracket closes nothing. Remove it, or open one before it.')
    if (this.at(','))
      this.fail('a comma only separates the arguments of a function. Write decimals with a point, as in 0.5.')
    if (this.at('=')) this.fail('only a single name may stand before "=". Type just the right-hand side.')
    this.fail(`an operator is missing before "${this.next.text}". Write * for a product.`)
  }

  /** `y = ...` and `f(x, a) = ...` mean their right-hand side. */
  private skipLeftSide(): void {
    const equals = this.tokens.findIndex((token) => token.kind === 'symbol' && token.text === '=')
    if (equals < 1 || FUNCTIONS.has(this.tokens[0].text)) return
    const shape = this.tokens.slice(0, equals).map((token) => (token.kind === 'symbol' ? token.text : token.kind))
    if (/^(name|quoted)(\(name(,name)*\))?$/.test(shape.join(''))) this.index = equals + 1
  }

  private sum(): Expression {
    let left = this.product()
    while (this.at('+', '-')) left = binary(this.take().text as Operator, left, this.product())
    return left
  }

  private product(): Expression {
    let left = this.signed()
    for (let divided = false; ;) {
      if (this.at('*', '/')) {
        divided = this.at('/')
        left = binary(this.take().text as Operator, left, this.signed())
      } else if (this.impliesProduct()) {
        if (divided)
          this.fail('it is unclear whether this factor is above or below the fraction bar. Add * or brackets.')
        left = binary('*', left, this.power())
      } else return left
    }
  }

  /** Two bare names in a row may be a column name with a space in it, so they are never multiplied. */
  private impliesProduct(): boolean {
    if (this.at('(', '[')) return true
    if (this.next.kind !== 'name' && this.next.kind !== 'quoted') return false
    const previous = this.tokens[this.index - 1]
    const isFunction =
      FUNCTIONS.has(this.next.text) || (this.next.text === 'e' && this.tokens[this.index + 1].text === '^')
    return previous.kind !== 'name' || isFunction || isPi(previous) || isPi(this.next)
  }

  private signed(): Expression {
    if (++this.depth > LIMITS.formulaNesting)
      this.fail(`the formula is nested more than ${LIMITS.formulaNesting} deep. Simplify it.`)
    const sign = this.at('+', '-') ? this.take().text : undefined
    const operand = sign ? this.signed() : this.power()
    this.depth--
    return sign === '-' ? { kind: 'negate', operand } : operand
  }

  private power(): Expression {
    const first = this.next
    const base = this.atom()
    if (this.next.kind === 'superscript') return binary('^', base, signedNumber(Number(this.take().text)))
    if (!this.at('^')) return base
    this.take()
    const isE = first.kind === 'name' && first.text === 'e'
    // e^2 is far more often the elementary charge squared than 7.389.
    const isExponential = isE && this.next.kind !== 'number'
    const exponent = this.signed()
    if (isE && this.tokens[this.index - 1].kind === 'number' && this.next.kind === 'name')
      this.fail('it is unclear whether this factor is part of the exponent. Add * or brackets.')
    return isExponential ? { kind: 'call', name: 'exp', args: [exponent] } : binary('^', base, exponent)
  }

  private atom(): Expression {
    if (this.at('(', '[')) {
      const opening = this.take()
      const inner = this.sum()
      this.close(opening)
      return inner
    }
    if (this.next.kind === 'end')
      this.fail('the formula ends too early. Add a number or a name, or remove the last operator.')
    const token = this.take()
    if (token.kind === 'number') {
      if (!Number.isFinite(Number(token.text))) this.fail('this number is too large. The limit is 1.8e308.', token)
      return { kind: 'number', value: Number(token.text) }
    }
    if (token.kind === 'quoted') return { kind: 'name', name: token.text, position: token.position }
    if (token.kind !== 'name')
      this.fail(`a number, a name or an opening bracket must stand before "${token.text}".`, token)
    if (isPi(token)) return { kind: 'pi' }
    const isFunction = FUNCTIONS.has(token.text)
    if (this.at('(') || (isFunction && this.at('['))) return this.call(token)
    // Read as a parameter, the sin of sin^2(x) would fit quite another curve without a word.
    if (isOnlyFunction(token.text)) {
      this.fail(
        `${token.text} is a function, and needs its argument in brackets straight after it, as in ${token.text}(x) or ${token.text}(x)^2.`,
        token
      )
    }
    return { kind: 'name', name: token.text, position: token.position }
  }

  private close(opening: Token): void {
    const closing = opening.text === '(' ? ')' : ']'
    if (this.next.kind === 'end') this.fail(`this bracket is never closed. Add "${closing}".`, opening)
    if (this.at(')', ']') && !this.at(closing)) this.fail(`the open bracket needs "${closing}" here.`)
    if (!this.at(closing)) this.failOnLeftover()
    this.take()
  }

  private call(token: Token): Expression {
    const name = this.functions.get(token.text)
    if (!name) {
      const similar = closestWord(token.text, FUNCTIONS.keys())
      const advice = similar ? `Did you mean "${similar}"?` : `For a product, write ${token.text}*(...).`
      this.fail(`"${token.text}" is not a function. ${advice}`, token)
    }
    const opening = this.take()
    const args = [this.sum()]
    while (this.at(',')) {
      this.take()
      args.push(this.sum())
    }
    this.close(opening)
    const { args: expected, folds } = DESCRIPTORS[name]
    if (folds) {
      if (args.length < 2) this.fail(`${name} takes two or more arguments, as in ${name}(x, 0).`, token)
      return args.reduce((left, right) => ({ kind: 'call', name, args: [left, right] }))
    }
    if (expected.length === 2 && args.length !== 2)
      this.fail(`${name} takes two arguments, as in ${name}(${expected.join(', ')}).`, token)
    if (expected.length === 1 && args.length !== 1)
      this.fail(`${name} takes one argument. Write decimals with a point, as in 0.5.`, token)
    return { kind: 'call', name, args }
  }
}

function isPi(token: Token): boolean {
  return token.kind === 'name' && (token.text === 'pi' || token.text === 'π')
}

function signedNumber(value: number): Expression {
  return value < 0 ? { kind: 'negate', operand: { kind: 'number', value: -value } } : { kind: 'number', value }
}

/** Throws a `FormulaError` that points at the character. */
export function parseFormula(formula: string): Expression {
  if (formula.length > LIMITS.formulaLength) {
    throw new FormulaError(
      `the formula is longer than ${LIMITS.formulaLength} characters. Shorten it.`,
      formula,
      LIMITS.formulaLength
    )
  }
  const tokens = tokenize(formula)
  const operands = tokens.filter((token) => token.kind !== 'symbol')
  if (operands.length > MOST_OPERATORS) {
    throw new FormulaError(
      `the formula has more than ${MOST_OPERATORS} numbers and names. Shorten it.`,
      formula,
      operands[MOST_OPERATORS].position
    )
  }
  return new Parser(formula, tokens).parse()
}

const EVERY_FUNCTION = new Map((Object.keys(DESCRIPTORS) as Operation[]).map((name) => [name, name]))
const templates = new Map<string, Expression>()

/** A formula in a descriptor, which may also call the functions that cannot be typed. */
export function parseTemplate(formula: string): Expression {
  const expression = templates.get(formula) ?? new Parser(formula, tokenize(formula), EVERY_FUNCTION).parse()
  templates.set(formula, expression)
  return expression
}
