/** Where the cells of a sheet lie in its view. */
import type { Area } from '@shared/table/area'
import type { ImportedTable } from '@shared/table/table'

/** In pixels. The gutter holds the numbers of the rows. */
export const SHEET = { row: 20, column: 72, gutter: 52 }

/** A row of the sheet, or a fold that stands for `folded` rows from `row` on. */
export interface Line {
  row: number
  cells: string[]
  folded: number
  comment?: string
}

export function linesOf(preview: ImportedTable['preview']): Line[] {
  return preview.flatMap(({ row, ...contents }, n) => {
    const from = n === 0 ? 0 : preview[n - 1].row + 1
    const fold = row > from ? [{ row: from, cells: [], folded: row - from }] : []
    return [...fold, { row, ...contents, folded: 0 }]
  })
}

/** Undefined where none of the area is on show. */
export function placeOf(
  lines: readonly Line[],
  columns: number,
  area: Area
): Record<'top' | 'left' | 'width' | 'height', number> | undefined {
  const first = lines.findIndex(({ row, folded }) => row >= area.top || row + folded > area.top)
  const shown = lines.slice(first).filter(({ row }) => row <= area.bottom)
  if (first < 0 || area.left >= columns || shown.every(({ folded }) => folded > 0)) return undefined
  return {
    top: (first + 1) * SHEET.row,
    left: SHEET.gutter + area.left * SHEET.column,
    width: (Math.min(area.right + 1, columns) - area.left) * SHEET.column,
    height: shown.length * SHEET.row
  }
}
