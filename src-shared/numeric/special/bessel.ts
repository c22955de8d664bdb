/**
 * J and Y of real order. Both obey C_ν₊₁ = (2ν/x) C_ν − C_ν₋₁, which is stable upwards for Y always and for J while
 * ν < x. Beyond that, J comes from Y by their Wronskian.
 */
import cospi from '@stdlib/math-base-special-cospi'
import sinpi from '@stdlib/math-base-special-sinpi'
import { HIGHEST_ORDER, HIGHEST_SERIES_ORDER, orderRatio, parity, powerSeries } from './bessel-parts'
import { type Pair, startHankel, startY } from './bessel-start'

/** Tuned: here the series lose a digit and a half to cancellation. */
const SERIES_BELOW = 5
const j: Pair = { value: NaN, next: NaN }
const y: Pair = { value: NaN, next: NaN }

/** Takes a pair from order μ to μ + steps. */
function climb(mu: number, steps: number, x: number, pair: Pair): void {
  let { value, next } = pair
  for (let k = 1; k <= steps; k++) {
    // An overflow is kept, where the recurrence would make ∞ − ∞ of it.
    const above = Number.isFinite(next) ? ((2 * (mu + k)) / x) * next - value : next
    value = next
    next = above
  }
  pair.value = value
  pair.next = next
}

/** Y_ν(x) for ν ≥ 0 and x ≥ 0. Leaves Y_ν₊₁ in `y.next`. */
function positiveY(nu: number, x: number): number {
  if (x === 0) return -Infinity
  if (x === Infinity) return 0
  const steps = Math.round(nu)
  const mu = nu - steps
  if (x < SERIES_BELOW) startY(mu, x, y)
  else startHankel(mu, x, j, y)
  climb(mu, steps, x, y)
  return y.value
}

/** J_ν(x) for ν ≥ 0 and x ≥ 0. */
function positiveJ(nu: number, x: number): number {
  if (x === Infinity) return 0
  if (x < SERIES_BELOW) return nu < HIGHEST_SERIES_ORDER ? powerSeries(nu, x, -1) : smallJ(nu, x)
  if (nu > x) return smallJ(nu, x)
  const steps = Math.round(nu)
  startHankel(nu - steps, x, j, y)
  climb(nu - steps, steps, x, j)
  return j.value
}

/** J_ν(x) for ν > x, from the Wronskian J_ν₊₁ Y_ν − J_ν Y_ν₊₁ = 2/πx (DLMF 10.5.2). */
function smallJ(nu: number, x: number): number {
  const second = positiveY(nu, x)
  if (second === -Infinity) return 0
  // Tuned: past ν = x, J falls off over a width of ∛x orders.
  const ratio = orderRatio(nu, x, -1, 8 + 8 * Math.cbrt(x))
  return 2 / (Math.PI * x) / (ratio * second - y.next)
}

/** a J_ν + b Y_ν, where a part of no weight is left out, since it may be infinite. */
function combine(a: number, b: number, nu: number, x: number): number {
  return (a === 0 ? 0 : a * positiveJ(nu, x)) + (b === 0 ? 0 : b * positiveY(nu, x))
}

/** J_ν(u), as SciPy's jv. J₋ν = cos(πν) J_ν − sin(πν) Y_ν (DLMF 10.4.7). */
export function besselJ(order: number, u: number): number {
  if (!(Math.abs(order) <= HIGHEST_ORDER) || Number.isNaN(u)) return NaN
  if (u < 0) return parity(order) * besselJ(order, -u)
  return order < 0 ? combine(cospi(order), sinpi(order), -order, u) : positiveJ(order, u)
}

/** Y_ν(u), as SciPy's yv. Y₋ν = sin(πν) J_ν + cos(πν) Y_ν (DLMF 10.4.7). */
export function besselY(order: number, u: number): number {
  if (!(Math.abs(order) <= HIGHEST_ORDER && u >= 0)) return NaN
  return order < 0 ? combine(-sinpi(order), cospi(order), -order, u) : positiveY(order, u)
}
