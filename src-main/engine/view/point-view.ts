import type { DatasetRequest } from '@shared/contract/request'
import type { DatasetView, ViewOptions } from '@shared/contract/view'
import { padded } from '@shared/figure/layout/scale'
import { concatenate, extent, linspace, type Numbers, pick, tabulate } from '@shared/numeric/arrays'
import { thinnedIndices } from '@shared/numeric/thinning'
import { pointSigmas } from '../costs/point-errors'
import { predict } from '../costs/predictor'
import { isMeasured } from '../problem/check-costs'
import { type Dataset, type Problem, rowOf } from '../problem/problem'
import { propagate } from '../uncertainty/band'
import type { BestFit } from '../uncertainty/covariance'
import { fittedPoints } from '../uncertainty/fitted-points'
import { curveRange, curveView, shownRange } from './curve-view'
import {
  ifAny,
  MOST_POINTS,
  rangeAround,
  rangeOfCounts,
  rawDataOf,
  shownExcludedRows,
  variableErrors
} from './shown-points'

const MOST_SURFACE_POINTS = 3000
const GRID = 50

function excludedPoints(request: DatasetRequest, dataset: Dataset): DatasetView['excluded'] {
  const raw = rawDataOf(request)
  const rows = shownExcludedRows(request, dataset, raw)
  return { x: dataset.x.length > 1 ? rows.map((row) => row + 1) : pick(raw.x[0], rows), y: pick(raw.y, rows), rows }
}

function surfaceOf(dataset: Dataset, kept: Numbers, fit: BestFit | undefined): DatasetView['surface'] {
  const [gridU, gridV] = dataset.x.map((column) => linspace(...padded(extent(column), false, 0.025), GRID))
  const at = [tabulate(GRID * GRID, (n) => gridU[n % GRID]), tabulate(GRID * GRID, (n) => gridV[Math.floor(n / GRID)])]
  return {
    u: pick(dataset.x[0], kept),
    v: pick(dataset.x[1], kept),
    gridU,
    gridV,
    grid: fit && dataset.models[0].evaluate(fit.p, at)[0]
  }
}

/** The σ that turns y − f(x) into the point's pull. Where x was measured, the pull is that at the fitted true x. */
function residualSigmas(fit: BestFit, index: number, model: Float64Array): Float64Array {
  const { problem } = fit.cost
  if (!isMeasured(problem, [index])) return pointSigmas(problem, index, fit.p, 'total')
  const { residuals, sigmas } = fittedPoints(fit, index)
  const { y } = problem.datasets[index]
  return sigmas.map(
    (sigma, i) => sigma * (Math.abs(residuals[i]) > 1e-6 * sigma ? Math.abs((y[i] - model[i]) / residuals[i]) : 1)
  )
}

/** xy and indexed data. With several variables, x counts the rows. */
export function pointView(
  request: DatasetRequest,
  problem: Problem,
  index: number,
  fit: BestFit | undefined,
  options: ViewOptions
): DatasetView {
  const dataset = problem.datasets[index]
  const kind = dataset.kind === 'indexed' ? 'indexed' : dataset.x.length > 1 ? 'several' : 'xy'
  const p = fit?.p ?? problem.start
  const x = kind === 'several' ? tabulate(dataset.y.length, (i) => rowOf(dataset, i) + 1) : dataset.x[0]
  const model = fit && predict(dataset, p)[0]
  const xError = kind === 'xy' ? variableErrors(problem, index, 0) : undefined
  const yError = problem.scaled
    ? undefined
    : dataset.cost === 'poisson'
      ? dataset.y.map(Math.sqrt)
      : ifAny(pointSigmas(problem, index, p, 'y'))
  const sigma = fit && model && !problem.scaled ? residualSigmas(fit, index, model) : undefined

  const excluded = excludedPoints(request, dataset)
  const logX = Boolean(options.logX)
  const [first, last] = extent(concatenate([extent(x), excluded.x]))
  const range = kind === 'xy' ? rangeAround(x, xError, excluded.x, logX) : rangeOfCounts(first, last)
  const panels =
    model && x.length > MOST_SURFACE_POINTS ? [dataset.y, dataset.y.map((value, i) => value - model[i])] : [dataset.y]
  const most = dataset.x.length === 2 ? MOST_SURFACE_POINTS : MOST_POINTS
  const kept = thinnedIndices(x, panels, { most, range: shownRange(range, options), logX, logY: options.logY })
  const thin = (values: Float64Array | undefined): Float64Array | undefined => values && pick(values, kept)
  const shown = dataset.models.length > 1 ? dataset : { ...dataset, x: dataset.x.map((column) => pick(column, kept)) }
  const modelError = fit && kept.length > 0 ? propagate(fit.covariance, predict(shown, p, true)) : undefined
  const points = {
    x: pick(x, kept),
    y: pick(dataset.y, kept),
    rows: tabulate(kept.length, (n) => rowOf(dataset, kept[n])),
    xError: thin(xError),
    yError: thin(yError),
    model: thin(model),
    sigma: thin(sigma),
    modelError
  }
  const along = curveRange(request, dataset, range, [first, last], options)
  return {
    kind,
    total: x.length,
    range,
    points,
    excluded,
    curve: fit && kind === 'xy' && along[0] < along[1] ? curveView(fit, dataset, points, along, options) : undefined,
    surface: dataset.x.length === 2 ? surfaceOf(dataset, kept, fit) : undefined
  }
}
