/** The entry point of a thread that fits chunks. */
import { parentPort, workerData } from 'node:worker_threads'
import { chunkFitter, type ChunkTask, type WorkerSetting } from './chunk-work'

const fit = chunkFitter(workerData as WorkerSetting)
parentPort?.on('message', (task: ChunkTask) => parentPort?.postMessage(fit(task)))
