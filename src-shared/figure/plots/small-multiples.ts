/** A small panel for each group. Wells stand where they are on their plate. */
import { clamp, concatenate, extent, sum } from '../../numeric/arrays'
import { grouped } from '../../words'
import type { Axis, Cell, Layer, Multiples, Panel, Tier } from '../chart'
import { POINTS_PER_MM } from '../drawing'
import { withoutUndefined } from '../setting'
import type { FullStyle, Look } from '../style'
import { joinLabels, RESPONSE } from '../text/common-label'
import { type ColorSteps, colorSteps, mapPanel } from './contour-map'
import { belongTogether, canShareAxes, hintsFor, membersOf, panelOf, resultsOf, usualFor } from './fit-chart'
import { unlistedEntry } from './group-overlay'
import { showsMaps } from './group-plan'
import type { Member } from './plain-panel'
import { groupsIn, type PlottedDataset, type PlottedFit } from './plotted-fit'
import { isMeansNote, replicateNotes } from './replicates'
import { seriesAt } from './series'
import { plateOf } from './wells'

const MOST_CELLS = 384
/** In sizes of the text, the least width of a cell that has room for residuals, and for a band. */
const WIDE = 8
const NARROW = 5
const MUTED = '#4b5563'
/** In points, the usual width of a letter in the smallest text. */
const LEAST_LETTER = 2.8
const STRIP_SHARE = 0.4

/** What all cells have in common. */
interface Cells {
  /** Undivided. */
  datasets: readonly PlottedDataset[]
  steps?: ColorSteps
  /** No cell has more than one dataset. */
  isSingle: boolean
}

/** A few stand in a row. More fill a page that is about as high as it is wide. */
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

function sharedAxis(axes: readonly Axis[], otherwise?: string): Axis {
  const label = joinLabels(
    axes.map((axis) => axis.label ?? ''),
    otherwise
  )
  const ranges = axes.map(({ range }) => range)
  return {
    ...axes[0],
    label,
    range: ranges.every(Boolean) ? extent(ranges.flatMap((range) => range ?? [])) : undefined
  }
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

/** The panels of one cell: a map, all of its datasets on one pair of axes, or each on its own. */
function panelsOf(style: FullStyle, cell: readonly Member[], { datasets, steps, isSingle }: Cells): [number, Panel][] {
  const [{ dataset }] = cell
  if (steps && dataset.view.surface) return [[0, mapPanel(style, dataset, dataset.view.surface, steps)]]
  const isWanted = style.layout === 'overlay' || (style.layout === 'auto' && belongTogether(datasets))
  const isOverlaid = isWanted && canShareAxes(datasets)
  const isOnly = isSingle || !isOverlaid
  // A dataset keeps its name and its colour in a cell that lacks the others.
  const named = cell.map((member) => ({
    ...member,
    dataset: { ...member.dataset, name: datasets[member.index].name },
    isOnly,
    series: isOnly ? undefined : seriesAt(member.index)
  }))
  if (isOverlaid) return [[0, panelOf(style, named, [])]]
  return named.map((member) => [member.index, panelOf({ ...style, lower: 'none' }, [member], [])])
}

/** One scale of colours for the maps of all groups. Small maps get fewer steps. */
function commonSteps(style: FullStyle, groups: readonly PlottedDataset[]): ColorSteps {
  const heights = groups.flatMap(({ view }) => extent(concatenate([view.points.y, view.surface?.grid ?? []])))
  return colorSteps(style, groups[0].yLabel, extent(heights), groups.length > 24 ? 8 : 16)
}

/** One legend serves all cells. It counts the replicates of them all, and leaves out what a single group was given. */
function commonLegend(
  style: FullStyle,
  layers: readonly Layer[],
  notes: string[]
): Pick<Multiples, 'legend' | 'notes'> {
  const plain = layers.filter(({ element: { selects = '' } }) => !style.elements?.[selects])
  const all = plain.some(({ element }) => element.selects) ? plain : layers
  const means = all.find((layer) => layer.kind === 'points' && layer.counts && isMeansNote(layer.element.look.label))
  if (!means) return { legend: [...all], notes }
  const element = { ...means.element, look: { ...means.element.look, label: notes[0] } }
  const others = all.filter((layer) => layer.element.key !== element.key)
  return { legend: [...others, { ...means, element }], notes: [] }
}

function cellOf(style: FullStyle, [member]: readonly Member[], [first, ...below]: readonly Layer[][]): Cell {
  const { group, name } = member.dataset
  const entry = group && unlistedEntry(style, member)
  const tiers = [entry ? [...first, entry] : first, ...below]
  return { title: entry?.element.look.label ?? name, group: group?.label, tiers }
}

export function smallMultiples(figure: FullStyle, fits: readonly PlottedFit[]): Multiples {
  const members = membersOf(fits)
  const byCell = membersByCell(members)
  const labels = [...byCell.keys()].slice(0, MOST_CELLS)
  const plate = figure.columns === undefined ? plateOf(labels) : undefined
  const wanted = Math.round(figure.columns ?? usualColumns(figure, labels.length))
  const columns = plate?.columns.length ?? Math.min(labels.length, wanted)
  const width = ((figure.width * POINTS_PER_MM) / figure.tickSize - 4) / columns
  const style = cellStyle(figure, width, members)

  const all = labels.map((label) => byCell.get(label) ?? [])
  const shown = all.flat().map(({ dataset }) => dataset)
  const datasets = members.map(({ dataset }) => dataset)
  const steps = showsMaps(style, fits) ? commonSteps(style, shown) : undefined
  const panels = all.map((cell) => panelsOf(style, cell, { datasets, steps, isSingle: shown.length === all.length }))
  const stacks = panels.map(stackOf)
  const keys = [...new Set(stacks.flatMap((stack) => [...stack.keys()]))].sort()
  const tiers = keys.map((key) => stacks.flatMap((stack) => stack.get(key) ?? []))
  const shares = tiers.map(([{ isStrip }]) => (isStrip ? STRIP_SHARE : 1))

  const filled = stacks.map((stack, n) => {
    const layers = keys.map((key) => withLinesInFront(stack.get(key)?.layers ?? [], width))
    return cellOf(style, all[n], layers)
  })
  const opening = surplusOpening(plate ? [] : filled.map(({ title }) => title), 0.9 * width * style.tickSize)
  const cells = Array.from<Cell | undefined>({ length: plate ? plate.rows.length * columns : labels.length })
  filled.forEach((cell, n) => (cells[plate?.places[n] ?? n] = { ...cell, title: cell.title.slice(opening.length) }))

  const layers = tiers.flat().flatMap((tier) => tier.layers)
  const { legend, notes = [] } = commonLegend(style, layers, replicateNotes(shown, style))
  const [[[, first]]] = panels
  const left =
    byCell.size > MOST_CELLS ? [`Only the first ${MOST_CELLS} of ${grouped(byCell.size)} groups are drawn.`] : []
  return {
    cells,
    columns,
    heads: plate,
    x: sharedAxis(tiers.flat().map(({ x }) => x)),
    tiers: tiers.map((tier, n) => ({
      y: sharedAxis(
        tier.map(({ y }) => y),
        RESPONSE
      ),
      share: shares[n] / sum(shares)
    })),
    legend,
    notes: opening ? [...notes, `Panels: ${opening}…`] : notes,
    results: resultsOf(style, fits),
    colorBar: steps,
    plane: first.plane,
    aspect: first.plane || steps ? 1 : Math.min(1.6, (plate ? 0.85 : 0.7) * sum(shares) ** 0.8),
    usual: usualFor(style, datasets, [first], steps ? undefined : 'multiples'),
    hints: [...left, ...members.flatMap((member) => hintsFor(style, member))]
  }
}
