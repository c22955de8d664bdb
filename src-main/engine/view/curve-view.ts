import type { DatasetRequest } from '@shared/contract/request'
import type { DatasetView, ViewOptions } from '@shared/contract/view'
import { concatenate, extent } from '@shared/numeric/arrays'
import { rangeIntegral } from '../costs/unbinned-cost'
import type { Dataset } from '../problem/problem'
import { bandAt, curveOf } from '../uncertainty/band'
import type { BestFit } from '../uncertainty/covariance'
import { componentsOf } from './components'
import { sampleCurve } from './sample-curve'

const MOST_LANDMARKS = 300

export function landmarksOf(fit: BestFit, x: Float64Array): Float64Array {
  return concatenate([fit.p, x.length <= MOST_LANDMARKS ? x : []])
}

/** The fitted curve over a range, times `factor`, with its band and components. */
export function curveView(
  fit: BestFit,
  dataset: Dataset,
  points: DatasetView['points'],
  range: [number, number],
  options: ViewOptions,
  factor = 1
): DatasetView['curve'] {
  const curve = curveOf(dataset)
  const { x, gaps } = sampleCurve((at) => curve(fit.p, [at])[0].map((value) => value * factor), {
    range,
    logX: Boolean(options.logX) && range[0] > 0,
    logY: Boolean(options.logY),
    withZero: options.logX && range[0] > 0 && points.x.includes(0),
    isSmall: options.isSmall,
    landmarks: landmarksOf(fit, points.x),
    heights: extent(options.logY ? points.y.filter((value) => value > 0) : points.y)
  })
  const scaled = (values: Float64Array, by = factor): Float64Array => {
    const shown = values.map((value) => (Number.isFinite(value) ? value * by : NaN))
    for (const gap of gaps) shown[gap] = NaN
    return shown
  }
  const { y, lower, upper } = bandAt(fit, dataset, [x], options.band ?? {})
  const area = dataset.normalize ? rangeIntegral(dataset)(fit.p, false)[0] : 1
  const components = componentsOf(dataset.models[0], fit.p, x).map((part) => scaled(part, factor / area))
  return { x, y: scaled(y), lower: scaled(lower), upper: scaled(upper), components }
}

/** The range that the user zoomed to, else the given one. */
export function shownRange([low, high]: readonly number[], { xMin, xMax, logX }: ViewOptions): [number, number] {
  const usable = (end: number | undefined): number | undefined => (logX && !((end ?? 0) > 0) ? undefined : end)
  const [from, to] = [usable(xMin) ?? low, usable(xMax) ?? high]
  return from < to ? [from, to] : xMin !== undefined && xMax !== undefined && from > to ? [to, from] : [low, high]
}

/**
 * The curve stays inside a fit range, since nothing was said about the model outside it. Unasked, it does not cross
 * zero either: a negative time or concentration would only distract. Nor does it leave the data, which reach from
 * `first` to `last`, if it may hold a measured curve: that drops to 0 where it ends.
 */
export function curveRange(
  { data }: DatasetRequest,
  { models }: Dataset,
  range: readonly number[],
  [first, last]: readonly number[],
  options: ViewOptions
): [number, number] {
  const [from, to] = shownRange(range, options)
  const keepsToData = models[0].hasConstructs
  const start = keepsToData ? first : first >= 0 ? 0 : from
  const unasked = [options.xMin === undefined ? start : from, options.xMax === undefined && keepsToData ? last : to]
  const fitted = (data.type === 'xy' && data.range) || unasked
  return [Math.max(from, fitted[0]), Math.min(to, fitted[1])]
}
