import digamma from '@stdlib/math-base-special-digamma'
import erf from '@stdlib/math-base-special-erf'
import erfc from '@stdlib/math-base-special-erfc'
import gamma from '@stdlib/math-base-special-gamma'
import gammaln from '@stdlib/math-base-special-gammaln'
import trigamma from '@stdlib/math-base-special-trigamma'

function sinc(u: number): number {
  return u === 0 ? 1 : Math.sin(u) / u
}

/** sinc′(u) = (cos u − sinc u)/u, by its series where that difference cancels. */
function sincSlope(u: number): number {
  if (Math.abs(u) > 0.1) return (Math.cos(u) - sinc(u)) / u
  const s = u * u
  return u * (-1 / 3 + s * (1 / 30 + s * (-1 / 840 + s * (1 / 45360 - s / 3991680))))
}

/** sinc″(u) = −sinc u − 2 sinc′(u)/u */
function sincCurvature(u: number): number {
  return u === 0 ? -1 / 3 : -sinc(u) - (2 * sincSlope(u)) / u
}

/** What each node of a formula graph computes. Those from `chain` on arise only in derivatives and rewrites. */
export const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  power: Math.pow,
  negate: (a: number) => -a,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  erf,
  erfc,
  gamma,
  lgamma: gammaln,
  min: Math.min,
  max: Math.max,
  sinc,
  step: (a: number) => (a >= 0 ? 1 : a < 0 ? 0 : NaN),
  /** The product of the chain rule, in which an exact 0 beats ∞: the slope of x^b by b at x = 0 is 0. */
  chain: (a: number, b: number) => (a === 0 || b === 0 ? 0 : a * b),
  expm1: Math.expm1,
  sign: Math.sign,
  digamma,
  trigamma,
  sincSlope,
  sincCurvature
} satisfies Record<string, (a: number, b: number) => number>

export type Operation = keyof typeof OPERATIONS
