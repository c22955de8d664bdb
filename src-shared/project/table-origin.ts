/** A table of parameters remembers the fits that it came from, so that it can tell when it is out of date. */
import { InputError } from '../input-error'
import { tabulate } from '../numeric/arrays'
import { uniqueName } from '../table/table'
import { listWords } from '../words'
import { recompute } from './computed'
import { fitDigest } from './fit-digest'
import { fitOnTable } from './fit-on-table'
import { type Column, type Fit, type Project, rowCount, type Table } from './project'

export type Origin = NonNullable<Table['origin']>

/** The fit behind a row as it is now: its own if that is in the project, else the one that was applied. */
export function sourceOf(
  project: Project,
  origin: Origin,
  row: Origin['rows'][number]
): { table: Table; fit: Fit } | undefined {
  const table = project.tables.find(({ id }) => id === row.table)
  const [fit] = [row.fit, origin.fit].flatMap((wanted) => project.fits.filter(({ id }) => id === wanted))
  return table && fit && { table, fit }
}

/** Empty where the fit cannot be made. */
export function digestOn(project: Project, fit: Fit, table: Table): string {
  try {
    return fitDigest(project, fitOnTable(project, fit, table))
  } catch (error) {
    if (error instanceof InputError) return ''
    throw error
  }
}

/** The tables whose fit has changed since. One whose table or fit was deleted cannot change any more. */
function changedSources(project: Project, { origin }: Table): Table[] {
  return (origin?.rows ?? []).flatMap((row) => {
    const source = origin && sourceOf(project, origin, row)
    return source && digestOn(project, source.fit, source.table) !== row.digest ? [source.table] : []
  })
}

/** Says so if the table is out of date. */
export function stalenessOf(project: Project, table: Table): string | undefined {
  const names = changedSources(project, table).map(({ name }) => `“${name}”`)
  if (names.length === 0) return undefined
  const cause = names.length > 1 ? `the fits of ${listWords(names, 3)} have` : `the fit of ${names[0]} has`
  return `The table “${table.name}” is out of date: ${cause} changed since it was made.`
}

/** The old table with the results of a fresh one. Its order of rows, and what the user added or renamed, stay. */
export function withFreshResults(old: Table, fresh: Table): Table {
  if (!old.origin || !fresh.origin) return fresh
  const { origin } = old
  // The first two columns name the row, and the user may have changed the second.
  const results = fresh.columns.slice(2)
  const labels = old.columns.find(({ id }) => id === origin.columns[0].id)?.text
  if (!labels)
    throw new InputError(
      `“${old.name}” has lost the column that names its tables. Apply the fit again for a new table.`
    )
  const freshTables = fresh.origin.rows.map(({ table }) => table)
  const places = tabulate(rowCount(old), (row) =>
    freshTables.indexOf(origin.rows.find(({ label }) => label === labels[row])?.table ?? '')
  )
  const made = origin.columns.slice(2)
  const idOf = ({ name, id }: Column): string => made.find((column) => column.name === name)?.id ?? id
  const unseen = results.filter((column) => idOf(column) === column.id)
  const refill = (column: Column): Column => {
    const source = results.find((result) => idOf(result) === column.id)
    if (!source && !made.some(({ id }) => id === column.id)) return column
    const values = places.map((place, row) => (place < 0 ? column.values[row] : (source?.values[place] ?? NaN)))
    return { ...column, values }
  }
  const added = unseen.map((column) => ({
    ...column,
    name: uniqueName(
      column.name,
      old.columns.map(({ name }) => name)
    ),
    errorOf: results.filter(({ id }) => id === column.errorOf).map(idOf)[0],
    values: places.map(() => NaN)
  }))
  const rows = origin.rows.map((row) => ({
    ...row,
    digest: fresh.origin?.rows[freshTables.indexOf(row.table)]?.digest ?? row.digest
  }))
  return recompute({
    ...old,
    columns: [...old.columns, ...added].map(refill),
    notes: fresh.notes,
    origin: { ...origin, rows, columns: [...origin.columns, ...unseen.map(({ name, id }) => ({ name, id }))] }
  })
}
