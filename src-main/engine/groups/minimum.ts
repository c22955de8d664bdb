/** The minimum of a grouped fit as it is reported: finished in each group, and free of a domain that the data rule out. */
import type { Warning } from '@shared/contract/result'
import { pick, sum } from '@shared/numeric/arrays'
import { brief, listWords } from '@shared/words'
import { TotalCost } from '../costs/total-cost'
import { betterMinimumWarning, startReplaced } from '../diagnostics/start-values'
import { clampTo } from '../minimize/limits'
import type { Minimum } from '../minimize/trust-region'
import type { Problem } from '../problem/problem'
import type { Progress } from '../progress'
import { confinedTo, outsideOf, pennedIn, RULED_OUT, unphysical } from '../solve-in-domain'
import { descendTogether } from './descend-together'
import type { Family } from './family'
import { GroupSolver } from './group-solver'
import { inGroups, type Remark } from './remarks'
import { localPlaces, type Member } from './reduction'
import type { Settled } from './settle'
import { descendLocally, type SharedOptions, unitAt, withShared } from './shared-cost'
import { freedomOf, memberOf, sharedLimitsOf, solveGroups } from './solve-groups'

/** `p` holds the shared values, and `outcome` is theirs. */
export interface GroupsMinimum extends Minimum, Pick<Settled, 'minima' | 'rivals'> {
  members: Member[]
  warnings: Warning[]
}

type Standing = Minimum & Pick<GroupsMinimum, 'minima' | 'members'>

export const optionsOf = (members: readonly Member[]): SharedOptions => ({
  limits: sharedLimitsOf(members[0]),
  ndf: freedomOf(members)
})

const unitOf = ({ members, value }: Pick<Standing, 'members' | 'value'>): number =>
  unitAt(members, value, freedomOf(members))

const together = (members: Member[], from: Standing): Standing => ({
  members,
  ...descendTogether(members, from, optionsOf(members))
})

/** With the user's own limits in these places. */
function widened(member: Member, places: readonly number[]): Member {
  const { problem } = member.cost
  const side = (name: 'lower' | 'upper'): Float64Array =>
    problem[name].map((limit, j) => (places.includes(j) ? (problem.ownLimits ?? problem)[name][j] : limit))
  return { ...member, cost: new TotalCost({ ...problem, lower: side('lower'), upper: side('upper') }) }
}

function freeShared(inside: Standing): Standing {
  const { cost, sharedAt } = inside.members[0]
  if (!pennedIn(cost.problem, inside.minima[0].p).some((j) => sharedAt.includes(j))) return inside
  const members = inside.members.map((member) => widened(member, member.sharedAt))
  const freed = together(members, inside)
  return freed.outcome === 'converged' && freed.value < inside.value - RULED_OUT * unitOf(freed) ? freed : inside
}

function freeLocal(inside: Standing): Standing {
  const minima = [...inside.minima]
  const unit = unitOf(inside)
  const members = inside.members.map((member, g) => {
    const local = localPlaces(member)
    if (!pennedIn(member.cost.problem, minima[g].p).some((j) => local.includes(j))) return member
    const wide = widened(member, local)
    const freed = new GroupSolver(wide, inside.p).finish({ ...minima[g], outcome: 'stalled' })
    if (freed.outcome !== 'converged' || !(freed.value < minima[g].value - RULED_OUT * unit)) return member
    minima[g] = freed
    return wide
  })
  return members.every((member, g) => member === inside.members[g]) ? inside : together(members, { ...inside, minima })
}

function outsideWarnings(family: Family, { members, minima }: Standing): Warning[] {
  const remarks = members.flatMap(({ cost: { problem }, sharedAt }, group) => {
    const { p } = minima[group]
    const outside = outsideOf(problem, p)
    const parts = [
      outside.filter((j) => !sharedAt.includes(j)),
      group === 0 ? outside.filter((j) => sharedAt.includes(j)) : []
    ]
    return parts.filter(({ length }) => length > 0).map((part) => ({ group, warning: unphysical(problem, p, part) }))
  })
  return inGroups(family, remarks)
}

function onStarts(family: Family, members: readonly Member[], { replaced, better }: Settled): Warning[] {
  const lost = [...replaced].map((group): Remark => ({ group, warning: startReplaced() }))
  const missed = [...better].map(([group, p]): Remark => {
    const { cost, sharedAt } = members[group]
    const place = cost.problem.free.flatMap((name, j) => (sharedAt.includes(j) ? [] : `${name} = ${brief(p[j], 6)}`))
    return { group, warning: betterMinimumWarning(`at ${place.join(', ')}`) }
  })
  return inGroups(family, [...missed, ...lost])
}

/** Start values are respected, but a user whom they led to poor shared values should hear of the good ones. */
export function betterShared(family: Family, found: GroupsMinimum, progress?: Progress): Warning[] {
  const { members } = found
  const { cost, sharedAt } = members[0]
  if (pick(cost.problem.start, sharedAt).every(Number.isNaN)) return []
  const unaided = solveGroups(family, members, false, progress)
  const isBetter = unaided.value < found.value - RULED_OUT * unitOf({ members, value: unaided.value })
  if (unaided.outcome !== 'converged' || !isBetter) return []
  const place = listWords(family.shared.map((name, n) => `${name} = ${brief(unaided.p[n], 6)}`))
  return [betterMinimumWarning(`with ${place}`)]
}

const confinedMembers = (family: Family, problems: readonly Problem[]): Member[] =>
  problems.map((problem) => memberOf(family, confinedTo(new TotalCost(problem))))

function finished(family: Family, reached: Standing, solvers: readonly GroupSolver[]): Omit<GroupsMinimum, 'rivals'> {
  if (reached.outcome !== 'converged') return { ...reached, warnings: [] }
  const minima = solvers.map((solver, g) => solver.finish(reached.minima[g]))
  const inside = { ...reached, minima, value: sum(minima.map(({ value }) => value)) }
  const hasMoved = inside.value < reached.value - 1e-4 * unitOf(inside)
  const freed = freeLocal(freeShared(hasMoved ? together(reached.members, inside) : inside))
  // A few steps for each new set of shared values do not show whether a slow group has a minimum.
  const last = freed.minima.map((minimum, g) =>
    freed === inside || minimum.outcome === 'converged'
      ? minimum
      : new GroupSolver(freed.members[g], freed.p).finish(minimum)
  )
  return {
    ...freed,
    minima: last,
    value: sum(last.map(({ value }) => value)),
    warnings: outsideWarnings(family, freed)
  }
}

export function minimumOf(family: Family, problems: readonly Problem[], progress?: Progress): GroupsMinimum {
  const members = confinedMembers(family, problems)
  const settled = solveGroups(family, members, true, progress)
  const { p, value, outcome, minima, rivals, solvers } = settled
  const minimum = finished(family, { p, value, outcome, minima, members }, solvers)
  return { ...minimum, rivals, warnings: [...onStarts(family, members, settled), ...minimum.warnings] }
}

/** The minimum that some values lead down to, with no search. */
export function minimumFrom(
  family: Family,
  problems: readonly Problem[],
  valueOf: (name: string, label: string) => number
): GroupsMinimum {
  const members = confinedMembers(family, problems)
  const starts = members.map(({ cost }, g) =>
    clampTo(
      cost,
      Float64Array.from(cost.problem.free, (name) => valueOf(name, family.groups[g].label))
    )
  )
  const p = pick(starts[0], members[0].sharedAt)
  const minima = members.map((member, g) => descendLocally(member, withShared(member, starts[g], p)))
  const reached = { members, ...descendTogether(members, { p, minima }, optionsOf(members)) }
  const solvers = members.map((member) => new GroupSolver(member, reached.p))
  return { ...finished(family, reached, solvers), rivals: new Map() }
}
