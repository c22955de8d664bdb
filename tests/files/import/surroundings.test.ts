import { describe, expect, it } from 'vitest'
import { type Cell, columnsOf, notesOf, read, workbook } from './support'

const namesIn = async (file: string | Buffer) => Object.keys(columnsOf(await read(file)))
const rowsOf = <Row>(length: number, row: (n: number) => Row) => Array.from({ length }, (_, n) => row(n))

describe('names', () => {
  it('come from the settings beside the numbers', async () => {
    const settings = ['Record Length,30', 'Source,CH2', 'Vertical Units,mV', 'Horizontal Units,s', 'Probe Atten,10']
    const lines = rowsOf(30, (n) => `${settings[n] ?? ','},,${n / 4},${(n % 7) / 2}`)
    expect(await namesIn(lines.join('\n'))).toEqual(['Time [s]', 'CH2 [mV]'])
  })

  it('are joined where one is wrapped above its unit', async () => {
    const lines = ['               Length', 'Run Time (s)    (cm)   Load', '1   0.5  12.5  3', '2   1.5  13.5  7']
    expect(await namesIn(lines.join('\n'))).toEqual(['Run', 'Time [s]', 'Length [cm]', 'Load'])
  })

  it('may have a unit in two alphabets', async () => {
    expect(await namesIn('I, мA;B, мT\n1;2\n2;5\n')).toEqual(['I [мA]', 'B [мT]'])
  })
})

describe('beside a table', () => {
  it('a lone remark is quoted, and makes no column', async () => {
    const rows = rowsOf<Cell[]>(8, (n) => [n, n * n, ...(n === 0 ? ['milli'] : [])])
    const table = await read(workbook({ Data: [['x', 'y'], ...rows] }))
    expect([table.columns.length, notesOf(table)]).toEqual([2, 'Left out the remark "milli" in C2.'])
  })

  it('a lone number makes no column, though the table has no names', async () => {
    const rows = rowsOf<Cell[]>(60, (n) => [n, n % 7, ...(n === 9 ? [0.25] : [])])
    const table = await read(workbook({ Data: rows }))
    expect([table.columns.length, notesOf(table)]).toEqual([2, expect.stringContaining('C10')])
  })

  it('one with its own title, names and length is another table', async () => {
    const rows = rowsOf<Cell[]>(9, (n) => [n, n * n, ...(n < 4 ? [null, null, n / 2, 7 - n] : [])])
    const table = await read(workbook({ Data: [['m', 'F', null, 'Calibration', 'I', 'B'], ...rows] }))
    expect([Object.keys(columnsOf(table)), notesOf(table)]).toEqual([['m', 'F'], expect.stringContaining('E1:F5')])
  })
})

it('passes over a sheet with a short numbered list', async () => {
  const list = [['d', 'n'], ...rowsOf(6, (n) => [33 - (n % 4) / 10, n + 1])]
  const sweep = [['I', 'U'], ...rowsOf(11, (n) => [n / 10, n * n])]
  expect(await namesIn(workbook({ Scratch: list, Lamp: sweep }))).toEqual(['I', 'U'])
})
