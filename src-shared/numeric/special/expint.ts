const EULER = 0.5772156649015329
/** Tuned: here the series loses a digit, and the continued fraction needs 70 levels. */
const SERIES_BELOW = 1.5

/** E₁(u) = −γ − ln u − Σ (−u)ᵏ/(k·k!) from k = 1 (DLMF 6.6.2). */
function series(u: number): number {
  let sum = 0
  for (let k = 1, term = 1; Math.abs(term) > 1e-17; k++) {
    term *= -u / k
    sum += term / k
  }
  return -EULER - Math.log(u) - sum
}

/** exp(u) E₁(u) = 1/(u + 1 − 1²/(u + 3 − 2²/(u + 5 − …))), the even part of DLMF 6.9.1. */
function continuedFraction(u: number): number {
  let tail = 0
  // Tuned: n levels leave an error of about exp(−4√(nu)).
  for (let k = Math.ceil(6 + 100 / u); k > 0; k--) tail = (k * k) / (u + 2 * k + 1 - tail)
  return 1 / (u + 1 - tail)
}

/** E₁(u) = ∫ exp(−t)/t dt from u to ∞, as SciPy's exp1. */
export function expint(u: number): number {
  if (!(u >= 0)) return NaN
  return u < SERIES_BELOW ? series(u) : Math.exp(-u) * continuedFraction(u)
}

/** exp(u) E₁(u), which falls as 1/u. */
export function scaledExpint(u: number): number {
  if (!(u >= 0)) return NaN
  return u < SERIES_BELOW ? Math.exp(u) * series(u) : continuedFraction(u)
}
