/** The other ways to write a system, as tokens of the plain way: dA/dt as A', [A] as A, and `<-` as one arrow. */
import { takesSquareBrackets } from '../syntax'
import { ARROWS, isName, isSymbol, outermost, primesIn, type Token } from '../tokenize'

/** A derivative that is written as a quotient. */
export interface Quotient {
  name: Token
  primes: number
  variable: string
  /** The index of the token after it. */
  end: number
}

/** `token`, stretched over the text from `first` to `last`. */
const spanning = (token: Token, first: Token, last: Token): Token => ({
  ...token,
  position: first.position,
  length: last.position + last.length - first.position,
  opensLine: first.opensLine
})

/** The order in `^2` or `²`, and how many tokens that is. */
function powerAt(line: readonly Token[], at: number): { order: string; size: number } {
  if (line[at]?.kind === 'superscript') return { order: line[at].text, size: 1 }
  const isRaised = isSymbol(line[at], '^') && line[at + 1]?.kind === 'number'
  return isRaised ? { order: line[at + 1].text, size: 2 } : { order: '', size: 0 }
}

const isBracketed = (line: readonly Token[], at: number): boolean =>
  isSymbol(line[at], '[') && isName(line[at + 1]) && isSymbol(line[at + 2], ']')

/** `dA`, `d[A]`, `d2A`, `d^2A` or `d²A`. The order is empty for the first. */
function numeratorAt(line: readonly Token[], at: number): { name: Token; order: string; end: number } | undefined {
  const match = line[at].kind === 'name' ? /^d([2-9]?)(\p{L}.*)?$/u.exec(line[at].text) : null
  if (!match) return undefined
  const [, digit, joined] = match
  if (joined) return { name: { ...line[at], text: joined }, order: digit, end: at + 1 }
  const { order, size } = digit ? { order: digit, size: 0 } : powerAt(line, at + 1)
  const next = at + 1 + size
  if (!/^[2-9]?$/.test(order)) return undefined
  if (isBracketed(line, next)) return { name: line[next + 1], order, end: next + 3 }
  return isName(line[next]) ? { name: line[next], order, end: next + 1 } : undefined
}

export function quotientAt(line: readonly Token[], at: number): Quotient | undefined {
  const above = numeratorAt(line, at)
  if (!above || !isSymbol(line[above.end], '/')) return undefined
  const below = line.at(above.end + 1)
  if (below?.kind !== 'name' || !/^d\p{L}/u.test(below.text)) return undefined
  const { name, order } = above
  const variable = below.text.slice(1)
  const end = above.end + 2
  if (order === '') return { name, primes: 1, variable, end }
  const primes = Number(order)
  const power = powerAt(line, end)
  if (power.order === order) return { name, primes, variable, end: end + power.size }
  return variable.endsWith(order) ? { name, primes, variable: variable.slice(0, -1), end } : undefined
}

/** Any other quotient stays one of two parameters. */
export function withPrimes(line: readonly Token[], isDerivative: (quotient: Quotient) => boolean): Token[] {
  const tokens: Token[] = []
  for (let at = 0; at < line.length;) {
    const quotient = quotientAt(line, at)
    if (quotient && isDerivative(quotient)) {
      const { name, primes, variable, end } = quotient
      const prime: Token = { ...line[end - 1], kind: 'symbol', text: "'".repeat(primes), variable }
      tokens.push(spanning(name, line[at], line[end - 1]), prime)
      at = end
    } else {
      tokens.push(line[at])
      at++
    }
  }
  return tokens
}

/** Only where a bare name is needed: before a prime or a place, and in a scheme. Elsewhere `[A]` is A as it stands. */
export function withoutBrackets(line: readonly Token[], isState: (name: string) => boolean): Token[] {
  const colon = outermost(line, ':')
  const schemeEnd = outermost(line, ...ARROWS) < 0 ? 0 : colon < 0 ? line.length : colon
  const tokens: Token[] = []
  for (let at = 0; at < line.length;) {
    const isArgument = line[at - 1]?.kind === 'name' && takesSquareBrackets(line[at - 1].text)
    const needsName = at < schemeEnd || isSymbol(line[at + 3], '(') || primesIn(line[at + 3]) > 0
    const isSpecies = needsName && !isArgument && isBracketed(line, at) && isState(line[at + 1].text)
    tokens.push(isSpecies ? spanning(line[at + 1], line[at], line[at + 2]) : line[at])
    at += isSpecies ? 3 : 1
  }
  return tokens
}

/** `A <- B : k` is a reaction. R's `a <- b` and the comparison `x<-1` have no colon after a mere sum of names. */
export function withLeftArrows(line: readonly Token[]): Token[] {
  const colon = outermost(line, ':')
  const opensArrow = (at: number): boolean =>
    at < colon &&
    isSymbol(line[at], '<') &&
    isSymbol(line[at + 1], '-') &&
    line[at + 1].position === line[at].position + 1
  const joined = line.flatMap((token, at) => {
    if (opensArrow(at)) return { ...token, text: '<-', length: 2 }
    return opensArrow(at - 1) ? [] : token
  })
  if (joined.length === line.length) return joined
  const belongs = (token: Token, at: number): boolean =>
    isName(token)
      ? !isName(joined[at - 1])
      : token.kind === 'number' || isSymbol(token, '∅', '[', ']') || (at > 0 && isSymbol(token, '+', '*', ...ARROWS))
  return joined.slice(0, outermost(joined, ':')).every(belongs) ? joined : [...line]
}
