/** What a source of live tables gives. To add a kind: name it in `originSchema`, and list its source in `sources.ts`. */
import type { ParameterResult } from '../../contract/result'
import { statedValue } from '../../report/rows'
import { listWords } from '../../words'
import type { Project } from '../project'
import type { Quantity } from '../quantities'
import type { Job, OutcomeOf } from './job'
import type { Origin } from './schema'

/** One entry of `origin.rows`, as the project has it now. */
export interface Input {
  label: string
  /** Absent where its table or fit was deleted. */
  job?: Job
}

export interface SheetRow {
  label: string
  /** Its label when the table was last filled, if that may have been another. */
  former?: string
  /** Its source was deleted, so it keeps its numbers. */
  isLost?: boolean
}

export interface SheetColumn {
  /** Stays the same when the name changes. */
  key: string
  name: string
  unit: string
  /** One for each row, and NaN where there is none. */
  values: number[]
  /** The key of the column whose uncertainty this one holds. */
  errorOf?: string
  /** As in `MadeColumn`. */
  common?: number[][]
}

/** The numbers as the fits give them, before anything that the user has added. */
export interface Sheet {
  /** Of the column of labels. */
  heading: string
  /** Of a column for the number in the labels. Empty to name it by its unit, and absent for no such column. */
  setting?: string
  /** With distinct labels. */
  rows: SheetRow[]
  columns: SheetColumn[]
  notes: string[]
}

export interface TableSource {
  /** One for each of `origin.rows`. */
  inputs(project: Project, origin: Origin): Input[]
  sheet(project: Project, origin: Origin, inputs: readonly Input[], outcomeOf: OutcomeOf): Sheet
}

export const valueKey = (key: string): string => `value ${key}`

/** The values, and their errors unless all are fixed. */
export function estimateColumns(
  key: string,
  { name, unit }: Pick<Quantity, 'name' | 'unit'>,
  estimates: readonly (ParameterResult | undefined)[]
): SheetColumn[] {
  const values = estimates.map((estimate) => (estimate && statedValue(estimate)) ?? NaN)
  const column = { key: valueKey(key), name, unit, values }
  if (estimates.every((estimate) => !estimate || estimate.fixed)) return [column]
  const errors = estimates.map((estimate, row) => (Number.isNaN(values[row]) ? NaN : (estimate?.error ?? NaN)))
  return [column, { key: `error ${key}`, name: `${name} error`, unit, values: errors, errorOf: column.key }]
}

/** Statistics that some row has. */
export function statisticColumns<Key extends string>(
  names: Record<Key, string>,
  rows: readonly (Record<NoInfer<Key>, number | null> | undefined)[]
): SheetColumn[] {
  return (Object.keys(names) as Key[])
    .map((key) => ({ key, name: names[key], unit: '', values: rows.map((row) => row?.[key] ?? NaN) }))
    .filter(({ values }) => values.some(Number.isFinite))
}

/** One note for each message, after the labels that it concerns. */
export function labelledNotes(told: readonly (readonly [label: string, message: string])[]): string[] {
  const labelsOf = new Map<string, string[]>()
  for (const [label, message] of told) {
    if (!labelsOf.has(message)) labelsOf.set(message, [])
    labelsOf.get(message)?.push(label)
  }
  return [...labelsOf].map(([message, labels]) => `${listWords(labels, 5)}: ${message}`)
}

/** Names the rows in which some estimate is missing. */
export function gapNotes(rows: readonly SheetRow[], columns: readonly SheetColumn[]): string[] {
  const estimates = columns.filter(({ key, errorOf }) => errorOf ?? key.startsWith(valueKey('')))
  return labelledNotes(
    rows.flatMap(({ label, isLost }, row) => {
      const empty = estimates.filter(({ values }) => Number.isNaN(values[row]))
      const named = empty.filter(({ errorOf }) => !empty.some(({ key }) => key === errorOf)).map(({ name }) => name)
      if (isLost || named.length === 0) return []
      return [[label, `the fit gives no number for ${listWords(named, 5)}, so the cells are empty.`] as const]
    })
  )
}
