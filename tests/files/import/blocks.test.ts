import { describe, expect, it } from 'vitest'
import { withChanged } from '@shared/table/changed-options'
import { BODY, each, UNNAMED, XY } from './cases'
import { type Cell, columnsOf, notesOf, read, refusal, withRemedy, workbook } from './support'

const lines = (file: string) => file.replaceAll('|', '\n')
const scan = (from: number) => [0, 1, 2, 3, 4].map((n) => `${n},${from + ((n * 3) % 5)}`).join('|')
const FIRST_SCAN = { x: [0, 1, 2, 3, 4], y: [10, 13, 11, 14, 12] }

describe('tables side by side', () => {
  each([
    ['are parted where they start on different rows', ',,,x,y|a,b,,1,2.5|7,8,,2,3.5|9,9,,3,5.5', XY, /A2:B4 \(a, b\)/],
    ['are parted with no column between them', ',,x,y|a,b,1,2.5|7,8,2,3.5|9,9,3,5.5', XY, /A2:B4 \(a, b\)/],
    ['stay one under one row of names', 'x,y,,z|1,2.5,,7|2,3.5,,8|3,5.5,,', { ...XY, z: [7, 8, null] }],
    [
      'stay one where numbers name the columns after a gap',
      'x,,10,20|1,,.1,.2|2,,.3,.4',
      { 10: [0.1, 0.3], 20: [0.2, 0.4], x: [1, 2] }
    ],
    [
      'lose the constants that touch them',
      'x,y,,|1,2.5,g =,9.81|2,3.5,,|3,5.5,,',
      XY,
      /constants and side calculations in C2:D2/
    ]
  ])
})

describe('numbers under a table', () => {
  each([
    [
      'are parted from it where they fill other columns',
      'x,y,z|5,2,1|3,4,1|4,6,1||5,,1|8,,1',
      { x: [5, 3, 4], y: [2, 4, 6], z: [1, 1, 1] },
      /A6:C7/
    ],
    ['stay where they carry on its x', 'x,y,z|1,2.5,7|2,3.5,8||3,5.5,', { ...XY, z: [7, 8, null] }],
    ['are parted from it where a unit follows them', `x,y|${BODY}||2,kΩ`, XY, /row 6/],
    ['are left out with the mean that opens them', `x,y|${BODY}||2,3.8333|0.5,0.9`, XY, /rows 6 and 7/],
    ['are named where they are constants', `x,y|${BODY}||slope,1.5|offset,0.8`, XY, /rows 6 and 7/],
    ['are named where a comment mark strikes them out', 'x,y|1,2.5|#1.5,9|2,3.5|3,5.5', XY, /row 3.*comment/],
    [
      'are left out cell by cell under a short column',
      'a,b|1,5|2,6|3,8|4,|5,slope|6,1.5',
      { a: [1, 2, 3, 4, 5, 6], b: [5, 6, 8, null, null, null] },
      /Left out B7/
    ]
  ])

  it('are left out where a formula sums up a short column, and the row stays', async () => {
    const mean: Cell = { t: 'n', v: 7, f: 'AVERAGE(B2:B4)' }
    const table = await read(workbook({ Data: [['a', 'b'], [1, 5], [2, 7], [3, 9], [4, mean], [5]] }))
    expect([columnsOf(table), notesOf(table)]).toEqual([
      { a: [1, 2, 3, 4, 5], b: [5, 7, 9, null, null] },
      expect.stringContaining('B5')
    ])
  })
})

describe('the ends of a table', () => {
  const SWEEP = '1,7,2|2,5,2|3,8,3|4,6,3|5,9,4|6,7,4'
  const SWEPT = { x: [1, 2, 3, 4, 5, 6], y: [7, 5, 8, 6, 9, 7], z: [2, 2, 3, 3, 4, 4] }

  each([
    ['lose a count of the rows under the names', `x,y,z|6|${SWEEP}`, SWEPT, /row 2.*a count/],
    [
      'keep a word under an empty corner',
      ',y,z|tmp,9,1|1,7,2|2,5,2',
      { 'Column 1': [null, 1, 2], y: [9, 7, 5], z: [1, 2, 2] },
      /"tmp"/
    ],
    ['keep a first x that has no y yet', 'x,y|0,|1,7|2,5|3,8', { x: [0, 1, 2, 3], y: [null, 7, 5, 8] }]
  ])

  it('begin under names that settings stand above and beside', async () => {
    const body = Array.from({ length: 30 }, (_, n) => `${n},${n % 7},${n % 3},${n % 5}`).join('|')
    const { columns } = await read(lines(`1,2,3,4|gain,5,6,7|x,y,z,8|${body}`))
    expect([columns[0].name, columns[0].values.length]).toEqual(['x', 30])
  })

  it.each([
    ['a first row that is nearly empty', `x,y,z|40|${SWEEP}`, /Row 2 .*unlike the rows below/],
    ['a first x far beyond the last', `x,y,z|500,1,1|${SWEEP}`, /Row 2 .*unlike the rows below/],
    ['a last x far before the first', `x,y,z|${SWEEP}|-99,1,1`, /Row 8 .*unlike the rows above/],
    ['a last row of zeros', `x,y,z|${SWEEP}|0,0,0`, /Row 8 .*unlike the rows above/],
    ['a last row with no x', `x,y,z|${SWEEP}|,1,1`, /Row 8 .*unlike the rows above/]
  ])('are doubted at %s, which one click leaves out', async (_, file, note) => {
    expect((await read(lines(file))).columns[0].values).toHaveLength(7)
    expect(columnsOf(await withRemedy(lines(file), note))).toEqual(SWEPT)
  })
})

describe('scans', () => {
  each([
    [
      'are parted by comments',
      `# Region 1|1 2.5|2 3.5|3 5.5|# Region 2|80 1|81 2|82 3`.replace(/Region /g, 'Region: '),
      UNNAMED,
      /first of 2 runs/
    ],
    [
      'are parted by numbered comments though x goes on',
      '# scan 1|1 2.5|2 3.5|3 5.5|# scan 2|4 1|5 2|6 3',
      UNNAMED,
      /first of 2 runs/
    ],
    ['are parted by a blank line where x starts again', `x,y|${BODY}||1,7|2,8|3,9`, XY, /first of 2 runs/],
    [
      'are parted where an even x starts again',
      `x,y|${scan(10)}|${scan(20)}|${scan(30)}`,
      FIRST_SCAN,
      /first of 3 runs/
    ],
    [
      'are parted where a word opens rows of another length',
      `${scan(10)
        .replace(/(^|\|)/g, '$1E,')
        .replace(/(\||$)/g, ',7$1')}|${scan(20).replace(/(^|\|)/g, '$1R,')}`,
      {
        'Column 1': Array(5).fill(null),
        'Column 2': FIRST_SCAN.x,
        'Column 3': FIRST_SCAN.y,
        'Column 4': Array(5).fill(7)
      },
      /1 more table: A6:C10/
    ],
    ['stay one over a comment where x goes on', 'x,y|1,2.5|2,3.5|# new battery|3,5.5', XY, /comment.*joined/]
  ])

  it.each([
    ['a column names them', `x,y,run|${scan(10).replaceAll('|', ',a|')},a|${scan(20).replaceAll('|', ',b|')},b`, 10],
    ['they are the lines of a grid', '0 0 1|1 0 2|2 0 3||0 1 4|1 1 5|2 1 7', 6],
    [
      'a few points fill in the sweep',
      `x,y|${[...Array(10).keys(), 0.5, 1.5, 2.5].map((x) => `${x},${x % 3}`).join('|')}`,
      13
    ],
    ['x goes back down', 'x,y|1,2|2,3|3,5||3,6|2,4|1,3', 6],
    ['they are replicates of a few uneven x', 'x,y|1,2|2,3|5,5|10,8|20,9|1,3|2,4|5,6|10,7|20,8', 10]
  ])('stay one where %s', async (_, file, rows) => {
    expect((await read(lines(file))).columns[0].values).toHaveLength(rows)
  })

  it('are all within reach when there are a thousand', async () => {
    const file = lines(['x,y', ...Array.from({ length: 1000 }, (_, n) => scan(10 * n))].join('|'))
    expect((await withRemedy(file, /first of 1,000 runs/)).columns[0].values).toHaveLength(5000)
    expect([...(await read(file, { block: 'A5000' })).columns[1].values]).toEqual([9990, 9993, 9991, 9994, 9992])
  })

  it('take the names of the first, and can be joined', async () => {
    const file = lines(`x,y|${scan(10)}|${scan(20)}`)
    expect(columnsOf(await withRemedy(file, /1 more table/))).toEqual({ ...FIRST_SCAN, y: [20, 23, 21, 24, 22] })
    expect(columnsOf(await withRemedy(file, /runs/)).y).toEqual([10, 13, 11, 14, 12, 20, 23, 21, 24, 22])
  })
})

describe('stacked sideways tables', () => {
  const file = lines('steel|x,1,2,3,4|y,5,6,8,9|brass|x,1,2,3,4|y,2,4,7,9')

  it.each([
    ['a missing value', 'steel|x,NaN,2,3,4|y,5,6,8,9|brass|x,1,2,3,4|y,2,4,7,9'],
    ['a word', 'steel|x,low,2,3,4|y,5,6,8,9||brass|x,1,2,3,4|y,2,4,7,9'],
    ['a blank row', 'steel|x,1,2,3,4||y,5,6,8,9|brass|x,1,2,3,4|y,2,4,7,9']
  ])('open with the first in spite of %s in it', async (_, text) => {
    expect(columnsOf(await read(lines(text))).y).toEqual([5, 6, 8, 9])
  })

  it('are each turned, and offered by their titles', async () => {
    const table = await read(file)
    expect(columnsOf(table)).toEqual({ x: [1, 2, 3, 4], y: [5, 6, 8, 9] })
    expect(table.blocks.map(({ range, role, title }) => [range, role, title])).toEqual([
      ['A2:E3', 'opened', 'steel'],
      ['A5:E6', 'table', 'brass']
    ])
    expect(columnsOf(await withRemedy(file, /brass/)).y).toEqual([2, 4, 7, 9])
  })
})

describe('a series that is not in columns', () => {
  const counts = [5, 6, 9, 20, 41, 22, 8, 6, 5, 4]
  const wrapped = '5 6 9 20|41 22 8 6|5 4'
  const series = { 'Column 1': [10, 10.1, 10.2, 10.3, 10.4, 10.5, 10.6, 10.7, 10.8, 10.9], 'Column 2': counts }
  each([
    ['is unwrapped under start, step and end', `quartz|10 0.1 10.9|${wrapped}`, series, /one series of 10/],
    ['is unwrapped under start, end and step', `10 10.9 0.1 quartz|${wrapped}`, series, /one series of 10/],
    ['is unwrapped where zeros fill its last line', `10 0.1 10.9|${wrapped} 0 0`, series, /one series of 10/],
    ['is unwrapped from lines of three', 'quartz|10 0.1 10.9|5 6 9|20 41 22|8 6 5|4', series, /one series of 10/],
    ['is unwrapped under settings', `Start: 10|Step size: 0.1|End: 10.9|${wrapped}`, series, /one series of 10/],
    [
      'takes a second series with it',
      `10 0.1 10.9|${wrapped}|${wrapped}`,
      { ...series, 'Column 3': counts },
      /two series/
    ],
    [
      'is parted into channels, each with its multiplier',
      'Sampling Rate:\t2\t2\tHz|Total Data Points:\t3\t2|Y Axis Title:\tmV\tmV|Y Axis Multiplier:\t0.5\t10|2|4|8|1|3',
      { 'Time [s]': [0, 0.5, 1], 'Channel 1 [mV]': [1, 2, 4], 'Channel 2 [mV]': [10, 30, null] },
      /2 channels of 3 and 2 points, and multiplied by 0.5 and 10/
    ]
  ])

  it('stays as it is where the count of its values differs', async () => {
    expect(notesOf(await read(lines(`10 0.1 11.5|${wrapped}`)))).not.toContain('series')
  })

  it('loses the count and the settings that open a single column', async () => {
    const values = Array.from({ length: 400 }, (_, n) => ((n * 7) % 11) / 8)
    const table = await read([400, 4000.5, 650.5, ...values].join('\n'))
    expect([columnsOf(table), notesOf(table)]).toEqual([
      { 'Column 1': values },
      expect.stringContaining('rows 1, 2 and 3')
    ])
  })

  it('gets channel numbers if it is a spectrum, and not if it is a list of readings', async () => {
    const spectrum = Array.from({ length: 64 }, (_, n) => Math.round(3 + 90 * Math.exp(-((n - 30) ** 2) / 20)))
    const readings = spectrum.map((_, n) => spectrum[(n * 27) % 64])
    expect(columnsOf(await read(spectrum.join('\n')))).toEqual({ Channel: [...spectrum.keys()], 'Column 1': spectrum })
    expect(columnsOf(await read(readings.join('\n')))).toEqual({ 'Column 1': readings })
  })
})

describe('the option block', () => {
  const file = lines(`a,b|7,8|9,6||x,y|${BODY}`)

  it.each([
    ['A1', { a: [7, 9], b: [8, 6] }],
    ['b3', { a: [7, 9], b: [8, 6] }],
    ['A5:B7', { x: [1, 2], y: [2.5, 3.5] }],
    ['B6:B8', { y: XY.y }]
  ])('opens %s', async (block, columns) => {
    expect(columnsOf(await read(file, { block }))).toEqual(columns)
  })

  it('names the tables where a cell is in none', async () => {
    expect(await refusal(read(file, { block: 'D9' }))).toMatch(/no block of numbers at D9.*A1:B3 and A5:B8/)
  })

  it('drops what was given for another block or sheet, and keeps the rest', () => {
    const options = { decimal: 'comma', block: 'A2', range: 'A1:B3', quantitiesIn: 'rows' } as const
    expect(withChanged(options, { block: 'D2' })).toEqual({ decimal: 'comma', block: 'D2' })
    expect(withChanged(options, { sheet: 'B' })).toEqual({ decimal: 'comma', quantitiesIn: 'rows', sheet: 'B' })
    expect(withChanged(options, { headerRow: 1 })).toEqual({ ...options, headerRow: 1 })
  })
})

describe('what instruments put around their numbers', () => {
  const rowsOf = (length: number, row: (n: number) => string) => Array.from({ length }, (_, n) => row(n)).join('\n')

  it('parts lists of settings from the channels that they stand between', async () => {
    const setting = (n: number) => (n < 6 ? `Setting ${'abcdef'[n]},${n + 7}` : ',')
    const table = await read(rowsOf(100, (n) => `${setting(n)},${n / 2},${n % 7},${setting(n)},${n / 2},${n % 3}`))
    expect(table.columns.map(({ values }) => [values.length, values[5]])).toEqual([
      [100, 2.5],
      [100, 5]
    ])
    expect(notesOf(table)).toMatch(/1 more table: G1:H100/)
  })

  it('leaves out rows that give a setting for each column', async () => {
    const file = `gap,,2,4,8\nslit,,7,7,9\ndistance,,40,36,32\n${rowsOf(20, (n) => `,${n},${n % 3},${n % 5},${n % 7}`)}`
    const table = await read(file)
    expect(table.columns.map(({ name, values }) => [name, values.length])[1]).toEqual(['Column 2', 20])
    expect(notesOf(table)).toMatch(/rows 1, 2 and 3/)
  })

  each([
    [
      'reads lines that open with their first channel as one spectrum',
      'SPECTRUM|0: 5 6 7|3: 9 8 4|6: 3 2',
      { Channel: [0, 1, 2, 3, 4, 5, 6, 7], Counts: [5, 6, 7, 9, 8, 4, 3, 2] },
      /one spectrum of 8 channels/
    ],
    [
      'adds no axis where the increment is that of a sweep',
      'Sample Interval (V) = 0.1|E/V,I/A|0.1,1|0.2,3|0.3,4|0.2,2',
      { 'E [V]': [0.1, 0.2, 0.3, 0.2], 'I [A]': [1, 3, 4, 2] }
    ],
    ['reads units with a capital K', 'p|1.5KPa|2.5KPa', { 'p [KPa]': [1.5, 2.5] }],
    [
      'says where decimal marks seem to have been lost',
      't;T|0,2;50.026.184|0,4;5.002.491|0,6;50.022.881|0,8;50.019.632',
      { t: [0.2, 0.4, 0.6, 0.8], T: [50026184, 5002491, 50022881, 50019632] },
      /"T", numbers jump by powers of ten/
    ],
    [
      'reads the units of siunitx',
      '$t / \\si{\\ms}$ & $r / \\si{\\per\\s}$ \\\\|1 & 2 \\\\|2 & 5 \\\\',
      { 't [ms]': [1, 2], 'r [1/s]': [2, 5] }
    ]
  ])
})

describe('a first row', () => {
  const matrix = Array.from({ length: 20 }, (_, row) =>
    Array.from({ length: 20 }, (_, n) => 1.5 + (((row + 3) * (n + 5)) % 11))
  )

  it('is left out where it gives the size of a matrix', async () => {
    const table = await read(['20 20', ...matrix.map((row) => row.join(' '))].join('\n'))
    expect([...table.columns[0].values]).toEqual(matrix.map(([first]) => first))
  })

  it('is left out where it has no x and steps across the columns', async () => {
    const rows = matrix.map((row, n) => `${n},${row.slice(0, 8)}`)
    const table = await read(['t,a,b,c,d,e,f,g,h', ',0,0,1,1,2,2,5,5', ...rows].join('\n'))
    expect([table.columns[1].name, table.columns[1].values.length, notesOf(table)]).toEqual([
      'a',
      20,
      expect.stringContaining('row 2')
    ])
  })

  each([
    [
      'stays where constants stand beside it and a gap below',
      'n,x,y|7,1,2.5||,1.5,3.5|,3,5.5',
      { n: [7, null, null], x: [1, 1.5, 3], y: XY.y }
    ],
    [
      'gives an uncertainty that is written once to every row',
      'x,y,dy|1,2.5,0.1|2,3.5,|3,5.5,',
      { ...XY, dy: [0.1, null, null], 'y uncertainty': [0.1, 0.1, 0.1] },
      /"dy" has one number, which was taken for every row/
    ]
  ])
})

describe('a table with no names', () => {
  it('offers to be turned where it is wide', async () => {
    const table = await withRemedy('5,3,8,1,9,4\n2,7,1,8,2,8\n', /wider than it is long/)
    expect(Object.values(columnsOf(table))).toEqual([
      [5, 3, 8, 1, 9, 4],
      [2, 7, 1, 8, 2, 8]
    ])
  })

  it('names a gap in a column of a workbook', async () => {
    expect(notesOf(await read(workbook({ Data: [[1, 5], [2, 7], [3], [4, 60]] })))).toMatch(/a gap at B3/)
  })
})

describe('numbers that are no measurements', () => {
  const readings = Array.from({ length: 30 }, (_, n) => 0.5 + ((n * 7) % 11))

  it('are left out above a gap in a single column', async () => {
    const table = await read(['1', '15101710', '', ...readings].join('\n'))
    expect([columnsOf(table), notesOf(table)]).toEqual([
      { 'Column 1': readings },
      expect.stringContaining('rows 1 and 2')
    ])
  })

  it('are doubted at the top of a single column that they dwarf', async () => {
    expect(columnsOf(await withRemedy(['15101710', ...readings].join('\n'), /Row 1 .*unlike/))).toEqual({
      'Column 1': readings
    })
  })

  it('are left out where they stand under labels in the middle of a table', async () => {
    const rows = [
      ['x', 'constants', 'y'],
      [1, 'length', 2.5],
      [2, 0.3, 3.5],
      [3, 'mass', 5.5],
      [null, 12]
    ]
    const table = await read(workbook({ Data: rows }))
    expect([columnsOf(table), notesOf(table)]).toEqual([XY, expect.stringContaining('B2:B5')])
  })

  each([
    [
      'are left out where they count the rows after a label',
      'x-Unit;s|y-Unit;dBm|Filter;OFF|Values;3|1;2.5|2;3.5|3;5.5',
      { 'x [s]': XY.x, 'y [dBm]': XY.y },
      /row 4/
    ]
  ])
})

describe('what stands between the rows of a long sheet', () => {
  const rows = (from: number, count: number, step = 10) => Array.from({ length: count }, (_, n) => from + n * step)

  it('keeps several rounds of points that fill in a sweep', async () => {
    const x = [...rows(10, 30), ...rows(11, 5), ...rows(12, 5)]
    const table = await read(['x,y', ...x.map((value, n) => `${value},${(n * 7) % 11}`)].join('\n'))
    expect(columnsOf(table).x).toEqual(x)
  })

  it('goes on past a gap where only the row of names has a label', async () => {
    const body = (from: number) => rows(from, 4, 1).map((n): Cell[] => [null, 10, (n * 7) % 11, n % 3])
    const table = await read(workbook({ S: [['drop', 'd', 't', 'v', 'eta', 1.8], ...body(1), [], [], ...body(5)] }))
    expect(table.columns.find(({ name }) => name === 't')!.values).toHaveLength(8)
  })

  it('starts a table at two names with a unit, however many columns follow', async () => {
    const wide = (from: number) => rows(from, 4, 1).map((n) => [n, 2 * n, n % 3, n % 2, 7 - n])
    const cells = [['a', 'b', 'c', 'd', 'e'], ...wide(1), ...wide(5), ['depth [cm]', null, 'ratio'], ...wide(9)]
    const table = await read(workbook({ S: cells }))
    expect(columnsOf(table).a).toEqual(rows(1, 8, 1))
    expect(notesOf(table)).toMatch(/A10:E14 \(depth, ratio\)/)
  })

  it('takes "min" in a repeated row of units for no minimum', async () => {
    const table = await read(lines('t,m|min,mg|1,5|2,6|3,8||t,m|min,mg|4,9|5,7'))
    expect(columnsOf(table)['t [min]']).toEqual([1, 2, 3, 4, 5])
    expect(notesOf(table)).not.toMatch(/mean or sum/)
  })
})

it('gives a later run the names that follow its number', async () => {
  const run = (n: number, length: number) =>
    `${n},Time,Force|,(s),(N)|${Array.from({ length }, (_, t) => `,${t},${(t * 7 + n) % 11}`).join('|')}`
  const table = await read(lines(`${run(1, 6)}|${run(2, 30)}`))
  expect(Object.keys(columnsOf(table))).toEqual(['Time [s]', 'Force [N]'])
})

it('reads the start, step and end of a wrapped series from keywords with a mark', async () => {
  const table = await read(lines('*START\t=  4|*STOP\t=  8|*STEP\t=  0.5|7, 9, 8, 6|5, 7, 9, 4|3'))
  expect(Object.values(columnsOf(table))).toEqual([
    [4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8],
    [7, 9, 8, 6, 5, 7, 9, 4, 3]
  ])
})
