/**
 * Bessel functions of two neighbouring orders μ and μ + 1, with |μ| ≤ ½ and finite x > 0. Every other order is reached
 * from these by recurrence. The methods are Temme's (J. Comput. Phys. 19, 324, 1975, and 21, 343, 1976).
 */
import gamma1pm1 from '@stdlib/math-base-special-gamma1pm1'

/** A function at some order and at that order plus one. The caller owns it, so that no call allocates. */
export interface Pair {
  value: number
  next: number
}

const EULER = 0.5772156649015329
/** Tuned: the poles of the integrand of K lie 2 or more off the axis, which leaves an error of exp(4 − 4π/STEP). */
const STEP = 0.3
const SQUARES = Float64Array.from({ length: 22 }, (_, k) => (k * STEP) ** 2)
const WEIGHTS = SQUARES.map((square, k) => (k === 0 ? 1 : 2) * STEP * Math.exp(-square))

/**
 * With sign = 1, K_μ = Σ c_k g_k and K_μ₊₁ = (2/x) Σ c_k (p_k − k g_k). With sign = −1 the same sums are −(π/2) Y. Here
 * c_k = (±x²/4)ᵏ/k!, p_k = ½ (x/2)^−μ Γ(1 + μ)/(1 − μ)_k, q_k is p_k at −μ, and f_k = (p_k − q_k)/μ.
 * For K, g = f; for Y, g = f + (2/μ) sin²(πμ/2) q.
 */
function temmeSeries(mu: number, x: number, sign: number, out: Pair): void {
  const logarithm = Math.LN2 - Math.log(x)
  let f = logarithm - EULER
  let p = 0.5
  let q = 0.5
  let mix = 0
  if (Math.abs(mu) > 1e-100) {
    // p and q are written as m·exp(±b), so that their difference is a sinh and keeps its digits as μ → 0.
    const logUp = Math.log1p(gamma1pm1(mu))
    const logDown = Math.log1p(gamma1pm1(-mu))
    const m = 0.5 * Math.exp((logUp + logDown) / 2)
    const b = mu * logarithm + (logUp - logDown) / 2
    f = (2 * m * Math.sinh(b)) / mu
    p = m * Math.exp(b)
    q = m * Math.exp(-b)
    if (sign < 0) mix = (2 * Math.sin((Math.PI * mu) / 2) ** 2) / mu
  }
  let sum = f + mix * q
  let sumNext = p
  for (let k = 1, c = 1, size = 1; size > 1e-18; k++) {
    const share = 1 / (k * k - mu * mu)
    f = (k * f + p + q) * share
    p *= (k + mu) * share
    q *= (k - mu) * share
    c *= (sign * x * x) / (4 * k)
    size *= 0.25 * x * x * share
    const g = f + mix * q
    sum += c * g
    sumNext += c * (p - k * g)
  }
  out.value = sum
  out.next = (2 * sumNext) / x
}

/**
 * eˣK_μ(x) = 2 ∫₀^∞ exp(−s²) cosh(μt)/√(2x + s²) ds with cosh t = 1 + s²/x, which is DLMF 10.32.9 in a variable where
 * the trapezoid rule has fixed weights. Below x = 2 the series serves.
 */
export function startScaledK(mu: number, x: number, out: Pair): void {
  if (x < 2) {
    temmeSeries(mu, x, 1, out)
    const scale = Math.exp(x)
    out.value *= scale
    out.next *= scale
    return
  }
  const inverse = 1 / x
  let sum = 0
  let sumNext = 0
  for (let k = 0; k < SQUARES.length; k++) {
    const v = SQUARES[k] * inverse
    const root = Math.sqrt(2 + v)
    const weight = WEIGHTS[k] / root
    if (mu === 0) {
      sum += weight
      sumNext += weight * (1 + v)
    } else {
      const expT = 1 + v + Math.sqrt(v) * root
      const power = Math.exp(mu * Math.log(expT))
      sum += 0.5 * weight * (power + 1 / power)
      sumNext += 0.5 * weight * (power * expT + 1 / (power * expT))
    }
  }
  out.value = sum / Math.sqrt(x)
  out.next = sumNext / Math.sqrt(x)
}

/** Y alone, by the series, whose terms cancel more and more beyond x = 5. */
export function startY(mu: number, x: number, out: Pair): void {
  temmeSeries(mu, x, -1, out)
  out.value *= -2 / Math.PI
  out.next *= -2 / Math.PI
}

/**
 * J and Y together, as the parts of H_μ = √(2/πx) exp(i(x − πμ/2 − π/4)) w₀/t₀, for x of a few or more.
 * With a_k = (k − ½)² − μ², the w_k = k! U(μ + ½ + k, 2μ + 1, −2ix) are found up to a factor by running
 * k w_k₋₁ = 2(k − ix) w_k − a_k₊₁ w_k₊₁/(k + 1) downwards, and t_k₋₁ = w_k₋₁ + a_k t_k/k² gives that factor.
 * Then H_μ₊₁ = H_μ (μ + ½ − ix − a₁w₁/w₀)/x.
 */
export function startHankel(mu: number, x: number, j: Pair, y: Pair): void {
  // Tuned for 1e-16. Each step multiplies w by about 2x, so a huge x must take few.
  const depth = x > 1e17 ? 0 : x > 1e3 ? 6 : Math.ceil(10 + 300 / x)
  let wRe = 1
  let wIm = 0
  let tRe = 1
  let tIm = 0
  let aboveRe = 0
  let aboveIm = 0
  for (let k = depth; k > 0; k--) {
    const inverse = 1 / k
    const a = ((k - 0.5) * (k - 0.5) - mu * mu) * inverse
    const re = 2 * wRe + (2 * x * wIm - aboveRe) * inverse
    const im = 2 * wIm - (2 * x * wRe + aboveIm) * inverse
    aboveRe = a * wRe
    aboveIm = a * wIm
    wRe = re
    wIm = im
    tRe = re + a * inverse * tRe
    tIm = im + a * inverse * tIm
  }
  // The angles are added by the formulas for a sum, since x − π/4 would round away the phase of a large x.
  const shift = Math.PI * (mu / 2 + 0.25)
  const cosShift = mu === 0 ? Math.SQRT1_2 : Math.cos(shift)
  const sinShift = mu === 0 ? Math.SQRT1_2 : Math.sin(shift)
  const cosX = Math.cos(x)
  const sinX = Math.sin(x)
  const cos = cosX * cosShift + sinX * sinShift
  const sin = sinX * cosShift - cosX * sinShift
  const size = Math.sqrt(2 / Math.PI) / Math.sqrt(x)
  const norm = tRe * tRe + tIm * tIm
  const waveRe = (cos * tRe + sin * tIm) / norm
  const waveIm = (sin * tRe - cos * tIm) / norm
  const nextRe = wIm + ((mu + 0.5) * wRe - aboveRe) / x
  const nextIm = -wRe + ((mu + 0.5) * wIm - aboveIm) / x
  j.value = size * (waveRe * wRe - waveIm * wIm)
  y.value = size * (waveRe * wIm + waveIm * wRe)
  j.next = size * (waveRe * nextRe - waveIm * nextIm)
  y.next = size * (waveRe * nextIm + waveIm * nextRe)
}
