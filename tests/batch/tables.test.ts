import { writeFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { readInput } from '@main/batch/input'
import { readCounts, writeFractions } from '@main/batch/kinetics-files'
import { writeSheet } from '@main/files/export/sheet-file'
import type { BatchSource } from '@shared/batch/settings'
import { batchPlace } from './support'

const { path, ok, records, text } = batchPlace()

function file(name: string, contents: string): string {
  writeFileSync(path(name), contents)
  return path(name)
}

async function read(contents: string, source: Partial<BatchSource> = {}) {
  const { names, x, y, sigma, notes } = await readInput({ table: file('t.csv', contents), ...source })
  return { names, x, y: [...y], sigma: sigma && [...sigma], notes: notes.join(' ') }
}

const x = [1, 2, 5]
const NAMES = ['007', 'NA', 'mean', '=cmd', '1e5', '1.50', '2020-01-02', 'total']

describe('a table of series', () => {
  it.each<[string, string, Partial<BatchSource>?]>([
    ['x in its header', 'name,1,2,5\na,1.5,2,3\nb,4,5,6'],
    ['an empty corner', ',1,2,5\r\na,1.5,2,3\r\n\r\nb,4,5,6\r\n'],
    ['words about its x', 'Well\tt=1 min\tt=2 min\tt=5 min\na\t1.5\t2\t3\nb\t4\t5\t6'],
    ['named samples', 'gene,u,v,w\na,1.5,2,3\nb,4,5,6', { x }],
    ['the given x under any corner', 'gene,1,2,5\na,1.5,2,3\nb,4,5,6', { x }],
    ['no header', 'a,1.5,2,3\nb,4,5,6', { x }],
    ['semicolons and decimal commas', '\uFEFFname;1,0;2,0;5,0\na;1,5;2;3\nb;4;5;6,0'],
    ['spaces', 'name 1 2 5\na 1.5 2 3\nb 4 5 6'],
    ['series in columns', 'time,a,b\n1,1.5,4\n2,2,5\n5,3,6', { byColumn: true }],
    ['series in columns, and no x', 'a,b\n1.5,4\n2,5\n3,6', { byColumn: true, x }],
    ['rows to choose from', 'name,1,2,5\nz,0,0,0\na,1.5,2,3\nb,4,5,6\nc,0,0,0', { names: ['c', 'b', 'a'], top: 2 }]
  ])('is read with %s', async (_, contents, source) =>
    expect(await read(contents, source)).toMatchObject({ names: ['a', 'b'], x, y: [1.5, 2, 3, 4, 5, 6] })
  )

  it('is read from a workbook', async () => {
    await writeSheet(path('t.xlsx'), {
      rows: 3,
      columns: 4,
      cells: [
        ['name', 2e-6, 0.125, 5],
        ['007', 1.234, null, 3],
        [12, 4, 5, 6]
      ]
    })
    expect(await readInput({ table: path('t.xlsx') })).toMatchObject({
      names: ['007', '12'],
      x: [2e-6, 0.125, 5],
      y: Float64Array.of(1.234, NaN, 3, 4, 5, 6)
    })
  })

  it('keeps the spelling of names, in rows and in columns', async () => {
    await read(`name,1,2,5\n${NAMES.map((name, n) => `${name},1,2,${n}`).join('\n')}`)
    await ok('batch t.csv --model a*x --jobs 1 --out names')
    expect(records('names/summary.csv').map(({ name }) => name)).toEqual(NAMES.map((name) => name.replace('=', "'=")))
    expect((await read(`x,${NAMES}\n1,${NAMES.map(() => 1)}`, { byColumn: true })).names).toEqual(NAMES)
  })

  it.each(['a,,,', 'a,NA,NA,NA', 'a,n.d.,<0.1,3'])('keeps the first row %s as a series', async (first) =>
    expect((await read(`${first}\nb,4,5,6`, { x })).names).toEqual(['a', 'b'])
  )

  it.each<[string, RegExp, Partial<BatchSource>?]>([
    ['name,1,2,5\na,1,oops,3 mM', /2 cells of .*t.csv .* "oops" in row 2, column 3/],
    ['name,1,2,5\na,1,2,3\nb,1,2', /t.csv ends before the last sample, first in row 3/],
    ['name,1,2,5\na,1,2,3\na,1,2,4', /"a" more than once/],
    ['name,1,2,5\na,1,2,3\n#b,1,2,4', /row 3 .* comment/],
    ['c,0.1,0.2,0.3\nd,1,2,3', /read as a header, and its numbers/, { x }],
    ['a,bad,lost,3\nb,1,2,3', /"a", was read as a header/, { x }],
    ['gene,10,20,50\na,1,2,3', /"gene", was read as a series/, { x }]
  ])('%j comes with a note', async (contents, note, source) =>
    expect((await read(contents, source)).notes).toMatch(note)
  )

  it.each<[string, RegExp, Partial<BatchSource>?]>([
    ['name,1,2,5\na,1,2,3\nb,c,1,2,3', /t.csv: row 3 has more cells than the header/],
    ['u,v,w\na,1,2,3', /row 2 has more cells than the header/, { x }],
    ['a,1,2\nb,3,4', /t.csv has 2 samples after the names, but there are 3 values of x/, { x }],
    ['a,1,2\nb,3,4', /t.csv seems to have no header/],
    ['a,,\nb,3,4', /seems to have no header/],
    ['name,s1,s2,s3\na,1,2,3', /does not give the x/],
    ['name,2 µM,1 mM\na,1,2', /does not give the x/],
    ['name,1,2,5', /holds no series/],
    ['', /t.csv/],
    ['name,1,2\na,1,2', /no row called "b"/, { names: ['b'] }]
  ])('%j is refused', (contents, message, source) => expect(read(contents, source)).rejects.toThrow(message))
})

describe('sigmas and x from other tables', () => {
  const withSigmas = (table: string, sigmas: string) => read(table, { sigmas: file('s.csv', sigmas) })

  it('are matched by the names of rows and samples', async () => {
    expect((await withSigmas('name,1,2\na,1,2\nb,3,4', 'name,2,1\nb,8,7\na,6,5')).sigma).toEqual([5, 6, 7, 8])
    expect((await read('name,u,v\na,1,2', { x: file('x.csv', 'sample,c\nv,7\nu,3') })).x).toEqual([3, 7])
  })

  it('are refused where the match is unclear', async () => {
    await expect(withSigmas('name,1,1,2\na,1,2,3', 'name,1,2,1\na,1,2,3')).rejects.toThrow(/Sample 2 is "2"/)
    await expect(withSigmas('name,1\na,1\na,2\nb,3', 'name,1\nb,1\na,2\na,3')).rejects.toThrow(/"a" is used twice/)
    await expect(read('name,u\na,1', { x: file('x.csv', 'sample,c\nu,7\nu,3') })).rejects.toThrow(/"u" twice/)
    await expect(read('name,u\na,1', { x: file('x.csv', 'sample,amount,c\nu,7,3') })).rejects.toThrow(/3 columns/)
  })
})

describe('counts', () => {
  const countFile = (name: string, unique: number, reads: number, lines: string): string =>
    file(name, `number of unique sequences = ${unique}\r\ntotal number of molecules = ${reads}\r\n\r\n${lines}`)

  it('go from count files to fractions under their x', async () => {
    const counts = await readCounts([
      countFile('in.txt', 2, 10, 'AAA  8\r\nCCC\t2\r\n'),
      countFile('s.txt', 2, 4, 'GGG 3\nCCC 1')
    ])
    expect(counts).toMatchObject({
      names: ['AAA', 'CCC', 'GGG'],
      samples: ['in', 's'],
      columns: [Float64Array.of(8, 2, 0), Float64Array.of(0, 1, 3)],
      notes: []
    })
    await writeFractions(path('f.csv'), counts, { amounts: [10, 2], x: [-1, 0.001] })
    expect(text('f.csv')).toBe('name,0.001\nCCC,0.25\n')
  })

  it('tell of a file that is cut short, and refuse a broken line', async () => {
    expect((await readCounts([countFile('cut.txt', 2, 10, 'AAA 8')])).notes[0]).toMatch(
      /announces 2 sequences and 10 reads, but lists 1 and 8/
    )
    await expect(readCounts([countFile('bad.txt', 2, 10, 'AAA 8\nCCC')])).rejects.toThrow(/bad.txt: line 5/)
  })

  it.each([
    ['name,s,s\nA,1,2', /two samples called "s"/],
    ['name,s,t\nA,1,2\nA,3,4', /"A" twice/],
    ['name,s,t\nA,1,-2', /-2 reads in "t"/]
  ])('%j are refused', (contents, message) => expect(readCounts([file('c.csv', contents)])).rejects.toThrow(message))
})
