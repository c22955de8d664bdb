import { zeroColumns } from '@shared/numeric/arrays'
import type { Model } from '../kernel/model'
import type { LocalModel, Objective } from '../minimize/local-model'

/**
 * One series as least squares sees it. Points at one x act as their weighted mean with their summed weight, so that
 * 15 points at 5 concentrations cost 5 evaluations, and drawing a point twice only doubles its weight.
 */
export class GroupedPoints implements Objective {
  /** Each distinct x, and for each sample the place of its x there. */
  readonly places: Float64Array
  readonly groupOf: Int32Array
  /** Σ 1/σ² and the weighted mean of y, for each distinct x. */
  readonly weight: Float64Array
  readonly mean: Float64Array
  /** x, the mean and its 1/σ for the groups that hold points, padded to an even count by one of no weight. */
  readonly columns: Float64Array[]
  count = 0
  filled = 0
  /** Σ (weighted mean)², which sets the size of rounding errors. */
  dataSquares = 0
  private points = 0
  private within = 0
  private origin = 0
  private readonly block: Float64Array[]

  /** `isScaled`: there are no sigmas, and the scatter stands in for them. */
  constructor(
    private readonly model: Model,
    x: readonly number[],
    readonly lower: Float64Array,
    readonly upper: Float64Array,
    private readonly isScaled: boolean
  ) {
    const distinct = [...new Set(x)]
    const indices = new Map(distinct.map((value, group) => [value, group]))
    this.places = Float64Array.from(distinct)
    this.groupOf = Int32Array.from(x, (value) => indices.get(value) ?? 0)
    ;[this.weight, this.mean] = zeroColumns(2, distinct.length)
    this.columns = zeroColumns(3, distinct.length + 1)
    this.block = zeroColumns(model.parameters.length + 1, distinct.length)
  }

  /** `origin` is near the values to come, so that an offset costs no digits. */
  clear(origin: number): void {
    for (let g = 0; g < this.weight.length; g++) this.weight[g] = this.mean[g] = 0
    this.points = this.within = 0
    this.origin = origin
  }

  add(sample: number, y: number, weight: number): void {
    const group = this.groupOf[sample]
    const shifted = y - this.origin
    this.weight[group] += weight
    this.mean[group] += weight * shifted
    this.within += weight * shifted * shifted
    this.points++
  }

  close(): void {
    const x = this.columns[0]
    const y = this.columns[1]
    const w = this.columns[2]
    let n = 0
    this.dataSquares = 0
    for (let g = 0; g < this.weight.length; g++) {
      const weight = this.weight[g]
      if (weight === 0) continue
      const shifted = this.mean[g] / weight
      this.within -= weight * shifted * shifted
      x[n] = this.places[g]
      y[n] = this.mean[g] = this.origin + shifted
      this.dataSquares += weight * y[n] * y[n]
      w[n++] = Math.sqrt(weight)
    }
    x[n] = x[0]
    y[n] = w[n] = 0
    this.filled = n
    this.count = n + (n & 1)
  }

  unit(value: number): number {
    return this.isScaled ? (value + Math.max(0, this.within)) / Math.max(1, this.points - this.lower.length) : 1
  }

  value(p: Float64Array): number {
    return this.linearize(p)
  }

  linearize(p: Float64Array, local?: LocalModel): number {
    const { block, filled } = this
    const [, y, w] = this.columns
    this.model.kernel(local !== undefined)(p, [this.columns[0]], 0, filled, block)
    let total = 0
    for (let i = 0; i < filled; i++) {
      block[0][i] = (y[i] - block[0][i]) * w[i]
      total += block[0][i] * block[0][i]
      for (let j = 1; local && j < block.length; j++) block[j][i] *= w[i]
    }
    if (local) local.dataSquares += this.dataSquares
    local?.absorb(block, filled)
    return Number.isFinite(total) ? total : Infinity
  }
}
