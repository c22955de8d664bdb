/** Canberra's toolkit format for a spectrum: the live time, the real time, and then one count on each line. */
import { evenSteps, statedSheet } from './common/stated'
import { linesOf, printedNumber, textOf } from './common/text'
import type { DataFile, ReadContext, Sheet } from './reader'

export async function read(file: DataFile, context: ReadContext): Promise<Sheet[]> {
  const numbers = Array.from(linesOf(await textOf(file, context)), ({ text }) => printedNumber(text) ?? NaN)
  const [live, real, ...counts] = numbers
  if (counts.length === 0 || !(live <= real) || numbers.some(Number.isNaN)) return []
  // Most programs write the two times over the first two channels, of which there are a power of two.
  const first = Number.isInteger(Math.log2(numbers.length)) ? 2 : 0
  const columns = [
    { name: 'Channel', unit: '', values: evenSteps(first, 1, counts.length) },
    { name: 'Counts', unit: '', values: Float64Array.from(counts) }
  ]
  const message = `The first two lines are the live time (${live} s) and the real time (${real} s). The channels after them are counted from ${first}.`
  return [statedSheet('', columns, [{ message }])]
}
