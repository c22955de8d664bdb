/** The short way, for start values that are already near the answer. Large data are first fitted on a sample. */
import { solvingIn } from '@shared/formula/system/system-solver'
import { pick, tabulate } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import { mayBeInflated } from '../minimize/frozen-weights'
import { gaussNewton } from '../minimize/gauss-newton'
import { minimize, type Minimum } from '../minimize/trust-region'
import { isDynamic, modelsOf, pointCount, type Problem } from '../problem/problem'
import { conventional } from './conventions'
import { isReversed, namedOrder } from './named-order'

const [LEAST_SAMPLED, SHARE, MOST_SAMPLED] = [4000, 1 / 16, 30_000]
const GOLDEN = (Math.sqrt(5) - 1) / 2

/** Undefined where there are few points, or where they cannot be taken apart. */
export function sampleOf(problem: Problem): Problem | undefined {
  const [dataset] = problem.datasets
  const points = pointCount(dataset)
  if (
    points < LEAST_SAMPLED ||
    problem.datasets.length > 1 ||
    dataset.kind === 'histogram' ||
    dataset.models.length > 1
  )
    return undefined
  const size = Math.min(MOST_SAMPLED, Math.floor(SHARE * points))
  // Unevenly, since every nth point would alias a wave.
  const rows = tabulate(size, (n) => {
    const turns = n * n * GOLDEN
    return Math.floor(((n + turns - Math.floor(turns)) * points) / size)
  })
  const sources = problem.sources.map((source) => ({
    ...source,
    parts: source.parts.map(({ dataset, size }) => ({ dataset, size: pick(size, rows) }))
  }))
  return {
    ...problem,
    sources,
    datasets: [
      {
        ...dataset,
        x: dataset.x.map((column) => pick(column, rows)),
        y: dataset.y.length > 0 ? pick(dataset.y, rows) : dataset.y
      }
    ]
  }
}

/** A likelihood's curvature is only known near its minimum, so there the sample takes the trust region. */
function startFromSample(sample: Problem): Float64Array | undefined {
  const cost = new TotalCost(sample)
  const minimum = cost.hasConstantWeights
    ? gaussNewton(cost, sample.start, 1)
    : minimize(cost, sample.start, { tolerance: 0.1, iterations: 20 })
  return minimum?.outcome === 'converged' ? minimum.p : undefined
}

/** In squared standard deviations. The first and last stages end where they stand, since that solution is needed again. */
const COARSE_ENOUGH = 1e-2
const FINE_ENOUGH = 1e-5

/** A system takes most of its steps on a coarse solution. */
function coarseThenFine(cost: TotalCost, start: Float64Array): Minimum | undefined {
  const near = solvingIn('coarse', () => gaussNewton(cost, start, COARSE_ENOUGH, COARSE_ENOUGH))
  const nearer = near && solvingIn('mixed', () => gaussNewton(cost, near.p, COARSE_ENOUGH, 0))
  return gaussNewton(cost, (nearer ?? near)?.p ?? start, FINE_ENOUGH, FINE_ENOUGH)
}

/** Undefined unless every parameter has a start value, and plain steps lead from there to a minimum. */
export function fromNearStart(cost: TotalCost): Minimum | undefined {
  const { problem } = cost
  const { start, method } = problem
  const models = modelsOf(problem)
  if (method !== 'auto' || cost.isRobust || start.some(Number.isNaN) || models.some(({ hasKinks }) => hasKinks))
    return undefined
  const sample = sampleOf(problem)
  const from = sample ? startFromSample(sample) : start
  const minimum = from && (isDynamic(problem) ? coarseThenFine(cost, from) : gaussNewton(cost, from))
  if (minimum && mayBeInflated(cost, minimum.p)) return undefined
  const mayBeUnusual =
    minimum &&
    (models.some(({ oscillates }) => oscillates) ||
      minimum.p.some((value, j) => value * (start[j] || 1) < 0) ||
      namedOrder(problem).some((pair) => isReversed(minimum.p, pair)))
  return mayBeUnusual && conventional(problem, minimum.p).some((value, j) => value !== minimum.p[j])
    ? undefined
    : minimum
}
