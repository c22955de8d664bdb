/** Which reactions of a scheme can run, from the species that are there at the start. */
import type { Amount, Reaction } from '../syntax'

/** The species that are `present`, and all that the reactions make of them. */
export function speciesReached(reactions: readonly Reaction[], present: readonly string[]): Set<string> {
  const steps = reactions.flatMap(({ reactants, products, backward }) => [
    { from: reactants, to: products },
    ...(backward ? [{ from: products, to: reactants }] : [])
  ])
  const known = new Set(present)
  const isKnown = ({ species }: Amount): boolean => known.has(species)
  for (;;) {
    const running = steps.find(({ from, to }) => from.every(isKnown) && !to.every(isKnown))
    if (!running) return known
    running.to.forEach(({ species }) => known.add(species))
  }
}

/** The species that must be there at the start for every reaction to run, beside those that are `present`. */
export function neededSpecies(reactions: readonly Reaction[], present: readonly string[]): string[] {
  const isMade = (species: string): boolean =>
    reactions.some(
      ({ reactants, products }) =>
        products.some((made) => made.species === species) && !reactants.some((used) => used.species === species)
    )
  const needed: string[] = []
  for (;;) {
    const known = speciesReached(reactions, [...present, ...needed])
    const isKnown = ({ species }: Amount): boolean => known.has(species)
    const lacking = reactions.flatMap(({ reactants }) => reactants.filter((amount) => !isKnown(amount)))
    const awaited = reactions.flatMap(({ reactants }) => (reactants.some(isKnown) ? reactants : []))
    // What no reaction makes comes first. A cycle starts from what another reactant waits for, such as an enzyme.
    const source =
      lacking.find(({ species }) => !isMade(species)) ?? awaited.find((amount) => !isKnown(amount)) ?? lacking.at(0)
    if (!source) return needed
    needed.push(source.species)
  }
}
