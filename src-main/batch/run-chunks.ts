import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { chunkFitter, type ChunkTask, type WorkerSetting } from './chunk-work'
import { firstRows } from './distinct-rows'
import type { BatchFolder, Chunk } from './folder'

export interface RunOptions {
  jobs?: number
  /** This run takes the chunks whose number, counted from 1, leaves `index` when divided by `count`. */
  shard?: { index: number; count: number }
  /** In distinct rows of this run, with the seconds left. */
  progress?(done: number, total: number, seconds: number): void
}

interface Lane {
  fit(task: ChunkTask): Promise<Chunk>
  end(): unknown
}

function threadLane(workerData: WorkerSetting): Lane {
  const worker = new Worker(join(__dirname, 'batch-worker.js'), { workerData })
  return {
    async fit(task) {
      worker.postMessage(task)
      return (await once(worker, 'message'))[0] as Chunk
    },
    end: () => worker.terminate()
  }
}

function ownLane(setting: WorkerSetting): Lane {
  const fit = chunkFitter(setting)
  return { fit: async (task) => fit(task), end: () => undefined }
}

/** The rows of a chunk lie in order, with only repeats of earlier ones between them. */
function taskOf(folder: BatchFolder, rows: Int32Array): ChunkTask {
  const width = folder.config.samples.length
  const stretch = folder.series(rows[0], rows[rows.length - 1] - rows[0] + 1)
  const gather = (values: Float64Array): Float64Array => {
    const gathered = new Float64Array(rows.length * width)
    rows.forEach((row, n) =>
      gathered.set(values.subarray((row - rows[0]) * width, (row - rows[0] + 1) * width), n * width)
    )
    return gathered
  }
  return { y: gather(stretch.y), sigma: stretch.sigma && gather(stretch.sigma) }
}

/** Fits the chunks that the folder lacks, and writes each as it is finished. Returns how many rows that were. */
export async function runChunks(
  folder: BatchFolder,
  { jobs = availableParallelism(), shard, progress }: RunOptions = {}
): Promise<number> {
  const { config } = folder
  const waiting = folder
    .missingChunks({ withValues: true })
    .filter((chunk) => !shard || (chunk + 1) % shard.count === shard.index % shard.count)
  const total = waiting.reduce((rows, chunk) => rows + folder.rowsIn(chunk), 0)
  const rows = firstRows(folder.places(), config.distinctRows)
  const threads = Math.min(jobs, waiting.length)
  const lanes = Array.from({ length: threads }, () =>
    (threads > 1 ? threadLane : ownLane)({ settings: config.settings, hasSigmas: config.hasSigmas })
  )
  const start = performance.now()
  let done = 0
  const work = async (lane: Lane): Promise<void> => {
    const begin = (chunk = waiting.shift()): Promise<[number, Chunk]> | undefined =>
      chunk === undefined
        ? undefined
        : lane
            .fit(taskOf(folder, rows.subarray(chunk * config.chunkRows, (chunk + 1) * config.chunkRows)))
            .then((fitted) => [chunk, fitted])
    for (let next = await begin(); next;) {
      const [chunk, fitted] = next
      // A thread fits its next chunk while this one is written.
      ;[, next] =
        threads > 1
          ? await Promise.all([folder.writeChunk(chunk, fitted), begin()])
          : [await folder.writeChunk(chunk, fitted), await begin()]
      done += folder.rowsIn(chunk)
      progress?.(done, total, (((performance.now() - start) / 1000) * (total - done)) / done)
    }
  }
  try {
    await Promise.all(lanes.map(work))
  } finally {
    await Promise.all(lanes.map((lane) => lane.end()))
  }
  return total
}
