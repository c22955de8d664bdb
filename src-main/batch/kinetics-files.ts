/** The simulator and the conversion of counts, from files to files. */
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import type { FractionSettings, PoolSettings } from '@shared/batch/settings'
import { InputError } from '@shared/input-error'
import type { SheetCell } from '@shared/report/csv'
import { count } from '@shared/words'
import { reactedFractions } from '../engine/kinetics/fractions'
import { expectedIn, simulatePool } from '../engine/kinetics/pool'
import { explainDiskError } from '../files/disk'
import { writeCsv } from '../files/export/sheet-file'
import { isCountFile, readCountFiles } from '../files/import/series/count-file'
import { firstRepeat, readSeries, type SeriesTable } from '../files/import/series/series-table'
import { sampleValues } from './sample-values'

function* namedRows(
  header: readonly string[],
  names: readonly string[],
  columns: readonly ArrayLike<number>[]
): Generator<SheetCell[]> {
  yield [...header]
  for (let row = 0; row < names.length; row++) yield [names[row], ...columns.map((column) => column[row])]
}

/** `earlier` is a summary whose rows are drawn. `withExpected` adds the noiseless fractions, amounts and composition. */
export async function writePool(
  folder: string,
  settings: PoolSettings,
  { earlier = '', withExpected = false } = {}
): Promise<string[]> {
  const table = earlier ? await readSeries(earlier, { hasHeader: true }) : undefined
  const { truth, counts, totals } = simulatePool(
    settings,
    table && new Map(table.samples.map((name, n) => [name, table.columns[n]]))
  )
  const { x, model, sequences } = settings
  const samples = x.map(
    (value, n) => `${value < 0 ? 'input' : 's'}${x.slice(0, n + 1).filter((other) => other < 0 === value < 0).length}`
  )
  const names = Array.from({ length: sequences }, (_, n) => `seq${n + 1}`)
  await writeCsv(join(folder, 'x.csv'), namedRows(['sample', model.variable], samples, [x]))
  await writeCsv(join(folder, 'Y.csv'), namedRows(['name', ...samples], names, counts))
  await writeCsv(join(folder, 'dna_amount.csv'), namedRows(['sample', 'amount'], samples, [totals]))
  await writeCsv(join(folder, 'truth.csv'), namedRows(['name', ...truth.keys()], names, [...truth.values()]))
  for (const kind of withExpected ? (['fraction', 'amount', 'composition'] as const) : [])
    await writeCsv(
      join(folder, `expected_${kind}.csv`),
      namedRows(
        ['name', ...samples],
        names,
        x.map((value) => expectedIn(model, truth, value)[kind])
      )
    )
  return [`Simulated ${count(sequences, 'sequence')} in ${count(x.length, 'sample')}, into ${folder}.`]
}

async function startOf(path: string): Promise<string> {
  const file = await open(path).catch((error: unknown) => Promise.reject(explainDiskError(error, 'open', path)))
  const { buffer, bytesRead } = await file
    .read(Buffer.alloc(1000))
    .catch((error: unknown) => Promise.reject(explainDiskError(error, 'open', path)))
    .finally(() => file.close())
  return buffer.toString('latin1', 0, bytesRead)
}

/** One table of counts, or one count file for each sample. */
export async function readCounts(paths: readonly string[], progress?: (share: number) => void): Promise<SeriesTable> {
  if (paths.length > 1 || isCountFile(await startOf(paths[0]))) return readCountFiles(paths, progress)
  const table = await readSeries(paths[0], { hasHeader: true }, progress)
  const [sample, sequence] = [firstRepeat(table.samples), firstRepeat(table.names)]
  if (sample !== undefined)
    throw new InputError(`${paths[0]} has two samples called "${sample}". Give each its own name in the header.`)
  if (sequence !== undefined)
    throw new InputError(`${paths[0]} lists "${sequence}" twice. Add up its reads in one row.`)
  table.columns.forEach((column, n) => {
    const row = column.findIndex((reads) => reads < 0)
    if (row >= 0)
      throw new InputError(
        `${paths[0]}: "${table.names[row]}" has ${column[row]} reads in "${table.samples[n]}". A count must be 0 or more.`
      )
    for (let i = 0; i < column.length; i++) column[i] ||= 0
  })
  return table
}

/** Where x is given it heads the columns, so that a batch needs no other file. Returns what is worth telling. */
export async function writeFractions(
  path: string,
  counts: SeriesTable,
  { amounts, x, inputs, ...settings }: FractionSettings
): Promise<string[]> {
  const kept = { hasHeader: true, samples: counts.samples.filter((sample) => !settings.dropSamples?.includes(sample)) }
  const valuesOf = async (given: number[] | string, what: string): Promise<Map<string, number>> => {
    const table = typeof given !== 'string' && given.length === counts.samples.length ? counts : kept
    const values = await sampleValues(
      'The table of counts',
      table,
      typeof given !== 'string' && given.length === 1 ? table.samples.map(() => given[0]) : given,
      what
    )
    return new Map(table.samples.map((sample, n) => [sample, values[n]]))
  }
  const [amountOf, xOf] = [await valuesOf(amounts, 'amount'), x === undefined ? undefined : await valuesOf(x, 'x')]
  const { names, samples, columns, notes } = reactedFractions(counts, {
    ...settings,
    amountOf: (sample) => amountOf.get(sample) ?? NaN,
    inputs: inputs ?? kept.samples.filter((sample) => (xOf?.get(sample) ?? 0) < 0)
  })
  await writeCsv(
    path,
    namedRows(['name', ...samples.map((sample) => String(xOf?.get(sample) ?? sample))], names, columns)
  )
  return [...counts.notes, ...notes, `Wrote the fractions of ${count(names.length, 'sequence')} to ${path}.`]
}
