import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, refusal, withRemedy } from '../support'
import { survivesDamage, valuesOf } from './support'

const block = (body: string, title = 'sample') => `##TITLE=${title}\n##JCAMP-DX=5.01\n${body}\n##END=\n`
const spectrum = (lines: string, points: number, labels = '') =>
  block(`##FIRSTX=1\n##LASTX=${points}\n##NPOINTS=${points}\n${labels}##XYDATA=(X++(Y..Y))\n${lines}`)

const lettered = (value: number, positive: string, negative: string) => {
  const [first, ...rest] = String(Math.abs(value))
  return (value < 0 ? negative[Number(first) - 1] : positive[Number(first)]) + rest.join('')
}
const squeezed = (value: number) => lettered(value, '@ABCDEFGHI', 'abcdefghi')
const differences = (values: number[]) =>
  values.map((value, n) => (n === 0 ? squeezed(value) : lettered(value - values[n - 1], '%JKLMNOPQR', 'jklmnopqr')))
function withRepeats(items: string[]): string[] {
  const runs: [string, number][] = []
  for (const item of items) {
    if (runs.at(-1)?.[0] === item) runs.at(-1)![1]++
    else runs.push([item, 1])
  }
  return runs.map(([item, count]) => item + (count > 1 ? lettered(count, ' STUVWXYZs', '') : ''))
}

const PACKINGS: Record<string, (values: number[]) => string[]> = {
  AFFN: (values) => values.map((value) => ` ${value}`),
  'AFFN with exponents': (values) => values.map((value) => ` ${value.toExponential().toUpperCase()}`),
  PAC: (values) => values.map((value) => (value < 0 ? `${value}` : `+${value}`)),
  SQZ: (values) => values.map(squeezed),
  'SQZ and DUP': (values) => withRepeats(values.map(squeezed)),
  DIF: differences,
  'DIF and DUP': (values) => withRepeats(differences(values))
}

/** With differences, each line begins with the last value of the one before, and a last line only repeats it. */
function packed(packing: string, values: number[], perLine: number): string {
  const overlap = Number(packing.startsWith('DIF'))
  const lines: string[] = []
  for (let start = 0; start < values.length; start += perLine - overlap)
    lines.push(start + 1 + PACKINGS[packing](values.slice(start, start + perLine)).join(''))
  return lines.join('\n')
}

const TUPLES = block(`##NTUPLES=NMR FID
##VAR_NAME=TIME, REAL, IMAGINARY, PAGE
##SYMBOL=X, R, I, N
##VAR_DIM=3, 3, 3, 2
##UNITS=SECONDS, ARBITRARY UNITS, ARBITRARY UNITS,
##FIRST=0, 2, 2, 1
##LAST=1, 6, 3, 2
##FACTOR=0.5, 2,
  0.5, 1
##PAGE=N=1
##DATA TABLE=(X++(R..R)), XYDATA
0 ABC
##PAGE=N=2
##DATA TABLE=(X++(I..I)), XYDATA
0 DEF
##END NTUPLES=NMR FID`)
const LINKED = block(
  '##DATA TYPE=LINK\n' +
    block('##YFACTOR=10\n##XYPOINTS=(XY..XY)\n1,2; 2,3; 3,4.0', 'first') +
    block('##XYPOINTS=(XY..XY)\n5 6\n7 8', 'second') +
    block('##PEAK ASSIGNMENTS=(XYMA)\n(27.5, 1, T, <C(1)>)\n(32.1, 2, , <C2,\nC3>)', 'peaks')
)

describe('JCAMP-DX', () => {
  it.each(Object.keys(PACKINGS))('unpacks %s', (packing) => {
    const value = fc.oneof(fc.integer({ min: -99999, max: 99999 }), fc.constantFrom(0, 5, -5, 55))
    const runs = fc.array(fc.tuple(value, fc.integer({ min: 1, max: 12 })), { minLength: 2, maxLength: 12 })
    const property = fc.asyncProperty(runs, fc.integer({ min: 2, max: 15 }), async (list, perLine) => {
      const values = list.flatMap(([y, count]) => Array<number>(count).fill(y))
      const table = await read(spectrum(packed(packing, values, perLine), values.length))
      expect(valuesOf(table)).toEqual([values.map((_, n) => n + 1), values])
      expect(table.notes).toEqual([])
    })
    return fc.assert(property, { seed: 1, numRuns: 60 })
  })

  it('applies the factors, runs backwards, and names the columns by their units', async () => {
    const labels = '##X UNITS=1/CM\n##y_units=ABSORBANCE $$ raw\n##XFACTOR=0.5\n##YFACTOR=1E-3\n##DELTAX=-2'
    const table = await read(block(`${labels}\n##XYDATA=(X++(Y..Y))\n2000 31 ?\n1992 78 140`))
    expect(columnsOf(table)).toEqual({
      'Wavenumber [1/cm]': [1000, 998, 996, 994],
      Absorbance: [0.031, null, 0.078, 0.14]
    })
  })

  it('takes the step from the lines where the header has none', async () => {
    expect(valuesOf(await read(block('##XYDATA=(X++(Y..Y))\n10 1 2\n11 3 4')))[0]).toEqual([10, 10.5, 11, 11.5])
  })

  it('keeps each point at its x when a line is lost, and says so', async () => {
    const table = await read(spectrum('1 10 20 30\n7 70 80 90', 9))
    expect(columnsOf(table)).toEqual({ x: [1, 2, 3, 7, 8, 9], y: [10, 20, 30, 70, 80, 90] })
    expect(notesOf(table)).toMatch(/announces 9 points.* holds 6/)
  })

  it('does not stretch a spectrum that was cut short', async () => {
    expect(valuesOf(await read(spectrum('1 10 20 30', 9)))[0]).toEqual([1, 2, 3])
  })

  it('names the line whose check value disagrees', async () => {
    expect(notesOf(await read(spectrum('1AJJ\n3DJ\n4E', 4)))).toMatch(/check value in line 8 /)
  })

  it('reads differences from a writer that leaves the checks out', async () => {
    expect(valuesOf(await read(spectrum('1AJJ\n4GJ', 5)))[1]).toEqual([1, 2, 3, 7, 8])
  })

  it('notices a first value that the header gives otherwise', async () => {
    expect(notesOf(await read(spectrum('1 100 200', 2, '##FIRSTY=0.1\n')))).toMatch(/first value as 0.1/)
  })

  it.each([
    ['pairs', '1,20 3,40', [1, 3], [20, 40]],
    ['decimal commas', '1,5, 20,25\n2,5, 30,75', [1.5, 2.5], [20.25, 30.75]],
    ['decimal commas and semicolons', '1,5;20,25\n2,5;30,75', [1.5, 2.5], [20.25, 30.75]],
    ['pairs with commas between them', '1,20, 3,40', [1, 3], [20, 40]]
  ])('tells %s by the number of points', async (_, lines, x, y) => {
    expect(valuesOf(await read(block(`##NPOINTS=2\n##XYPOINTS=(XY..XY)\n${lines}`)))).toEqual([x, y])
  })

  it('offers the other reading of commas that nothing decides', async () => {
    const file = block('##XYPOINTS=(XY..XY)\n1,5 20,25\n2,5 30,75')
    expect(valuesOf(await withRemedy(file, /decimal marks/))[0]).toEqual([1.5, 2.5])
  })

  it('refuses a pair that lacks a number, rather than swap x and y', async () => {
    expect(await refusal(read(block('##XYPOINTS=(XY..XY)\n1.0 2 3\n4 5 6')))).toMatch(/line 4 /)
  })

  it('reads the widths of peaks, without the factors of the spectrum before them', async () => {
    const file = spectrum('1 5 6\n##PEAK TABLE=(XYW..XYW)\n1.5, 60, 0.2; 2, 50, 0.3', 2, '##YFACTOR=10\n')
    const peaks = await read(file, { sheet: 'sample, peaks' })
    expect(columnsOf(await read(file)).y).toEqual([50, 60])
    expect(columnsOf(peaks)).toEqual({ x: [1.5, 2], y: [60, 50], Width: [0.2, 0.3] })
  })

  it('gives each block a sheet, with labels of its own', async () => {
    const table = await read(LINKED)
    expect(table.sheets).toEqual(['first', 'second', 'peaks'])
    expect(columnsOf(table).y).toEqual([20, 30, 40])
    expect(columnsOf(await read(LINKED, { sheet: 'second' })).y).toEqual([6, 8])
    expect((await read(LINKED, { sheet: 'peaks' })).columns[3].text).toEqual({ 0: 'C(1)', 1: 'C2, C3' })
  })

  it('joins the pages of NTUPLES that share their x', async () => {
    expect(columnsOf(await read(TUPLES))).toEqual({
      'Time [s]': [0, 0.5, 1],
      'Real [a.u.]': [2, 4, 6],
      'Imaginary [a.u.]': [2, 2.5, 3]
    })
  })

  it('refuses a repeat count past the limit', async () => {
    expect(await refusal(read(spectrum('1As99999999999', 2)))).toMatch(/more than [\d,]+ rows/)
  })

  it('leaves plain columns under ## comments to the reader of text', async () => {
    expect((await read('##JCAMP-DX=4.24\nx,y\n1,2.5\n2,3.5\n3,4.5')).used.separator).toBe('comma')
  })

  it('gives a table or a refusal for a damaged file', () =>
    survivesDamage([TUPLES, LINKED, spectrum('1AJJT\n4DJ%U\n8E', 8)], 400))
})
