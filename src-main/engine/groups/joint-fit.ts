/** A few groups, or groups that are tied together, as one ordinary fit that starts from the minimum found by blocks. */
import { sum } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import { descend } from '../minimize/descend'
import type { Minimum } from '../minimize/trust-region'
import type { Problem } from '../problem/problem'
import type { Solved } from '../solve-in-domain'
import { conventional } from '../starts/conventions'
import type { Family } from './family'
import type { GroupsMinimum } from './minimum'

/** For each free value of the groups, what `read` gives for its place. */
function byKey(
  family: Family,
  { members }: GroupsMinimum,
  read: (group: number, j: number) => number
): Map<string, number> {
  const entries = members.flatMap(({ cost }, group) =>
    cost.problem.free.map(
      (name, j) => [family.settings.keyOf(name, family.groups[group].label), read(group, j)] as const
    )
  )
  return new Map(entries)
}

export function solveJointly(family: Family, joint: Problem, minimum: GroupsMinimum): Solved {
  const { members, minima } = minimum
  const inOrder = (values: ReadonlyMap<string, number>): Float64Array =>
    Float64Array.from(joint.free, (key) => values.get(key) ?? NaN)
  const limit = (side: 'lower' | 'upper'): Float64Array =>
    inOrder(byKey(family, minimum, (g, j) => members[g].cost[side][j]))
  const cost = new TotalCost({ ...joint, lower: limit('lower'), upper: limit('upper'), ownLimits: joint })
  const values = byKey(family, minimum, (g, j) => minima[g].p[j])
  // Values that are tied may meet at either one's place.
  const swapped = [...family.ties].map(([key, other]) => [other, values.get(key) ?? values.get(other) ?? NaN] as const)
  const starts = swapped.length > 0 ? [values, new Map([...values, ...swapped])] : [values]
  const height = ({ value, outcome }: Minimum): number => value + (outcome === 'converged' ? 0 : cost.unit(value))
  const [reached] = starts.map((start) => descend(cost, inOrder(start))).sort((a, b) => height(a) - height(b))
  const p = reached.outcome === 'converged' ? conventional(cost.problem, reached.p) : reached.p
  const twin = p === reached.p ? reached : descend(cost, p)
  const isAsGood = twin.outcome === 'converged' && twin.value <= reached.value + 1e-4 * cost.unit(reached.value)
  return { cost, solution: { ...(isAsGood ? twin : reached), fromStart: false, warnings: [] } }
}

/** The place of each group's first dataset in the joint problem. */
export const firstDatasetOf = ({ groups }: Family, group: number): number =>
  sum(groups.slice(0, group).map(({ pieces }) => pieces.length))
