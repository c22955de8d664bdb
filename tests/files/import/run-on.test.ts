import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, withRemedy } from './support'

const upTo = (size: number): number[] => Array.from({ length: size }, (_, n) => n)
const peak = (size: number): number[] => upTo(size).map((n) => Math.round(900 * Math.exp(-(((n - 20) / 9) ** 2))))
const noise = (size: number): number[] => upTo(size).map((n) => 50 + (((n * n * n) % 1009) % 17))

function wrapped(values: number[], width: number, lead: (first: number) => string): string {
  const firsts = upTo(Math.ceil(values.length / width)).map((line) => line * width)
  return firsts.map((first) => `${lead(first)} ${values.slice(first, first + width).join('  ')}`).join('\n')
}

describe('one series wrapped over lines', () => {
  it.each([
    ['its index', peak(40), 5, (first: number) => `${first} `],
    ['a tag and its index', noise(40), 5, (first: number) => `CH7 ${first} `],
    ['its index, and the last line is short', noise(59), 8, (first: number) => `${first} `],
    ['its index, on many lines', noise(300), 6, (first: number) => `${first} `]
  ])('is unwrapped where each line opens with %s', async (_, values, width, lead) => {
    const table = await read(wrapped(values, width, lead))
    expect(columnsOf(table)).toEqual({ Channel: upTo(values.length), Counts: values })
    expect(notesOf(table)).toContain('one series')
  })

  it('takes x from the numbers that open the lines', async () => {
    const table = await read(wrapped(peak(40), 4, (first) => `${400 + first / 2} `))
    expect(columnsOf(table)).toEqual({ x: upTo(40).map((n) => 400 + n / 2), y: peak(40) })
  })

  it('is numbered where nothing opens the lines, and can be read as rows again', async () => {
    const file = wrapped(peak(42), 6, () => '')
    expect(columnsOf(await read(file))).toEqual({ Index: upTo(42), y: peak(42) })
    expect((await withRemedy(file, /one series/)).columns).toHaveLength(6)
  })

  it('stays a table, with a note, where it could be repeated readings', async () => {
    const table = await read(wrapped(noise(40), 5, (first) => `${first} `))
    expect(table.columns).toHaveLength(6)
    expect(notesOf(table)).toContain('steps by 5')
  })

  it('is not seen in named columns, or in trials that follow x', async () => {
    const trials = upTo(40).map((n) => 100 * Math.floor(n / 4) + noise(40)[n])
    const named = `t  a  b  c  d\n${wrapped(trials, 4, (first) => `${first} `)}`
    for (const file of [named, wrapped(trials, 4, (first) => `${first / 2} `)]) {
      const table = await read(file)
      expect(table.columns).toHaveLength(5)
      expect(notesOf(table)).not.toContain('one series')
    }
  })
})
