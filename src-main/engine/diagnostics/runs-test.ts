import gammaln from '@stdlib/math-base-special-gammaln'

function logChoose(n: number, k: number): number {
  return k < 0 || k > n ? -Infinity : gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
}

/** The exact chance that signs in random order form this few runs or fewer (Wald and Wolfowitz, 1940). */
export function fewRunsProbability(residuals: Float64Array): number {
  let [positive, negative, runs, previous] = [0, 0, 0, 0]
  for (let i = 0; i < residuals.length; i++) {
    const sign = Math.sign(residuals[i])
    if (!sign) continue
    if (sign > 0) positive++
    else negative++
    if (sign !== previous) runs++
    previous = sign
  }
  if (runs < 2) return Math.min(1, 2 ** (1 - positive - negative))
  const all = logChoose(positive + negative, positive)
  const share = (a: number, b: number): number =>
    Math.exp(logChoose(positive - 1, a - 1) + logChoose(negative - 1, b - 1) - all)
  let probability = 0
  // The terms far below the expected number of runs add nothing.
  const expected = (2 * positive * negative) / (positive + negative)
  for (let r = Math.max(2, Math.floor(Math.min(runs, expected) - 10 * Math.sqrt(residuals.length))); r <= runs; r++) {
    probability += share(Math.floor(r / 2), Math.ceil(r / 2)) + share(Math.ceil(r / 2), Math.floor(r / 2))
  }
  return probability
}
