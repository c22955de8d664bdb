/** A spreadsheet that expects decimal commas takes 50.026184 for fifty million, and 50.02491 for five million. */
import { sampleOf } from '@shared/table/column-traits'
import type { ImportedColumn, Note } from '@shared/table/table'
import { listWords } from '@shared/words'

const LEAST_JUMPS = 2
/** In decades. */
const NEAR = 0.02

/** Neighbours have about the same digits, but now and then a power of ten lies between them. */
function jumpsByDecades(values: Float64Array): boolean {
  const sizes = [...sampleOf(values)].filter((value) => value !== 0).map(Math.abs)
  const steps = sizes.slice(1).map((size, n) => Math.log10(size / sizes[n]))
  const isWhole = (step: number): boolean => Math.abs(step - Math.round(step)) < NEAR
  const isJump = (step: number, n: number): boolean => {
    const larger = Math.max(sizes[n], sizes[n + 1])
    return Math.abs(step) > 0.5 && isWhole(step) && larger >= 1000 && Number.isInteger(larger) && larger % 100 !== 0
  }
  return steps.filter(isWhole).length >= 0.8 * steps.length && steps.filter(isJump).length >= LEAST_JUMPS
}

export function lostMarkNotes(columns: readonly ImportedColumn[]): Note[] {
  const names = columns.filter(({ values }) => jumpsByDecades(values)).map(({ name }) => `"${name}"`)
  if (names.length === 0) return []
  return [
    {
      message: `In ${listWords(names)}, numbers jump by powers of ten, as if a spreadsheet had taken their decimal marks for thousands marks. They were read as they stand. If that is wrong, open the instrument's own file.`
    }
  ]
}
