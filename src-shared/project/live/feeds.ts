/** A feed is a place where results of fits enter a table: the rows of a live table, or what its columns borrow. */
import { listWords } from '../../words'
import { digestOf } from '../fit-digest'
import { type Column, type Fit, findColumn, type Project, type Table, withTable } from '../project'
import { inferredUnits } from '../quantities'
import { borrowedDigest, fitsOfTable, withBorrowed } from './borrow'
import { fitsOfColumn } from './dependencies'
import { fitWithId } from './fit-rows'
import { type Job, jobOf, type OutcomeOf } from './job'
import { refilled } from './refill'
import type { Origin } from './schema'
import type { Input } from './sheet'
import { sourceOf } from './sources'

export interface Feed {
  table: Table
  /** Those that it fills. */
  columns: Column[]
  /** In a message, as in: the table “Rates”. */
  subject: string
  jobs: Job[]
  /** What has changed since it was filled, as in: the fit “Runs” has changed. Undefined if nothing has. */
  change?: string
  /** The project with this feed up to date. */
  fill(outcomeOf: OutcomeOf): Project
}

export const quotedNames = (items: readonly { name: string }[]): string =>
  listWords(
    items.map(({ name }) => `“${name}”`),
    3
  )

function wordsOf(project: Project, fit: Fit): unknown {
  const { grouping, display, request } = fit
  const beside = [grouping?.column, ...Object.values(grouping?.constants ?? {}).map(({ column }) => column)]
  const headers = beside.map((id) => findColumn(project, id)).map((column) => [column?.name, column?.unit])
  return [display, [...inferredUnits(project, fit)], headers, request.datasets.map(({ name }) => name)]
}

/** Changes with whatever the table says beside its numbers. A fit's own name counts only where it labels a row. */
export function wordingOf(project: Project, origin: Origin, inputs: readonly Input[]): string {
  // A fit has the same words on every table that it is applied to.
  const fits = origin.rows.map(({ fit }) => fitWithId(project, fit) ?? fitWithId(project, origin.fit))
  const words = [...new Set(fits)].map((fit) => fit && wordsOf(project, fit))
  const labels = origin.kind === 'groups' ? [] : inputs.map(({ label }) => label)
  return digestOf([words, labels, inputs.map(({ job }) => job?.refusal)])
}

function changeOf(project: Project, origin: Origin, inputs: readonly Input[]): string | undefined {
  const changed = inputs.filter(({ job }, n) => job && job.digest !== origin.rows[n].digest)
  if (changed.length === 0) {
    const isReworded = origin.wording !== undefined && origin.wording !== wordingOf(project, origin, inputs)
    return isReworded && inputs.some(({ job }) => job) ? 'a name or a unit has changed' : undefined
  }
  const names = quotedNames(changed.map(({ label }) => ({ name: label })))
  const of = origin.rows[0].table === undefined ? '' : ' of'
  return changed.length > 1 ? `the fits${of} ${names} have changed` : `the fit${of} ${names} has changed`
}

export function rowFeed(project: Project, table: Table, origin: Origin): Feed {
  const source = sourceOf(origin)
  const inputs = source.inputs(project, origin)
  return {
    table,
    columns: table.columns,
    subject: `the table “${table.name}”`,
    jobs: inputs.flatMap(({ job }) => job ?? []),
    change: changeOf(project, origin, inputs),
    fill(outcomeOf) {
      const rows = origin.rows.map((row, n) => ({
        ...row,
        label: inputs[n].label,
        digest: inputs[n].job?.digest ?? row.digest
      }))
      const sheet = source.sheet(project, origin, inputs, outcomeOf)
      return refilled(project, table, sheet, { rows, wording: wordingOf(project, origin, inputs) })
    }
  }
}

function borrowingFeed(project: Project, table: Table, fit: Fit): Feed {
  const job = jobOf(project, fit)
  const columns = table.columns.filter((column) => fitsOfColumn(column).includes(fit.id))
  const isCurrent = table.borrowed?.find((old) => old.fit === fit.id)?.digest === borrowedDigest(project, table, job)
  return {
    table,
    columns,
    subject: `the column “${columns[0].name}” of “${table.name}”`,
    jobs: [job],
    change: isCurrent ? undefined : `the fit “${fit.name}” has changed`,
    fill: (outcomeOf) => withTable(project, withBorrowed(project, table, job, outcomeOf(job)))
  }
}

export function feedsOf(project: Project): Feed[] {
  return project.tables.flatMap((table) => {
    const fits = fitsOfTable(table).flatMap((id) => fitWithId(project, id) ?? [])
    const borrowing = fits.map((fit) => borrowingFeed(project, table, fit))
    return table.origin ? [rowFeed(project, table, table.origin), ...borrowing] : borrowing
  })
}
