import type { Point } from '@shared/figure/drawing'
import { type Scale, valueAt } from '@shared/figure/layout/scale'
import type { Area, Scene } from '@shared/figure/scene'
import { AXIS_NAMES, type AxisName, type AxisStyle, type FigureStyle, fullStyle } from '@shared/figure/style'

export function withAxis(style: FigureStyle, name: AxisName, change: AxisStyle): FigureStyle {
  return { ...style, axes: { ...style.axes, [name]: { ...style.axes?.[name], ...change } } }
}

/** Other quantities take the axes, so what was set for the old ones goes. */
export function withComplexForm(style: FigureStyle, complex: FigureStyle['complex']): FigureStyle {
  return { ...style, complex, negated: undefined, axes: undefined, places: undefined }
}

/** As it is drawn, which for a Bode plot need not be said in the style. */
export function isLogIn(scene: Scene | undefined, name: AxisName): boolean {
  return (scene?.areas ?? []).some(({ x, y, xName, yName }) => (xName === name && x.log) || (yName === name && y.log))
}

/** The values at two places on the page, with no more digits than a thousandth of their distance needs. */
export function valuesBetween(scale: Scale, from: number, to: number): [number, number] {
  const [low, high] = [valueAt(scale, from), valueAt(scale, to)].sort((a, b) => a - b)
  const rounded = (value: number): number =>
    Number(value.toPrecision(Math.min(17, Math.max(4, 4 + Math.ceil(Math.log10(Math.abs(value) / (high - low)) || 0)))))
  return [rounded(low), rounded(high)]
}

/** The style that shows the part of an area between two corners. */
export function zoomedTo(style: FigureStyle, area: Area, from: Point, to: Point): FigureStyle {
  return (
    [
      [area.xName, area.x],
      [area.yName, area.y]
    ] as const
  ).reduce((so, [name, scale], d) => {
    const [min, max] = valuesBetween(scale, from[d], to[d])
    return name && min < max && Number.isFinite(max - min) ? withAxis(so, name, { min, max }) : so
  }, style)
}

export const isZoomed = ({ axes }: FigureStyle): boolean =>
  AXIS_NAMES.some((name) => (axes?.[name]?.min ?? axes?.[name]?.max) !== undefined)

export function unzoomed(style: FigureStyle): FigureStyle {
  return AXIS_NAMES.reduce(
    (so, name) => (so.axes?.[name] ? withAxis(so, name, { min: undefined, max: undefined }) : so),
    style
  )
}

const DEGREES_PER_POINT = 0.5

/** After a drag across a surface. Keeps the angle of turn between −180° and 180°, and the eye above the floor. */
export function turnedBy(style: FigureStyle, from: Point, to: Point): FigureStyle {
  const before = fullStyle(style)
  const azimuth = before.azimuth - DEGREES_PER_POINT * (to[0] - from[0])
  const elevation = before.elevation + DEGREES_PER_POINT * (to[1] - from[1])
  return {
    ...style,
    azimuth: Math.round(azimuth - 360 * Math.round(azimuth / 360)),
    elevation: Math.round(Math.min(85, Math.max(5, elevation)))
  }
}
