/** A unit as powers of its symbols, so that units can be multiplied and written cleanly: a.u./(cm⁻¹)² is a.u. cm². */
import { superscript } from '../figure/rounding'
import { isUnit } from './units'

export type UnitPowers = ReadonlyMap<string, number>

const NUMBER = '[-−]?\\d+(?:\\.\\d+)?'
/** ^2, ^{-1}, ^(1/2) and **2. A bracket counts only with its partner. */
const MARKED = new RegExp(`(?:\\^|\\*\\*)(?:\\{(${NUMBER}(?:/\\d+)?)\\}|\\((${NUMBER}(?:/\\d+)?)\\)|(${NUMBER}))`, 'g')
/** cm-1 and m2. */
const BARE = /(?<![\p{L}\d.-])(\p{L}+)([-−][1-9]|[2-4])(?![\p{L}\d.^-])/gu
/** A digit after any other symbol is more often chemistry, as in N2. */
const TAKES_BARE_POWER = /^(\p{L}?[ms]|Å|ft|in)$/u

/** The text with each exponent after a ^ rewritten by `write`. */
export function withMarkedExponents(text: string, write: (exponent: string) => string): string {
  return text.replace(MARKED, (_, braced?: string, bracketed?: string, plain?: string) =>
    write((braced ?? bracketed ?? plain ?? '').replace('−', '-'))
  )
}

/** The unit as it was typed, with each exponent rewritten by `write`. */
export function withExponents(unit: string, write: (exponent: string) => string): string {
  const marked = unit.replace(BARE, (whole, symbol: string, exponent: string) =>
    isUnit(symbol) && (/^[-−]/.test(exponent) || TAKES_BARE_POWER.test(symbol)) ? `${symbol}^${exponent}` : whole
  )
  return withMarkedExponents(marked, write)
}

/** The same as plain text, with whole exponents raised. */
export function tidyUnit(unit: string): string {
  return withExponents(unit, (exponent) =>
    /^-?\d+$/.test(exponent) ? superscript(Number(exponent)) : `^(${exponent})`
  )
}

function times(a: UnitPowers, b: UnitPowers, power: number): UnitPowers {
  const product = new Map(a)
  for (const [symbol, own] of b) product.set(symbol, (product.get(symbol) ?? 0) + power * own)
  return product
}

const TOKEN = /⁻?[⁰¹²³⁴-⁹]+|[/*·⋅()]|[^\s/*·⋅()⁻⁰¹²³⁴-⁹]+/g

/** Gives undefined where the text is no product of powers. All that follows a slash is below it, as in J/mol K. */
class UnitReader {
  private readonly tokens: string[]

  constructor(text: string) {
    this.tokens = text.match(TOKEN) ?? []
  }

  whole(): UnitPowers | undefined {
    const powers = this.product()
    return this.tokens.length === 0 ? powers : undefined
  }

  private product(): UnitPowers | undefined {
    let powers = this.factor()
    let side = 1
    while (powers && this.tokens.length > 0 && this.tokens[0] !== ')') {
      const operator = /^[/*·⋅]$/.test(this.tokens[0]) ? this.tokens.shift() : ' '
      if (operator === '/') side = -1
      const next = this.factor()
      // Words side by side, as in "arb. units", are one name unless each is a unit.
      const isPhrase = operator === ' ' && ![...powers.keys(), ...(next?.keys() ?? [])].every(isUnit)
      powers = next && !isPhrase ? times(powers, next, side) : undefined
    }
    return powers
  }

  private factor(): UnitPowers | undefined {
    const token = this.tokens.shift() ?? ''
    const base = token === '(' ? this.product() : token === '1' ? new Map() : new Map([[token, 1]])
    const isValid = token === '(' ? this.tokens.shift() === ')' : token === '1' || /^[\p{L}%‰°][^^]*$/u.test(token)
    if (!base || !isValid) return undefined
    const exponent = /^[⁻⁰¹²³⁴-⁹]/.test(this.tokens[0] ?? '') ? this.tokens.shift() : undefined
    const power = exponent ? Number(exponent.normalize('NFKC').replace('−', '-')) : 1
    return times(new Map(), base, power)
  }
}

/** Text that is no product of powers, such as "arb. units", is one symbol. */
export function parseUnit(unit: string): UnitPowers {
  const text = tidyUnit(unit.trim())
  return text === '' ? new Map() : (new UnitReader(text).whole() ?? new Map([[text, 1]]))
}

function writeUnit(powers: UnitPowers): string {
  const side = (sign: number): string[] =>
    [...powers]
      .filter(([, power]) => power * sign > 0)
      .map(([symbol, power]) => {
        const isPhrase = /[\s/*·⋅^()⁰¹²³⁴-⁹]|^[\d.]/.test(symbol)
        return (isPhrase ? `(${symbol})` : symbol) + (power * sign > 1 ? superscript(power * sign) : '')
      })
  const above = side(1)
  const below = side(-1)
  if (below.length === 0) return above.join(' ')
  return `${above.join(' ') || '1'}/${below.length > 1 ? `(${below.join(' ')})` : below[0]}`
}

const TOLERANCE = 1e-7

/** The product of units, each to a power; undefined where that leaves a fractional one. */
export function multiplyUnits(factors: readonly (readonly [unit: string, power: number])[]): string | undefined {
  // A unit that stands alone keeps the form that its author gave it.
  if (factors.length === 1 && Math.abs(factors[0][1] - 1) < TOLERANCE) return tidyUnit(factors[0][0])
  const product = factors.reduce<UnitPowers>((so, [unit, power]) => times(so, parseUnit(unit), power), new Map())
  if ([...product.values()].some((power) => Math.abs(power - Math.round(power)) > TOLERANCE)) return undefined
  return writeUnit(new Map([...product].map(([symbol, power]) => [symbol, Math.round(power)])))
}

export const inverseUnit = (unit: string): string => multiplyUnits([[unit, -1]]) ?? ''
