/** What the views of points have in common: which rows are shown, their errors, and the range that holds them. */
import type { DatasetRequest } from '@shared/contract/request'
import { padded } from '@shared/figure/layout/scale'
import { extent, indicesWhere, pick } from '@shared/numeric/arrays'
import { thinnedIndices } from '@shared/numeric/thinning'
import { varianceOf } from '../costs/point-errors'
import type { Dataset, Problem } from '../problem/problem'
import { excludedRows, type RawData, readData } from '../problem/read-data'

export const MOST_POINTS = 20_000

export function rawDataOf(request: DatasetRequest): RawData {
  return readData(request, { field: '', noteDropped: () => undefined })
}

/** The excluded rows that have numbers, thinned. */
export function shownExcludedRows(request: DatasetRequest, dataset: Dataset, raw: RawData): Float64Array {
  const marks = dataset.rows ? excludedRows(request, raw) : []
  const all = indicesWhere(marks.length, (row) => marks[row] === 1 && Number.isFinite(raw.x[0][row] + raw.y[row]))
  return pick(all, thinnedIndices(pick(raw.x[0], all), [pick(raw.y, all)], { most: MOST_POINTS / 4 }))
}

export function ifAny(sizes: Float64Array): Float64Array | undefined {
  return sizes.some((size) => size > 0) ? sizes : undefined
}

/** Each point's uncertainty in one variable, if the user gave any. */
export function variableErrors(problem: Problem, index: number, variable: number): Float64Array | undefined {
  if (problem.scaled || !problem.sources.some(({ follows }) => follows === variable)) return undefined
  return ifAny(varianceOf(problem, index, ({ follows }) => Number(follows === variable)).map(Math.sqrt))
}

/** The least and the greatest that an axis must show of some values with their error bars, and of `others`. */
export function reachOf(
  values: Float64Array,
  errors: Float64Array | undefined,
  others: Float64Array,
  log: boolean
): [number, number] {
  const ends = errors ? [-1, 1].map((side) => values.map((value, i) => value + side * errors[i])) : []
  return extent([values, others, ...ends].flatMap((all) => extent(log ? all.filter((value) => value > 0) : all)))
}

export function rangeAround(
  x: Float64Array,
  errors: Float64Array | undefined,
  others: Float64Array,
  log: boolean
): [number, number] {
  const reach = reachOf(x, errors, others, log)
  const [low, high] = padded(reach, log, 0.04)
  return [reach[0] > 0.01 * high ? Math.max(0, low) : low, high]
}

/** For an axis that counts the points. */
export function rangeOfCounts(first: number, last: number): [number, number] {
  const room = Math.max(0.6, 0.03 * (last - first))
  return [first - room, last + room]
}
