import { join } from 'node:path'
import { type UtilityProcess, utilityProcess } from 'electron'
import type { Call, Channel, Reply, ReportProgress, RequestOf, ResponseOf } from '@shared/contract/channels'
import { unwrap } from '@shared/contract/failure'
import type { ProcessMessage } from '../processes/serve'

interface Job {
  call: Call
  progress?: ReportProgress
  finish(reply: Reply): void
  crashes: number
}

const CANCELLED: Reply = { failure: 'cancelled', message: 'Cancelled.' }
/** A replaced job may run on this long, in ms, since a restart would cost more than most fits do. */
const GRACE = 400
const MOST_CRASHES = 2

/** Owns one utility process: starts it, gives it one job at a time, and restarts it if it dies. */
export class UtilityHost {
  private child?: UtilityProcess
  private queue: Job[] = []
  private running?: Job

  constructor(private readonly name: string) {}

  start(): UtilityProcess {
    if (this.child) return this.child
    const child = utilityProcess.fork(join(__dirname, `${this.name}.js`), [], { serviceName: `Fitwright ${this.name}` })
    child.on('message', (message: ProcessMessage) => {
      if (child !== this.child) return
      if ('progress' in message) this.running?.progress?.(...message.progress)
      else this.settle(message.reply)
    })
    child.once('exit', () => child === this.child && this.recover())
    return (this.child = child)
  }

  run(call: Call, progress?: ReportProgress): Promise<Reply> {
    if (call.slot) this.cancel(call.slot, GRACE)
    return new Promise((finish) => {
      this.queue.push({ call, progress, finish, crashes: 0 })
      this.next()
    })
  }

  /** For the main process's own calls. */
  async ask<C extends Channel>(channel: C, request: RequestOf<C>): Promise<ResponseOf<C>> {
    return unwrap(await this.run({ channel, request })) as ResponseOf<C>
  }

  cancel(slot: string, grace = 0): void {
    for (const job of this.queue) if (job.call.slot === slot) job.finish(CANCELLED)
    this.queue = this.queue.filter((job) => job.call.slot !== slot)
    const job = this.running
    if (job?.call.slot !== slot) return
    job.finish(CANCELLED)
    job.progress = undefined
    job.crashes = MOST_CRASHES
    // The work is one long computation that cannot be asked to stop.
    setTimeout(() => {
      if (this.running !== job) return
      this.stop()
      this.settle(CANCELLED)
    }, grace)
  }

  stop(): void {
    const { child } = this
    this.child = undefined
    // A process that has not spawned yet cannot be killed.
    if (child && !child.kill()) child.once('spawn', () => child.kill())
  }

  private next(): void {
    if (this.running) return
    this.running = this.queue.shift()
    if (this.running) this.start().postMessage(this.running.call)
  }

  private settle(reply: Reply): void {
    this.running?.finish(reply)
    this.running = undefined
    this.next()
  }

  private recover(): void {
    this.child = undefined
    const job = this.running
    if (!job) return
    if (++job.crashes < MOST_CRASHES) this.start().postMessage(job.call)
    else
      this.settle({
        failure: 'input',
        message: 'This work stopped its process twice, probably for lack of memory. Try it with less data.'
      })
  }
}
