import { type ImportedTable, type ImportOptions, uniqueName } from '../table/table'
import { keepEntries } from '../records'
import { count, listWords } from '../words'
import { recompute } from './computed'
import { tableFromImport } from './first-fit'
import { withMemberRows } from './groups'
import { type Column, isComputed, type Project, rowCount, type Table, tableOf, withTable } from './project'
import { keepingMeanings, renameColumn } from './table-edits'

/** Gives the columns the names that they now have in the file, so that the formulas follow. */
function withNamesOf(project: Project, table: Table, read: readonly Column[]): [Project, Table] {
  return read.reduce<[Project, Table]>(
    ([before, current], { id, name }) => {
      const column = current.columns.find((other) => other.id === id && other.name !== name)
      const after = column ? renameColumn(before, current, column, name) : before
      return [after, after.tables.find((other) => other.id === table.id) ?? current]
    },
    [project, table]
  )
}

/** Reads a table anew. Columns keep their ids, by name or else by place, so that the fits on them carry on. */
export function reloadTable(
  project: Project,
  old: Table,
  imported: ImportedTable,
  source: { path: string; options: ImportOptions }
): Project {
  const fresh = tableFromImport(imported, old.name)
  const before = old.source?.columns ?? []
  const byName = fresh.columns.map(
    ({ name }) => old.columns.find((column) => column.name === name && before.includes(column.id))?.id
  )
  const ids = byName.map(
    (id, n) => id ?? (before.length === byName.length && !byName.includes(before[n]) ? before[n] : fresh.columns[n].id)
  )
  const idOf = (id: string | undefined): string | undefined =>
    ids[fresh.columns.findIndex((column) => column.id === id)]
  const oldOf = (id: string): Column | undefined => old.columns.find((column) => column.id === id)
  const surviving = (id: string | undefined): string | undefined =>
    id !== undefined && before.includes(id) && !ids.includes(id) ? undefined : id
  const read = fresh.columns.map((column, n) => ({
    ...column,
    id: ids[n],
    errorOf: idOf(column.errorOf) ?? surviving(oldOf(ids[n])?.errorOf),
    unit: column.unit || (oldOf(ids[n])?.unit ?? '')
  }))

  // What the user attached to a row holds only while that row is still the same measurement.
  const rows = rowCount(fresh)
  const [renamed, { columns: oldColumns }] = withNamesOf(project, old, read)
  const pairs = read.flatMap((column) => (oldOf(column.id) ? [[column.values, oldOf(column.id)?.values ?? []]] : []))
  const isSame = (row: number): boolean =>
    row < rows && pairs.length > 0 && pairs.every(([now, then]) => Object.is(now[row], then[row]))
  let lost = 0
  const follow = (list: readonly number[]): number[] => list.filter((row) => isSame(row) || !++lost)
  const own = oldColumns.filter(({ id }) => !before.includes(id))
  const orphaned = own.filter(
    (column) => !isComputed(column) && column.values.some((value, row) => !Number.isNaN(value) && !isSame(row))
  )
  const taken = [...read, ...own].map(({ name }) => name)
  const added = own.map((column) => ({
    ...column,
    name: read.some(({ name }) => name === column.name) ? uniqueName(column.name, taken) : column.name,
    values: Float64Array.from({ length: rows }, (_, row) => (isSame(row) ? column.values[row] : NaN)),
    text: column.text && keepEntries(column.text, (row) => isSame(Number(row)))
  }))
  const excluded = follow(old.excluded)
  const fits = renamed.fits.map((fit) => {
    const datasets = fit.request.datasets.map((dataset) =>
      dataset.exclude && tableOf(project, dataset.data) === old
        ? { ...dataset, exclude: follow(dataset.exclude) }
        : dataset
    )
    return withMemberRows({ ...fit, request: { ...fit.request, datasets } }, old, follow)
  })
  const notes = [
    ...fresh.notes,
    ...(lost
      ? [
          {
            message: `${count(lost, 'excluded row')} changed in the file, and ${lost === 1 ? 'is' : 'are'} included again.`
          }
        ]
      : []),
    ...(orphaned.length
      ? [
          {
            message: `Where rows changed in the file, what you typed in ${listWords(orphaned.map(({ name }) => `"${name}"`))} was cleared. Undo brings it back.`
          }
        ]
      : [])
  ]
  const columns = keepingMeanings(oldColumns, [...read, ...added])
  return withTable(
    { ...project, fits },
    recompute({ ...old, columns, excluded, notes, source: { ...source, columns: ids } })
  )
}
