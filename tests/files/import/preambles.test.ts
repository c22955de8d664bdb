import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, withRemedy, workbook } from './support'

const lines = (length: number, lineAt: (n: number) => string): string =>
  Array.from({ length }, (_, n) => `${lineAt(n)}\n`).join('')
const namesIn = async (file: string | Buffer): Promise<string[]> => Object.keys(columnsOf(await read(file)))

describe('numbered entries', () => {
  const numbers = lines(5, (n) => `${n} ${n * n + 0.5}`)

  it.each([
    '# name 0 = depth [m]\n# name 1 = T [K]\n# span 0 = 0, 4.0e+00\n# span 1 = 0.5, 1.6e+01\n*END*\n',
    `# name 0 = depth [m]\n# name 1 = T [K]\n${lines(300, () => '# <sensor/>')}`,
    '# col1=depth (m), col2=T (K)\n',
    'Column[1] name: depth (m)\nColumn[2] name: T (K)\n\n'
  ])('name the columns (%#)', async (preamble) => {
    expect(await namesIn(preamble + numbers)).toEqual(['depth [m]', 'T [K]'])
  })

  it('that set up channels name nothing', async () => {
    expect(await namesIn(`# CH1: 2 V/div\n# CH2: OFF\n${numbers}`)).toEqual(['Column 1', 'Column 2'])
  })
})

describe('above a table', () => {
  it('lines of bare settings in other lengths are no rows', async () => {
    const table = await read(`7\n0,30,0,0\n21.5,0.2,1,1.5\n0\n${lines(30, (n) => `5,${-20 + n / 2 + 0.1}`)}`)
    expect(table.columns.map(({ values }) => values.length)).toEqual([30, 30])
    expect(notesOf(table)).toMatch(/Left out/)
  })

  it('a first reading that opens with a word is no header, though blank rows surround it', async () => {
    const rows = [0, 1, 2, 3, 4].map((n) => [n, 0.81 - n / 100, 0.32 + n / 100])
    const file = workbook({ Sheet: [['t', 'Ua', 'Ub'], [], ['before', 0.82, 0.31], [], ...rows] })
    expect(columnsOf(await read(file)).Ua.slice(0, 2)).toEqual([0.82, 0.81])
  })

  it('prose is no name, and the few numbers below it lose to a named table', async () => {
    const prose = 'To find the mean of the numbers below, click on an empty cell and type the formula that you know'
    const file = workbook({
      Lesson: [[prose], [3], [5], [4], [8], [6], [7]],
      Data: [['F', 's'], ...[2, 4, 6, 8, 10].map((n) => [n, n / 3])]
    })
    expect(await namesIn(file)).toEqual(['F', 's'])
    expect((await read(file, { sheet: 'Lesson' })).columns[0].name).toBe('Column 1')
  })
})

describe('below a table', () => {
  it('rows with a time of zero and no readings are left out, and kept on request', async () => {
    const file = `Time\tA\tB\n${lines(5, (n) => `0:0${n}:10\t0.${n}5\t1.${n}5`)}${lines(9, () => '0:00:00')}`
    expect(columnsOf(await read(file)).A).toHaveLength(5)
    expect(columnsOf(await withRemedy(file, /placeholder/)).A).toHaveLength(14)
  })
})
