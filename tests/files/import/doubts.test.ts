import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, withRemedy } from './support'

type Row = (string | number)[]

const rowsOf = (length: number, rowAt: (n: number) => Row): Row[] => Array.from({ length }, (_, n) => rowAt(n))
const text = (rows: Row[], separator = ','): string => `${rows.map((row) => row.join(separator)).join('\n')}\n`
/** Repeated readings, which scatter in no order. */
const near = (size: number, n: number): number => Number((size * (1 + ((n * 7) % 11) / 500)).toFixed(3))
const line = (length: number, start = 1): Row[] => rowsOf(length, (n) => [n + start, 2 * (n + start) + 5.1])
const replicates = (length: number, size: number): Row[] =>
  rowsOf(length, (n) => [near(size, n), near(2 * size, n + 3)])
const XY = ['x', 'y']
const withThird = (cellAt: (n: number) => string | number): Row[] => [
  ['x', 'y', 'z'],
  ...line(12).map((row, n) => [...row, cellAt(n)])
]

describe('numbers that may be foreign get a note', () => {
  it.each<[string, Row[], RegExp]>([
    ['uncertainties below a few readings', [XY, ...replicates(5, 10), [0.05, 0.05]], /Row 7 .* is unlike/],
    ['a count above a few readings', [['g'], [100], ...rowsOf(5, (n) => [near(9.8, n)])], /Row 2 .* is unlike/],
    ['a slope and an offset below a line', [XY, ...line(8), [2.01, 4.98]], /Row 10 .* is unlike/],
    [
      'constants that keep neither to the steps nor to the trend',
      [XY, [0.25, 9.81], ...line(12)],
      /Row 2 .* is unlike/
    ],
    [
      'numbers that name the columns',
      [[0, 10, 20], ...rowsOf(12, (n) => [400 + n, near(1, n), near(1, n + 1)])],
      /Row 1 .* is unlike/
    ],
    [
      'a result past a hole in a short column',
      withThird((n) => (n < 6 ? near(20, n) : n === 9 ? 20.1 : '')),
      /ends in C11,/
    ],
    [
      'a result right below a short column',
      withThird((n) => (n < 6 ? near(20, n) : n === 6 ? 0.03 : '')),
      /ends in C8,/
    ],
    ['a constant between the rows', [XY, ...line(5), ['', 0.002], ...line(5, 6)], /stands alone in row 7 /],
    ['the number of a run', [XY, ...line(6), [2], ...line(6)], /stands alone in row 8 /],
    [
      'a row with a separator too many',
      withThird((n) => (n === 5 ? '3.5,20.5' : near(20, n))),
      /past the last name in row 7 /
    ],
    [
      'rows that a separator opens',
      [XY, ...line(5).map((row) => ['', ...row]), ...line(7, 6)],
      /past the last name in rows 2, /
    ],
    ['a first row with another separator', [['0 5.1'], ...line(20)], /row 1 .* another separator/],
    [
      'labelled rows above a remark',
      [['A', 1.2, 2.2], ['B', 1.3, 2.4], ['series two'], [], ...replicates(20, 1).map((row, n) => [`C${n}`, ...row])],
      /Left out rows 1 and 2 /
    ]
  ])('for %s', async (_, rows, note) => {
    expect(notesOf(await read(text(rows), { separator: 'comma' }))).toMatch(note)
  })

  it('for a second series with no gap above it, which one click leaves out', async () => {
    const file = text([XY, ...replicates(8, 10), ...replicates(8, 300)])
    expect((await withRemedy(file, /change in size in row 10/)).columns[0].values).toHaveLength(8)
  })
})

describe('measurements get no note', () => {
  it.each<[string, Row[]]>([
    ['a point that fills in the sweep', [XY, ...line(8), [2.5, 10.1]]],
    ['a zero reading', [XY, [0, 0], ...rowsOf(8, (n) => [10 + n, near(50, n)])]],
    ['an x whose reading is missing', [XY, ...line(5), [6, ''], ...line(5, 7)]],
    ['a column that ends early', withThird((n) => (n < 6 ? near(20, n) : ''))],
    ['a step over time', [XY, ...rowsOf(16, (n) => [n, near(n < 8 ? 1 : 300, n)])]]
  ])('for %s', async (_, rows) => {
    expect((await read(text(rows))).notes).toEqual([])
  })
})

describe('the column numbers that pandas writes', () => {
  it('are names, with a note', async () => {
    const table = await read(text([[0, 1], ...replicates(10, 5)]))
    expect(columnsOf(table)['0']).toHaveLength(10)
    expect(notesOf(table)).toMatch(/Row 1 .* was read as the names/)
  })

  it('are data where they open a sweep', async () => {
    const decay = rowsOf(10, (n) => [n / 2, 2 ** -n])
    expect((await read(text(decay))).columns[0].values).toHaveLength(10)
  })
})

it('takes no readings with another separator for names', async () => {
  const table = await read(text(line(2), ';') + text(line(20, 3)))
  expect(Object.keys(columnsOf(table))).toEqual(['Column 1', 'Column 2'])
  expect(notesOf(table)).toMatch(/rows 1 and 2 .* another separator/)
})

it('says that decimal commas may have been taken for separators', async () => {
  expect(notesOf(await read(text(rowsOf(6, (n) => [9, 80 + n, 20, `0${n}`]))))).toMatch(/cut at every comma/)
})

it('reads an exponent after a space', async () => {
  expect(columnsOf(await read(text([XY, [1, '4.15 e-3'], [2, '4.5 e-3']], '\t'))).y).toEqual([0.00415, 0.0045])
})

it('takes names from the brackets after a keyword', async () => {
  const table = await read(`*BLOCK 1  ( Time[ns]  Photons )\n${text(line(5))}`)
  expect(Object.keys(columnsOf(table))).toEqual(['Time [ns]', 'Photons'])
})
