import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, refusal, workbook } from './support'

describe('an override', () => {
  const book = workbook({ 'Run 1': [['a'], [1], [2]], 'Run 2': [['b'], [3], [4]] })

  it.each(['Run 2', 'run2', '2'])('chooses the sheet by "%s"', async (sheet) => {
    expect(columnsOf(await read(book, { sheet }))).toEqual({ b: [3, 4] })
  })

  it('lists the sheets when the one asked for is not there', async () => {
    expect(await refusal(read(book, { sheet: 'Run 3' }))).toMatch(/"Run 1" and "Run 2"/)
    expect(await refusal(read('1,2', { sheet: 'Run 1' }))).toMatch(/no sheets/)
  })

  const square = 'a,b,c\n1,2,3\n4,5,6\n7,8,9'

  it.each([
    [{ range: 'B1:C3' }, { b: [2, 5], c: [3, 6] }],
    [{ range: 'c:c' }, { c: [3, 6, 9] }],
    [{ range: '1:2' }, { a: [1], b: [2], c: [3] }],
    [
      { range: 'A3:B4', headerRow: 1 },
      { a: [4, 7], b: [5, 8] }
    ],
    [{ headerRow: 2 }, { 1: [4, 7], 2: [5, 8], 3: [6, 9] }],
    [{ headerRow: 0, range: 'A:A' }, { 'Column 1': [1, 4, 7] }]
  ])('reads the cells of %j', async (options, columns) => {
    expect(columnsOf(await read(square, options))).toEqual(columns)
  })

  it.each([{ range: 'C3:A1' }, { range: 'top' }, { range: 'X1:Z9' }, { headerRow: 9 }])(
    'refuses %j',
    async (options) => {
      expect(await refusal(read(square, options))).toMatch(/range/)
    }
  )

  it('sets the separator', async () => {
    expect(columnsOf(await read('1,5\n2,5', { separator: 'none' }))).toEqual({ 'Column 1': [1.5, 2.5] })
    expect(columnsOf(await read('1,5\n2,5', { separator: 'comma' }))).toEqual({
      'Column 1': [1, 2],
      'Column 2': [5, 5]
    })
  })

  it.each([
    ['comma', 1.25],
    ['point', 1250]
  ] as const)('sets the decimal mark to a %s, and ends the note', async (decimal, value) => {
    const table = await read('x\ty\n1\t1,250', { decimal })
    expect([columnsOf(table).y, notesOf(table)]).toEqual([[value], ''])
  })

  it('sets the encoding', async () => {
    const bytes = Buffer.from('H\x9ahe,y\n1,2', 'latin1')
    expect((await read(bytes, { encoding: 'macintosh' })).columns[0].name).toBe('Höhe')
    expect(await refusal(read(bytes, { encoding: 'klingon' }))).toMatch(/"klingon" is unknown/)
  })

  it.each([
    ['day-first', 29],
    ['month-first', 1]
  ] as const)('reads dates %s', async (dateOrder, days) => {
    expect(columnsOf(await read('d,y\n1/2/2024,1\n1/3/2024,2', { dateOrder }))['d [d]']).toEqual([0, days])
  })

  it('keeps summary rows', async () => {
    expect(columnsOf(await read('x,y\n1,2\n2,4\nMean,3', { keepSummaryRows: true })).y).toEqual([2, 4, 3])
  })

  it('reports what was detected, with a preview of the file', async () => {
    expect(await read('Title\n\nx;y\n1;2,5\n2;3,5')).toMatchObject({
      used: { range: 'A3:B5', headerRow: 3, separator: 'semicolon', decimal: 'comma', encoding: 'utf-8' },
      preview: ['Title|', '|', 'x|y', '1|2,5', '2|3,5'].map((line, row) => ({ row, cells: line.split('|') }))
    })
  })
})
