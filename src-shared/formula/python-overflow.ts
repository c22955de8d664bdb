/** Whether the body of a sum, an integral or an equation needs numbers beyond the range of doubles. */
import { DESCRIPTORS } from './functions/table'
import { holds } from './python-inline'
import { type Expression, type ExpressionOf, partsIn } from './syntax'

function steepCallsIn(part: Expression): ExpressionOf<'call'>[] {
  return partsIn(part).flatMap((inner) => (inner.kind === 'call' && 'steep' in DESCRIPTORS[inner.name] ? inner : []))
}

const factorsOf = (part: Expression): Expression[] =>
  part.kind === 'binary' && part.operator === '*' ? [part.left, part.right].flatMap(factorsOf) : [part]

/** Without the places at which it was typed, and with a definition as its name. */
function shapeOf(part: Expression): string {
  return JSON.stringify(part, (key, value: { name?: string }) =>
    ['rank', 'place', 'system'].includes(key) ? undefined : key === 'definition' ? value.name : value
  )
}

/** eᵘ/(eᵘ ± 1)², as in Debye's integral, is 0 wherever it overflows. */
function isBell({ left, right }: ExpressionOf<'binary'>): boolean {
  const [above, ...others] = steepCallsIn(left)
  const exponent = right.kind === 'binary' && right.operator === '^' ? right.right : undefined
  if (exponent?.kind !== 'number' || exponent.value < 2) return false
  const isAlike = ({ args }: ExpressionOf<'call'>): boolean => shapeOf(args[0]) === shapeOf(above.args[0])
  return others.length === 0 && factorsOf(left).includes(above) && steepCallsIn(right).every(isAlike)
}

/** It can read ∞/∞ or ∞·0 where it is not small. A product of plain exponentials does so only far out in a tail. */
export function mayOverflow(body: Expression, u: string): boolean {
  const isSteep = (side: Expression): boolean => holds(side, u) && steepCallsIn(side).length > 0
  return partsIn(body).some((part) => {
    if (part.kind === 'call') return /^(log|lambertw)/.test(part.name) && isSteep(part.args[0])
    if (part.kind !== 'binary' || !isSteep(part.left) || !isSteep(part.right)) return false
    if (part.operator === '/') return !isBell(part)
    return part.operator === '*' && steepCallsIn(part).some(({ name }) => name !== 'exp')
  })
}
