import type { Axis, Panel } from '../chart'
import type { Box } from '../drawing'
import { type Range, valueAtShare } from './scale'

/** An end that the user gave stays, and so does the foot of an axis that starts at zero. */
function widened({ min, max, fromZero }: Axis, range: Range, factor: number): Range {
  const downwards = max === undefined ? (min !== undefined || fromZero ? 0 : 0.5) : min === undefined ? 1 : 0.5
  const start = -downwards * (factor - 1)
  return { min: valueAtShare(range, start), max: valueAtShare(range, start + factor), log: false }
}

/** Widens one of the two ranges, so that a unit is as long on both axes. Logarithmic axes have no such unit. */
export function withEqualScales(
  panel: Pick<Panel, 'x' | 'y'>,
  x: Range,
  y: Range,
  { width, height }: Box
): [x: Range, y: Range] {
  const ratio = Math.abs((y.max - y.min) / (x.max - x.min)) * (width / height)
  if (x.log || y.log || !(ratio > 0 && ratio < Infinity)) return [x, y]
  return ratio > 1 ? [widened(panel.x, x, ratio), y] : [x, widened(panel.y, y, 1 / ratio)]
}
