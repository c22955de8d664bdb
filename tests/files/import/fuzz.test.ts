import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { InputError } from '@shared/input-error'
import { importedTableSchema, type ImportOptions } from '@shared/table/table'
import { textFiles, workbookFiles } from './random-tables'
import { read } from './support'

const seed = Number(process.env.FUZZ_SEED ?? 1)
const runs = Number(process.env.FUZZ_RUNS ?? 600)

const PIECES = [
  ...'\n\n\n\r\t,,;; "#%.-±()|:=\0',
  ...'0 1 25 1.5 1,250 1e308 1e-999 12:30 2024-03-01 PM V mV x error Mean NaN dt sep= 5% 1(2) 9(9)e999'.split(' ')
]
const soup = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 80, size: 'max' })
  .map((pieces) => Buffer.from(pieces.join('')))

const options: fc.Arbitrary<ImportOptions> = fc.oneof(
  fc.constant({}),
  fc.record(
    {
      range: fc.constantFrom('A1:B3', 'B:C', '3:9', 'C5:ZZ99999', 'Z90:Z99', 'nonsense'),
      headerRow: fc.nat(9),
      separator: fc.constantFrom('tab', 'semicolon', 'comma', 'pipe', 'spaces', 'none'),
      decimal: fc.constantFrom('point', 'comma'),
      dateOrder: fc.constantFrom('day-first', 'month-first'),
      keepSummaryRows: fc.boolean()
    },
    { requiredKeys: [] }
  )
)

function mutated(files: fc.Arbitrary<{ bytes: Buffer }>, keepsLength: boolean): fc.Arbitrary<Buffer> {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom(...PIECES).map((text) => Buffer.from(text))
  )
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(12), piece), { minLength: 1, maxLength: 8 })
  return fc.tuple(files, edits).map(([{ bytes }, list]) =>
    list.reduce((file, [place, cut, insert]) => {
      const at = place % (file.length + 1)
      return Buffer.concat([file.subarray(0, at), insert, file.subarray(at + (keepsLength ? insert.length : cut))])
    }, bytes)
  )
}

async function givesTableOrRefusal(bytes: Buffer, given: ImportOptions) {
  const table = await read(bytes, given).catch((error) => {
    if (!(error instanceof InputError)) throw error
  })
  if (!table) return
  const { columns, notes } = importedTableSchema.parse(table)
  expect(new Set(columns.map(({ name }) => name)).size).toBe(columns.length)
  expect(columns[0].values.length).toBeGreaterThan(0)
  for (const { values } of columns) {
    expect(values.length).toBe(columns[0].values.length)
    expect(values.some((value) => Math.abs(value) === Infinity)).toBe(false)
  }
  for (const { message } of notes) expect(message).not.toContain('undefined')
}

describe('any file gives a well-formed table or a refusal', () => {
  it.each([
    ['random bytes', fc.uint8Array({ maxLength: 300 }).map((bytes) => Buffer.from(bytes)), runs],
    ['random pieces of tables', soup, 5 * runs],
    ['a mutated text table', mutated(textFiles, false), 2 * runs],
    ['a mutated workbook', mutated(workbookFiles, true), runs / 2]
  ])('%s', (_, files, numRuns) => fc.assert(fc.asyncProperty(files, options, givesTableOrRefusal), { seed, numRuns }))
})
