/** A row for each group of one fit. */
import { localName } from '../../contract/groups'
import type { FitResult } from '../../contract/result'
import { groupTable } from '../../report/group-table'
import { constantsOf } from '../group-constants'
import { labelsOf } from '../groups'
import { findColumn, type Fit, hasNumbers, type Project } from '../project'
import { quantitiesOf } from '../quantities'
import type { ResolvedRequest } from '../resolve'
import { Estimates } from './estimates'
import { inputOfFit } from './fit-rows'
import { convergedIn, messagesOf } from './job'
import { labelsMade } from './schema'
import { estimateColumns, gapNotes, type Sheet, type SheetColumn, statisticColumns, type TableSource } from './sheet'

const STATISTICS = { points: 'points', chi2: 'chi2', r2: 'R squared' }
const UNKNOWN_TIES =
  'The rows are correlated in a way that this table does not record. A fit of it takes them as more independent than they are.'

/** An uncertainty that is common to the points ties the groups too, and not through a shared parameter. */
function hasCorrelatedSource({ datasets, sharedUncertainties = [] }: ResolvedRequest): boolean {
  return [...datasets.flatMap(({ uncertainties = [] }) => uncertainties), ...sharedUncertainties].some(
    (source) => source.enabled !== false && (source.correlation || source.covariance || source.correlationMatrix)
  )
}

/** In the order of the result, with the constants first. */
function localColumns(project: Project, fit: Fit, result: FitResult, request: ResolvedRequest): SheetColumn[] {
  const { columns = [], rows = [] } = groupTable(result, quantitiesOf(project, fit)) ?? {}
  const estimates = new Estimates(result, request)
  const constants = constantsOf(project, fit, result.local ?? [])
  return columns
    .filter(({ kind }) => kind !== 'statistic')
    .flatMap(({ key, name, exact }) => {
      const unit = constants.find((constant) => constant.name === key)?.unit || exact.unit
      const [values, errors] = estimateColumns(key, { name, unit }, exact.estimates)
      if (!errors) return [values]
      if (estimates.shared.length === 0) return [values, errors]
      const common = rows.map(({ label }, row) =>
        errors.values[row] > 0 ? estimates.common(localName(key, label)) : []
      )
      return [{ ...values, common }, errors]
    })
}

/** A constant of the groups says more than the number in their labels. */
function settingOf(project: Project, { grouping }: Fit, local: readonly string[]): Sheet['setting'] {
  if (Object.keys(grouping?.constants ?? {}).some((name) => local.includes(name))) return undefined
  const labels = findColumn(project, grouping?.column)
  return labels && hasNumbers(labels) && !grouping?.members ? labels.name : ''
}

const sheet: TableSource['sheet'] = (project, origin, [{ job }], outcomeOf) => {
  const heading = 'Group'
  const outcome = job ? outcomeOf(job) : {}
  const result = convergedIn(outcome)
  if (!job?.request || !result?.groups) {
    const known = job ? labelsOf(project, job.fit) : []
    const rows = (known.length > 0 ? known : labelsMade(origin)).map((label) => ({ label, isLost: !job }))
    const [reason = ''] = result ? ['It has no groups.'] : messagesOf(outcome)
    const setting = job && settingOf(project, job.fit, Object.keys(job.fit.grouping?.constants ?? {}))
    const notes = job ? [`The fit “${job.fit.name}” gives no numbers, so the cells are empty. ${reason}`] : []
    return { heading, setting, rows, columns: [], notes }
  }
  const rows = result.groups.map(({ label }) => ({ label }))
  const columns = localColumns(project, job.fit, result, job.request)
  const isUnknown = ({ common = [] }: SheetColumn): boolean => common.flat().some(Number.isNaN)
  const isTied = hasCorrelatedSource(job.request) || columns.some(isUnknown)
  return {
    heading,
    setting: settingOf(project, job.fit, result.local ?? []),
    rows,
    columns: [
      ...columns.map((column) => (isUnknown(column) ? { ...column, common: undefined } : column)),
      ...statisticColumns(STATISTICS, result.groups)
    ],
    notes: [
      ...gapNotes(rows, columns),
      ...(isTied ? [UNKNOWN_TIES] : []),
      ...messagesOf(outcome).map((message) => `${job.fit.name}: ${message}`)
    ]
  }
}

export const GROUP_ROWS: TableSource = {
  inputs: (project, { rows }) => rows.map((row) => inputOfFit(project, row)),
  sheet
}
