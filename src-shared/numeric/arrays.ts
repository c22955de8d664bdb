export type Numbers = ArrayLike<number>

export function sum(values: Numbers): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

/** Σ ln v for positive values, with one logarithm for each product that stays in range. */
export function sumOfLogs(values: Float64Array): number {
  let total = 0
  let product = 1
  for (let i = 0; i < values.length; i++) {
    const next = product * values[i]
    if (next > 1e-200 && next < 1e200) product = next
    else {
      total += Math.log(product) + Math.log(values[i])
      product = 1
    }
  }
  return total + Math.log(product)
}

export function mean(values: Numbers): number {
  return sum(values) / values.length
}

/** Σ (v − v̄)², in two passes so that a large offset costs no digits. */
export function squaresAboutMean(values: Numbers): number {
  const centre = mean(values)
  let total = 0
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) * (values[i] - centre)
  return total
}

/** The sample standard deviation, with n − 1. */
export function standardDeviation(values: Numbers): number {
  return Math.sqrt(squaresAboutMean(values) / (values.length - 1))
}

export function dot(a: Float64Array, b: Float64Array, length: number = a.length): number {
  let total = 0
  for (let i = 0; i < length; i++) total += a[i] * b[i]
  return total
}

export function norm(values: Float64Array, length: number = values.length): number {
  return Math.sqrt(dot(values, values, length))
}

/** target += factor · source */
export function addScaled(
  target: Float64Array,
  factor: number,
  source: Float64Array,
  length: number = target.length
): void {
  for (let i = 0; i < length; i++) target[i] += factor * source[i]
}

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value
}

/** The least and greatest finite value; [∞, −∞] where there is none. */
export function extent(values: Numbers): [number, number] {
  let low = Infinity
  let high = -Infinity
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (!Number.isFinite(value)) continue
    if (value < low) low = value
    if (value > high) high = value
  }
  return [low, high]
}

export function largestSize(values: Numbers): number {
  return Math.max(...extent(values).map(Math.abs))
}

export function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false
  return true
}

export function finiteOnly(values: Float64Array): Float64Array {
  const kept = new Float64Array(values.length)
  let size = 0
  for (let i = 0; i < values.length; i++) if (Number.isFinite(values[i])) kept[size++] = values[i]
  return kept.subarray(0, size)
}

export function isAscending(values: Numbers): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false
  return true
}

/** Interpolates linearly at position q · (n − 1) of ascending values. */
export function quantile(sorted: Numbers, q: number): number {
  if (sorted.length === 0) return NaN
  const position = q * (sorted.length - 1)
  const below = Math.floor(position)
  const above = Math.min(below + 1, sorted.length - 1)
  return sorted[below] + (position - below) * (sorted[above] - sorted[below])
}

export function median(values: Numbers): number {
  return quantile(Float64Array.from(values).sort(), 0.5)
}

export function tabulate(length: number, valueAt: (index: number) => number): Float64Array {
  const values = new Float64Array(length)
  for (let i = 0; i < length; i++) values[i] = valueAt(i)
  return values
}

export function linspace(from: number, to: number, length: number): Float64Array {
  return tabulate(length, (i) => (i === length - 1 ? to : from + i * ((to - from) / (length - 1))))
}

export function pick(values: Numbers, indices: Numbers): Float64Array {
  const picked = new Float64Array(indices.length)
  for (let i = 0; i < picked.length; i++) picked[i] = values[indices[i]]
  return picked
}

export function indicesWhere(length: number, test: (index: number) => boolean): number[] {
  const indices: number[] = []
  for (let i = 0; i < length; i++) if (test(i)) indices.push(i)
  return indices
}

/** The indices that put finite values in ascending order; ties keep their order. */
export function ascendingOrder(values: Numbers): Uint32Array {
  const order = new Uint32Array(values.length)
  for (let i = 0; i < order.length; i++) order[i] = i
  return isAscending(values) ? order : order.sort((a, b) => values[a] - values[b] || a - b)
}

export function concatenate(parts: readonly Numbers[]): Float64Array {
  const joined = new Float64Array(sum(parts.map((part) => part.length)))
  let offset = 0
  for (const part of parts) {
    joined.set(part, offset)
    offset += part.length
  }
  return joined
}

/** Measured: an array of more than 8 doubles takes ten times as long to make as a shorter one, or as a view. */
const MOST_ON_HEAP = 8
const MOST_IN_ONE_BUFFER = 4096

export function zeroColumns(columns: number, length: number): Float64Array[] {
  const made: Float64Array[] = []
  const buffer =
    length > MOST_ON_HEAP && columns * length <= MOST_IN_ONE_BUFFER && new ArrayBuffer(8 * columns * length)
  while (made.length < columns)
    made.push(buffer ? new Float64Array(buffer, 8 * made.length * length, length) : new Float64Array(length))
  return made
}

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null
}

/** The place of `value` among ascending `bounds`: the last index whose bound is not above it, or −1. */
export function lastAtOrBelow(bounds: Numbers, value: number): number {
  let low = -1
  let high = bounds.length
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (bounds[middle] <= value) low = middle
    else high = middle
  }
  return low
}

/** 0, v₀, v₀ + v₁, …: one entry more than `values`. */
export function cumulative(values: Numbers): Float64Array {
  const totals = new Float64Array(values.length + 1)
  for (let i = 0; i < values.length; i++) totals[i + 1] = totals[i] + values[i]
  return totals
}
