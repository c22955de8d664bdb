/** One number for each sample, such as its x or its measured amount. */
import { InputError } from '@shared/input-error'
import { parseTypedNumber } from '@shared/table/cell'
import { count, didYouMean } from '@shared/words'
import { readSeries, type SeriesTable } from '../files/import/series/series-table'

type Samples = Pick<SeriesTable, 'samples' | 'hasHeader'>

/** From a list in the order of the samples, or from a table of samples and their values. `path` names the table of series. */
export async function sampleValues(
  path: string,
  { samples, hasHeader }: Samples,
  given: readonly number[] | string,
  what: string
): Promise<number[]> {
  const table = typeof given === 'string' ? await readSeries(given) : undefined
  if (table && table.columns.length > 1)
    throw new InputError(
      `${given} has ${table.columns.length + 1} columns, so it is unclear which holds the ${what}. Give it two: the sample and its ${what}.`
    )
  const values = table ? Array.from(table.columns[0]) : [...(given as number[])]
  if (!table || !hasHeader) {
    if (values.length === samples.length && values.every(Number.isFinite)) return values
    throw new InputError(
      `${path} has ${count(samples.length, 'sample')} after the names, but there ${values.length === 1 ? 'is' : 'are'} ${count(values.filter(Number.isFinite).length, 'value')} of ${what}. Give one for each sample.`
    )
  }
  return samples.map((sample) => {
    const value = values[table.names.indexOf(sample)]
    if (table.names.indexOf(sample) !== table.names.lastIndexOf(sample))
      throw new InputError(`${given} lists the sample "${sample}" twice. Keep one of those rows.`)
    if (!Number.isFinite(value))
      throw new InputError(
        `${given} has no ${what} for the sample "${sample}".${didYouMean(sample, table.names) || ' Add a row for it.'}`
      )
    return value
  })
}

/** Each name holds one number, with the same words around it in all, as in "t=5 min". Undefined otherwise. */
export function xInHeader({ samples, hasHeader }: Samples): number[] | undefined {
  const parts = samples.map((sample) =>
    /^(\D*?)((?:(?<![\p{L}_])[-−])?(?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d+)?)(\D*)$/iu.exec(sample)
  )
  const x = parts.map((part) =>
    part && part[1] === parts[0]?.[1] && part[3] === parts[0]?.[3] ? (parseTypedNumber(part[2]) ?? NaN) : NaN
  )
  // "s1, s2, s3" counts the samples, and says nothing of their x.
  const isCounting =
    Boolean(parts[0]?.[1]) &&
    !parts[0]?.[3] &&
    !parts[0]?.[1].includes('=') &&
    x.every((value, n) => value === x[0] + n)
  return hasHeader && !isCounting && x.every(Number.isFinite) ? x : undefined
}
