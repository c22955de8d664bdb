/** The results of a grouped fit: a row for each group, and what they share apart from that. */
import { localName, splitLocal } from '../contract/groups'
import type { FitResult, GroupResult, ParameterResult } from '../contract/result'
import { numberText, r2Text, roundedText, roundStatistic, shownEstimate } from '../figure/rounding'
import type { Quantity, QuantityOf } from '../project/quantities'
import { entryOf, keepEntries } from '../records'
import { grouped } from '../words'
import { columnScale, inScale } from './column-scale'
import { groupCombinations, labelsWithin } from './group-combinations'
import type { Cell, ResultTable, TableColumn } from './result-table'
import { type EstimateRow, estimateRows, estimateText, remarkOn, statedValue } from './rows'

export interface GroupColumn extends TableColumn {
  /** A constant is known for every group, and not fitted. */
  kind: 'constant' | 'parameter' | 'derived' | 'statistic'
  latex: string
  /** With all digits, in the quantity's own unit. */
  exact: { estimates: ParameterResult[]; unit: string }
}

export type GroupTable = ResultTable<GroupColumn>

const MISSING: ParameterResult = { value: null, error: null }
const KINDS: GroupColumn['kind'][] = ['constant', 'parameter', 'derived', 'statistic']

function cellOf(estimate: ParameterResult, power: number, isConstant: boolean): Cell {
  const scaled = inScale(estimate, power)
  const remark = isConstant ? '' : remarkOn(scaled).replace('error not determined', 'no error')
  return { value: statedValue(estimate), text: remark ? `${estimateText(scaled)} (${remark})` : estimateText(scaled) }
}

function columnOf(key: string, written: Quantity, estimates: ParameterResult[], isDerived: boolean): GroupColumn {
  const isConstant = estimates.every(({ fixed }) => fixed)
  const { power, unit } = columnScale(estimates, written.unit)
  return {
    ...written,
    key,
    unit,
    kind: isDerived ? 'derived' : isConstant ? 'constant' : 'parameter',
    cells: estimates.map((estimate) => cellOf(estimate, power, isConstant)),
    exact: { estimates, unit: written.unit }
  }
}

function estimateColumns(result: FitResult, labels: readonly string[], quantity: QuantityOf): GroupColumn[] {
  const shown = (estimateOf: (label: string) => ParameterResult | undefined): ParameterResult[] =>
    labels.map((label) => shownEstimate(result, estimateOf(label) ?? MISSING))
  const named = (result.local ?? []).map((name) => {
    const isDerived = labels.some((label) => Object.hasOwn(result.derived, localName(name, label)))
    const estimates = shown((label) => entryOf(isDerived ? result.derived : result.parameters, localName(name, label)))
    return columnOf(name, quantity(name), estimates, isDerived)
  })
  const combined = [...groupCombinations(result).common].map(([formula, byLabel]) => {
    const estimates = shown((label) => byLabel.get(label))
    return columnOf(formula, quantity({ formula }), estimates, true)
  })
  return [...named, ...combined]
}

function statisticColumns(groups: readonly GroupResult[]): GroupColumn[] {
  const column = (
    key: 'points' | 'chi2' | 'sse' | 'r2',
    name: string,
    latex: string,
    write: (value: number) => string
  ): GroupColumn[] => {
    const values = groups.map((group) => group[key])
    if (values.every((value) => value === null)) return []
    const cells = values.map((value) => ({ value, text: value === null ? '—' : write(value) }))
    const exact = { estimates: values.map((value) => ({ value, error: null })), unit: '' }
    // No parameter's name holds a line break.
    return [{ key: `\n${key}`, kind: 'statistic', name, latex, unit: '', cells, exact }]
  }
  const chi2 = column('chi2', 'χ²', '\\chi^2', (value) => roundedText(roundStatistic(value)))
  return [
    ...column('points', 'points', 'N', grouped),
    ...(chi2.length > 0 ? chi2 : column('sse', 'SSE', '\\mathrm{SSE}', (value) => numberText(value, 3))),
    ...column('r2', 'R²', 'R^2', r2Text)
  ]
}

/** The messages that concern each group, by its label. */
function warningsByGroup({ warnings, local = [] }: FitResult): Map<string, string[]> {
  const messages = new Map<string, string[]>()
  for (const { message, groups, parameters = [] } of warnings) {
    const labels = groups ?? parameters.flatMap((name) => splitLocal(name, local)?.label ?? [])
    for (const label of new Set(labels)) messages.set(label, [...(messages.get(label) ?? []), message])
  }
  return messages
}

/** Undefined for a fit without groups. */
export function groupTable(result: FitResult, quantity: QuantityOf): GroupTable | undefined {
  const { groups = [] } = result
  if (groups.length === 0) return undefined
  const labels = groups.map(({ label }) => label)
  const warnings = warningsByGroup(result)
  const columns = [...estimateColumns(result, labels, quantity), ...statisticColumns(groups)]
  return {
    heading: 'Group',
    rows: labels.map((label) => ({ label, warnings: warnings.get(label) ?? [] })),
    columns: columns.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind))
  }
}

/** The estimates that hold for all groups. Without groups, that is all of them. */
export function sharedRows(result: FitResult, quantity: QuantityOf): EstimateRow[] {
  const { local = [] } = result
  const isShared = (key: string): boolean => !splitLocal(key, local)
  const parameters = keepEntries(result.parameters, isShared)
  const derived = keepEntries(result.derived, isShared)
  const combinations = result.combinations?.filter((combination) => labelsWithin(combination, local).length === 0)
  return estimateRows({ ...result, parameters, derived, combinations }, quantity)
}
