/**
 * With an uncertain x, a model that does not suit takes seconds to fail. To compare many, σx is turned into the σy
 * that the slope of the data themselves gives, which is the same for every model.
 */
import type { SourceOver } from '../contract/columns'
import { isComplex } from '../contract/scope'
import { ascendingOrder, dot, indicesWhere, mean, pick, tabulate } from '../numeric/arrays'
import type { ResolvedRequest } from './resolve'

/** Of each point, the slope of a line through its neighbours; 0 where there is none. */
function localSlopes(x: Float64Array, y: Float64Array): Float64Array {
  const complete = indicesWhere(x.length, (i) => Number.isFinite(x[i] + y[i]))
  const rows = pick(complete, ascendingOrder(pick(x, complete)))
  const reach = Math.ceil(rows.length / 16)
  const slopes = new Float64Array(x.length)
  rows.forEach((row, n) => {
    const near = rows.subarray(Math.max(0, n - reach), n + reach + 1)
    const places = pick(x, near)
    const centre = mean(places)
    const offsets = places.map((place) => place - centre)
    slopes[row] = dot(offsets, pick(y, near)) / dot(offsets, offsets) || 0
  })
  return slopes
}

/** For a request with one dataset of at most `mostPoints`; any other comes back as it is. */
export function withXOnY(request: ResolvedRequest, mostPoints: number): ResolvedRequest {
  const [dataset] = request.datasets
  const { data, uncertainties = [] } = dataset
  if (data.type !== 'xy' || !(data.x instanceof Float64Array) || data.y.length > mostPoints) return request
  // The slope of one column says nothing of the other part of a complex value.
  if (isComplex(data)) return request
  const { x, y } = data
  const onY = (source: SourceOver<Float64Array>): SourceOver<Float64Array> => {
    const { axis, value, relative, enabled } = source
    if (axis !== 'x' || value === undefined || enabled === false) return source
    const slopes = localSlopes(x, y)
    const sigmaAt = (i: number): number => (typeof value === 'number' ? value : value[i]) * (relative ? x[i] : 1)
    return { value: tabulate(x.length, (i) => Math.abs(slopes[i] * sigmaAt(i))), correlation: source.correlation }
  }
  return { ...request, datasets: [{ ...dataset, uncertainties: uncertainties.map(onY) }] }
}
