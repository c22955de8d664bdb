/** The logarithm of a size, as a linear function of unknown logarithms. Products and powers keep this form. */
import { zeroColumns } from '@shared/numeric/arrays'
import { Cholesky } from '../../linalg/cholesky'

export interface LogSize {
  constant: number
  /** By the index of the unknown. */
  powers: ReadonlyMap<number, number>
}

const NONE: ReadonlyMap<number, number> = new Map()

export const known = (constant: number): LogSize => ({ constant, powers: NONE })
export const unknown = (index: number): LogSize => ({ constant: 0, powers: new Map([[index, 1]]) })
export const ONE = known(0)

/** a·bⁿ */
export function times(a: LogSize, b: LogSize, n = 1): LogSize {
  const constant = a.constant + n * b.constant
  if (b.powers.size === 0) return { constant, powers: a.powers }
  const powers = new Map(a.powers)
  for (const [index, power] of b.powers) {
    const total = (powers.get(index) ?? 0) + n * power
    if (Math.abs(total) < 1e-9) powers.delete(index)
    else powers.set(index, total)
  }
  return { constant, powers }
}

export const over = (a: LogSize, b: LogSize): LogSize => times(a, b, -1)

export function valueOf({ constant, powers }: LogSize, logs: Float64Array): number {
  let total = constant
  for (const [index, power] of powers) total += power * logs[index]
  return total
}

/** That a size should be e^target. */
export interface Wish {
  size: LogSize
  target: number
  weight: number
}

/** An unknown that nothing speaks of comes out as 1. */
const FAINT = 1e-7

/** The logarithms that grant the wishes best, by least squares. */
export function granted(wishes: readonly Wish[], count: number): Float64Array {
  const matrix = zeroColumns(count, count)
  const right = new Float64Array(count)
  matrix.forEach((row, i) => (row[i] = FAINT))
  for (const { size, target, weight } of wishes) {
    if (!Number.isFinite(target - size.constant)) continue
    for (const [i, power] of size.powers) {
      right[i] += weight * power * (target - size.constant)
      for (const [j, other] of size.powers) matrix[i][j] += weight * power * other
    }
  }
  return Cholesky.of(matrix)?.solve(right) ?? right.fill(0)
}
