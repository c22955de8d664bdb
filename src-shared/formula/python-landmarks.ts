/** Where an integrand peaks, bends or jumps, as formulas that a script can pass to its quadrature. */
import type { FunctionName } from './functions/table'
import { captureIn, holds, writtenOut } from './python-inline'
import { binary, childrenOf, type Expression, type ExpressionOf } from './syntax'

/** Definitions that call each other can stand for endless work. */
const MOST_STEPS = 20_000
const MOST_SHARES = 16
const INVERSES: Partial<Record<FunctionName, FunctionName>> = { exp: 'log', log: 'exp', expm1: 'log1p', log1p: 'expm1' }

const number = (value: number): Expression => ({ kind: 'number', value })
const ZERO = number(0)
const ONE = number(1)
const is = (part: Expression, value: number): boolean => part.kind === 'number' && part.value === value
const call = (name: FunctionName, argument: Expression): Expression => ({ kind: 'call', name, args: [argument] })

function negated(operand: Expression): Expression {
  return is(operand, 0) ? ZERO : operand.kind === 'negate' ? operand.operand : { kind: 'negate', operand }
}

function plus(a: Expression, b: Expression): Expression {
  if (is(a, 0) || is(b, 0)) return is(a, 0) ? b : a
  return b.kind === 'negate' ? binary('-', a, b.operand) : binary('+', a, b)
}

const minus = (a: Expression, b: Expression): Expression => plus(a, negated(b))
const times = (a: Expression, b: Expression): Expression => (is(a, 0) || is(b, 1) ? a : binary('*', a, b))
const over = (a: Expression, b: Expression): Expression => (is(a, 0) || is(b, 1) ? a : binary('/', a, b))

/** A measured curve in an integrand. */
export interface CurveUse {
  name: string
  /** The places at which its argument has this value. */
  placesOf: (knot: Expression) => Expression[]
}

/** A term of a sum. With `curve`, it is a multiple of a curve whose argument runs evenly with the variable. */
export interface Share {
  term: Expression
  curve?: CurveUse
}

export class Landmarks {
  readonly points: Expression[] = []
  readonly curves: CurveUse[] = []
  /** All parts that vary, with their definitions written out, but for those that hold an inner variable. */
  readonly parts: Expression[] = []
  private steps = 0

  /** They lie along `u`. `variable` is what a convolution runs over. */
  constructor(
    private readonly body: Expression,
    private readonly u: string,
    private readonly variable: string
  ) {
    this.visit(body, [])
  }

  private varies(part: Expression): boolean {
    return holds(part, this.u)
  }

  private opened(part: Expression): Expression {
    const opens = part.kind === 'defined' && ++this.steps < MOST_STEPS && !captureIn(part)
    return opens ? this.opened(writtenOut(part, this.variable)) : part
  }

  /** Every u at which a part has the value `target`, as far as that can be written down. */
  solutions(typed: Expression, target: Expression): Expression[] {
    if (!this.varies(typed) || ++this.steps > MOST_STEPS) return []
    const part = this.opened(typed)
    if (part.kind === 'name') return [target]
    if (part.kind === 'negate') return this.solutions(part.operand, negated(target))
    if (part.kind === 'binary') return this.solutionsOfOperation(part, target)
    if (part.kind !== 'call') return []
    const [argument] = part.args
    if (part.name === 'abs') return [target, negated(target)].flatMap((value) => this.solutions(argument, value))
    if (part.name === 'sqrt') return this.solutions(argument, times(target, target))
    const inverse = INVERSES[part.name]
    const isNeverMet = is(target, 0) || (target.kind === 'negate' && target.operand.kind === 'number')
    if (!inverse || (part.name === 'exp' && isNeverMet)) return []
    if (is(target, part.name === 'exp' ? 1 : 0)) return this.solutions(argument, part.name === 'log' ? ONE : ZERO)
    return this.solutions(argument, call(inverse, target))
  }

  private solutionsOfOperation({ operator, left, right }: ExpressionOf<'binary'>, target: Expression): Expression[] {
    const isLeft = this.varies(left)
    if (isLeft && this.varies(right)) {
      const factors = operator === '*' ? [left, right] : operator === '/' ? [left] : []
      return is(target, 0) ? factors.flatMap((factor) => this.solutions(factor, ZERO)) : []
    }
    const varying = isLeft ? left : right
    const other = isLeft ? right : left
    if (operator === '+') return this.solutions(varying, minus(target, other))
    if (operator === '-') return this.solutions(varying, isLeft ? plus(target, other) : minus(other, target))
    if (operator === '*') return this.solutions(varying, over(target, other))
    if (is(target, 0)) return isLeft ? this.solutions(varying, ZERO) : []
    if (operator === '/') return this.solutions(varying, isLeft ? times(target, other) : over(other, target))
    // A sum of squares has no zero.
    if (!isLeft || (target.kind === 'negate' && is(other, 2))) return []
    const root = is(other, 2) ? call('sqrt', target) : binary('^', target, over(ONE, other))
    const isEven = other.kind === 'number' && other.value % 2 === 0
    return (isEven ? [root, negated(root)] : [root]).flatMap((value) => this.solutions(varying, value))
  }

  /** The parts at whose zeros this one may change quickly. */
  private criticalParts(part: Expression): Expression[] {
    const isChoice = part.kind === 'call' && (part.name === 'min' || part.name === 'max')
    if (part.kind === 'relation' || isChoice) return [binary('-', part.args[0], part.args[1])]
    if (part.kind === 'call') return part.args
    if (part.kind !== 'binary') return []
    if (part.operator === '^') return [part.left, part.right]
    return part.operator === '/' ? [part.right] : []
  }

  private useOf({ name, args }: ExpressionOf<'curve'>): CurveUse {
    return { name, placesOf: (knot) => this.solutions(args[0], knot) }
  }

  /** `inner` are the variables of the sums and integrals between the integrand and this part. */
  private visit(typed: Expression, inner: readonly string[]): void {
    if (!this.varies(typed) || ++this.steps > MOST_STEPS) return
    const part = this.opened(typed)
    const isOuter = (place: Expression): boolean => !inner.some((name) => holds(place, name))
    const places =
      part.kind === 'convolve'
        ? this.ofConvolution(part)
        : this.criticalParts(part).flatMap((critical) => this.solutions(critical, ZERO))
    this.points.push(...places.filter(isOuter))
    if (isOuter(part)) this.parts.push(part)
    if (part.kind === 'curve' && isOuter(part)) this.curves.push(this.useOf(part))
    if (part.kind === 'convolve') return
    childrenOf(part).forEach((child, n) => {
      const isBody = part.kind === 'loop' && n === 0
      if (!isBody || part.variable !== this.u) this.visit(child, isBody ? [...inner, part.variable] : inner)
    })
  }

  private ofConvolution({ args }: ExpressionOf<'convolve'>): Expression[] {
    if (this.u !== this.variable) return []
    const [ofF, ofG] = args.slice(0, 2).map((side) => new Landmarks(side, this.u, this.variable).points)
    const sums = ofF.flatMap((a) => ofG.map((b) => plus(a, b)))
    return args[2] ? sums.flatMap((place) => this.solutions(args[2], place)) : sums
  }

  isLine(typed: Expression): boolean {
    const part = this.opened(typed)
    if (!this.varies(part) || part.kind === 'name') return true
    if (part.kind === 'negate') return this.isLine(part.operand)
    if (part.kind !== 'binary' || part.operator === '^') return false
    const { operator, left, right } = part
    return this.varies(right) ? operator !== '/' && !this.varies(left) && this.isLine(right) : this.isLine(left)
  }

  /** The body as a sum. */
  shares(typed = this.body, room = MOST_SHARES): Share[] {
    const part = this.varies(typed) ? this.opened(typed) : undefined
    const within = (inner: Expression, around: (term: Expression) => Expression): Share[] =>
      this.shares(inner, room).map((share) => ({ ...share, term: around(share.term) }))
    if (part?.kind === 'curve' && this.isLine(part.args[0])) return [{ term: typed, curve: this.useOf(part) }]
    if (part?.kind === 'negate') return within(part.operand, negated)
    if (part?.kind !== 'binary' || part.operator === '^') return [{ term: typed }]
    const { operator, left, right } = part
    if ((operator === '+' || operator === '-') && room > 1) {
      const first = this.shares(left, room - 1)
      return [...first, ...this.shares(operator === '+' ? right : negated(right), room - first.length)]
    }
    if (operator === '*' && !this.varies(left)) return within(right, (term) => binary('*', left, term))
    const isScaled = (operator === '*' || operator === '/') && !this.varies(right)
    return isScaled ? within(left, (term) => binary(operator, term, right)) : [{ term: typed }]
  }
}
