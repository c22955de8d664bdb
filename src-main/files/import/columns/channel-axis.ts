/** An analyser may write its counts alone, one channel on each line, and an oscilloscope its samples. */
import { squaresAboutMean, tabulate } from '@shared/numeric/arrays'
import { areCounts } from '@shared/table/column-traits'
import type { ImportedColumn, Note } from '@shared/table/table'
import type { Setting } from '../header/settings'

const LEAST_CHANNELS = 32
const LEAST_NAMED_CHANNELS = 10
/** The correlation between neighbours. Independent readings, which make a histogram, have none. */
const LEAST_CORRELATION = 0.6
/** Repeated readings may drift, so a waveform needs more evidence than a spectrum. */
const WAVEFORM = { samples: 50, correlation: 0.8 }

function variesSmoothly(values: Float64Array, correlation: number): boolean {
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
  return rises > 0 && falls > 0 && squaredSteps < 2 * (1 - correlation) * squaresAboutMean(values)
}

function isSpectrum({ name, values }: ImportedColumn, settings: readonly Setting[]): boolean {
  if (values.length < LEAST_NAMED_CHANNELS || !areCounts(values)) return false
  if (settings.some(({ label }) => /^live ?time\b/i.test(label))) return true
  return (values.length >= LEAST_CHANNELS || /^counts?$/i.test(name)) && variesSmoothly(values, LEAST_CORRELATION)
}

const isWaveform = ({ values }: ImportedColumn): boolean =>
  values.length >= WAVEFORM.samples && variesSmoothly(values, WAVEFORM.correlation)

/** A column that counts the rows, to put before a single one that varies smoothly or has a live time. */
export function channelAxis(
  settings: readonly Setting[],
  columns: readonly ImportedColumn[]
): { column: ImportedColumn; note: Note } | undefined {
  if (columns.length !== 1) return undefined
  const [column] = columns
  const counter = (name: string): ImportedColumn => ({
    name,
    unit: '',
    values: tabulate(column.values.length, (n) => n)
  })
  if (isSpectrum(column, settings))
    return {
      column: counter('Channel'),
      note: { message: 'The numbers look like counts per channel, so a column of channel numbers from 0 was added.' }
    }
  if (!isWaveform(column)) return undefined
  return {
    column: counter('Sample'),
    note: { message: 'The numbers look like a waveform with no axis, so a column of sample numbers from 0 was added.' }
  }
}
