/** From the reads of each sequence in each sample to its reacted fractions. */
import type { FractionSettings } from '@shared/batch/settings'
import { InputError } from '@shared/input-error'
import { indicesWhere, mean, median } from '@shared/numeric/arrays'
import { count, didYouMean } from '@shared/words'
import { nearTest } from './distance'

export interface Counts {
  names: readonly string[]
  samples: readonly string[]
  /** One column for each sample. */
  columns: readonly Float64Array[]
}

export interface Fractions extends Counts {
  /** What each step left out. */
  notes: string[]
}

export type Quantification = Omit<FractionSettings, 'amounts' | 'inputs' | 'x'> & {
  amountOf(sample: string): number
  inputs: readonly string[]
}

function totalOver(column: Float64Array, rows: readonly number[]): number {
  let total = 0
  for (const row of rows) total += column[row]
  return total
}

function filtersOf(
  { names, columns }: Counts,
  settings: Quantification
): [what: string, keeps: (row: number) => boolean][] {
  const { spikeIn, centre, distance, minLength, maxLength, minSamples } = settings
  const [isSpike, isNear] = [spikeIn, centre].map((near) => near && nearTest(near, distance))
  const over = (row: number, measure: (reads: number) => number): number =>
    columns.reduce((total, column) => total + measure(column[row]), 0)
  const filters: [unknown, string, (row: number) => boolean][] = [
    [spikeIn && !settings.keepSpikeIn, 'of the spike-in', (row) => !isSpike?.(names[row])],
    [
      minLength ?? maxLength,
      'of another length',
      (row) => names[row].length >= (minLength ?? 0) && names[row].length <= (maxLength ?? Infinity)
    ],
    [settings.dropAmbiguous, 'with an ambiguous base', (row) => /^[ACGTU]*$/i.test(names[row])],
    [settings.dropSingletons, 'read only once', (row) => over(row, (reads) => reads) > 1],
    [minSamples, `seen in fewer than ${minSamples} samples`, (row) => over(row, Math.sign) >= (minSamples ?? 0)],
    [centre, 'too far from the centre', (row) => isNear?.(names[row]) ?? true]
  ]
  return filters.flatMap(([isOn, what, keeps]) => (isOn === undefined || isOn === false ? [] : [[what, keeps]]))
}

export function reactedFractions(all: Counts, settings: Quantification): Fractions {
  const { spikeIn, inputs, dropSamples = [] } = settings
  const stranger = [...inputs, ...dropSamples].find((name) => !all.samples.includes(name))
  if (stranger !== undefined)
    throw new InputError(
      `There is no sample "${stranger}".${didYouMean(stranger, all.samples) || ' Use the names in the header, or those of the count files.'}`
    )
  const isKept = (_: unknown, n: number): boolean => !dropSamples.includes(all.samples[n])
  const counts = { names: all.names, samples: all.samples.filter(isKept), columns: all.columns.filter(isKept) }
  const { names, samples, columns } = counts
  const [input, reacted] = [true, false].map((wanted) =>
    indicesWhere(samples.length, (n) => inputs.includes(samples[n]) === wanted)
  )
  if (input.length === 0 || reacted.length === 0)
    throw new InputError(
      'Fractions need a sample of the input pool and a reacted one. Name the input samples, or give them an x below 0.'
    )

  const notes: string[] = []
  const every = indicesWhere(names.length, () => true)
  let rows = every
  const narrow = (what: string, keeps: (row: number) => boolean): void => {
    const before = rows.length
    rows = rows.filter(keeps)
    if (rows.length < before) notes.push(`Left out ${count(before - rows.length, 'sequence')} ${what}.`)
  }
  for (const [what, keeps] of filtersOf(counts, settings)) narrow(what, keeps)

  const isSpike = spikeIn && nearTest(spikeIn, settings.distance)
  const standard = isSpike ? every.filter((row) => isSpike(names[row])) : settings.totalsBeforeFilters ? every : rows
  const perRead = samples.map((sample, n) => {
    const [amount, reads] = [settings.amountOf(sample), totalOver(columns[n], standard)]
    if (!(amount >= 0)) throw new InputError(`The amount of the sample "${sample}" is ${amount}. It must be 0 or more.`)
    if (reads === 0 && (isSpike || amount > 0) && rows.length > 0)
      throw new InputError(
        `The sample "${sample}" has no reads${isSpike ? ' of the spike-in' : ''}, so its amounts are unknown. Drop the sample.`
      )
    return reads > 0 ? amount / reads : 0
  })
  const average = settings.average === 'mean' ? mean : median
  const inputAmounts = new Float64Array(names.length)
  for (const row of rows)
    inputAmounts[row] =
      input.length === 1
        ? columns[input[0]][row] * perRead[input[0]]
        : average(input.map((n) => columns[n][row] * perRead[n]))
  narrow('not seen in the input pool', (row) => inputAmounts[row] > 0)
  narrow('not seen in any reacted sample', (row) => reacted.some((n) => columns[n][row] > 0))
  if (rows.length === 0) throw new InputError(`No sequence is left. ${notes.join(' ')} Loosen the filters.`)
  return {
    names: rows.map((row) => names[row]),
    samples: reacted.map((n) => samples[n]),
    columns: reacted.map((n) => Float64Array.from(rows, (row) => (columns[n][row] * perRead[n]) / inputAmounts[row])),
    notes
  }
}
