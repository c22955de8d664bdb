import type { Numbers } from '../../numeric/arrays'
import type { Layer, Points } from '../chart'
import { contains, type Mark, Path, type Point } from '../drawing'
import type { Area } from '../scene'
import type { Look } from '../style'
import { placeBlock } from '../text/typesetter'
import type { Page } from './axes'
import { hasPlace, placeOn } from './scale'
import { drawMarkers, linePaint } from './symbols'
import { addLevel, beyondBreak, breakOn, levelAtZero } from './zero-place'

/** Beyond this many points, caps on the error bars only add clutter. */
const MOST_CAPPED = 60

/** The stretches of a line between its gaps, on the page. */
export function stretchesOf(area: Area, x: Numbers, y: Numbers, other: Numbers = y): Point[][] {
  const stretches: Point[][] = [[]]
  for (let i = 0; i < x.length; i++) {
    if (area.x.log && x[i] === 0) continue
    if (Number.isFinite(x[i] + y[i] + other[i])) stretches.at(-1)?.push([placeOn(area.x, x[i]), placeOn(area.y, y[i])])
    else stretches.push([])
  }
  return stretches.filter((stretch) => stretch.length > 1)
}

function polylines(stretches: readonly Point[][]): Path {
  const path = new Path()
  for (const stretch of stretches) stretch.forEach(([x, y], i) => (i ? path.lineTo(x, y) : path.moveTo(x, y)))
  return path
}

export const hasCaps = ({ x, bins }: Points): boolean => x.length <= MOST_CAPPED && !bins

function drawPoints(area: Area, layer: Points, look: Look): Mark[] {
  const { x, y, xError, yError, interval, colors } = layer
  const bars = new Path()
  const cap = hasCaps(layer) ? 0.42 * look.size : 0
  const byColor = new Map<string | undefined, Point[]>()
  for (let i = 0; i < x.length; i++) {
    if (!Number.isFinite(x[i] + y[i]) || !hasPlace(area.y, y[i]) || !hasPlace(area.x, x[i])) continue
    const [u, v] = [placeOn(area.x, x[i]), placeOn(area.y, y[i])]
    const [low, high] = interval?.map((ends) => ends[i]) ?? (yError ? [y[i] - yError[i], y[i] + yError[i]] : [])
    if (low < high) {
      const ends = [placeOn(area.y, low), placeOn(area.y, high)]
      bars.segment(u, ends[0], u, ends[1])
      // A cap on a bar that hides behind its marker would only blunt the marker's shape.
      if (cap && Math.abs(ends[0] - ends[1]) > look.size)
        for (const end of ends) bars.segment(u - cap, end, u + cap, end)
    }
    if (xError && xError[i] > 0 && !(area.x.zero && x[i] === 0)) {
      const ends = [placeOn(area.x, x[i] - xError[i]), placeOn(area.x, x[i] + xError[i])]
      bars.segment(ends[0], v, ends[1], v)
      if (cap && Math.abs(ends[0] - ends[1]) > look.size)
        for (const end of ends) bars.segment(end, v - cap, end, v + cap)
    }
    if (!contains(area.box, u, v, 0.01)) continue
    if (!byColor.has(colors?.[i])) byColor.set(colors?.[i], [])
    byColor.get(colors?.[i])?.push([u, v])
  }
  return [
    bars.mark({ stroke: look.errorColor, width: look.width, opacity: look.opacity, clip: area.box }),
    ...[...byColor].flatMap(([face, points]) =>
      drawMarkers(points, face ? { ...look, face, edge: look.edge === look.face ? face : look.edge } : look)
    )
  ]
}

/** A curve or a band is level before the break, at its value for zero. */
export function drawLayer(page: Page, area: Area, layer: Layer): Mark[] {
  const gap = breakOn(area.x)
  if (!gap || (layer.kind !== 'line' && layer.kind !== 'band')) return drawUnbroken(page, area, layer)
  const level = (y: Numbers): number[] => Array<number>(2).fill(levelAtZero(layer.x, y))
  const before: Layer =
    layer.kind === 'line'
      ? { ...layer, x: [0, 1], y: level(layer.y) }
      : { ...layer, x: [0, 1], lower: level(layer.lower), upper: level(layer.upper) }
  return [
    ...drawUnbroken(page, { ...area, x: { min: 0, max: 1, log: false, from: area.x.from, to: gap[0] } }, before),
    ...drawUnbroken(page, { ...area, box: beyondBreak(area.box, area.x) }, layer)
  ]
}

function drawUnbroken({ style, type }: Page, area: Area, layer: Layer): Mark[] {
  const { look } = layer.element
  const { box } = area
  const bottom = box.top + box.height
  const stroked = (path: Path, opacity = look.opacity): Mark => path.mark({ ...linePaint(look), opacity, clip: box })
  const filled = (path: Path): Mark => path.mark({ fill: look.color, opacity: look.opacity, clip: box })
  const path = new Path()
  switch (layer.kind) {
    case 'points':
      return drawPoints(area, layer, look)
    case 'line':
      return [stroked(polylines(stretchesOf(area, layer.x, layer.y)))]
    case 'band': {
      const lower = stretchesOf(area, layer.x, layer.lower, layer.upper)
      const upper = stretchesOf(area, layer.x, layer.upper, layer.lower)
      if (layer.outlined) return [stroked(polylines([...lower, ...upper]))]
      lower.forEach((edge, n) => path.polygon([...edge, ...upper[n].reverse()]))
      return [filled(path)]
    }
    case 'regions':
      for (const ring of layer.rings) path.polygon(ring.map(([x, y]) => [placeOn(area.x, x), placeOn(area.y, y)]))
      return layer.outlined ? [filled(path), stroked(path, 1)] : [filled(path)]
    case 'rug':
      for (const at of Array.from(layer.x, (x) => placeOn(area.x, x)))
        path.segment(at, bottom - 0.035 * box.height, at, bottom - 0.075 * box.height)
      return [stroked(path)]
    case 'rule':
      if (layer.x !== undefined) path.segment(placeOn(area.x, layer.x), box.top, placeOn(area.x, layer.x), bottom)
      if (layer.y !== undefined) addLevel(path, area.x, placeOn(area.y, layer.y))
      return [stroked(path)]
    case 'texts': {
      const size = Math.min(style.tickSize, box.width / Math.sqrt(layer.texts.length) / 3.1)
      return layer.texts.flatMap((text, i) => {
        const block = type.set(text, { size, color: layer.colors[i] })
        return placeBlock(block, placeOn(area.x, layer.x[i]), placeOn(area.y, layer.y[i]), 0.5, 0.45)
      })
    }
  }
}
