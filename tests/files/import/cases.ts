import { expect, it } from 'vitest'
import { columnsOf, notesOf, read } from './support'

/** What it shows, the file with | for a line end, the columns, and the note that must come; otherwise none may. */
export type Case = [name: string, file: string, columns: ReturnType<typeof columnsOf>, note?: RegExp]

export function each(cases: Case[]) {
  for (const [name, file, columns, note] of cases)
    it(name, async () => {
      const table = await read(file.replaceAll('|', '\n'))
      expect(Object.entries(columnsOf(table))).toEqual(Object.entries(columns))
      expect(notesOf(table)).toMatch(note ?? /^$/)
    })
}

export const XY = { x: [1, 2, 3], y: [2.5, 3.5, 5.5] }
export const UNNAMED = { 'Column 1': XY.x, 'Column 2': XY.y }
export const BODY = '1,2.5|2,3.5|3,5.5'
