import erfc from '@stdlib/math-base-special-erfc'
import gammaln from '@stdlib/math-base-special-gammaln'

function logChoose(n: number, k: number): number {
  return k < 0 || k > n ? -Infinity : gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
}

/** By arithmetic, since a branch on a random sign is mispredicted half of the time. */
function countRuns(residuals: Float64Array): Record<'positive' | 'negative' | 'runs', number> {
  let signed = 0
  let positive = 0
  let changes = 0
  let previous = 0
  for (let i = 0; i < residuals.length; i++) {
    if (!residuals[i]) continue
    const isPositive = Number(residuals[i] > 0)
    if (signed++ > 0) changes += isPositive ^ previous
    positive += previous = isPositive
  }
  return { positive, negative: signed - positive, runs: signed > 0 ? changes + 1 : 0 }
}

/** The exact chance that signs in random order form this few runs or fewer (Wald and Wolfowitz, 1940). */
export function fewRunsProbability(residuals: Float64Array): number {
  const { positive, negative, runs } = countRuns(residuals)
  if (runs < 2) return Math.min(1, 2 ** (1 - positive - negative))
  const mean = (2 * positive * negative) / (positive + negative)
  // With this many runs, their number is as good as normal.
  if (mean > 1000) return erfc((mean + 0.5 - runs) / Math.sqrt((2 * mean * (mean - 1)) / (positive + negative - 1))) / 2
  const all = logChoose(positive + negative, positive)
  const share = (a: number, b: number): number =>
    Math.exp(logChoose(positive - 1, a - 1) + logChoose(negative - 1, b - 1) - all)
  let probability = 0
  // The terms far below the expected number of runs add nothing.
  for (let r = Math.max(2, Math.floor(Math.min(runs, mean) - 10 * Math.sqrt(residuals.length))); r <= runs; r++) {
    probability += share(Math.floor(r / 2), Math.ceil(r / 2)) + share(Math.ceil(r / 2), Math.floor(r / 2))
  }
  return probability
}
