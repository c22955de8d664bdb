import { LIMITS } from '@shared/limits'
import type { ImportedColumn, Note } from '@shared/table/table'

/** Columns with x first. */
export interface Curve {
  name: string
  columns: ImportedColumn[]
  notes: Note[]
}

function canJoin(table: Curve, { columns }: Curve): boolean {
  const [x] = table.columns
  const [other] = columns
  return (
    Math.min(table.columns.length, columns.length) > 1 &&
    table.columns.length + columns.length <= LIMITS.columns &&
    [table.columns, columns].every((some) => some.every(({ errorOf }) => errorOf !== 0)) &&
    x.name === other.name &&
    x.unit === other.unit &&
    x.values.length === other.values.length &&
    x.values.every((value, row) => value === other.values[row])
  )
}

/** Neighbours with the same x become one table, under the name of the first. */
export function joinedOnX(curves: readonly Curve[]): Curve[] {
  const tables: Curve[] = []
  for (const curve of curves) {
    const table = tables.at(-1)
    if (!table || !canJoin(table, curve)) {
      tables.push({ name: curve.name, columns: [...curve.columns], notes: [...curve.notes] })
      continue
    }
    const shift = table.columns.length - 1
    for (const column of curve.columns.slice(1))
      table.columns.push(column.errorOf === undefined ? column : { ...column, errorOf: column.errorOf + shift })
    table.notes.push(...curve.notes)
  }
  return tables
}
