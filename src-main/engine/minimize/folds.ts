/**
 * A fold is a place where the curve turns back as a parameter passes it, as at s = 0 for one that enters as s². If
 * the data would like to go further, the minimum lies on the fold. The curve has no slope by s there, so Gauss-Newton
 * sees no curvature and overshoots without end, although the cost itself is a plain parabola in s.
 */
import { indicesWhere, norm, tabulate } from '@shared/numeric/arrays'
import { rootBetween } from './crossing'
import { Axes } from './axes'
import { clampTo, holding, type Limits, roomToward } from './limits'
import { linearizeAt, LocalModel, type Objective } from './local-model'
import { minimize, type MinimizeOptions, type Minimum } from './trust-region'

/** In squared standard deviations: a parameter whose own step promises less has settled. */
const SETTLED = 1e-5

/** How far to look on each side for the turn, as shares of the parameter's value. */
const BRACKETS = [1e-3, 0.03, 2, 100]
/** In squared standard deviations: how much lower rounding may make the cost look where the minimiser stopped. */
const ROUNDING = 1e-2

/** On a fold of two parameters a formula such as (exp(−a x) − exp(−b x))/(b − a) reads 0/0, and its slopes are noise. */
const BESIDE_PAIR = 3e-4

export const movedBy = (p: Float64Array, j: number, change: number): Float64Array =>
  p.map((value, k) => (k === j ? value + change : value))

/** The Gauss-Newton step of one parameter alone; 0 where it has settled, or presses on a limit. */
function ownStep(local: LocalModel, limits: Limits, p: Float64Array, j: number, unit: number): number {
  const descent = local.descent(j)
  const step = descent / norm(local.columns[j]) ** 2
  return step * descent > SETTLED * unit && roomToward(limits, p, j, step) > 0 ? step : 0
}

/** The parameters for which even a hundredth of their own step leads uphill, or to where there is no cost. */
export function blockedParameters(objective: Objective, p: Float64Array, limits: Limits = objective): number[] {
  const local = new LocalModel(p.length)
  const value = linearizeAt(objective, p, local)
  return indicesWhere(value < Infinity ? p.length : 0, (j) => {
    const step = ownStep(local, limits, p, j, objective.unit(value))
    return step !== 0 && !(objective.value(clampTo(limits, movedBy(p, j, step / 100))) <= value)
  })
}

/** Of two parameters that fold into each other, and so move the curve almost alike, the one with the larger share. */
function pairedParameter(objective: Objective, p: Float64Array, limits: Limits): number | undefined {
  const local = new LocalModel(p.length)
  if (linearizeAt(objective, p, local) === Infinity) return undefined
  const isFree = (j: number): boolean => limits.lower[j] < limits.upper[j]
  const scale = tabulate(p.length, (j) => (isFree(j) ? norm(local.columns[j]) : 0))
  const { singular, directions } = new Axes(p.length).factor(local, scale)
  const weakest = singular.indexOf(Math.min(...singular.filter((value) => value > 0)))
  const alike = directions[weakest]?.map(Math.abs)
  return alike?.indexOf(Math.max(...alike))
}

/** Moves parameter j to where its profile turns, or by the share `aside` beyond, with all of `held` kept from the minimiser. */
function alongProfile(
  objective: Objective,
  start: Minimum,
  j: number,
  held: readonly number[],
  options: MinimizeOptions,
  aside = 0
): Minimum | undefined {
  const { limits = objective } = options
  const local = new LocalModel(start.p.length)
  let latest = start
  const descentAt = (value: number): number => {
    const places = held.map((k) => [k, k === j ? value : start.p[k]] as const)
    const minimum = minimize(objective, latest.p, { ...options, limits: holding(limits, places), iterations: 60 })
    if (minimum.outcome !== 'converged' || linearizeAt(objective, minimum.p, local) === Infinity) return NaN
    latest = minimum
    return local.descent(j)
  }
  const from = start.p[j]
  for (const share of BRACKETS) {
    const [low, high] = [-1, 1].map((sign) => {
      const end = from + sign * Math.min(share * Math.abs(from), roomToward(limits, start.p, j, sign))
      return [end, descentAt(end)]
    })
    // Away from a fold the others settle. If they do not, the trouble is another one.
    if (share > BRACKETS[0] && Number.isNaN(low[1]) && Number.isNaN(high[1])) break
    if (!(low[1] > 0 && high[1] < 0)) continue
    const turn = rootBetween(descentAt, low, high, 1e-9 * low[1])
    const isZero = Math.abs(turn) < 1e-4 * Math.abs(from)
    return Number.isNaN(descentAt(isZero ? 0 : turn * (1 + aside))) ? undefined : latest
  }
  return undefined
}

/** A parameter may reach its fold only once those that blocked the way are held. */
function allBlocked(objective: Objective, stopped: Minimum, options: MinimizeOptions): [held: number[], at: Minimum] {
  const { limits = objective } = options
  const held: number[] = []
  let minimum = stopped
  let narrowed = limits
  while (minimum.outcome !== 'converged') {
    const { p } = minimum
    const blocked = blockedParameters(objective, p, narrowed)
    if (blocked.length === 0) break
    held.push(...blocked)
    narrowed = holding(
      narrowed,
      blocked.map((j) => [j, p[j]] as const)
    )
    minimum = minimize(objective, p, { ...options, limits: narrowed, iterations: 60 })
  }
  return [held, minimum]
}

function onPairFold(objective: Objective, stopped: Minimum, options: MinimizeOptions): Minimum | undefined {
  const j = pairedParameter(objective, stopped.p, options.limits ?? objective)
  return j === undefined ? undefined : alongProfile(objective, stopped, j, [j], options, BESIDE_PAIR)
}

function onOwnFolds(objective: Objective, stopped: Minimum, options: MinimizeOptions): Minimum | undefined {
  const [held, start] = allBlocked(objective, stopped, options)
  let minimum: Minimum | undefined = held.length > 0 && start.outcome === 'converged' ? start : undefined
  for (const j of held) minimum &&= alongProfile(objective, minimum, j, held, options)
  return minimum
}

/** Undefined where the minimiser stopped for another reason. */
export function settleOnFolds(objective: Objective, stopped: Minimum, options: MinimizeOptions): Minimum | undefined {
  const ceiling = stopped.value + ROUNDING * objective.unit(stopped.value)
  const ifLow = (minimum?: Minimum): Minimum | undefined => (minimum && minimum.value <= ceiling ? minimum : undefined)
  const own = ifLow(onOwnFolds(objective, stopped, options))
  // The rounding noise on a fold of two can block a parameter as well.
  if (own && isOnFold(objective, own)) return own
  return (
    (own || stopped.outcome === 'stalled' ? ifLow(onPairFold(objective, own ?? stopped, options)) : undefined) ?? own
  )
}

function isOnFold(objective: Objective, { p }: Minimum): boolean {
  const local = new LocalModel(p.length)
  return foldsAt(objective, p, linearizeAt(objective, p, local), local).length > 0
}

export interface Fold {
  index: number
  /** A step off the fold that barely raises the cost, and gives the curve a slope again. */
  offset: number
}

/** A step that raises the cost by between 10⁻⁶ and 10⁻² of `unit`, and alike on both sides; else NaN. */
function gentleStep(objective: Objective, p: Float64Array, j: number, value: number, farthest: number): number {
  const unit = objective.unit(value)
  const rise = (step: number): number => (objective.value(movedBy(p, j, step)) - value) / unit
  for (let step = 1e-7 * Math.abs(p[j]) || 1e-30; step < farthest; step *= 10) {
    const ahead = rise(step)
    if (Math.abs(ahead) < 1e-6) continue
    return ahead > 0 && ahead < 1e-2 && Math.abs(rise(-step) / ahead - 1) < 0.3 ? step : NaN
  }
  return NaN
}

/** The parameters that sit on a fold at the minimum p. `local` is the cost's model there. */
export function foldsAt(objective: Objective, p: Float64Array, value: number, local: LocalModel): Fold[] {
  return [...p.keys()].flatMap((index) => {
    const length = norm(local.columns[index])
    if (length > 0 && ownStep(local, objective, p, index, objective.unit(value)) === 0) return []
    const offset = gentleStep(objective, p, index, value, length === 0 && p[index] !== 0 ? Math.abs(p[index]) : 1e30)
    if (Number.isNaN(offset)) return []
    const beside = new LocalModel(p.length)
    const exists = linearizeAt(objective, movedBy(p, index, offset), beside) < Infinity
    return exists && norm(beside.columns[index]) > 5 * length ? [{ index, offset }] : []
  })
}
