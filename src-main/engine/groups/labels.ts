/** Which rows of a request belong to which group. */
import { mapData } from '@shared/contract/columns'
import { type DatasetRequest, type FitRequest, type Series, toFloats } from '@shared/contract/request'
import type { Warning } from '@shared/contract/result'
import { InputError } from '@shared/input-error'
import { pick } from '@shared/numeric/arrays'
import { count, listRows } from '@shared/words'
import { datasetName } from '../problem/prepare'
import { readData } from '../problem/read-data'

/** A dataset of the request with the rows of each label. Binned values come as one such for each label. */
export interface Labelled {
  /** Its place in the request. */
  origin: number
  /** Rows without a label are excluded. */
  request: DatasetRequest
  /** Undefined stands for all rows. */
  rows: Map<string, number[] | undefined>
}

export function isGrouped({ datasets, parameters = {} }: FitRequest): boolean {
  return datasets.some(({ groups }) => groups !== undefined) || Object.values(parameters).some(({ local }) => local)
}

const countsOf = ({ data }: DatasetRequest): Series | undefined => (data.type === 'histogram' ? data.counts : undefined)
const measuredOf = (dataset: DatasetRequest): Series =>
  (dataset.data.type === 'xy' ? dataset.data.y : (dataset.data.values ?? countsOf(dataset))) ?? []

/** Empty for a row without a label. */
function labelsOfRows(groups: Extract<DatasetRequest['groups'], object>, field: string): string[] {
  if (Array.isArray(groups)) return groups.map((label) => String(label ?? ''))
  return Array.from(toFloats(groups.index), (place, row) => {
    if (Number.isNaN(place)) return ''
    if (place in groups.labels) return groups.labels[place]
    throw new InputError(
      `${field}.index holds ${place} in row ${row + 1}, and there are ${count(groups.labels.length, 'label')}. Give each row the place of its label, counted from 0.`
    )
  })
}

/** The data and the exclusions of some rows. */
export function withRows(dataset: DatasetRequest, rows: readonly number[], excluded: Set<number>): DatasetRequest {
  const picked = (column: Series): Float64Array => Float64Array.from(rows, (row) => column[row] ?? NaN)
  const exclude = rows.flatMap((row, n) => (excluded.has(row) ? n : []))
  return { ...dataset, data: mapData(dataset.data, picked), exclude }
}

/** Each group's values are binned alone, on the edges of all. Ready counts have a row for each bin of each group. */
function binnedApart({ origin, request, rows }: Labelled, field: string, note: (message: string) => void): Labelled[] {
  const { data } = request
  if (data.type === 'histogram' && (data.underflow || data.overflow))
    throw new InputError(`${field} has an underflow or overflow, which belongs to no group. Give each group a dataset.`)
  const values = toFloats(measuredOf(request))
  if (data.type === 'histogram' && data.counts)
    return [...rows].map(([label, own = []]) => ({
      origin,
      request: { ...request, data: { ...data, counts: pick(values, own) }, exclude: [] },
      rows: new Map([[label, undefined]])
    }))
  const { edges = new Float64Array() } = readData(request, { field, noteDropped: note })
  const excluded = new Set(request.exclude)
  const range = data.type === 'unbinned' ? data.range : undefined
  const isKept = (row: number): boolean =>
    !excluded.has(row) && Number.isFinite(values[row]) && !(range && (values[row] < range[0] || values[row] > range[1]))
  return [...rows].flatMap(([label, own = []]): Labelled[] => {
    const kept = pick(values, own.filter(isKept))
    if (kept.length === 0) return []
    const part: DatasetRequest['data'] =
      data.type === 'histogram'
        ? { type: 'histogram', values: kept, edges: [...edges] }
        : { type: 'unbinned', values: kept, range: [edges[0], edges[edges.length - 1]] }
    return [{ origin, request: { ...request, data: part, exclude: [] }, rows: new Map([[label, undefined]]) }]
  })
}

function labelled(request: FitRequest, origin: number, warnings: Warning[]): Labelled[] {
  const { groups, ...dataset } = request.datasets[origin]
  const name = datasetName(request, origin)
  if (typeof groups !== 'object')
    return [{ origin, request: dataset, rows: new Map([[String(groups ?? name), undefined]]) }]
  const field = `datasets[${origin}]`
  const note = (message: string): void => {
    warnings.push({ code: 'dropped-points', message: (request.datasets.length > 1 ? `"${name}": ` : '') + message })
  }
  const measured = measuredOf(dataset)
  const labels = labelsOfRows(groups, `${field}.groups`)
  if (labels.length !== measured.length)
    throw new InputError(
      `${field}.groups has ${count(labels.length, 'label')} for ${count(measured.length, 'row')}. Give one for each row, or null for a row in no group.`
    )
  const rows = new Map<string, number[]>()
  labels.forEach((label, row) => rows.get(label)?.push(row) ?? rows.set(label, [row]))
  const unlabelled = rows.get('') ?? []
  rows.delete('')
  if (rows.size === 0) throw new InputError(`${field}.groups gives no row a label. Fill them in, or leave it out.`)
  const excluded = new Set(dataset.exclude)
  const lost = unlabelled.filter((row) => !excluded.has(row) && Number.isFinite(measured[row]))
  if (lost.length > 0) note(`Left out ${listRows(lost)}, which no group claims. Fill in the label, or exclude it.`)
  const whole = { origin, request: { ...dataset, exclude: [...excluded, ...unlabelled] }, rows }
  const isBinned = dataset.data.type === 'histogram' || dataset.data.type === 'unbinned'
  return isBinned ? binnedApart(whole, field, note) : [whole]
}

export function readLabels(request: FitRequest, warnings: Warning[]): Labelled[] {
  return request.datasets.flatMap((_, origin) => labelled(request, origin, warnings))
}
