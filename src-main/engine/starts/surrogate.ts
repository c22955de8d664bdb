import {
  ascendingOrder,
  clamp,
  concatenate,
  extent,
  median,
  pick,
  quantile,
  linspace,
  tabulate,
  zeroColumns
} from '@shared/numeric/arrays'
import { scatterAt } from '../costs/model-weighted-cost'
import { varianceOf } from '../costs/point-errors'
import { FormulaModel } from '../kernel/formula-model'
import { linearSubset, type Model } from '../kernel/model'
import type { Limits } from '../minimize/limits'
import { type Dataset, magnitudesOf, type Problem } from '../problem/problem'
import { binCentres, fillBins, orderAlongX } from '../problem/read-data'
import type { Random } from '../random'
import { distanceFrom } from './rough-distance'

/** Weighted points that one formula should pass through. */
export interface Trace {
  model: Model
  x: Float64Array[]
  y: Float64Array
  /** 1/σ */
  weights: Float64Array
  /** The variables before any thinning, whose spacing decides the highest frequency. */
  fullX: Float64Array[]
  /** For an implicit curve, F. The model is then the distance F/|∇F|. */
  implicit?: Model
}

/** A small, plain least-squares stand-in for any problem, cheap enough to evaluate thousands of times. */
export interface Surrogate extends Limits {
  traces: Trace[]
  /** The problem's free parameters, then one amplitude for each normalised dataset. */
  names: string[]
  linear: number[]
}

type Points = Pick<Trace, 'x' | 'y' | 'weights'>

const MOST_AVERAGED = 400
const MOST_SAMPLED = 1000

function densityPoints(counts: Float64Array, edges: Float64Array, entries: number): Points {
  const exposure = tabulate(counts.length, (bin) => entries * (edges[bin + 1] - edges[bin]))
  return {
    x: [binCentres(edges)],
    y: counts.map((n, bin) => n / exposure[bin]),
    weights: counts.map((n, bin) => exposure[bin] / Math.sqrt(Math.abs(n) + 1))
  }
}

/** Bins for unbinned values, with far tails left out so that the bulk is resolved. */
export function bulkEdges(values: Float64Array, low: number, high: number): Float64Array {
  const stride = Math.ceil(values.length / 20_000)
  const sorted = tabulate(Math.ceil(values.length / stride), (n) => values[n * stride]).sort()
  const [q1, q3] = [quantile(sorted, 0.25), quantile(sorted, 0.75)]
  const reach = q3 > q1 ? 10 * (q3 - q1) : Infinity
  return linspace(
    Math.max(low, q1 - reach),
    Math.min(high, q3 + reach),
    1 + Math.round(clamp(1.5 * Math.sqrt(values.length), 8, 150))
  )
}

function weightsByData(dataset: Dataset): Float64Array {
  const least = extent(dataset.y.map(Math.abs).filter((size) => size > 0))[0]
  return dataset.y.map((value) => 1 / scatterAt(dataset, value || least) || 1)
}

/** Sources that follow the model take the data in its place, and a slope is that of the whole plot. */
function roughWeights(problem: Problem, index: number): Float64Array {
  const { x, y, cost } = problem.datasets[index]
  if (cost === 'poisson') return y.map((n) => 1 / Math.sqrt(n + 1))
  if (problem.datasets[index].weighting) return weightsByData(problem.datasets[index])
  const span = (values: Float64Array): number => extent(values)[1] - extent(values)[0]
  const variance = varianceOf(problem, index, ({ follows, correlation }) => {
    if (correlation === 1) return 0
    if (follows === 'counts') return y.map((n) => Math.sqrt(Math.abs(n) + 1))
    return typeof follows === 'number'
      ? span(y) / (span(x[follows]) || 1)
      : follows === 'nothing'
        ? 1
        : magnitudesOf(problem.datasets, index)
  })
  const stride = Math.ceil(y.length / 1000)
  const typical =
    median(variance.filter((value, i) => i % stride === 0 && value > 0)) ||
    (problem.scaled ? 1 : (span(y) / 100) ** 2 || 1)
  for (let i = 0; i < variance.length; i++) variance[i] = 1 / Math.sqrt(variance[i] || typical)
  return variance
}

function pointsOf(problem: Problem, index: number): Points {
  const dataset = problem.datasets[index]
  const { x, y, edges } = dataset
  if (dataset.isImplicit) return { x, y, weights: y.map(() => 1) }
  if (!edges) return { x, y, weights: roughWeights(problem, index) }
  if (dataset.kind === 'histogram') return densityPoints(y, edges, dataset.entries)
  const bins = bulkEdges(x[0], edges[0], edges[edges.length - 1])
  return densityPoints(fillBins(x[0], bins), bins, x[0].length)
}

/** Weighted means of neighbours keep a weak signal that a sample would lose. */
function averaged(points: Points, order: Uint32Array): Points {
  const [x, y, weights] = zeroColumns(3, MOST_AVERAGED)
  for (let rank = 0; rank < order.length; rank++) {
    const [i, group] = [order[rank], Math.floor((rank * MOST_AVERAGED) / order.length)]
    const weight = points.weights[i] ** 2
    x[group] += weight * points.x[0][i]
    y[group] += weight * points.y[i]
    weights[group] += weight
  }
  return {
    x: [x.map((total, i) => total / weights[i])],
    y: y.map((total, i) => total / weights[i]),
    weights: weights.map(Math.sqrt)
  }
}

/** A random sample keeps fast oscillations, which averaging would erase and a regular one would alias. */
function sampled(points: Points, random: Random): Points {
  const stride = points.y.length / MOST_SAMPLED
  const rows = tabulate(MOST_SAMPLED, (i) => Math.floor((i + random.uniform()) * stride))
  return {
    x: points.x.map((column) => pick(column, rows)),
    y: pick(points.y, rows),
    weights: pick(points.weights, rows)
  }
}

function thinned(points: Points, dataset: Dataset, random: Random): Points {
  if (points.y.length <= 2 * MOST_AVERAGED) return points
  const [{ oscillates, isDynamic }] = dataset.models
  if (!oscillates && !isDynamic && points.x.length === 1 && dataset.loss === 'linear')
    return averaged(points, orderAlongX(dataset))
  return points.y.length > MOST_SAMPLED ? sampled(points, random) : points
}

export function surrogateOf(problem: Problem, random: Random): Surrogate {
  // A line break cannot occur in a typed name.
  const amplitudeOf = (index: number): string => `\n${index}`
  const amplitudes = problem.datasets.flatMap(({ normalize }, index) => (normalize ? amplitudeOf(index) : []))
  const names = [...problem.free, ...amplitudes]
  const traces = problem.datasets.flatMap((dataset, index): Trace[] => {
    const points = pointsOf(problem, index)
    const models = dataset.models.map((model) => {
      if (amplitudes.length === 0) return model
      const { structure, variables } = model
      const { graph, root } = structure
      const scaledRoot = dataset.normalize ? graph.apply('multiply', graph.symbol(amplitudeOf(index)), root) : root
      return new FormulaModel({ ...structure, root: scaledRoot }, variables, names)
    })
    if (dataset.isImplicit)
      return [
        {
          model: distanceFrom(models[0], problem, index),
          implicit: models[0],
          ...thinned(points, dataset, random),
          fullX: points.x
        }
      ]
    if (models.length === 1) return [{ model: models[0], ...thinned(points, dataset, random), fullX: points.x }]
    return models.map((model, i) => {
      const x = [points.x[0].slice(i, i + 1)]
      return { model, x, fullX: x, y: points.y.slice(i, i + 1), weights: points.weights.slice(i, i + 1) }
    })
  })
  const constrained = problem.constraints.flatMap((constraint) => constraint.names)
  const isLoose = (j: number): boolean => problem.lower[j] < problem.upper[j]
  const candidates = [...amplitudes, ...problem.free.filter((name, j) => !constrained.includes(name) && isLoose(j))]
  return {
    traces,
    names,
    linear: linearSubset(
      traces.map(({ model }) => model),
      candidates
    ).map((name) => names.indexOf(name)),
    lower: concatenate([problem.lower, amplitudes.map(() => 0)]),
    upper: concatenate([problem.upper, amplitudes.map(() => Infinity)])
  }
}

/** The same points after a running median of five, which removes lone outliers. */
export function withoutSpikes(surrogate: Surrogate): Surrogate {
  const traces = surrogate.traces.map((trace) => {
    if (trace.x.length > 1) return trace
    const order = ascendingOrder(trace.x[0])
    const sorted = pick(trace.y, order)
    const y = trace.y.slice()
    order.forEach((point, rank) => (y[point] = median(sorted.subarray(Math.max(0, rank - 2), rank + 3))))
    return { ...trace, y }
  })
  return { ...surrogate, traces }
}
