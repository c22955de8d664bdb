/** What the buttons of the Batch view do. */
import { rowAsFit } from '@shared/batch/as-fit'
import { batchModelOf, freeNames } from '@shared/batch/models'
import type { RequestOf } from '@shared/contract/channels'
import { Cancelled } from '@shared/contract/failure'
import { InputError } from '@shared/input-error'
import { withFit, withTable } from '@shared/project/project'
import { keepEntries } from '@shared/records'
import { call } from '../state/bridge'
import { useDocument } from '../state/document'
import { exportAs } from '../state/exports'
import { useNotices } from '../state/notices'
import { useTasks } from '../state/tasks'
import { useWorkspace } from '../state/workspace'
import { useBatchForm, USUAL_POOL } from './form'
import { useBatchResults } from './results'

type Run = Omit<RequestOf<'batch:run'>, 'folder'>

const askForFolder = (): Promise<string | undefined> =>
  call('dialog:folder', { title: 'Choose a folder for the results' })

/** Start ranges of parameters that the model no longer has stay in the form, and out of the run. */
function usableAnalyses(): Run['analyses'] {
  const { model, analyses } = useBatchForm()
  const { convergence } = analyses
  return {
    ...analyses,
    convergence: convergence && {
      ...convergence,
      ranges: keepEntries(convergence.ranges, (name) => freeNames(model).includes(name))
    }
  }
}

async function run(
  request: Run,
  chosen?: string,
  signature = useBatchForm().signature('map' in request.rows)
): Promise<void> {
  const results = useBatchResults()
  const folder = chosen ?? (await askForFolder())
  if (!folder) return
  results.isRunning = true
  try {
    await results.show(
      folder,
      await useTasks().track('batch', 'Starting the batch', call('batch:run', { ...request, folder }, 'batch')),
      signature
    )
  } catch (error) {
    // What was finished is on disk, and the view offers to go on from there.
    const stopped =
      error instanceof Cancelled || folder === results.folder
        ? await call('batch:open', { folder }).catch(() => undefined)
        : undefined
    if (stopped)
      await results.show(
        folder,
        stopped,
        stopped.config.run === results.overview?.config.run ? results.madeWith : signature
      )
    throw error
  } finally {
    results.isRunning = false
  }
}

export function runBatch(folder?: string): Promise<void> {
  const { source, model } = useBatchForm()
  const analyses = usableAnalyses()
  const earlier = useBatchResults().folder
  if (source) return run({ rows: { source }, model, analyses }, folder)
  if (!earlier) throw new InputError('Choose a table first.')
  return run(
    { rows: { earlier }, model, analyses },
    folder,
    useBatchForm().signature(!!useBatchResults().overview?.config.map)
  )
}

export function runMap(): Promise<void> {
  const { map, mapX, model } = useBatchForm()
  return run({ rows: { map, x: mapX }, model, analyses: usableAnalyses() })
}

export async function resume(): Promise<void> {
  const { folder, overview, madeWith } = useBatchResults()
  if (!folder || !overview) return
  const { model, x, ...analyses } = overview.config.settings
  await run({ rows: { earlier: folder }, model, analyses }, folder, madeWith)
}

export async function openBatch(): Promise<void> {
  const folder = await call('dialog:folder', { title: 'Choose the folder of a batch' })
  if (!folder) return
  const overview = await useTasks().track('batch', 'Opening the batch', call('batch:open', { folder }, 'batch'))
  useBatchForm().takeFrom(overview.config)
  await useBatchResults().show(folder, overview, useBatchForm().signature(!!overview.config.map))
}

/** Simulates a pool, and fills in the next step with its files. */
export async function simulate(chosen?: string): Promise<string[]> {
  const form = useBatchForm()
  const folder = chosen ?? (await askForFolder())
  if (!folder) return []
  const told = await useTasks().track(
    'pool',
    'Simulating',
    call('pool:simulate', { folder, settings: { ...form.pool, model: form.model }, ...form.poolFiles }, 'pool')
  )
  form.counts = [`${folder}/Y.csv`]
  form.fractions = { amounts: `${folder}/dna_amount.csv`, x: `${folder}/x.csv` }
  form.truth = `${folder}/truth.csv`
  form.panel = 'counts'
  return told
}

/** Writes the fractions, and makes them the table to fit. */
export async function convertCounts(chosen?: string): Promise<string[]> {
  const form = useBatchForm()
  if (form.counts.length === 0) throw new InputError('Choose a table of counts, or count files, first.')
  const path = chosen ?? (await call('dialog:save', { kind: 'csv', name: 'fractions', isReadBack: true }))
  if (!path) return []
  const told = await useTasks().track(
    'pool',
    'Converting',
    call('pool:fractions', { counts: form.counts, settings: form.fractions, path }, 'pool')
  )
  await form.chooseSource({ table: path, truth: form.truth })
  return told
}

export function tellAll(lines: readonly string[]): void {
  if (lines.length > 0) useNotices().tell(lines.join(' '), lines.length > 1 ? 'warning' : 'info')
}

/** From a simulated pool through counts and fractions to fitted k and A. */
export async function runExample(): Promise<void> {
  const form = useBatchForm()
  const folder = await call('example:folder', undefined)
  form.model = batchModelOf('byo')
  form.pool = USUAL_POOL
  form.analyses = { bootstrap: { count: 200, method: 'data' }, convergence: { count: 20, ranges: { k: [0, 10] } } }
  form.poolFiles = {}
  await simulate(folder)
  await convertCounts(`${folder}/fractions.csv`)
  await runBatch(folder)
}

export async function exportSummary(kind: 'csv' | 'xlsx'): Promise<void> {
  const { folder } = useBatchResults()
  if (folder) await exportAs(kind, 'summary', (path) => call('batch:export', { folder, path }, 'write'))
}

export async function exportRow(): Promise<void> {
  const { folder, row } = useBatchResults()
  if (folder && row)
    await exportAs('json', row.name, (path) => call('batch:export-row', { folder, index: row.index, path }, 'write'))
}

export function openRowAsFit(): void {
  const [{ overview, row }, document] = [useBatchResults(), useDocument()]
  if (!overview || !row) return
  const { table, fit } = rowAsFit(document.project, overview.config, row)
  document.edit('Open Row', (project) => withFit(withTable(project, table), fit))
  useWorkspace().showFit(fit.id)
}
