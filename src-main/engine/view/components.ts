import { addScaled, extent } from '@shared/numeric/arrays'
import type { Model } from '../kernel/model'

/** A measured spectrum keeps this share of its height as noise. */
const NOISE = 0.02

/** Of one sign, with a single extreme inside the range; or, like a measured spectrum, with several and no ends. */
function isPeak(values: Float64Array): boolean {
  const sizes = values.map(Math.abs)
  const [low, high] = extent(values)
  const top = sizes.indexOf(Math.max(high, -low))
  const ends = Math.max(sizes[0], sizes[sizes.length - 1])
  if (Math.max(ends, Math.min(high, -low)) < NOISE * sizes[top]) return true
  const isUnimodal = sizes.every((size, i) => i === 0 || (i <= top ? size >= sizes[i - 1] : size <= sizes[i - 1]))
  return low * high >= 0 && isUnimodal && ends < 0.98 * sizes[top]
}

/** Each peak of a sum on top of its background. A lone peak is the curve itself, so then the background is shown. */
export function componentsOf(model: Model, p: Float64Array, x: Float64Array): Float64Array[] {
  const summands = model.summands()
  if (summands.length < 2) return []
  const terms = summands.map((term) => term.evaluate(p, [x])[0])
  const peaks = terms.filter(isPeak)
  const background = new Float64Array(x.length)
  for (const term of terms) if (!peaks.includes(term)) addScaled(background, 1, term)
  if (peaks.length === 1) return background.some((value) => value !== background[0]) ? [background] : []
  return peaks.map((peak) => peak.map((value, i) => value + background[i]))
}
