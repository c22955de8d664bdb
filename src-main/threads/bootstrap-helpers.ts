import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import type { Helpers } from '../engine/uncertainty/bootstrap-draws'

/** In ms. The first refits run before the code is optimised, and a thread takes about as long to start. */
const [WARM_UP, WORTH_SHARING] = [300, 1000]
/** Each holds a copy of the data. */
const MOST_THREADS = 7

/** The other cores, brought in once a bootstrap proves long enough to pay for their start. */
export function bootstrapHelpers(): Helpers {
  let workers: Worker[] | undefined
  let [start, done] = [0, 0]
  return {
    consider(workerData, left): void {
      if (workers) return
      if (done++ === 0) start = performance.now()
      const elapsed = performance.now() - start
      if (elapsed < WARM_UP || (elapsed * left) / done < WORTH_SHARING) return
      workers = Array.from({ length: Math.min(MOST_THREADS, availableParallelism() - 1) }, () =>
        // What a failed thread leaves undone falls to the main one, which then reports any fault itself.
        new Worker(join(__dirname, 'bootstrap-worker.js'), { workerData }).on('error', () => undefined)
      )
    },
    dismiss: (): void => workers?.forEach((worker) => void worker.terminate())
  }
}
