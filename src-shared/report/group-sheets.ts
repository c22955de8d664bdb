/** Groups and tests for a spreadsheet: with all digits, in the quantities' own units. */
import type { Comparison, FitResult, ParameterResult } from '../contract/result'
import type { Quantity, QuantityOf } from '../project/quantities'
import type { SheetCell } from './csv'
import { groupCombinations } from './group-combinations'
import { type GroupColumn, type GroupTable, groupTable } from './group-table'
import { titleOf } from './result-table'
import { remarkOn, statedValue } from './rows'
import { comparisonVerdict, lackOfFitVerdict } from './verdicts'

interface SheetColumn {
  title: string
  cells: SheetCell[]
}

function sheetColumns({ name, kind, exact: { estimates, unit } }: GroupColumn): SheetColumn[] {
  const column = (suffix: string, read: (estimate: ParameterResult) => number | null | undefined): SheetColumn => ({
    title: titleOf({ name: name + suffix, unit }),
    cells: estimates.map((estimate) => read(estimate) ?? null)
  })
  const values = column('', statedValue)
  if (kind === 'constant' || kind === 'statistic') return [values]
  const sides = estimates.some(({ errorUp }) => errorUp !== undefined)
    ? [column(' error down', ({ errorDown }) => errorDown), column(' error up', ({ errorUp }) => errorUp)]
    : []
  return [values, column(' error', ({ error }) => error), ...sides]
}

function noteOn({ rows, columns }: GroupTable, row: number): string {
  const remarks = columns.flatMap(({ name, kind, exact: { estimates } }) => {
    const remark = estimates[row].undetermined ? 'undetermined' : remarkOn(estimates[row])
    return remark && (kind === 'parameter' || kind === 'derived') ? `${name}: ${remark}` : []
  })
  return [...remarks, ...(rows[row].warnings.length > 0 ? ['see the warnings'] : [])].join('; ')
}

/** A header, and a row for each group. */
export function groupRows(table: GroupTable): SheetCell[][] {
  const columns = table.columns.flatMap(sheetColumns)
  return [
    ['group', ...columns.map(({ title }) => title), 'note'],
    ...table.rows.map(({ label }, n) => [label, ...columns.map(({ cells }) => cells[n]), noteOn(table, n)])
  ]
}

function comparisonBlocks(comparison: Comparison, written: Quantity): SheetCell[][][] {
  const { test, statistic, ndfNumerator, ndfDenominator, pValue, aicc, level, contrasts, sentence } = comparison
  const { title, answer } = comparisonVerdict(comparison, written)
  const fields = (name: string, unit: string): string[] =>
    ['', ' error', ' low', ' high'].map((suffix) => titleOf({ name: name + suffix, unit }))
  const cells = (contrast?: Comparison['contrasts'][number]['difference']): SheetCell[] =>
    contrast ? [contrast.value, contrast.error, ...contrast.interval] : [null, null, null, null]
  const summary = [
    [title, answer],
    [test === 'F' ? 'F' : 'likelihood ratio', statistic],
    ['ndf', ndfNumerator, ndfDenominator],
    ['p', pValue],
    ['AICc, shared', aicc.shared],
    ['AICc, for each group', aicc.local],
    ['level of the intervals', level],
    ['sentence', sentence]
  ]
  const pairs = [
    ['group', 'against', ...fields('ratio', ''), ...fields('difference', written.unit)],
    ...contrasts.map(({ group, against, ratio, difference }) => [group, against, ...cells(ratio), ...cells(difference)])
  ]
  return [summary, pairs]
}

function lackOfFitBlock(test: NonNullable<FitResult['lackOfFit']>): SheetCell[][] {
  const { title, answer } = lackOfFitVerdict(test)
  return [
    [title, answer],
    ['lack of fit F', test.f],
    ['ndf', test.ndfNumerator, test.ndfDenominator],
    ['p', test.pValue]
  ]
}

/** The blocks that follow the parameters on a sheet. */
export function sheetBlocks(result: FitResult, quantity: QuantityOf): SheetCell[][][] {
  const table = groupTable(result, quantity)
  const combined = groupCombinations(result).others.map((combination) => {
    const { name, unit } = quantity(combination)
    return [name, combination.value, combination.error, unit]
  })
  return [
    ...(table ? [groupRows(table)] : []),
    ...(combined.length > 0 ? [[['combination', 'value', 'error', 'unit'], ...combined]] : []),
    ...(result.comparisons ?? []).flatMap((comparison) => comparisonBlocks(comparison, quantity(comparison.parameter))),
    ...(result.lackOfFit ? [lackOfFitBlock(result.lackOfFit)] : [])
  ]
}
