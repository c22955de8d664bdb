import { defineStore } from 'pinia'
import { nextTick, shallowRef, watch } from 'vue'
import { Cancelled } from '@shared/contract/failure'
import { type Job, jobOf, type Outcome, outcomeOf } from '@shared/project/live/job'
import { type Obtain, type OriginStart, Updater } from '@shared/project/live/update'
import type { Project, Table } from '@shared/project/project'
import type { Answer } from './answer'
import { useDocument } from './document'
import { askEngine } from './engine'
import { usePreferences } from './preferences'
import { useTasks } from './tasks'

const SLOT = 'live'
export const NEW_TABLE_SLOT = 'new table'
/** A fit that is no longer wanted may take this long, in ms, since to stop it is to restart the engine. */
const GRACE = 400

function runIn(slot: string, label: string, job: Job): Promise<Outcome> {
  const work = outcomeOf(job, async (request) => (await askEngine('fit:run', request, {}, slot)).result)
  return useTasks().track(slot, label, work)
}

/** Keeps live tables, and the columns that use fits, in step with the document, whichever view is on show. */
export const useLive = defineStore('live', () => {
  const document = useDocument()
  const preferences = usePreferences()
  const updater = new Updater()
  const isWorking = shallowRef(false)
  /** What the view is fitting, or has fitted. The engine does one thing at a time, so to wait for it costs nothing. */
  let shown: Promise<readonly Answer[]> = Promise.resolve([])
  let running: { key: string; outcome: Promise<Outcome> } | undefined
  let pass: Promise<void> | undefined
  let isDue = false
  /** The user has asked for the results, so they are made even with auto fit off. */
  let isAsked = false
  let interrupt = (): void => {}

  async function shownOutcome({ key }: Job): Promise<Outcome | undefined> {
    const isOf = ({ project, fit, result }: Answer): boolean => result !== undefined && jobOf(project, fit).key === key
    const result = (await shown).find(isOf)?.result
    return result && { result }
  }

  /** An edit that leaves the job as it is does not start it again. */
  function run(job: Job): Promise<Outcome> {
    if (running?.key === job.key) return running.outcome
    const own = { key: job.key, outcome: runIn(SLOT, 'Updating live results', job) }
    const forget = (): void => {
      if (running === own) running = undefined
    }
    own.outcome.then(forget, forget)
    running = own
    return own.outcome
  }

  const obtain: Obtain = async (job) => {
    const { project } = document
    const interrupted = new Promise<undefined>((resolve) => {
      interrupt = () => {
        if (document.project !== project) resolve(undefined)
      }
    })
    // The view sees the edit first.
    await nextTick()
    const known = await Promise.race([shownOutcome(job), interrupted])
    if (known || document.project !== project || !(isAsked || preferences.current.autoFit)) return known
    return Promise.race([run(job), interrupted])
  }

  async function work(): Promise<void> {
    isWorking.value = true
    try {
      await nextTick()
      while (isDue) {
        isDue = false
        await updater.update({ get: () => document.project, set: document.follow }, obtain)
      }
      const unwanted = running
      if (unwanted) setTimeout(() => running === unwanted && !pass && useTasks().cancel(SLOT), GRACE)
    } finally {
      pass = undefined
      isAsked = false
      isWorking.value = false
    }
  }

  function update(): Promise<void> {
    isDue = true
    interrupt()
    pass ??= work()
    return pass
  }

  const hasFeeds = ({ tables }: Project): boolean =>
    tables.some(
      ({ origin, borrowed, columns }) => origin ?? borrowed ?? columns.some((own) => own.uses ?? own.calibration)
    )

  watch(
    [() => document.project, () => preferences.current.autoFit],
    async () => {
      if (!pass && !hasFeeds(document.project)) return
      await update().catch((error: unknown) => (error instanceof Cancelled ? undefined : Promise.reject(error)))
    },
    { immediate: true }
  )

  /** Ends when all is up to date. Throws `Cancelled` if the user stops it. */
  async function catchUp(): Promise<void> {
    if (!hasFeeds(document.project)) return
    isAsked = true
    await update()
    // The view has seen the results by then.
    await nextTick()
  }

  /** Tells what the view is fitting. If the user cancels that, what waits for it is cancelled too. */
  function expect(answers: Promise<readonly Answer[]>): void {
    shown = answers
    answers.catch(() => {
      if (shown === answers) shown = Promise.resolve([])
    })
  }

  function newTable(project: Project, name: string, start: OriginStart, onFit?: () => void): Promise<Table> {
    return updater.newTable(project, name, start, async (job) => {
      onFit?.()
      return (await shownOutcome(job)) ?? runIn(NEW_TABLE_SLOT, 'Fitting', job)
    })
  }

  return { isWorking, catchUp, expect, newTable }
})
