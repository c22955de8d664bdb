/** The entry point of a thread that helps with the bootstrap of a single fit. */
import { workerData } from 'node:worker_threads'
import { helpWith, type SharedDraws } from '../engine/uncertainty/bootstrap-draws'

helpWith(workerData as SharedDraws)
