/** Where a function that cannot be solved in closed form changes its sign. */
import type { Sampler } from './quadrature'

const EVEN_PROBES = 48
/** Towards infinity, distances from 10⁻²⁷ to 10²⁷. */
const FAR = Array.from({ length: 61 }, (_, k) => 8 ** (k - 30))
const NEAR = Array.from({ length: 14 }, (_, k) => 8 ** (k - 15))
const SHARES = [
  ...NEAR,
  ...Array.from({ length: EVEN_PROBES }, (_, k) => (k + 0.5) / EVEN_PROBES).slice(1, -1),
  ...NEAR.map((share) => 1 - share).reverse()
]
const MOST_CHANGES = 40
const HALVINGS = 56

function probesBetween(low: number, high: number): number[] {
  if (low === -Infinity) return FAR.map((distance) => high - distance).reverse()
  return high === Infinity ? FAR.map((distance) => low + distance) : SHARES.map((share) => low + share * (high - low))
}

/** Between the first and the last of some rising `anchors`, of which each pair holds a finite one. */
export function signChanges(sample: Sampler, anchors: readonly number[]): number[] {
  const places = Float64Array.from(anchors.slice(1).flatMap((high, n) => probesBetween(anchors[n], high)))
  const values = new Float64Array(places.length)
  sample(places, places.length, values)
  const brackets: { low: number; high: number; sign: number }[] = []
  for (let n = 1; n < places.length && brackets.length < MOST_CHANGES; n++) {
    const sign = Math.sign(values[n - 1])
    if (sign * values[n] <= 0 && sign !== 0) brackets.push({ low: places[n - 1], high: places[n], sign })
  }
  for (let round = 0; round < HALVINGS && brackets.length > 0; round++) {
    brackets.forEach(({ low, high }, n) => (places[n] = (low + high) / 2))
    sample(places, brackets.length, values)
    brackets.forEach((bracket, n) => (bracket[bracket.sign * values[n] > 0 ? 'low' : 'high'] = places[n]))
  }
  return brackets.map(({ high }) => high)
}
