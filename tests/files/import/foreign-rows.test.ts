import { describe, expect, it } from 'vitest'
import { each, XY } from './cases'
import { type Cell, columnsOf, notesOf, read, withRemedy, workbook } from './support'

const series = <T>(length: number, at: (n: number) => T): T[] => Array.from({ length }, (_, n) => at(n))
const counts = series(20, (n) => 900 + ((n * 37) % 101))
const a = series(10, (n) => (1005 + 10 * ((n * 7) % 10)) / 100)
const b = series(10, (n) => (305 + 10 * ((n * 3) % 10)) / 100)
const PAIRS = a.map((value, n) => `${value},${b[n]}`).join('|')
const unnamed = (values: number[]) => ({ 'Column 1': values })

describe('a number at an end of a single column', () => {
  const file = (...values: number[]) => values.join('|')
  const decay = series(12, (n) => 3 ** (11 - n))

  each([
    ['is left out as a small fraction above counts', file(2.1, ...counts), unnamed(counts), /Left out row 1 /],
    ['is left out with a second setting', file(0.5, 30.25, ...counts), unnamed(counts), /Left out rows 1 and 2 /],
    ['is left out as the count of the readings', file(20, ...counts), unnamed(counts), /Left out row 1 /],
    ['is doubted as a fraction among counts', file(950.5, ...counts), unnamed([950.5, ...counts]), /Row 1 .*unlike/],
    ['is doubted under a name', `n|${file(2.1, ...counts)}`, { n: [2.1, ...counts] }, /Row 2 .*unlike/],
    ['is doubted as an end mark', file(...a, -1), unnamed([...a, -1]), /Row 11 .*unlike/],
    ['is doubted as the sum', file(12, 15, 11, 19, 57), unnamed([12, 15, 11, 19, 57]), /Row 5 .*mean or sum/],
    ['is plain at the top of a steep decay', file(...decay), unnamed(decay)]
  ])

  it('comes back with one click', async () => {
    expect(columnsOf(await withRemedy([2.1, ...counts].join('\n'), /Left out/))).toEqual(unnamed([2.1, ...counts]))
  })

  it('goes with its neighbour in one click', async () => {
    const text = ['n', 0.5, 300, ...counts].join('\n')
    expect(columnsOf(await withRemedy(text, /Rows 2 and 3 .*unlike/))).toEqual({ n: counts })
  })
})

describe('a row at an end of a table', () => {
  const lettered = PAIRS.split('|').map((pair, n) => `${'ABCDEFGHIJ'[n]},${pair}`)

  each([
    ['is left out where it states the size', `10,2|${PAIRS}`, { 'Column 1': a, 'Column 2': b }, /Left out row 1 /],
    ['is doubted far from the rest', `a,b|0.01,0.05|${PAIRS}`, { a: [0.01, ...a], b: [0.05, ...b] }, /Row 2 .*unlike/],
    [
      'is doubted with its neighbour',
      `a,b|${PAIRS}|0.3,0.2|0.1,0.4`,
      { a: [...a, 0.3, 0.1], b: [...b, 0.2, 0.4] },
      /Rows 12 and 13 .*unlike/
    ],
    [
      'is doubted as padding',
      'x,y|1,2.5|2,3.5|3,5.5|0,0|0,0|0,0|0,0',
      { x: [...XY.x, 0, 0, 0, 0], y: [...XY.y, 0, 0, 0, 0] },
      /Rows 5, 6, 7 and 8 .*unlike/
    ],
    ['is plain with one odd reading', `a,b|10.5,70|${PAIRS}`, { a: [10.5, ...a], b: [70, ...b] }],
    ['is left out by a label on its right', `a,b|${PAIRS}|10.4,3.6,mean`, { a, b }, /row 12 .*mean or sum/],
    ['is left out by labels above it', `a,b|${PAIRS}|mean,mean|10.4,3.6`, { a, b }, /rows 12 and 13 .*mean or sum/],
    // Ten steps of 0.1 have the standard deviation 0.1 √(10 · 11 / 12) = 0.303.
    ['is left out as the spread below the mean', `a|${a.join('|')}|10.5|0.303`, { a }, /rows 12 and 13 .*mean or sum/]
  ])

  it.each(['Среднее', '平均值', 'Średnia', 'Média', 'Totale', 'x̄'])('is left out under the label %s', async (label) => {
    const table = await read(['run,a,b', ...lettered, `${label},10.4,3.6`].join('\n'))
    expect(columnsOf(table)).toMatchObject({ a, b })
    expect(notesOf(table)).toMatch(/row 12 .*mean or sum/)
  })

  it('is doubted where it is named for an uncertainty', async () => {
    const text = ['run,a,b', ...lettered, 'uncertainty,10.4,3.6'].join('\n')
    expect(columnsOf(await withRemedy(text, /Row 12 .*unlike/))).toMatchObject({ a, b })
  })
})

describe('a row in the middle of a table', () => {
  each([
    [
      'is doubted as whole numbers far from all readings',
      `a,b|${PAIRS}|0,0|${PAIRS}`,
      { a: [...a, 0, ...a], b: [...b, 0, ...b] },
      /out of line in row 12 /
    ],
    ['is plain as whole numbers near them', `a,b|${PAIRS}|11,4|${PAIRS}`, { a: [...a, 11, ...a], b: [...b, 4, ...b] }],
    [
      'is left out as the mean of its group',
      'x,y|1,2.5|2,3.5|3,5.5|,3.833|4,7|5,8|6,9',
      { x: [1, 2, 3, 4, 5, 6], y: [...XY.y, 7, 8, 9] },
      /row 5 .*mean or sum/
    ]
  ])
})

describe('rows that interrupt a sweep', () => {
  const t = series(30, (n) => 0.25 + n / 2)
  const U = series(30, (n) => 1.5 + ((n * 7) % 11))
  const rows = (from: number, to: number) => series(to - from, (n) => `${t[from + n]},${U[from + n]}`).join('|')
  const marked = `t,U|${rows(0, 10)}|-2,1|${rows(10, 20)}|-2,2|${rows(20, 30)}|-2,3`
  const swapped = { x: [1, 2, 3, 5, 4, 6, 7, 8, 9], y: b.slice(1) }

  each([
    ['are all left out and named as markers', marked, { t, U }, /^Left out rows 12, 23 and 34 .*marker[^\n]*$/],
    ['may come first', `t,U|-2,0|${rows(0, 10)}|-2,1|${rows(10, 30)}`, { t, U }, /^Left out rows 2 and 13 [^\n]*$/],
    [
      'stay with a note where one could be a slip',
      `t,U|${rows(0, 10)}|52.5,4.5|${rows(10, 30)}`,
      { t: [...t.slice(0, 10), 52.5, ...t.slice(10)], U: [...U.slice(0, 10), 4.5, ...U.slice(10)] },
      /out of line in row 12 /
    ],
    ['are plain where two were swapped', `x,y|${swapped.x.map((x, n) => `${x},${swapped.y[n]}`).join('|')}`, swapped]
  ])

  it('come back with one click', async () => {
    const table = await withRemedy(marked.replaceAll('|', '\n'), /marker/)
    expect(columnsOf(table).t.filter((value) => value === -2)).toHaveLength(3)
  })
})

describe('a few cells beside a long table', () => {
  function sheet(name: Cell) {
    const beside: Cell[] = [null, 950.5]
    return workbook({ S: [['t', 'N', name], ...counts.map((value, n) => [n, value, beside[n] ?? null])] })
  }

  it('are left out where their column has no name, and come back with one click', async () => {
    const table = await read(sheet(null))
    expect(columnsOf(table)).toEqual({ t: series(20, (n) => n), N: counts })
    expect(notesOf(table)).toMatch(/^Left out the side calculations in C3[^\n]*$/)
    expect((await withRemedy(sheet(null), /side calculations/)).columns.map(({ name }) => name)).toEqual([
      't',
      'N',
      'Column 3'
    ])
  })

  it('stay under a name', async () => {
    expect(columnsOf(await read(sheet('result'))).result[1]).toBe(950.5)
  })
})

describe('a tag that opens the data', () => {
  each([
    ['may have the names on its line', 'X:1,0|<data>:    x    y|   1   2.5|   2   3.5|   3   5.5', XY],
    ['may be a plain word', 'Data:   x   y|1 2.5|2 3.5|3 5.5', XY]
  ])
})
