/** A few of a fit's groups, each as a request of its own, for trying many models quickly. */
import { mapColumns } from '../contract/columns'
import { ascendingOrder, extent, pick } from '../numeric/arrays'
import type { ResolvedRequest } from './resolve'

/** Where the groups stand when sorted by how far their values go. A dead well is among the last. */
const RANKS = [0, 0.25, 0.5]

/** The included rows of some typical groups of the first dataset. Empty where it has no groups. */
export function typicalGroups({ datasets: [{ data, groups, exclude }] }: ResolvedRequest): number[][] {
  if (typeof groups !== 'object' || Array.isArray(groups)) return []
  const values = (data.type === 'xy' ? data.y : (data.values ?? (data.type === 'histogram' && data.counts))) || []
  const excluded = new Set(exclude)
  const all = groups.labels.map((): number[] => [])
  groups.index.forEach((place, row) => {
    if (!excluded.has(row) && Number.isFinite(place + values[row])) all[place].push(row)
  })
  const filled = all.filter((rows) => rows.length > 0)
  const order = ascendingOrder(filled.map((rows) => extent(pick(values, rows))).map(([low, high]) => low - high))
  const places = new Set(RANKS.map((rank) => Math.floor(rank * filled.length)))
  return filled.length > 0 ? [...places].map((place) => filled[order[place]]) : []
}

export function onlyRows(request: ResolvedRequest, rows: readonly number[]): ResolvedRequest {
  const datasets = request.datasets.map(({ groups, exclude, ...dataset }) => dataset)
  return mapColumns<Float64Array, Float64Array>({ ...request, datasets }, (values) => pick(values, rows))
}
