/**
 * The local minimum over all values of some groups. A group that has no minimum of its own, such as a dead well, would
 * promise the shared parameters gains that it cannot keep. So its nonlinear parameters are held while those move, and
 * are let go in between. If it has run so far that even then its cost is rounding noise, the others go on without it.
 */
import { extent, indicesWhere, sum } from '@shared/numeric/arrays'
import { unitVector } from '../linalg/cholesky'
import { axesOf } from '../minimize/axes'
import { edgeParameters, hasKinks } from '../minimize/descend'
import { linearizeAt, LocalModel } from '../minimize/local-model'
import { patternSearch } from '../minimize/pattern-search'
import { minimize, type Minimum } from '../minimize/trust-region'
import { loosenessOf, type Member, nonlinearPlaces } from './reduction'
import { descendLocally, SharedCost, type SharedOptions, withShared } from './shared-cost'

/** In standard deviations. */
const TOLERANCE = 1e-4
const MOST_STEPS = 100
const MOST_ROUNDS = 6
/** In squared standard deviations: groups that gain less when they are let go do not move the shared values. */
const SETTLED = 1e-3

/** `p` holds the shared values, and `outcome` is theirs. */
export interface Together extends Minimum {
  minima: Minimum[]
}

/** A jump has no slope by its place, and at a kink the slope never vanishes. There, probes find the minimum. */
function probed(cost: SharedCost, minimum: Minimum): Minimum {
  const { members } = cost
  const size = minimum.p.length
  const local = new LocalModel(size)
  if (linearizeAt(cost, minimum.p, local) === Infinity) return minimum
  const unit = cost.unit(minimum.value)
  const span = Math.max(...members[0].cost.problem.datasets[0].x.map(extent).map(([low, high]) => high - low))
  const placesEdge = (n: number): boolean =>
    members.some(({ cost, sharedAt }) => edgeParameters(cost.problem).includes(sharedAt[n]))
  const edges = [...minimum.p.keys()].filter((n) => local.columns[n].every((part) => part === 0) && placesEdge(n))
  if (edges.length === 0 && minimum.outcome !== 'stalled') return minimum
  const directions = [
    ...edges.map((n) => unitVector(size, n).map((part) => (part * span) / 4)),
    ...axesOf(local)
      .unitSteps()
      .map((step) => step.map((part) => part * Math.sqrt(unit)))
  ]
  return { ...patternSearch(cost, minimum.p, directions, 1e-4), outcome: 'converged' }
}

function descendShared(
  members: readonly Member[],
  { p, minima }: Pick<Together, 'p' | 'minima'>,
  options: SharedOptions
): Together & { unit: number } {
  const cost = new SharedCost(members, p, minima, options)
  const { method } = members[0].cost.problem
  const smooth = minimize(cost, p, { tolerance: TOLERANCE, iterations: MOST_STEPS, method })
  const isRough = smooth.outcome !== 'undefined' && members.some(({ cost }) => hasKinks(cost.problem))
  const minimum = isRough ? probed(cost, smooth) : smooth
  return { ...minimum, minima: cost.minimaAt(minimum.p), unit: cost.unit(minimum.value) }
}

export function descendTogether(
  members: readonly Member[],
  from: Pick<Together, 'p' | 'minima'>,
  options: SharedOptions
): Together {
  const nonlinear = (g: number): number[] => nonlinearPlaces(members[g])
  /** The groups that were loose, or lost, when the shared values failed to settle. */
  const suspects = new Set<number>()
  const lost = new Set<number>()
  let reached: Together = { ...from, value: Infinity, outcome: 'undefined' }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = reached
    const kept = indicesWhere(members.length, (g) => !lost.has(g))
    const isHeld = (g: number): boolean => suspects.has(g) || before.minima[g].outcome !== 'converged'
    const held = kept.map((g) => (isHeld(g) ? { ...members[g], heldAt: nonlinear(g) } : members[g]))
    const { unit, p, outcome, ...descended } = descendShared(
      held,
      { p: before.p, minima: kept.map((g) => before.minima[g]) },
      options
    )
    const minima = [...before.minima]
    kept.forEach((g, n) => (minima[g] = descended.minima[n]))
    const failing = kept.filter((g) => isHeld(g) && minima[g].outcome !== 'converged')
    const released = minima.map((minimum, g) =>
      isHeld(g) || lost.has(g) ? descendLocally(members[g], withShared(members[g], minimum.p, p)) : minimum
    )
    reached = { p, outcome, minima: released, value: sum(released.map(({ value }) => value)) }
    if (outcome === 'undefined') break
    if (outcome === 'converged') {
      if (descended.value - sum(kept.map((g) => released[g].value)) <= SETTLED * unit) break
      continue
    }
    const loose = kept.filter((g) => !suspects.has(g) && loosenessOf(members[g], released[g], nonlinear(g), unit) > 1)
    // With most groups loose, it is the fit as a whole that runs away.
    const runsAway = outcome === 'exhausted' && loose.length > 0.75 * members.length
    if (runsAway || loose.length + failing.length === 0 || 2 * (lost.size + failing.length) > members.length) break
    for (const g of loose) suspects.add(g)
    for (const g of failing) lost.add(g)
  }
  return reached
}
