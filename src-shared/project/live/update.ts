/** Brings the chain up to date, given a way to run a fit. The window and the command line share this. */
import { InputError } from '../../input-error'
import { uniqueName } from '../../table/table'
import { type Fit, newId, type Project, type Table, withTable } from '../project'
import { fitsOfTable } from './borrow'
import { dueFeeds, jobsOf } from './chain'
import { type Feed, rowFeed, wordingOf } from './feeds'
import { fitWithId } from './fit-rows'
import { convergedIn, type Job, messagesOf, type Outcome, outcomeOf, type RunFit } from './job'
import { withFitNames } from './references'
import { LABEL, type Origin } from './schema'
import { sourceOf } from './sources'

/** A project that may change while a fit runs. */
export interface Followed {
  get(): Project
  set(project: Project): void
}

/** Undefined where the fit may not be made now. */
export type Obtain = (job: Job) => Promise<Outcome | undefined>

/** Beside those in use, for a few steps of undo. */
const SPARE_OUTCOMES = 16

const isSameList = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, n) => item === b[n])

/** Follows the names of the fits, and forgets what no column borrows. */
function tidiedTable(project: Project, table: Table): Table {
  const { origin, borrowed = [] } = table
  // The first tables of parameters kept no digest of their words.
  if (origin && origin.wording === undefined) {
    const wording = wordingOf(project, origin, sourceOf(origin).inputs(project, origin))
    return tidiedTable(project, { ...table, origin: { ...origin, wording } })
  }
  const columns = table.columns.map((column) => withFitNames(project, column))
  const used = fitsOfTable(table)
  const kept = borrowed
    .filter(({ fit }) => used.includes(fit))
    .map((old) => {
      const name = fitWithId(project, old.fit)?.name ?? old.name
      return name === old.name ? old : { ...old, name }
    })
  if (isSameList(columns, table.columns) && isSameList(kept, borrowed)) return table
  return { ...table, columns, borrowed: kept.length > 0 ? kept : undefined }
}

function tidied(project: Project): Project {
  const tables = project.tables.map((table) => tidiedTable(project, table))
  return isSameList(tables, project.tables) ? project : { ...project, tables }
}

export class Updater {
  /** By the key of the job, the latest last. */
  private readonly outcomes = new Map<string, Outcome>()

  private readonly known = (job: Job): Outcome => this.outcomes.get(job.key) ?? { refusal: job.refusal }

  /** False if a job stayed undone, or if `isOver` came to hold. */
  private async work(jobs: readonly Job[], obtain: Obtain, isOver = (): boolean => false): Promise<boolean> {
    for (const job of jobs) {
      if (!job.request || this.outcomes.has(job.key)) continue
      const outcome = await obtain(job)
      if (outcome) this.outcomes.set(job.key, outcome)
      if (!outcome || isOver()) return false
    }
    return true
  }

  private forgetSpare(project: Project): void {
    const used = new Set(jobsOf(project).map(({ key }) => key))
    const spare = [...this.outcomes.keys()].filter((key) => !used.has(key))
    for (const key of spare.slice(0, -SPARE_OUTCOMES)) this.outcomes.delete(key)
  }

  /** Each step reads the project anew and writes it at once, so no result can land in a project that it is not of. */
  async update(followed: Followed, obtain: Obtain): Promise<void> {
    const passed = new Set<Feed>()
    for (;;) {
      const project = tidied(followed.get())
      if (project !== followed.get()) followed.set(project)
      const feed = dueFeeds(project).find((due) => !passed.has(due))
      if (!feed) return this.forgetSpare(project)
      const hasChanged = (): boolean => followed.get() !== project
      const isReady = await this.work(feed.jobs, obtain, hasChanged)
      if (isReady && !hasChanged()) followed.set(feed.fill(this.known))
      else passed.add(feed)
    }
  }

  /** A new live table, filled. Refuses one that would have no numbers. */
  async newTable(project: Project, name: string, start: OriginStart, obtain: Obtain): Promise<Table> {
    const labels = { id: newId(), name: '', unit: '', values: new Float64Array(0) }
    const origin = { ...start, columns: [{ id: labels.id, name: '', key: LABEL }] }
    const taken = project.tables.map((table) => table.name)
    const blank = { id: newId(), name: uniqueName(name, taken), columns: [labels], excluded: [], notes: [], origin }
    const feed = rowFeed(withTable(project, blank), blank, origin)
    await this.work(feed.jobs, obtain)
    const outcomes = feed.jobs.map(this.known)
    if (!outcomes.some(convergedIn))
      throw new InputError(`There are no results for a table. ${outcomes.flatMap(messagesOf)[0] ?? ''}`)
    return feed.fill(this.known).tables[project.tables.length]
  }
}

export type OriginStart = Pick<Origin, 'kind' | 'fit' | 'rows'>

const rowOf = ({ id, name }: Fit): Origin['rows'][number] => ({ fit: id, label: name, digest: '' })

export const ofGroups = (fit: Fit): OriginStart => ({ kind: 'groups', fit: fit.id, rows: [rowOf(fit)] })
export const ofFits = (fits: readonly Fit[]): OriginStart => ({ kind: 'fits', fit: fits[0].id, rows: fits.map(rowOf) })

/** A table's own fit is in `own` if that is added to the project. */
export const ofTables = (
  fit: Fit,
  tables: readonly Table[],
  own: ReadonlyMap<Table, Fit> = new Map()
): OriginStart => ({
  fit: fit.id,
  rows: tables.map((table) => ({ ...rowOf(own.get(table) ?? fit), table: table.id, label: table.name }))
})

export const running =
  (run: RunFit): Obtain =>
  (job) =>
    outcomeOf(job, run)

/** For a project that nothing else changes meanwhile. */
export async function upToDate(project: Project, run: RunFit): Promise<Project> {
  let current = project
  await new Updater().update({ get: () => current, set: (changed) => (current = changed) }, running(run))
  return current
}
