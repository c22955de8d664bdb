import { mapColumns } from '../contract/columns'
import { type FitRequest, type Series, toFloats } from '../contract/request'
import { scopeOf } from '../contract/scope'
import type { Scope } from '../formula/parse'
import { InputError } from '../input-error'
import { entryOf } from '../records'
import { uniqueName } from '../table/table'
import { namesInModel, usesSystem } from './names'
import type { Column, Dataset, Project, Table } from './project'

/** A formula that cannot be read has none, and is refused when it is fitted. */
function freeNames(model: Dataset['model'], scope: Scope): string[] {
  try {
    return namesInModel(model, scope)
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}

/** A project that holds a request: one table for each dataset and each curve, and one for each column of another length. */
export function projectFromRequest(request: FitRequest, name: string, makeId: () => string): Project {
  const tables = new Map<string, Table>()
  const byIds = mapColumns<Series, string>(request, (series, role, d, curve) => {
    const values = toFloats(series)
    const key = `${d} ${values.length} ${curve ?? ''}`
    const title =
      d < 0
        ? (curve ?? 'Shared uncertainties')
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
    if (data.type !== 'xy' || typeof data.x !== 'string') return dataset
    const names = freeNames(model, scopeOf(request, data))
    // Without an x, the engine takes the t of a system for the variable, and the X of a formula.
    const other = names.length > 0 && usesSystem(dataset, request) ? 't' : 'X'
    const isOther = names.includes(other) && (other === 't' || names.length > 1) && !entryOf(request.parameters, other)
    return names.includes('x') ? dataset : { ...dataset, data: { ...data, x: { [isOther ? other : 'x']: data.x } } }
  })
  return {
    tables: [...tables.values()],
    fits: [{ id: makeId(), name, request: { ...byIds, datasets }, display: {}, style: {} }],
    figures: []
  }
}
