/** A table keeps what its columns use of each fit. So they are computed at once, and outlast the fit. */
import { InputError } from '../../input-error'
import { finiteOrNull } from '../../numeric/arrays'
import { listWords } from '../../words'
import { recompute } from '../computed'
import { digestOf } from '../fit-digest'
import type { Column, Project, Table } from '../project'
import { type Fitted, fittedCurve, unitsOf } from './calibrate'
import { fitsOfColumn } from './dependencies'
import { Estimates } from './estimates'
import { convergedIn, type Job, messagesOf, type Outcome } from './job'
import { curveIn } from './read-curve'
import type { Borrowed, FittedCurve } from './schema'

interface Wanted {
  keys: string[]
  /** The groups whose curves are read. Undefined stands for a fit without groups. */
  groups: (string | undefined)[]
}

export const fitsOfTable = ({ columns }: Table): string[] => [...new Set(columns.flatMap(fitsOfColumn))]

function wantedBy({ columns }: Table, fit: string): Wanted {
  const uses = columns.flatMap((column) => Object.values(column.uses ?? {})).filter((use) => use.fit === fit)
  const groups = columns.flatMap(({ calibration }) => (calibration?.fit === fit ? [calibration.group] : []))
  return { keys: [...new Set(uses.map(({ key }) => key))].sort(), groups: [...new Set(groups)].sort() }
}

/** Changes when the table would borrow other numbers. */
export function borrowedDigest(project: Project, table: Table, { fit, key }: Job): string {
  const wanted = wantedBy(table, fit.id)
  return digestOf([key, wanted, wanted.groups.length > 0 && unitsOf(project, fit)])
}

function curvesOf(project: Project, fitted: Fitted, { groups }: Wanted, problems: string[]): FittedCurve[] {
  return groups.flatMap((group) => {
    try {
      return [fittedCurve(project, fitted, group)]
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      problems.push(`It is no calibration any more, so the cells are empty. ${error.message}`)
      return []
    }
  })
}

function numbersOf(
  project: Project,
  wanted: Wanted,
  { fit, request }: Job,
  outcome: Outcome
): Omit<Borrowed, 'fit' | 'name' | 'digest'> {
  const result = convergedIn(outcome)
  if (!result || !request) {
    const problems = [`It gives no numbers, so the cells are empty. ${messagesOf(outcome)[0] ?? ''}`]
    return { keys: [], values: [], covariance: [], curves: [], problems }
  }
  const estimates = new Estimates(result, request)
  const problems: string[] = []
  const curves = curvesOf(project, { fit, request, result, estimates }, wanted, problems)
  const keys = [...new Set([...wanted.keys, ...curves.flatMap(({ parameters }) => Object.values(parameters))])]
  const values = keys.map((key) => finiteOrNull(estimates.value(key)))
  const covariance = estimates.covariance(keys).map((row) => row.map(finiteOrNull))
  const missing = keys.filter((_, n) => values[n] === null)
  const unsure = keys.filter(
    (_, i) => values[i] !== null && covariance[i].some((entry, j) => entry === null && values[j] !== null)
  )
  if (missing.length > 0)
    problems.push(`It gives no value for ${listWords(missing, 5)}, so the cells that need one are empty.`)
  if (unsure.length > 0)
    problems.push(`It gives no covariance for ${listWords(unsure, 5)}, so the errors that need it are empty.`)
  const isOfOthers = (groups?: string[]): boolean =>
    groups !== undefined &&
    !groups.some((label) => wanted.groups.includes(label) || keys.some((key) => key.endsWith(`[${label}]`)))
  problems.push(...result.warnings.filter(({ groups }) => !isOfOthers(groups)).map(({ message }) => message))
  return { keys, values, covariance, curves, problems }
}

/** A calibrated column, and its error, take the unit that the calibration has changed to. */
function withUnitsOf(columns: readonly Column[], old: Borrowed | undefined, fresh: Borrowed): Column[] {
  const units = new Map<string | undefined, string>()
  for (const { id, calibration } of columns) {
    if (calibration?.fit !== fresh.fit) continue
    const [before, after] = [old, fresh].map(
      (from) => curveIn(from, calibration)?.units[calibration.isInverse ? 'x' : 'y']
    )
    if (after !== undefined && after !== before) units.set(id, after)
  }
  return columns.map((column) => {
    const unit = units.get(column.isPropagated ? column.errorOf : column.id)
    return unit === undefined || unit === column.unit ? column : { ...column, unit }
  })
}

export function withBorrowed(project: Project, table: Table, job: Job, outcome: Outcome): Table {
  const { id, name } = job.fit
  const digest = borrowedDigest(project, table, job)
  const fresh = { fit: id, name, digest, ...numbersOf(project, wantedBy(table, id), job, outcome) }
  const { borrowed = [] } = table
  const old = borrowed.find(({ fit }) => fit === id)
  const columns = withUnitsOf(table.columns, old, fresh)
  return recompute({ ...table, columns, borrowed: [...borrowed.filter((other) => other !== old), fresh] })
}
