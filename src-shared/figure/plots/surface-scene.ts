/** A surface over two variables as a vector drawing: a parallel projection, painted from the back to the front. */
import { clamp, extent } from '../../numeric/arrays'
import { elementOf } from '../chart'
import { type Box, type Mark, Path, placeMarks, type Point, POINTS_PER_MM } from '../drawing'
import type { Page } from '../layout/axes'
import { resultBoxOf } from '../layout/legend'
import { edgeOf, finishPage, titleOf } from '../layout/page'
import { shareOf } from '../layout/scale'
import { drawMarkers } from '../layout/symbols'
import { ticksOf } from '../layout/ticks'
import { INK, PAPER, sequentialColor, tint } from '../palette'
import type { Region, Scene } from '../scene'
import type { FullStyle } from '../style'
import { boxOf, heightOf, placeBlock } from '../text/typesetter'
import type { Surface } from './contour-map'
import type { PlottedDataset, PlottedFit } from './plotted-fit'
import { resultLines } from './result-lines'
import { BOX_HEIGHT, surfaceAxes } from './surface-axes'

/** Shares of the three axes' ranges. */
type Spot = number[]

/** The same angles as echarts-gl's: the azimuth turns the eye from the front towards the right. */
class Camera {
  private readonly turn: Point
  private readonly tilt: Point

  constructor(
    { azimuth, elevation }: FullStyle,
    private readonly scale: number
  ) {
    ;[this.turn, this.tilt] = [azimuth, elevation].map((degrees): Point => [
      Math.cos((degrees * Math.PI) / 180),
      Math.sin((degrees * Math.PI) / 180)
    ])
  }

  /** The distance towards the eye along the floor. */
  ahead([u, v]: Spot): number {
    return (u - 0.5) * this.turn[1] - (v - 0.5) * this.turn[0]
  }

  nearness(spot: Spot): number {
    return this.ahead(spot) * this.tilt[0] + BOX_HEIGHT * spot[2] * this.tilt[1]
  }

  project(spot: Spot): Point {
    const across = (spot[0] - 0.5) * this.turn[0] + (spot[1] - 0.5) * this.turn[1]
    return [this.scale * across, this.scale * (this.ahead(spot) * this.tilt[1] - BOX_HEIGHT * spot[2] * this.tilt[0])]
  }
}

const withShare = (spot: Spot, dimension: number, share: number): Spot =>
  spot.map((old, n) => (n === dimension ? share : old))
const FLOOR: Spot[] = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0]
]

/** The floor and the two far walls with their grid, and the numbered edges. */
function drawBox(
  { style, type }: Page,
  camera: Camera,
  axes: ReturnType<typeof surfaceAxes>,
  scale: number
): { marks: Mark[]; regions: Region[] } {
  const near = FLOOR.reduce((a, b) => (camera.ahead(b) > camera.ahead(a) ? b : a))
  const far = [1 - near[0], 1 - near[1], 0]
  const leftmost = FLOOR.reduce((a, b) => (camera.project(b)[0] < camera.project(a)[0] ? b : a))
  const [grid, edges, walls] = [new Path(), new Path(), new Path()]
  const marks: Mark[] = []
  const regions: Region[] = []
  axes.forEach(({ axis, range }, d) => {
    const at = (spot: Spot, share: number): Point => camera.project(withShare(spot, d, share))
    const edge = d === 2 ? leftmost : near
    const [start, end] = [at(edge, 0), at(edge, 1)]
    const length = Math.hypot(end[0] - start[0], end[1] - start[1])
    const ticks = ticksOf(axis, range, Math.min(6, length / (2.6 * style.tickSize)), style.decimalComma)
    const others = [0, 1, 2].filter((other) => other !== d).map((other) => withShare(far, other, 1 - far[other]))
    for (const other of others.slice(0, d === 2 ? 0 : 2).filter((spot) => spot[2] === 1 || d === 0))
      walls.polygon([at(far, 0), at(far, 1), at(other, 1), at(other, 0)])
    edges.segment(...start, ...end)
    if (length < 0.2 * scale) return
    const angle = d === 2 ? Math.PI / 2 : Math.atan((start[1] - end[1]) / (end[0] - start[0]))
    const middle = at(edge, 0.5)
    const outward = d === 2 || middle[0] * Math.sin(angle) + middle[1] * Math.cos(angle) < 0 ? -1 : 1
    const [nx, ny] = [outward * Math.sin(angle), outward * Math.cos(angle)]
    let depth = 0
    ticks.major.forEach((value, n) => {
      const share = shareOf(range, value)
      for (const other of others) grid.segment(...at(far, share), ...at(other, share))
      const [x, y] = at(edge, share)
      edges.segment(x, y, x + 0.35 * style.tickSize * nx, y + 0.35 * style.tickSize * ny)
      const block = type.set(ticks.labels[n], { size: style.tickSize })
      const half = (block.width * Math.abs(nx) + heightOf(block) * Math.abs(ny)) / 2
      const reach = 0.55 * style.tickSize + half
      marks.push(...placeBlock(block, x + reach * nx, y + reach * ny, 0.5, 0.5))
      depth = Math.max(depth, reach + half)
    })
    const label = type.set(ticks.label, { size: style.labelSize, maxWidth: 1.2 * length, align: 0.5 })
    const distance = depth + 0.2 * style.labelSize + heightOf(label) / 2
    const [x, y] = [middle[0] + distance * nx, middle[1] + distance * ny]
    marks.push(...placeBlock(label, x, y, 0.5, 0.5, angle))
    const [cos, sin] = [Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle))]
    const turned = {
      ...label,
      width: label.width * cos + heightOf(label) * sin,
      ascent: label.width * sin + heightOf(label) * cos,
      descent: 0
    }
    regions.push({ box: boxOf(turned, x, y, 0.5, 0.5), target: { kind: 'axis', name: axis.name ?? 'x' } })
    for (const [u, v] of [start, end])
      regions.push({
        box: {
          left: u + depth * nx - style.tickSize / 2,
          top: v + depth * ny - style.tickSize / 2,
          width: style.tickSize,
          height: style.tickSize
        },
        target: { kind: 'axis', name: axis.name ?? 'x' }
      })
  })
  const width = style.base.frameWidth
  return {
    regions,
    marks: [
      walls.mark({ fill: '#f6f6f6' }),
      grid.mark({ stroke: '#d4d4d4', width: 0.7 * width }),
      edges.mark({ stroke: INK, width, cap: 'round' }),
      ...marks
    ]
  }
}

function boundsOf(camera: Camera, regions: readonly Region[]): Box {
  const corners = [
    ...FLOOR.flatMap((spot) => [camera.project(spot), camera.project(withShare(spot, 2, 1))]),
    ...regions.flatMap(({ box }): Point[] => [
      [box.left, box.top],
      [box.left + box.width, box.top + box.height]
    ])
  ]
  const [[left, right], [top, bottom]] = [0, 1].map((n) => extent(corners.map((corner) => corner[n])))
  return { left, top, width: right - left, height: bottom - top }
}

export function surfaceScene(page: Page, fit: PlottedFit, dataset: PlottedDataset, surface: Surface): Scene {
  const { style } = page
  const axes = surfaceAxes(style, [...dataset.variableLabels, dataset.yLabel], dataset.view.points.y, surface)
  const [width, edge] = [style.width * POINTS_PER_MM, edgeOf(style)]
  const [results] = resultBoxOf(page, style.resultBox ? resultLines(fit, style.decimalComma) : [], width - 2 * edge)
  const top = edge + titleOf(page).depth + (results?.height ?? 0)
  const height =
    POINTS_PER_MM * (style.height ?? Math.ceil((top + (style.width > 160 ? 0.56 : 0.76) * width) / POINTS_PER_MM))
  const room = { width: width - 2 * edge, height: Math.max(20, height - top - edge) }
  let scale = room.width / 2
  for (let pass = 0; pass < 4; pass++) {
    const trial = new Camera(style, scale)
    const bounds = boundsOf(trial, drawBox(page, trial, axes, scale).regions)
    scale *= 0.99 * Math.min(room.width / bounds.width, room.height / bounds.height)
  }
  const camera = new Camera(style, scale)
  const box = drawBox(page, camera, axes, scale)

  const data = elementOf(style, '0.data', 'Data', 'points', {
    color: INK,
    edge: PAPER,
    size: (surface.u.length > 300 ? 0.6 : 1) * style.base.markerSize,
    width: 0.5 * style.base.frameWidth
  })
  const model = elementOf(style, '0.surface', 'Surface', 'area', {})
  const spotOf = (...values: number[]): Spot => values.map((value, d) => shareOf(axes[d].range, value))
  const isInside = (spot: Spot): boolean => spot.every((share) => share > -1e-9 && share < 1 + 1e-9)
  const pieces: { nearness: number; marks: Mark[] }[] = []
  const { gridU, gridV, grid } = surface
  for (let j = 1; grid && model.look.shown && style.plot !== 'data' && j < gridV.length; j++) {
    for (let i = 1; i < gridU.length; i++) {
      const spots = FLOOR.map(([di, dj]) =>
        spotOf(gridU[i - di], gridV[j - dj], grid[(j - dj) * gridU.length + i - di])
      )
      if (!spots.every(isInside)) continue
      const centre = spots[0].map((share, d) => (share + spots[2][d]) / 2)
      const own = style.elements?.[model.key]?.color
      const fill = tint(own ?? sequentialColor(clamp(centre[2], 0, 1)), own ? 0.35 + 0.65 * centre[2] : 0.82)
      const quad = new Path().polygon(spots.map((spot) => camera.project(spot)))
      pieces.push({
        nearness: camera.nearness(centre),
        marks: [quad.mark({ fill, stroke: tint(fill, 0.8), width: 0.2, opacity: model.look.opacity })]
      })
    }
  }
  // Points that the surface hides still show through it faintly.
  const spots = data.look.shown
    ? Array.from(surface.u, (u, i) => spotOf(u, surface.v[i], dataset.view.points.y[i])).filter(isInside)
    : []
  for (const spot of spots)
    pieces.push({ nearness: camera.nearness(spot) + 0.025, marks: drawMarkers([camera.project(spot)], data.look) })
  const ghosts = drawMarkers(
    spots.map((spot) => camera.project(spot)),
    { ...data.look, edge: data.look.face, size: 0.75 * data.look.size, opacity: 0.25 * data.look.opacity }
  )

  const bounds = boundsOf(camera, box.regions)
  const [x, y] = [(width - bounds.width) / 2 - bounds.left, top + (room.height - bounds.height) / 2 - bounds.top]
  const painted = pieces.sort((a, b) => a.nearness - b.nearness).flatMap(({ marks }) => marks)
  const scene: Scene = {
    width,
    height,
    marks: [
      ...placeMarks([...box.marks, ...painted, ...ghosts], x, y),
      ...(results ? placeMarks(results.marks, edge, top - results.height) : [])
    ],
    areas: [],
    regions: box.regions.map((region) => ({
      ...region,
      box: { ...region.box, left: region.box.left + x, top: region.box.top + y }
    })),
    elements: [data, model],
    axes: { x: axes[0].axis.label, y: axes[1].axis.label, z: axes[2].axis.label },
    hints: []
  }
  return finishPage(page, scene, width / 2)
}
