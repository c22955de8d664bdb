import type { ImportedColumn, ImportOptions } from '@shared/table/table'
import { rangeName } from '@shared/table/area'
import { Form } from '@shared/table/cell'
import { withUniqueNames } from './columns/read-columns'
import { withUncertainties } from './columns/uncertainties'
import { Grid } from './grid'
import { previewOf } from './layout/preview'
import type { Sheet, StatedTable } from './readers/reader'
import { type SheetTable, tableFromCells } from './table-from-cells'

export type { SheetTable }

const SHOWN_ROWS = 60

/** The first `rows` of some columns, under their names. */
export function gridOfColumns(columns: readonly ImportedColumn[], rows = columns[0]?.values.length ?? 0): Grid {
  const grid = new Grid(rows + 1)
  columns.forEach(({ name, unit, values, text }, column) => {
    grid.setText(0, column, unit ? `${name} [${unit}]` : name)
    for (let row = 0; row < rows; row++) {
      if (Number.isNaN(values[row])) grid.setText(row + 1, column, text?.[row] ?? '')
      else grid.setNumber(row + 1, column, values[row], Form.Stored)
    }
  })
  return grid
}

const isRearranged = ({ range, block, headerRow, quantitiesIn }: ImportOptions): boolean =>
  Boolean(range || block) || headerRow !== undefined || quantitiesIn === 'rows'

function fromStated({ columns, notes }: StatedTable, options: ImportOptions): SheetTable | undefined {
  const rows = columns[0]?.values.length ?? 0
  if (!columns.some(({ values }) => values.some(Number.isFinite))) return undefined
  if (isRearranged(options)) return tableFromCells({ grid: gridOfColumns(columns, rows), notes }, options)
  const allNotes = [...notes]
  const named = columns.map((column, n) => ({ ...column, name: column.name || `Column ${n + 1}` }))
  const isPaired = columns.some(({ errorOf }) => errorOf !== undefined)
  const paired = isPaired ? named : withUncertainties(named, new Set(), allNotes)
  const range = rangeName({ top: 0, bottom: rows, left: 0, right: columns.length - 1 })
  const blocks = [{ range, cell: '', role: 'opened' as const, title: '', label: '' }]
  const preview = previewOf(gridOfColumns(columns, Math.min(rows, SHOWN_ROWS)), blocks)
  return { columns: withUniqueNames(paired), notes: allNotes, used: options, blocks, preview }
}

/** Undefined where the sheet holds no numbers. */
export async function tableFromSheet(sheet: Sheet, options: ImportOptions): Promise<SheetTable | undefined> {
  const contents = await sheet.contents()
  if (!('grid' in contents)) return fromStated(contents, options)
  const isWhole = contents.isStated && !isRearranged(options)
  const whole = { range: rangeName(contents.grid.area), headerRow: 1, keepSummaryRows: true }
  return tableFromCells(contents, isWhole ? { ...options, ...whole } : options)
}
