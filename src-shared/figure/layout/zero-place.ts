/** A zero dose on a logarithmic x axis: it stands at the left, beyond a break in the axis. */
import { extent, type Numbers } from '../../numeric/arrays'
import type { Layer } from '../chart'
import type { Box, Path } from '../drawing'
import type { Range, Scale } from './scale'

/** In sizes of the text. */
const ROOM = 2.9
const MOST_SHARE = 0.24
/** Of the room, the share that the break takes at its right end. */
const GAP = 0.14

/** Zero has a place if it is the least x of the data, and the axis reaches down to the next. */
export function hasZeroPlace({ min, max, log }: Range, layers: readonly Layer[]): boolean {
  if (!log || min > max) return false
  const all = layers.flatMap((layer) => (layer.kind === 'points' && !layer.bins ? Array.from(layer.x) : []))
  const [next] = extent(all.filter((x) => x > 0))
  return extent(all)[0] === 0 && next >= min && next <= max
}

export function withZeroPlace(range: Range, length: number, textSize: number): Range {
  return { ...range, zero: Math.min(MOST_SHARE, (ROOM * textSize) / length) }
}

/** Where the axis stops, and where it goes on. */
export function breakOn({ zero, from, to }: Scale): [number, number] | undefined {
  if (!zero) return undefined
  const room = zero * (to - from)
  return [from + (1 - GAP) * room, from + room]
}

/** The part of the axes to the right of the break. */
export function beyondBreak(box: Box, x: Scale): Box {
  const [, left = box.left] = breakOn(x) ?? []
  return { ...box, left, width: box.left + box.width - left }
}

/** A level line across the axes, which leaves out the break. */
export function addLevel(path: Path, x: Scale, y: number): Path {
  const gap = breakOn(x)
  return gap ? path.segment(x.from, y, gap[0], y).segment(gap[1], y, x.to, y) : path.segment(x.from, y, x.to, y)
}

/** Two slanted strokes through the axis at the height y. */
export function addBreakMark(path: Path, gap: readonly number[], y: number): void {
  const reach = 0.6 * (gap[1] - gap[0])
  for (const x of gap) path.segment(x - 0.4 * reach, y + reach, x + 0.4 * reach, y - reach)
}

/** The value of a curve at zero, or NaN. */
export function levelAtZero(x: Numbers, y: Numbers): number {
  return x[0] === 0 ? y[0] : NaN
}
