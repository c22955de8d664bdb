import { describe, expect, it } from 'vitest'
import { columnsOf, read, withRemedy, workbook } from './support'

const TEXT = 't (s),0,1,2,3,4\nU (V),5.1,4.2,3.3,,2.1\nΔU (V),0.1,0.1,0.1,,0.2\n'
const TURNED = { 't [s]': [0, 1, 2, 3, 4], 'U [V]': [5.1, 4.2, 3.3, null, 2.1], 'ΔU [V]': [0.1, 0.1, 0.1, null, 0.2] }

describe('a table with one quantity in each row', () => {
  it('is turned, with its units and uncertainties', async () => {
    const table = await read(TEXT)
    expect([columnsOf(table), table.columns[2].errorOf]).toEqual([TURNED, 1])
  })

  it('is turned below a title in a workbook, with a column of units', async () => {
    const rows = [['Pendulum'], [], ['l', 'cm', 10, 20, 50, 100], ['T', 's', 0.63, 0.9, 1.42, 2.01]]
    expect(columnsOf(await read(workbook({ Data: rows })))).toEqual({
      'l [cm]': [10, 20, 50, 100],
      'T [s]': [0.63, 0.9, 1.42, 2.01]
    })
  })

  it.each([30, 5000])('is turned where two bare rows have %i numbers each', async (length) => {
    const x = Array.from({ length }, (_, n) => n / 2)
    const y = x.map((value) => (value * 7) % 5)
    expect(Object.values(columnsOf(await read(`${x}\n${y}\n`)))).toEqual([x, y])
  })

  it('is turned where each line is a name, an equals sign and a list', async () => {
    expect(columnsOf(await read('x = 1, 2, 3, 4\ny = [2.5,3.5,5.5,6]\n'))).toEqual({
      x: [1, 2, 3, 4],
      y: [2.5, 3.5, 5.5, 6]
    })
  })

  it('is turned where numbered trials stand under a row of settings', async () => {
    expect(
      columnsOf(await read('m,10,20,30,40,50,60\n' + [1, 2, 3, 4, 5, 6].map((n) => `t${n},${n},8,7,9,8,12`).join('\n')))
    ).toMatchObject({
      m: [10, 20, 30, 40, 50, 60],
      t6: [6, 8, 7, 9, 8, 12]
    })
  })

  it('is turned under a row that counts the measurements', async () => {
    expect(columnsOf(await read(',1,2,3,4\nf,5,7,9,12\nU,2,3,5,6\n'))).toEqual({
      'Column 1': [1, 2, 3, 4],
      f: [5, 7, 9, 12],
      U: [2, 3, 5, 6]
    })
  })

  it('goes on below itself where x does, and not where x starts again', async () => {
    const folded = (next: string) => read(`U (V),1,2,3,4\nI (A),5,7,6,9\nU (V),${next}\nI (A),8,6,7,5\n`)
    expect(columnsOf(await folded('5,6,7,8'))).toEqual({
      'U [V]': [1, 2, 3, 4, 5, 6, 7, 8],
      'I [A]': [5, 7, 6, 9, 8, 6, 7, 5]
    })
    expect(columnsOf(await folded('1,2,3,4'))['U [V]']).toEqual([1, 2, 3, 4])
  })

  it('can be read as it stands', async () => {
    expect((await withRemedy(TEXT, /one quantity/)).columns).toHaveLength(6)
  })

  it('is turned on request where nothing shows it', async () => {
    const table = await read('1 2 3\n4 5 6\n', { quantitiesIn: 'rows' })
    expect(Object.values(columnsOf(table))).toEqual([
      [1, 2, 3],
      [4, 5, 6]
    ])
  })

  it('is not seen in a short table with a header', async () => {
    expect(Object.keys(columnsOf(await read('name,a,b,c,d,e\nAl,1,2,3,4,5\nCu,2,3,4,5,7\n')))).toEqual([
      'name',
      ...'abcde'
    ])
  })
})

describe('long rows', () => {
  const times = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110]

  it('are one column where there is only one', async () => {
    expect(columnsOf(await read(times.map((t) => t % 7).join(' ')))).toEqual({ 'Column 1': times.map((t) => t % 7) })
  })

  it('are turned under a row of times, however many wells there are', async () => {
    const wells = Array.from({ length: 96 }, (_, n) => `W${n},${times.map((t) => (t + n) % 7)}`)
    const columns = columnsOf(await read([`Time (s),${times}`, ...wells].join('\n')))
    expect(columns).toMatchObject({ 'Time [s]': times, W95: times.map((t) => (t + 95) % 7) })
  })
})

describe('a wide table', () => {
  it('is turned where its bare rows differ in size', async () => {
    const series = [
      [500, 1000, 1500, 2000, 1500, 1000, 500],
      [1.1, 1.8, 2.5, 3.2, 2.6, 1.9, 1.2]
    ]
    expect(Object.values(columnsOf(await read(series.join('\n'))))).toEqual(series)
  })

  it.each([
    ['different quantities', '1,250,0.03,17,9000,0.5\n2,260,0.04,18,9100,0.6\n'],
    ['an x and its repeated readings', '1,5.1,5.2,5.0,5.1,5.3\n10,51,52,50,53,51\n']
  ])('stays as it is where its columns are %s', async (_, file) => {
    expect((await read(file)).columns).toHaveLength(6)
  })

  it('is turned under times in hours and minutes', async () => {
    const times = ['0 h', '0 h 20 min', '0 h 40 min', '1 h', '1 h 20 min', '1 h 40 min', '2 h', '2 h 20 min']
    const readings = [0.1, 0.2, 0.4, 0.7, 1.1, 1.3, 1.4, 1.5]
    const rows = [
      ['Well', 'Content', ...times.map(() => 'Raw')],
      [null, 'Time', ...times],
      ['A01', 'Blank', ...readings.map(() => 0.1)],
      ['A02', 'Yeast', ...readings]
    ]
    const table = await read(workbook({ Plate: rows }))
    expect(columnsOf(table)).toMatchObject({ 'Time [s]': times.map((_, n) => 1200 * n), Yeast: readings })
    expect(table.notes).toHaveLength(2)
  })
})
