import { concatenate, extent } from '../../numeric/arrays'
import { type Axis, styledAxis } from '../chart'
import { padded, type Range, rangeOf } from '../layout/scale'
import type { FullStyle } from '../style'
import type { Surface } from './contour-map'

/** The box's height over its side. */
export const BOX_HEIGHT = 0.7

export function surfaceAxes(
  style: FullStyle,
  labels: readonly string[],
  heights: Float64Array,
  surface: Surface
): { axis: Axis; range: Range }[] {
  return [
    styledAxis(style, 'x', { label: labels[0], range: extent(surface.gridU) }),
    styledAxis(style, 'y', { label: labels[1], range: extent(surface.gridV) }),
    styledAxis(style, 'z', {
      label: labels[2],
      range: padded(extent(concatenate([heights, surface.grid ?? []])), false, 0.03)
    })
  ].map((axis) => ({ axis, range: rangeOf(axis, []) }))
}
