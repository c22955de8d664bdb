/**
 * The refits of a bootstrap. Each has a random stream of its own, so threads can share them out through one table
 * in shared memory, and the result does not depend on who did which.
 */
import type { FitRequest } from '@shared/contract/request'
import { TotalCost } from '../costs/total-cost'
import { axesOf } from '../minimize/axes'
import { foldsAt } from '../minimize/folds'
import type { Limits } from '../minimize/limits'
import { linearizeAt, LocalModel } from '../minimize/local-model'
import { prepare } from '../problem/prepare'
import { Random } from '../random'
import { refit } from '../solve'
import { type BestFit, ParameterCovariance } from './covariance'
import { resamplerFor } from './resample'

const [OPEN, CONVERGED, FAILED] = [0, 1, 2]

/** Plain data, to be passed to a thread. */
export interface SharedDraws {
  request: FitRequest
  p: Float64Array
  /** Those of the fit, which may be its domain. */
  limits: Limits
  /** For each refit, its parameters and derived quantities. */
  values: Float64Array
  states: Int32Array
  /** How many refits have been handed out. */
  claimed: Int32Array
}

/** Is told after each refit how many are left, and may bring in threads that call `helpWith`. */
export interface Helpers {
  consider(draws: SharedDraws, left: number): void
  dismiss(): void
}

/** Gives a function that fills in refit n. */
function refitter(fit: BestFit, { request, values, states }: SharedDraws): (n: number) => void {
  const { method = 'data', groups } = request.bootstrap ?? {}
  const { free, derived, seed } = fit.cost.problem
  const resample = resamplerFor(fit, method, groups)
  const firstSeed = new Random(seed).index(2 ** 32)
  const local = new LocalModel(free.length)
  const determinedIn = (cost: TotalCost, p: Float64Array, value: number): number => {
    const sloped = axesOf(local).unitSteps().length
    return sloped < fit.covariance.factor.length ? sloped + foldsAt(cost, p, value, local).length : sloped
  }
  return (n) => {
    const cost = new TotalCost(resample(new Random(firstSeed + n)))
    const { p, value, outcome } = refit(cost, fit.p)
    // A resample with too few different points fits perfectly in many ways, and says nothing about the spread.
    const isSound =
      outcome === 'converged' &&
      linearizeAt(cost, p, local) !== Infinity &&
      determinedIn(cost, p, value) >= fit.covariance.factor.length
    const row = isSound ? [...p, ...[...derived.values()].map((model) => model.evaluate(p, [])[0][0])] : []
    values.set(row, n * row.length)
    Atomics.store(states, n, isSound ? CONVERGED : FAILED)
  }
}

function* claim({ claimed, states }: SharedDraws): Generator<number> {
  for (let n; (n = Atomics.add(claimed, 0, 1)) < states.length;) yield n
}

export function helpWith(draws: SharedDraws): void {
  const cost = new TotalCost({ ...prepare(draws.request), ...draws.limits })
  const { p } = draws
  const fill = refitter({ cost, p, value: cost.value(p), covariance: new ParameterCovariance(cost, p) }, draws)
  for (const n of claim(draws)) fill(n)
}

/** For each free parameter and derived quantity, its values in the refits that converged. */
export function bootstrapDraws(
  fit: BestFit,
  request: FitRequest,
  count: number,
  report?: (share: number) => void,
  helpers?: Helpers
): { columns: Float64Array[]; converged: number } {
  const width = fit.p.length + fit.cost.problem.derived.size
  const values = new Float64Array(new SharedArrayBuffer(8 * count * width))
  const [states, claimed] = [count, 1].map((length) => new Int32Array(new SharedArrayBuffer(4 * length)))
  const limits = { lower: fit.cost.lower, upper: fit.cost.upper }
  const draws = { request, p: fit.p, limits, values, states, claimed }
  const fill = refitter(fit, draws)
  try {
    for (const n of claim(draws)) {
      report?.(n / count)
      fill(n)
      helpers?.consider(draws, count - n - 1)
    }
    // Doing a helper's last refit again is as quick as waiting for it, and works if that thread has died.
    for (let n = 0; n < count; n++) if (Atomics.load(states, n) === OPEN) fill(n)
  } finally {
    helpers?.dismiss()
  }
  const rows = [...states.keys()].filter((n) => states[n] === CONVERGED)
  const columns = Array.from({ length: width }, (_, j) => Float64Array.from(rows, (n) => values[n * width + j]))
  return { columns, converged: rows.length }
}
