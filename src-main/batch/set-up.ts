import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { BATCH_FORMAT, BATCH_VERSION, type BatchConfig } from '@shared/batch/results'
import { modelValues } from '@shared/batch/model-values'
import { type BatchSettings, batchSettingsSchema } from '@shared/batch/settings'
import { validate } from '@shared/contract/validate'
import { clamp } from '@shared/numeric/arrays'
import { type Plan, planOf } from '../engine/batch/plan'
import { SeriesSolver } from '../engine/batch/series-solver'
import { SummaryColumns } from '../engine/batch/summary-columns'
import type { Truth } from '../engine/kinetics/pool'
import { distinctPlaces } from './distinct-rows'
import { BatchFolder, bytesOf, checkOf, configPath, inputParts, summaryPath } from './folder'
import type { BatchInput } from './input'

/** A chunk is about half a second of work, counted in refits; a point estimate costs as much as some of those. */
const [CHUNK_WORK, SCAN_WORK, SEARCH_WORK] = [200_000, 40, 5000]
/** A refit that solves a system costs as much as this many plain ones, and so on for its point estimates. */
const [SYSTEM_REFIT_WORK, SYSTEM_START_WORK, SYSTEM_SEARCH_WORK] = [400, 4000, 100_000]
/** A refit by a method that the user chose goes without the quick descent. */
const NAMED_METHOD_WORK = 4
/** Even a small table is cut this fine, so that cores and shards all get a part. */
const LEAST_CHUNKS = 16

function chunkRowsFor({ settings, replicates, problem }: Plan, distinctRows: number): number {
  const [refit, fromStart, search] = problem.datasets[0].models[0].isDynamic
    ? [SYSTEM_REFIT_WORK, SYSTEM_START_WORK, SYSTEM_SEARCH_WORK]
    : [problem.method === 'auto' ? 1 : NAMED_METHOD_WORK, SCAN_WORK, SEARCH_WORK]
  const estimate = new SeriesSolver(problem, settings.x).needsSearch ? search : fromStart
  const refits = (settings.bootstrap?.count ?? 0) + 4 * (settings.convergence?.count ?? 0)
  const work = estimate * (1 + replicates.length) + refit * refits
  return clamp(Math.floor(CHUNK_WORK / work), 1, Math.ceil(distinctRows / LEAST_CHUNKS))
}

/** The true values of the fitted quantities, with derived ones computed from the parameters. */
function truthsFor({ quantities, settings: { model } }: Plan, { truth, names }: BatchInput): Truth {
  const columns = quantities.map((name) => {
    const isDerived = truth.size > 0 && Object.hasOwn(model.derived, name)
    return [
      name,
      truth.get(name) ??
        (isDerived ? modelValues(model, names.length, (other) => truth.get(other), name) : new Float64Array())
    ] as const
  })
  return new Map(columns.filter(([, values]) => values.some(Number.isFinite)))
}

function fingerprint(config: Omit<BatchConfig, 'run'>, { names, y, sigma, truth }: BatchInput): string {
  const { settings, columns, chunkRows, truths } = config
  // What an exported row keeps changes no chunk.
  const computed = {
    ...settings,
    bootstrap: settings.bootstrap && { ...settings.bootstrap, records: undefined, keepData: undefined }
  }
  const hash = createHash('sha256').update(JSON.stringify([computed, columns, chunkRows, truths, names]))
  for (const values of [y, ...(sigma ? [sigma] : []), ...truth.values()]) hash.update(bytesOf(values))
  return hash.digest('hex').slice(0, 16)
}

/** Makes the folder ready for this run. Chunks of the same data and settings are kept, unless `overwrite`. */
export async function setUp(
  path: string,
  given: BatchInput,
  wanted: BatchSettings,
  overwrite = false
): Promise<{ folder: BatchFolder; notes: string[] }> {
  // A batch that names the default method is the same run as one that names none.
  const method = wanted.method === 'auto' ? undefined : wanted.method
  const settings = validate(batchSettingsSchema, { ...wanted, method }, 'batch')
  const plan = planOf(settings, given.sigma !== undefined)
  const input = { ...given, truth: truthsFor(plan, given) }
  const places = distinctPlaces(input)
  const distinctRows = places.reduce((most, place) => Math.max(most, place + 1), 0)
  const described: Omit<BatchConfig, 'run'> = {
    format: BATCH_FORMAT,
    version: BATCH_VERSION,
    inputCheck: checkOf(inputParts(input, places)),
    settings,
    source: input.source,
    map: input.map,
    samples: input.samples,
    rows: input.names.length,
    distinctRows,
    chunkRows: chunkRowsFor(plan, distinctRows),
    hasSigmas: input.sigma !== undefined,
    quantities: plan.quantities,
    truths: [...input.truth.keys()],
    columns: new SummaryColumns(plan).names
  }
  const folder = new BatchFolder(path, { ...described, run: fingerprint(described, input) })
  const before = existsSync(configPath(path)) ? await BatchFolder.open(path) : undefined
  const isOther = before !== undefined && before.config.run !== folder.config.run
  const notes = [...input.notes]
  if (isOther || (before && overwrite)) await rm(summaryPath(path), { force: true })
  if (before && overwrite) {
    for (const name of await readdir(path))
      if (/^run-[0-9a-f]{16}$/.test(name)) await rm(join(path, name), { recursive: true })
  } else if (isOther)
    notes.push(
      `${path} held a batch of other data or settings. Its chunks stay in ${before.runPath}, and are used again if those come back.`
    )
  await folder.write(input, places)
  return { folder, notes }
}
