/** A batch's folder. docs/batch.md describes what is in it. */
import { closeSync, createReadStream, existsSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { BATCH_FORMAT, BATCH_VERSION, type BatchConfig, batchConfigSchema } from '@shared/batch/results'
import { validate } from '@shared/contract/validate'
import { InputError } from '@shared/input-error'
import { indicesWhere } from '@shared/numeric/arrays'
import { crc32 } from '../files/checksum'
import { explainDiskError, writeAtomically } from '../files/disk'
import { opening, readJson } from '../files/project-store'
import type { BatchInput } from './input'

export interface Chunk {
  /** Row after row, in the order of `config.columns`. */
  values: Float64Array
  /** Why a row failed, by its place in the chunk. */
  reasons: Record<number, string>
}

const trailerSchema = z.object({
  run: z.string(),
  chunk: z.int(),
  check: z.int(),
  reasons: z.record(z.string(), z.string())
})

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength)
export const configPath = (path: string): string => join(path, 'config.json')
export const summaryPath = (path: string): string => join(path, 'summary.csv')

/** input.bin, in order. */
export const inputParts = ({ y, sigma, truth }: BatchInput, places: Int32Array): Uint8Array[] =>
  [y, ...(sigma ? [sigma] : []), ...truth.values(), places].map(bytesOf)
export const checkOf = (parts: readonly Uint8Array[]): number => parts.reduce((check, part) => crc32(part, check), 0)

export async function readConfig(file: string): Promise<BatchConfig> {
  const json = await readJson(file)
  return opening(file, () => {
    const { format, version } = (json ?? {}) as { format?: unknown; version?: unknown }
    if (format !== BATCH_FORMAT) throw new InputError('it does not belong to a Fitwright batch. Choose another folder.')
    if (typeof version === 'number' && version > BATCH_VERSION)
      throw new InputError(`a newer Fitwright wrote it (format ${version}). Update Fitwright to open it.`)
    return validate(batchConfigSchema, json, 'batch')
  })
}

/** Fills `target` from a place in a file, and gives the bytes that follow it if asked to. */
function readInto(path: string, position: number, target: ArrayBufferView, withRest = false): Buffer {
  let file: number | undefined
  try {
    file = openSync(path, 'r')
    const end = position + target.byteLength
    if (fstatSync(file).size < end) throw new InputError(`${path} is incomplete. Run the batch again.`)
    const rest = Buffer.alloc(withRest ? fstatSync(file).size - end : 0)
    for (const [bytes, from] of [
      [bytesOf(target), position],
      [rest, end]
    ] as const)
      for (let done = 0; done < bytes.length;)
        done += readSync(file, bytes, done, Math.min(2 ** 30, bytes.length - done), from + done)
    return rest
  } catch (error) {
    throw explainDiskError(error, 'open', path)
  } finally {
    if (file !== undefined) closeSync(file)
  }
}

export class BatchFolder {
  readonly chunks: number
  readonly runPath: string

  constructor(
    readonly path: string,
    readonly config: BatchConfig
  ) {
    this.chunks = Math.ceil(config.distinctRows / config.chunkRows)
    this.runPath = join(path, `run-${config.run}`)
  }

  static async open(path: string): Promise<BatchFolder> {
    if (!existsSync(configPath(path)))
      throw new InputError(`${path} holds no batch: it has no config.json. Choose the folder that a batch wrote.`)
    return new BatchFolder(path, await readConfig(configPath(path)))
  }

  /** Also reads through the stored rows, to be sure of them. */
  static async openChecked(path: string): Promise<BatchFolder> {
    const folder = await BatchFolder.open(path)
    if (await folder.hasWholeInput()) return folder
    throw new InputError(`${folder.inputPath} is missing or damaged. Run the batch again from its table.`)
  }

  /** Mends a damaged input too. config.json comes last, so that a folder that has one is whole. */
  async write(input: BatchInput, places: Int32Array): Promise<void> {
    const names = JSON.stringify(input.names)
    if (!(await this.hasWholeInput())) await writeAtomically(this.inputPath, inputParts(input, places))
    if ((await readFile(this.namesPath, 'utf8').catch(() => '')) !== names) await writeAtomically(this.namesPath, names)
    await writeAtomically(configPath(this.path), `${JSON.stringify(this.config, null, 2)}\n`)
  }

  names(): string[] {
    try {
      return z
        .array(z.string())
        .length(this.config.rows)
        .parse(JSON.parse(readFileSync(this.namesPath, 'utf8')))
    } catch {
      throw new InputError(`${this.namesPath} is missing or damaged. Run the batch again from its table.`)
    }
  }

  /** Of `count` rows from the row `first`. */
  series(first: number, count: number): { y: Float64Array; sigma?: Float64Array } {
    const { rows, samples, hasSigmas } = this.config
    const read = (row: number): Float64Array =>
      this.inputAt(row * samples.length, new Float64Array(count * samples.length))
    return { y: read(first), sigma: hasSigmas ? read(rows + first) : undefined }
  }

  truth(name: string): Float64Array {
    return this.inputAt(this.afterSeries(this.config.truths.indexOf(name)), new Float64Array(this.config.rows))
  }

  /** For each row, its place among the distinct rows. */
  places(): Int32Array {
    const places = this.inputAt(this.afterSeries(this.config.truths.length), new Int32Array(this.config.rows))
    if (places.some((place) => place < 0 || place >= this.config.distinctRows))
      throw new InputError(`${this.inputPath} is damaged. Run the batch again from its table.`)
    return places
  }

  input(): BatchInput {
    const { samples, settings, rows, truths, source, map } = this.config
    return {
      names: this.names(),
      samples,
      x: settings.x,
      ...this.series(0, rows),
      truth: new Map(truths.map((name) => [name, this.truth(name)])),
      source,
      map,
      notes: []
    }
  }

  chunkPath(chunk: number): string {
    return join(this.runPath, `${String(chunk).padStart(6, '0')}.chunk`)
  }

  rowsIn(chunk: number): number {
    return Math.min(this.config.chunkRows, this.config.distinctRows - chunk * this.config.chunkRows)
  }

  writeChunk(chunk: number, { values, reasons }: Chunk): Promise<void> {
    return writeAtomically(this.chunkPath(chunk), [
      bytesOf(values),
      JSON.stringify({ run: this.config.run, chunk, check: crc32(bytesOf(values)), reasons })
    ])
  }

  readChunk(chunk: number): Chunk {
    const values = new Float64Array(this.rowsIn(chunk) * this.config.columns.length)
    const trailer = this.trailerIn(readInto(this.chunkPath(chunk), 0, values, true), chunk)
    if (trailer?.check !== crc32(bytesOf(values)))
      throw new InputError(`${this.chunkPath(chunk)} is damaged. Run the batch again to replace it.`)
    return { values, reasons: trailer.reasons }
  }

  /** The summary of one distinct row. */
  readRow(place: number): Float64Array {
    const { chunkRows, columns } = this.config
    const values = new Float64Array(columns.length)
    readInto(this.chunkPath(Math.floor(place / chunkRows)), (place % chunkRows) * values.byteLength, values)
    return values
  }

  /** A chunk that is cut short, or belongs elsewhere, counts as missing; `withValues`, so does one whose numbers changed. */
  missingChunks({ withValues = false } = {}): number[] {
    return indicesWhere(this.chunks, (chunk) => {
      const [path, size] = [this.chunkPath(chunk), 8 * this.rowsIn(chunk) * this.config.columns.length]
      try {
        if (!existsSync(path)) return true
        return !(withValues
          ? this.readChunk(chunk)
          : this.trailerIn(readInto(path, size, new Uint8Array(), true), chunk))
      } catch {
        return true
      }
    })
  }

  private trailerIn(bytes: Buffer, chunk: number): z.infer<typeof trailerSchema> | undefined {
    try {
      const read = trailerSchema.parse(JSON.parse(bytes.toString()))
      return read.run === this.config.run && read.chunk === chunk ? read : undefined
    } catch {
      return undefined
    }
  }

  private async hasWholeInput(): Promise<boolean> {
    let check = 0
    try {
      for await (const part of createReadStream(this.inputPath, { highWaterMark: 2 ** 20 }))
        check = crc32(part as Buffer, check)
    } catch {
      return false
    }
    return check === this.config.inputCheck
  }

  private get inputPath(): string {
    return join(this.runPath, 'input.bin')
  }

  private get namesPath(): string {
    return join(this.runPath, 'names.json')
  }

  /** In doubles: where a column of truths starts. */
  private afterSeries(column: number): number {
    const { rows, samples, hasSigmas } = this.config
    return rows * (samples.length * (hasSigmas ? 2 : 1) + column)
  }

  private inputAt<Target extends ArrayBufferView>(doubles: number, target: Target): Target {
    readInto(this.inputPath, 8 * doubles, target)
    return target
  }
}
