/** Points and curves in a plane: an implicit curve, or a Nyquist plot. */
import type { Line, Plane } from '../../contract/view'
import { clamp, concatenate, extent } from '../../numeric/arrays'
import { type Element, elementOf, type Layer, type Panel, styledAxis } from '../chart'
import { POINTS_PER_MM } from '../drawing'
import { LOWER_SHARE } from '../layout/panel'
import { PAPER, SERIES_COLORS, tint } from '../palette'
import type { FullStyle } from '../style'
import { joinLabels } from '../text/common-label'
import { opposite, partOf } from './complex-panel'
import { type Elements, type Layers, lowerLayers, mainLayers, MOST_ERROR_BARS, overBand } from './dataset-layers'
import { elementsFor, hasSigmas, lowerTier, type Member, residualLabel, stacked, xAxisOf } from './plain-panel'
import type { PlottedDataset } from './plotted-fit'

const PART_NAMES = ['Re', 'Im']
const PART_COLORS = [SERIES_COLORS[2], SERIES_COLORS[1]]

/** The engine gives Im, and the plot may show −Im. */
function upright(dataset: PlottedDataset): PlottedDataset {
  const { view, isNegated } = dataset
  if (!isNegated || !view.plane) return dataset
  const flipped = <T extends Line>(line: T): T => ({ ...line, y: opposite(line.y) })
  const { path, yRange } = view.plane
  const plane: Plane = {
    yRange: [-yRange[1], -yRange[0]],
    path: path && { ...flipped(path), edges: [flipped(path.edges[0]), flipped(path.edges[1])] }
  }
  return { ...dataset, view: { ...view, points: flipped(view.points), excluded: flipped(view.excluded), plane } }
}

/** For each unbroken stretch, out along one edge and back along the other. */
function ringsBetween(out: Line, back: Line): number[][][] {
  const stretches: number[][] = [[]]
  out.x.forEach((x, i) => {
    if (Number.isFinite(x + out.y[i] + back.x[i] + back.y[i])) stretches.at(-1)?.push(i)
    else stretches.push([])
  })
  const along = ({ x, y }: Line, stretch: number[]): number[][] => stretch.map((i) => [x[i], y[i]])
  return stretches
    .filter((stretch) => stretch.length > 1)
    .map((stretch) => [...along(out, stretch), ...along(back, stretch).reverse()])
}

function bandLayers(style: FullStyle, [out, back]: readonly Line[], element: Element): Layer[] {
  const rings = ringsBetween(out, back)
  if (rings.length === 0) return []
  if (style.bandStyle === 'filled') return [{ kind: 'regions', rings, element, reach: 'none' }]
  const [x, y] = (['x', 'y'] as const).map((axis) => concatenate([out[axis], [NaN], back[axis]]))
  return [{ kind: 'line', x, y, element, reach: 'none' }]
}

function planeLayers(dataset: PlottedDataset, elements: Elements, style: FullStyle, index: number): Layers {
  const { front: points } = mainLayers(dataset, elements, style, index)
  if (style.plot === 'data') return { back: [], front: points }
  const { plane, complex } = dataset.view
  const [x, y] = complex ? ([0, 1] as const).map((part) => partOf(dataset, part).view.points.model) : []
  const path = plane?.path
  const band = path ? bandLayers(style, path.edges, elements.band) : []
  // With several variables the model has no line, and its markers stand in.
  const shown = style.elements?.[elements.markers.key]?.shown ?? !path
  const markers = { ...elements.markers, look: { ...elements.markers.look, shown } }
  const model: Layer[] = [
    ...(x && y ? [{ kind: 'points', x, y, element: markers } as const] : []),
    ...(path ? [{ kind: 'line', x: path.x, y: path.y, element: elements.line, reach: 'none' } as const] : [])
  ]
  return overBand(dataset, band, model, points)
}

function distanceLayers({ view, group }: PlottedDataset, element: Element, style: FullStyle, index: number): Layers {
  const { x, rows, sigma } = view.points
  const distances = view.plane?.distances
  if (!distances) return { back: [], front: [] }
  const isPull = style.lower === 'pull'
  const y = isPull ? distances.map((distance, i) => distance / (sigma?.[i] ?? NaN)) : distances
  const yError = isPull || x.length > MOST_ERROR_BARS ? undefined : sigma
  const source = rows && { dataset: index, rows }
  return { back: [], front: [{ kind: 'points', x, y, yError, source, group: group?.label, element }] }
}

/** Between axes of different units a distance means nothing, but a pull does. */
function implicitStrip(given: FullStyle, members: readonly Member[], elements: Elements[], y: string): Panel['lower'] {
  const hasOneUnit = members.every(({ dataset }) => dataset.hasOneUnit)
  const needsPulls = given.lower === 'residual' && !hasOneUnit && members.every(({ dataset }) => hasSigmas(dataset))
  const style: FullStyle = needsPulls ? { ...given, lower: 'pull' } : given
  const layers = members.map(({ dataset, index }, n) => distanceLayers(dataset, elements[n].lower, style, index))
  return lowerTier(style, members, layers, residualLabel(hasOneUnit ? y : '', 'Dist.', 'Distance'))
}

/** The residuals of both parts over the frequency: the real ones filled, and the imaginary ones open. */
function nyquistStrip(style: FullStyle, members: readonly Member[], elements: Elements[], y: string): Panel['lower'] {
  const layers = members.flatMap(({ dataset, index }, n) =>
    // The legend lists them from the front to the back.
    ([1, 0] as const).map((part): Layers => {
      const key = `${index}.lower${PART_NAMES[part]}`
      const { look } = elements[n].lower
      const sign = part === 1 && dataset.isNegated ? '−' : ''
      const color = style.elements?.[key]?.color ?? (members.length > 1 ? look.color : PART_COLORS[part])
      const lower = elementOf(style, key, `Lower panel: ${PART_NAMES[part]}`, 'points', {
        ...look,
        color,
        edge: color,
        face: part === 0 ? color : PAPER,
        errorColor: tint(color, 0.55),
        label: sign + PART_NAMES[part],
        inLegend: n === 0
      })
      lower.selects = elements[n].lower.selects
      return { back: [], front: lowerLayers(partOf(dataset, part), { ...elements[n], lower }, style, index).front }
    })
  )
  const tier = lowerTier(style, members, layers, residualLabel(y))
  const label = joinLabels(members.map(({ dataset }) => dataset.variableLabels[0]))
  return tier && { ...tier, x: { label, log: members.every(({ dataset }) => dataset.view.complex?.logX) } }
}

export function planePanel(given: FullStyle, members: readonly Member[]): Panel {
  const style: FullStyle = given.lower === 'ratio' ? { ...given, lower: 'residual' } : given
  const datasets = members.map(({ dataset }) => upright(dataset))
  const elements = elementsFor(style, members)
  const isNyquist = datasets[0].view.complex !== undefined
  const range = extent(datasets.flatMap(({ view }) => view.plane?.yRange ?? []))
  const y = styledAxis(style, 'y', {
    label: joinLabels(datasets.map(({ yLabel }) => yLabel)),
    range,
    fromZero: isNyquist && range[0] > -0.5 * range[1]
  })
  return {
    x: xAxisOf(style, members),
    y,
    layers: stacked(members.map(({ index }, n) => planeLayers(datasets[n], elements[n], style, index))),
    lower: (isNyquist ? nyquistStrip : implicitStrip)(style, members, elements, y.label ?? ''),
    plane: { hasEqualScales: style.equalScales ?? datasets.every(({ hasOneUnit }) => hasOneUnit) }
  }
}

/** With equal scales the axes take the shape of the data, within reason. A zoom does not change the page. */
export function planeAspect(style: FullStyle, { x, y, lower, plane }: Panel, width: number, isWide: boolean): number {
  const [across, up] = [x, y].map(({ range = [0, 1] }) => range[1] - range[0])
  const tallest = style.preset === 'slide' ? 0.36 : isWide ? 0.5 : width > 100 ? 0.7 : 1
  const flattest = Math.min(tallest, width > 100 ? 0.42 : 0.55)
  const main = plane?.hasEqualScales ? clamp((1.1 * up) / across, flattest, tallest) : 0.8 * tallest
  if (!lower) return main
  // In sizes of the text, the y axis takes about 5 of the width, a strip at least 5 of the height, and an x axis 3.
  const text = style.labelSize / Math.max(5 * style.labelSize, width * POINTS_PER_MM - 5 * style.labelSize)
  return Math.max(main / (1 - LOWER_SHARE), main + 5 * text) + (lower.x ? 3 * text : 0)
}
