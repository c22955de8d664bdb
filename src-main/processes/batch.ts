/** The utility process that runs batches, and answers questions about their results. */
import type { BATCH_CHANNELS } from '@shared/batch/channels'
import { timeLeft } from '@shared/batch/words'
import type { ReportProgress, RequestOf } from '@shared/contract/channels'
import { count, grouped } from '@shared/words'
import { cloudOf } from '../batch/cloud'
import { BatchFolder } from '../batch/folder'
import { mapInput, readInput, readTable } from '../batch/input'
import { readCounts, writeFractions, writePool } from '../batch/kinetics-files'
import { BatchResults } from '../batch/results'
import { rowDetail, rowJson } from '../batch/row-detail'
import { runChunks } from '../batch/run-chunks'
import { xInHeader } from '../batch/sample-values'
import { setUp } from '../batch/set-up'
import { summarySheet, writeSummary } from '../batch/summary'
import { writeAtomically } from '../files/disk'
import { writeSheet } from '../files/export/sheet-file'
import { serve } from './serve'

let opened: BatchResults | undefined

async function resultsIn(folder: string): Promise<BatchResults> {
  return opened?.folder.path === folder ? opened : (opened = new BatchResults(await BatchFolder.open(folder)))
}

async function prepared(
  { folder, rows, model, analyses }: RequestOf<'batch:run'>,
  progress: ReportProgress
): ReturnType<typeof setUp> {
  const input =
    'source' in rows
      ? await readInput(rows.source, (share) => progress('Reading', share))
      : 'map' in rows
        ? mapInput({ ...analyses, model, x: rows.x }, rows.map)
        : (await BatchFolder.openChecked(rows.earlier)).input()
  return setUp(folder, input, { ...analyses, model, x: input.x })
}

serve<typeof BATCH_CHANNELS>({
  async 'batch:inspect'(source, progress) {
    const table = await readTable(source, (share) => progress('Reading', share))
    return { rows: table.names.length, samples: table.samples, x: xInHeader(table), notes: table.notes }
  },
  async 'batch:run'(request, progress) {
    opened = undefined
    const { folder, notes } = await prepared(request, progress)
    await runChunks(folder, {
      progress: (done, total, seconds) =>
        progress(`${grouped(done)} of ${count(total, 'row')}, ${timeLeft(seconds)}`, done / total)
    })
    progress('Writing the summary', 1)
    await writeSummary(folder)
    return (await resultsIn(request.folder)).overview(notes)
  },
  async 'batch:open'({ folder }) {
    opened = undefined
    return (await resultsIn(folder)).overview()
  },
  'batch:page': async ({ folder, filter, order, from, count }) =>
    (await resultsIn(folder)).page(filter, order, from, count),
  async 'batch:cloud'({ folder, filter, plot }) {
    const results = await resultsIn(folder)
    return cloudOf(results, results.filtered(filter), plot)
  },
  async 'batch:row'({ folder, index }) {
    const results = await resultsIn(folder)
    return rowDetail(results.folder, index, results.names[index])
  },
  async 'batch:export-row'({ folder, index, path }) {
    const results = await resultsIn(folder)
    return void (await writeAtomically(path, `${rowJson(results.folder, index, results.names[index])}\n`))
  },
  'batch:export': async ({ folder, path }) =>
    void (await writeSheet(path, summarySheet((await resultsIn(folder)).folder))),
  'pool:simulate': ({ folder, settings, ...options }) => writePool(folder, settings, options),
  'pool:fractions': async ({ counts, settings, path }, progress) =>
    writeFractions(path, await readCounts(counts, (share) => progress('Reading', share)), settings)
})
