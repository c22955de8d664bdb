/** The states of a system that were not measured: among the data where they are like them, or else beneath. */
import { extent, largestSize } from '../../numeric/arrays'
import { elementOf, type Layer, plainElement, styledAxis, type Tier } from '../chart'
import { INK, SERIES_COLORS } from '../palette'
import type { FullStyle, Look } from '../style'
import { joinLabels } from '../text/common-label'
import { splitLabel } from '../text/labels'
import type { PlottedDataset, UnobservedState } from './plotted-fit'
import { groupKey, type Series } from './series'

/** A state that stays below this share of the data's height could not be read on their axis. */
const FLAT = 0.08
/** Below this share, it is the solver's rounding, which axes of its own would blow up. */
const NOTHING = 1e-12
/** An axis names this many states. */
const MOST_NAMED = 4
const AFTER_DATASETS = 1e6
const DASHES: Look['dash'][] = ['dotted', 'dashed', 'dashdot']

interface Drawn extends UnobservedState {
  layers: Layer[]
}

const withUnit = (name: string, unit: string): string => (unit ? `${name} (${unit})` : name)

/** Another choice of parameters fits as well, and gives another curve. */
export function isUndetermined({ curve }: UnobservedState): boolean {
  return curve.lower.filter(Number.isNaN).length > curve.y.filter(Number.isNaN).length + curve.y.length / 2
}

/** Among groups the colour is the group's, and only the dashes tell the states apart. */
function inColorOf(style: FullStyle, [, line]: Layer[], label: string, { color }: Series): Layer[] {
  const selects = groupKey(label)
  const chosen = style.elements?.[selects]
  const { element } = line
  const shown = element.look.shown && chosen?.shown !== false
  const look = { ...element.look, color: chosen?.color ?? color, shown, inLegend: false }
  const entry = { ...element, look: { ...element.look, color: INK } }
  return [
    { ...line, element: { ...element, look, selects } },
    { kind: 'line', x: [], y: [], element: entry }
  ]
}

function layersOf(style: FullStyle, state: UnobservedState, index: number, rank: number): Layer[] {
  const { x, y, lower, upper, state: name } = state.curve
  const line = elementOf(style, `${index}.state ${name}`, `State ${name}`, 'line', {
    label: `${state.symbol} (${isUndetermined(state) ? 'undetermined' : 'model'})`,
    color: SERIES_COLORS[rank % SERIES_COLORS.length],
    dash: DASHES[rank % DASHES.length]
  })
  const { color, shown } = line.look
  const outlined = style.bandStyle === 'dashed'
  const look: Partial<Look> = outlined ? { dash: 'dashed', width: style.base.frameWidth } : { opacity: 0.14 }
  const band = plainElement(style, outlined ? 'line' : 'area', { ...look, color, shown })
  return [
    { kind: 'band', x, lower, upper, outlined, element: band, reach: 'soft' },
    { kind: 'line', x, y, element: { ...line, legendPlace: AFTER_DATASETS + rank } }
  ]
}

/** One name for all quantities on an axis, if they have one. */
function commonLabel(names: readonly (string | undefined)[], labels: readonly string[]): string | undefined {
  const units = new Set(labels.map((label) => splitLabel(label).unit))
  const isCommon = labels.length > 1 && new Set(names).size === 1 && units.size === 1
  return isCommon && names[0] ? withUnit(names[0], [...units][0]) : undefined
}

function labelFor(names: readonly (string | undefined)[], labels: readonly string[]): string {
  const distinct = [...new Set(labels)]
  const many = distinct.length > MOST_NAMED ? names.map(() => 'States') : []
  return commonLabel(names, distinct) ?? commonLabel(many, distinct) ?? (many[0] || joinLabels(labels))
}

const axisLabel = ({ symbol, unit }: UnobservedState): string => withUnit(symbol, unit)

/** `label` is that of the main axes, where all that they show are states. */
export function stateLayers(
  style: FullStyle,
  members: readonly { dataset: PlottedDataset; index: number; series?: Series }[]
): { layers: Layer[]; label?: string; second?: Tier } {
  const [least, most] = extent(members.map(({ dataset }) => largestSize(dataset.view.points.y)))
  const drawn: Drawn[] = (style.states && style.plot === 'fit' ? members : [])
    .flatMap((member) => (member.dataset.unobserved ?? []).map((state, place) => ({ ...member, state, place })))
    .map(({ dataset: { group }, index, series, state, place }, n) => ({
      ...state,
      layers:
        group && series?.among
          ? inColorOf(style, layersOf(style, state, index, place), group.label, series)
          : layersOf(style, state, index, members.length + n)
    }))
  const suitsAxis = (height: number): boolean =>
    height <= NOTHING * least || (height > FLAT * least && FLAT * height < most)
  // A state stands on the same axes in every group.
  const heights = new Map<string, number>()
  const keyOf = ({ layers }: Drawn): string => layers[1].element.key
  for (const state of drawn)
    heights.set(keyOf(state), Math.max(heights.get(keyOf(state)) ?? 0, largestSize(state.curve.y)))
  const isAmongData = (state: Drawn): boolean =>
    state.isLikeData && (Boolean(style.axes?.y?.log) || suitsAxis(heights.get(keyOf(state)) ?? 0))
  const among = drawn.filter(isAmongData)
  const apart = drawn.filter((state) => !isAmongData(state))
  const names = [...members.map(({ dataset }) => dataset.state?.commonName), ...among.map((state) => state.commonName)]
  const labels = [...members.map(({ dataset }) => dataset.yLabel), ...among.map(axisLabel)]
  const y = styledAxis(style, 'y2', {
    label: labelFor(
      apart.map((state) => state.commonName),
      apart.map(axisLabel)
    )
  })
  return {
    layers: among.flatMap(({ layers }) => layers),
    label: members.every(({ dataset }) => dataset.state) ? labelFor(names, labels) : undefined,
    second: apart.length > 0 ? { y, layers: apart.flatMap(({ layers }) => layers) } : undefined
  }
}
