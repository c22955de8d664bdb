/**
 * A cost, its gradient and JᵀJ from one fused pass over the points. JᵀJ squares the condition number, so it is used
 * only where its factor shows that few digits are lost; otherwise the caller folds in the rows themselves.
 */
import { zeroColumns } from '@shared/numeric/arrays'
import type { Summer } from '../kernel/kernel'
import type { LocalModel } from '../minimize/local-model'
import type { Dataset } from '../problem/problem'

/** Measured: below this many points, compiling costs more than a fit saves. The sums grow as the parameters squared. */
const [LEAST_POINTS, MOST_PARAMETERS] = [48, 24]
/** A pivot of this share of its diagonal leaves the covariance about ten digits. */
const LEAST_PIVOT = 1e-6

export const sumCount = (parameters: number): number => ((parameters + 1) * (parameters + 2)) / 2

export class NormalSums {
  private readonly sums: Float64Array
  private readonly block: Float64Array[]
  /** A step is judged by the cost, and the next begins with the slope at the same place. */
  private readonly last: Float64Array

  private constructor(
    private readonly summer: Summer,
    private readonly columns: readonly Float64Array[],
    private readonly size: number,
    private readonly mayOverflow: boolean
  ) {
    this.sums = new Float64Array(sumCount(size))
    this.block = zeroColumns(size + 1, size)
    this.last = new Float64Array(2 * size).fill(NaN)
  }

  /** Of least squares with `weights`, else of the unbinned likelihood. Undefined where they would not pay. */
  static of({ kind, models, x, y, loss }: Dataset, weights?: Float64Array): NormalSums | undefined {
    const [model] = models
    const size = model.parameters.length
    if (
      kind === 'histogram' ||
      models.length > 1 ||
      loss !== 'linear' ||
      x[0].length < LEAST_POINTS ||
      size === 0 ||
      size > MOST_PARAMETERS
    )
      return undefined
    const fused = model.fusedSums(weights ? 'squares' : 'logarithms')
    if (!fused || fused.risk === 'quotient') return undefined
    return new NormalSums(fused.summer, weights ? [...x, y, weights] : x, size, fused.risk !== 'none')
  }

  /** The first sum. NaN where the formula is, even if it has a limit there, and where only a part of it may have overflowed. */
  at(p: Float64Array): number {
    let isNew = false
    for (let j = 0; j < p.length; j++) isNew ||= p[j] !== this.last[j]
    if (isNew) {
      this.summer(p, this.columns, this.columns[0].length, this.sums)
      for (let j = 0; j < p.length; j++) this.last[j] = p[j]
    }
    return this.mayOverflow && !Number.isFinite(this.sums[0]) ? NaN : this.sums[0]
  }

  diagonal(j: number): number {
    return this.sums[this.size + ((j + 1) * (j + 2)) / 2]
  }

  /** Adds the last pass to `local`, as the rows R and z of RᵀR = JᵀJ and Rᵀz = Jᵀr. False if that would lose digits. */
  addTo(local: LocalModel, squares: number): boolean {
    const { sums, block, size } = this
    const [z] = block
    let explained = 0
    for (let i = 0, at = size + 1; i < size; i++) {
      const column = block[i + 1]
      for (let j = i + 1; j < size; j++) column[j] = 0
      let pivot = this.diagonal(i)
      let slope = sums[i + 1]
      for (let j = 0; j < i; j++) {
        const other = block[j + 1]
        let entry = sums[at + j]
        for (let k = 0; k < j; k++) entry -= column[k] * other[k]
        column[j] = entry / other[j]
        pivot -= column[j] * column[j]
        slope -= column[j] * z[j]
      }
      if (!(pivot > LEAST_PIVOT * this.diagonal(i) && pivot > 1e-280 && pivot < Infinity)) return false
      column[i] = Math.sqrt(pivot)
      z[i] = slope / column[i]
      explained += z[i] * z[i]
      at += i + 1
    }
    if (!Number.isFinite(explained)) return false
    local.absorbTriangle(block, squares)
    return true
  }
}
