import type { DatasetRequest } from '@shared/contract/request'
import type { DatasetView, ViewOptions } from '@shared/contract/view'
import { padded } from '@shared/figure/layout/scale'
import { concatenate, extent, indicesWhere, linspace, type Numbers, pick, tabulate } from '@shared/numeric/arrays'
import { thinnedIndices } from '@shared/numeric/thinning'
import { pointSigmas, varianceOf } from '../costs/point-errors'
import { predict } from '../costs/predictor'
import { isMeasured } from '../problem/check-costs'
import { type Dataset, type Problem, rowOf } from '../problem/problem'
import { excludedRows, readData } from '../problem/read-data'
import { propagate } from '../uncertainty/band'
import type { BestFit } from '../uncertainty/covariance'
import { fittedPoints } from '../uncertainty/fitted-points'
import { curveView, shownRange } from './curve-view'

const MOST_POINTS = 20_000
const MOST_SURFACE_POINTS = 3000
const GRID = 50

function excludedPoints(request: DatasetRequest, dataset: Dataset): DatasetView['excluded'] {
  const raw = readData(request, { field: '', noteDropped: () => undefined })
  const marks = dataset.rows ? excludedRows(request, raw) : []
  const all = indicesWhere(marks.length, (row) => marks[row] === 1 && Number.isFinite(raw.x[0][row] + raw.y[row]))
  const rows = pick(all, thinnedIndices(pick(raw.x[0], all), [pick(raw.y, all)], { most: MOST_POINTS / 4 }))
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

function rangeAround(
  x: Float64Array,
  errors: Float64Array | undefined,
  others: Float64Array,
  log: boolean
): [number, number] {
  const ends = errors ? [-1, 1].map((side) => x.map((value, i) => value + side * errors[i])) : []
  const reached = [x, others, ...ends].flatMap((values) => extent(log ? values.filter((value) => value > 0) : values))
  const [low, high] = padded(extent(reached), log, 0.04)
  return [extent(reached)[0] > 0.01 * high ? Math.max(0, low) : low, high]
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
  const ifAny = (sizes: Float64Array): Float64Array | undefined => (sizes.some((size) => size > 0) ? sizes : undefined)
  const hasXErrors = kind === 'xy' && problem.sources.some(({ follows }) => follows === 0)
  const xError = hasXErrors
    ? ifAny(varianceOf(problem, index, ({ follows }) => Number(follows === 0)).map(Math.sqrt))
    : undefined
  const yError = problem.scaled
    ? undefined
    : dataset.cost === 'poisson'
      ? dataset.y.map(Math.sqrt)
      : ifAny(pointSigmas(problem, index, p, 'y'))
  const sigma = fit && model && !problem.scaled ? residualSigmas(fit, index, model) : undefined

  const excluded = excludedPoints(request, dataset)
  const logX = Boolean(options.logX)
  const [first, last] = extent(concatenate([extent(x), excluded.x]))
  const room = Math.max(0.6, 0.03 * (last - first))
  const range: [number, number] = kind === 'xy' ? rangeAround(x, xError, excluded.x, logX) : [first - room, last + room]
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
  // The curve stays inside a fit range, since nothing was said about the model outside it.
  // Unasked, it does not cross zero either: a negative time or concentration would only distract.
  const [from, to] = shownRange(range, options)
  const fitted = (request.data.type === 'xy' && request.data.range) || [
    options.xMin === undefined && first >= 0 ? 0 : from,
    to
  ]
  const along: [number, number] = [Math.max(from, fitted[0]), Math.min(to, fitted[1])]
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
