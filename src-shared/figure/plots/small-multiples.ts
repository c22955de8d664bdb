/** A small panel for each group. Wells stand where they are on their plate. */
import { clamp, concatenate, extent, sum } from '../../numeric/arrays'
import { grouped } from '../../words'
import type { Axis, Cell, Layer, Multiples, Panel, Tier } from '../chart'
import { POINTS_PER_MM } from '../drawing'
import { withoutUndefined } from '../setting'
import type { FullStyle, Look } from '../style'
import { colorSteps, mapPanel } from './contour-map'
import { belongTogether, canShareAxes, hintsFor, membersOf, panelOf, resultsOf, usualFor } from './fit-chart'
import { unlistedEntry } from './group-overlay'
import { showsMaps } from './group-plan'
import type { Member } from './plain-panel'
import { groupsIn, type PlottedFit } from './plotted-fit'
import { replicateNotes } from './replicates'
import { seriesAt } from './series'
import { plateOf } from './wells'

export const MOST_CELLS = 384
/** In sizes of the text, the least width of a cell that has room for residuals, and for a band. */
const WIDE = 8
const NARROW = 5
const MUTED = '#4b5563'
/** In points, the usual width of a letter in the smallest text. */
const LEAST_LETTER = 2.8
const STRIP_SHARE = 0.4

/** Up to four stand in a row or a square. More fill a page that is about as high as it is wide. */
function usualColumns(style: FullStyle, count: number): number {
  const roomy = Math.max(1, Math.floor((style.width * POINTS_PER_MM) / (11 * style.tickSize)))
  const most = Math.max(roomy, Math.round(Math.sqrt(count)))
  return Math.ceil(count / Math.ceil(count / most))
}

/** Markers and lines shrink with the cell, which is `width` sizes of the text wide. */
function cellStyle(style: FullStyle, width: number, members: readonly Member[]): FullStyle {
  const { base } = style
  const shrink = clamp(Math.sqrt(width / 22), 0.3, 1)
  const unlessSet = (key: string, look: Partial<Look>): [string, Partial<Look>] => [
    key,
    { ...look, ...withoutUndefined(style.elements?.[key]) }
  ]
  // In a narrow cell, black points would hide the curve.
  const muted = [
    ...members.map(({ index }) => unlessSet(`${index}.band`, { shown: false })),
    ...(members.length === 1 ? [unlessSet('0.data', { color: MUTED })] : [])
  ]
  return {
    ...style,
    lower: width < WIDE ? 'none' : style.lower,
    elements: width < NARROW ? { ...style.elements, ...Object.fromEntries(muted) } : style.elements,
    base: {
      ...base,
      markerSize: shrink * base.markerSize,
      lineWidth: Math.max(0.4, shrink * base.lineWidth),
      frameWidth: Math.max(0.3, shrink * base.frameWidth)
    }
  }
}

/** Points that touch each other would cover the curve. */
function withLinesInFront(layers: Layer[], width: number): Layer[] {
  if (!layers.some((layer) => layer.kind === 'points' && layer.x.length > 2.5 * width)) return layers
  return [...layers.filter(({ kind }) => kind !== 'line'), ...layers.filter(({ kind }) => kind === 'line')]
}

/** The axes of one cell, by a key that is the same in every cell. */
type Stack = Map<string, Tier & { x: Axis; isStrip: boolean }>

function stackOf(panels: readonly [key: number, panel: Panel][]): Stack {
  const stack: Stack = new Map()
  for (const [key, panel] of panels) {
    const { x, lower, second, plane } = panel
    const tiers = [panel, plane || second ? undefined : lower, second]
    tiers.forEach(
      (tier, n) => tier && stack.set(`${key} ${n}`, { y: tier.y, layers: tier.layers, x, isStrip: n === 1 })
    )
  }
  return stack
}

function sharedAxis(axes: readonly Axis[]): Axis {
  const ranges = axes.map(({ range }) => range)
  return { ...axes[0], range: ranges.every(Boolean) ? extent(ranges.flatMap((range) => range ?? [])) : undefined }
}

/** The words with which all titles begin, if a cell of `width` points has no room for them. */
function surplusOpening(titles: readonly string[], width: number): string {
  if (titles.every(({ length }) => length * LEAST_LETTER <= width)) return ''
  let opening = ''
  for (const [word] of titles[0].matchAll(/[^\s_]*[\s_]/g)) {
    if (word.includes('$') || !titles.every((title) => title.startsWith(opening + word) && title !== opening + word))
      break
    opening += word
  }
  return opening
}

/** The members of each group. Those that are in no group have a cell each. */
function membersByCell(members: readonly Member[]): Map<string, Member[]> {
  const cells = new Map<string, Member[]>()
  for (const member of members)
    for (const own of groupsIn(member.dataset)) {
      const label = own.group?.label ?? own.name
      cells.set(label, [...(cells.get(label) ?? []), { ...member, dataset: own }])
    }
  return cells
}

export function smallMultiples(style: FullStyle, fits: readonly PlottedFit[]): Multiples {
  const members = membersOf(fits)
  const byCell = membersByCell(members)
  const labels = [...byCell.keys()].slice(0, MOST_CELLS)
  const plate = style.columns === undefined ? plateOf(labels) : undefined
  const columns =
    plate?.columns.length ?? Math.min(labels.length, Math.round(style.columns ?? usualColumns(style, labels.length)))
  const width = ((style.width * POINTS_PER_MM) / style.tickSize - 4) / columns
  const own = cellStyle(style, width, members)
  const datasets = members.map(({ dataset }) => dataset)
  const isOverlaid =
    canShareAxes(datasets) && (style.layout === 'overlay' || (style.layout === 'auto' && belongTogether(datasets)))
  const all = labels.map((label) => byCell.get(label) ?? [])
  const isSingle = all.every(({ length }) => length === 1)
  const shown = all.flat().map(({ dataset }) => dataset)

  const heights = shown.flatMap(({ view }) => extent(concatenate([view.points.y, view.surface?.grid ?? []])))
  const steps = showsMaps(style, fits)
    ? colorSteps(style, datasets[0].yLabel, extent(heights), labels.length > 24 ? 8 : 16)
    : undefined
  const panelsOf = (cell: readonly Member[]): [number, Panel][] => {
    const { surface } = cell[0].dataset.view
    if (steps && surface) return [[0, mapPanel(own, cell[0].dataset, surface, steps)]]
    // A dataset keeps its name and its colour in a cell that lacks the others.
    const named = cell.map((member) => ({
      ...member,
      dataset: { ...member.dataset, name: datasets[member.index].name },
      isOnly: isSingle || !isOverlaid,
      series: isSingle || !isOverlaid ? undefined : seriesAt(member.index)
    }))
    if (isOverlaid) return [[0, panelOf(own, named, [])]]
    return named.map((member) => [member.index, panelOf({ ...own, lower: 'none' }, [member], [])])
  }
  const panels = all.map(panelsOf)
  const stacks = panels.map(stackOf)
  const keys = [...new Set(stacks.flatMap((stack) => [...stack.keys()]))].sort()
  const tiers = keys.map((key) => stacks.flatMap((stack) => stack.get(key) ?? []))
  const shares = tiers.map(([{ isStrip }]) => (isStrip ? STRIP_SHARE : 1))
  const total = sum(shares)

  const cells = Array.from<Cell | undefined>({ length: plate ? plate.rows.length * columns : labels.length })
  stacks.forEach((stack, n) => {
    const [member] = all[n]
    const entry = member.dataset.group && unlistedEntry(own, member)
    const layers = keys.map((key) => withLinesInFront(stack.get(key)?.layers ?? [], width))
    layers[0] = [...layers[0], ...(entry ? [entry] : [])]
    cells[plate?.places[n] ?? n] = {
      title: entry?.element.look.label ?? member.dataset.name,
      group: member.dataset.group?.label,
      tiers: layers
    }
  })
  const opening = plate
    ? ''
    : surplusOpening(
        cells.flatMap((cell) => cell?.title ?? []),
        0.9 * width * style.tickSize
      )
  const notes = replicateNotes(shown, style)
  const [[[, first]]] = panels
  const { plane } = first
  const layers = tiers.flat().flatMap((tier) => tier.layers)
  return {
    cells: cells.map((cell) => cell && { ...cell, title: cell.title.slice(opening.length) }),
    columns,
    heads: plate,
    x: sharedAxis(tiers.flat().map(({ x }) => x)),
    tiers: tiers.map((tier, n) => ({ y: sharedAxis(tier.map(({ y }) => y)), share: shares[n] / total })),
    legend: legendLayers(layers, notes, style),
    notes: [...(isSingle ? [] : notes), ...(opening ? [`Panels: ${opening}…`] : [])],
    results: resultsOf(style, fits),
    colorBar: steps,
    plane,
    aspect: plane || steps ? 1 : Math.min(1.6, (plate ? 0.85 : 0.7) * total ** 0.8),
    usual: usualFor(style, datasets, [first], steps ? undefined : 'multiples'),
    hints: [
      ...(byCell.size > MOST_CELLS
        ? [`Only the first ${MOST_CELLS} of ${grouped(byCell.size)} groups are drawn.`]
        : []),
      ...members.flatMap((member) => hintsFor(own, member))
    ]
  }
}

/** One legend serves all cells. It counts the replicates of them all, and leaves out what a single group was given. */
function legendLayers(layers: readonly Layer[], [note]: readonly string[], style: FullStyle): Layer[] {
  const isPlain = ({ element: { selects = '' } }: Layer): boolean => !style.elements?.[selects]
  const plain = layers.filter(isPlain)
  return (plain.some(({ element }) => element.selects) ? plain : layers).map((layer) => {
    const { element } = layer
    const isMeans = layer.kind === 'points' && layer.counts && element.look.label.startsWith('Mean ±')
    return isMeans && note ? { ...layer, element: { ...element, look: { ...element.look, label: note } } } : layer
  })
}
