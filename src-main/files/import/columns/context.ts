import type { NumberCell } from '@shared/table/cell'
import type { ImportedColumn, ImportOptions, Note } from '@shared/table/table'
import type { Grid } from '../grid'
import type { Clock } from './moments'

export interface ColumnContext {
  grid: Grid
  rows: Uint32Array
  options: ImportOptions
  notes: Note[]
  /** Gathers the columns that hold fractions which a workbook shows as percentages. */
  fractions: Set<ImportedColumn>
  /** Gathers, by their values, the columns for which one uncertainty is stated. */
  stated: Map<Float64Array, NumberCell>
  /** The number that the settings declare to stand for no reading. */
  missingCode?: number
  /** That of the first column of dates or times. */
  clock?: Clock
}
