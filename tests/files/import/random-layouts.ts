/** Sheets put together from tables, constants and stray numbers. Every number in a sheet is different. */
import fc from 'fast-check'
import { workbook } from './support'

export type Sheet = (string | number | null)[][]

const NAMES = ['time', 'force', 'angle', 'length', 'mass', 'period', 'voltage', 'current', 'speed', 'height']

const pieces = fc.record({
  kind: fc.constantFrom('table', 'table', 'bare', 'sideways', 'scans', 'constants', 'stray', 'title'),
  width: fc.integer({ min: 2, max: 4 }),
  height: fc.integer({ min: 3, max: 7 }),
  hasMean: fc.boolean(),
  hole: fc.option(fc.tuple(fc.nat(6), fc.nat(3), fc.constantFrom(null, 'broken', 'n/a')))
})
type Piece = typeof pieces extends fc.Arbitrary<infer T> ? T : never

const transposed = (rows: Sheet): Sheet => rows[0].map((_, column) => rows.map((cells) => cells[column]))

/** The nth piece has its own names, and numbers from its own thousand. Its first column rises in even steps. */
export function cellsOf({ kind, width, height, hasMean, hole }: Piece, n: number): Sheet {
  const names = Array.from({ length: width }, (_, column) => `${NAMES[(n + column) % NAMES.length]} ${'abcdefghi'[n]}`)
  const numberAt = (row: number, column: number) =>
    (16_000 * (n + 1) + 3200 * column + 32 * (column === 0 ? row : (row * row * 7 + 3 * row) % 97) + 1) / 16
  const body: Sheet = Array.from({ length: height }, (_, row) => names.map((_, column) => numberAt(row, column)))
  if (hole) body[hole[0] % height][hole[1] % width] = hole[2]
  const mean = hasMean ? [['Mean', ...names.slice(1).map((_, column) => numberAt(0, column + 1) + 0.25)]] : []
  const again = body.map((cells) => cells.map((cell) => (typeof cell === 'number' ? cell + 0.125 : cell)))
  if (kind === 'table') return [names, ...body, ...mean]
  if (kind === 'bare') return body
  if (kind === 'sideways') return transposed([names, ...body])
  if (kind === 'scans') return [names, ...body, ...again]
  if (kind === 'constants') return names.map((name, row) => [`${name} =`, numberAt(row, 1)])
  return kind === 'stray' ? [[numberAt(0, 0)]] : [['Second attempt']]
}

function paste(sheet: Sheet, cells: Sheet, top: number, left: number) {
  cells.forEach((row, r) => row.forEach((cell, c) => ((sheet[top + r] ??= [])[left + c] = cell)))
}

const filled = (sheet: Sheet): Sheet => Array.from(sheet, (row = []) => Array.from(row, (cell) => cell ?? null))

/** Pieces anywhere, also touching and covering each other. */
export const messySheets = fc
  .array(fc.tuple(pieces, fc.nat(20), fc.nat(10)), { minLength: 1, maxLength: 6 })
  .map((placed) => {
    const sheet: Sheet = []
    placed.forEach(([piece, top, left], n) => paste(sheet, cellsOf(piece, n), top, left))
    return Object.assign(filled(sheet), { [fc.toStringMethod]: () => `\n${saved(filled(sheet), 'csv')}` })
  })

/** Stacks of named tables side by side, with empty rows and columns between them, and no two on the same row. */
export const tidySheets = fc
  .array(fc.array(fc.tuple(pieces, fc.integer({ min: 1, max: 3 })), { minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 3
  })
  .map((stacks) => {
    const sheet: Sheet = []
    const tables: Sheet[] = []
    const tops = new Set<number>()
    stacks.forEach((stack, s) => {
      let top = 0
      for (const [piece, gap] of stack) {
        while (tops.has(top)) top++
        const cells = cellsOf({ ...piece, kind: 'table', hasMean: false, hole: null }, tables.length)
        paste(sheet, cells, top, 5 * s)
        tables.push(cells)
        tops.add(top)
        top += cells.length + gap
      }
    })
    return { sheet: filled(sheet), tables }
  })

const SPELLINGS = {
  bare: (value: number) => value,
  prefix: (value: number) => `${value / 1000}k`,
  bound: (value: number) => `<${value}`,
  doubt: (value: number) => `${value}?`
}
const spellings = fc.constantFrom<keyof typeof SPELLINGS>('bare', 'bare', 'prefix', 'bound', 'doubt')

/** One table, perhaps with labels, in which whole rows may hold no cell that is a number as it stands. */
export const spelledSheets = fc
  .record({
    rows: fc.array(fc.tuple(spellings, spellings), { minLength: 2, maxLength: 8 }),
    width: fc.constantFrom(1, 2),
    hasLabels: fc.boolean()
  })
  .map(({ rows, width, hasLabels }) => {
    const left = Number(hasLabels)
    const sheet: Sheet = [[...(hasLabels ? ['sample'] : []), ...NAMES.slice(0, width)]]
    const readings = rows.flatMap((spelled, n) => {
      const values = [1250 + 250 * n, 50_250 + 500 * n * n].slice(0, width)
      sheet.push([...(hasLabels ? [`part ${'abcdefgh'[n]}`] : []), ...values.map((v, c) => SPELLINGS[spelled[c]](v))])
      return values.map((value, column) => ({ value, row: n + 1, column: left + column }))
    })
    return { sheet, readings }
  })

export function saved(sheet: Sheet, format: 'csv' | 'xlsx'): Buffer {
  if (format === 'xlsx') return workbook({ Data: sheet })
  const width = Math.max(2, ...sheet.map((row) => row.length))
  return Buffer.from(sheet.map((row) => Array.from({ length: width }, (_, n) => row[n] ?? '').join(';')).join('\n'))
}
