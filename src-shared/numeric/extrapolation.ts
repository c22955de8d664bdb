/**
 * The limit of sums whose terms fall like one or a few geometric series, also with a factor k, by Wynn's ε algorithm:
 *   ε[m + 1][k] = ε[m − 1][k + 1] + 1/(ε[m][k + 1] − ε[m][k]).
 * The even columns estimate the limit. A power law gives such terms over stretches that grow by a fixed factor.
 */

/** The algorithm would sum a divergent series just as well, so the last term must be this much below the one before. */
const LEAST_FALL = 1.01

/** The sum of the terms and of all that would follow. NaN unless three estimates in a row agree within `tolerance`. */
export function extrapolatedSum(terms: readonly number[], tolerance: number): number {
  const [beforeLast, last] = terms.slice(-2)
  if (!(Math.abs(beforeLast) > LEAST_FALL * Math.abs(last))) return NaN
  let column = [0]
  for (const term of terms) column.push(column[column.length - 1] + term)
  let earlier = column.map(() => 0)
  let best = NaN
  let leastDoubt = tolerance
  for (let order = 1; column.length > 3; order++) {
    const next = column.slice(1).map((entry, k) => earlier[k + 1] + 1 / (entry - column[k]))
    earlier = column
    column = next
    for (let k = 2; order % 2 === 0 && k < column.length; k++) {
      const doubt = Math.abs(column[k] - column[k - 1]) + Math.abs(column[k - 1] - column[k - 2])
      if (!(doubt <= leastDoubt)) continue
      leastDoubt = doubt
      best = column[k - 1]
    }
  }
  return best
}
