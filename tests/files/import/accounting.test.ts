import fc from 'fast-check'
import { utils } from 'xlsx'
import { describe, expect, it } from 'vitest'
import type { ImportedTable } from '@shared/table/table'
import { messySheets, saved, type Sheet, spelledSheets, tidySheets } from './random-layouts'
import { columnsOf, notesOf, read } from './support'

const seed = Number(process.env.FUZZ_SEED ?? 1)
const runs = Number(process.env.FUZZ_RUNS ?? 600)
const formats = fc.constantFrom('csv', 'csv', 'csv', 'xlsx')

function holds(range: string, row: number, column: number): boolean {
  const { s, e } = utils.decode_range(range)
  return s.r <= row && row <= e.r && s.c <= column && column <= e.c
}

/** By the words of the notes alone: their rows, a list that ends in "and 3 more", and their cells. */
function isNamed(table: ImportedTable, row: number, column: number): boolean {
  const opened = utils.decode_range(table.blocks.find(({ role }) => role === 'opened')!.range)
  const turn = table.notes.findIndex(({ message }) => message.startsWith('Each row'))
  return table.notes.some(({ message }, n) => {
    const isTurned = turn >= 0 && n > turn
    const [r, c] = isTurned ? [column - opened.s.c, row - opened.s.r] : [row, column]
    const [, list = '', more] =
      /^Left out rows? (\d+(?:, \d+)*(?: and \d+\b(?! more))?)( and \d+ more)?/.exec(message) ?? []
    const rows = (list.match(/\d+/g) ?? []).map((number) => Number(number) - 1)
    // Tables that are left out must prove themselves by being opened, unless the window cannot show them.
    const isOffer = message.startsWith('Opened') && !isTurned
    const ranges = isOffer ? [] : (message.replace(/^Opened \S+/, '').match(/\b[A-Z]\d+(:[A-Z]\d+)?/g) ?? [])
    return rows.includes(r) || (more && r > rows.at(-1)!) || ranges.some((range) => holds(range, r, c))
  })
}

function isAccountedFor(table: ImportedTable, value: number, row: number, column: number): boolean {
  const isHeld = table.columns.some(
    ({ name, values, text }) =>
      values.includes(value) || [name, ...Object.values(text ?? {})].some((cell) => cell.includes(String(value)))
  )
  const isSetting = table.blocks.some(({ role, range }) => role === 'settings' && holds(range, row, column))
  return isHeld || isSetting || isNamed(table, row, column)
}

const numbersIn = (sheet: Sheet) =>
  sheet.flatMap((cells, row) =>
    cells.flatMap((value, column) => (typeof value === 'number' ? { value, row, column } : []))
  )

describe('in a sheet of random pieces', () => {
  it('each number is in the table, in an offered block, among the settings, or named in a note', () => {
    const property = fc.asyncProperty(messySheets, formats, async (sheet, format) => {
      fc.pre(numbersIn(sheet).length > 0)
      const file = saved(sheet, format)
      const options = format === 'csv' ? ({ separator: 'semicolon' } as const) : {}
      const first = await read(file, options)
      const offered = first.blocks.filter(({ role }) => role === 'table')
      const others = await Promise.all(offered.map(({ cell }) => read(file, { ...options, block: cell })))
      const lost = numbersIn(sheet).filter(
        ({ value, row, column }) =>
          !isAccountedFor(first, value, row, column) &&
          !others.some((table, n) => holds(offered[n].range, row, column) && isAccountedFor(table, value, row, column))
      )
      expect(lost).toEqual([])
      if (offered.length > 0) expect(notesOf(first)).toContain(`left out ${offered.length} more table`)
    })
    return fc.assert(property, { seed, numRuns: runs })
  })

  it('each table that empty cells set apart reads back exactly', () => {
    const property = fc.asyncProperty(tidySheets, formats, async ({ sheet, tables }, format) => {
      const file = saved(sheet, format)
      const { blocks } = await read(file)
      const found = await Promise.all(blocks.map(async ({ cell }) => columnsOf(await read(file, { block: cell }))))
      const expected = tables.map(([names, ...rows]) =>
        Object.fromEntries(names.map((name, column) => [name, rows.map((cells) => cells[column])]))
      )
      expect(new Set(found)).toEqual(new Set(expected))
    })
    return fc.assert(property, { seed, numRuns: runs / 6 })
  })
})

describe('in a table whose readings are not all bare numbers', () => {
  it('each is in the table, as a number or as text, or is named in a note', () => {
    const property = fc.asyncProperty(spelledSheets, formats, async ({ sheet, readings }, format) => {
      fc.pre(numbersIn(sheet).length > 0)
      const file = saved(sheet, format)
      const options = format === 'csv' ? ({ separator: 'semicolon' } as const) : {}
      const first = await read(file, options)
      const offered = first.blocks.filter(({ role }) => role === 'table')
      const others = await Promise.all(offered.map(({ cell }) => read(file, { ...options, block: cell })))
      const isKept = (table: ImportedTable, { value, row, column }: (typeof readings)[number]): boolean =>
        isAccountedFor(table, value, row, column) ||
        table.columns.some(({ name, text }) => [name, ...Object.values(text ?? {})].includes(`${sheet[row][column]}`))
      expect(readings.filter((reading) => ![first, ...others].some((table) => isKept(table, reading)))).toEqual([])
    })
    return fc.assert(property, { seed, numRuns: runs })
  })
})
