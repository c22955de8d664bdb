import { extent, indicesWhere } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import { movingEdgesOf } from '../kernel/jumps'
import { unitVector } from '../linalg/cholesky'
import { modelsOf, type Problem } from '../problem/problem'
import { axesOf } from './axes'
import { settleOnEmptyBins } from './empty-bins'
import { settleOnFolds } from './folds'
import { linearizeAt, LocalModel } from './local-model'
import { patternSearch } from './pattern-search'
import { minimize, type MinimizeOptions, type Minimum } from './trust-region'

/** Parameters that only place the edge of a step(), so that the cost is flat in them between two points. */
export function edgeParameters(problem: Problem): number[] {
  const { free } = problem
  const models = modelsOf(problem)
  const edges = models.flatMap((model) => model.edges())
  // A bin's integral changes smoothly as an edge moves through it.
  const binned = problem.datasets.flatMap(({ kind, models }) => (kind === 'histogram' ? movingEdgesOf(models[0]) : []))
  return indicesWhere(
    free.length,
    (j) =>
      edges.some((edge) => edge.dependsOn([free[j]])) &&
      !binned.some((edge) => edge.dependsOn([free[j]])) &&
      models.every((model) => model.hasNoSlopeBy(free[j]))
  )
}

export function hasKinks(problem: Problem): boolean {
  return modelsOf(problem).some((model) => model.hasKinks)
}

function spanOf(problem: Problem): number {
  return Math.max(...problem.datasets.flatMap(({ x }) => x.map(extent).map(([low, high]) => high - low)))
}

/** The stretch around an edge parameter's value over which the cost does not change. */
export function flatStretch(cost: TotalCost, p: Float64Array, j: number): number[] {
  const value = cost.value(p)
  const span = spanOf(cost.problem)
  return [Math.max(cost.lower[j], p[j] - span), Math.min(cost.upper[j], p[j] + span)].map((outer) => {
    let inner = p[j]
    for (let step = 0; step < 40; step++) {
      const middle = (inner + outer) / 2
      if (cost.value(p.map((old, k) => (k === j ? middle : old))) === value) inner = middle
      else outer = middle
    }
    return inner
  })
}

function placeEdges(cost: TotalCost, start: Float64Array): Float64Array {
  const edges = edgeParameters(cost.problem)
  if (edges.length === 0) return start
  const stride = spanOf(cost.problem) / 4
  const { p } = patternSearch(
    cost,
    start,
    edges.map((j) => unitVector(start.length, j).map((part) => part * stride)),
    1e-7
  )
  const centred = p.slice()
  for (const j of edges) centred[j] = flatStretch(cost, centred, j).reduce((low, high) => (low + high) / 2)
  return centred
}

/** At a kink the slope never vanishes, so there a minimum is a point from which no probe leads down. */
function settleOnKink(cost: TotalCost, stalled: Minimum): Minimum {
  let minimum = stalled
  const local = new LocalModel(stalled.p.length)
  for (let round = 0; round < 20 && minimum.outcome === 'stalled'; round++) {
    if (linearizeAt(cost, minimum.p, local) === Infinity) break
    const unit = cost.unit(minimum.value)
    const axes = axesOf(local)
    const alone = Array.from(axes.scale, (scale, j) =>
      unitVector(local.size, j).map((part) => (scale > 0 ? part / scale : 0))
    )
    const directions = [...axes.unitSteps(), ...alone].map((step) => step.map((part) => part * Math.sqrt(unit)))
    const probed = patternSearch(cost, minimum.p, directions, 1e-4)
    if (minimum.value - probed.value < 1e-5 * unit) return { ...probed, outcome: 'converged' }
    minimum = minimize(cost, probed.p, { method: cost.problem.method })
  }
  return minimum
}

/** `minimize`, and on from there where the minimum lies on a fold of the curve or on the edge of a likelihood. */
export function minimizeFully(cost: TotalCost, start: Float64Array, options: MinimizeOptions): Minimum {
  const minimum = minimize(cost, start, options)
  if (minimum.outcome === 'converged' || minimum.outcome === 'undefined') return minimum
  const onEdge = settleOnEmptyBins(cost, minimum, start, options)
  return onEdge ?? (hasKinks(cost.problem) ? undefined : settleOnFolds(cost, minimum, options)) ?? minimum
}

/** The local minimum of the real cost from a start, for smooth and for kinked models. */
export function descend(cost: TotalCost, start: Float64Array): Minimum {
  const { method } = cost.problem
  let minimum = minimizeFully(cost, start, { method })
  for (let round = 0; round < 5 && minimum.outcome !== 'undefined'; round++) {
    const placed = placeEdges(cost, minimum.p)
    if (placed === minimum.p) break
    const before = minimum.value
    minimum = minimizeFully(cost, placed, { method })
    if (!(minimum.value < before)) break
  }
  return minimum.outcome === 'stalled' && hasKinks(cost.problem) ? settleOnKink(cost, minimum) : minimum
}

/** A loss that ignores far points needs a start near the answer. The convex soft_l1 leads there from anywhere. */
export function descendRobustly(cost: TotalCost, start: Float64Array): Minimum {
  const datasets = cost.problem.datasets.map((dataset) =>
    dataset.loss === 'linear' ? dataset : { ...dataset, loss: 'soft_l1' as const, lossScale: dataset.lossScale / 4 }
  )
  return descend(cost, minimize(new TotalCost({ ...cost.problem, datasets }), start, { tolerance: 1e-2 }).p)
}
