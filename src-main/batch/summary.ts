/** The summary: one line for each row of the input, put together from the chunks without holding them all. */
import { readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { FLAGS } from '@shared/batch/results'
import { InputError } from '@shared/input-error'
import type { SheetCell } from '@shared/report/csv'
import { count } from '@shared/words'
import { type Sheet, writeCsv } from '../files/export/sheet-file'
import { type BatchFolder, type Chunk, summaryPath } from './folder'

export const truthColumn = (name: string): string => `true_${name}`

export function requireFinished(folder: BatchFolder): void {
  const { length } = folder.missingChunks()
  if (length > 0)
    throw new InputError(
      `The batch in ${folder.path} is not finished: ${count(length, 'chunk')} of ${folder.chunks} ${length === 1 ? 'is' : 'are'} missing. Run it, or its other shards, to the end.`
    )
}

function* summaryLines(folder: BatchFolder): Generator<SheetCell[]> {
  const { columns, truths, chunkRows, distinctRows } = folder.config
  const [names, places, known] = [folder.names(), folder.places(), truths.map((name) => folder.truth(name))]
  const width = columns.length
  yield ['name', ...columns.slice(0, -1), ...truths.map(truthColumn), columns[width - 1], 'reason']
  const usesLeft = new Int32Array(distinctRows)
  for (const place of places) usesLeft[place]++
  const repeated = new Map<number, { values: Float64Array; reason?: string }>()
  let chunk: Chunk = { values: new Float64Array(), reasons: {} }
  for (let row = 0; row < names.length; row++) {
    const place = places[row]
    const at = place % chunkRows
    if (at === 0 && !repeated.has(place)) chunk = folder.readChunk(place / chunkRows)
    const { values, reason } = repeated.get(place) ?? {
      values: chunk.values.subarray(at * width, (at + 1) * width),
      reason: chunk.reasons[at]
    }
    if (--usesLeft[place] === 0) repeated.delete(place)
    else if (!repeated.has(place)) repeated.set(place, { values: values.slice(), reason })
    const cells: SheetCell[] = [names[row]]
    for (let n = 0; n < width - 1; n++) cells.push(values[n])
    cells.push(...known.map((column) => column[row]), FLAGS[values[width - 1]] ?? '', reason ?? '')
    yield cells
  }
}

export function summarySheet(folder: BatchFolder): Sheet {
  requireFinished(folder)
  const { rows, columns, truths } = folder.config
  return { rows: rows + 1, columns: columns.length + truths.length + 2, cells: summaryLines(folder) }
}

/** Writes DIR/summary.csv, and clears away what a killed run left half written. */
export async function writeSummary(folder: BatchFolder): Promise<void> {
  await writeCsv(summaryPath(folder.path), summarySheet(folder).cells)
  for (const path of [folder.path, folder.runPath])
    for (const name of await readdir(path))
      if (/^\.(\d+\.chunk|summary\.csv|input\.bin|(names|config)\.json)\.[0-9a-f]{8}\.tmp$/.test(name))
        await rm(join(path, name), { force: true })
}
