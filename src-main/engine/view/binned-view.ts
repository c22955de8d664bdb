import type { DatasetView, ViewOptions } from '@shared/contract/view'
import { niceStep } from '@shared/figure/layout/ticks'
import { clamp, extent, linspace, median, tabulate } from '@shared/numeric/arrays'
import { pointSigmas } from '../costs/point-errors'
import { predict } from '../costs/predictor'
import { rangeIntegral } from '../costs/unbinned-cost'
import { sourcesOf } from '../problem/check-costs'
import type { Dataset, Problem } from '../problem/problem'
import { binCentres, fillBins } from '../problem/read-data'
import { propagate } from '../uncertainty/band'
import type { BestFit } from '../uncertainty/covariance'
import { curveView, shownRange } from './curve-view'

const MOST_RUG_MARKS = 1000
const NOTHING = { x: new Float64Array(0), y: new Float64Array(0), rows: new Float64Array(0) }

/** Bins as points, with the model's expectation in each. `per` gives what multiplies a bin's count. */
function binPoints(
  bins: Dataset,
  edges: Float64Array,
  per: (width: number) => number,
  fit: BestFit | undefined,
  given?: Float64Array
): DatasetView['points'] {
  const widths = tabulate(bins.y.length, (bin) => edges[bin + 1] - edges[bin])
  const scaled = (values: Float64Array): Float64Array => values.map((value, bin) => value * per(widths[bin]))
  const points = {
    x: binCentres(edges),
    y: scaled(bins.y),
    xError: widths.map((width) => width / 2),
    yError: scaled(given ?? bins.y.map(Math.sqrt))
  }
  if (!fit) return points
  const columns = predict(bins, fit.p, true)
  return {
    ...points,
    model: scaled(columns[0]),
    sigma: scaled(given ?? columns[0].map(Math.sqrt)),
    modelError: scaled(propagate(fit.covariance, columns))
  }
}

function rangeFor(edges: Float64Array, { logX }: ViewOptions): [number, number] {
  return extent(logX && edges[edges.length - 1] > 0 ? edges.filter((edge) => edge > 0) : edges)
}

export function histogramView(
  problem: Problem,
  index: number,
  edges: Float64Array,
  fit: BestFit | undefined,
  options: ViewOptions
): DatasetView {
  const dataset = problem.datasets[index]
  const widths = tabulate(dataset.y.length, (bin) => edges[bin + 1] - edges[bin])
  const isEven = widths.every((width) => Math.abs(width / widths[0] - 1) < 1e-6)
  const width = isEven ? widths[0] : niceStep(median(widths) / 1.5)
  const hasOwnErrors = sourcesOf(problem.sources, index).some(({ follows }) => follows !== 'counts')
  const given = hasOwnErrors ? pointSigmas(problem, index, fit?.p ?? problem.start, 'y') : undefined
  const points = binPoints(dataset, edges, (own) => (isEven ? 1 : width / own), fit, given)
  const range = rangeFor(edges, options)
  const curve = fit && curveView(fit, dataset, points, shownRange(range, options), options, dataset.entries * width)
  return {
    kind: 'histogram',
    total: dataset.y.length,
    range,
    points,
    excluded: NOTHING,
    curve,
    perWidth: isEven ? undefined : width
  }
}

export function unbinnedView(
  dataset: Dataset,
  panels: Float64Array,
  fit: BestFit | undefined,
  options: ViewOptions
): DatasetView {
  const [values] = dataset.x
  const [low, high] = extent(panels)
  const edges = linspace(low, high, clamp(Math.ceil(2 * Math.cbrt(values.length)), 5, 80) + 1)
  const area = fit && dataset.normalize ? rangeIntegral(dataset)(fit.p, false)[0] : 1
  const bins: Dataset = {
    ...dataset,
    kind: 'histogram',
    edges,
    x: [binCentres(edges)],
    y: fillBins(values, edges),
    entries: values.length / area,
    normalize: false
  }
  const points = binPoints(bins, edges, (width) => 1 / (values.length * width), fit)
  const range = rangeFor(edges, options)
  return {
    kind: 'unbinned',
    total: values.length,
    range,
    points: { ...points, modelError: dataset.normalize ? undefined : points.modelError },
    excluded: NOTHING,
    curve: fit && curveView(fit, dataset, points, shownRange(range, options), options),
    rug: values.length <= MOST_RUG_MARKS ? values : undefined
  }
}
