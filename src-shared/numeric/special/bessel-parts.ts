/** What J shares with I. In each function, sign is −1 for J and 1 for I. */
import gamma from '@stdlib/math-base-special-gamma'

/** The recurrences take one step per unit of order, so a higher one gives NaN and not a long wait. */
export const HIGHEST_ORDER = 1e4
/** Γ(ν + 1) overflows just beyond this. */
export const HIGHEST_SERIES_ORDER = 170

/** (x/2)^ν Σ (±x²/4)ᵏ/(k! Γ(ν + k + 1)), for ν ≥ 0 (DLMF 10.2.2 and 10.25.2). */
export function powerSeries(nu: number, x: number, sign: number): number {
  const step = (sign * x * x) / 4
  let sum = 1
  for (let k = 1, term = 1; Math.abs(term) > 1e-17 * Math.abs(sum); k++) {
    term *= step / (k * (nu + k))
    sum += term
  }
  if (nu === 0) return sum
  if (nu === 1) return (sum * x) / 2
  return (sum * (x / 2) ** nu) / gamma(nu + 1)
}

/** The function at order ν + 1 over that at ν: r_ν₋₁ = x/(2ν ± x r_ν), from `depth` orders higher (DLMF 10.10.1). */
export function orderRatio(nu: number, x: number, sign: number, depth: number): number {
  let ratio = 0
  for (let k = Math.ceil(depth); k > 0; k--) ratio = x / (2 * (nu + k) + sign * x * ratio)
  return ratio
}

/** (−1)ⁿ for a whole n, and NaN for any other, where the function of a negative argument is complex. */
export function parity(n: number): number {
  if (!Number.isInteger(n)) return NaN
  return n % 2 === 0 ? 1 : -1
}
