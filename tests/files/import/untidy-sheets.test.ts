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

  it('leaves out constants under their labels in its first column', async () => {
    const constants = [0.022, 'area', 0.0002]
    const file = sheet([['length', 't', 'U'], ...rowsOf(8, (n) => [constants[n] ?? null, n, reading(n)])])
    expect(await namesIn(file)).toEqual(['t', 'U'])
    expect(notesOf(await read(file))).toMatch(/beside the table, in A1:A4/)
  })

  it('parts a list of constants that starts in the row of names', async () => {
    const constants = [['slits', 12], ['width', 88.3], [], ['pitch', 0.07], ['error', 0.001]]
    const rows = rowsOf(6, (n) => [n, reading(n), ...(constants[n] ?? [])])
    expect(await namesIn(text([['n', 'angle', 'class', 1], ...rows]))).toEqual(['n', 'angle'])
  })

  it('leaves out numbers that start far down under no name', async () => {
    const rows = rowsOf(12, (n) => [n, reading(n), n > 7 ? 40 * n : null, n * n])
    expect(await namesIn(sheet([['t', 'U', null, 'I'], ...rows]))).toEqual(['t', 'U', 'I'])
  })

  it('keeps many short columns, as of a plate that is partly read', async () => {
    const file = withFirstRow(
      rowsOf(24, (n) => `W${n}`),
      rowsOf(24, (n) => n / 10)
    )
    expect(await namesIn(file)).toHaveLength(26)
  })

  it('keeps typed settings in its first columns', async () => {
    const rows = rowsOf(8, (n) => [...(n === 0 ? [100, 5] : [null, null]), n, reading(n)])
    expect(await namesIn(sheet([['L', 'm', 't', 'U'], ...rows]))).toEqual(['L', 'm', 't', 'U'])
  })

  it('keeps readings under no name beside each row of a shorter column', async () => {
    const rows = rowsOf(12, (n) => [n, ...(n < 5 ? [reading(n), 40 * n] : [null, null]), n * n])
    expect(await namesIn(sheet([['t', 'U', null, 'I'], ...rows]))).toEqual(['t', 'U', 'Column 3', 'I'])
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

  it('keeps a shorter run in a range, with no note on the last rows of the longer', async () => {
    const table = await read(beside(['t', 'U']), { range: 'A:E' })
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

  it('is left out where two names stand below the end of their columns', async () => {
    const lower = (n: number): Cell[] => (n === 4 ? [] : n === 5 ? ['R', 'P'] : [n - 6, 6 - n])
    const rows = rowsOf(9, (n) => [n, ...(n < 4 ? [n, -n] : lower(n))])
    expect(columnsOf(await read(sheet([['t', 'a', 'b'], ...rows]))).a.slice(4)).toEqual(rowsOf(5, () => null))
  })

  it('is named in full in the note, however many columns it has', async () => {
    const cellsAt = (n: number): (string | number)[] => rowsOf(12, (k) => (n === 4 ? `d${k} (mm)` : n + k / 8))
    const file = text([['t', ...rowsOf(12, (k) => `U${k}`)], ...rowsOf(8, (n) => [n, ...cellsAt(n)])])
    expect(notesOf(await read(file))).toMatch(/L7:L9 and M7:M9: another name/)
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

  it('gives a name to each column of the group below it', async () => {
    const rows = rowsOf(5, (n) => [n, reading(n), null, n, -reading(n)])
    const table = await read(sheet([['Cu', null, null, 'Al'], ...rows]), { range: 'A:E' })
    expect(Object.keys(columnsOf(table))).toEqual(['Cu', 'Cu 2', 'Al', 'Al 2'])
  })

  it('takes words under groups for names, even if one is a unit', async () => {
    const rows = rowsOf(5, (n) => [n, reading(n), null, n, -reading(n)])
    const header = [
      ['On', null, null, 'Off'],
      ['Level', 'Counts', null, 'Level', 'Counts']
    ]
    const table = await read(sheet([...header, ...rows]), { range: 'A:E' })
    expect(Object.keys(columnsOf(table))).toEqual(['On Level', 'On Counts', 'Off Level', 'Off Counts'])
  })

  it('tells columns under one name apart by the row below', async () => {
    const header = [
      ['', 'fall', 'fall', 'U', 'I', 'T', 'p'],
      ['drop', 'start', 'end']
    ]
    const rows = rowsOf(5, (n) => [n, reading(n), n + 9, 1.5, 2.5, 3.5, 4.5])
    expect((await namesIn(text([...header, ...rows]))).slice(0, 4)).toEqual(['drop', 'fall start', 'fall end', 'U'])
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

describe('the direction of a table', () => {
  it('is sideways under a row of wavelengths', async () => {
    const header = [
      ['Content', ...rowsOf(9, () => 'Raw')],
      ['Wavelength [nm]', ...rowsOf(9, (n) => 400 + 5 * n)]
    ]
    const samples = rowsOf(12, (sample) => [`S${sample % 6}`, ...rowsOf(9, (n) => reading(n + sample) / 50)])
    expect(columnsOf(await read(text([...header, ...samples])))['Wavelength [nm]']).toEqual(
      rowsOf(9, (n) => 400 + 5 * n)
    )
  })

  it('is upright where whole columns are calculated from a typed one', async () => {
    const rows = ['violet', 'green', 'red'].map((line, n) => [line, 190 + n, ...rowsOf(4, (k) => formula(n + k / 7))])
    expect((await read(sheet(rows))).columns[1].values).toEqual(Float64Array.of(190, 191, 192))
  })

  it('is sideways for each of two that stand side by side', async () => {
    const row = (left: string, right: string, scale: number): Cell[] => [
      left,
      ...rowsOf(5, (n) => scale * reading(n)),
      null,
      right,
      ...rowsOf(5, (n) => scale + n)
    ]
    const { blocks } = await read(sheet([row('t (s)', 'f (Hz)', 1), row('U (V)', 'I (A)', 3)]))
    expect(blocks.map(({ range }) => range)).toEqual(['A1:F2', 'H1:M2'])
  })
})

describe('runs above each other', () => {
  it('parts those that each open with the numbers of their trials', async () => {
    const run = (size: number): string =>
      text([[1, 2, 3, 4], ...rowsOf(2, (row) => rowsOf(4, (n) => size + row + n / 8))])
    const table = await read(`${run(113.1)}\n${run(20.1)}`)
    expect(columnsOf(table)['1']).toEqual([113.1, 114.1])
    expect(notesOf(table)).toMatch(/Row 1 .* was read as the names/)
  })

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

  it('points to a gap after which nothing shows that the rows go on', async () => {
    const run = (period: number): string => text(rowsOf(5, (n) => [period + (n % 3) / 10]))
    expect(notesOf(await read(`T\n${run(14)}\n${run(28)}`))).toMatch(/has a gap above row 8/)
  })

  it('has none for a gap that x steps over', async () => {
    const run = (start: number): string => text(rowsOf(5, (n) => [start + n, reading(n)]))
    expect((await read(`t,U\n${run(0)}\n${run(5)}`)).notes).toEqual([])
  })

  it('points to several constants below a short table', async () => {
    const rows = rowsOf(6, (n) => [`wire ${n}`, reading(n), 3 + n / 4, 0.5])
    const file = text([['sample', 'U', 'I', 'R'], ...rows, ['supply', 9], ['mains', 8]])
    expect((await withRemedy(file, /Rows 8 and 9 .* are unlike/)).columns[0].values).toHaveLength(6)
  })
})
