/** Joins a fit of the document with the engine's answer, for a figure. */
import type { FitResult } from '../contract/result'
import type { DatasetView, ViewOptions } from '../contract/view'
import { axesWithin } from '../figure/plots/fit-chart'
import type { PlottedDataset, PlottedFit } from '../figure/plots/plotted-fit'
import { numberText } from '../figure/rounding'
import { type FigureStyle, fullStyle } from '../figure/style'
import { literal, quantityLabel, unitLabel } from '../figure/text/labels'
import { entryOf } from '../records'
import { inverseUnit } from '../table/unit-powers'
import { formulaLabel } from './formula-label'
import { recognise } from './library-choice'
import { type Dataset, findColumn, type Fit, mainColumnId, type Project, tableOf, variableColumnIds } from './project'
import { quantitiesOf } from './quantities'
import type { ResolvedRequest } from './resolve'

const MOST_RECORDS = 20_000

/** What a figure wants to see of a fit. `isAlone` says that no other fit shares its axes. */
export function viewOptionsFor(style: FigureStyle, fit: Fit, isAlone = true): ViewOptions {
  const { bandSigma, bandMethod, bandDraws, layout } = fullStyle(style)
  const { x, y } = (isAlone || layout === 'panels' ? axesWithin(style, fit.style) : style.axes) ?? {}
  return {
    xMin: x?.min,
    xMax: x?.max,
    logX: x?.log,
    logY: y?.log,
    mayStayLinear: y?.log && layout !== 'overlay' && (!isAlone || fit.request.datasets.length > 1),
    band: { nsigma: bandSigma, method: bandMethod, resamples: Math.round(bandDraws) }
  }
}

/** The request with the analyses that the figure shows. */
export function withAnalysesFor({ plot }: FigureStyle, request: ResolvedRequest): ResolvedRequest {
  if (plot === 'bootstrap') return { ...request, bootstrap: { ...request.bootstrap, records: MOST_RECORDS } }
  return {
    ...request,
    ...(plot === 'profiles' || plot === 'corner' ? { profile: true } : {}),
    ...(plot === 'corner' || (plot === 'contours' && !request.contours) ? { contours: true } : {})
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

function labelsOf(
  project: Project,
  { data }: Dataset,
  view: DatasetView
): Pick<PlottedDataset, 'xLabel' | 'yLabel' | 'variableLabels'> {
  const labelOf = (id: string): string => {
    const column = findColumn(project, id)
    return quantityLabel(column?.name ?? '', column?.unit)
  }
  const variableLabels = variableColumnIds(data).map(labelOf)
  if (data.type === 'xy' || data.type === 'indexed')
    return {
      variableLabels,
      yLabel: labelOf(mainColumnId(data)),
      xLabel: view.kind === 'xy' ? variableLabels[0] : view.kind === 'indexed' ? 'Index $i$' : 'Point'
    }
  const unit = findColumn(project, data.values)?.unit ?? ''
  const xLabel = data.values ? labelOf(data.values) : '$x$'
  const yLabel = data.type === 'unbinned' ? quantityLabel('Density', inverseUnit(unit)) : entriesLabel(view, unit)
  return { variableLabels, xLabel, yLabel }
}

export function plottedFit(
  project: Project,
  fit: Fit,
  result: FitResult | undefined,
  views: readonly DatasetView[]
): PlottedFit {
  const quantity = quantitiesOf(project, fit)
  const converged = result?.status === 'converged' ? result : undefined
  const datasets = fit.request.datasets.map((dataset, d): PlottedDataset => {
    const labels = labelsOf(project, dataset, views[d])
    const name =
      dataset.name ?? (fit.request.datasets.length > 1 ? tableOf(project, dataset.data)?.name : undefined) ?? fit.name
    return {
      ...labels,
      view: views[d],
      name: literal(name),
      xLabel: dataset.xLabel ?? labels.xLabel,
      yLabel: dataset.yLabel ?? labels.yLabel,
      formula: converged ? formulaLabel(project, dataset, fit.request, quantity) : ''
    }
  })
  const ownDerived = Object.entries(fit.request.derived ?? {})
    .filter(([name, formula]) =>
      fit.request.datasets.every(({ data, model }) => entryOf(recognise(data, model)?.derived, name) !== formula)
    )
    .map(([name]) => name)
  return { ownDerived, name: literal(fit.name), result: converged, datasets, quantity, style: fit.style }
}
