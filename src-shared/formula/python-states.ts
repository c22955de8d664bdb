/** What a script must know of the states in a formula. */
import { holds, named } from './python-inline'
import { childrenOf, type Definition, type Expression, type ExpressionOf, localsIn, namesIn } from './syntax'

/** What the function of a state's system takes. */
export const parametersOf = (state: ExpressionOf<'state'>, variable: string): string[] =>
  namesIn({ ...state, args: [] }).filter((name) => name !== variable)

/** Gives each state its place and its system's parameters as arguments, so that it depends on them as a call does. */
export function withStatesAsCalls(formula: Expression, variable: string): Expression {
  const copies = new Map<Definition, Definition>()
  const copyOf = (definition: Definition): Definition => {
    const copy = copies.get(definition) ?? { ...definition, body: of(definition.body) }
    copies.set(definition, copy)
    return copy
  }
  const of = (part: Expression): Expression => {
    if (part.kind === 'negate') return { ...part, operand: of(part.operand) }
    if (part.kind === 'binary') return { ...part, left: of(part.left), right: of(part.right) }
    if (!('args' in part)) return part
    const args = part.args.map(of)
    if (part.kind === 'defined') return { ...part, definition: copyOf(part.definition), args }
    if (part.kind !== 'state') return { ...part, args }
    return { ...part, args: [args[0] ?? named(variable), ...parametersOf(part, variable).map(named)] }
  }
  return of(formula)
}

/** Whether a formula or a definition in it has such a part. The equations of its states do not count. */
export function hasPart(formula: Expression, isMeant: (part: Expression) => boolean): boolean {
  const parts = new Set([formula])
  // The set grows as it is walked.
  for (const part of parts) {
    if (isMeant(part)) return true
    for (const child of childrenOf(part)) parts.add(child)
    if (part.kind === 'defined') parts.add(part.definition.body)
  }
  return false
}

/** Within its system, a state stands either at the variable or at the origin. An argument of a function may be either. */
export const isAtOrigin = ({ args: [at] }: ExpressionOf<'state'>, variable: string): boolean =>
  at !== undefined && !holds(at, variable) && localsIn(at).length === 0

export const followsStates = (formula: Expression, variable: string): boolean =>
  hasPart(formula, (part) => part.kind === 'state' && !isAtOrigin(part, variable))

/** The derivative of the state or unknown with this identifier. */
export const derivativeName = (identifier: string, primes: number): string =>
  `d${primes > 1 ? primes : ''}${identifier}`
