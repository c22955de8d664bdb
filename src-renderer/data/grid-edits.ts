/** What typing, deleting and pasting in the grid do to the table on show. */
import { tableFromImport } from '@shared/project/first-fit'
import { readBlock } from '@shared/project/pasted-block'
import { rowCount, type Table } from '@shared/project/project'
import { readCell, withCells } from '@shared/project/table-edits'
import { call } from '../state/bridge'
import { useDocument } from '../state/document'
import { useNotices } from '../state/notices'
import { useWorkspace } from '../state/workspace'
import { boundsOf, type Place, type Selection } from './selection'

export function typeCell({ row, column }: Place, text: string): void {
  useWorkspace().editTable('Edit Cell', (table) => withCells(table, row, column, [[readCell(text)]]))
}

export function clearCells(table: Table, selection: Selection): void {
  const { top, bottom, left, right } = boundsOf(selection)
  const empty = new Float64Array(Math.max(0, Math.min(bottom + 1, rowCount(table)) - top)).fill(NaN)
  if (empty.length > 0)
    useWorkspace().editTable('Clear Cells', () => withCells(table, top, left, Array(right - left + 1).fill(empty)))
}

/** Into a blank table, a block with names above its numbers is read like a file. */
export async function pasteCells(table: Table, selection: Selection, text: string): Promise<void> {
  const { top, left } = boundsOf(selection)
  const { block, note } = readBlock(text)
  const isBlank = table.columns.every(({ values, text: words }) => !words && values.every(Number.isNaN))
  const isUsed = useDocument().project.fits.some((fit) =>
    table.columns.some(({ id }) => JSON.stringify(fit.request).includes(id))
  )
  if (
    isBlank &&
    !isUsed &&
    top + left === 0 &&
    block[0]?.length > 1 &&
    block.some((cells) => cells.some((cell) => typeof cell === 'string' && cell))
  ) {
    const pasted = tableFromImport(await call('table:paste', { text }), table.name)
    return useWorkspace().editTable('Paste', (old) => (old === table ? { ...pasted, id: table.id } : old))
  }
  useWorkspace().editTable('Paste', () => withCells(table, top, left, block))
  if (note) useNotices().tell(note, 'warning')
}
