import type { Call, Handlers, Reply, ReportProgress } from '@shared/contract/channels'
import { failureOf } from '@shared/contract/failure'

export type ProcessMessage = { reply: Reply } | { progress: [task: string, share: number] }

const PROGRESS_INTERVAL = 100

/** Answers the main process's calls, which it has already checked, one at a time. */
export function serve<Group>(handlers: Handlers<Group>): void {
  const post = (message: ProcessMessage): void => process.parentPort.postMessage(message)
  // Newer versions of Electron only warn here, and the job would hang. After an exit it is tried again.
  process.on('unhandledRejection', () => process.exit(1))
  process.parentPort.on('message', async ({ data: { channel, request } }: { data: Call }) => {
    let due = Date.now() + PROGRESS_INTERVAL
    const progress: ReportProgress = (task, share) => {
      if (Date.now() < due) return
      due = Date.now() + PROGRESS_INTERVAL
      post({ progress: [task, share] })
    }
    try {
      const handler = (handlers as Record<string, (request: unknown, progress: ReportProgress) => unknown>)[channel]
      post({ reply: { value: await handler(request, progress) } })
    } catch (error) {
      post({ reply: failureOf(error) })
    }
  })
}
