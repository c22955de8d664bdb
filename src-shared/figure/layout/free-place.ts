/** Finds room for the legend and the result box where they cover nothing. */
import { clamp } from '../../numeric/arrays'
import { type Box, overlaps, type Point } from '../drawing'
import type { Area } from '../scene'
import { stretchesOf } from './layers'
import type { Inset } from './legend'
import { placeOn } from './scale'

const CELLS = 96
/** As shares of the free width and height, in the order of preference. */
const CANDIDATES: Point[] = [
  [1, 0],
  [0, 0],
  [1, 1],
  [0, 1],
  [0.5, 0],
  [0.5, 1],
  [1, 0.5],
  [0, 0.5]
]

/** Which cells of a grid over the axes hold ink. */
class InkMap {
  private readonly cells = new Uint8Array(CELLS * CELLS)

  constructor(private readonly box: Box) {}

  private column(x: number): number {
    return (CELLS * (x - this.box.left)) / this.box.width
  }

  private row(y: number): number {
    return (CELLS * (y - this.box.top)) / this.box.height
  }

  line([x1, y1]: Point, [x2, y2]: Point): void {
    const [u1, v1, u2, v2] = [this.column(x1), this.row(y1), this.column(x2), this.row(y2)].map((at) =>
      clamp(at, -1, CELLS)
    )
    const steps = Math.ceil(Math.max(Math.abs(u2 - u1), Math.abs(v2 - v1))) || 1
    for (let step = 0; step <= steps; step++) {
      const [u, v] = [Math.floor(u1 + ((u2 - u1) * step) / steps), Math.floor(v1 + ((v2 - v1) * step) / steps)]
      if (u >= 0 && u < CELLS && v >= 0 && v < CELLS) this.cells[v * CELLS + u] = 1
    }
  }

  inkIn({ left, top, width, height }: Box, margin: number): number {
    let ink = 0
    const [first, last] = [this.column(left - margin), this.column(left + width + margin)]
    for (
      let v = Math.max(0, Math.floor(this.row(top - margin)));
      v < Math.min(CELLS, this.row(top + height + margin));
      v++
    )
      for (let u = Math.max(0, Math.floor(first)); u < Math.min(CELLS, last); u++) ink += this.cells[v * CELLS + u]
    return ink
  }
}

function inkOf(area: Area): InkMap {
  const ink = new InkMap(area.box)
  const at = (x: number, y: number): Point => [placeOn(area.x, x), placeOn(area.y, y)]
  const trace = (points: readonly Point[]): void =>
    points.forEach((point, i) => ink.line(points[i - 1] ?? point, point))
  for (const layer of area.layers) {
    if (layer.kind === 'line') stretchesOf(area, layer.x, layer.y).forEach(trace)
    if (layer.kind === 'regions') for (const ring of layer.rings) trace(ring.map(([x, y]) => at(x, y)))
    if (layer.kind === 'band')
      for (let i = 0; i < layer.x.length; i++) ink.line(at(layer.x[i], layer.lower[i]), at(layer.x[i], layer.upper[i]))
    if (layer.kind === 'rule' && layer.x !== undefined) ink.line(at(layer.x, area.y.min), at(layer.x, area.y.max))
    if (layer.kind === 'rug') {
      const y = area.box.top + 0.93 * area.box.height
      trace([
        [area.box.left, y],
        [area.box.left + area.box.width, y]
      ])
    }
    if (layer.kind !== 'points') continue
    const { x, y, xError, yError, interval } = layer
    for (let i = 0; i < x.length; i++) {
      const [dx, dy] = [xError?.[i] || 0, yError?.[i] || 0]
      ink.line(at(x[i], interval?.[0][i] ?? y[i] - dy), at(x[i], interval?.[1][i] ?? y[i] + dy))
      if (dx) ink.line(at(x[i] - dx, y[i]), at(x[i] + dx, y[i]))
    }
  }
  return ink
}

export interface Placement {
  boxes: Box[]
  isFree: boolean
}

/** `chosen` holds the places to which the user dragged some of the insets. */
export function placeInsets(
  area: Area,
  insets: readonly Inset[],
  chosen: readonly (Point | undefined)[],
  margin: number
): Placement {
  const { box } = area
  const ink = chosen.every(Boolean) ? undefined : inkOf(area)
  const isCovered = area.layers.some(({ backdrop }) => backdrop)
  const priced = (at: Box): { box: Box; cost: number } => {
    const fits = at.top >= box.top && at.top + at.height <= box.top + box.height - 0.99 * margin
    return { box: at, cost: fits && !isCovered ? (ink?.inkIn(at, 0.5 * margin) ?? 0) : Infinity }
  }
  const options = insets.map(({ width, height }, n) => {
    const place = chosen[n]
    if (place)
      return [
        { cost: 0, box: { left: box.left + place[0] * box.width, top: box.top + place[1] * box.height, width, height } }
      ]
    const [spareX, spareY] = [box.width - 2 * margin - width, box.height - 2 * margin - height]
    return CANDIDATES.map(([u, v]) =>
      priced({ left: box.left + margin + u * spareX, top: box.top + margin + v * spareY, width, height })
    )
  })
  // The two boxes look best as one column: both flush left with the wider one.
  if (insets.length === 2 && !chosen.some(Boolean)) {
    const [width, height] = [Math.max(insets[0].width, insets[1].width), insets[0].height + margin + insets[1].height]
    const {
      boxes: [column],
      isFree
    } = placeInsets(area, [{ ...insets[0], width, height }], [undefined], margin)
    const boxes = insets.map((inset, n) => ({
      left: column.left,
      top: column.top + n * (insets[0].height + margin),
      width: inset.width,
      height: inset.height
    }))
    if (isFree) return { boxes, isFree }
  }
  type Choice = { boxes: Box[]; cost: number }
  const choices = options.reduce<Choice[]>(
    (partial, own, n) =>
      partial.flatMap(({ boxes, cost }) =>
        own.map((option) => {
          const roomy = { ...option.box, left: option.box.left - margin, width: option.box.width + 2 * margin }
          const clashes = boxes.some((other, m) => !(chosen[n] && chosen[m]) && overlaps(other, roomy))
          return { boxes: [...boxes, option.box], cost: cost + option.cost + (clashes ? 1e6 : 0) }
        })
      ),
    [{ boxes: [], cost: 0 }]
  )
  const best = choices.reduce((a, b) => (b.cost < a.cost ? b : a))
  return { boxes: best.boxes, isFree: best.cost === 0 }
}
