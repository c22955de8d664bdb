import { describe, expect, it } from 'vitest'
import { type Cell, columnsOf, notesOf, read, withRemedy, workbook } from './support'

const sheet = (rows: Cell[][]): Buffer => workbook({ Sheet: rows })
const formula = (f: string, v: number): Cell => ({ t: 'n', v, f })
const rowsOf = <Row>(length: number, rowAt: (n: number) => Row): Row[] => Array.from({ length }, (_, n) => rowAt(n))
const namesIn = async (file: string | Buffer): Promise<string[]> => (await read(file)).columns.map(({ name }) => name)
const rangesIn = async (file: Buffer): Promise<string[]> => (await read(file)).blocks.map(({ range }) => range).sort()
const reading = (n: number): number => 2 * n + 1 + (n % 3) / 4

describe('a column of formulas under no name', () => {
  const doubled = (column: string, n: number): Cell => formula(`2*${column}${n + 2}`, 2 * reading(n))

  it('is left out between named columns, and kept on request', async () => {
    const file = sheet([['t', 'U', null, 'I'], ...rowsOf(8, (n) => [n, reading(n), doubled('B', n), n * n])])
    expect(await namesIn(file)).toEqual(['t', 'U', 'I'])
    const kept = await withRemedy(file, /side calculations in C2:C9/)
    expect(columnsOf(kept)['Column 3']).toEqual(rowsOf(8, (n) => 2 * reading(n)))
  })

  it('is left out before them, if it is calculated from its row', async () => {
    const file = sheet([[null, 't', 'U'], ...rowsOf(8, (n) => [doubled('C', n), n, reading(n)])])
    expect(await namesIn(file)).toEqual(['t', 'U'])
  })

  it('stays before them, if it steps x', async () => {
    const step = (n: number): Cell => (n === 0 ? 0 : formula(`A${n + 1}+5`, 5 * n))
    const file = sheet([[null, 'U', 'I'], ...rowsOf(8, (n) => [step(n), reading(n), n * n])])
    expect(await namesIn(file)).toEqual(['Column 1', 'U', 'I'])
  })

  it('is left out where its cells are merged over groups of rows', async () => {
    const rows = rowsOf(8, (n) => [n, reading(n), n % 2 === 0 ? doubled('B', n) : null, n * n])
    const file = workbook({ Sheet: [['t', 'U', null, 'I'], ...rows] }, 'xlsx', (book) => {
      book.Sheets.Sheet['!merges'] = [1, 3, 5, 7].map((r) => ({ s: { r, c: 2 }, e: { r: r + 1, c: 2 } }))
    })
    expect(await namesIn(file)).toEqual(['t', 'U', 'I'])
  })
})

describe('a named column that holds no readings', () => {
  const withColumn = (cells: Cell[]): Buffer =>
    sheet([['t', 'U', 'extra'], ...rowsOf(12, (n) => [n, reading(n), cells[n] ?? null])])

  it('is left out if it holds results', async () => {
    const file = withColumn([formula('MAX(B$2:B$13)', 23.5), null, formula('C2/2', 11.75), formula('C4/2', 5.875)])
    expect(await namesIn(file)).toEqual(['t', 'U'])
    expect(notesOf(await read(file))).toMatch(/C1:C5/)
  })

  it('is left out if it mixes remarks and constants', async () => {
    const rows = rowsOf(12, (n) => [n, ['long tube', 'narrow', 2, 0.001][n] ?? null, reading(n), n * n])
    expect(await namesIn(sheet([['t', 'setup', 'U', 'I'], ...rows]))).toEqual(['t', 'U', 'I'])
  })

  it('is not one that is short and filled down', async () => {
    expect(await namesIn(withColumn(rowsOf(4, (n) => formula(`B${n + 2}/2`, reading(n) / 2))))).toContain('extra')
  })
})

describe('tables that touch side by side', () => {
  const beside = (names: string[], left: number, right: number, last = (n: number): Cell => 40 - n * n): Buffer =>
    sheet([
      names,
      ...rowsOf(Math.max(left, right), (n) => [
        ...(n < left ? [n, reading(n)] : [null, null]),
        ...(n < right ? [100 * n, last(n)] : [])
      ])
    ])

  it('are parted where the right one outlasts the left', async () => {
    expect(await rangesIn(beside(['l', 'T', 'm', 'stretch'], 5, 9))).toEqual(['A1:B6', 'C1:D10'])
  })

  it('are parted where the right one is much shorter and has its own sweep', async () => {
    expect(await rangesIn(beside(['t', 'U', 'f', 'gain'], 14, 5))).toEqual(['A1:B15', 'C1:D6'])
  })

  it('are one table where a formula reads across', async () => {
    const file = beside(['t', 'U', 'f', 'gain'], 14, 5, (n) => formula(`B${n + 2}/2`, reading(n) / 2))
    expect(await rangesIn(file)).toEqual(['A1:D15'])
  })

  it('are one table where a few last readings are missing, or the names are those of a further run', async () => {
    expect(await rangesIn(beside(['t', 'U', 'f', 'gain'], 14, 11))).toEqual(['A1:D15'])
    expect(await rangesIn(beside(['t1', 'U1', 't2', 'U2'], 5, 9))).toEqual(['A1:D10'])
  })

  it('are one table where only the unit of x comes again', async () => {
    const rows = rowsOf(8, (n) => [n, reading(n), n * n, n < 6 ? 9 - n : null, 3 * n])
    const header = [
      ['t', 'U', 'I', 'delay', 'width'],
      ['s', 'V', 'A', 's', 'mm']
    ]
    expect(await rangesIn(sheet([...header, ...rows]))).toEqual(['A1:E10'])
  })

  it('are parted though a remark stands in the gap', async () => {
    const rows = rowsOf(8, (n) => [n, reading(n), n === 3 ? 'peak' : null, n, -reading(n)])
    const table = await read(sheet([['t', 'U', null, 't', 'U'], ...rows]))
    expect(Object.keys(columnsOf(table))).toEqual(['t', 'U'])
    expect(notesOf(table)).toMatch(/left out 1 more table/)
  })
})

describe('tables that touch above each other', () => {
  it('are parted at names that share their row with a number', async () => {
    const run = (setting: number): Cell[][] => [[setting, 't', 'U'], ...rowsOf(6, (n) => [null, n, setting + n * n])]
    const file = sheet([...run(20), ...run(30)])
    expect(columnsOf(await read(file)).U).toEqual(rowsOf(6, (n) => 20 + n * n))
    expect(columnsOf(await read(file, { block: 'B9' })).U).toEqual(rowsOf(6, (n) => 30 + n * n))
  })

  it('are one where words stand beside an x that goes on', async () => {
    const rows = rowsOf(10, (n) => (n === 5 ? [n, 'lost', 'high'] : [n, reading(n), n * n]))
    expect(columnsOf(await read(sheet([['t', 'U', 'I'], ...rows]))).t).toEqual(rowsOf(10, (n) => n))
  })
})

describe('few names', () => {
  const numbers = rowsOf(6, (n) => [n, reading(n), 50 - n * n, 1 / (n + 1)])

  it('name the columns that they stand over', async () => {
    expect(await namesIn(sheet([['No'], ...numbers]))).toEqual(['No', 'Column 2', 'Column 3', 'Column 4'])
    expect(await namesIn(sheet([[null, null, 'U'], ...numbers]))).toEqual(['Column 1', 'Column 2', 'U', 'Column 4'])
  })

  it('count for further trials', async () => {
    const rows = rowsOf(6, (n) => [n, 20 + n, 20.2 + n, 19.9 + n, 0.5])
    expect(await namesIn(sheet([['l', 'T'], ...rows]))).toEqual(['l', 'T', 'T 2', 'T 3', 'Column 5'])
  })

  it('count for their groups, if they are alike', async () => {
    expect(await namesIn(sheet([['20 Pa run', null, '35 Pa run'], ...numbers]))).toEqual([
      '20 Pa run',
      '20 Pa run 2',
      '35 Pa run',
      '35 Pa run 2'
    ])
  })

  it('yield to a full row of symbols below their units', async () => {
    const header = 'Position;Size of the image;;\nin cm;in cm;in cm;in cm\nP_G;G1;B1;dB1\n'
    const table = await read(header + numbers.map((row) => row.join(';')).join('\n'))
    expect(Object.keys(columnsOf(table))).toEqual(['P_G [cm]', 'G1 [cm]', 'B1 [cm]', 'dB1 [cm]'])
  })
})

describe('a sheet is turned', () => {
  it('where formulas fill a row from the rows above', async () => {
    const typed = rowsOf(7, (n) => 5 + ((n * 3) % 7))
    const halves = typed.map((value, n) => formula(`${'ABCDEFG'[n]}1/2`, value / 2))
    const table = await read(sheet([typed, halves]))
    expect(Object.values(columnsOf(table))).toEqual([typed, typed.map((value) => value / 2)])
  })

  it('under a long named sweep, though a row has no name', async () => {
    const sweep = rowsOf(10, (n) => 7.5 * n)
    const table = await read(
      sheet([
        ['U', ...sweep],
        ['I', ...rowsOf(10, reading)],
        [null, ...rowsOf(10, (n) => reading(n) + 0.1)]
      ])
    )
    expect(columnsOf(table).U).toEqual(sweep)
  })
})

it('passes over a word in the last column of a sheet', async () => {
  const rows: Cell[][] = [['t', 'U'], ...rowsOf(4, (n) => [n, reading(n)])]
  rows[2][16383] = 'slip'
  expect(await namesIn(sheet(rows))).toEqual(['t', 'U'])
})

it('reads GBK where only some of the characters are usual in names', async () => {
  const { default: iconv } = await import('iconv-lite')
  const file = iconv.encode('距离/mm,较宽暗条纹宽度/mm\n1,2\n3,5\n', 'gbk')
  expect(await namesIn(file)).toEqual(['距离', '较宽暗条纹宽度'])
})
