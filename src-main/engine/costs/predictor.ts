import { addScaled, norm, sum, zeroColumns } from '@shared/numeric/arrays'
import { Integrator } from '../kernel/integrate'
import { Jumps } from '../kernel/jumps'
import { type Dataset, pointCount } from '../problem/problem'

/** Small enough that a block's columns stay in the processor's cache. */
const BLOCK = 512

/** What the model expects at a dataset's points. */
export interface Predictor {
  /** `fill` takes at most this many points, starting at a multiple of it; or all points at once. */
  readonly blockSize: number
  /** Fills f, and with `gradient` also ∂f/∂p for each parameter. */
  fill(p: Float64Array, from: number, count: number, out: readonly Float64Array[], gradient: boolean): void
}

export function integratorsOf(dataset: Dataset): (gradient: boolean) => Integrator {
  const [model] = dataset.models
  const integrators: Integrator[] = []
  const jumps = dataset.edges && new Jumps(model, dataset.edges)
  return (gradient) =>
    (integrators[Number(gradient)] ??= new Integrator(
      model.kernel(gradient),
      gradient ? model.parameters.length + 1 : 1,
      (p) => jumps?.find(p).map(({ x }) => x) ?? []
    ))
}

/** m = entries · I, or entries · I/ΣI when normalised. */
function binPredictor(dataset: Dataset, edges: Float64Array): Predictor {
  const integrator = integratorsOf(dataset)
  const jumps = new Jumps(dataset.models[0], edges)
  return {
    blockSize: edges.length - 1,
    fill(p, _from, count, out, gradient) {
      integrator(gradient).integrate(p, edges, out)
      if (gradient) jumps.addSlopes(p, out)
      const total = dataset.normalize ? sum(out[0]) : 1
      for (let j = gradient ? p.length : 0; j >= 0; j--) {
        if (j > 0 && dataset.normalize) {
          const before = norm(out[j])
          addScaled(out[j], -sum(out[j]) / total, out[0])
          // A factor that normalising cancels must come out as exactly 0, not as rounding noise.
          if (norm(out[j]) < 1e-13 * before) out[j].fill(0)
        }
        for (let bin = 0; bin < count; bin++) out[j][bin] *= dataset.entries / total
      }
    }
  }
}

function listPredictor({ models, x }: Dataset): Predictor {
  const single = zeroColumns(models[0].parameters.length + 1, 1)
  return {
    blockSize: models.length,
    fill(p, _from, _count, out, gradient) {
      models.forEach((model, i) => {
        model.kernel(gradient)(p, x, i, 1, single)
        for (let j = gradient ? p.length : 0; j >= 0; j--) out[j][i] = single[j][0]
      })
    }
  }
}

export function predictorFor(dataset: Dataset): Predictor {
  if (dataset.kind === 'histogram' && dataset.edges) return binPredictor(dataset, dataset.edges)
  if (dataset.models.length > 1) return listPredictor(dataset)
  return {
    blockSize: Math.min(BLOCK, pointCount(dataset)),
    fill: (p, from, count, out, gradient) => dataset.models[0].kernel(gradient)(p, dataset.x, from, count, out)
  }
}

/** The model at all points in fresh columns: f, and with `gradient` its derivatives. */
export function predict(dataset: Dataset, p: Float64Array, gradient = false): Float64Array[] {
  const out = zeroColumns(gradient ? p.length + 1 : 1, pointCount(dataset))
  predictorFor(dataset).fill(p, 0, pointCount(dataset), out, gradient)
  return out
}

/** Walks a dataset block by block through one reused set of columns. */
export class BlockWalker {
  readonly block: Float64Array[]
  private readonly predictor: Predictor

  constructor(private readonly dataset: Dataset) {
    this.predictor = predictorFor(dataset)
    this.block = zeroColumns(dataset.models[0].parameters.length + 1, this.predictor.blockSize)
  }

  /** Adds up what `visit` returns for each filled block, and stops once that is not finite. */
  sum(p: Float64Array, gradient: boolean, visit: (from: number, count: number) => number): number {
    const size = pointCount(this.dataset)
    let total = 0
    for (let from = 0; from < size && Number.isFinite(total); from += this.predictor.blockSize) {
      const count = Math.min(this.predictor.blockSize, size - from)
      this.predictor.fill(p, from, count, this.block, gradient)
      total += visit(from, count)
    }
    return total
  }
}

/** Multiplies row i of every derivative column by `factors[offset + i]`. */
export function weightRows(block: readonly Float64Array[], factors: Float64Array, offset: number, count: number): void {
  for (let j = 1; j < block.length; j++) {
    const column = block[j]
    for (let i = 0; i < count; i++) column[i] *= factors[offset + i]
  }
}
