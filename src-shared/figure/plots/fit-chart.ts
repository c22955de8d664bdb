import { extent } from '../../numeric/arrays'
import { count, grouped } from '../../words'
import { type Chart, type Layer, type Panel, plainElement, styledAxis } from '../chart'
import { suitsLogAxis } from '../layout/scale'
import { GREY, SERIES_COLORS } from '../palette'
import { withoutUndefined } from '../setting'
import { AXIS_NAMES, type FigureStyle, type FullStyle } from '../style'
import { joinLabels, splitLabel } from '../text/labels'
import { elementsOf, lowerLayers, mainLayers, MOST_ERROR_BARS } from './dataset-layers'
import { panelLetter, type PlottedDataset, type PlottedFit } from './plotted-fit'
import { resultLines } from './result-lines'

interface Member {
  fit: PlottedFit
  dataset: PlottedDataset
  index: number
  /** The figure has no other dataset. */
  isOnly: boolean
}

/** A fit keeps its own axes in a figure of several, except where the figure says otherwise. */
export function axesWithin(figure: Pick<FigureStyle, 'axes'>, fit: FigureStyle): FigureStyle['axes'] {
  return Object.fromEntries(
    AXIS_NAMES.map((name) => [
      name,
      { ...withoutUndefined(fit.axes?.[name]), ...withoutUndefined(figure.axes?.[name]) }
    ])
  )
}

/** Ratios that are never negative need no room below zero, however long the error bars in a tail are. */
function ratioRange(layers: readonly Layer[]): [number, number] | undefined {
  const points = layers.filter((layer) => layer.kind === 'points')
  const [low, high] = extent(points.flatMap(({ y }) => extent(y)))
  const [, longest] = extent(points.flatMap(({ yError }) => extent(yError ?? [])))
  const top = 1.1 * Math.max(2, high)
  return low >= 0 && Math.max(high - 1, longest) > 1 ? [-0.09 * top, top] : undefined
}

function lowerPanel(
  style: FullStyle,
  members: readonly Member[],
  layers: { back: Layer[]; front: Layer[] }[],
  yLabel: string
): Panel['lower'] {
  if (style.lower === 'none' || style.plot === 'data' || members.every(({ fit }) => !fit.result)) return undefined
  const { unit } = splitLabel(yLabel)
  const label = {
    ratio: 'Data / fit',
    pull: 'Pull',
    residual: unit && unit.replace(/[$^{}]/g, '').length <= 6 ? `Resid. (${unit})` : 'Residual'
  }[style.lower]
  const centre = Number(style.lower === 'ratio')
  const rule = plainElement(style, 'line', {
    color: members.length > 1 ? GREY : (style.elements?.[`${members[0].index}.line`]?.color ?? SERIES_COLORS[0]),
    width: 0.7 * style.base.lineWidth
  })
  const guides = plainElement(style, 'line', { color: GREY, dash: 'dotted', width: style.base.frameWidth })
  const rules: Layer[] = [
    { kind: 'rule', y: centre, element: rule },
    ...(style.lower === 'pull' ? [-2, 2] : []).map((y): Layer => ({ kind: 'rule', y, element: guides }))
  ]
  const [back, front] = [layers.flatMap(({ back }) => back), layers.flatMap(({ front }) => front)]
  const isCrowded = members.some(({ dataset }) => dataset.view.points.x.length > 120)
  return {
    y: styledAxis(style, 'lower', { label, centre, range: style.lower === 'ratio' ? ratioRange(front) : undefined }),
    layers: isCrowded ? [...back, ...front, ...rules] : [...back, ...rules, ...front]
  }
}

function panelOf(figure: FullStyle, members: readonly Member[], withResults: readonly PlottedFit[]): Panel {
  const datasets = members.map(({ dataset }) => dataset)
  const hasSigmas = datasets.every(({ view }) => view.points.sigma)
  const isOneFit = members.every(({ fit }) => fit === members[0].fit)
  const style: FullStyle = {
    ...figure,
    axes: isOneFit ? axesWithin(figure, members[0].fit.style) : figure.axes,
    lower: figure.lower === 'pull' && !hasSigmas ? 'residual' : figure.lower
  }
  const elements = members.map(({ dataset, index }, rank) =>
    elementsOf(style, dataset, index, members.length > 1 ? rank : undefined, members[0].isOnly)
  )
  const layersBy = (make: typeof mainLayers): ReturnType<typeof mainLayers>[] =>
    members.map(({ dataset, index }, n) => make(dataset, elements[n], style, index))
  const main = layersBy(mainLayers)
  const layers = [...main.flatMap(({ back }) => back), ...main.flatMap(({ front }) => front)]
  const named = layers.filter(({ element: { look } }) => look.shown && look.inLegend)
  // A legend that says only "Data" says nothing.
  if (named.length === 1 && named[0].element.look.label === 'Data') named[0].element.look.inLegend = false
  const views = datasets.map(({ view }) => view)
  const y = styledAxis(style, 'y', {
    label: joinLabels(datasets.map(({ yLabel }) => yLabel)),
    fromZero: views.every(({ kind }) => kind === 'histogram' || kind === 'unbinned')
  })
  return {
    x: styledAxis(style, 'x', {
      label: joinLabels(datasets.map(({ xLabel }) => xLabel)),
      range: [Math.min(...views.map(({ range }) => range[0])), Math.max(...views.map(({ range }) => range[1]))],
      wholeNumbers: views.every(({ kind }) => kind === 'indexed' || kind === 'several')
    }),
    y,
    layers,
    lower: lowerPanel(style, members, layersBy(lowerLayers), y.label ?? ''),
    results:
      style.resultBox && style.plot === 'fit'
        ? withResults.flatMap((fit) => [
            ...(withResults.length > 1 && fit.result ? [`${fit.name}:`] : []),
            ...resultLines(fit, style.decimalComma)
          ])
        : undefined
  }
}

/** Datasets belong on the same axes if they are of one kind and their units agree. */
function belongTogether(datasets: readonly PlottedDataset[]): boolean {
  const signatures = datasets.map(({ view, xLabel, yLabel }) =>
    [view.kind, splitLabel(xLabel).unit, splitLabel(yLabel).unit].join()
  )
  return new Set(signatures).size === 1
}

function hintsFor(style: FullStyle, datasets: readonly PlottedDataset[]): string[] {
  return datasets.flatMap(({ view: { points, total, kind } }) => [
    ...(points.x.length < total && kind !== 'unbinned'
      ? [
          `${count(total, 'point')} are fitted, and ${grouped(points.x.length)} are drawn: the rest would lie beneath them.`
        ]
      : []),
    ...(points.x.length > MOST_ERROR_BARS && (points.yError ?? points.xError)
      ? ['With so many points, the error bars are not drawn.']
      : []),
    ...(style.lower === 'pull' && points.model && !points.sigma
      ? ['Pulls need uncertainties, so the residuals are shown.']
      : [])
  ])
}

/** How many panels stand in a row by default: about one for each 75 mm. */
export function columnsFor(style: FullStyle, panels: number, panelWidth = 7): number {
  const fitting = Math.max(1, Math.floor(style.width / (panelWidth * Math.max(9, style.labelSize))))
  return Math.min(panels, Math.round(style.columns ?? Math.ceil(panels / Math.ceil(panels / fitting))))
}

/** One switch serves all panels, and must not empty that of a phase to show a gain. A fit's own choice stands. */
function needsLinearY(style: FullStyle, { fit, dataset }: Member): boolean {
  const isOwnChoice = fit.datasets.length === 1 && fit.style.axes?.y?.log
  return Boolean(axesWithin(style, fit.style)?.y?.log) && !isOwnChoice && !suitsLogAxis(dataset.view.points.y)
}

function withLinearY(style: FullStyle): FullStyle {
  return { ...style, axes: { ...style.axes, y: { ...style.axes?.y, log: false } } }
}

export function fitChart(style: FullStyle, fits: readonly PlottedFit[]): Chart {
  const members = fits
    .flatMap((fit) => fit.datasets.map((dataset) => ({ fit, dataset })))
    .map((member, index, all) => ({ ...member, index, isOnly: all.length === 1 }))
  const datasets = members.map(({ dataset }) => dataset)
  const isOverlaid =
    style.layout === 'overlay' || members.length === 1 || (style.layout === 'auto' && belongTogether(datasets))
  const linear = isOverlaid ? [] : members.filter((member) => needsLinearY(style, member))
  const panels = isOverlaid
    ? [panelOf(style, members, fits)]
    : members.map((member) => ({
        ...panelOf(
          linear.includes(member) ? withLinearY(style) : style,
          [member],
          member.dataset === member.fit.datasets[0] ? [member.fit] : []
        ),
        letter: panelLetter(member.index, style.font)
      }))
  const columns = columnsFor(style, panels.length)
  const isWide = style.width / columns / style.labelSize > 20 || style.preset === 'slide'
  const aspect =
    (isWide ? 0.45 : 0.64) +
    (panels.some(({ lower }) => lower) ? (isWide ? 0.08 : style.width / columns > 100 ? 0.1 : 0.24) : 0)
  const kept = linear.map(
    ({ index }) =>
      `Panel ${panelLetter(index, 'serif')} keeps a linear y axis, since many of its points are below zero.`
  )
  return { panels, columns, aspect, hints: [...kept, ...hintsFor(style, datasets)] }
}
