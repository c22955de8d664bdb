import { describe, expect, it } from 'vitest'
import { type Cell, columnsOf, notesOf, read, withRemedy, workbook } from './support'

const sheet = (rows: Cell[][]): Buffer => workbook({ Sheet: rows })
const formula = (v: number): Cell => ({ t: 'n', v, f: '1+1' })
const rowsOf = <Row>(length: number, rowAt: (n: number) => Row): Row[] => Array.from({ length }, (_, n) => rowAt(n))
const text = (rows: (string | number)[][]): string => `${rows.map((row) => row.join()).join('\n')}\n`
const namesIn = async (file: string | Buffer): Promise<string[]> => (await read(file)).columns.map(({ name }) => name)
const reading = (n: number): number => 2 * n + (n % 3) / 4

describe('what stands beside a table', () => {
  const withFirstRow = (names: string[], cells: Cell[]): Buffer =>
    sheet([['t', 'U', ...names], ...rowsOf(8, (n) => [n, reading(n), ...(n === 0 ? cells : [])])])

  it('leaves out constants and results in its last columns, and keeps them on request', async () => {
    const file = withFirstRow(['mass', 'slope'], [0.3, formula(2)])
    expect(await namesIn(file)).toEqual(['t', 'U'])
    expect((await withRemedy(file, /constants and results beside the table, in C1:D2/)).columns).toHaveLength(4)
  })

  it('keeps one typed constant, and uncertainties that are written once', async () => {
    expect(await namesIn(withFirstRow(['I'], [100]))).toEqual(['t', 'U', 'I'])
    expect(await namesIn(withFirstRow(['dt', 'dU'], [0.1, 0.2]))).toContain('U uncertainty')
  })

  it('leaves out a few formulas under no name', async () => {
    const rows = rowsOf(8, (n) => [n, reading(n), n % 3 === 1 ? formula(n) : null, n * n])
    expect(await namesIn(sheet([['t', 'U', null, 'I'], ...rows]))).toEqual(['t', 'U', 'I'])
  })

  const beside = (names: string[]): Buffer =>
    sheet([
      ['t', 'U', null, ...names],
      ...rowsOf(9, (n) => [n, reading(n), null, ...(n < 5 ? [10 * n, 7 - n * n] : [])])
    ])

  it('parts a table with its own names and length', async () => {
    expect(await namesIn(beside(['f', 'gain']))).toEqual(['t', 'U'])
  })

  it('keeps a shorter run, with no note on the last rows of the longer', async () => {
    const table = await read(beside(['t', 'U']))
    expect(table.columns).toHaveLength(4)
    expect(table.notes).toEqual([])
  })

  it('opens a named table before a larger scratch area', async () => {
    const named = [['t', 'U'], ...rowsOf(6, (n) => [n, reading(n)])]
    const scratch = rowsOf(14, (n) => [null, null, null, n / 7, formula(n * n), formula(-n)])
    expect(await namesIn(sheet([...named, [], [], ...scratch]))).toEqual(['t', 'U'])
  })
})

describe('another table under some of the columns', () => {
  it('is left out from a name with a unit on', async () => {
    const rows = rowsOf(8, (n) => [n, reading(n), n === 4 ? 'depth (mm)' : n])
    const table = await read(text([['t', 'U', 'I'], ...rows]))
    expect(columnsOf(table).I).toEqual([0, 1, 2, 3, null, null, null, null])
    expect(notesOf(table)).toMatch(/C7:C9: another name stands above/)
  })

  const withWords = (after: (n: number) => number[]): string =>
    text([
      ['t', 'U', 'a', 'b'],
      ...rowsOf(8, (n) => [n, reading(n), ...(n < 4 ? [n, -n] : n > 4 ? after(n) : ['R', 'P'])])
    ])

  it('is left out where two names stand over numbers of another size', async () => {
    expect(columnsOf(await read(withWords((n) => [100 * n, 50 * n]))).a.slice(4)).toEqual([null, null, null, null])
  })

  it('is no table where the readings go on', async () => {
    expect(columnsOf(await read(withWords((n) => [n, -n]))).a.slice(4)).toEqual([null, 5, 6, 7])
  })
})

describe('headers', () => {
  it('finds names far above the numbers of a workbook', async () => {
    expect(await namesIn(sheet([['t', 'U'], ...rowsOf(20, () => []), ...rowsOf(5, (n) => [n, reading(n)])]))).toEqual([
      't',
      'U'
    ])
  })

  it('takes no lone setting for a name', async () => {
    expect(await namesIn(`,#range=500(mV)\n#size=4\n${text(rowsOf(4, (n) => [n, reading(n)]))}`)).toEqual([
      'Column 1',
      'Column 2'
    ])
  })

  it('keeps a first reading that has a word for its x', async () => {
    const table = await read(text([['before', 0.64, 0.47], ...rowsOf(6, (n) => [n, 0.63 - n / 50, 0.48 + n / 50])]))
    expect(table.columns[1].values[0]).toBe(0.64)
  })

  it('says where a text has fewer names than columns', async () => {
    expect(notesOf(await read(text([['t', 'U', 'I'], ...rowsOf(4, (n) => [n + 0.5, 1.5, 2.5, n])])))).toMatch(
      /3 names for 4 columns/
    )
  })
})

describe('runs above each other', () => {
  it('parts those whose clock starts again', async () => {
    const run = (title: string): string =>
      `${title}\n\n${text([['Time', 'A1'], ...rowsOf(4, (n) => [`0:0${n}:00`, reading(n)])])}\n`
    expect((await read(run('Read 1') + run('Read 2'))).columns[0].values).toHaveLength(4)
  })

  it('parts a single column where its title is taken up again', async () => {
    const run = (period: number): string => text(rowsOf(5, (n) => [period + (n % 3) / 10]))
    expect((await read(`Time of 10 swings\n${run(14)}now 20 swings\n${run(28)}`)).columns[0].values).toHaveLength(5)
  })

  it('leaves out markers with several negative codes', async () => {
    const rows = rowsOf(30, (n) => (n === 10 || n === 20 ? [-3, 1] : [n + 0.5, reading(n) + 0.1]))
    expect((await read(text([['t', 'T'], ...rows, [-1, 25.5]]))).columns[0].values).toHaveLength(28)
  })
})

describe('notes on doubtful rows', () => {
  it('points to constants that fit the order of x', async () => {
    const rows = rowsOf(9, (n) => [n + 1, 20 + reading(n)])
    expect(notesOf(await read(text([['x', 'y'], [0.1, 0.05], ...rows])))).toMatch(/Row 2 .* is unlike/)
  })

  it('has none for a curve that opens steeply', async () => {
    const diode = [0.1, 1.6, 3.7, 12, 34, 44, 61, 80].map((current) => [
      current,
      (1 + Math.log(current) / 3).toFixed(2)
    ])
    expect((await read(text([['I', 'U'], ...diode]))).notes).toEqual([])
  })

  it('points to readings below the end of x', async () => {
    const file = text([['n', 't'], ...rowsOf(8, (n) => [n < 5 ? n : '', 19 + (n % 3) / 10])])
    expect((await withRemedy(file, /first column ends above rows 7, 8 and 9/)).columns[0].values).toHaveLength(5)
  })

  it('points to a gap after which the numbers have another size', async () => {
    const run = (period: number): string => text(rowsOf(5, (n) => [period + (n % 3) / 10]))
    expect(notesOf(await read(`T\n${run(14)}\n${run(28)}`))).toMatch(/change in size after a gap above row 8/)
  })
})
