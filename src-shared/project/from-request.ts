import { mapColumns } from '../contract/columns'
import { type FitRequest, type Series, toFloats } from '../contract/request'
import { uniqueName } from '../table/table'
import type { Column, Project, Table } from './project'

/** A project that holds a request: one table for each dataset, and one for each column of another length. */
export function projectFromRequest(request: FitRequest, name: string, makeId: () => string): Project {
  const tables = new Map<string, Table>()
  const byIds = mapColumns<Series, string>(request, (series, role, d) => {
    const values = toFloats(series)
    const key = `${d} ${values.length}`
    const title =
      d < 0
        ? 'Shared uncertainties'
        : (request.datasets[d].name ?? (request.datasets.length > 1 ? `${name} ${d + 1}` : name))
    const table = tables.get(key) ?? { id: makeId(), name: title, columns: [], excluded: [], notes: [] }
    const plain = role === 'values' ? (request.datasets[d].data.type === 'indexed' ? 'y' : 'x') : role
    const column: Column = {
      id: makeId(),
      name: uniqueName(
        plain,
        table.columns.map((other) => other.name)
      ),
      unit: '',
      values
    }
    tables.set(key, { ...table, columns: [...table.columns, column] })
    return column.id
  })
  // In a request, only x is the variable. Naming it keeps a parameter called t from being taken for it.
  const datasets = byIds.datasets.map((dataset) => {
    const { data, model } = dataset
    return data.type === 'xy' && typeof data.x === 'string' && !/\bx\b/.test(String(model))
      ? { ...dataset, data: { ...data, x: { x: data.x } } }
      : dataset
  })
  return {
    tables: [...tables.values()],
    fits: [{ id: makeId(), name, request: { ...byIds, datasets }, display: {}, style: {} }],
    figures: []
  }
}
