/** A row for each of several fits: chosen ones, or one fit on each of several tables. */
import type { ParameterResult } from '../../contract/result'
import { sharedRows } from '../../report/group-table'
import { conversionFactor } from '../../table/conversion'
import { uniqueName } from '../../table/table'
import { fitOnTable } from '../fit-on-table'
import type { Fit, Project } from '../project'
import { quantitiesOf } from '../quantities'
import { convergedIn, jobOf, messagesOf, type OutcomeOf } from './job'
import type { Origin } from './schema'
import {
  estimateColumns,
  gapNotes,
  type Input,
  labelledNotes,
  type Sheet,
  statisticColumns,
  type TableSource
} from './sheet'

interface Gathered {
  parameter: string
  name: string
  unit: string
  estimates: (ParameterResult | undefined)[]
}

const STATISTICS = { chi2: 'chi2', ndf: 'ndf', pValue: 'p-value', r2: 'R squared' }
const ONLY_SHARED = 'only its shared parameters are here. Make a table of its groups for the others.'

export const fitWithId = ({ fits }: Project, id: string): Fit | undefined => fits.find((fit) => fit.id === id)

function withDistinctLabels(inputs: readonly Input[]): Input[] {
  const taken: string[] = []
  return inputs.map((input) => {
    const label = uniqueName(input.label, taken)
    taken.push(label)
    return { ...input, label }
  })
}

function scaled(estimate: ParameterResult, factor: number): ParameterResult {
  const { value, error } = estimate
  return { ...estimate, value: value && value * factor, error: error && error * factor }
}

/** A quantity without a unit is taken to have that of the others. */
const factorBetween = (from: string, to: string): number | undefined => (from && to ? conversionFactor(from, to) : 1)

/** Like-named quantities share a column, in the first one's unit, unless they cannot be converted. */
function gather(project: Project, inputs: readonly Input[], outcomeOf: OutcomeOf): Gathered[] {
  const all: Gathered[] = []
  inputs.forEach(({ job }, row) => {
    const result = job && convergedIn(outcomeOf(job))
    if (!job || !result) return
    for (const { key, name, unit, estimate } of sharedRows(result, quantitiesOf(project, job.fit))) {
      const known = all.find((other) => other.parameter === key && factorBetween(unit, other.unit) !== undefined)
      const own = known ?? { parameter: key, name, unit, estimates: inputs.map(() => undefined) }
      own.unit ||= unit
      own.estimates[row] = scaled(estimate, factorBetween(unit, own.unit) ?? 1)
      if (!known) all.push(own)
    }
  })
  return all
}

function isSameEverywhere({ estimates }: Gathered): boolean {
  const given = estimates.filter((estimate) => estimate !== undefined)
  return given.every(({ fixed, value }) => fixed && value === given[0].value)
}

const sheetUnder =
  (heading: string): TableSource['sheet'] =>
  (project, origin, inputs, outcomeOf): Sheet => {
    const outcomes = inputs.map(({ job }) => (job ? outcomeOf(job) : {}))
    const gathered = gather(project, inputs, outcomeOf).filter((quantity) => !isSameEverywhere(quantity))
    const estimates = gathered.flatMap((quantity) => {
      const { parameter, unit } = quantity
      const isFirst = gathered.find((other) => other.parameter === parameter) === quantity
      return estimateColumns(isFirst ? parameter : `${parameter} in ${unit}`, quantity, quantity.estimates)
    })
    const statistics = outcomes.map((outcome) => convergedIn(outcome)?.statistics)
    const rows = inputs.map(({ label, job }, row) => ({ label, former: origin.rows[row].label, isLost: !job }))
    const told = outcomes.flatMap((outcome, row) => {
      const messages = [...messagesOf(outcome), ...(outcome.result?.local?.length ? [ONLY_SHARED] : [])]
      return messages.map((message) => [rows[row].label, message] as const)
    })
    return {
      heading,
      setting: '',
      rows,
      columns: [...estimates, ...statisticColumns(STATISTICS, statistics)],
      notes: [...gapNotes(rows, estimates), ...labelledNotes(told)]
    }
  }

/** A row follows its own fit if that is in the project, and else the one that was applied. */
function inputOnTable(project: Project, origin: Origin, row: Origin['rows'][number]): Input {
  const table = project.tables.find(({ id }) => id === row.table)
  const fit = fitWithId(project, row.fit) ?? fitWithId(project, origin.fit)
  if (!table || !fit) return { label: row.label }
  return { label: table.name, job: jobOf(project, fit, (applied) => fitOnTable(project, applied, table)) }
}

export function inputOfFit(project: Project, row: Origin['rows'][number]): Input {
  const fit = fitWithId(project, row.fit)
  return fit ? { label: fit.name, job: jobOf(project, fit) } : { label: row.label }
}

export const TABLE_ROWS: TableSource = {
  inputs: (project, origin) => withDistinctLabels(origin.rows.map((row) => inputOnTable(project, origin, row))),
  sheet: sheetUnder('Table')
}

export const FIT_ROWS: TableSource = {
  inputs: (project, origin) => withDistinctLabels(origin.rows.map((row) => inputOfFit(project, row))),
  sheet: sheetUnder('Fit')
}
