import { tabulate } from './arrays'

export interface Factor {
  columns: Float64Array[]
  /** The row that each column was taken from. */
  pivots: number[]
}

/** What is left of a variance below this share of it is rounding. */
const NEGLIGIBLE = 1e-14

/**
 * The columns of an L with L Lᵀ = C, by Cholesky's method with the largest remaining share of variance as pivot. There
 * are as many as C has rank. A C with an unknown entry gives one column of NaN.
 */
export function covarianceFactor(covariance: readonly (readonly number[])[]): Factor {
  const size = covariance.length
  if (covariance.some((row) => row.some(Number.isNaN)))
    return { columns: [new Float64Array(size).fill(NaN)], pivots: [0] }
  const rest = covariance.map((row) => Float64Array.from(row))
  const shareOf = (j: number): number => rest[j][j] / covariance[j][j] || 0
  const columns: Float64Array[] = []
  const pivots: number[] = []
  while (columns.length < size) {
    let pivot = 0
    for (let j = 1; j < size; j++) if (shareOf(j) > shareOf(pivot)) pivot = j
    if (!(shareOf(pivot) > NEGLIGIBLE)) break
    const sigma = Math.sqrt(rest[pivot][pivot])
    const column = tabulate(size, (i) => rest[i][pivot] / sigma)
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) rest[i][j] -= column[i] * column[j]
    columns.push(column)
    pivots.push(pivot)
  }
  return { columns, pivots }
}

/** The row u with u Lᵀ = c, for the columns of such a factor: how a quantity with the covariances c loads on them. */
export function loadingsOn({ columns, pivots }: Factor, c: readonly number[]): number[] {
  const loadings: number[] = []
  columns.forEach((column, m) => {
    const pivot = pivots[m]
    const explained = loadings.reduce((total, loading, k) => total + loading * columns[k][pivot], 0)
    loadings.push((c[pivot] - explained) / column[pivot])
  })
  return loadings
}
