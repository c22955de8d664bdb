/** What follows the table of parameters in every written report: the groups, their comparisons and the lack of fit. */
import type { FitResult } from '../contract/result'
import type { QuantityOf } from '../project/quantities'
import { combinationTable } from './group-combinations'
import { groupTable } from './group-table'
import { hasWarnings, type ResultTable, WARNING_NOTE } from './result-table'
import { comparisonVerdict, contrastTable, doubtsAbout, lackOfFitVerdict, type Verdict } from './verdicts'

export interface Section {
  title: string
  /** Paragraphs of plain text. */
  before: string[]
  table?: ResultTable
  after: string[]
}

const worded = ({ title, answer, figures }: Verdict): Section => ({
  title,
  before: [answer, figures.join(' ')],
  after: []
})

export function sectionsOf(result: FitResult, quantity: QuantityOf): Section[] {
  const table = groupTable(result, quantity)
  const combined = combinationTable(result, quantity)
  const comparisons = (result.comparisons ?? []).map((comparison): Section => {
    const written = quantity(comparison.parameter)
    const section = worded(comparisonVerdict(comparison, written))
    const before = [...section.before, ...doubtsAbout(comparison, result)]
    return { ...section, before, table: contrastTable(comparison, written), after: [comparison.sentence] }
  })
  return [
    ...(table ? [{ title: 'Groups', before: [], table, after: hasWarnings(table) ? [WARNING_NOTE] : [] }] : []),
    ...(combined ? [{ title: 'What the data still determine', before: [], table: combined, after: [] }] : []),
    ...comparisons,
    ...(result.lackOfFit ? [worded(lackOfFitVerdict(result.lackOfFit))] : [])
  ]
}

/** The heading of the estimates that stand before those sections. */
export const parametersTitle = ({ local = [] }: FitResult): string =>
  local.length > 0 ? 'Shared parameters' : 'Parameters'
