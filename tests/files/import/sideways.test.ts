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
