/** The initial values without which a system cannot be solved, or would stay at rest. */
import { isPlainName, spelled } from '../formula/spelling'
import { primed, type Reaction } from '../formula/syntax'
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

/** The species that must be there at the start for every reaction to run, beside those that are `present`. */
export function neededSpecies(reactions: readonly Reaction[], present: readonly string[]): string[] {
  const steps = reactions.flatMap(({ reactants, products, backward }) => [
    { from: reactants, to: products },
    ...(backward ? [{ from: products, to: reactants }] : [])
  ])
  const known = new Set(present)
  const isKnown = ({ species }: { species: string }): boolean => known.has(species)
  const isMade = (species: string): boolean =>
    reactions.some(
      ({ reactants, products }) =>
        products.some((made) => made.species === species) && !reactants.some((used) => used.species === species)
    )
  const needed: string[] = []
  for (;;) {
    const running = steps.find(({ from, to }) => from.every(isKnown) && !to.every(isKnown))
    const lacking = reactions.flatMap(({ reactants }) => reactants.filter((amount) => !isKnown(amount)))
    const awaited = reactions.flatMap(({ reactants }) => (reactants.some(isKnown) ? reactants : []))
    // What no reaction makes comes first. A cycle starts from what another reactant waits for, such as an enzyme.
    const source =
      lacking.find(({ species }) => !isMade(species)) ?? awaited.find((amount) => !isKnown(amount)) ?? lacking.at(0)
    if (running) running.to.forEach(({ species }) => known.add(species))
    else if (!source) return needed
    else {
      known.add(source.species)
      needed.push(source.species)
    }
  }
}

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
