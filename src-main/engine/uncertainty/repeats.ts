/** Analyses that fit again: on each set of replicates alone, and from random start values. */
import { splitLocal } from '@shared/contract/groups'
import type { ConvergenceRequest, FitRequest } from '@shared/contract/request'
import type { FitResult, Identifiability } from '@shared/contract/result'
import { InputError } from '@shared/input-error'
import { extent, finiteOnly, finiteOrNull, mean, standardDeviation } from '@shared/numeric/arrays'
import { entryOf, mapValues } from '@shared/records'
import type { TotalCost } from '../costs/total-cost'
import { descend } from '../minimize/descend'
import { prepare } from '../problem/prepare'
import { datasetCount, type Problem, rowOf } from '../problem/problem'
import { requireParameter } from '../problem/read-parameters'
import type { Progress } from '../progress'
import { Random } from '../random'
import { solveInDomain } from '../solve-in-domain'
import { type BestFit, ParameterCovariance } from './covariance'
import { derivedEstimate } from './derived'
import { allAgree, correlationsOf, productMetrics } from './identifiability'

/** By parameter or derived quantity, its value in each refit that succeeded. */
export type RefitValues = Map<string, Float64Array>

export function checkPair(pair: readonly string[], { free }: Problem): void {
  for (const name of pair) requireParameter(name, free, 'The pair for identifiability')
  if (pair[0] === pair[1]) throw new InputError('The pair for identifiability needs two different parameters.')
}

/** For each free parameter, where its random starts are drawn: 0 to 1 unless given. That of `A` serves `A[label]`. */
export function startRanges({ ranges }: ConvergenceRequest, { free }: Problem): [number, number][] {
  const given = Object.keys(ranges ?? {})
  const local = given.filter((name) => !free.includes(name))
  const common = free.map((key) => splitLocal(key, local)?.name ?? key)
  for (const name of local) requireParameter(name, common, 'The convergence test')
  return free.map((key, j) => entryOf(ranges, key) ?? entryOf(ranges, common[j]) ?? [0, 1])
}

/** For each parameter and derived quantity, whether the data leave it open. Having no error for want of points is not that. */
export function openQuantities(fit: BestFit): boolean[] {
  const { idle, entangled, unit } = fit.covariance
  const { free, derived } = fit.cost.problem
  const open = [...idle, ...entangled.flat()]
  return [
    ...free.map((_, j) => open.includes(j)),
    ...[...derived].map(
      ([name, model]) =>
        model.dependsOn(open.map((j) => free[j])) && (Number.isNaN(unit) || derivedEstimate(fit, name).error === null)
    )
  ]
}

function valuesOf({ free, derived }: Problem, minima: readonly Float64Array[]): RefitValues {
  return new Map([
    ...free.map((name, j) => [name, Float64Array.from(minima, (p) => p[j])] as const),
    ...[...derived].map(
      ([name, model]) => [name, Float64Array.from(minima, (p) => model.evaluate(p, [])[0][0])] as const
    )
  ])
}

export function summaryOf(values: RefitValues, count: number): NonNullable<FitResult['convergence']> {
  const describe = (column: Float64Array): NonNullable<FitResult['convergence']>['quantities'][string] => {
    const finite = finiteOnly(column)
    const [low, high] = extent(finite)
    return {
      mean: finiteOrNull(mean(finite)),
      std: finite.length > 1 ? standardDeviation(finite) : null,
      range: finiteOrNull(high - low),
      records: Array.from(column, finiteOrNull)
    }
  }
  return {
    count,
    failed: count - ([...values.values()][0]?.length ?? 0),
    quantities: mapValues(Object.fromEntries(values), describe)
  }
}

export function convergenceValues(cost: TotalCost, request: ConvergenceRequest, progress?: Progress): RefitValues {
  const ranges = startRanges(request, cost.problem)
  const random = new Random(cost.problem.seed + 1)
  const minima: Float64Array[] = []
  for (let n = 0; n < request.count; n++) {
    progress?.('convergence test', n / request.count)
    const { p, outcome } = descend(
      cost,
      Float64Array.from(ranges, ([low, high]) => low + random.uniform() * (high - low))
    )
    if (outcome === 'converged') minima.push(p)
  }
  return valuesOf(cost.problem, minima)
}

/** Counted over all rows, so that an empty or excluded one moves no other into its set. */
function repeatsIn(data: FitRequest['datasets'][number]['data']): number[][] {
  if (data.type !== 'xy') return []
  const columns: ArrayLike<number | null>[] =
    Array.isArray(data.x) || ArrayBuffer.isView(data.x) ? [data.x] : Object.values(data.x)
  const sets: number[][] = []
  const seen = new Map<string, number>()
  for (let row = 0; row < data.y.length; row++) {
    const place = columns.map((column) => column[row]).join()
    const repeat = seen.get(place) ?? 0
    seen.set(place, repeat + 1)
    ;(sets[repeat] ??= []).push(row)
  }
  return sets
}

/** Lists of rows. `repeats` takes the first point at each x as one set, the second as the next, and so on. */
export function replicateSets(
  { replicates = [], datasets: [{ data }] }: FitRequest,
  { datasets }: Problem
): number[][] {
  const [dataset] = datasets
  if (datasetCount({ datasets }) > 1 || dataset.edges)
    throw new InputError('Replicates need a single dataset of xy or indexed values.')
  const used = new Set(Array.from(dataset.y, (_, i) => rowOf(dataset, i)))
  const sets = replicates === 'repeats' ? repeatsIn(data).filter((set) => set.some((row) => used.has(row))) : replicates
  if (sets.length < 2)
    throw new InputError('Replicates need at least two sets of points, as when each x is measured more than once.')
  return sets
}

export function replicateValues(request: FitRequest, problem: Problem): RefitValues {
  const [dataset] = problem.datasets
  const rows = Array.from(dataset.y, (_, i) => rowOf(dataset, i))
  const fits = replicateSets(request, problem).flatMap((set): BestFit[] => {
    const kept = new Set(set)
    const others = rows.filter((row) => !kept.has(row))
    if (rows.length - others.length < Math.max(1, problem.free.length)) return []
    const exclude = [...(request.datasets[0].exclude ?? []), ...others]
    const { cost, solution } = solveInDomain(prepare({ ...request, datasets: [{ ...request.datasets[0], exclude }] }))
    const { p, value, outcome } = solution
    return outcome === 'converged' && value < Infinity
      ? [{ cost, p, value, covariance: new ParameterCovariance(cost, p) }]
      : []
  })
  const values = valuesOf(
    problem,
    fits.map(({ p }) => p)
  )
  // A value that a set leaves open is arbitrary, and would pass for scatter between the sets.
  const open = fits.map(openQuantities)
  return new Map([...values].map(([name, column], j) => [name, column.map((value, n) => (open[n][j] ? NaN : value))]))
}

export function identifiabilityOf(
  names: [string, string],
  errors: readonly number[],
  bootstrap?: RefitValues,
  convergence?: RefitValues
): Identifiability {
  const pairIn = (values: RefitValues): [Float64Array, Float64Array] => [
    values.get(names[0]) ?? new Float64Array(),
    values.get(names[1]) ?? new Float64Array()
  ]
  const varies = (values: RefitValues): boolean => {
    const pair = pairIn(values)
    // A parameter that the data leave open has no bootstrap records.
    return pair[0].length === pair[1].length && pair.some((records, n) => !allAgree(records, errors[n]))
  }
  const correlations = (values?: RefitValues): Record<string, number | null> | undefined =>
    values && mapValues(correlationsOf(...pairIn(varies(values) ? values : new Map())), finiteOrNull)
  const { gamma = NaN, foldRange = NaN } = bootstrap && varies(bootstrap) ? productMetrics(...pairIn(bootstrap)) : {}
  return {
    names,
    gamma: finiteOrNull(gamma),
    foldRange: finiteOrNull(foldRange),
    bootstrap: correlations(bootstrap),
    convergence: correlations(convergence)
  }
}
