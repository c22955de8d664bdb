import { quantile } from './arrays'

const SAMPLE = new Float64Array(48)
/** How many places of the sorted sample the bracket reaches to each side: about two standard deviations. */
const REACH = 6
const SORTED_BELOW = 100
let scratch = new Float64Array(0)

/** Copies the values from `low` to `high` to `into`, with no branch to mispredict, and counts those below. */
function sift(values: Float64Array, low: number, high: number, into: Float64Array): [below: number, inside: number] {
  let below = 0
  let inside = 0
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    const isBelow = Number(value < low)
    into[inside] = value
    inside += Number(value <= high) - isBelow
    below += isBelow
  }
  return [below, inside]
}

/**
 * The same number as `quantile` of the sorted values, none of them NaN, in linear time. A sample brackets the wanted
 * rank, and only what lies in the bracket is looked at again (Floyd and Rivest, 1975).
 */
export function selectQuantile(values: Float64Array, q: number): number {
  if (values.length < SORTED_BELOW) return quantile(values.slice().sort(), q)
  if (scratch.length < 2 * values.length + 2) scratch = new Float64Array(2 * values.length + 2)
  const halves = [scratch.subarray(0, values.length + 1), scratch.subarray(values.length + 1)]
  const position = q * (values.length - 1)
  let [rank, kept] = [Math.floor(position), values]
  const share = position - rank
  for (let round = 0, size = Infinity; kept.length > SORTED_BELOW && kept.length < size; round++) {
    size = kept.length
    for (let n = 0; n < SAMPLE.length; n++) SAMPLE[n] = kept[Math.floor(((n + 0.5) * size) / SAMPLE.length)]
    const centre = Math.round((rank / size) * SAMPLE.sort().length)
    const [low, high, into] = [
      SAMPLE[centre - REACH] ?? -Infinity,
      SAMPLE[centre + REACH] ?? Infinity,
      halves[round % 2]
    ]
    let [below, inside] = sift(kept, low, high, into)
    if (rank < below) [below, inside] = sift(kept, -Infinity, low, into)
    else if (rank + 1 >= below + inside) [below, inside] = sift(kept, low, Infinity, into)
    rank -= below
    kept = into.subarray(0, inside)
  }
  const sorted = (kept === values ? kept.slice() : kept).sort()
  return share === 0 ? sorted[rank] : sorted[rank] + share * (sorted[rank + 1] - sorted[rank])
}
