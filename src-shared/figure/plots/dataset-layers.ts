/** One dataset with its model, as the layers of the main panel and of the one below it. */
import { ascendingOrder, extent, type Numbers, pick, tabulate } from '../../numeric/arrays'
import { type Element, elementOf, type Layer } from '../chart'
import { GREY, INK, PAPER, SERIES_COLORS, tint } from '../palette'
import type { FullStyle, Look } from '../style'
import type { PlottedDataset } from './plotted-fit'
import { meansOf } from './replicates'
import { groupKey, type Series, seriesAt } from './series'

/** The bands of more groups would run into each other. */
const MOST_BANDS = 4
/** Beyond this many points, error bars merge into a smear that hides the data. */
export const MOST_ERROR_BARS = 2500

export type Elements = Record<
  'data' | 'excluded' | 'line' | 'markers' | 'band' | 'components' | 'rug' | 'lower' | 'lowerBand',
  Element
>

function bandLabel({ bandSigma, decimalComma }: FullStyle): string {
  return `$\\pm ${String(bandSigma).replace('.', decimalComma ? '{,}' : '.')}\\sigma$ band`
}

/** What the user set for a group, as far as it concerns one of its parts. It can hide them, but not bring them out. */
function chosenForPart(group: Partial<Look>, part: string): Partial<Look> {
  const { color, marker, size, face, edge, errorColor, dash, width, opacity } = group
  const all = { color, shown: group.shown === false ? false : undefined }
  if (part === 'data' || part === 'lower') return { ...all, marker, size, face, edge, errorColor, opacity }
  return part === 'line' ? { ...all, dash, width, opacity } : part === 'excluded' ? { ...all, marker } : all
}

/** `index` is the dataset's place in the figure. It has a `series` if there are others on the same axes. */
export function elementsOf(
  style: FullStyle,
  dataset: PlottedDataset,
  index: number,
  series: Series | undefined,
  isOnly: boolean
): Elements {
  const { view, name, group } = dataset
  const isAlone = series === undefined
  const { color: own, marker, dash, among } = series ?? seriesAt(0)
  const selects = group && (among || !group.isOnly) ? groupKey(group.label) : undefined
  const chosen = (selects && style.elements?.[selects]) || {}
  const element = (part: string, title: string, form: Element['form'], look: Partial<Look>): Element => {
    const last = { ...chosenForPart(chosen, part), inLegend: among && false }
    return { ...elementOf(style, `${index}.${part}`, title, form, look, last), selects }
  }
  const points = among?.points ?? (meansOf(dataset, style) ?? view.points).x.length
  const crowding = points > 2000 ? 0.34 : points > 400 ? 0.46 : points > 120 ? 0.62 : points > 45 ? 0.8 : 1
  // The colour of a group must stay as its key shows it.
  const isCrowded = among ? view.points.x.length > 400 : points > 400
  const ink = !isAlone ? own : isCrowded ? '#7d8590' : INK
  const data = element('data', 'Data', 'points', {
    label: isOnly ? 'Data' : name,
    color: isCrowded && !isAlone ? tint(own, 0.55) : ink,
    errorColor:
      chosen.color ?? style.elements?.[`${index}.data`]?.color ?? tint(ink, isCrowded ? 0.35 : points > 120 ? 0.55 : 1),
    marker,
    size: (among && points <= 45 ? 1.15 : crowding) * style.base.markerSize,
    width: (points > 120 ? 1 : 1.2) * style.base.frameWidth
  })
  const line = element('line', 'Model line', 'line', {
    label: isAlone ? 'Fit' : `Fit to ${name}`,
    inLegend: isAlone || Boolean(style.elements?.[`${index}.line`]?.label),
    color: isAlone ? SERIES_COLORS[0] : own,
    dash,
    ...(among && among.groups > 2 * MOST_BANDS && { width: 0.7 * style.base.lineWidth })
  })
  const { color } = line.look
  const bandForm = style.bandStyle === 'dashed' ? 'line' : 'area'
  const bandLook: Partial<Look> =
    bandForm === 'line'
      ? { color, dash: 'dashed', width: style.base.frameWidth }
      : { color, opacity: among ? 0.18 : 0.22 }
  const band = element('band', 'Band', bandForm, {
    ...bandLook,
    shown: !among || among.groups <= MOST_BANDS,
    label: bandLabel(style),
    inLegend: isAlone
  })
  const lowerColor = style.elements?.[`${index}.lower`]?.color
  return {
    data,
    line,
    band,
    excluded: element('excluded', 'Excluded points', 'points', {
      label: 'Excluded',
      inLegend: isAlone,
      color: isAlone ? GREY : own,
      face: PAPER,
      marker: data.look.marker,
      size: Math.max(data.look.size, 0.6 * style.base.markerSize)
    }),
    markers: element('markers', 'Model markers', 'points', {
      shown: false,
      label: 'Model',
      inLegend: isAlone,
      color,
      marker: 'cross'
    }),
    components: element('components', 'Components', 'line', {
      label: view.curve?.components.length === 1 ? 'Background' : 'Components',
      inLegend: isAlone,
      color: isAlone ? SERIES_COLORS[1] : own,
      dash: 'dashed',
      width: 0.65 * style.base.lineWidth
    }),
    rug: element('rug', 'Single values', 'line', {
      label: 'Values',
      inLegend: isAlone,
      color: ink,
      width: 0.7 * style.base.frameWidth,
      opacity: 0.55
    }),
    lower: element('lower', 'Lower panel: points', 'points', {
      ...data.look,
      ...(lowerColor && { errorColor: lowerColor, face: lowerColor, edge: lowerColor }),
      ...(among && view.points.x.length * among.groups > points && { size: 0.75 * data.look.size }),
      shown: true,
      inLegend: false
    }),
    lowerBand: element('lowerBand', 'Lower panel: band', bandForm, {
      ...band.look,
      ...(among && { shown: false }),
      inLegend: false
    })
  }
}

export interface Layers {
  back: Layer[]
  front: Layer[]
}

interface Trace {
  x: Numbers
  y: Numbers
  lower: Numbers
  upper: Numbers
}

/** The model as it is drawn: a curve, straight lines between the points, or a short level stretch at each. */
function traceOf({ view }: PlottedDataset, style: FullStyle): Trace | undefined {
  const { x, model, modelError } = view.points
  if (view.curve && style.curve === 'smooth') return view.curve
  if (!model) return undefined
  const edge = (side: number): Float64Array =>
    model.map((value, i) => value + side * style.bandSigma * (modelError?.[i] ?? NaN))
  const through = (at: Numbers, order: Numbers): Trace => ({
    x: at,
    y: pick(model, order),
    lower: pick(edge(-1), order),
    upper: pick(edge(1), order)
  })
  if (view.kind === 'xy' || view.kind === 'unbinned' || x.length > 400)
    return through(pick(x, ascendingOrder(x)), ascendingOrder(x))
  const half = (i: number): number => (view.kind === 'histogram' ? (view.points.xError?.[i] ?? 0) : 0.36)
  // Bins join into steps; for other points, an index of −1 leaves a gap after each.
  const per = view.kind === 'histogram' ? 2 : 3
  const order = tabulate(per * x.length, (n) => (n % per === 2 ? -1 : Math.floor(n / per)))
  return through(
    order.map((i, n) => x[i] + (n % per ? 1 : -1) * half(i)),
    order
  )
}

/** A line would vanish behind so many points, and is drawn over them. */
export const isCloud = ({ view }: PlottedDataset, series?: Series): boolean =>
  (series?.among?.points ?? view.points.x.length) > 120

export function overBand(dataset: PlottedDataset, band: Layer[], model: Layer[], points: Layer[]): Layers {
  return isCloud(dataset) ? { back: band, front: [...points, ...model] } : { back: [...band, ...model], front: points }
}

export function mainLayers(dataset: PlottedDataset, elements: Elements, style: FullStyle, index: number): Layers {
  const { view } = dataset
  const { x, y, rows, model } = view.points
  const bins = view.kind === 'histogram' || view.kind === 'unbinned'
  const errors = x.length > MOST_ERROR_BARS ? {} : { xError: view.points.xError, yError: view.points.yError }
  const trace = style.plot === 'data' ? undefined : traceOf(dataset, style)
  const group = dataset.group?.label
  const singles = { x, y, ...errors, bins, source: rows && { dataset: index, rows } }
  const points: Layer[] = [{ kind: 'points', ...(meansOf(dataset, style) ?? singles), group, element: elements.data }]
  if (view.excluded.x.length > 0)
    points.unshift({
      kind: 'points',
      ...view.excluded,
      group,
      source: { dataset: index, rows: view.excluded.rows },
      element: elements.excluded
    })
  if (view.rug) points.unshift({ kind: 'rug', x: view.rug, element: elements.rug })
  if (!trace || !model) return { back: [], front: points }
  const hasBand = extent(trace.lower)[0] < Infinity
  const band: Layer[] = hasBand
    ? [{ kind: 'band', ...trace, outlined: style.bandStyle === 'dashed', element: elements.band, reach: 'soft' }]
    : []
  const lines: Layer[] = [
    ...(view.curve?.components ?? []).map((part): Layer => ({
      kind: 'line',
      x: view.curve?.x ?? [],
      y: part,
      element: elements.components,
      reach: 'none'
    })),
    { kind: 'points', x, y: model, element: elements.markers },
    { kind: 'line', x: trace.x, y: trace.y, element: elements.line, reach: 'soft' }
  ]
  return overBand(dataset, band, lines, points)
}

export function lowerLayers(dataset: PlottedDataset, elements: Elements, style: FullStyle, index: number): Layers {
  const { x, y, rows, model, sigma } = dataset.view.points
  const trace = traceOf(dataset, style)
  if (!model || !trace) return { back: [], front: [] }
  const compare = (value: number, expected: number, i: number): number =>
    style.lower === 'ratio' ? value / expected : (value - expected) / (style.lower === 'pull' ? (sigma?.[i] ?? NaN) : 1)
  const yError =
    style.lower === 'pull' || x.length > MOST_ERROR_BARS
      ? undefined
      : sigma?.map((size, i) => (style.lower === 'ratio' ? size / Math.abs(model[i]) : size))
  const source = rows && { dataset: index, rows }
  const front: Layer[] = [
    {
      kind: 'points',
      x,
      y: y.map((value, i) => compare(value, model[i], i)),
      yError,
      source,
      group: dataset.group?.label,
      bins: !rows,
      element: elements.lower
    }
  ]
  if (style.lower === 'pull') return { back: [], front }
  const [lower, upper] = [trace.lower, trace.upper].map((edge) =>
    tabulate(edge.length, (i) => compare(edge[i], trace.y[i], i))
  )
  return {
    back: [
      {
        kind: 'band',
        x: trace.x,
        lower,
        upper,
        outlined: style.bandStyle === 'dashed',
        element: elements.lowerBand,
        reach: 'none'
      }
    ],
    front
  }
}
