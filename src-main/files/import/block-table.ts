import type { Area } from '@shared/table/area'
import type { ImportedColumn, ImportOptions, Note } from '@shared/table/table'

export interface BlockTable {
  columns: ImportedColumn[]
  notes: Note[]
  /** The measurements and the row of their names. */
  area: Area
  used: Pick<ImportOptions, 'headerRow' | 'decimal'>
}
