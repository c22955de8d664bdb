import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, withRemedy, workbook } from './support'

const lines = (length: number, lineAt: (n: number) => string): string =>
  Array.from({ length }, (_, n) => `${lineAt(n)}\n`).join('')
const namesIn = async (file: string | Buffer): Promise<string[]> => Object.keys(columnsOf(await read(file)))
const columnOf = (name: string, cells: string[]): string =>
  `n,${name},y\n${lines(cells.length, (n) => `${n},${cells[n]},${n * n + 0.5}`)}`

describe('a table of settings right above the data', () => {
  it('is a block of its own', async () => {
    const settings = 'Range  From  To  Step\n1  10.0  20.0  0.5\n2  20.0  50.0  1.5\nGain = 3\n'
    const table = await read(
      `${settings}angle  monitor  signal\n${lines(40, (n) => `${n + 0.5}  ${900 + n}  ${n * n}`)}`
    )
    expect(Object.keys(columnsOf(table))).toEqual(['angle', 'monitor', 'signal'])
    expect(columnsOf(table).signal).toEqual(Array.from({ length: 40 }, (_, n) => n * n))
    expect(notesOf(table)).toMatch(/1 more table/)
  })

  it('is one even if it is as wide', async () => {
    const settings = 'Range  From  To\n1  10.0  20.0\n2  20.0  50.0\nGain = 3\n'
    const table = await read(
      `${settings}angle  monitor  signal\n${lines(40, (n) => `${n + 0.5}  ${900 + n}  ${n * n}`)}`
    )
    expect(columnsOf(table).signal).toEqual(Array.from({ length: 40 }, (_, n) => n * n))
  })
})

describe('fractions', () => {
  it.each([
    [
      ['2', '1/2', '1.5'],
      [2, 0.5, 1.5]
    ],
    [
      ['1/16', '1/16', '3/16'],
      [0.0625, 0.0625, 0.1875]
    ],
    [
      ['1 3/8', '-2 1/4', '1/5'],
      [1.375, -2.25, 0.2]
    ],
    [
      ['1/10', '1/50', '1/250'],
      [0.1, 0.02, 0.004]
    ]
  ])('%j are numbers, with a note', async (cells, values) => {
    const table = await read(columnOf('d', cells))
    expect(columnsOf(table).d).toEqual(values)
    expect(notesOf(table)).toMatch(/read as fractions/)
  })

  it.each([
    ['d', ['1/14', '1/15', '1/16']],
    ['d', ['1/4', '2/4', '3/4']],
    ['d', ['1/2', '1/16', '12/8']],
    ['Date', ['1/2', '1/4', '1/8']]
  ])('stay text where they may be dates or counters: %s %j', async (name, cells) => {
    expect(columnsOf(await read(columnOf(name, cells)))[name]).toEqual([null, null, null])
  })
})

describe('a declared code for missing values', () => {
  it.each(['NULL.   -999.0  :no reading', '# missing = -999', 'NODATA_value -999'])(
    'empties its cells: %s',
    async (line) => {
      const table = await read(`${line}\n\nx y\n1 2.5\n2 -999\n3 4.5\n4 5.5\n`)
      expect(columnsOf(table).y).toEqual([2.5, null, 4.5, 5.5])
      expect(notesOf(table)).toMatch(/code for a missing value/)
    }
  )

  it('is not a count of missing values', async () => {
    expect(columnsOf(await read('# missing: 3\nx y\n1 2\n2 3\n3 7\n')).y).toEqual([2, 3, 7])
  })
})

describe('names', () => {
  const numbers = lines(5, (n) => `${n},${n * n + 0.5},${7.5 - n}`)

  it('may follow a section mark', async () => {
    expect(await namesIn(`~A  DEPTH  RHO  TEMP\n${numbers.replaceAll(',', '  ')}`)).toEqual(['DEPTH', 'RHO', 'TEMP'])
  })

  it.each(['t,-ln (V/V_0),sin (theta)', 'log(x),c(A),c(B)'])(
    'keep the brackets of functions and species: %s',
    async (header) => {
      expect(await namesIn(`${header}\n${numbers}`)).toEqual(header.split(','))
    }
  )

  it('may stand over rows that set up each column', async () => {
    const readings = lines(30, (n) => `${n + 0.5} ${900 + n} ${n * n} ${70 - n}`)
    expect(await namesIn(`angle mon det ref\nMode 0 1 2\nOffset 0 8.5 6.5\n${readings}`)).toEqual([
      'angle',
      'mon',
      'det',
      'ref'
    ])
  })

  it('are found under a merged title and a remark', async () => {
    const readings = [1, 2, 3, 4, 5].map((n) => [n, n * n + 0.5, 9.5 - n, 1 / n])
    const rows = [[null, 'Absorption'], [null, null, '(corrected)'], ['filter', 'depth', 'rate', 'ratio'], ...readings]
    const file = workbook({ Sheet: rows }, 'xlsx', (book) => {
      book.Sheets.Sheet['!merges'] = [{ s: { r: 0, c: 1 }, e: { r: 0, c: 3 } }]
    })
    expect(await namesIn(file)).toEqual(['filter', 'depth', 'rate', 'ratio'])
  })

  it('still give up their units', async () => {
    expect(await namesIn(`I(A),c (M),Pump log (V)\n${numbers}`)).toEqual(['I [A]', 'c [M]', 'Pump log [V]'])
  })

  it('get a note where a lone one is long enough for a title', async () => {
    const file = workbook({
      Sheet: [['No of the swing'], ...[1, 2, 3, 4, 5].map((n) => [n, n * n + 0.5, 9.5 - n, 1 / n])]
    })
    expect((await withRemedy(file, /not taken for the names/)).columns[0].name).toBe('No of the swing')
  })
})
