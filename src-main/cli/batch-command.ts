import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { batchModelOf, USUAL_AXES, USUAL_MAP_ANALYSES, USUAL_X } from '@shared/batch/models'
import { type BatchSettings, type MapAxis, mapSchema } from '@shared/batch/settings'
import { coverageLines, tally, timeLeft } from '@shared/batch/words'
import { validate } from '@shared/contract/validate'
import { InputError } from '@shared/input-error'
import { count, grouped } from '@shared/words'
import { BatchFolder, readConfig, summaryPath } from '../batch/folder'
import { type BatchInput, mapInput, readInput } from '../batch/input'
import { merge } from '../batch/merge'
import { BatchResults } from '../batch/results'
import { rowJson } from '../batch/row-detail'
import { runChunks } from '../batch/run-chunks'
import { setUp } from '../batch/set-up'
import { summarySheet, writeSummary } from '../batch/summary'
import { writeSheet } from '../files/export/sheet-file'
import { assignments, curveSources, interval, numberList } from './arguments'
import { analysesFrom, type FittingOptions, modelFrom, numbersOrPath, shardFrom, wordList } from './batch-options'
import { refuseOverwriting } from './targets'
import { EXIT, progressLine, setExit, tell } from './terminal'

interface BatchOptions extends FittingOptions {
  x?: string
  sigmas?: string
  truth?: string
  byColumn?: boolean
  header?: boolean
  sheet?: string
  top?: number
  names?: string
  settings?: string
}

interface MapOptions extends FittingOptions {
  x?: string
  axes?: string
  rows?: number
  random?: boolean
  noise?: number
  relativeNoise?: number
  keepNegative?: boolean
}

function report(folder: BatchFolder): void {
  const overview = new BatchResults(folder).overview()
  console.log(
    [`${tally(overview)}. The summary is in ${summaryPath(folder.path)}`, ...coverageLines(overview)].join('\n')
  )
  if (overview.flags.at(-1) !== folder.config.rows) return
  setExit(EXIT.failed)
  tell(`No row could be fitted. The first: ${folder.readChunk(0).reasons[0]}`)
}

/** The input is read in here, so that its memory is free again while the rows are fitted. */
async function prepared(
  options: FittingOptions,
  read: () => Promise<[BatchInput, BatchSettings]>
): Promise<BatchFolder> {
  if (!options.out) throw new InputError('--out is missing. Name a folder for the results.')
  if (shardFrom(options.shard) && options.overwrite)
    throw new InputError(
      '--overwrite would delete what the other shards have done. Leave it out, and use a new folder.'
    )
  const { folder, notes } = await setUp(options.out, ...(await read()), options.overwrite)
  for (const note of notes) tell(`Note: ${note}`)
  return folder
}

async function run(folder: BatchFolder, options: FittingOptions): Promise<void> {
  const shard = shardFrom(options.shard)
  const line = progressLine()
  const progress = (done: number, total: number, seconds: number): void =>
    line.show(`${grouped(done)} of ${count(total, 'row')}, ${timeLeft(seconds)}`)
  const fitted = await runChunks(folder, { jobs: options.jobs, shard, progress }).finally(line.end)
  if (shard)
    return console.log(
      `Shard ${options.shard} fitted ${count(fitted, 'row')}. When all are done, run: fitwright merge ${folder.path}`
    )
  if (fitted < folder.config.distinctRows)
    tell(`Note: ${count(folder.config.distinctRows - fitted, 'row')} had been fitted before.`)
  await writeSummary(folder)
  report(folder)
}

export async function batchCommand(table: string, options: BatchOptions): Promise<void> {
  const stored = statSync(table, { throwIfNoEntry: false })?.isDirectory()
    ? await BatchFolder.openChecked(table)
    : undefined
  const config = options.settings ? await readConfig(options.settings) : stored?.config
  const earlier = config?.settings
  // Where x came from a header, another table brings its own.
  const earlierX = config?.source ? config.source.x : earlier?.x
  const chosen = { ...analysesFrom(options, earlier), model: await modelFrom(options, earlier?.model) }
  const { byColumn, header: hasHeader, sheet, top } = options
  const names = wordList(options.names)
  const whole = <Given>(given: Given): Given | string => (typeof given === 'string' ? resolve(given) : given)
  const [x, sigmas, truth] = [
    whole(options.x === undefined ? earlierX : numbersOrPath(options.x, '--x')),
    whole(options.sigmas),
    whole(options.truth)
  ]
  if (stored && [options.x, sigmas, truth, byColumn, hasHeader, sheet, top, names].some((given) => given !== undefined))
    throw new InputError(`${table} is a batch folder, whose rows are settled. To choose others, name the table.`)
  if (options.out)
    refuseOverwriting([table, sigmas, truth, ...curveSources(options.curve)], { out: summaryPath(options.out) })
  const folder = await prepared({ ...options, out: options.out ?? stored?.path }, async () => {
    const line = progressLine()
    const source = { table: resolve(table), x, sigmas, truth, byColumn, hasHeader, sheet, top, names }
    const input =
      stored?.input() ??
      (await readInput(source, (share) => line.show(`Reading ${Math.round(100 * share)} %`)).finally(line.end))
    return [input, { ...chosen, x: input.x }]
  })
  await run(folder, options)
}

function axesFrom(text: string): MapAxis[] {
  return assignments(text, '--axes').map(([name, range]) => {
    const [from, to] = interval(range.replace(/:(log|linear)$/, ''), '--axes')
    return { name, from, to, log: range.endsWith(':log') }
  })
}

export async function mapCommand(options: MapOptions): Promise<void> {
  const {
    rows: size = 10_201,
    random: isRandom,
    noise,
    relativeNoise = noise === undefined ? 0.2 : 0,
    keepNegative
  } = options
  const map = validate(
    mapSchema,
    { axes: options.axes ? axesFrom(options.axes) : USUAL_AXES, size, isRandom, noise, relativeNoise, keepNegative },
    'map'
  )
  const settings = {
    ...analysesFrom(options, USUAL_MAP_ANALYSES),
    model: await modelFrom(options, batchModelOf('byo')),
    x: options.x ? numberList(options.x, '--x') : USUAL_X
  }
  await run(await prepared(options, async () => [mapInput(settings, map), settings]), options)
}

export async function mergeCommand(paths: string[], options: { out?: string; export?: string }): Promise<void> {
  const folder = await merge(paths, options.out)
  if (options.export) await writeSheet(options.export, summarySheet(folder))
  report(folder)
}

export function rowNamed(folder: BatchFolder, name: string): number {
  const names = folder.names()
  const index = names.indexOf(name)
  if (index !== names.lastIndexOf(name)) tell(`Note: Several rows are called "${name}". This is the first.`)
  if (index < 0) throw new InputError(`The batch in ${folder.path} has no row called "${name}". Check the spelling.`)
  return index
}

export async function rowCommand(path: string, name: string): Promise<void> {
  const folder = await BatchFolder.openChecked(path)
  console.log(rowJson(folder, rowNamed(folder, name), name))
}
