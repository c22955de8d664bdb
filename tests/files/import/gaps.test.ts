import { describe, expect, it } from 'vitest'
import { type Cell, columnsOf, notesOf, read, withRemedy, workbook } from './support'

const ROWS = 8
const formula = (v: number): Cell => ({ t: 'n', v, f: '1+1' })
const reading = (n: number): number => 2 * n + (n % 3) / 4
const scattered = (n: number): number => 5 + (n % 3)

/** A table of t and U, an empty column, and further cells. */
function beside(names: Cell[], cellsAt: (n: number) => Cell[]): Buffer {
  const rows = Array.from({ length: ROWS }, (_, n) => [n, reading(n), null, ...cellsAt(n)])
  return workbook({ Sheet: [['t', 'U', null, ...names], ...rows] })
}

const namesIn = async (file: Buffer): Promise<string[]> => Object.keys(columnsOf(await read(file)))

describe('beyond an empty column', () => {
  it.each<[string, Cell[], (n: number) => Cell[]]>([
    ['calculations with no name', [], (n) => [formula(-n), formula(n * n)]],
    ['a further run', ['t', 'U'], (n) => [scattered(n), -n]],
    ['a table with its own sweep', ['f', 'gain'], (n) => [10 * n, scattered(n)]],
    ['a table with other rows', ['a', 'b'], (n) => (n < 5 ? [scattered(n), -n] : [])],
    ['typed columns further off', [null, 'a', 'b'], (n) => [null, scattered(n), -n]]
  ])('leaves out and offers %s', async (_, names, cellsAt) => {
    const file = beside(names, cellsAt)
    expect(await namesIn(file)).toEqual(['t', 'U'])
    expect((await withRemedy(file, /left out 1 more table/)).columns).toHaveLength(2)
  })

  it.each<[string, (n: number) => Cell[]]>([
    ['readings with no x of their own', (n) => [scattered(n), -n]],
    ['named calculations', (n) => [formula(10 * n), formula(n * n)]]
  ])('keeps %s', async (_, cellsAt) => {
    expect(await namesIn(beside(['a', 'b'], cellsAt))).toEqual(['t', 'U', 'a', 'b'])
  })

  it('opens the first of several runs, though a later one is longer', async () => {
    const file = beside(['t', 'U'], (n) => [n, -n])
    const shortened = workbook({
      Sheet: [
        ['t', 'U', null, 't', 'U'],
        [1, 5, null, 1, 7],
        [2, 6, null, 2, 8],
        [null, null, null, 3, 9]
      ]
    })
    expect(columnsOf(await read(file)).U[1]).toBe(reading(1))
    expect(columnsOf(await read(shortened)).U).toEqual([5, 6])
  })

  it('leaves out calculations that start level with the names', async () => {
    expect(await namesIn(beside([0, 0], (n) => [formula(n + 1), formula(n * n)]))).toEqual(['t', 'U'])
  })

  it('keeps a setting at the head of each group of rows', async () => {
    const table = await read(beside([], (n) => (n % 4 === 0 ? [20 + n] : [])))
    expect(columnsOf(table)['Column 3']).toEqual([20, null, null, null, 24, null, null, null])
    expect(notesOf(table)).not.toMatch(/Left out/)
  })

  it('keeps a rising signal in a log that ends in mid-line', async () => {
    const rows = Array.from({ length: 20 }, (_, n) => `${n},${reading(n)},,${Math.sqrt(n + 1)},${scattered(n)}`)
    const table = await read(['t,U,,T,p', ...rows, '20,40.5'].join('\n'))
    expect(Object.keys(columnsOf(table))).toEqual(['t', 'U', 'T', 'p'])
  })

  it('keeps the numbers of a text that has a field empty throughout', async () => {
    expect((await read('1,2.5,,10,4\n2,3.5,,20,3\n3,5.5,,30,7\n4,6.5,,40,1\n5,7.5,,50,2\n')).columns).toHaveLength(4)
  })
})

describe('right after the last name', () => {
  const withThird = (cellAt: (n: number) => Cell): Buffer =>
    workbook({ Sheet: [['t', 'U'], ...Array.from({ length: ROWS }, (_, n) => [n, reading(n), cellAt(n)])] })

  it('leaves out a column of formulas, and keeps it on request', async () => {
    const file = withThird((n) => formula(n * n))
    expect(await namesIn(file)).toEqual(['t', 'U'])
    expect((await withRemedy(file, /side calculations in C2:C9/)).columns).toHaveLength(3)
  })

  it('keeps typed readings', async () => {
    expect(await namesIn(withThird(scattered))).toEqual(['t', 'U', 'Column 3'])
  })
})
