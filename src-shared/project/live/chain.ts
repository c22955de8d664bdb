/** The chain from tables through fits to further tables: what is out of date, what comes next, and what may not be. */
import { InputError } from '../../input-error'
import { type Column, findColumn, type Project, type Table, tableOfColumn } from '../project'
import { columnsBehind, columnsOfFit } from './dependencies'
import { type Feed, feedsOf } from './feeds'
import { fitWithId } from './fit-rows'
import type { Job } from './job'

type Link = Column | Feed | Job

const isFeed = (link: Link): link is Feed => 'jobs' in link
const isJob = (link: Link): link is Job => 'digest' in link
const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1)

class Chain {
  readonly feeds: Feed[]
  /** The first that was found, in the direction in which the numbers flow. */
  cycle?: Link[]
  private readonly feedsOfColumn = new Map<Column, Feed[]>()
  private readonly causes = new Map<Link, Feed | undefined>()
  private readonly path = new Set<Link>()

  constructor(private readonly project: Project) {
    this.feeds = feedsOf(project)
    for (const feed of this.feeds)
      for (const column of feed.columns)
        this.feedsOfColumn.set(column, [...(this.feedsOfColumn.get(column) ?? []), feed])
    for (const feed of this.feeds) this.causeOf(feed)
  }

  private columnsWith(ids: readonly string[]): Column[] {
    return ids.flatMap((id) => findColumn(this.project, id) ?? [])
  }

  private before(link: Link): Link[] {
    if (isFeed(link)) return link.jobs
    if (isJob(link)) return this.columnsWith(columnsOfFit(this.project, link.fit))
    const table = tableOfColumn(this.project, link.id)
    return [...(this.feedsOfColumn.get(link) ?? []), ...(table ? columnsBehind(table, link) : [])]
  }

  /** The earliest feed that is out of date, among this link and all before it. */
  causeOf(link: Link): Feed | undefined {
    if (this.causes.has(link)) return this.causes.get(link)
    if (this.path.has(link)) {
      const path = [...this.path]
      const cycle = path.slice(path.indexOf(link)).reverse()
      if (cycle.some(isFeed)) this.cycle ??= cycle
      return undefined
    }
    this.path.add(link)
    const earlier = this.before(link).map((other) => this.causeOf(other))
    this.path.delete(link)
    const cause = earlier.find(Boolean) ?? (isFeed(link) && link.change ? link : undefined)
    this.causes.set(link, cause)
    return cause
  }

  /** The same for the fit or the column with an id. */
  causeOfId(id: string): Feed | undefined {
    if (!this.feeds.some(({ change }) => change)) return undefined
    const fit = fitWithId(this.project, id)
    const columns = this.columnsWith(fit ? columnsOfFit(this.project, fit) : [id])
    return columns.map((column) => this.causeOf(column)).find(Boolean)
  }
}

const chains = new WeakMap<Project, Chain>()

function chainOf(project: Project): Chain {
  const chain = chains.get(project) ?? new Chain(project)
  chains.set(project, chain)
  return chain
}

/** Those that are out of date and wait for no other. In a cycle, which only a file can bring, there are none. */
export function dueFeeds(project: Project): Feed[] {
  const chain = chainOf(project)
  return chain.cycle ? [] : chain.feeds.filter((feed) => chain.causeOf(feed) === feed)
}

export const jobsOf = (project: Project): Job[] => chainOf(project).feeds.flatMap(({ jobs }) => jobs)

function cycleWords({ cycle }: Chain): string | undefined {
  if (!cycle) return undefined
  const start = cycle.findIndex(isJob)
  const names = [...cycle.slice(start), ...cycle.slice(0, start + 1)].flatMap((link) =>
    isJob(link) ? `the fit “${link.fit.name}”` : isFeed(link) ? link.subject : []
  )
  return names.join(' → ')
}

/** Refuses the change that closes a cycle. */
export function refuseCycle(before: Project, after: Project): void {
  const cycle = cycleWords(chainOf(after))
  if (cycle && !chainOf(before).cycle)
    throw new InputError(
      `That would make a fit depend on its own result: ${cycle}. Use a duplicate of one of these fits, or turn a column into plain values.`
    )
}

/** Whether a fit or a column rests on numbers that are out of date. */
export const isBehind = (project: Project, id: string): boolean => chainOf(project).causeOfId(id) !== undefined

/** Says why, if any of these fits or columns is behind. */
export function stalenessOf(project: Project, ids: readonly string[]): string | undefined {
  const chain = chainOf(project)
  const cause = ids.map((id) => chain.causeOfId(id)).find(Boolean)
  if (!cause) return undefined
  const cycle = cycleWords(chain)
  const remedy = cycle ? ` It cannot be updated while a fit depends on its own result: ${cycle}.` : ''
  return `${capitalised(cause.subject)} is out of date: ${cause.change}.${remedy}`
}

export const stalenessOfTable = (project: Project, { columns }: Pick<Table, 'columns'>): string | undefined =>
  stalenessOf(
    project,
    columns.map(({ id }) => id)
  )
