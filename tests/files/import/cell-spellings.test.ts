import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, workbook } from './support'

const ownersOf = async (text: string): Promise<(number | undefined)[]> =>
  (await read(text)).columns.map(({ errorOf }) => errorOf)

describe('angles', () => {
  it('reads minutes and seconds, and says so', async () => {
    const table = await read("n;a\n1;52'30''\n2;53'\n3;45''\n")
    expect(columnsOf(table)['a [′]']).toEqual([52.5, 53, 0.75])
    expect(notesOf(table)).toMatch(/were read as minutes and seconds/)
  })

  it('converts minutes among degrees, whichever marks were typed', async () => {
    const table = await read("n;a\n1;52º30´\n2;53°15′\n3;30'\n4;1° 0' 36''\n")
    expect(columnsOf(table)['a [°]']).toEqual([52.5, 53.25, 0.5, 1.01])
  })

  it('takes no closing quote for minutes', async () => {
    expect((await read("n,a\n1,'12'\n2,'13'\n")).columns[1].unit).toBe('')
  })
})

describe('lists in one cell', () => {
  it('gives each place a column', async () => {
    const table = await read('n,p\n1,"[1.57, 0.02]"\n2,"[1.61, 0.03]"\n')
    expect(columnsOf(table)).toEqual({ n: [1, 2], 'p 1': [1.57, 1.61], 'p 2': [0.02, 0.03] })
    expect(notesOf(table)).toMatch(/split into 2 columns/)
  })

  it('takes what looks like thousands for a list among other lists', async () => {
    const table = await read('n;T\n1;973 947\n2;1110 1070 1041 1030\n3;820 815 801\n')
    expect(columnsOf(table)['T 2']).toEqual([947, 1070, 815])
  })

  it('keeps thousands beside one slip', async () => {
    const table = await read('n;T\n1;1 200\n2;1 30\n3;1 400\n4;1 500\n')
    expect(columnsOf(table).T).toEqual([1200, null, 1400, 1500])
  })

  it('leaves long lists as text, with a note', async () => {
    const list = Array.from({ length: 20 }, (_, n) => n / 4).join(' ')
    expect(
      notesOf(
        await read(
          workbook({
            A: [
              ['n', 'trace'],
              [1, list],
              [2, list]
            ]
          })
        )
      )
    ).toMatch(/hold lists of numbers.*stay text/)
  })

  it.each(['(1, 2.5)\n(2, 3.5)\n(3, 4.5)\n', '[[1.  2.5]\n [2.  3.5]\n [3.  4.5]]\n'])(
    'reads rows in brackets: %j',
    async (text) => {
      expect(columnsOf(await read(text))).toEqual({ 'Column 1': [1, 2, 3], 'Column 2': [2.5, 3.5, 4.5] })
    }
  )
})

describe('sentences among the numbers', () => {
  it.each([
    't U\n1 2.4\n2 4.8\n10 minutes pause as the lamp was 2 hot\n3 6.3\n4 8.7\n',
    't,U\n1,2.4\n2,4.8\n5 min later, 20 degrees\n3,6.3\n4,8.7\n'
  ])('leaves out a remark that opens with a number: %j', async (text) => {
    const table = await read(text)
    expect(columnsOf(table)).toEqual({ t: [1, 2, 3, 4], U: [2.4, 4.8, 6.3, 8.7] })
    expect(notesOf(table)).toMatch(/Left out row 4/)
  })

  it('keeps a remark after a measurement in one cell', async () => {
    const { columns } = await read('t U\n1 2.4\n2 4.8 bumped the table 3 times\n3 6.3\n4 8.7\n')
    expect(columns.map(({ text }) => text?.[1])).toEqual([undefined, undefined, 'bumped the table 3 times'])
  })
})

describe('uncertainties', () => {
  it('pairs cm³ with mL', async () => {
    expect(await ownersOf('V (mL),V error (cm³)\n10,0.1\n20,0.2\n')).toEqual([undefined, 0])
  })

  it('says why one in a foreign unit is not used', async () => {
    expect(notesOf(await read('V (mL),V error (g)\n10,0.1\n20,0.2\n'))).toMatch(/g cannot be converted to mL/)
  })

  it('does not pair by place what dwarfs the values', async () => {
    const table = await read('x,1/N,sigma\n1,0.001,8.6\n2,0.002,5.1\n')
    expect(table.columns[2].errorOf).toBeUndefined()
    expect(notesOf(table)).toMatch(/far larger than the values/)
  })

  it('goes by the whole name, and its case', async () => {
    expect(await ownersOf('v,v_rel,v_rel_err\n1,5,0.1\n2,6,0.1\n')).toEqual([undefined, undefined, 1])
    expect(await ownersOf('f,u_a,A\n1,5,30\n2,6,20\n')).toEqual([undefined, undefined, undefined])
  })
})

describe('a single column', () => {
  const file = (valueAt: (n: number) => number): string =>
    `U (V)\n${Array.from({ length: 80 }, (_, n) => valueAt(n).toFixed(2)).join('\n')}\n`

  it('gets sample numbers if it is a waveform', async () => {
    expect(Object.keys(columnsOf(await read(file((n) => Math.sin(n / 5)))))).toEqual(['Sample', 'U [V]'])
  })

  it('stays alone if its readings scatter', async () => {
    expect((await read(file((n) => Math.sin(n * n)))).columns).toHaveLength(1)
  })
})

describe('a unit in letters that look alike', () => {
  it('is one unit in Latin and Cyrillic', async () => {
    const { columns } = await read('n;U\n1;4 \u0412\n2;6 B\n3;8 B\n')
    expect(Array.from(columns[1].values)).toEqual([4, 6, 8])
  })
})
