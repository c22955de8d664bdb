/** The tests of a fit, in plain words and in figures. */
import type { Comparison, FitResult } from '../contract/result'
import { numberText, pValueClause, roundedText, roundEstimate } from '../figure/rounding'
import type { Quantity } from '../project/quantities'
import { columnScale, inScale } from './column-scale'
import type { Cell, ResultTable, TableColumn } from './result-table'
import { estimateText } from './rows'

type FTest = NonNullable<FitResult['fTest']>
type Contrast = Comparison['contrasts'][number]['difference']

export interface Verdict {
  /** The question that it answers. */
  title: string
  answer: string
  /** Whether p is below the level of the test. */
  isSignificant: boolean
  figures: string[]
}

export const SIGNIFICANCE = 0.05
const UNADJUSTED = 'Each interval holds for its pair alone.'

const pText = (p: number | null): string => (p === null ? 'p unknown' : pValueClause(p))

export function fTestText({ f, ndfNumerator, ndfDenominator, pValue }: FTest): string {
  return `F(${ndfNumerator}, ${ndfDenominator}) = ${numberText(f, 3)}, ${pText(pValue)}`
}

export function lackOfFitVerdict(test: FTest): Verdict {
  const isSignificant = test.pValue !== null && test.pValue < SIGNIFICANCE
  const finding = isSignificant
    ? 'No: the curve misses the replicates by more than their scatter. Check the model and the weights.'
    : 'Yes, within their scatter.'
  return {
    title: 'Does the model follow the replicates?',
    answer: test.pValue === null ? 'That cannot be tested with these replicates.' : finding,
    isSignificant,
    figures: [`Lack of fit: ${fTestText(test)}.`]
  }
}

function testText({ test, statistic, ndfNumerator, ndfDenominator, pValue }: Comparison): string {
  return test === 'F'
    ? `F test: ${fTestText({ f: statistic, ndfNumerator, ndfDenominator: ndfDenominator ?? 0, pValue })}.`
    : `Likelihood ratio: χ²(${ndfNumerator}) = ${numberText(statistic, 3)}, ${pText(pValue)}.`
}

/** Below this difference, AICc speaks for neither model. */
const AICC_TIE = 2

function aiccText({ aicc: { shared, local } }: Comparison): string[] {
  if (shared === null || local === null) return []
  const gap = Math.abs(shared - local)
  const better = local < shared ? 'a value for each group' : 'one shared value'
  const figures = `AICc is lower by ${gap.toFixed(1)} with ${better}`
  return [gap < AICC_TIE ? `${figures}, which is too little to choose by.` : `${figures}.`]
}

export const questionOf = (name: string): string => `Does ${name} differ between groups?`

export function comparisonVerdict(comparison: Comparison, { name }: Quantity): Verdict {
  const { pValue, level } = comparison
  const isSignificant = pValue !== null && pValue < 1 - level
  const finding = isSignificant
    ? `Yes: one shared ${name} fits significantly worse.`
    : `No difference could be shown, which does not prove that there is none.`
  return {
    title: questionOf(name),
    answer: pValue === null ? 'That cannot be tested with these data.' : finding,
    isSignificant,
    figures: [testText(comparison), ...aiccText(comparison), ...(comparison.contrasts.length > 1 ? [UNADJUSTED] : [])]
  }
}

/** The warnings that belong beside a verdict, which must not be read without them. */
export function doubtsAbout({ parameter }: Comparison, { warnings }: FitResult): string[] {
  return warnings.filter(({ compared }) => compared === parameter).map(({ message }) => message)
}

/** Each end to the digits of the error. The low end of a ratio can be far smaller than that, and must not read as 0. */
function intervalCell({ error, interval }: Contrast, power: number, isRatio: boolean): Cell {
  const ends = interval.map((value) => {
    const size = isRatio && value && error ? Math.min(error, value) : error
    const rounded = roundEstimate(inScale({ value, error: size }, power))
    return roundedText(rounded && { value: rounded.value, exponent: rounded.exponent })
  })
  return { value: interval[0], text: interval.every((end) => end === null) ? '—' : ends.join(' to ') }
}

function contrastColumns(comparison: Comparison, kind: 'ratio' | 'difference', ownUnit: string): TableColumn[] {
  const none: Contrast = { value: null, error: null, interval: [null, null] }
  const contrasts = comparison.contrasts.map((pair) => pair[kind] ?? none)
  if (contrasts.every(({ value }) => value === null)) return []
  const { power, unit } = kind === 'ratio' ? { power: 0, unit: '' } : columnScale(contrasts, ownUnit)
  const values = contrasts.map((contrast) => ({ value: contrast.value, text: estimateText(inScale(contrast, power)) }))
  const intervals = contrasts.map((contrast) => intervalCell(contrast, power, kind === 'ratio'))
  return [
    { key: kind, name: kind, unit, cells: values },
    { key: `${kind} interval`, name: `${numberText(100 * comparison.level)} % interval`, unit, cells: intervals }
  ]
}

/** Undefined where no two groups have values to set against each other. */
export function contrastTable(comparison: Comparison, { unit }: Quantity): ResultTable | undefined {
  const columns = [...contrastColumns(comparison, 'ratio', unit), ...contrastColumns(comparison, 'difference', unit)]
  const rows = comparison.contrasts.map(({ group, against }) => ({ label: `${group} vs ${against}`, warnings: [] }))
  return columns.length > 0 ? { heading: 'Groups', rows, columns } : undefined
}
