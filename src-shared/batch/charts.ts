/** The plots of a whole batch. */
import { type Axis, type Chart, type ColorBar, elementOf, type Layer, plainElement, styledAxis } from '../figure/chart'
import { GREY, SERIES_COLORS, tint } from '../figure/palette'
import { colorSteps } from '../figure/plots/contour-map'
import type { FigureStyle, FullStyle } from '../figure/style'
import { literal, quantityLabel } from '../figure/text/labels'
import { nameLatex } from '../formula/latex'
import { extent, finiteOnly, indicesWhere, pick, quantile } from '../numeric/arrays'
import { entryOf } from '../records'
import { count, grouped } from '../words'
import { kineticWords, pairOf } from './models'
import type { BatchConfig, Cloud, CloudRequest } from './results'

const WORDS: Record<string, string> = {
  bs: 'bootstrap',
  rep: 'replicate',
  conv: 'convergence',
  std: 's.d.',
  '50%': 'median',
  '2.5%': '2.5 % quantile',
  '97.5%': '97.5 % quantile'
}

const LABELS: Record<string, string> = {
  gamma: 'Trade-off of the parameters, $\\gamma$',
  fold_range: 'Fold range of the 95 % interval',
  sse: 'Sum of squared residuals',
  chi2: '$\\chi^2$',
  points: 'Points fitted',
  pearson: 'Pearson $r$',
  spearman: 'Spearman $\\rho$',
  kendall: 'Kendall $\\tau$'
}

/** "bs_k_std" as "k, bootstrap s.d." */
export function columnLabel({ quantities, settings }: BatchConfig, column: string): string {
  for (const name of quantities) {
    // kA is a product of two letters, and mu is Greek.
    const isProduct = /^[A-Za-z]{2}$/.test(name) && !/^(mu|nu|xi|Xi|Pi)$/.test(name)
    const symbol = name.length <= 2 ? `$${isProduct ? name : nameLatex(name)}$` : quantityLabel(name)
    const [, prefix, rest] = /^(bs|rep|conv)_(.*)$/.exec(column) ?? []
    const part = rest?.startsWith(`${name}_`) ? rest.slice(name.length + 1) : ''
    const words = kineticWords(settings.model, name)
    if (column === name) return words ? `${words} ${symbol}` : symbol
    if (column === `true_${name}`) return `True ${words ? `${words.toLowerCase()} ` : ''}${symbol}`
    if (column === `${name}_error`) return `Error of ${symbol}`
    if (/^(mean|std|range|[\d.]+%)$/.test(part)) return `${symbol}, ${WORDS[prefix]} ${WORDS[part] ?? part}`
  }
  const [, prefix, method, log] = /^(bs|conv)_(pearson|spearman|kendall)(_log)?$/.exec(column) ?? []
  if (method) return `${LABELS[method]}${log ? ' of the logarithms' : ''}, ${WORDS[prefix]}`
  return entryOf(LABELS, column) ?? literal(column.replaceAll('_', ' '))
}

export type CloudPlot = Pick<CloudRequest, 'kind' | 'x' | 'y' | 'color'>

/** The first plot of a batch: a map's metric over its true values, else one parameter against another. */
export function usualPlot({ map, settings, quantities, columns, rows }: BatchConfig): {
  plot: CloudPlot
  style: FigureStyle
} {
  if (map) {
    const [x, y] = map.axes
    const color = columns.includes('gamma') ? 'gamma' : `${y.name}_error`
    return {
      plot: { kind: 'hexagons', x: `true_${x.name}`, y: `true_${y.name}`, color },
      style: { axes: { x: { log: x.log }, y: { log: y.log } } }
    }
  }
  const [x, y = `${x}_error`] = pairOf(settings) ?? quantities
  return {
    plot: { kind: rows > 20_000 ? 'hexagons' : 'points', x, y },
    style: x === 'k' && y === 'A' ? { axes: { x: { log: true } } } : {}
  }
}

/** The style's choice of a log axis and its zoom decide which rows are asked for. */
export function withAxesOf({ axes }: Pick<FullStyle, 'axes'>, plot: CloudPlot): CloudRequest {
  return {
    ...plot,
    logX: axes?.x?.log ?? false,
    logY: axes?.y?.log ?? false,
    window: [axes?.x?.min, axes?.x?.max, axes?.y?.min, axes?.y?.max]
  }
}

function hexagonAt(x: number, y: number, [across, down]: readonly number[], { logX, logY }: CloudRequest): number[][] {
  const moved = (value: number, by: number, isLog: boolean): number => (isLog ? value * 10 ** by : value + by)
  return [
    [1, -1],
    [1, 1],
    [0, 2],
    [-1, 1],
    [-1, -1],
    [0, -2]
  ].map(([u, v]) => [moved(x, (u * across) / 2, logX), moved(y, (v * down) / 6, logY)])
}

/** Flagged rows stand apart in grey, unless a column gives the colours. */
function pointLayers(style: FullStyle, cloud: Cloud, colors?: string[]): Layer[] {
  const { x, y, rows, low, high, flags, interval } = cloud
  const size = style.base.markerSize * (x.length > 2000 ? 0.5 : x.length > 100 ? 0.6 : 1)
  const [flagged, sound] = [true, false].map((wanted) =>
    indicesWhere(x.length, (n) => (!colors && Boolean(flags?.[n])) === wanted)
  )
  const layerOf = (chosen: number[], key: string, title: string, color: string, label?: string): Layer => ({
    kind: 'points',
    x: pick(x, chosen),
    y: pick(y, chosen),
    colors,
    interval: low && high && [pick(low, chosen), pick(high, chosen)],
    source: rows && { dataset: 0, rows: pick(rows, chosen) },
    element: elementOf(style, key, title, 'points', { color, errorColor: tint(color, 0.45), size, label })
  })
  const label = interval ? `Estimate, ${interval}` : flagged.length > 0 ? 'Not flagged' : undefined
  return [
    ...(flagged.length > 0 ? [layerOf(flagged, 'flagged', 'Flagged rows', tint(GREY, 0.75), 'Flagged')] : []),
    layerOf(sound, 'points', 'Rows', SERIES_COLORS[0], label)
  ]
}

function colorsOf(
  style: FullStyle,
  label: string,
  given: Float64Array,
  isCount: boolean
): { bar: ColorBar; colors: string[] } | undefined {
  const log = style.axes?.z?.log ?? isCount
  const scaled = (value: number): number => (log ? Math.log10(value) : value)
  const sorted = finiteOnly(given.map(scaled)).sort()
  if (sorted.length === 0) return undefined
  const [min, max] = [style.axes?.z?.min, style.axes?.z?.max].map((end) =>
    end !== undefined && Number.isFinite(scaled(end)) ? scaled(end) : undefined
  )
  // A few wild rows must not take all the colours.
  const ends = isCount ? extent(sorted) : [quantile(sorted, 0.01), quantile(sorted, 0.99)]
  const steps = colorSteps({ ...style, axes: { ...style.axes, z: { ...style.axes?.z, min, max } } }, label, ends)
  const [from, to] = steps.axis.range.map((end) => (log ? 10 ** end : end))
  return {
    bar: { colors: steps.colors, axis: { ...steps.axis, log, range: [from, to] } },
    colors: Array.from(given, (value) => steps.colorOf(scaled(value)) ?? steps.colors[0])
  }
}

export function cloudChart(style: FullStyle, config: BatchConfig, request: CloudRequest, cloud: Cloud): Chart {
  const { x, y, pitch, values, leftOut, drawnFrom } = cloud
  const isCount = pitch !== undefined && !request.color
  const label = isCount ? 'Rows per cell' : columnLabel(config, request.color ?? '')
  const { bar, colors } = (values && colorsOf(style, label, values, isCount)) ?? {}
  const rings = pitch && Array.from(x, (_, n) => hexagonAt(x[n], y[n], pitch, request))
  const layers: Layer[] = rings
    ? (bar?.colors ?? []).map((color) => ({
        kind: 'regions',
        rings: rings.filter((_, n) => colors?.[n] === color),
        // Without an outline, the paper shows as hairlines between the cells.
        outlined: true,
        element: plainElement(style, 'area', { color, width: 0.3 }),
        backdrop: true
      }))
    : pointLayers(style, cloud, colors)
  // A map fills its frame.
  const axisOf = (column: string, places: Float64Array): Axis => ({
    label: columnLabel(config, column),
    range: rings && config.map && column.startsWith('true_') && x.length > 3 ? extent(places) : undefined
  })
  const across: Axis = request.kind === 'ranked' ? { label: 'Rank', wholeNumbers: true } : axisOf(request.x, x)
  return {
    panels: [
      { x: styledAxis(style, 'x', across), y: styledAxis(style, 'y', axisOf(request.y, y)), layers, colorBar: bar }
    ],
    columns: 1,
    aspect: request.kind === 'ranked' ? 0.6 : 0.8,
    hints: [
      ...(leftOut > 0 ? [`${count(leftOut, 'row')} left out, with an empty cell or no place on a log axis.`] : []),
      ...(drawnFrom
        ? [`The plot shows ${grouped(x.length)} of ${count(drawnFrom, 'row')}. Zoom in or filter to see the others.`]
        : [])
    ]
  }
}
