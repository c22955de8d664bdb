import { quantile } from './arrays'

const SAMPLE = new Float64Array(15)
const SORTED_BELOW = 32

/** Moves the values below the pivot to the front of from…to, with no branch to mispredict, and returns their end. */
function partition(values: Float64Array, from: number, to: number, pivot: number): number {
  let end = from
  for (let i = from; i < to; i++) {
    const value = values[i]
    values[i] = values[end]
    values[end] = value
    end += Number(value < pivot)
  }
  return end
}

/** The same number as `quantile` of the sorted values, as a rule in linear time. It reorders them, and none may be NaN. */
export function selectQuantile(values: Float64Array, q: number): number {
  if (values.length < SORTED_BELOW) return quantile(values.sort(), q)
  const position = q * (values.length - 1)
  const rank = Math.floor(position)
  let [from, to, leastBeyond] = [0, values.length, NaN]
  while (to - from > SORTED_BELOW) {
    for (let n = 0; n < SAMPLE.length; n++)
      SAMPLE[n] = values[from + Math.floor(((n + 0.5) * (to - from)) / SAMPLE.length)]
    // A pivot a little on the inner side of the rank leaves it in the smaller part.
    const share = (rank - from) / (to - from)
    const pivot = SAMPLE.sort()[Math.round(share * (SAMPLE.length - 1) + (share < 0.5 ? 1 : -1))]
    const end = partition(values, from, to, pivot)
    if (rank < end) [to, leastBeyond] = [end, pivot]
    else if (end > from) from = end
    // So many are equal that no pivot parts them.
    else break
  }
  values.subarray(from, to).sort()
  const next = rank + 1 < to ? values[rank + 1] : leastBeyond
  return position === rank ? values[rank] : values[rank] + (position - rank) * (next - values[rank])
}
