import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, withRemedy } from './support'

const x = Array.from({ length: 12 }, (_, n) => 400 + 2 * n)
const y = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8]
const z = y.map((value) => 50 - value)
const inTurn = (...series: number[][]) => series[0].flatMap((_, n) => series.map((values) => values[n]))
const lines = (values: (number | string)[]) => values.join('\n')

describe('series that take turns in one column', () => {
  it.each([
    ['x and y', [x, y]],
    ['y before x', [y, x]],
    ['three series', [x, y, z]],
    ['an uneven x', [x.map((value, n) => value + n * n), y]],
    ['two channels with no x', [z, y]]
  ])('get a column each: %s', async (_, series) => {
    const table = await read(lines(['# Untitled', ...inTurn(...series)]))
    expect(Object.values(columnsOf(table))).toEqual(series)
    expect(notesOf(table)).toContain(`${series.length} series that take turns`)
  })

  it('end in an empty cell where the last round is cut short', async () => {
    const table = await read(lines(inTurn(x, y).slice(0, -1)))
    expect(Object.values(columnsOf(table))).toEqual([x, [...y.slice(0, -1), null]])
  })

  it('can be read as one', async () => {
    expect(Object.values(columnsOf(await withRemedy(lines(inTurn(x, y)), /take turns/)))).toEqual([inTurn(x, y)])
  })

  it.each([
    ['the turning points of a swing', inTurn(...[1, -1].map((side) => x.map((_, n) => 20 + side * 5 * 0.8 ** n)))],
    ['a column with a unit', ['U (V)', ...inTurn(x, y)]],
    ['a number too many before the first x', [7, ...inTurn(x, y)]]
  ])('stay whole, with a note: %s', async (_, values) => {
    const table = await read(lines(values))
    expect([table.columns.length, notesOf(table)]).toEqual([1, expect.stringContaining('were read as one')])
  })

  it.each([
    ['repeated readings', [...y, ...[...y].reverse()]],
    ['an angle that wraps round', Array.from({ length: 20 }, (_, n) => (n * 127) % 360)],
    ['sorted readings', inTurn(x, x)]
  ])('are not seen in %s', async (_, values) => {
    const table = await read(lines(values))
    expect([table.columns.length, notesOf(table)]).toEqual([1, ''])
  })
})
