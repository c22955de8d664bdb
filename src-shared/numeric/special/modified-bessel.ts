/**
 * I and K of real order. K climbs by K_ν₊₁ = (2ν/x) K_ν + K_ν₋₁. I comes from its series for small x, its asymptotic
 * series for large x, and between them from K by their Wronskian.
 *
 * The inner functions return their value times exp(shift), since at a high order a function may be in range when its
 * scaled form is not, or the other way round.
 */
import sinpi from '@stdlib/math-base-special-sinpi'
import { HIGHEST_ORDER, HIGHEST_SERIES_ORDER, orderRatio, parity, powerSeries } from './bessel-parts'
import { type Pair, startScaledK } from './bessel-start'

/** The asymptotic series of I is good to exp(−2x). */
const SERIES_BELOW = 20
const LOG_RESCALE = 200
const RESCALE = Math.exp(LOG_RESCALE)
const k: Pair = { value: NaN, next: NaN }

/** value · exp(power), where exp(power) alone may be out of range. */
function timesExp(value: number, power: number): number {
  if (power === 0 || value === 0 || value === Infinity) return value
  const half = Math.exp(power / 2)
  return value * half * half
}

/** Leaves K_ν(x) and K_ν₊₁(x) in `k`, each times exp(x − the number returned). */
function climbK(nu: number, x: number): number {
  const steps = Math.round(nu)
  const mu = nu - steps
  startScaledK(mu, x, k)
  let { value, next } = k
  let removed = 0
  for (let n = 1; n <= steps; n++) {
    // Below x = 1 the scale factor is too small to bring an overflow back in range.
    if (next > RESCALE && x > 1) {
      value /= RESCALE
      next /= RESCALE
      removed += LOG_RESCALE
    }
    const above = ((2 * (mu + n)) / x) * next + value
    value = next
    next = above
  }
  k.value = value
  k.next = next
  return removed
}

/** K_ν(x) exp(shift), for ν ≥ 0 and x ≥ 0. */
function shiftedK(nu: number, x: number, shift: number): number {
  if (x === 0) return Infinity
  if (x === Infinity) return 0
  const removed = climbK(nu, x)
  return timesExp(k.value, shift - x + removed)
}

/** e⁻ˣI_ν(x) ~ (2πx)^−½ Σₙ Π_{m ≤ n} ((2m − 1)² − 4ν²)/(8mx), for x > ν²/2 (DLMF 10.40.1). */
function asymptoticI(nu: number, x: number): number {
  let sum = 1
  for (let m = 1, term = 1; m < 2 * SERIES_BELOW && Math.abs(term) > 1e-17; m++) {
    term *= ((2 * m - 1) * (2 * m - 1) - 4 * nu * nu) / (8 * m * x)
    sum += term
  }
  return sum / Math.sqrt(2 * Math.PI) / Math.sqrt(x)
}

/** I_ν(x) exp(shift), for ν ≥ 0 and finite x ≥ 0. The Wronskian is I_ν K_ν₊₁ + I_ν₊₁ K_ν = 1/x (DLMF 10.28.2). */
function shiftedI(nu: number, x: number, shift: number): number {
  if (x < SERIES_BELOW && nu < HIGHEST_SERIES_ORDER) return powerSeries(nu, x, 1) * Math.exp(shift)
  if (x > (nu * nu) / 2) return timesExp(asymptoticI(nu, x), x + shift)
  // Only the orders too high for the series come here, and they underflow.
  if (x <= 1) return 0
  const removed = climbK(nu, x)
  // I falls with the order as exp(−ν²/2x), and the error of the ratio as the square of that.
  const ratio = orderRatio(nu, x, 1, 10 + Math.sqrt(nu * nu + 40 * x) - nu)
  return timesExp(1 / (x * (k.next + ratio * k.value)), x + shift - removed)
}

/** I₋ν = I_ν + (2/π) sin(πν) K_ν (DLMF 10.27.2). */
function anyI(order: number, u: number, scaled: boolean): number {
  const nu = Math.abs(order)
  if (!(nu <= HIGHEST_ORDER) || Number.isNaN(u)) return NaN
  if (u < 0) return parity(order) * anyI(order, -u, scaled)
  if (u === Infinity) return scaled ? 0 : Infinity
  const shift = scaled ? -u : 0
  const value = shiftedI(nu, u, shift)
  if (order >= 0 || Number.isInteger(order)) return value
  return value + (2 / Math.PI) * sinpi(nu) * shiftedK(nu, u, shift)
}

/** I_ν(u), as SciPy's iv. */
export function besselI(order: number, u: number): number {
  return anyI(order, u, false)
}

/** exp(−|u|) I_ν(u), as SciPy's ive. */
export function scaledBesselI(order: number, u: number): number {
  return anyI(order, u, true)
}

/** K_ν(u) = K₋ν(u), as SciPy's kv. */
export function besselK(order: number, u: number): number {
  return Math.abs(order) <= HIGHEST_ORDER && u >= 0 ? shiftedK(Math.abs(order), u, 0) : NaN
}

/** exp(u) K_ν(u), as SciPy's kve. */
export function scaledBesselK(order: number, u: number): number {
  return Math.abs(order) <= HIGHEST_ORDER && u >= 0 ? shiftedK(Math.abs(order), u, u) : NaN
}
