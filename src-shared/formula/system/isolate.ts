/** Solves an equation as textbooks write it, m·x″ + c·x′ + k·x = F, for its highest derivative. */
import { binary, childrenOf, type Expression } from '../syntax'

const negated = (part: Expression): Expression =>
  part.kind === 'negate' ? part.operand : { kind: 'negate', operand: part }

const isZero = (part: Expression): boolean => part.kind === 'number' && part.value === 0

/** a − (b + c) as a − b − c. */
function less(whole: Expression, part: Expression): Expression {
  if (part.kind === 'binary' && part.operator === '+') return less(less(whole, part.left), part.right)
  if (part.kind === 'binary' && part.operator === '-') return binary('+', less(whole, part.left), part.right)
  return isZero(whole) ? negated(part) : binary('-', whole, part)
}

/** Undefined unless the derivative stands once on the left, under nothing but sums and factors. */
export function isolated(
  left: Expression,
  right: Expression,
  isWanted: (part: Expression) => boolean
): Expression | undefined {
  const holds = (part: Expression): boolean => isWanted(part) || childrenOf(part).some(holds)
  if (isWanted(left)) return right
  if (left.kind === 'negate') return isolated(left.operand, negated(right), isWanted)
  if (left.kind !== 'binary' || holds(left.left) === holds(left.right)) return undefined
  const isFirst = holds(left.left)
  const inner = isFirst ? left.left : left.right
  const other = isFirst ? left.right : left.left
  if (left.operator === '+') return isolated(inner, less(right, other), isWanted)
  if (left.operator === '-') return isolated(inner, isFirst ? binary('+', right, other) : less(other, right), isWanted)
  if (left.operator === '*') return isolated(inner, binary('/', right, other), isWanted)
  return left.operator === '/' && isFirst ? isolated(inner, binary('*', right, other), isWanted) : undefined
}
