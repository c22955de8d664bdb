import { describe, expect, it } from 'vitest'
import { CFB, utils, write } from 'xlsx'
import { type Cell, columnsOf, notesOf, read, withRemedy, workbook } from './support'

const shown = (v: number, z: string): Cell => ({ t: 'n', v, z })
const calculated = (v: number, f: string): Cell => ({ t: 'n', v, f })
const sheet = (rows: Cell[][], ...merges: string[]) =>
  read(workbook({ Data: rows }, 'xlsx', (book) => (book.Sheets.Data['!merges'] = merges.map(utils.decode_range))))

describe('a workbook', () => {
  it.each(['xlsx', 'biff8', 'ods'] as const)('gives the stored value and empties error cells in %s', async (type) => {
    const rows: Cell[][] = [
      ['x', 'y'],
      [1, shown(1.23456789, '0.0')],
      [2, { t: 'e', v: 0x07 }],
      [3, 4]
    ]
    expect(columnsOf(await read(workbook({ Data: rows }, type)))).toEqual({ x: [1, 2, 3], y: [1.23456789, null, 4] })
  })

  it('keeps the fractions of a second in the times of an OpenDocument sheet', async () => {
    const times = ['PT00H00M12.35S', 'PT00H01M59.999999162S', '-PT00H00M05S', 'PT01H00M00S']
    const rows = times.map(
      (time, n) =>
        `<table:table-row>${[
          `office:value-type="time" office:time-value="${time}"`,
          `office:value-type="float" office:value="${n}"`
        ]
          .map((value) => `<table:table-cell ${value}><text:p>shown</text:p></table:table-cell>`)
          .join('')}</table:table-row>`
    )
    const archive = CFB.read(workbook({ Data: [['t', 'n']] }, 'ods'), { type: 'buffer' })
    const xml = Buffer.from(CFB.find(archive, 'content.xml').content).toString()
    CFB.utils.cfb_add(archive, 'content.xml', Buffer.from(xml.replace('</table:table>', `${rows.join('')}$&`)))
    const table = await read(CFB.write(archive, { type: 'buffer', fileType: 'zip' }))
    expect(columnsOf(table)).toEqual({ 't [s]': [12.35, 120, null, 3600], n: [0, 1, 2, 3] })
    expect(notesOf(table)).toContain('-0:00:05')
  })

  it('leaves out a regression below the table, and all that it spills over', async () => {
    const data = [['x', 'y'], [1, 2], [2, 5], [3, 6], []]
    const spilled = (v: number, f?: string): Cell => ({ t: 'n', v, f, F: 'A6:B7' })
    for (const foot of [
      [[calculated(2, 'SLOPE(B2:B4,A2:A4)'), calculated(0.33, 'INTERCEPT(B2:B4,A2:A4)')]],
      [
        [spilled(2, 'LINEST(B2:B4,A2:A4,TRUE,TRUE)'), spilled(0.33)],
        [spilled(0.58), spilled(1.25)]
      ]
    ]) {
      const table = await sheet([...data, ...foot])
      expect([columnsOf(table), notesOf(table)]).toEqual([
        { x: [1, 2, 3], y: [2, 5, 6] },
        expect.stringContaining('Left out')
      ])
    }
  })

  it('empties formulas that calculate from empty cells, but not those that step on from the row above', async () => {
    const row = (n: number, y: number | null): Cell[] => [
      calculated(n, `A${n}+1`),
      y,
      calculated(2 * (y ?? 0), `LOG10(100)*B${n + 1}`),
      calculated(4 * (y ?? 0), `$A$3*C${n + 1}`)
    ]
    const table = await sheet([['n', 'y', 'twice', 'fourfold'], row(1, 3), row(2, 5), row(3, null)])
    expect(columnsOf(table)).toEqual({ n: [1, 2, 3], y: [3, 5, null], twice: [6, 10, null], fourfold: [12, 20, null] })
    expect(notesOf(table)).toContain('In row 4')
  })

  it('finds the workbook in an xls too large for the tables in its header', async () => {
    const rows = Array.from({ length: 500 }, (_, n) => [n, n + 0.125])
    const stream = CFB.find(CFB.read(workbook({ Data: rows }, 'biff8'), { type: 'buffer' }), 'Workbook').content
    const file = CFB.utils.cfb_new()
    CFB.utils.cfb_add(file, 'Filler', Buffer.alloc(8e6))
    CFB.utils.cfb_add(file, 'Workbook', stream)
    expect(Object.values(columnsOf(await read(CFB.write(file, { type: 'buffer' }))))[1]).toEqual(rows.map(([, y]) => y))
  })

  it('reads a header merged across and down', async () => {
    const table = await sheet(
      [
        ['t (s)', 'U (V)'],
        [null, 'value', 'error'],
        [1, 2, 0.1]
      ],
      'A1:A2',
      'B1:C1'
    )
    expect(columnsOf(table)).toEqual({ 't [s]': [1], 'U [V]': [2], 'U error [V]': [0.1] })
    expect(table.columns[2].errorOf).toBe(1)
  })

  it('repeats a number that is merged down', async () => {
    const table = await sheet(
      [
        ['x', 'y'],
        [1, 2.1],
        [null, 2.2],
        [2, 3.1]
      ],
      'A2:A3'
    )
    expect(columnsOf(table).x).toEqual([1, 1, 2])
  })

  it('reads dates and long durations as elapsed time', async () => {
    const at = (days: number) => [shown(45_000 + days, 'dd/mm/yyyy hh:mm'), days, shown(days, '[h]:mm')]
    const table = await sheet([['when', 'y', 'after'], at(0), at(0.5), at(50)])
    expect(columnsOf(table)).toMatchObject({ 'when [s]': [0, 43_200, 4_320_000], 'after [s]': [0, 43_200, 4_320_000] })
  })

  it('takes an error shown in percent as relative', async () => {
    const table = await sheet([
      ['x', 'y', 'error (%)'],
      [1, 200, shown(0.05, '0%')]
    ])
    expect(columnsOf(table)).toEqual({ x: [1], y: [200], error: [0.05], 'y uncertainty': [10] })
    expect(table.columns.map(({ errorOf }) => errorOf)).toEqual([undefined, undefined, undefined, 1])
  })

  it('reads a typed 1.350 to suit the stored numbers around it', async () => {
    expect(
      columnsOf(
        await sheet([
          ['a', 'b'],
          [1250, 1.25],
          ['1.350', '1.350']
        ])
      )
    ).toEqual({ a: [1250, 1350], b: [1.25, 1.35] })
  })

  it('leaves out a row of formulas over the columns, but not a row with one beside it', async () => {
    const last = [calculated(4, 'MAX(A2:A5)'), calculated(9, 'MAX(B2:B5)')]
    const table = await sheet([['x', 'y'], [1, 2], [2, 3], [3, 7], [4, 9, calculated(4, 'AVERAGE(B2:B4)')], last])
    expect(columnsOf(table).y).toEqual([2, 3, 7, 9])
    expect(notesOf(table)).toMatch(/row 6/)
  })

  it('says when formulas were saved without results', async () => {
    expect(
      notesOf(
        await sheet([
          ['x', 'y'],
          [1, { t: 'n', f: 'A2*2' }],
          [2, 4]
        ])
      )
    ).toMatch(/without their results/)
  })

  it('splits CSV lines that landed in one column', async () => {
    expect(columnsOf(await sheet([['x,y'], ['1,2.5'], ['2,3.5']]))).toEqual({ x: [1, 2], y: [2.5, 3.5] })
  })

  it('reads a table from Apple Numbers', async () => {
    const { default: numbers } = await import('xlsx/dist/xlsx.zahl')
    const book = utils.book_new(
      utils.aoa_to_sheet([
        ['x', 'y'],
        [1, 2.5]
      ])
    )
    expect(columnsOf(await read(write(book, { type: 'buffer', bookType: 'numbers', numbers })))).toEqual({
      x: [1],
      y: [2.5]
    })
  })

  it('reads an HTML table that calls itself a workbook', async () => {
    const html = '<table><tr><td>x</td><td>y</td></tr><tr><td>1,5</td><td>2,5</td></tr></table>'
    expect(columnsOf(await read(html))).toEqual({ x: [1.5], y: [2.5] })
  })

  it('opens the sheet with the data and offers the others', async () => {
    const file = workbook({
      Notes: [['Lab 3']],
      Trial: [['a'], [1], [2]],
      Data: [
        ['x', 'y'],
        [1, 2],
        [3, 4],
        [5, 7]
      ]
    })
    expect(await read(file)).toMatchObject({ sheets: ['Notes', 'Trial', 'Data'], used: { sheet: 'Data' } })
    expect(columnsOf(await withRemedy(file, /Trial/))).toEqual({ a: [1, 2] })
  })
})
