import { recompute } from '@shared/project/computed'
import { objectionTo } from '@shared/project/live/calibrate'
import { type Project, rowCount, type Table, withTable } from '@shared/project/project'
import {
  deleteRows,
  emptyColumn,
  insertRows,
  sortRows,
  withColumn,
  withExcluded,
  withoutColumns
} from '@shared/project/table-edits'
import { withRescaled } from '@shared/project/transforms'
import { count } from '@shared/words'
import { useDocument } from '../state/document'
import { useWorkspace } from '../state/workspace'
import type { MenuItem } from '../ui/menu-item'
import { freeze } from './plain-values'
import { boundsOf, type Selection } from './selection'

export type TableDialog = 'computed' | 'exclude' | 'pairs' | 'spectrum' | 'means'

function freezeTable({ columns }: Table): Promise<void> {
  return freeze(columns, () => useWorkspace().editTable('Plain Values', (table) => ({ ...table, origin: undefined })))
}

/** The menus above the grid, for the selection as it is. */
export function tableMenus(
  table: Table,
  selection: Selection,
  open: (dialog: TableDialog) => void
): Record<string, MenuItem[]> {
  const { top, bottom: end, left, right } = boundsOf(selection)
  const bottom = Math.min(end, rowCount(table) - 1)
  const height = bottom - top + 1
  const column = table.columns[selection.cursor.column]
  const rows = (): number[] => Array.from({ length: height }, (_, n) => top + n)
  const item = (label: string, step: string, change: (table: Table) => Table, disabled = false): MenuItem => ({
    label,
    disabled,
    run: () => useWorkspace().editTable(step, change)
  })
  const reorder = (label: string, step: string, change: (project: Project) => Project, disabled = false): MenuItem => ({
    label,
    disabled,
    run: () =>
      useDocument().edit(step, (old) => {
        const project = change(old)
        return withTable(project, recompute(project.tables[old.tables.indexOf(table)]))
      })
  })
  const some = count(Math.max(1, height), 'row')
  return {
    Rows: [
      reorder(`Insert ${some} above`, 'Insert Rows', (project) => insertRows(project, table, top, Math.max(1, height))),
      reorder(`Delete ${some}`, 'Delete Rows', (project) => deleteRows(project, table, top, bottom), height < 1),
      'separator',
      reorder(`Sort by “${column.name}”, rising`, 'Sort', (project) => sortRows(project, table, column, 1)),
      reorder(`Sort by “${column.name}”, falling`, 'Sort', (project) => sortRows(project, table, column, -1))
    ],
    Columns: [
      item('Add an empty column', 'Add Column', (old) => withColumn(old, emptyColumn(old, rowCount(old)))),
      { label: 'Add a computed column…', run: () => open('computed') },
      {
        label: 'Add a calibrated column…',
        disabled: useDocument().project.fits.every(objectionTo),
        run: () => (useWorkspace().dialog = 'calibrate')
      },
      'separator',
      ...(table.origin ? [{ label: 'Turn the table into plain values', run: () => freezeTable(table) }] : []),
      item(right > left ? `Delete ${right - left + 1} columns` : `Delete “${column.name}”`, 'Delete Columns', (old) =>
        withoutColumns(
          old,
          old.columns.slice(left, right + 1).map(({ id }) => id)
        )
      )
    ],
    Exclude: [
      item(`Exclude ${some}`, 'Exclude Rows', (old) => withExcluded(old, rows(), true), height < 1),
      { label: 'Exclude by range, outliers or duplicates…', run: () => open('exclude') },
      'separator',
      item(`Include ${some}`, 'Include Rows', (old) => withExcluded(old, rows(), false), table.excluded.length === 0),
      item('Include all rows', 'Include Rows', (old) => ({ ...old, excluded: [] }), table.excluded.length === 0)
    ],
    Analyse: [
      item(`Standardise “${column.name}”`, 'Standardise', (old) => withRescaled(old, column, 'standard')),
      item(`Scale “${column.name}” to 0–1`, 'Scale', (old) => withRescaled(old, column, 'unit')),
      'separator',
      { label: 'Mean ± standard error over repeated x…', run: () => open('means') },
      { label: 'FFT magnitude…', run: () => open('spectrum') },
      { label: 'Pair plot…', run: () => open('pairs') }
    ]
  }
}
