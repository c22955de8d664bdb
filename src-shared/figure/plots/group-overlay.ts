/** Groups on the same axes: their series, and one legend entry for each. */
import { sum } from '../../numeric/arrays'
import { type Element, elementOf, type Layer } from '../chart'
import { GREY, GROUP_COLORS, INK } from '../palette'
import type { FullStyle } from '../style'
import { elementsOf } from './dataset-layers'
import type { GroupColors } from './group-colors'
import type { GroupPlan } from './group-plan'
import type { Member } from './plain-panel'
import { groupsIn } from './plotted-fit'
import { meansOf } from './replicates'
import { groupKey, type Series, seriesAt } from './series'

/** Whether some group is in several of the datasets, as each species of a reaction is measured in every run. */
export function shareGroups(members: readonly Member[]): boolean {
  const labels = members.flatMap(({ dataset }) => groupsIn(dataset).flatMap(({ group }) => group?.label ?? []))
  return new Set(labels).size < labels.length
}

/** One member for each group. The colour is the group's. So is the marker, unless it must tell the datasets apart. */
export function splitByGroup(
  style: FullStyle,
  members: readonly Member[],
  { form, labels }: GroupPlan,
  { byLabel }: GroupColors
): Member[] {
  const isShared = shareGroups(members)
  const all = members.flatMap((member) => groupsIn(member.dataset))
  const points = sum(all.map((dataset) => (meansOf(dataset, style) ?? dataset.view.points).x.length))
  const among = { groups: all.length, points }
  return members.flatMap((member, place) =>
    groupsIn(member.dataset).map((dataset): Member => {
      const own = dataset.group && byLabel.get(dataset.group.label)
      if (!own) return { ...member, series: seriesAt((form === 'scale' ? 0 : labels.length) + place + 1) }
      const hasOwnMarker = form === 'legend' || labels.length <= GROUP_COLORS.length
      const series: Series = {
        color: own.color,
        marker: seriesAt(isShared ? place : hasOwnMarker ? own.rank : 0).marker,
        dash: seriesAt(isShared ? place : form === 'legend' ? Math.floor(own.rank / GROUP_COLORS.length) : 0).dash,
        among
      }
      return { ...member, dataset, series }
    })
  )
}

/** It draws nothing on the axes, and stands in the legend and the inspector. */
const entry = (element: Element): Layer => ({ kind: 'points', x: [], y: [], element })

function groupEntry(style: FullStyle, member: Member, name: string, inLegend: boolean): Element {
  const { fit, dataset, index, series } = member
  const { data, line } = elementsOf(style, dataset, index, series, false)
  const label = dataset.group?.label ?? ''
  const { dash, width } = line.look
  const look = { ...data.look, color: line.look.color, dash, width, shown: true, label: name, inLegend }
  const hasLine = fit.result !== undefined && style.plot === 'fit' && line.look.shown
  return {
    ...elementOf(style, groupKey(label), label, 'group', look),
    sample: { marker: data.look.shown ? data.look : undefined, line: hasLine ? line.look : undefined }
  }
}

/** For small multiples, whose titles name the groups. */
export function unlistedEntry(style: FullStyle, member: Member): Layer {
  const element = groupEntry(style, member, member.dataset.name, false)
  return entry({ ...element, look: { ...element.look, inLegend: false } })
}

/** Where the colour stands for the group, the marker and the line stand for the dataset. */
function datasetEntries(style: FullStyle, whole: readonly Member[]): Element[] {
  return whole.map(({ fit, dataset, index }, place) => {
    const { marker, dash } = seriesAt(place)
    const inked = elementsOf(style, { ...dataset, group: undefined }, index, { color: INK, marker, dash }, false)
    const size = style.base.markerSize
    const line = fit.result && style.plot === 'fit' ? inked.line.look : undefined
    return { ...inked.data, sample: { marker: { ...inked.data.look, size }, line }, legendPlace: index }
  })
}

/** `whole` are the members before they were split, and `named` the groups that another panel's legend has. */
export function legendEntries(
  style: FullStyle,
  whole: readonly Member[],
  split: readonly Member[],
  { byLabel, colorBar }: GroupColors,
  named: ReadonlySet<string>
): Layer[] {
  const isShared = shareGroups(whole)
  const firsts = new Map([...split].reverse().map((member) => [member.dataset.group?.label, member]))
  const groups = [...byLabel].flatMap(([label, { name, rank }]): Element[] => {
    const member = firsts.get(label)
    if (!member) return []
    const element = groupEntry(style, member, name, !colorBar)
    const look = { ...element.look, inLegend: element.look.inLegend && !named.has(label) }
    return [{ ...element, look, legendPlace: rank / byLabel.size - 2 }]
  })
  return [...groups, ...(isShared ? datasetEntries(style, whole) : [])].reverse().map(entry)
}

/** One grey entry each says what the bands and the open markers of all groups are. */
export function greyEntries(style: FullStyle, layers: readonly Layer[]): Layer[] {
  return ['.band', '.excluded'].flatMap((part, n): Layer[] => {
    const { element } =
      layers.find(({ element: { key, selects, look } }) => key.endsWith(part) && selects && look.shown) ?? {}
    if (!element || style.elements?.[element.key]?.inLegend === false) return []
    const look = { ...element.look, color: GREY, edge: GREY, inLegend: true }
    const grey = { ...element, look, legendPlace: Number.MAX_SAFE_INTEGER - n }
    const outlined = style.bandStyle === 'dashed'
    return [part === '.band' ? { kind: 'band', x: [], lower: [], upper: [], outlined, element: grey } : entry(grey)]
  })
}
