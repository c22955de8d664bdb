/** The rows of a batch, gathered from the user's tables or simulated. */
import type { BatchSettings, BatchSource, MapSettings } from '@shared/batch/settings'
import { InputError } from '@shared/input-error'
import { indicesWhere, pick, tabulate } from '@shared/numeric/arrays'
import { brief, count, listWords } from '@shared/words'
import { simulateMap } from '../engine/kinetics/parameter-map'
import type { Truth } from '../engine/kinetics/pool'
import { firstRepeat, readSeries, type SeriesTable } from '../files/import/series/series-table'
import { sampleValues, xInHeader } from './sample-values'

export interface BatchInput {
  names: string[]
  samples: string[]
  x: number[]
  /** Row after row. */
  y: Float64Array
  sigma?: Float64Array
  truth: Truth
  source?: BatchSource
  map?: MapSettings
  notes: string[]
}

function rowAfterRow(columns: readonly Float64Array[], rows: readonly number[]): Float64Array {
  const values = new Float64Array(rows.length * columns.length)
  columns.forEach((column, sample) => {
    for (let n = 0; n < rows.length; n++) values[n * columns.length + sample] = column[rows[n]]
  })
  return values
}

/** The row of each name in a table, or −1. Only tables in the same order may repeat names. */
function rowsNamed(
  path: string,
  table: SeriesTable,
  names: readonly string[],
  rows: readonly number[]
): readonly number[] {
  if (rows.every((row) => table.names[row] === names[row])) return rows
  const twice = firstRepeat(table.names) ?? firstRepeat(names)
  if (twice !== undefined)
    throw new InputError(
      `The rows of ${path} cannot be matched by name, since "${twice}" is used twice. Put both tables in the same order, or rename it.`
    )
  const rowOf = new Map(table.names.map((name, row) => [name, row]))
  return rows.map((row) => rowOf.get(names[row]) ?? -1)
}

function chosenRows({ names }: SeriesTable, source: BatchSource): number[] {
  const wanted = source.names && new Set(source.names)
  const rows = indicesWhere(names.length, (row) => wanted?.has(names[row]) ?? true)
  for (const row of wanted ? rows : []) wanted?.delete(names[row])
  if (wanted?.size)
    throw new InputError(
      `${source.table} has no row called ${listWords([...wanted].map((name) => `"${name}"`))}. Check the spelling.`
    )
  return rows.slice(0, source.top)
}

async function readSigmas(
  path: string,
  table: SeriesTable,
  rows: readonly number[],
  source: BatchSource,
  notes: string[]
): Promise<Float64Array> {
  const sigmas = await readSeries(path, {
    byColumn: source.byColumn,
    hasHeader: source.hasHeader,
    x: xInHeader(table) ?? (Array.isArray(source.x) ? source.x : undefined)
  })
  const own = rowsNamed(path, sigmas, table.names, rows)
  if (own.includes(-1))
    throw new InputError(
      `${path} has no sigmas for "${table.names[rows[own.indexOf(-1)]]}". Give it a row for each series.`
    )
  if (sigmas.samples.length !== table.samples.length)
    throw new InputError(
      `${path} has ${count(sigmas.samples.length, 'sample')}, and ${source.table} has ${table.samples.length}. Give one sigma for each value.`
    )
  const byName = table.samples.map((sample) => sigmas.samples.indexOf(sample))
  const isReordered = !byName.includes(-1) && new Set(byName).size === byName.length
  const [ownX, tableX] = [xInHeader(sigmas), xInHeader(table)]
  const stray = table.samples.findIndex((sample, n) =>
    ownX && tableX ? ownX[n] !== tableX[n] : !byName.includes(-1) && sigmas.samples[n] !== sample
  )
  if (!isReordered && stray >= 0)
    throw new InputError(
      `Sample ${stray + 1} is "${sigmas.samples[stray]}" in ${path} and "${table.samples[stray]}" in ${source.table}. Give both tables the same header.`
    )
  notes.push(...sigmas.notes)
  return rowAfterRow(isReordered ? byName.map((n) => sigmas.columns[n]) : sigmas.columns, own)
}

export function readTable(source: BatchSource, progress?: (share: number) => void): Promise<SeriesTable> {
  return readSeries(source.table, { ...source, x: Array.isArray(source.x) ? source.x : undefined }, progress)
}

/** Where x came from, if that is not plain to see. */
function notesOnX(table: SeriesTable, x: readonly number[], source: BatchSource): string[] {
  const listed = (values: readonly number[]): string =>
    listWords(
      values.map((value) => brief(value, 6)),
      16
    )
  if (source.x === undefined)
    return table.samples.some((sample) => Number.isNaN(Number(sample))) ? [`Took x from the header: ${listed(x)}.`] : []
  const own = xInHeader(table)
  return own?.some((value, n) => value !== x[n])
    ? [
        `The first ${source.byColumn ? 'column' : 'row'} of ${source.table} was read as a header, and its numbers (${listed(own)}) are not the given x, which were used.`
      ]
    : []
}

export async function readInput(source: BatchSource, progress?: (share: number) => void): Promise<BatchInput> {
  const table = await readTable(source, progress)
  const x = source.x === undefined ? xInHeader(table) : await sampleValues(source.table, table, source.x, 'x')
  if (!x)
    throw new InputError(
      table.hasHeader
        ? `The header of ${source.table} does not give the x of each sample. Give the x values.`
        : `${source.table} seems to have no header. Give the x values, or say that its first ${source.byColumn ? 'column' : 'row'} is a header of them.`
    )
  const twice = firstRepeat(table.names)
  const notes = [
    ...table.notes,
    ...notesOnX(table, x, source),
    ...(twice === undefined
      ? []
      : [
          `${source.table} uses the name "${twice}" more than once. Each series is fitted, and the name finds the first.`
        ])
  ]
  const rows = chosenRows(table, source)
  const truth: Truth = new Map()
  if (source.truth) {
    const known = await readSeries(source.truth, { hasHeader: true })
    const own = rowsNamed(source.truth, known, table.names, rows)
    if (own.every((row) => row < 0))
      throw new InputError(
        `${source.truth} names none of the rows of ${source.table}. Choose the truth of the same simulation.`
      )
    notes.push(...known.notes)
    known.samples.forEach((name, n) => truth.set(name, pick(known.columns[n], own)))
  }
  const sigma = source.sigmas ? await readSigmas(source.sigmas, table, rows, source, notes) : undefined
  return {
    names: rows.map((row) => table.names[row]),
    samples: table.samples,
    x,
    y: rowAfterRow(table.columns, rows),
    sigma,
    truth,
    source,
    notes
  }
}

export function mapInput(settings: BatchSettings, map: MapSettings): BatchInput {
  const { truth, y, rows } = simulateMap(settings, map)
  return {
    names: Array.from(
      tabulate(rows, (row) => row + 1),
      String
    ),
    samples: settings.x.map(String),
    x: settings.x,
    y,
    truth,
    map,
    notes: []
  }
}
