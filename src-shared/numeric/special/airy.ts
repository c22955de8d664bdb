/** Airy's function and its slope: a series near 0, and elsewhere Bessel functions of ζ = ⅔|u|^(3/2) (DLMF 9.6). */
import { besselJ, besselY } from './bessel'
import { besselK } from './modified-bessel'

const VALUE_AT_ZERO = 0.3550280538878172
const SLOPE_AT_ZERO = -0.2588194037928068
const ROOT_3 = Math.sqrt(3)
/** Tuned: at u = 2 the two series cancel to a fiftieth. */
const SERIES_BELOW = 2

/** Σₙ Π_{k ≤ n} u³/(3k (3k + offset)), the form of all four series in DLMF 9.4.1 and 9.4.2. */
function series(u: number, offset: number): number {
  let sum = 1
  for (let k = 3, term = 1; Math.abs(term) > 1e-17; k += 3) {
    term *= (u * u * u) / (k * (k + offset))
    sum += term
  }
  return sum
}

/** Ai(u) = √(u/3) K_⅓(ζ)/π, and Ai(−x) = ½√x (J_⅓(ζ) − Y_⅓(ζ)/√3). */
export function airyAi(u: number): number {
  const x = Math.abs(u)
  if (x < SERIES_BELOW) return VALUE_AT_ZERO * series(u, -1) + SLOPE_AT_ZERO * u * series(u, 1)
  const zeta = (2 * x * Math.sqrt(x)) / 3
  if (zeta === Infinity) return 0
  if (u > 0) return (Math.sqrt(x / 3) * besselK(1 / 3, zeta)) / Math.PI
  return (Math.sqrt(x) / 2) * (besselJ(1 / 3, zeta) - besselY(1 / 3, zeta) / ROOT_3)
}

/** Ai′(u) = −u K_⅔(ζ)/(π√3), and Ai′(−x) = ½x (J_⅔(ζ) + Y_⅔(ζ)/√3), which has no limit. */
export function airyAiSlope(u: number): number {
  const x = Math.abs(u)
  if (x < SERIES_BELOW) return ((VALUE_AT_ZERO * u * u) / 2) * series(u, 2) + SLOPE_AT_ZERO * series(u, -2)
  const zeta = (2 * x * Math.sqrt(x)) / 3
  if (zeta === Infinity) return u > 0 ? 0 : NaN
  if (u > 0) return (-x * besselK(2 / 3, zeta)) / (Math.PI * ROOT_3)
  return (x / 2) * (besselJ(2 / 3, zeta) + besselY(2 / 3, zeta) / ROOT_3)
}
