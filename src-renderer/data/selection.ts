import { clamp } from '@shared/numeric/arrays'

export interface Place {
  row: number
  column: number
}

/** A block of cells between where it was begun and where the cursor is. */
export interface Selection {
  anchor: Place
  cursor: Place
}

export const selectionAt = (row: number, column: number): Selection => ({
  anchor: { row, column },
  cursor: { row, column }
})

export function boundsOf({ anchor, cursor }: Selection): { top: number; bottom: number; left: number; right: number } {
  return {
    top: Math.min(anchor.row, cursor.row),
    bottom: Math.max(anchor.row, cursor.row),
    left: Math.min(anchor.column, cursor.column),
    right: Math.max(anchor.column, cursor.column)
  }
}

export function within({ row, column }: Place, rows: number, columns: number): Place {
  return { row: clamp(row, 0, rows - 1), column: clamp(column, 0, columns - 1) }
}

/** Where a key moves the cursor, if it does. With Ctrl or ⌘, it goes to the edge. */
export function movedBy(event: KeyboardEvent, { row, column }: Place, page: number): Place | undefined {
  const step = event.ctrlKey || event.metaKey ? Infinity : 1
  const moves: Record<string, [number, number]> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    PageUp: [-page, 0],
    PageDown: [page, 0],
    Home: [step > 1 ? -Infinity : 0, -Infinity],
    End: [step > 1 ? Infinity : 0, Infinity]
  }
  const move = moves[event.key]
  return move && { row: row + move[0], column: column + move[1] }
}
