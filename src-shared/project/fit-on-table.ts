import { mapColumns } from '../contract/columns'
import { InputError } from '../input-error'
import { mapValues } from '../records'
import { memberKind } from './member-choices'
import { twinIn } from './groups'
import {
  type Fit,
  type Grouping,
  newId,
  type Project,
  requireColumn,
  type Table,
  tableOf,
  tableOfColumn
} from './project'

function requireTwin(project: Project, table: Table, id: string): string {
  const { name, unit } = requireColumn(project, id)
  const twin = twinIn(table, { name })
  if (!twin) throw new InputError(`It has no column "${name}". Rename its column to match.`)
  if (twin.unit !== unit)
    throw new InputError(
      `Its column "${name}" is in ${twin.unit || 'no unit'}, not in ${unit || 'none'}. Convert it first.`
    )
  return twin.id
}

/** Excluded values stay behind. */
function movedGrouping({ members, column, ranges, constants }: Grouping, move: (id: string) => string): Grouping {
  return {
    members: members?.map(({ label, columns }) => ({
      label,
      columns: Object.fromEntries(Object.entries(columns).map((pair) => pair.map(move)))
    })),
    column: column && move(column),
    ranges,
    constants: constants && mapValues(constants, (known) => ({ column: known.column && move(known.column) }))
  }
}

/** The fit on the like-named columns of another table. */
export function fitOnTable(project: Project, fit: Fit, table: Table): Fit {
  const own = tableOf(project, fit.request.datasets[0].data)
  if (own === table) return fit
  const tables = new Set(fit.request.datasets.map(({ data }) => tableOf(project, data)))
  if (tables.size > 1 || memberKind(project, fit) === 'tables')
    throw new InputError('The fit joins several tables, so one table cannot stand in for them. Apply a single fit.')
  // A curve or a list of groups from a table of its own, such as an instrument's response, serves all tables.
  const move = (id: string): string => (tableOfColumn(project, id) === own ? requireTwin(project, table, id) : id)
  const request = mapColumns<string, string>(fit.request, (id, _role, _dataset, curve) =>
    curve === undefined ? requireTwin(project, table, id) : move(id)
  )
  return {
    ...fit,
    id: newId(),
    name: table.name,
    request: { ...request, datasets: request.datasets.map((dataset) => ({ ...dataset, exclude: undefined })) },
    ...(fit.grouping && { grouping: movedGrouping(fit.grouping, move) })
  }
}
