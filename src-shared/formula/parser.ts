/**
 * Recursive descent over
 *   choice  = either [ ? choice : choice | if either else choice ]
 *   either  = both { or both }
 *   both    = compare { and compare }
 *   compare = not compare | sum { (<|<=|>|>=|==|!=) sum }
 *   sum     = product { (+|-) product }
 *   product = signed { (*|/) signed | power }      the second form is an implied product, as in 2x
 *   signed  = (+|-) signed | power
 *   power   = atom [ ^ signed | superscript ]
 * What names and calls stand for is left to a subclass.
 */
import { LIMITS } from '../limits'
import { FormulaError, type Place } from './formula-error'
import { binary, type Expression, type Operator, type Relation, takesSquareBrackets } from './syntax'
import { COMPARISONS, isName, isPi, isSymbol, isWord, type Token } from './tokenize'

export interface Text {
  source: string
  text: string
  /** Only beside a comparison are `and`, `or`, `if` and `else` words of the language. Elsewhere they are names. */
  compares: boolean
  /** `2j` is an imaginary number, whatever a lone `j` is. */
  hasImaginaryNumbers?: boolean
}

function signedNumber(value: number): Expression {
  return value < 0 ? { kind: 'negate', operand: { kind: 'number', value: -value } } : { kind: 'number', value }
}

export abstract class Parser {
  protected index = 0
  protected readonly tokens: readonly Token[]
  private depth = 0

  /** `end` is where the statement stops in the text. */
  constructor(
    protected readonly whole: Text,
    tokens: readonly Token[],
    end: number
  ) {
    this.tokens = [...tokens, { kind: 'end', text: '', position: end, length: 1 }]
  }

  /** A number, a name or a call, whose first token has been taken. */
  protected abstract operand(token: Token): Expression

  /** Whether `e` is still a free name, so that e^x is the exponential. */
  protected abstract isFree(name: string): boolean

  protected get next(): Token {
    return this.tokens[this.index]
  }

  protected at(...symbols: string[]): boolean {
    return isSymbol(this.next, ...symbols)
  }

  private atKeyword(...words: string[]): boolean {
    return this.whole.compares && isWord(this.next, ...words)
  }

  protected take(): Token {
    return this.tokens[this.index++]
  }

  protected placeOf({ position, length }: Token): Place {
    return { source: this.whole.source, text: this.whole.text, position, length }
  }

  protected fail(reason: string, token: Token = this.next): never {
    throw new FormulaError(reason, this.placeOf(token))
  }

  protected failOnLeftover(): never {
    if (this.at(')', ']')) this.fail('this bracket closes nothing. Remove it, or open one before it.')
    if (this.at(','))
      this.fail('a comma only separates the arguments of a function. Write decimals with a point, as in 0.5.')
    if (this.at(';')) this.fail('a semicolon ends a statement. Separate arguments with a comma.')
    if (this.at('='))
      this.fail('only a single name may stand before "=". Type just the right-hand side, or compare with ==.')
    if (this.next.kind === 'symbol') this.fail(`"${this.next.text}" has no meaning here. Remove it.`)
    this.fail(`an operator is missing before "${this.next.text}". Write * for a product.`)
  }

  protected close(opening: Token): void {
    const closing = opening.text === '(' ? ')' : ']'
    if (this.next.kind === 'end') this.fail(`this bracket is never closed. Add "${closing}".`, opening)
    if (this.at(')', ']') && !this.at(closing)) this.fail(`the open bracket needs "${closing}" here.`)
    if (!this.at(closing)) this.failOnLeftover()
    this.take()
  }

  private nested(read: () => Expression): Expression {
    if (++this.depth > LIMITS.formulaNesting)
      this.fail(`the formula is nested more than ${LIMITS.formulaNesting} deep. Simplify it.`)
    const expression = read()
    this.depth--
    return expression
  }

  protected choice(): Expression {
    const first = this.joined('or')
    const isQuestion = this.at('?')
    if (!isQuestion && !this.atKeyword('if')) return first
    const mark = this.take()
    const second = this.nested(() => (isQuestion ? this.choice() : this.joined('or')))
    if (isQuestion ? !this.at(':') : !this.atKeyword('else'))
      this.fail(`this condition lacks its other case. Write ${isQuestion ? 'c ? a : b' : 'a if c else b'}.`, mark)
    this.take()
    const otherwise = this.nested(() => this.choice())
    const args = isQuestion ? [first, second, otherwise] : [second, first, otherwise]
    return { kind: 'if', args, place: this.placeOf(mark) }
  }

  private joined(operator: 'and' | 'or'): Expression {
    const part = (): Expression => (operator === 'or' ? this.joined('and') : this.comparison())
    let left = part()
    while (
      this.atKeyword(operator, operator.toUpperCase()) ||
      (this.whole.compares && this.at(operator === 'or' ? '|' : '&'))
    ) {
      const place = this.placeOf(this.take())
      left = { kind: 'relation', operator, args: [left, part()], place }
    }
    return left
  }

  /** a < x < b holds where both comparisons do. */
  private comparison(): Expression {
    const following = this.tokens[this.index + 1]
    if (this.atKeyword('not') && following.kind !== 'end' && (following.kind !== 'symbol' || isSymbol(following, '(')))
      return this.denied(() => this.comparison())
    let left = this.sum()
    let whole: Expression | undefined
    while (this.at(...COMPARISONS)) {
      const mark = this.take()
      const place = this.placeOf(mark)
      const right = this.sum()
      const link: Expression = { kind: 'relation', operator: mark.text as Relation, args: [left, right], place }
      whole = whole ? { kind: 'relation', operator: 'and', args: [whole, link], place } : link
      left = right
    }
    return whole ?? left
  }

  /** After `not`, `~` or `!`. */
  private denied(read: () => Expression): Expression {
    const place = this.placeOf(this.take())
    return { kind: 'relation', operator: '==', args: [this.nested(read), { kind: 'number', value: 0 }], place }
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
    const { next } = this
    if (this.at('(', '[') || next.kind === 'dotted') return true
    if (!isName(next) || this.atKeyword('and', 'or', 'AND', 'OR', 'if', 'else')) return false
    const previous = this.tokens[this.index - 1]
    const following = this.tokens[this.index + 1]
    const isFunction =
      takesSquareBrackets(next.text) || isSymbol(following, '(') || (next.text === 'e' && following.text === '^')
    return previous.kind !== 'name' || isFunction || isPi(previous) || isPi(next)
  }

  private signed(): Expression {
    return this.nested(() => {
      const sign = this.at('+', '-') ? this.take().text : undefined
      const operand = sign ? this.signed() : this.power()
      return sign === '-' ? { kind: 'negate', operand } : operand
    })
  }

  private power(): Expression {
    const first = this.next
    const base = this.withPart(this.atom())
    if (this.next.kind === 'superscript') return binary('^', base, signedNumber(Number(this.take().text)))
    if (!this.at('^')) return base
    this.take()
    const isE = isWord(first, 'e') && this.isFree('e')
    // e^2 is far more often the elementary charge squared than 7.389.
    const isExponential = (isE && this.next.kind !== 'number') || isEulersNumber(base)
    const exponent = this.signed()
    if (isE && this.tokens[this.index - 1].kind === 'number' && this.impliesFactor())
      this.fail('it is unclear whether this factor is part of the exponent. Add * or brackets.')
    return isExponential ? { kind: 'call', name: 'exp', args: [exponent] } : binary('^', base, exponent)
  }

  /** Python's (…).real */
  private withPart(whole: Expression): Expression {
    if (!this.at('.real', '.imag')) return whole
    return { kind: 'call', name: this.take().text === '.real' ? 're' : 'im', args: [whole] }
  }

  private impliesFactor(): boolean {
    return this.next.kind === 'name' && !this.atKeyword('and', 'or', 'if', 'else')
  }

  private atom(): Expression {
    if (this.at('(', '[')) {
      const opening = this.take()
      const inner = this.choice()
      this.close(opening)
      return inner
    }
    if (this.next.kind === 'end')
      this.fail('the formula ends too early. Add a number or a name, or remove the last operator.')
    if (this.whole.compares && this.at('~', '!')) return this.denied(() => this.atom())
    if (this.at('|')) this.fail('"|" has no meaning here. Write abs(...) for an absolute value.')
    const token = this.take()
    if (token.kind === 'symbol' || token.kind === 'superscript')
      this.fail(`a number, a name or an opening bracket must stand before "${token.text}".`, token)
    return this.operand(token)
  }
}

export const EULERS_NUMBER: Expression = { kind: 'call', name: 'exp', args: [{ kind: 'number', value: 1 }] }

const isEulersNumber = (expression: Expression): boolean => expression === EULERS_NUMBER
