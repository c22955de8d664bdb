/** 1/e is this double plus the remainder, which decides the digits of W next to its branch point. */
const INVERSE_E = 0.36787944117144233
const INVERSE_E_REMAINDER = -1.2428753672788363e-17

/** W = −1 + p − p²/3 + 11p³/72 − … with p = √(2(eu + 1)) (Corless et al., Adv. Comput. Math. 5, 329, 1996). */
function branchSeries(u: number): number {
  const p = Math.sqrt(2 * Math.E * Math.max(0, u + INVERSE_E + INVERSE_E_REMAINDER))
  return -1 + p * (1 + p * (-1 / 3 + p * (11 / 72 + p * (-43 / 540 + p * (769 / 17280 - (p * 221) / 8505)))))
}

/** Within 2% of W for u ≥ 0: L (1 − ln(1 + L)/(2 + L)) with L = ln(1 + u) (Winitzki, 2003). */
function roughW(u: number): number {
  const logarithm = Math.log1p(u)
  return logarithm * (1 - Math.log1p(logarithm) / (2 + logarithm))
}

/** The w ≥ −1 with w·exp(w) = u, by Halley's method on w − u·exp(−w), which cannot overflow. */
export function lambertW(u: number): number {
  if (!(u >= -INVERSE_E)) return NaN
  if (u === Infinity) return u
  let w = u < -0.25 ? branchSeries(u) : roughW(u)
  // So near the branch point, the series is exact and a step would divide rounding by 1 + w.
  if (w < -0.99) return w
  for (let round = 0; round < 6; round++) {
    const image = u * Math.exp(-w)
    const miss = w - image
    const step = miss / (1 + image + (miss * image) / (2 + 2 * image))
    w -= step
    if (Math.abs(step) < 1e-7) break
  }
  return w
}

/** W(exp(v)), the root of w + ln w = v, also known as Wright's ω. */
export function lambertWOfExp(v: number): number {
  if (v < 500) return lambertW(Math.exp(v))
  if (v === Infinity) return v
  let w = v
  // Each round divides the error by w.
  for (let round = 0; round < 6; round++) w = v - Math.log(w)
  return w
}
