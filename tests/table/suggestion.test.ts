import { describe, expect, it } from 'vitest'
import { guessFit, tableFromImport } from '@shared/project/first-fit'
import { isGrid } from '@shared/table/column-traits'
import { describeSuggestion, suggestColumns } from '@shared/table/suggestion'
import { evenly, noisy, times } from '../engine/support/requests'
import { read } from '../files/import/support'

const ROWS = 60
const x = evenly(1, 30, ROWS)
const decay = (t: number) => 1000 * Math.exp(-t / 20)
const y = noisy(x, decay, 2)
const counter = times(ROWS, (n) => n + 1)
const noise = (size: number, seed: number) => noisy(x, () => 10 * size, size, seed)

function file(header: string, ...columns: number[][]) {
  const rows = columns[0].map((_, row) => columns.map((values) => values[row]).join(','))
  return read([header, ...rows].join('\n'))
}

async function chosen(header: string, ...values: number[][]) {
  const { columns } = await file(header, ...values)
  const { x, y, xerr, yerr } = suggestColumns(columns)!
  return [...x, y, xerr, yerr].flatMap((index) => (index === undefined ? [] : columns[index].name)).join(' | ')
}

describe('the first fit', () => {
  const frequencies = times(ROWS, (n) => 10 ** (5 - n / 10))
  const waits = times(ROWS, (n) => 3 + n + 1.15 ** n)

  it.each<[string, string, number[][], string]>([
    ['a row counter', 'Pt,U,I', [counter, x, y], 'U | I'],
    ['an uncertainty that pairs with nothing', 'U,error of the meter,I', [x, noise(0.01, 3), y], 'U | I'],
    [
      'a counter and a second clock',
      'Data_Point,Test_Time,DateTime,U',
      [counter, waits, waits.map((t) => 1.5e9 + Math.round(t)), y],
      'Test_Time | U'
    ],
    [
      'the source of an Arrhenius plot',
      'R,V,ln(R),T,1/T',
      [y, noise(1, 3), y.map(Math.log), waits, waits.map((t) => 1 / t)],
      'T | R'
    ],
    ['a second clock in minutes', 't (s),t_seg (min),U', [waits, x, y], 't | U'],
    [
      'a current that is held',
      'Time,Vf,Im,a,b,c',
      [x, y, noisy(x, () => 7, 0.001, 4), noise(1, 5), noise(1, 6), noise(1, 7)],
      'Time | Vf'
    ],
    ['a frame number that overflows', 'frame,time,U', [counter.map((n) => (n + 220) % 256), waits, y], 'time | U'],
    ['a counter under the name of its group', 'Sys obs,Sys time,U', [counter, waits, y], 'Sys time | U'],
    ['a counter with a mark after its name', 'READING:,TIME (h),U', [counter, waits, y], 'TIME | U'],
    ['an index that skips a number', 'Index,Time,U', [counter.map((n) => (n > 30 ? n + 1 : n)), waits, y], 'Time | U'],
    ['a serial number', 'S/No,t,U', [counter, x, y], 't | U'],
    ['a counter that starts again', 'No,Time,U', [counter.map((n) => 1 + ((n - 1) % 20)), waits, y], 'Time | U'],
    [
      'a second clock that is named by its unit',
      'Time,ms,U',
      [waits.map(Math.floor), waits.map((t) => 1000 * t), y],
      'Time | U'
    ],
    [
      'the clock of a mass scan',
      'Time,mass amu,p',
      [waits, counter.map((n) => 10 + ((n - 1) % 25)), y],
      'mass amu | p'
    ],
    ['a first column with no name', ',t,U', [noise(1, 3), x, y], 't | U'],
    ['the step of x', 'Time (min),Step (s),Signal', [x, noise(0.1, 3), y], 'Time | Signal'],
    [
      'the even time stamps of a log',
      'Time Stamp,Temperature,Field,Moment,Phase,Drift',
      [counter.map((n) => 4e9 + 2 * n), noise(1e-3, 3), waits, y, noise(1, 4), noise(1, 5)],
      'Field | Moment'
    ],
    ['a power of x', 'T,T^4,U', [x, x.map((value) => value ** 4), y], 'T | U'],
    ['the clock of a segment', 't (s),t_seg (s),G', [waits, x, y], 't | G'],
    ['the order of a value and its time', 'Value,Time', [y, waits.map((t, n) => t + 9 * (n % 3))], 'Time | Value'],
    ['a flag', 'mode,U,I', [times(ROWS, (n) => Number(n > 9)), x, y], 'U | I'],
    ['a dark spectrum', 'Wave,Dark,Reference,Sample', [x, noise(1, 3), noise(50, 4), y], 'Wave | Sample'],
    ['the time of a sweep', 'Time (s),Freq (Hz),Z', [waits, frequencies, y], 'Freq | Z'],
    ['the time beside a ramp', 'Temp,Time (min),Mass', [x, waits, y], 'Temp | Mass'],
    ['x in another unit', 'deg,rad,E', [x, x.map((angle) => (angle * Math.PI) / 180), y], 'deg | E']
  ])('passes over %s', async (_, header, columns, names) => {
    expect(await chosen(header, ...columns)).toBe(names)
  })

  it.each<[string, string, number[][], string]>([
    ['keeps the time of a logger', 'Time (s),Temp,Humidity', [waits, y, noise(1, 3)], 'Time | Temp'],
    ['keeps the counter of a signal with no other axis', 'Index,a,b', [counter, noise(1, 3), noise(1, 4)], 'Index | a'],
    ['keeps a reading that was set in steps of one', 'Reading (V),U,Time', [counter, y, waits], 'Reading | U'],
    ['takes a swept column as x wherever it stands', 'I,U', [noise(1, 3), x], 'U | I'],
    ['keeps a column with errors as y', 'f,U,dU', [noise(1, 3), x, noise(0.2, 4)], 'f | U | dU'],
    ['takes E for the error of Y', 'X,Y,E', [x, y, noise(0.2, 3)], 'X | Y | E'],
    ['takes Idev for the error of I', 'Q,I,Idev', [x, y, noise(0.2, 3)], 'Q | I | Idev'],
    [
      'takes an unnamed column of the size of the scatter for errors',
      '',
      [x, y, noise(0.2, 3)],
      'Column 1 | Column 2 | Column 3'
    ],
    ['takes an unnamed column of another size for a measurement', '', [x, y, noise(5, 3)], 'Column 1 | Column 2']
  ])('%s', async (_, header, columns, names) => {
    expect(await chosen(header, ...columns)).toBe(names)
  })

  it('says what it passed over, and nothing where the choice is plain', async () => {
    const said = async (header: string, ...values: number[][]) => {
      const { columns } = await file(header, ...values)
      return describeSuggestion(columns, suggestColumns(columns)!)
    }
    expect(await said('No.,U,I', counter, x, y)).toBe('Chose "I" over "U" for the first fit. "No." counts the rows.')
    expect(await said('U,I,T', x, y, noise(1, 3))).toBeUndefined()
  })

  const guess = async (header: string, ...columns: number[][]) =>
    guessFit(tableFromImport(await file(header, ...columns), 'run'))!

  it('takes two variables for a grid', async () => {
    const { dataset } = await guess(
      'u,v,z',
      times(ROWS, (n) => 2 * (n % 6)),
      times(ROWS, (n) => 3 * Math.floor(n / 6)),
      y
    )
    expect(dataset.data).toMatchObject({ x: { u: expect.any(String), v: expect.any(String) } })
  })

  it('draws log-spaced x on a logarithmic axis', async () => {
    expect([(await guess('f,Z', frequencies, y)).style, (await guess('f,Z', x, y)).style]).toEqual([
      { axes: { x: { log: true } } },
      {}
    ])
  })

  it('sees no grid in two columns that share no row', () => {
    const u = Float64Array.from([1, 2, 3, ...times(13, () => NaN)])
    const v = Float64Array.from([NaN, NaN, NaN, ...times(13, (n) => n % 3)])
    expect(isGrid(u, v)).toBe(false)
  })

  it('gives Poisson statistics to whole numbers that scatter as counts do, and to no others', async () => {
    const channels = times(400, (n) => n)
    const costAt = async (sigma: number) =>
      (await guess('', channels, noisy(channels, () => 900, sigma).map(Math.round))).dataset.cost
    expect([await costAt(30), await costAt(3)]).toEqual(['poisson', undefined])
  })
})

describe('uncertainties for the first fit', () => {
  it('follow each of three unnamed quantities', async () => {
    const all = (value: number) => x.map(() => value)
    expect(await chosen('', x, noise(0.001, 3), y, noise(0.1, 4), all(100), all(0.5))).toBe(
      'Column 1 | Column 3 | Column 2 | Column 4'
    )
  })

  it('may shorten the name of their quantity', async () => {
    expect(await chosen('t,amplitude,amp_unc', x, y, noise(0.1, 4))).toBe('t | amplitude | amp_unc')
  })
})
