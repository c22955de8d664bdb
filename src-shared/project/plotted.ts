/** Joins a fit of the document with the engine's answer, for a figure. */
import type { FitResult } from '../contract/result'
import type { DatasetView, ViewOptions } from '../contract/view'
import { axesWithin } from '../figure/plots/fit-chart'
import type { PlottedDataset, PlottedFit } from '../figure/plots/plotted-fit'
import { numberText } from '../figure/rounding'
import { type FigureStyle, fullStyle } from '../figure/style'
import { literal, quantityLabel, symbolIn, unitLabel } from '../figure/text/labels'
import { formulaLatex, nameLatex } from '../formula/latex'
import { parseFormula } from '../formula/parse'
import { type Expression, namesIn } from '../formula/syntax'
import { entryOf } from '../records'
import { inverseUnit } from '../table/unit-powers'
import { recognise } from './library-choice'
import { variablesOf } from './names'
import { type Dataset, findColumn, type Fit, mainColumnId, type Project, tableOf, variableColumnIds } from './project'
import { quantitiesOf, type Quantity } from './quantities'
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

function summands(expression: Expression): [sign: string, term: Expression][] {
  const isSum = expression.kind === 'binary' && (expression.operator === '+' || expression.operator === '-')
  return isSum ? [...summands(expression.left), [expression.operator, expression.right]] : [['', expression]]
}

/** "U = A e^(−t/τ) + c" with the columns' own symbols, in pieces between which a line may break. */
export function formulaLabel(project: Project, dataset: Dataset, quantity: (name: string) => Quantity): string {
  const { data, model } = dataset
  if (typeof model !== 'string' || model === '') return ''
  const expression = parseFormula(model)
  const variables = variablesOf(project, dataset)
  const taken = namesIn(expression)
    .filter((name) => !variables.includes(name))
    .map((name) => quantity(name).latex)
  const freeSymbol = (id: string | undefined): string | undefined => {
    const symbol = symbolIn(findColumn(project, id)?.name ?? '')
    return symbol && !taken.includes(nameLatex(symbol)) ? nameLatex(symbol) : undefined
  }
  const isDensity = data.type === 'histogram' || data.type === 'unbinned'
  const x =
    (variables[0] === 'x' && variables.length === 1
      ? freeSymbol(isDensity ? data.values : variableColumnIds(data)[0])
      : undefined) ?? nameLatex(variables[0])
  const symbolOf = (name: string): string =>
    name === variables[0] ? x : variables.includes(name) ? nameLatex(name) : quantity(name).latex
  const left =
    (isDensity ? undefined : freeSymbol(mainColumnId(data))) ??
    `${['f', 'g', 'h'].find((name) => ![...taken, ...variables.map(symbolOf)].includes(name)) ?? 'F'}(${variables.map(symbolOf).join(', ')})`
  return summands(expression)
    .map(([sign, term]) => {
      const latex = formulaLatex(term, symbolOf)
      const needsBrackets = sign !== '' && (latex.startsWith('-') || summands(term).length > 1)
      return `$\\displaystyle ${sign ? `${sign}\\;` : `${left} ${dataset.normalize ? '\\propto' : '='} `}${needsBrackets ? `\\left(${latex}\\right)` : latex}$`
    })
    .join(' ')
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
      formula: converged ? formulaLabel(project, dataset, quantity) : ''
    }
  })
  const ownDerived = Object.entries(fit.request.derived ?? {})
    .filter(([name, formula]) =>
      fit.request.datasets.every(({ data, model }) => entryOf(recognise(data, model)?.derived, name) !== formula)
    )
    .map(([name]) => name)
  return { ownDerived, name: literal(fit.name), result: converged, datasets, quantity, style: fit.style }
}
