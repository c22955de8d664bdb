import { count, grouped, listWords } from '../../words'
import type { Chart, Panel, Usual } from '../chart'
import { suitsLogAxis } from '../layout/scale'
import { withoutUndefined } from '../setting'
import { AXIS_NAMES, type FigureStyle, type FullStyle } from '../style'
import { joinLabels, RESPONSE } from '../text/common-label'
import { splitLabel } from '../text/labels'
import { complexPanel } from './complex-panel'
import { MOST_ERROR_BARS } from './dataset-layers'
import { groupColors } from './group-colors'
import { greyEntries, legendEntries, shareGroups, splitByGroup } from './group-overlay'
import type { GroupPlan } from './group-plan'
import { hasSigmas, type Member, plainPanel } from './plain-panel'
import { planeAspect, planePanel } from './plane-panel'
import { groupsIn, panelLetter, type PlottedDataset, type PlottedFit } from './plotted-fit'
import { hasReplicates, meansOf, replicatesShown } from './replicates'
import { resultLines } from './result-lines'
import { isUndetermined } from './state-layers'

type Choices = Pick<FigureStyle, 'axes' | 'complex'>

/** The figure's choice for complex data, else the fit's own. */
export function complexWithin(figure: Choices, fit: Choices): Exclude<FigureStyle['complex'], 'auto'> {
  return [figure.complex, fit.complex].find((form) => form !== undefined && form !== 'auto')
}

/** A fit keeps its own axes in a figure of several, except where the figure says otherwise or shows other quantities. */
export function axesWithin(figure: Choices, fit: Choices, isComplex = false): FigureStyle['axes'] {
  const own = isComplex && complexWithin(figure, fit) !== complexWithin({}, fit) ? {} : fit.axes
  return Object.fromEntries(
    AXIS_NAMES.map((name) => [name, { ...withoutUndefined(own?.[name]), ...withoutUndefined(figure.axes?.[name]) }])
  )
}

export function panelOf(figure: FullStyle, members: readonly Member[], withResults: readonly PlottedFit[]): Panel {
  const [{ fit, dataset }] = members
  const { complex, plane } = dataset.view
  const isOneFit = members.every((member) => member.fit === fit)
  const style: FullStyle = {
    ...figure,
    axes: isOneFit ? axesWithin(figure, fit.style, complex !== undefined) : figure.axes,
    lower: figure.lower === 'pull' && !members.every(({ dataset }) => hasSigmas(dataset)) ? 'residual' : figure.lower
  }
  return {
    ...(plane ? planePanel : complex ? complexPanel : plainPanel)(style, members),
    results: resultsOf(style, withResults)
  }
}

export function resultsOf(style: FullStyle, fits: readonly PlottedFit[]): string[] | undefined {
  if (!style.resultBox || style.plot !== 'fit') return undefined
  return fits.flatMap((fit) => [
    ...(fits.length > 1 && fit.result ? [`${fit.name}:`] : []),
    ...resultLines(fit, style.decimalComma)
  ])
}

type PanelMaker = typeof panelOf

/** Draws each group as a series. Of several panels, the first that has a group names it. */
function withGroups(figure: FullStyle, plan: GroupPlan): PanelMaker {
  const colors = groupColors(figure, plan)
  const named = new Set<string>()
  return (style, whole, withResults) => {
    if (whole.every(({ dataset }) => !dataset.groups && !dataset.group)) return panelOf(style, whole, withResults)
    const split = splitByGroup(style, whole, plan, colors)
    const panel = panelOf(style, split, withResults)
    const grey = named.size === 0 ? greyEntries(style, panel.layers) : []
    const layers = [...panel.layers, ...grey, ...legendEntries(style, whole, split, colors, named)]
    for (const { dataset } of split) if (dataset.group) named.add(dataset.group.label)
    const [{ dataset, isOnly }] = whole
    const needsName =
      whole.length === 1 && !isOnly && dataset.groups && !dataset.isUnnamed && !panel.y.label?.includes(dataset.name)
    const notes = [...(needsName ? [dataset.name] : []), ...(panel.notes ?? [])]
    return { ...panel, layers, notes, colorBar: style.legend ? colors.colorBar : undefined }
  }
}

/** Where one label stands for "Drug A" and "Drug B", the legend must have those names, and not "Table" and "Table 2". */
function namedByColumns(members: readonly Member[]): readonly Member[] {
  const labels = members.map(({ dataset }) => dataset.yLabel)
  const names = labels.map((label) => splitLabel(label).quantity)
  const joined = joinLabels(labels, RESPONSE)
  if (new Set(names).size < names.length || names.every((name) => joined.includes(name))) return members
  return members.map((member, n) =>
    member.dataset.isUnnamed ? { ...member, dataset: { ...member.dataset, name: names[n] } } : member
  )
}

export function usualFor(
  style: FullStyle,
  whole: readonly PlottedDataset[],
  panels: readonly Panel[],
  groups: FigureStyle['groups']
): Usual {
  const datasets = whole.flatMap(groupsIn)
  const shown = datasets.filter(({ view }) => hasReplicates(view)).map((dataset) => replicatesShown(dataset, style))
  const hasZero = datasets.some(({ view }) => view.kind === 'xy' && view.points.x.includes(0))
  return {
    negated: whole.some(({ isNegated }) => isNegated),
    equalScales: panels.some(({ plane }) => plane?.hasEqualScales),
    groups,
    replicates: shown.find((form) => form !== 'single') ?? shown[0],
    zeroPlace: (hasZero && panels.some(({ x }) => x.log)) || undefined
  }
}

export function membersOf(fits: readonly PlottedFit[]): Member[] {
  return fits
    .flatMap((fit) => fit.datasets.map((dataset) => ({ fit, dataset })))
    .map((member, index, all) => ({ ...member, index, isOnly: all.length === 1 }))
}

function agreeIn(datasets: readonly PlottedDataset[], traits: (dataset: PlottedDataset) => unknown[]): boolean {
  return new Set(datasets.map((dataset) => traits(dataset).join())).size === 1
}

/** A phase cannot stand on the axis of an imaginary part, even if asked to. */
export function canShareAxes(datasets: readonly PlottedDataset[]): boolean {
  return agreeIn(datasets, ({ view, isNegated }) => [Boolean(view.plane), view.complex?.form, isNegated])
}

/** Datasets belong on the same axes if they are of one kind and their units agree. */
export function belongTogether(datasets: readonly PlottedDataset[]): boolean {
  return agreeIn(datasets, ({ view, xLabel, yLabel, secondLabel = '' }) => [
    view.kind,
    ...[xLabel, yLabel, secondLabel].map((label) => splitLabel(label).unit)
  ])
}

export function hintsFor(style: FullStyle, { fit, dataset }: Member): string[] {
  const { points, total, kind, complex, plane } = dataset.view
  const hasLower = Boolean(fit.result) && style.plot === 'fit'
  const open = (style.states && hasLower ? (dataset.unobserved ?? []) : [])
    .filter(isUndetermined)
    .map(({ curve }) => curve.state)
  return [
    ...(open.length > 0
      ? [`The data do not determine ${listWords(open)}: other curves than those drawn fit as well.`]
      : []),
    ...(points.x.length < total && kind !== 'unbinned'
      ? [
          `${count(total, 'point')} are fitted, and ${grouped(points.x.length)} are drawn: the rest would lie beneath them.`
        ]
      : []),
    ...(points.x.length < total && (style.replicates === 'sd' || style.replicates === 'sem') && kind === 'xy'
      ? ['With so many points, the single values are drawn and not their means.']
      : []),
    ...(points.x.length > MOST_ERROR_BARS && !meansOf(dataset, style) && (points.yError ?? points.xError)
      ? ['With so many points, the error bars are not drawn.']
      : []),
    ...(hasLower && style.lower === 'pull' && !hasSigmas(dataset)
      ? ['Pulls need uncertainties, so the residuals are shown.']
      : []),
    ...(hasLower && style.lower === 'ratio' && (complex ? complex.form !== 'bode' : plane)
      ? ['A ratio has no meaning on these axes, so the residuals are shown.']
      : [])
  ]
}

/** How many panels stand in a row by default: about one for each 75 mm. */
export function columnsFor(style: FullStyle, panels: number, panelWidth = 7): number {
  const fitting = Math.max(1, Math.floor(style.width / (panelWidth * Math.max(9, style.labelSize))))
  return Math.min(panels, Math.round(style.columns ?? Math.ceil(panels / Math.ceil(panels / fitting))))
}

/** One switch serves all panels, and must not empty that of a phase to show a gain. A fit's own choice stands. */
function needsLinearY(style: FullStyle, { fit, dataset }: Member): boolean {
  const isOwnChoice = fit.datasets.length === 1 && fit.style.axes?.y?.log
  const isLog = axesWithin(style, fit.style, dataset.view.complex !== undefined)?.y?.log
  return Boolean(isLog) && !isOwnChoice && !suitsLogAxis(dataset.view.points.y)
}

function withLinearY(style: FullStyle): FullStyle {
  return { ...style, axes: { ...style.axes, y: { ...style.axes?.y, log: false } } }
}

/** `width` is the panel's, in mm. */
function aspectOf(style: FullStyle, panel: Panel, width: number): number {
  const isWide = width / style.labelSize > 20 || style.preset === 'slide'
  if (panel.plane) return planeAspect(style, panel, width, isWide)
  const single = (isWide ? 0.45 : 0.64) + (panel.lower ? (isWide ? 0.08 : width > 100 ? 0.1 : 0.24) : 0)
  return panel.second ? single * (style.preset === 'slide' ? 1.1 : panel.lower ? 1.4 : 1.2) : single
}

export function fitChart(style: FullStyle, fits: readonly PlottedFit[], groups?: GroupPlan): Chart {
  const members = membersOf(fits)
  const makePanel = groups ? withGroups(style, groups) : panelOf
  const datasets = members.map(({ dataset }) => dataset)
  const isUsual = belongTogether(datasets) && !(groups && shareGroups(members))
  const isWanted = style.layout === 'overlay' || members.length === 1 || (style.layout === 'auto' && isUsual)
  const isOverlaid = isWanted && canShareAxes(datasets)
  const linear = isOverlaid ? [] : members.filter((member) => needsLinearY(style, member))
  const panels = isOverlaid
    ? [makePanel(style, namedByColumns(members), fits)]
    : members.map((member) => ({
        ...makePanel(
          linear.includes(member) ? withLinearY(style) : style,
          [member],
          member.dataset === member.fit.datasets[0] ? [member.fit] : []
        ),
        letter: panelLetter(member.index, style.font)
      }))
  const columns = columnsFor(style, panels.length)
  const aspect = Math.max(...panels.map((panel) => aspectOf(style, panel, style.width / columns)))
  const kept = linear.map(
    ({ index }) =>
      `Panel ${panelLetter(index, 'serif')} keeps a linear y axis, since many of its points are below zero.`
  )
  const apart =
    style.layout === 'overlay' && !isOverlaid
      ? ['These datasets have different kinds of axes, so each has a panel.']
      : []
  const usual = usualFor(style, datasets, panels, groups?.form)
  const unshared =
    groups && style.groups === 'multiples'
      ? ['Small multiples need one x axis, which these datasets do not share.']
      : []
  const hints = [...unshared, ...apart, ...kept, ...members.flatMap((member) => hintsFor(style, member))]
  const endsRow = (n: number): boolean => n % columns === columns - 1 || !panels[n + 1]?.colorBar
  return {
    panels: panels.map((panel, n) => (endsRow(n) ? panel : { ...panel, colorBar: undefined })),
    columns,
    aspect,
    hints,
    usual
  }
}
