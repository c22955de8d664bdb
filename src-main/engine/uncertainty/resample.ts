/** One resampler for each bootstrap method. Each returns the problem with new data. */
import type { BootstrapMethod, FitRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import {
  concatenate,
  cumulative,
  indicesWhere,
  lastAtOrBelow,
  linspace,
  pick,
  quantile,
  sum,
  tabulate
} from '@shared/numeric/arrays'
import { integratorsOf } from '../costs/predictor'
import { type Dataset, datasetCount, pointCount, type Problem, rowOf } from '../problem/problem'
import type { Random } from '../random'
import type { BestFit } from './covariance'
import { fittedPoints, withMeasuredX } from './fitted-points'
import { rangeOf } from './predict'

export type Resampler = (random: Random) => Problem
type Groups = NonNullable<FitRequest['bootstrap']>['groups']

const CELLS = 4096

/** Refuses a method that the data do not allow, so that this is known before the fit. */
export function checkBootstrap(problem: Problem, method: BootstrapMethod, groups: Groups): void {
  const binned = problem.datasets.find(({ edges }) => edges)
  if (binned && method !== 'data' && method !== 'parametric') {
    throw new InputError(`The ${method} bootstrap does not suit ${binned.kind} data. Use data or parametric.`)
  }
  if (method === 'pct_res' && problem.datasets.some(({ isImplicit }) => isImplicit))
    throw new InputError(
      'The pct_res bootstrap needs a model value at each point, and an implicit curve has none. Use residual.'
    )
  const drawsPoints = method === 'data' || method === 'stratified'
  if (drawsPoints && problem.sources.some(({ correlation }) => typeof correlation !== 'number')) {
    throw new InputError(
      `The ${method} bootstrap cannot repeat points that have a covariance matrix, or complex ones with an uncertain x. Use the parametric one.`
    )
  }
  if (method === 'stratified') strataOf(problem, groups)
}

/** For each dataset, the groups of points within which to draw. */
function strataOf(problem: Problem, groups: Groups): number[][][] {
  if (groups && datasetCount(problem) > 1)
    throw new InputError('bootstrap.groups needs a single dataset. Leave it out to group the points of equal x.')
  const labels = new Map<number, number | string>()
  groups?.forEach((group, n) =>
    Array.isArray(group) ? group.forEach((row) => labels.set(row, n)) : labels.set(n, group)
  )
  return problem.datasets.map((dataset) => {
    const strata = new Map<number | string, number[]>()
    for (let i = 0; i < pointCount(dataset); i++) {
      const label = groups ? labels.get(rowOf(dataset, i)) : dataset.x.map((column) => column[i]).join()
      if (label === undefined)
        throw new InputError(
          `bootstrap.groups leaves row ${rowOf(dataset, i) + 1} without a group. Give one for each row.`
        )
      if (!strata.get(label)?.push(i)) strata.set(label, [i])
    }
    if (strata.size === pointCount(dataset))
      throw new InputError(
        'The stratified bootstrap needs groups of two or more points, and no x is repeated. Give bootstrap.groups, or use another method.'
      )
    return [...strata.values()]
  })
}

function withCounts(dataset: Dataset, y: Float64Array): Dataset {
  return { ...dataset, y, entries: dataset.normalize ? sum(y) : dataset.entries }
}

function wholePoints(problem: Problem, strata?: number[][][]): Resampler {
  return (random) => {
    const own = problem.datasets.map((dataset, d) => {
      const size = pointCount(dataset)
      if (dataset.kind === 'histogram') return tabulate(size, (bin) => bin)
      return strata
        ? Float64Array.from(strata[d].flatMap((group) => group.map(() => group[random.index(group.length)])))
        : tabulate(size, () => random.index(size))
    })
    // A complex point is drawn whole.
    const draws = problem.datasets.map(({ complex }, d) => own[complex?.isImaginary ? complex.other : d])
    const datasets = problem.datasets.map((dataset, d) => {
      // A histogram's points are its entries. Their number varies, as it does from one run to the next.
      if (dataset.kind === 'histogram')
        return withCounts(
          dataset,
          dataset.y.map((n) => random.poisson(Math.max(0, n)))
        )
      const models = dataset.models.length > 1 ? Array.from(draws[d], (i) => dataset.models[i]) : dataset.models
      return {
        ...dataset,
        models,
        x: dataset.x.map((column) => pick(column, draws[d])),
        y: dataset.kind === 'unbinned' ? dataset.y : pick(dataset.y, draws[d])
      }
    })
    const sources = problem.sources.map((source) => ({
      ...source,
      parts: source.parts.map(({ dataset, size }) => ({ dataset, size: pick(size, draws[dataset]) }))
    }))
    return { ...problem, datasets, sources }
  }
}

function residualParts(fit: BestFit, relative: boolean): Record<'f' | 'scale' | 'pool', Float64Array>[] {
  return fit.cost.problem.datasets.map((dataset, d) => {
    const { f, residuals, sigmas } = fittedPoints(fit, d)
    const scale = relative ? (dataset.complex?.modulus.evaluate(fit.p, dataset.x)[0] ?? f) : sigmas
    const pool = pick(
      residuals.map((value, i) => value / scale[i]),
      indicesWhere(f.length, (i) => scale[i] !== 0)
    )
    return { f, scale, pool }
  })
}

/** Groups draw from the residuals of all: a few of their own would give each a scatter of its own, by chance. */
export function commonResiduals(fits: readonly BestFit[], method: BootstrapMethod): Float64Array | undefined {
  if (!fits[0]?.cost.problem.grouping || (method !== 'residual' && method !== 'pct_res')) return undefined
  return concatenate(fits.flatMap((fit) => residualParts(fit, method === 'pct_res').map(({ pool }) => pool)))
}

/** yᵢ = fᵢ + sᵢ uⱼ with u = r/s: s is σ for `residual`, and the model itself for `pct_res`. */
function shuffledResiduals(fit: BestFit, relative: boolean, common?: Float64Array): Resampler {
  const { problem } = fit.cost
  const parts = residualParts(fit, relative).map((part, d) => ({
    ...part,
    pool: common ?? part.pool,
    least: problem.datasets[d].cost === 'poisson' ? 0 : -Infinity
  }))
  const placed = withMeasuredX(fit)
  return (random) => {
    const datasets = problem.datasets.map((dataset, d) => {
      const { f, scale, pool, least } = parts[d]
      return {
        ...dataset,
        y: f.map((value, i) => Math.max(least, value + scale[i] * (pool[random.index(pool.length)] ?? 0)))
      }
    })
    return { ...problem, datasets: placed(datasets) }
  }
}

/** Cell edges over the range: even ones, and more where the values are dense, so that a narrow core is resolved. */
function cellsOver(dataset: Dataset): Float64Array {
  const sorted = dataset.x[0].slice().sort()
  const dense = linspace(0, 1, CELLS + 1).map((share) => quantile(sorted, share))
  const [low, high] = rangeOf(dataset)
  // From the outermost values, cells widen gradually towards the ends of the range.
  const shares = linspace(-12, 0, CELLS / 4).map((power) => 10 ** power)
  const outwards = (from: number, to: number): Float64Array => shares.map((share) => from + share * (to - from))
  const edges = concatenate([
    linspace(low, high, CELLS + 1),
    dense,
    outwards(dense[0], low),
    outwards(dense[CELLS], high)
  ]).sort()
  return edges.filter((edge, i) => edge !== edges[i - 1] && edge >= low && edge <= high)
}

/** Draws from the fitted density by cells: over the range if normalised, else far enough to hold its tails. */
function densitySampler(dataset: Dataset, p: Float64Array): (random: Random) => Dataset {
  const [low, high] = rangeOf(dataset)
  const stretches = [
    linspace(2 * low - high, low, CELLS + 1),
    cellsOver(dataset),
    linspace(high, 2 * high - low, CELLS + 1)
  ]
  const integrator = integratorsOf(dataset)(false)
  const masses = stretches.map((edges) => {
    const mass = new Float64Array(edges.length - 1)
    integrator.integrate(p, edges, [mass])
    return mass.map((value) => (value > 0 ? value : 0))
  })
  // A formula such as exp(−x/τ)/τ does not say where it starts; a tail is taken only if the total then stays a probability.
  for (const tail of [masses[0], masses[2]])
    if (dataset.normalize || !(sum(masses[1]) + sum(tail) < 1.001)) tail.fill(0)
  const totals = cumulative(concatenate(masses))
  const edges = concatenate(stretches.map((stretch, n) => stretch.subarray(n === 0 ? 0 : 1)))
  return (random) => {
    const draw = (): number => {
      const cell = lastAtOrBelow(totals, random.uniform() * totals[totals.length - 1])
      return edges[cell] + random.uniform() * (edges[cell + 1] - edges[cell])
    }
    return { ...dataset, x: [dataset.x[0].map(draw)] }
  }
}

function parametric(fit: BestFit): Resampler {
  const { cost, p, covariance } = fit
  const { problem } = cost
  const correlated = cost.correlatedTerms.map((term) => ({ term, covariance: term.covarianceAt(p) }))
  const samplers = problem.datasets.map((dataset, d): ((random: Random, noise?: Float64Array) => Dataset) => {
    if (dataset.kind === 'unbinned') return densitySampler(dataset, p)
    const { f, sigmas: unscaled } = fittedPoints(fit, d)
    if (dataset.cost === 'poisson')
      return (random) =>
        withCounts(
          dataset,
          f.map((m) => random.poisson(m))
        )
    const sigmas = unscaled.map((sigma) => sigma * Math.sqrt(covariance.unit))
    return (random, noise) => ({
      ...dataset,
      y: f.map((value, i) => value + (noise ? noise[i] : sigmas[i] * random.normal()))
    })
  })
  const placed = withMeasuredX(fit)
  return (random) => {
    const noise = new Map<number, Float64Array>()
    for (const { term, covariance: data } of correlated) {
      const joined = term.points.y.map(() => Math.sqrt(covariance.unit) * random.normal())
      data?.colour(joined)
      for (const member of term.points.members) noise.set(member, term.points.partOf(joined, member))
    }
    // A constraint is a measurement too, and is drawn anew with the data.
    const constraints = problem.constraints.map((constraint) => {
      const shift = constraint.covariance.multiply(constraint.means.map(() => random.normal()))
      return {
        ...constraint,
        means: shift.map(
          (delta, n) => delta + (problem.fixed.get(constraint.names[n]) ?? p[problem.free.indexOf(constraint.names[n])])
        )
      }
    })
    return { ...problem, constraints, datasets: placed(samplers.map((sample, d) => sample(random, noise.get(d)))) }
  }
}

export function resamplerFor(
  fit: BestFit,
  method: BootstrapMethod,
  groups: Groups,
  residuals = commonResiduals([fit], method)
): Resampler {
  const { problem } = fit.cost
  if (method === 'parametric') return parametric(fit)
  if (method === 'residual' || method === 'pct_res') return shuffledResiduals(fit, method === 'pct_res', residuals)
  return wholePoints(problem, method === 'stratified' ? strataOf(problem, groups) : undefined)
}
