/** The correlation matrix, histograms of bootstrap refits, and the pair plot of a table's columns. */
import { splitLocal } from '../../contract/groups'
import type { FitResult } from '../../contract/result'
import { extent, finiteOnly, pick, quantile } from '../../numeric/arrays'
import { thinnedIndices } from '../../numeric/thinning'
import {
  type Axis,
  type Chart,
  type Element,
  elementOf,
  type Layer,
  type Panel,
  plainElement,
  styledAxis
} from '../chart'
import { padded } from '../layout/scale'
import { divergingColor, INK, PAPER, SERIES_COLORS } from '../palette'
import { withMinus } from '../rounding'
import type { FullStyle } from '../style'
import { literal } from '../text/labels'
import { gridOf, parameterLabel } from './likelihood-charts'
import type { PlottedFit } from './plotted-fit'
import { firstGroups, groupsHint } from './shown-parameters'

const MOST_CORRELATED = 8

/** In a large fit, each group has its own matrix, with the shared parameters in it. */
function shownCorrelations(result: FitResult): Pick<FitResult['covariance'], 'names' | 'correlation'> {
  const all = result.groups?.find((group) => group.covariance)?.covariance ?? result.covariance
  const names = firstGroups(result, all.names, MOST_CORRELATED)
  const places = names.map((name) => all.names.indexOf(name))
  return { names, correlation: places.map((row) => places.map((column) => all.correlation[row][column])) }
}

export function correlationChart(style: FullStyle, fit: PlottedFit, result: FitResult): Chart {
  const covariance = shownCorrelations(result)
  const size = covariance.names.length
  const categories = covariance.names.map((name) => `$${fit.quantity(name).latex}$`)
  // A column is narrow, so there the group stands beneath the name.
  const heads = covariance.names.map((name, n) => {
    const own = splitLocal(name, result.local ?? [])
    return own ? `$${fit.quantity(own.name).latex}$\n${literal(own.label)}` : categories[n]
  })
  const cells = covariance.correlation.flatMap((row, y) => row.map((rho, x) => ({ x, y, rho })))
  const squares = cells.map(({ x, y, rho }): Layer => ({
    kind: 'regions',
    rings: [
      [
        [x - 0.49, y - 0.49],
        [x + 0.49, y - 0.49],
        [x + 0.49, y + 0.49],
        [x - 0.49, y + 0.49]
      ]
    ],
    element: plainElement(style, 'area', { color: rho === null ? PAPER : divergingColor((rho + 1) / 2) })
  }))
  const texts = cells.map(({ rho }) =>
    rho === null ? '—' : withMinus(rho.toFixed(2).replace('-0.00', '0.00')).replace('.', style.decimalComma ? ',' : '.')
  )
  const colors = cells.map(({ rho }) => (Math.abs(rho ?? 0) > 0.7 ? PAPER : INK))
  const panel: Panel = {
    x: { categories: heads, min: -0.5, max: size - 0.5 },
    y: { categories, min: size - 0.5, max: -0.5 },
    layers: [
      ...squares,
      {
        kind: 'texts',
        x: cells.map(({ x }) => x),
        y: cells.map(({ y }) => y),
        texts,
        colors,
        element: plainElement(style, 'area', {})
      }
    ],
    colorBar: {
      axis: {
        label: styledAxis(style, 'z', { label: 'Correlation' }).label,
        name: 'z',
        range: [-1, 1],
        step: 0.5,
        minor: false
      },
      colors: Array.from({ length: 64 }, (_, n) => divergingColor(n / 63))
    }
  }
  const aspect = style.width / style.labelSize > 12 ? 0.7 : 1
  return { panels: size > 0 ? [panel] : [], columns: 1, aspect, hints: groupsHint(result, covariance.names) }
}

function histogramLayer(values: Float64Array, [least, most]: readonly number[], element: Element): Layer {
  // Values set on a dial get a bin each; any other bins would beat against their steps.
  const settings = new Set(finiteOnly(values.subarray(0, 2000))).size
  const isStepped = settings > 1 && settings <= Math.min(30, values.length / 3)
  const half = isStepped ? (most - least) / (settings - 1) / 2 : 0
  const [low, high] = [least - half, most + half]
  const counts = new Float64Array(
    isStepped ? settings : Math.min(50, Math.max(5, Math.ceil(2 * Math.cbrt(values.length))))
  )
  const width = (high - low) / counts.length
  for (let i = 0; i < values.length; i++)
    if (values[i] >= low && values[i] <= high)
      counts[Math.min(counts.length - 1, Math.floor((values[i] - low) / width))]++
  const steps = [...counts].flatMap((height, bin) => [
    [low + bin * width, height],
    [low + (bin + 1) * width, height]
  ])
  return { kind: 'regions', rings: [[[low, 0], ...steps, [high, 0]]], outlined: true, element }
}

const histogramElement = (style: FullStyle): Element =>
  elementOf(style, 'histogram', 'Histogram', 'area', { color: SERIES_COLORS[0], opacity: 0.25 })

export function bootstrapChart(style: FullStyle, fit: PlottedFit, result: FitResult): Chart {
  const all = result.bootstrapInfo?.records ?? {}
  const names = firstGroups(result, Object.keys(all))
  const panels = names.map((name, n): Panel => {
    const records = all[name]
    const sorted = finiteOnly(Float64Array.from(records, (value) => value ?? NaN)).sort()
    const range = padded([quantile(sorted, 0.002), quantile(sorted, 0.998)], false, 0.02)
    const spread = result.bootstrap?.[name]
    const rule = (x: number | null | undefined, element: Element): Layer[] =>
      typeof x === 'number' ? [{ kind: 'rule', x, element }] : []
    const interval = elementOf(style, 'interval', '95 % interval', 'line', {
      label: '95 % interval',
      inLegend: n === 0,
      color: INK,
      dash: 'dashed',
      width: style.base.frameWidth
    })
    const best = elementOf(style, 'best', 'Best fit', 'line', {
      label: 'Best fit',
      inLegend: n === 0,
      color: SERIES_COLORS[1]
    })
    return {
      x: { label: parameterLabel(fit, name) },
      y: { label: 'Refits', fromZero: true },
      layers: [
        histogramLayer(sorted, range, histogramElement(style)),
        ...rule(spread?.['p2.5'], interval),
        ...rule(spread?.['p97.5'], interval),
        ...rule((Object.hasOwn(result.parameters, name) ? result.parameters : result.derived)[name].value, best)
      ]
    }
  })
  return gridOf(style, panels, 0.75, groupsHint(result, names))
}

export function pairChart(style: FullStyle, columns: readonly { label: string; values: Float64Array }[]): Chart {
  const ranges = columns.map(({ values }) => extent(values))
  const axisOf = (n: number, bare: boolean): Axis => ({
    label: columns[n].label,
    range: padded(ranges[n], false, 0.08),
    bare
  })
  const size = style.base.markerSize * (columns[0].values.length > 200 ? 0.4 : 0.7)
  const element = elementOf(style, 'points', 'Points', 'points', { color: SERIES_COLORS[0], size })
  const panels = columns.flatMap((row, r) =>
    columns.map((column, c): Panel | undefined => {
      if (c > r) return undefined
      const x = axisOf(c, r < columns.length - 1)
      if (c === r)
        return {
          x,
          y: { label: 'Rows', fromZero: true, bare: c > 0 },
          layers: [histogramLayer(column.values, padded(ranges[c], false, 0), histogramElement(style))]
        }
      const kept = thinnedIndices(column.values, [row.values], { most: 12_000 / columns.length })
      return {
        x,
        y: axisOf(r, c > 0),
        layers: [{ kind: 'points', x: pick(column.values, kept), y: pick(row.values, kept), element }]
      }
    })
  )
  return { panels, columns: columns.length, aspect: 1, tight: true }
}
