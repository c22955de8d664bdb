/**
 * The local minimum over all values of some groups. A group that has no minimum of its own, such as a dead well, would
 * promise the shared parameters gains that it cannot keep. So its nonlinear parameters are held while those move, and
 * are let go in between.
 */
import { extent, indicesWhere, sum } from '@shared/numeric/arrays'
import { linearSubset } from '../kernel/model'
import { unitVector } from '../linalg/cholesky'
import { axesOf } from '../minimize/axes'
import { edgeParameters, hasKinks } from '../minimize/descend'
import { linearizeAt, LocalModel } from '../minimize/local-model'
import { patternSearch } from '../minimize/pattern-search'
import { minimize, type Minimum } from '../minimize/trust-region'
import { modelsOf } from '../problem/problem'
import { localPlaces, loosenessOf, type Member } from './reduction'
import { descendLocally, SharedCost, type SharedOptions } from './shared-cost'

/** In standard deviations. */
const TOLERANCE = 1e-4
const MOST_STEPS = 100
const MOST_ROUNDS = 5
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

function nonlinearPlaces(member: Member): number[] {
  const { problem } = member.cost
  const local = localPlaces(member)
  const linear = linearSubset(
    modelsOf(problem),
    local.map((j) => problem.free[j])
  )
  return local.filter((j) => !linear.includes(problem.free[j]))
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
  /** The groups that were held when the shared values failed to settle, and stay so. */
  const suspects = new Set<number>()
  let reached: Together = { ...from, value: Infinity, outcome: 'undefined' }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { minima } = reached
    const held = members.map((member, g) =>
      suspects.has(g) || minima[g].outcome !== 'converged' ? { ...member, heldAt: nonlinear(g) } : member
    )
    const { unit, ...descended } = descendShared(held, reached, options)
    if (descended.outcome === 'undefined') return descended
    const released = descended.minima.map((minimum, g) =>
      held[g].heldAt ? descendLocally(members[g], minimum.p) : minimum
    )
    reached = { ...descended, minima: released, value: sum(released.map(({ value }) => value)) }
    if (descended.outcome === 'converged') {
      if (descended.value - reached.value <= SETTLED * unit) break
      continue
    }
    const isLoose = (g: number): boolean =>
      !suspects.has(g) && loosenessOf(members[g], released[g], nonlinear(g), unit) > 1
    const loose = indicesWhere(members.length, isLoose)
    // With most groups loose, it is the fit as a whole that runs away.
    if (loose.length === 0 || (descended.outcome === 'exhausted' && loose.length > 0.75 * members.length)) break
    for (const g of loose) suspects.add(g)
  }
  return reached
}
