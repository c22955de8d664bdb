/** Tells the statements of a system from all others, by their tokens alone. */
import { ARROWS, isName, isSymbol, isWord, outermost, primesIn, type Token } from '../tokenize'
import { type Quotient, quotientAt, withLeftArrows, withoutBrackets, withPrimes } from './notation'

/** For each state, the order of its equation. */
export type Orders = ReadonlyMap<string, number>

export type Head =
  | { kind: 'reaction' }
  /** `equals` is the index of "=". An equation's name and primes are those of its highest derivative. */
  | { kind: 'equation' | 'start'; name: Token; primes: number; equals: number }

/** A text with no such token has no system. */
export const marksSystem = (token: Token, at: number, tokens: readonly Token[]): boolean =>
  primesIn(token) > 0 || isSymbol(token, ...ARROWS, ':') || quotientAt(tokens, at) !== undefined

/** What stands in the brackets, if the left side is no more than `A(…)` or `A'(…)`. */
export function placeIn(left: readonly Token[]): Token[] | undefined {
  const call = left.slice(primesIn(left[1]) > 0 ? 2 : 1)
  const isCall = isName(left[0]) && isSymbol(call[0], '(') && outermost(call, ')') === call.length - 1
  return isCall ? call.slice(1, -1) : undefined
}

export function headOf(line: readonly Token[], states: Orders): Head | undefined {
  if (outermost(line, ...ARROWS) >= 0) return { kind: 'reaction' }
  const equals = outermost(line, '=')
  if (equals < 1) return undefined
  const left = line.slice(0, equals)
  const counts = left.map((token, at) => (isName(token) ? primesIn(left[at + 1]) : 0))
  const primes = Math.max(...counts)
  const name = left[counts.indexOf(primes)]
  const place = placeIn(left)
  const isAtVariable = place?.length === 1 && isWord(place[0], 'x', 't')
  if (primes > 0)
    return { kind: place && !isAtVariable && name === left[0] ? 'start' : 'equation', name, primes, equals }
  const isStart = place && (states.has(name.text) || (states.size > 0 && place[0]?.kind === 'number'))
  return isStart ? { kind: 'start', name, primes, equals } : undefined
}

function plainOrders(lines: readonly Token[][]): Orders {
  const orders = new Map<string, number>()
  for (const line of lines) {
    const head = headOf(line, new Map())
    if (head?.kind === 'equation') orders.set(head.name.text, head.primes)
    if (head?.kind !== 'reaction') continue
    const colon = outermost(line, ':')
    const species = (colon < 0 ? line : line.slice(0, colon)).filter(isName)
    for (const { text } of species) orders.set(text, orders.get(text) ?? 1)
  }
  return orders
}

const leftOf = (line: readonly Token[]): Token[] => line.slice(0, Math.max(0, outermost(line, '=')))

const quotientsIn = (tokens: readonly Token[]): Quotient[] => tokens.flatMap((_, at) => quotientAt(tokens, at) ?? [])

/** The quotient that is all of the left side. */
function soleQuotient(line: readonly Token[]): Quotient | undefined {
  const quotient = line.length > 0 ? quotientAt(line, 0) : undefined
  return quotient && isSymbol(line[quotient.end], '=') ? quotient : undefined
}

/** `dN/dyear = r*N` needs no initial value to be known for what it is. `dy/da = x*y` may be an implicit curve. */
function isPlainlyEquation(line: readonly Token[]): boolean {
  const quotient = soleQuotient(line)
  if (!quotient) return false
  const holds = (name: string): boolean => line.slice(quotient.end).some((token) => isWord(token, name))
  return ['t', 'x'].includes(quotient.variable) || (holds(quotient.name.text) && !holds('y'))
}

/** `N(t0) = …` before the equation could as well define a function. */
function givesStart(line: readonly Token[], name: string, isAfter: boolean): boolean {
  const place = line[0]?.text === name ? placeIn(leftOf(line)) : undefined
  return place !== undefined && (isAfter || !isName(place[0]))
}

/** In the order in which they first stand. A quotient is a derivative only where the text is clearly a system. */
export function ordersOf(typed: readonly Token[][]): Orders {
  const lines = typed.map(withLeftArrows)
  const plain = (line: Token[]): Token[] => withoutBrackets(line, () => true)
  const bare = lines.map(plain)
  const hasStart = (name: string, n: number): boolean => bare.some((line, m) => givesStart(line, name, m > n))
  const started = lines.flatMap((line, n) =>
    quotientsIn(leftOf(line)).flatMap(({ name }) => (hasStart(name.text, n) ? name.text : []))
  )
  const isSystem =
    started.length > 0 ||
    plainOrders(bare).size > 0 ||
    lines.some(isPlainlyEquation) ||
    lines.filter(soleQuotient).length > 1
  if (!isSystem) return new Map()
  const primed = lines.map((line) =>
    withPrimes(line, ({ name }) => started.includes(name.text) || soleQuotient(line) !== undefined)
  )
  return plainOrders(primed.map(plain))
}

/** A line of a system in the plain notation. */
export function plainLine(line: readonly Token[], states: Orders): Token[] {
  if (states.size === 0) return [...line]
  const primed = withPrimes(withLeftArrows(line), ({ name }) => states.has(name.text))
  return withoutBrackets(primed, (name) => states.has(name))
}
