import type { ImportedTable, ImportOptions } from '../table/table'
import { count, listWords } from '../words'
import { recompute } from './computed'
import { tableFromImport } from './first-fit'
import { type Column, isComputed, type Project, rowCount, type Table, tableOf, withTable } from './project'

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
  const read = fresh.columns.map((column, n) => ({
    ...column,
    id: ids[n],
    errorOf: idOf(column.errorOf) ?? oldOf(ids[n])?.errorOf,
    unit: column.unit || (oldOf(ids[n])?.unit ?? '')
  }))

  // What the user attached to a row holds only while that row is still the same measurement.
  const rows = rowCount(fresh)
  const [first] = read.flatMap((column) => (oldOf(column.id) ? [[column.values, oldOf(column.id)?.values ?? []]] : []))
  const isSame = (row: number): boolean => row < rows && first !== undefined && Object.is(first[0][row], first[1][row])
  let lost = 0
  const follow = (list: readonly number[]): number[] => list.filter((row) => isSame(row) || !++lost)
  const own = old.columns.filter(({ id }) => !before.includes(id))
  const orphaned = own.filter(
    (column) => !isComputed(column) && column.values.some((value, row) => !Number.isNaN(value) && !isSame(row))
  )
  const added = own.map((column) => ({
    ...column,
    values: Float64Array.from({ length: rows }, (_, row) => (isSame(row) ? column.values[row] : NaN)),
    text: undefined
  }))
  const excluded = follow(old.excluded)
  const fits = project.fits.map((fit) => {
    const datasets = fit.request.datasets.map((dataset) =>
      dataset.exclude && tableOf(project, dataset.data) === old
        ? { ...dataset, exclude: follow(dataset.exclude) }
        : dataset
    )
    return { ...fit, request: { ...fit.request, datasets } }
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
  return withTable(
    { ...project, fits },
    recompute({ ...old, columns: [...read, ...added], excluded, notes, source: { ...source, columns: ids } })
  )
}
