/** A comparison in words for a paper. */
import type { Comparison } from '@shared/contract/result'
import { numberText, pValueClause } from '@shared/figure/rounding'
import { listWords } from '@shared/words'

export type Findings = Omit<Comparison, 'sentence'>
type Measure = Findings['contrasts'][number]['difference']

const MOST_TOLD = 3

/** To the second digit of the interval's width, and all three alike. */
function measureText({ value, interval: [low, high] }: Measure, level: number): string | undefined {
  if (value === null || low === null || high === null || !(high > low)) return undefined
  const place = Math.floor(Math.log10(high - low)) - 1
  const text = (number: number): string => {
    const rounded = Math.round(number / 10 ** place) * 10 ** place
    return place >= -5 && place <= 0
      ? rounded.toFixed(-place).replace('-', '−')
      : numberText(rounded, Math.max(1, Math.floor(Math.log10(Math.abs(rounded) || 1)) - place + 1))
  }
  return `${text(value)} (${Math.round(1000 * level) / 10} % CI ${text(low)} to ${text(high)})`
}

function contrastsText({ contrasts, level }: Findings): string {
  if (contrasts.length === 0 || contrasts.length > MOST_TOLD) return ''
  const hasRatios = contrasts.every(({ ratio }) => ratio)
  const parts = contrasts.flatMap(({ group, against, difference, ratio = difference }) => {
    const text = measureText(hasRatios ? ratio : difference, level)
    return text ? `${text} for ${group} ${hasRatios ? 'over' : 'minus'} ${against}` : []
  })
  const unadjusted = parts.length > 1 ? ', with no adjustment for multiple comparisons' : ''
  return parts.length > 0 ? ` The ${hasRatios ? 'ratio' : 'difference'} was ${listWords(parts)}${unadjusted}.` : ''
}

export function sentenceOf(findings: Findings, labels: readonly string[]): string {
  const { parameter, test, statistic, ndfNumerator, ndfDenominator, pValue, aicc, level } = findings
  const among = labels.length > MOST_TOLD ? `the ${labels.length} groups` : listWords(labels)
  if (statistic === null || pValue === null) return `Whether ${parameter} differs between ${among} could not be tested.`
  const verdict = pValue < 1 - level ? 'differed significantly' : 'did not differ significantly'
  const method =
    test === 'F'
      ? `extra-sum-of-squares F test, F(${ndfNumerator}, ${ndfDenominator})`
      : `likelihood-ratio test, χ²(${ndfNumerator})`
  const figures = `${method} = ${numberText(statistic, 3)}, ${pValueClause(pValue)}`
  const gain = (aicc.shared ?? NaN) - (aicc.local ?? NaN)
  const information = Number.isNaN(gain)
    ? ''
    : `; AICc lower by ${Math.abs(gain).toFixed(1)} with ${gain > 0 ? 'separate values' : 'one shared value'}`
  return `${parameter} ${verdict} between ${among} (${figures}${information}).${contrastsText(findings)}`
}
