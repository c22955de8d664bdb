/** Relatives of the gamma function. Each leans on Stirling's series once its argument is large. */
import cospi from '@stdlib/math-base-special-cospi'
import digamma from '@stdlib/math-base-special-digamma'
import erfc from '@stdlib/math-base-special-erfc'
import gamma from '@stdlib/math-base-special-gamma'
import sinpi from '@stdlib/math-base-special-sinpi'

/** B₂, B₄, … B₁₆, which give full precision from LARGE on. */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510]
const LARGE = 16
const FACTORIAL = [1, 1, 2, 6, 24]
/** The series of P takes some 20√a terms; from this a on, three terms of the uniform expansion are enough. */
const UNIFORM_FROM = 1e5
/** The Taylor coefficients of c₀(η), c₁(η) and c₂(η), for |η| < 0.13 (DLMF 8.12.12 to 8.12.14). */
const UNIFORM = [
  [-1 / 3, 1 / 12, -2 / 135, 1 / 864, 1 / 2835, -139 / 777600, 1 / 25515, -571 / 261273600],
  [-1 / 540, -1 / 288, 1 / 378, -77 / 77760, 1 / 4860],
  [25 / 6048, -139 / 51840]
]

/** δ(x) = ln Γ(x) − ln(√(2π/x) (x/e)ˣ) ~ Σ B₂ₖ/(2k (2k − 1) x²ᵏ⁻¹), for x ≥ LARGE (DLMF 5.11.1). */
function stirlingRest(x: number): number {
  let sum = 0
  for (let k = BERNOULLI.length; k > 0; k--) sum = sum / (x * x) + BERNOULLI[k - 1] / (2 * k * (2 * k - 1))
  return sum / x
}

/** ζ(n + 1, u) = Σ (u + k)⁻ⁿ⁻¹ for u > 0: term by term up to LARGE, and the rest by Euler-Maclaurin (DLMF 5.15.8). */
function hurwitzZeta(n: number, u: number): number {
  let sum = 0
  let x = u
  for (; x < LARGE; x++) {
    let power = x
    for (let k = 0; k < n; k++) power *= x
    sum += 1 / power
  }
  let rest = 1 / n + 0.5 / x
  for (let k = 1, factor = 1 / n; k <= BERNOULLI.length; k++) {
    factor *= ((n + 2 * k - 2) * (n + 2 * k - 1)) / ((2 * k - 1) * 2 * k * x * x)
    rest += BERNOULLI[k - 1] * factor
  }
  return sum + rest / x ** n
}

/** The nth derivative of cot at the angle whose cotangent is c. */
function cotangentDerivative(n: number, c: number): number {
  const s = 1 + c * c
  if (n === 0) return c
  if (n === 1) return -s
  if (n === 2) return 2 * c * s
  return n === 3 ? -2 * s * (1 + 3 * c * c) : 8 * c * s * (2 + 3 * c * c)
}

/**
 * ψ⁽ⁿ⁾(u) = (−1)ⁿ⁺¹ n! ζ(n + 1, u) for n = 1…4, and ψ(u) for n = 0. A negative u is reflected by differentiating
 * ψ(u) = ψ(1 − u) − π cot πu (DLMF 5.15.6). The poles have the values that SciPy gives them.
 */
export function polygamma(n: number, u: number): number {
  if (!(Number.isInteger(n) && n >= 0 && n < FACTORIAL.length && u > -Infinity)) return NaN
  const sign = n % 2 === 0 ? -1 : 1
  if (u > 0) return n === 0 ? digamma(u) : sign * FACTORIAL[n] * hurwitzZeta(n, u)
  if (Number.isInteger(u)) return n === 0 && u < 0 ? NaN : sign * Infinity
  return -sign * polygamma(n, 1 - u) - Math.PI ** (n + 1) * cotangentDerivative(n, cospi(u) / sinpi(u))
}

/** λ − 1 − ln λ for λ = u/a. Near λ = 1 the first term of ln λ = 2 artanh s is cancelled in the formula. */
function deviance(a: number, u: number): number {
  const d = (u - a) / a
  if (Math.abs(d) > 0.5) return d - Math.log(u / a)
  const s = d / (2 + d)
  let sum = 0
  for (let odd = 3, power = 1; power > 1e-17; odd += 2) {
    sum += power / odd
    power *= s * s
  }
  return s * (d - 2 * s * s * sum)
}

/** P = ½ erfc(−η√(a/2)) − exp(−aη²/2) Σ cₖ(η)/(aᵏ √(2πa)), with η²/2 the deviance (Temme; DLMF 8.12.3 and 8.12.7). */
function uniformLowerGamma(a: number, u: number): number {
  const excess = deviance(a, u)
  const weight = Math.exp(-a * excess)
  if (weight === 0) return u < a ? 0 : 1
  const eta = Math.sign(u - a) * Math.sqrt(2 * excess)
  let sum = 0
  for (let k = UNIFORM.length - 1; k >= 0; k--) {
    let c = 0
    for (let i = UNIFORM[k].length - 1; i >= 0; i--) c = c * eta + UNIFORM[k][i]
    sum = sum / a + c
  }
  return erfc(-eta * Math.sqrt(a / 2)) / 2 - (weight * sum) / Math.sqrt(2 * Math.PI * a)
}

/** P(a, u) = γ(a, u)/Γ(a) = uᵃ e⁻ᵘ Σ uᵏ/Γ(a + k + 1) (DLMF 8.7.1), as SciPy's gammainc. */
export function lowerGamma(a: number, u: number): number {
  if (!(a >= 0 && u >= 0)) return NaN
  if (a === 0) return u > 0 ? 1 : NaN
  if (a === Infinity) return u < Infinity ? 0 : NaN
  // So far above the mean, 1 − P is below 1e-17.
  if (u > a + 9 * Math.sqrt(a) + 40) return 1
  if (a >= UNIFORM_FROM) return uniformLowerGamma(a, u)
  let sum = 1
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= u / (a + k)
    sum += term
  }
  const first =
    a < LARGE
      ? (u ** a * Math.exp(-u)) / gamma(a + 1)
      : Math.exp(-a * deviance(a, u) - stirlingRest(a)) / Math.sqrt(2 * Math.PI * a)
  return Math.min(1, first * sum)
}

/** B(a, b) for 0 < a ≤ b. The large powers of Stirling's formula are taken as ratios, so that none overflows. */
function positiveBeta(a: number, b: number): number {
  if (b === Infinity) return 0
  const c = a + b
  if (b < LARGE) return ((gamma(a + 1) * gamma(b + 1)) / gamma(c + 1)) * (1 / a + 1 / b)
  const exponent = stirlingRest(b) - stirlingRest(c) - (b - 0.5) * Math.log1p(a / b)
  if (a >= LARGE) return Math.sqrt((2 * Math.PI) / a) * Math.exp(exponent + stirlingRest(a) - a * Math.log1p(b / a))
  const root = c ** (-a / 2)
  return gamma(a) * Math.exp(exponent + a) * root * root
}

/** B(a, b) = Γ(a) Γ(b)/Γ(a + b), as SciPy's beta. A negative argument is turned by Γ(x) Γ(1 − x) = π/sin πx. */
export function beta(a: number, b: number): number {
  if (a > b) return beta(b, a)
  if (Number.isNaN(b) || !(a > -Infinity)) return NaN
  if (a > 0) return positiveBeta(a, b)
  const c = a + b
  if (Number.isInteger(a)) {
    // The pole of Γ(a) is matched only if Γ(a + b) has one too and Γ(b) has none.
    return Number.isInteger(b) && b > 0 && c <= 0 ? cospi(b) * beta(1 - c, b) : Infinity
  }
  if (b <= 0 && Number.isInteger(b)) return Infinity
  if (b === Infinity) return Math.sign(sinpi(a)) * Infinity
  if (c > 0) return Math.PI / (sinpi(a) * (b * beta(1 - a, c)))
  // Whole numbers are taken out before the sum, whose rounding would blur its distance from a pole.
  const wholeB = Math.round(b)
  const wholeA = Math.round(a)
  const sine = cospi(wholeA) * cospi(wholeB) * sinpi(a - wholeA + (b - wholeB))
  if (sine === 0) return 0
  if (b > 0) return (sine / sinpi(a)) * beta(1 - c, b)
  return (Math.PI * (sine / sinpi(a))) / (sinpi(b) * (1 - c) * beta(1 - a, 1 - b))
}
