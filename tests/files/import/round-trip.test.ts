import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { type Expected, textFiles, workbookFiles } from './random-tables'
import { read } from './support'

const seed = Number(process.env.FUZZ_SEED ?? 1)
const runs = Number(process.env.FUZZ_RUNS ?? 600)

async function readsBack({ bytes, expected }: { bytes: Buffer; expected: Expected[] }) {
  const { columns } = await read(bytes)
  expect(columns.map(({ name, unit, values, errorOf }) => ({ name, unit, values: [...values], errorOf }))).toEqual(
    expected
  )
}

describe('a table written in a random combination of forms', () => {
  it('reads back exactly from text', () =>
    fc.assert(fc.asyncProperty(textFiles, readsBack), { seed, numRuns: 3 * runs }))

  it('reads back exactly from a workbook', () =>
    fc.assert(fc.asyncProperty(workbookFiles, readsBack), { seed, numRuns: runs / 2 }))

  it('gives every double to the last bit, however many digits it is written with', () => {
    // The largest doubles are an instrument's code for no value.
    const doubles = fc.double({ noNaN: true, min: -1.7e308, max: 1.7e308 }).map((value) => value + 0)
    const property = fc.asyncProperty(
      fc.array(doubles, { minLength: 1, maxLength: 40 }),
      fc.integer({ min: 0, max: 20 }),
      async (values, digits) => {
        const cells = values.map((value) => value.toExponential(digits)).filter((cell) => Number.isFinite(Number(cell)))
        const { columns } = await read(`n,y\n0,0\n${cells.map((cell, n) => `${n + 1},${cell}`).join('\n')}`)
        expect([...columns[1].values]).toEqual([0, ...cells.map(Number)])
      }
    )
    return fc.assert(property, { seed, numRuns: runs })
  })
})
