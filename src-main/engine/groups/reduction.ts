/** One group's local model with its local parameters eliminated: a block row of the block-arrow normal equations. */
import { addScaled, dot, indicesWhere, norm, sum, tabulate } from '@shared/numeric/arrays'
import type { TotalCost } from '../costs/total-cost'
import { linearSubset } from '../kernel/model'
import { unitVector } from '../linalg/cholesky'
import { Axes } from '../minimize/axes'
import { edgeParameters } from '../minimize/descend'
import { roomToward } from '../minimize/limits'
import { linearizeAt, LocalModel } from '../minimize/local-model'
import type { Minimum } from '../minimize/trust-region'
import { modelsOf } from '../problem/problem'

/** A shared parameter with less than this share of its column left is one that the local ones stand in for. */
const ABSORBED = 1e-11

/** A group as the minimiser sees it. */
export interface Member {
  cost: TotalCost
  /** The places of the shared parameters in its p. */
  sharedAt: readonly number[]
  /** Those of local parameters that are to stay where they are. */
  heldAt?: readonly number[]
}

export const localPlaces = ({ cost, sharedAt }: Member): number[] =>
  indicesWhere(cost.lower.length, (j) => !sharedAt.includes(j))

/** The local parameters that cannot be solved for directly. */
export function nonlinearPlaces(member: Member): number[] {
  const { problem } = member.cost
  const local = localPlaces(member)
  const linear = linearSubset(
    modelsOf(problem),
    local.map((j) => problem.free[j])
  )
  return local.filter((j) => !linear.includes(problem.free[j]))
}

export interface Reduction {
  local: LocalModel
  /** For each shared parameter, the change of p for a unit step of it, with the local ones following. */
  responses: Float64Array[]
  /** R times each response. */
  columns: Float64Array[]
  /** The steps of the local parameters that each raise the cost by 1. */
  steps: Float64Array[]
  /** How many local parameters are neither determined nor on a limit. */
  open: number
}

/** Undefined where the cost or its slope does not exist. */
export function reduce(
  { cost, sharedAt, heldAt }: Member,
  p: Float64Array,
  ignoresLimits = false
): Reduction | undefined {
  const local = new LocalModel(p.length)
  if (linearizeAt(cost, p, local) === Infinity) return undefined
  const hasRoom = (j: number): boolean => ignoresLimits || roomToward(cost, p, j, local.descent(j)) > 0
  const moves = Array.from(p, (_, j) => !sharedAt.includes(j) && !heldAt?.includes(j) && hasRoom(j))
  const scale = tabulate(p.length, (j) => (moves[j] ? norm(local.columns[j]) : 0))
  const steps = new Axes(p.length).factor(local, scale).unitSteps()
  const images = steps.map((step) => local.imageOf(step))
  const responses = sharedAt.map((j) => unitVector(p.length, j))
  const columns = sharedAt.map((j, n) => {
    const column = local.columns[j].slice()
    // Twice, since the images are at right angles only as far as the local parameters are well conditioned.
    for (let i = 0; i < 2 * steps.length; i++) {
      const share = dot(images[i % steps.length], column)
      addScaled(column, -share, images[i % steps.length])
      addScaled(responses[n], -share, steps[i % steps.length])
    }
    const least = Math.max(ABSORBED, 10 * local.precision) * norm(local.columns[j])
    return norm(column) < least ? column.fill(0) : column
  })
  return { local, responses, columns, steps, open: moves.filter(Boolean).length - steps.length }
}

/** The largest relative error among some parameters, for given shared ones; ∞ unless the minimum is a proper one. */
export function loosenessOf(member: Member, { p, outcome }: Minimum, among: readonly number[], unit: number): number {
  const reduction = outcome === 'converged' ? reduce(member, p) : undefined
  if (!reduction || (reduction.open > 0 && reduction.open > edgeParameters(member.cost.problem).length)) return Infinity
  const errorOf = (j: number): number => Math.sqrt(unit * sum(reduction.steps.map((step) => step[j] ** 2)))
  return Math.max(0, ...among.map((j) => errorOf(j) / Math.abs(p[j]) || 0))
}

/** Adds the group to a local model over the shared parameters. */
export function absorbReduction(shared: LocalModel, { local, responses, columns }: Reduction): void {
  const block = [local.z, ...columns].map((column) => column.slice())
  shared.absorbStandingFor(block, local.size, local)
  responses.forEach((response, n) => (shared.pull[n] += dot(response, local.pull)))
}
