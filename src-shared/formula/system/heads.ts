/** Tells the statements of a system from all others, by their tokens alone. */
import { ARROWS, isName, isSymbol, isWord, outermost, primesIn, type Token } from '../tokenize'

/** For each state, the order of its equation. */
export type Orders = ReadonlyMap<string, number>

export type Head =
  | { kind: 'reaction' }
  /** `equals` is the index of "=". An equation's name and primes are those of its highest derivative. */
  | { kind: 'equation' | 'start'; name: Token; primes: number; equals: number }

/** A text with no such token has no system. */
export const marksSystem = (token: Token): boolean =>
  primesIn(token) > 0 || isSymbol(token, ...ARROWS) || isWord(token, 'dt', 'dx')

/** `dA/dt = …` as `A' = …`. */
export function withPrime(line: Token[]): Token[] {
  const [above, bar, below, equals] = line
  const isQuotient = isSymbol(bar, '/') && isWord(below, 'dt', 'dx') && isSymbol(equals, '=')
  if (!isQuotient || above.kind !== 'name' || !/^d\p{L}/u.test(above.text)) return line
  return [{ ...above, text: above.text.slice(1) }, { ...bar, text: "'" }, ...line.slice(3)]
}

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

/** In the order in which they first stand. */
export function ordersOf(lines: readonly Token[][]): Orders {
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
