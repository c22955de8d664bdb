/** A multichannel analyser may write its counts alone, one channel on each line. */
import { squaresAboutMean, tabulate } from '@shared/numeric/arrays'
import { areCounts } from '@shared/table/column-traits'
import type { ImportedColumn, Note } from '@shared/table/table'
import type { Setting } from '../header/settings'

const LEAST_CHANNELS = 32
const LEAST_NAMED_CHANNELS = 10
/** The correlation between neighbours. Independent readings, which make a histogram, have none. */
const LEAST_CORRELATION = 0.6

function variesSmoothly(values: Float64Array): boolean {
  let squaredSteps = 0
  let rises = 0
  let falls = 0
  for (let n = 1; n < values.length; n++) {
    const step = values[n] - values[n - 1]
    squaredSteps += step * step
    rises += Number(step > 0)
    falls += Number(step < 0)
  }
  // Sorted readings and time stamps only rise. Von Neumann's ratio Σ step² / Σ (v − mean)² is 2(1 − r).
  return rises > 0 && falls > 0 && squaredSteps < 2 * (1 - LEAST_CORRELATION) * squaresAboutMean(values)
}

function isSpectrum({ name, values }: ImportedColumn, settings: readonly Setting[]): boolean {
  if (values.length < LEAST_NAMED_CHANNELS || !areCounts(values)) return false
  if (settings.some(({ label }) => /^live ?time\b/i.test(label))) return true
  return (values.length >= LEAST_CHANNELS || /^counts?$/i.test(name)) && variesSmoothly(values)
}

/** A column of channel numbers to put first, for a single column of counts that vary smoothly or have a live time. */
export function channelAxis(
  settings: readonly Setting[],
  columns: readonly ImportedColumn[]
): { column: ImportedColumn; note: Note } | undefined {
  if (columns.length !== 1 || !isSpectrum(columns[0], settings)) return undefined
  return {
    column: { name: 'Channel', unit: '', values: tabulate(columns[0].values.length, (n) => n) },
    note: { message: 'The numbers look like counts per channel, so a column of channel numbers from 0 was added.' }
  }
}
