import { mapValues } from '../records'
import type { RequestOver } from './request'

export type DatasetOver<Column> = RequestOver<Column>['datasets'][number]
export type DataOver<Column> = DatasetOver<Column>['data']
export type GroupsOver<Column> = DatasetOver<Column>['groups']
export type SourceOver<Column> = NonNullable<DatasetOver<Column>['uncertainties']>[number]

/** Whether x holds one column, and not a record of several. */
function isOneColumn<Column>(x: Column | Record<string, Column>): x is Column {
  return typeof x === 'string' || Array.isArray(x) || x instanceof Float64Array
}

export function mapData<From, To>(data: DataOver<From>, map: (column: From, role: string) => To): DataOver<To> {
  if (data.type === 'xy') {
    const x = isOneColumn(data.x) ? map(data.x, 'x') : mapValues(data.x, map)
    const { yImag, phase } = data as { yImag?: From; phase?: From }
    return {
      ...data,
      x,
      y: map(data.y, 'y'),
      ...(yImag === undefined ? {} : { yImag: map(yImag, 'Im y') }),
      ...(phase === undefined ? {} : { phase: map(phase, 'phase') })
    } as DataOver<To>
  }
  const { values, counts } = data as { values?: From; counts?: From }
  return {
    ...data,
    ...(values === undefined ? {} : { values: map(values, 'values') }),
    ...(counts === undefined ? {} : { counts: map(counts, 'counts') })
  } as DataOver<To>
}

export function mapSource<From, To, Rest>(
  source: SourceOver<From> & Rest,
  map: (column: From, role: string) => To
): SourceOver<To> & Rest {
  const { value, weights } = source as { value?: From | number; weights?: From }
  return {
    ...source,
    ...(value === undefined || typeof value === 'number'
      ? {}
      : { value: map(value, source.name ?? `error of ${source.axis ?? 'y'}`) }),
    ...(weights === undefined ? {} : { weights: map(weights, source.name ?? 'weights') })
  } as SourceOver<To> & Rest
}

export function mapGroups<From, To>(groups: GroupsOver<From>, map: (column: From, role: string) => To): GroupsOver<To> {
  if (typeof groups !== 'object' || Array.isArray(groups)) return groups
  const { labels, index } = groups as { labels: string[]; index: From }
  return { labels, index: map(index, 'group') } as GroupsOver<To>
}

/** The same request with every column replaced. `dataset` is −1 for the columns of a shared source, and of a `curve`. */
export function mapColumns<From, To>(
  request: RequestOver<From>,
  map: (column: From, role: string, dataset: number, curve?: string) => To
): RequestOver<To> {
  const curves = request.curves as Record<string, { x: From; y: From }> | undefined
  return {
    ...request,
    datasets: request.datasets.map((dataset, d) => {
      const own = (column: From, role: string): To => map(column, role, d)
      return {
        ...dataset,
        data: mapData(dataset.data, own),
        ...(dataset.groups === undefined ? {} : { groups: mapGroups(dataset.groups, own) }),
        uncertainties: dataset.uncertainties?.map((source) => mapSource(source, own))
      }
    }),
    ...(curves && {
      curves: mapValues(curves, ({ x, y }, name) => ({ x: map(x, 'x', -1, name), y: map(y, name, -1, name) }))
    }),
    sharedUncertainties: request.sharedUncertainties?.map((source) =>
      mapSource(source, (column: From, role) => map(column, role, -1))
    )
  } as RequestOver<To>
}

export function columnsIn<Column>(request: RequestOver<Column>): Column[] {
  const columns: Column[] = []
  mapColumns<Column, number>(request, (column) => columns.push(column))
  return columns
}
