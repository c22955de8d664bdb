import type { ConstantName } from './constants'
import type { Place } from './formula-error'
import type { FunctionName } from './functions/table'

/** These names are never parameters. Any other function is one only where it is called. */
const RESERVED = new Set(
  'exp log ln log10 sqrt sin cos tan asin acos atan arcsin arccos arctan atan2 sinh cosh tanh erf erfc lgamma sinc'.split(
    ' '
  )
)
/** With the reserved ones, these may also be called with square brackets. */
const ALSO_NAMES = ['gamma', 'min', 'max', 'step', 'abs']

export const isOnlyFunction = (name = ''): boolean => RESERVED.has(name)
export const takesSquareBrackets = (name: string): boolean => RESERVED.has(name) || ALSO_NAMES.includes(name)

export type Operator = '+' | '-' | '*' | '/' | '^'
export type Relation = '<' | '<=' | '>' | '>=' | '==' | '!=' | 'and' | 'or'

/** An argument of a function of the user's own. */
export interface Local {
  name: string
}

/** `u = (x - x0)/w`, or with `locals` a function such as `line(E) = …`. */
export interface Definition {
  name: string
  locals: Local[]
  body: Expression
  place: Place
}

export interface Amount {
  species: string
  count: number
}

export interface Reaction {
  reactants: Amount[]
  products: Amount[]
  /** The rate constants. */
  forward: Expression
  backward?: Expression
  /** Where a rate looks like a whole rate law. */
  notes: string[]
}

/** A function of the variable that a differential equation or some reactions give. */
export interface Unknown {
  name: string
  /** Its highest derivative. */
  highest: Expression
  /** The initial values of itself and of its lower derivatives: as many as its order. */
  starts: Expression[]
  isSpecies: boolean
  place: Place
}

/** All differential equations and reactions that a model can see. */
export interface System {
  unknowns: Unknown[]
  reactions: Reaction[]
  /** Where the initial values stand. */
  origin: Expression
  /** The t of dA/dt, where a derivative is written so. */
  variable?: string
}

/**
 * A formula as it was written. Printers read this; numbers come from the graph built from it. The variable of a sum,
 * an integral or an equation is a name like any other, and is bound in all that the first argument uses.
 */
export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'pi' | 'imaginary' | 'infinity' }
  | { kind: 'constant'; name: ConstantName }
  /** `rank` orders the names as they were typed. */
  | { kind: 'name'; name: string; rank: number }
  | { kind: 'local'; local: Local }
  | { kind: 'negate'; operand: Expression }
  | { kind: 'binary'; operator: Operator; left: Expression; right: Expression }
  | { kind: 'call'; name: FunctionName; args: Expression[]; place?: Place }
  | { kind: 'defined'; definition: Definition; args: Expression[] }
  | { kind: 'curve'; name: string; args: Expression[]; place: Place }
  | { kind: 'relation'; operator: Relation; args: Expression[]; place: Place }
  | { kind: 'if'; args: Expression[]; place: Place }
  | { kind: 'convolve'; args: Expression[]; place: Place }
  /** The left and the right side: within `solve`, or as the whole model of an implicit curve. */
  | { kind: 'equation'; args: Expression[]; place: Place }
  /** An unknown of a system, or a derivative of it: at the variable, or at its one argument. */
  | { kind: 'state'; system: System; name: string; primes: number; args: Expression[]; place: Place }
  /** The body, then the limits. */
  | { kind: 'loop'; form: 'sum' | 'integral' | 'solve'; variable: string; args: Expression[]; place: Place }

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>

export const primed = (name: string, primes: number): string => name + "'".repeat(primes)

export const isInfinityName = (name: string): boolean => /^inf(inity)?$/i.test(name)

/** `inf` is a name like any other outside the limits of an integral, but nobody means a parameter by `A(inf)`. */
export function standsForInfinity(place: Expression): boolean {
  if (place.kind === 'negate') return standsForInfinity(place.operand)
  return place.kind === 'infinity' || (place.kind === 'name' && isInfinityName(place.name))
}

export const isSpecies = ({ system, name }: ExpressionOf<'state'>): boolean =>
  system.unknowns.some((unknown) => unknown.name === name && unknown.isSpecies)

export const formulasOf = ({ unknowns, origin }: System): Expression[] => [
  ...unknowns.flatMap(({ highest, starts }) => [highest, ...starts]),
  origin
]

/** Without the body of a definition, or the equations of a state. */
export function childrenOf(expression: Expression): Expression[] {
  if (expression.kind === 'negate') return [expression.operand]
  if (expression.kind === 'binary') return [expression.left, expression.right]
  return 'args' in expression ? expression.args : []
}

/** Every part of a formula and of the definitions and the system that it uses, each once, and each after its own parts. */
export function partsIn(expression: Expression): Expression[] {
  const parts = new Set<Expression>()
  const systems = new Set<System>()
  const visit = (part: Expression): void => {
    if (parts.has(part)) return
    if (part.kind === 'state' && !systems.has(part.system)) {
      systems.add(part.system)
      formulasOf(part.system).forEach(visit)
    }
    if (part.kind === 'defined') visit(part.definition.body)
    childrenOf(part).forEach(visit)
    parts.add(part)
  }
  visit(expression)
  return [...parts]
}

/** The number of its parts, of which some stand in it more than once: the x of a < x < b. */
export function writtenSize(expression: Expression): number {
  const sizes = new Map<Expression, number>()
  const sizeOf = (part: Expression): number => {
    const size = sizes.get(part) ?? childrenOf(part).reduce((total, child) => total + sizeOf(child), 1)
    sizes.set(part, size)
    return size
  }
  return sizeOf(expression)
}

/** Each comes after those that it uses. */
export function definitionsIn(expression: Expression): Definition[] {
  return [...new Set(partsIn(expression).flatMap((part) => (part.kind === 'defined' ? part.definition : [])))]
}

export function systemIn(expression: Expression): System | undefined {
  return partsIn(expression).find((part) => part.kind === 'state')?.system
}

/** The arguments of the user's functions that a formula uses. */
export function localsIn(expression: Expression): Local[] {
  return partsIn(expression).flatMap((part) => (part.kind === 'local' ? part.local : []))
}

type Ranks = ReadonlyMap<string, number>

/** Within a system's own formulas, a state brings no further names. */
function freeNames(expression: Expression, known: Map<Definition | System, Ranks>, isInSystem = false): Ranks {
  const ranks = new Map<string, number>()
  const note = (name: string, rank: number): void => void ranks.set(name, Math.min(rank, ranks.get(name) ?? rank))
  const visit = (part: Expression): void => {
    if (part.kind === 'name') note(part.name, part.rank)
    if (part.kind === 'defined') {
      const inner = known.get(part.definition) ?? freeNames(part.definition.body, known, isInSystem)
      known.set(part.definition, inner)
      inner.forEach((rank, name) => note(name, rank))
    }
    if (part.kind === 'state' && !isInSystem && !known.has(part.system))
      known.set(part.system, freeNames({ ...part, args: formulasOf(part.system) }, new Map(), true))
    if (part.kind === 'state') known.get(part.system)?.forEach((rank, name) => note(name, rank))
    if (part.kind !== 'loop') return childrenOf(part).forEach(visit)
    freeNames(part.args[0], known, isInSystem).forEach((rank, name) => name !== part.variable && note(name, rank))
    part.args.slice(1).forEach(visit)
  }
  visit(expression)
  return ranks
}

/** Variables and parameters, in the order in which the formula first names them. */
export function namesIn(expression: Expression): string[] {
  return [...freeNames(expression, new Map())].sort(([, a], [, b]) => a - b).map(([name]) => name)
}

/** How tightly an expression binds: relation 0, sum 1, product 2, sign 3, power 4, anything closed 5. */
export function precedenceOf(expression: Expression): number {
  if (expression.kind === 'relation' || expression.kind === 'equation') return 0
  if (expression.kind === 'negate') return 3
  return expression.kind === 'binary' ? { '+': 1, '-': 1, '*': 2, '/': 2, '^': 4 }[expression.operator] : 5
}

export const binary = (operator: Operator, left: Expression, right: Expression): Expression => ({
  kind: 'binary',
  operator,
  left,
  right
})
