/** Joins a fit of the document with the engine's answer, for a figure. */
import type { FitResult } from '../contract/result'
import { isComplex } from '../contract/scope'
import type { DatasetView, ViewOptions } from '../contract/view'
import { axesWithin, complexWithin } from '../figure/plots/fit-chart'
import type { PlottedDataset, PlottedFit } from '../figure/plots/plotted-fit'
import { numberText } from '../figure/rounding'
import { type FigureStyle, fullStyle } from '../figure/style'
import { literal, quantityLabel, unitLabel } from '../figure/text/labels'
import { entryOf } from '../records'
import { inverseUnit } from '../table/unit-powers'
import { complexLabels } from './complex-labels'
import { quantityName } from './converted-columns'
import { formulaLabel } from './formula-label'
import { labelsOf as groupLabelsOf } from './groups'
import { recognise } from './library-choice'
import { commonColumn, contourPairs, groupQuantities, withGroups } from './plotted-groups'
import { type Dataset, findColumn, type Fit, mainColumnId, type Project, tableOf, variableColumnIds } from './project'
import { quantitiesOf } from './quantities'
import type { ResolvedRequest } from './resolve'
import { stateLabels } from './state-labels'

const MOST_RECORDS = 20_000
const MOST_SPAN_RATIO = 8

/** What a figure wants to see of a fit. `isAlone` says that no other fit shares its axes. */
export function viewOptionsFor(style: FigureStyle, fit: Fit, isAlone = true): ViewOptions {
  const { bandSigma, bandMethod, bandDraws, layout, states } = fullStyle(style)
  const hasComplex = fit.request.datasets.some(({ data }) => isComplex(data))
  const { x, y } = (isAlone || layout === 'panels' ? axesWithin(style, fit.style, hasComplex) : style.axes) ?? {}
  return {
    xMin: x?.min,
    xMax: x?.max,
    yMin: y?.min,
    yMax: y?.max,
    complex: complexWithin(style, fit.style),
    logX: x?.log,
    logY: y?.log,
    mayStayLinear: y?.log && layout !== 'overlay' && (!isAlone || fit.request.datasets.length > 1),
    states: states || undefined,
    band: { nsigma: bandSigma, method: bandMethod, resamples: Math.round(bandDraws) }
  }
}

/** The request with the analyses that the figure shows. */
export function withAnalysesFor(
  { plot }: FigureStyle,
  project: Project,
  fit: Fit,
  request: ResolvedRequest
): ResolvedRequest {
  if (plot === 'bootstrap') return { ...request, bootstrap: { ...request.bootstrap, records: MOST_RECORDS } }
  return {
    ...request,
    ...(plot === 'profiles' || plot === 'corner' ? { profile: true } : {}),
    ...(plot === 'corner' || (plot === 'contours' && !request.contours)
      ? { contours: contourPairs(project, fit, request) }
      : {})
  }
}

/** "Entries / 2 keV", or words where a width would read oddly. */
function entriesLabel({ perWidth, points }: DatasetView, unit: string): string {
  const width = perWidth ?? 2 * (points.xError?.[0] ?? NaN)
  const isRound = Math.abs(Number(width.toPrecision(3)) / width - 1) < 1e-9
  const size = numberText(width, 3)
  if (!perWidth && (!isRound || (size === '1' && !unit))) return 'Entries per bin'
  if (!unit) return `Entries per ${size === '1' ? 'unit width' : `width of ${size}`}`
  const below = size === '1' ? unitLabel(unit) : `${size} ${unitLabel(unit)}`
  return `Entries / ${unit.includes('/') ? `(${below})` : below}`
}

/** Columns without units count as alike if their spans are. */
function hasOneUnit(project: Project, { data }: Dataset, { range, plane }: DatasetView): boolean {
  if (!plane) return false
  const [xUnit, yUnit] = [variableColumnIds(data)[0], mainColumnId(data)].map((id) => findColumn(project, id)?.unit)
  const ratio = (plane.yRange[1] - plane.yRange[0]) / (range[1] - range[0])
  return xUnit === yUnit && (Boolean(xUnit) || Math.max(ratio, 1 / ratio) < MOST_SPAN_RATIO)
}

function columnLabels(
  project: Project,
  fit: Fit,
  dataset: Dataset,
  view: DatasetView
): Pick<PlottedDataset, 'xLabel' | 'yLabel' | 'variableLabels'> {
  const { data } = dataset
  const labelOf = (id: string): string => {
    const column = findColumn(project, id)
    return column ? quantityLabel(quantityName(tableOf(project, data)?.columns ?? [], column), column.unit) : ''
  }
  const common = commonColumn(project, fit, dataset)
  const measured = common && quantityLabel(common.name, common.unit)
  const variableLabels = variableColumnIds(data).map(labelOf)
  if (data.type === 'xy' || data.type === 'indexed')
    return {
      variableLabels,
      yLabel: measured ?? labelOf(mainColumnId(data)),
      xLabel: data.type === 'indexed' ? 'Index $i$' : variableLabels.length > 1 ? 'Point' : variableLabels[0]
    }
  const unit = findColumn(project, data.values)?.unit ?? ''
  const xLabel = data.values ? (measured ?? labelOf(data.values)) : '$x$'
  const yLabel = data.type === 'unbinned' ? quantityLabel('Density', inverseUnit(unit)) : entriesLabel(view, unit)
  return { variableLabels, xLabel, yLabel }
}

function labelsOf(
  project: Project,
  fit: Fit,
  dataset: Dataset,
  view: DatasetView,
  negated: boolean | undefined
): Omit<PlottedDataset, 'view' | 'name' | 'formula'> {
  const own = columnLabels(project, fit, dataset, view)
  const labels = { ...own, xLabel: dataset.xLabel ?? own.xLabel, yLabel: dataset.yLabel ?? own.yLabel }
  if (!view.complex || dataset.data.type !== 'xy') return { ...labels, hasOneUnit: hasOneUnit(project, dataset, view) }
  const { first, second, isNegated } = complexLabels(project, dataset.data, view.complex, dataset.yLabel, negated)
  return view.plane
    ? { xLabel: first, yLabel: second, variableLabels: [labels.xLabel], isNegated, hasOneUnit: true }
    : { ...labels, yLabel: first, secondLabel: second, isNegated }
}

/** `figure` is the style of the figure that shows the fit. */
export function plottedFit(
  project: Project,
  fit: Fit,
  result: FitResult | undefined,
  views: readonly DatasetView[],
  figure: FigureStyle = fit.style
): PlottedFit {
  const quantity = quantitiesOf(project, fit)
  const converged = result?.status === 'converged' ? result : undefined
  const groupLabels = groupLabelsOf(project, fit)
  const datasets = fit.request.datasets.map((dataset, d): PlottedDataset => {
    const labels = labelsOf(project, fit, dataset, views[d], figure.negated ?? fit.style.negated)
    const name =
      dataset.name ?? (fit.request.datasets.length > 1 ? tableOf(project, dataset.data)?.name : undefined) ?? fit.name
    const states = converged && stateLabels(project, fit, d, views[d])
    const measured = commonColumn(project, fit, dataset)?.name
    const formula = converged ? formulaLabel(project, dataset, fit.request, quantity, 'box', measured) : ''
    const whole = {
      ...labels,
      ...states,
      view: views[d],
      name: states?.state?.symbol ?? literal(name),
      isUnnamed: [name, name.replace(/ \d+$/, '')].includes(tableOf(project, dataset.data)?.name ?? ''),
      formula,
      fullFormula: states?.unobserved && formulaLabel(project, dataset, fit.request, quantity, 'page', measured)
    }
    return groupLabels.length > 0 ? withGroups(whole, dataset.name ?? String(d + 1), groupLabels.length === 1) : whole
  })
  const ownDerived = Object.entries(fit.request.derived ?? {})
    .filter(([name, formula]) =>
      fit.request.datasets.every(({ data, model }) => entryOf(recognise(data, model)?.derived, name) !== formula)
    )
    .map(([name]) => name)
  const groups = groupQuantities(project, fit, converged, quantity)
  return { ownDerived, name: literal(fit.name), result: converged, datasets, quantity, style: fit.style, ...groups }
}
