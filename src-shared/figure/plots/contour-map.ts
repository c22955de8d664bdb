import { contours } from 'd3-contour'
import type { DatasetView } from '../../contract/view'
import { clamp, concatenate, extent } from '../../numeric/arrays'
import { type Chart, type ColorBar, elementOf, type Layer, type Panel, plainElement, styledAxis } from '../chart'
import { padded, valueAtShare } from '../layout/scale'
import { niceStep } from '../layout/ticks'
import { PAPER, sequentialColor } from '../palette'
import type { FullStyle } from '../style'
import type { PlottedDataset, PlottedFit } from './plotted-fit'
import { resultLines } from './result-lines'

export type Surface = NonNullable<DatasetView['surface']>

/** Round steps of colour over a range of values. */
export function colorSteps(
  style: FullStyle,
  label: string,
  values: readonly number[],
  most = 24
): ColorBar & { levels: number[]; colorOf(value: number): string } {
  const axis = styledAxis(style, 'z', { label })
  const [from, to] = padded(
    [axis.min ?? values[0], axis.max ?? values[1]].sort((a, b) => a - b),
    false,
    0
  )
  const step = niceStep((to - from) / most)
  const first = Math.floor(from / step)
  const levels = Array.from({ length: Math.max(2, Math.ceil(to / step) - first) }, (_, n) => (first + n) * step)
  const colors = levels.map((_, n) => sequentialColor(n / (levels.length - 1)))
  return {
    axis: { ...axis, min: undefined, max: undefined, log: false, range: [levels[0], levels[0] + levels.length * step] },
    colors,
    levels,
    colorOf: (value) => colors[clamp(Math.floor((value - levels[0]) / step), 0, colors.length - 1)]
  }
}

/** Filled contours of values on an even grid, given row by row. */
export function contourLayers(
  style: FullStyle,
  gridX: Float64Array,
  gridY: Float64Array,
  grid: Float64Array,
  steps: ReturnType<typeof colorSteps>,
  isLog: readonly (boolean | undefined)[] = []
): Layer[] {
  // The library puts the value with index i at i + ½.
  const along = (axis: Float64Array, at: number, log = false): number =>
    valueAtShare({ min: axis[0], max: axis[axis.length - 1], log }, (at - 0.5) / (axis.length - 1))
  const generator = contours().size([gridX.length, gridY.length])
  return steps.levels.map((level, n) => ({
    kind: 'regions',
    rings: generator
      .contour(Array.from(grid), n ? level : -Number.MAX_VALUE)
      .coordinates.flat()
      .map((ring) => ring.map(([x, y]) => [along(gridX, x, isLog[0]), along(gridY, y, isLog[1])])),
    element: plainElement(style, 'area', { color: steps.colors[n] }),
    reach: 'none',
    backdrop: true
  }))
}

export type ColorSteps = ReturnType<typeof colorSteps>

/** The model as a map of colours, and the data as markers filled on the same scale. */
export function mapPanel(
  style: FullStyle,
  { view, variableLabels, group }: PlottedDataset,
  { u, v, gridU, gridV, grid }: Surface,
  steps: ColorSteps
): Panel {
  const element = elementOf(style, '0.data', 'Data', 'points', {
    edge: PAPER,
    size: (u.length > 500 ? 0.8 : 1.4) * style.base.markerSize,
    width: 0.8 * style.base.frameWidth
  })
  const source = view.points.rows && { dataset: 0, rows: view.points.rows }
  const colors = Array.from(view.points.y, steps.colorOf)
  return {
    x: styledAxis(style, 'x', { label: variableLabels[0], range: extent(gridU) }),
    y: styledAxis(style, 'y', { label: variableLabels[1], range: extent(gridV) }),
    layers: [
      ...(grid && style.plot !== 'data' ? contourLayers(style, gridU, gridV, grid, steps) : []),
      { kind: 'points', x: u, y: v, colors, source, group: group?.label, element }
    ]
  }
}

export function contourMap(style: FullStyle, fit: PlottedFit, dataset: PlottedDataset, surface: Surface): Chart {
  const model = style.plot === 'data' ? undefined : surface.grid
  const steps = colorSteps(style, dataset.yLabel, extent(concatenate([dataset.view.points.y, model ?? []])))
  const panel = {
    ...mapPanel(style, dataset, surface, steps),
    colorBar: steps,
    results: style.resultBox ? resultLines(fit, style.decimalComma) : undefined
  }
  return { panels: [panel], columns: 1, aspect: 0.8 }
}
