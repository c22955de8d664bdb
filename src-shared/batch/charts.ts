/** The plots of a whole batch. */
import { type Axis, type Chart, elementOf, type Layer, plainElement, styledAxis } from '../figure/chart'
import { SERIES_COLORS, tint } from '../figure/palette'
import { colorSteps } from '../figure/plots/contour-map'
import type { FigureStyle, FullStyle } from '../figure/style'
import { literal, quantityLabel } from '../figure/text/labels'
import { nameLatex } from '../formula/latex'
import { extent, finiteOnly, quantile } from '../numeric/arrays'
import { count } from '../words'
import { freeNames, usualPair } from './models'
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

/** "bs_k_std" as "k, bootstrap s.d." */
export function columnLabel({ quantities }: BatchConfig, column: string): string {
  for (const name of quantities) {
    const symbol =
      name.length <= 2
        ? `$${name.length === 2 && /^[A-Za-z]+$/.test(name) ? name : nameLatex(name)}$`
        : quantityLabel(name)
    const [, prefix, rest] = /^(bs|rep|conv)_(.*)$/.exec(column) ?? []
    const part = rest?.startsWith(`${name}_`) ? rest.slice(name.length + 1) : ''
    if (column === name) return symbol
    if (column === `true_${name}`) return `True ${symbol}`
    if (column === `${name}_error`) return `Error of ${symbol}`
    if (/^(mean|std|range|[\d.]+%)$/.test(part)) return `${symbol}, ${WORDS[prefix]} ${WORDS[part] ?? part}`
  }
  return column === 'gamma' ? '$\\gamma$' : literal(column.replaceAll('_', ' '))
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
  const [x, y = `${x}_error`] = settings.pair ?? usualPair(freeNames(settings.model)) ?? quantities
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

export function cloudChart(style: FullStyle, config: BatchConfig, request: CloudRequest, cloud: Cloud): Chart {
  const { x, y, rows, low, high, pitch } = cloud
  const isCount = pitch !== undefined && !request.color
  const isLog = style.axes?.z?.log ?? isCount
  const values = isLog ? cloud.values?.map(Math.log10) : cloud.values
  const sorted = values && finiteOnly(values).sort()
  const name = isCount ? 'Rows' : columnLabel(config, request.color ?? '')
  // A few wild rows must not take all the colours.
  const steps = sorted?.length
    ? colorSteps(
        style,
        isLog ? `$\\log_{10}$(${name})` : name,
        isCount ? extent(sorted) : [quantile(sorted, 0.01), quantile(sorted, 0.99)]
      )
    : undefined
  const colors = steps && values && Array.from(values, (value) => steps.colorOf(value) ?? steps.colors[0])
  const size = style.base.markerSize * (x.length > 2000 ? 0.5 : x.length > 100 ? 0.7 : 1)
  const element = elementOf(style, 'points', 'Rows', 'points', {
    color: SERIES_COLORS[0],
    errorColor: tint(SERIES_COLORS[0], 0.45),
    size,
    label: cloud.interval
  })
  const rings = pitch && Array.from(x, (_, n) => hexagonAt(x[n], y[n], pitch, request))
  const layers: Layer[] = rings
    ? (steps?.colors ?? []).map((color) => ({
        kind: 'regions',
        rings: rings.filter((_, n) => colors?.[n] === color),
        element: plainElement(style, 'area', { color }),
        backdrop: true
      }))
    : [
        {
          kind: 'points',
          x,
          y,
          colors,
          interval: low && high && [low, high],
          source: rows && { dataset: 0, rows },
          element
        }
      ]
  const across: Axis =
    request.kind === 'ranked' ? { label: 'Rank', wholeNumbers: true } : { label: columnLabel(config, request.x) }
  return {
    panels: [
      {
        x: styledAxis(style, 'x', across),
        y: styledAxis(style, 'y', { label: columnLabel(config, request.y) }),
        layers,
        colorBar: steps
      }
    ],
    columns: 1,
    aspect: request.kind === 'ranked' ? 0.6 : 0.8,
    hints:
      cloud.leftOut > 0
        ? [`${count(cloud.leftOut, 'row')} left out, with an empty cell or no place on a log axis.`]
        : []
  }
}
