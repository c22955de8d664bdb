/**
 * The Langevin function L(u) = coth u − 1/u and its first two derivatives. Near 0 the closed forms cancel. There,
 * Lambert's continued fraction for tanh (DLMF 4.39.1) gives L = ug, with g = 1/(3 + u²t) and t = 1/(5 + u²/(7 + …)),
 * and the derivatives follow from L′ = 1 − L² − 2L/u.
 */

/** Tuned: from here on, the closed forms lose about a digit. */
const FRACTION_BELOW = 1.5

/** The t above, to full precision below FRACTION_BELOW. */
function tail(u: number): number {
  let t = 0
  for (let odd = 23; odd >= 5; odd -= 2) t = 1 / (odd + u * u * t)
  return t
}

/** L(u) = coth u − 1/u. */
export function langevin(u: number): number {
  return Math.abs(u) < FRACTION_BELOW ? u / (3 + u * u * tail(u)) : 1 / Math.tanh(u) - 1 / u
}

/** L′(u) = 1/u² − 1/sinh²u = 1 − L² − 2g. */
export function langevinSlope(u: number): number {
  if (Math.abs(u) >= FRACTION_BELOW) return 1 / (u * u) - 1 / Math.sinh(u) ** 2
  const g = 1 / (3 + u * u * tail(u))
  return 1 - (u * g) ** 2 - 2 * g
}

/** L″(u) = 2 coth u/sinh²u − 2/u³ = −2L (L′ + t − g). */
export function langevinCurvature(u: number): number {
  if (Math.abs(u) >= FRACTION_BELOW) return 2 / (Math.tanh(u) * Math.sinh(u) ** 2) - 2 / (u * u * u)
  const t = tail(u)
  const g = 1 / (3 + u * u * t)
  return -2 * u * g * (1 - (u * g) ** 2 + t - 3 * g)
}
