import { mapColumns } from '../contract/columns'
import { InputError } from '../input-error'
import { nameKey } from '../table/table'
import { type Fit, newId, type Project, requireColumn, type Table, tableOf } from './project'

/** The fit on the like-named columns of another table. */
export function fitOnTable(project: Project, fit: Fit, table: Table): Fit {
  const own = tableOf(project, fit.request.datasets[0].data)
  if (own === table) return fit
  if (new Set(fit.request.datasets.map(({ data }) => tableOf(project, data))).size > 1)
    throw new InputError('The fit joins several tables, so one table cannot stand in for them. Apply a single fit.')
  const request = mapColumns<string, string>(fit.request, (id, _role, _dataset, curve) => {
    // A curve from a table of its own, such as an instrument's response, serves all tables.
    if (curve !== undefined && !own?.columns.some((column) => column.id === id)) return id
    const { name, unit } = requireColumn(project, id)
    const twin =
      table.columns.find((column) => column.name === name) ??
      // t and T are different things.
      table.columns.find((column) => name.length > 1 && nameKey(column.name) === nameKey(name))
    if (!twin) throw new InputError(`It has no column "${name}". Rename its column to match.`)
    if (twin.unit !== unit)
      throw new InputError(
        `Its column "${name}" is in ${twin.unit || 'no unit'}, not in ${unit || 'none'}. Convert it first.`
      )
    return twin.id
  })
  return {
    ...fit,
    id: newId(),
    name: table.name,
    request: { ...request, datasets: request.datasets.map((dataset) => ({ ...dataset, exclude: undefined })) }
  }
}
