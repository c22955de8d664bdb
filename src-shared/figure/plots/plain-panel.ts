/** Datasets over x on the same axes, with their residuals beneath. */
import { extent } from '../../numeric/arrays'
import { type Axis, type Layer, type Panel, plainElement, styledAxis, type Tier } from '../chart'
import { GREY, SERIES_COLORS } from '../palette'
import type { FullStyle } from '../style'
import { joinLabels, RESPONSE } from '../text/common-label'
import { splitLabel } from '../text/labels'
import { type Elements, elementsOf, isCloud, type Layers, lowerLayers, mainLayers } from './dataset-layers'
import type { PlottedDataset, PlottedFit } from './plotted-fit'
import { replicateNotes } from './replicates'
import { type Series, seriesAt } from './series'
import { stateLayers } from './state-layers'

export interface Member {
  fit: PlottedFit
  dataset: PlottedDataset
  index: number
  /** The figure has no other dataset. */
  isOnly: boolean
  /** Where it does not follow from the place among the members. */
  series?: Series
}

export function hasSigmas({ view }: PlottedDataset): boolean {
  return (view.complex?.parts[0] ?? view).points.sigma !== undefined
}

export function elementsFor(style: FullStyle, members: readonly Member[]): Elements[] {
  return members.map(({ dataset, index, isOnly, series }, rank) =>
    elementsOf(style, dataset, index, series ?? (members.length > 1 ? seriesAt(rank) : undefined), isOnly)
  )
}

/** The layers of several datasets, with all points in front of all bands. */
export function stacked(all: readonly Layers[]): Layer[] {
  const layers = [...all.flatMap(({ back }) => back), ...all.flatMap(({ front }) => front)]
  const named = layers.filter(({ element: { look } }) => look.shown && look.inLegend)
  // A legend that says only "Data" says nothing.
  if (named.length === 1 && named[0].element.look.label === 'Data') named[0].element.look.inLegend = false
  return layers
}

/** Ratios that are never negative need no room below zero, however long the error bars in a tail are. */
function ratioRange(layers: readonly Layer[]): [number, number] | undefined {
  const points = layers.filter((layer) => layer.kind === 'points')
  const [low, high] = extent(points.flatMap(({ y }) => extent(y)))
  const [, longest] = extent(points.flatMap(({ yError }) => extent(yError ?? [])))
  const top = 1.1 * Math.max(2, high)
  return low >= 0 && Math.max(high - 1, longest) > 1 ? [-0.09 * top, top] : undefined
}

/** The unit of `yLabel` joins the short word, if there is room for it. */
export function residualLabel(yLabel: string, short = 'Resid.', long = 'Residual'): string {
  const { unit } = splitLabel(yLabel)
  return unit && unit.replace(/[$^{}]/g, '').length <= 6 ? `${short} (${unit})` : long
}

export function lowerTier(
  style: FullStyle,
  members: readonly Member[],
  layers: readonly Layers[],
  residual: string
): Tier | undefined {
  if (style.lower === 'none' || style.plot === 'data' || members.every(({ fit }) => !fit.result)) return undefined
  const label = { ratio: 'Data / fit', pull: 'Pull', residual }[style.lower]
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
  const isCrowded = members.some(({ dataset, series }) => isCloud(dataset, series))
  return {
    y: styledAxis(style, 'lower', { label, centre, range: style.lower === 'ratio' ? ratioRange(front) : undefined }),
    layers: isCrowded ? [...back, ...front, ...rules] : [...back, ...rules, ...front]
  }
}

export function xAxisOf(style: FullStyle, members: readonly Member[]): Axis {
  const views = members.map(({ dataset }) => dataset.view)
  return styledAxis(style, 'x', {
    label: joinLabels(members.map(({ dataset }) => dataset.xLabel)),
    range: extent(views.flatMap(({ range }) => range)),
    wholeNumbers: views.every(({ kind }) => kind === 'indexed' || kind === 'several')
  })
}

export function plainPanel(style: FullStyle, members: readonly Member[]): Panel {
  const elements = elementsFor(style, members)
  const layersBy = (make: typeof mainLayers): Layers[] =>
    members.map(({ dataset, index }, n) => make(dataset, elements[n], style, index))
  const states = stateLayers(style, members)
  const y = styledAxis(style, 'y', {
    label:
      states.label ??
      joinLabels(
        members.map(({ dataset }) => dataset.yLabel),
        RESPONSE
      ),
    fromZero: members.every(({ dataset: { view } }) => view.kind === 'histogram' || view.kind === 'unbinned')
  })
  const notes = replicateNotes(
    members.map(({ dataset }) => dataset),
    style
  )
  // A dataset alone has an entry of its own to say it.
  const isInEntry = members.length === 1 && elements[0].data.look.label === 'Data' && notes.length > 0
  if (isInEntry) elements[0].data.look.label = notes[0]
  return {
    x: xAxisOf(style, members),
    y,
    layers: stacked([{ back: states.layers, front: [] }, ...layersBy(mainLayers)]),
    notes: isInEntry ? [] : notes,
    second: states.second,
    lower: lowerTier(style, members, layersBy(lowerLayers), residualLabel(y.label ?? ''))
  }
}
