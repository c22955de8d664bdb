/** The initial values without which a system cannot be solved, or would stay at rest. */
import { isPlainName, spelled } from '../formula/spelling'
import { primed } from '../formula/syntax'
import type { Orders } from '../formula/system/heads'
import { extent, indicesWhere } from '../numeric/arrays'
import type { Column } from './project'

export interface State {
  name: string
  primes: number
}

/** A species that has this share of its greatest value at the start does not start at 0. */
const PRESENT = 0.2

export const stateText = ({ name, primes }: State): string => primed(spelled(name), primes)

/** An equation of order n has n of them. */
export const statesOf = (orders: Orders): State[] =>
  [...orders].flatMap(([name, order]) => Array.from({ length: order }, (_, primes) => ({ name, primes })))

export function isPresentAt(origin: number, x: Column, { values }: Column): boolean {
  const rows = indicesWhere(values.length, (row) => x.values[row] === origin)
  return rows.some((row) => values[row] > PRESENT * extent(values)[1])
}

/** 0, unless the data lie far from it, as years do. A measured curve is not known before its first point either. */
export function originFor(x: Column | undefined, isDriven: boolean): number {
  const [first, last] = extent(x?.values ?? [])
  return Number.isFinite(first) && (isDriven || first < 0 || first > last - first) ? first : 0
}

/** `A(0) = A0; phi'(0) = v0`, with names that are not `taken`. */
export function startsText(states: readonly State[], origin: string, taken: readonly string[]): string {
  const used = [...taken]
  const statements = states.map((state) => {
    const stem = isPlainName(state.name) ? state.name : 'y'
    const usual = `${'d'.repeat(state.primes)}${stem}${/\d$/.test(stem) ? '_' : ''}0`
    const names = [...(state.primes === 1 ? ['v0'] : []), usual, ...used.map((_, n) => `${usual}_${n + 2}`)]
    const name = names.find((candidate) => !used.includes(candidate)) ?? usual
    used.push(name)
    return `${stateText(state)}(${origin}) = ${name}`
  })
  return statements.join('; ')
}
