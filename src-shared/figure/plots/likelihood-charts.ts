/** Profile curves, contours, and the corner plot that joins them. */
import type { FitResult } from '../../contract/result'
import { extent, linspace } from '../../numeric/arrays'
import { type Axis, type Chart, elementOf, type Layer, type Panel, plainElement, styledAxis } from '../chart'
import { padded } from '../layout/scale'
import { GREY, INK, SERIES_COLORS } from '../palette'
import type { FullStyle } from '../style'
import { unitLabel } from '../text/labels'
import { columnsFor } from './fit-chart'
import type { PlottedFit } from './plotted-fit'
import { firstGroups, groupsHint } from './shown-parameters'

type Contour = NonNullable<FitResult['contours']>[number]

export function parameterLabel(fit: PlottedFit, name: string): string {
  const { latex, unit } = fit.quantity(name)
  return unit ? `$${latex}$ (${unitLabel(unit)})` : `$${latex}$`
}

/** Only a figure of one panel takes the axis settings: several panels have different quantities. */
export function gridOf(style: FullStyle, panels: Panel[], aspect: number, hints: string[]): Chart {
  const styled =
    panels.length > 1
      ? panels
      : panels.map((panel) => ({ ...panel, x: styledAxis(style, 'x', panel.x), y: styledAxis(style, 'y', panel.y) }))
  return { panels: styled, columns: columnsFor(style, panels.length, 4.6), aspect, hints }
}

function withoutLegend(panel: Panel): Panel {
  return {
    ...panel,
    layers: panel.layers.map((layer) => ({
      ...layer,
      element: { ...layer.element, look: { ...layer.element.look, inLegend: false } }
    }))
  }
}

function profilePanel(style: FullStyle, fit: PlottedFit, result: FitResult, name: string): Panel {
  const { values = [], rise = [] } = result.profiles?.[name] ?? {}
  const [value, error] = [result.parameters[name].value ?? NaN, result.parameters[name].error ?? NaN]
  const range = extent(values)
  const x = linspace(...range, 81)
  const guide = plainElement(style, 'line', { color: GREY, dash: 'dotted', width: style.base.frameWidth })
  const isChi2 = fit.datasets.every(({ view }) => view.kind !== 'histogram' && view.kind !== 'unbinned')
  return {
    x: { label: parameterLabel(fit, name), range: padded(range, false, 0) },
    y: { label: isChi2 ? '$\\Delta\\chi^2$' : '$-2\\,\\Delta\\ln L$', min: 0, max: 6.5 },
    layers: [
      { kind: 'rule', y: 1, element: guide },
      {
        kind: 'line',
        x,
        y: x.map((at) => ((at - value) / error) ** 2),
        element: elementOf(style, 'parabola', 'Parabola', 'line', {
          label: 'Parabola',
          color: SERIES_COLORS[1],
          dash: 'dashed',
          width: 0.7 * style.base.lineWidth
        })
      },
      {
        kind: 'line',
        x: values,
        y: rise.map((height) => height ?? NaN),
        element: elementOf(style, 'profile', 'Profile', 'line', { label: 'Profile', color: SERIES_COLORS[0] })
      }
    ]
  }
}

function contourPanel(style: FullStyle, fit: PlottedFit, result: FitResult, { names, levels }: Contour): Panel {
  const [x, y] = names.map((name) => [result.parameters[name].value ?? NaN])
  const regions = [...levels].reverse().map(({ nsigma, probability, closed, ...line }): Layer => {
    const label = `$${nsigma}\\sigma$ (${Math.round(100 * probability)} %)`
    const look = {
      label,
      color: SERIES_COLORS[0],
      dash: nsigma > 1 ? ('dashed' as const) : ('solid' as const),
      width: 0.7 * style.base.lineWidth
    }
    const [key, title] = [`contour${nsigma}`, `${nsigma}σ contour`]
    return closed
      ? {
          kind: 'regions',
          rings: [line.x.map((at, i) => [at, line.y[i]])],
          outlined: true,
          element: elementOf(style, key, title, 'area', { ...look, opacity: nsigma > 1 ? 0.14 : 0.3 })
        }
      : { kind: 'line', ...line, element: elementOf(style, key, title, 'line', look) }
  })
  return {
    x: { label: parameterLabel(fit, names[0]) },
    y: { label: parameterLabel(fit, names[1]) },
    layers: [
      ...regions,
      {
        kind: 'points',
        x,
        y,
        element: elementOf(style, 'best', 'Best fit', 'points', { label: 'Best fit', color: INK, marker: 'plus' })
      }
    ]
  }
}

export function profileChart(style: FullStyle, fit: PlottedFit, result: FitResult): Chart {
  const names = result.groups ? firstGroups(result, Object.keys(result.profiles ?? {})) : result.covariance.names
  const panels = names.map((name) => profilePanel(style, fit, result, name))
  return gridOf(
    style,
    panels.map((panel, n) => (n ? withoutLegend(panel) : panel)),
    0.85,
    groupsHint(result, names)
  )
}

const pairedNames = ({ contours = [] }: FitResult): string[] => [...new Set(contours.flatMap(({ names }) => names))]

export function contourChart(style: FullStyle, fit: PlottedFit, result: FitResult): Chart {
  const panels = (result.contours ?? []).map((contour) => contourPanel(style, fit, result, contour))
  return gridOf(
    style,
    panels.map((panel, n) => (n ? withoutLegend(panel) : panel)),
    0.9,
    groupsHint(result, pairedNames(result))
  )
}

export function cornerChart(style: FullStyle, fit: PlottedFit, result: FitResult): Chart {
  const names = result.groups ? pairedNames(result) : result.covariance.names
  const contours = result.contours ?? []
  const axisOf = (name: string, bare: boolean): Axis => {
    const reached = contours.flatMap((contour) =>
      contour.levels.flatMap(({ x, y }) => (contour.names[0] === name ? x : contour.names[1] === name ? y : []))
    )
    return {
      label: parameterLabel(fit, name),
      range: padded(extent(reached.length ? reached : (result.profiles?.[name]?.values ?? [])), false, 0.1),
      bare
    }
  }
  const legend: Layer[] = []
  const panels = names.flatMap((row, r) =>
    names.map((column, c): Panel | undefined => {
      const contour = contours.find(({ names: pair }) => pair[0] === column && pair[1] === row)
      const panel =
        r === c ? profilePanel(style, fit, result, row) : contour && contourPanel(style, fit, result, contour)
      if (!panel) return undefined
      if (c === 0 && r < 2) legend.push(...panel.layers)
      return {
        ...withoutLegend(panel),
        x: axisOf(column, r < names.length - 1),
        y: r === c ? { ...panel.y, bare: c > 0 } : axisOf(row, c > 0)
      }
    })
  )
  return {
    panels,
    columns: names.length,
    aspect: 1,
    tight: true,
    cornerLegend: legend,
    hints: groupsHint(result, names)
  }
}
