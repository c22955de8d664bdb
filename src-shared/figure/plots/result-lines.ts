import type { ParameterResult, Statistics } from '../../contract/result'
import { pValueText, r2Text, roundedLatex, roundEstimate, roundStatistic, shownEstimate } from '../rounding'
import { unitLabel } from '../text/labels'
import type { PlottedFit, Quantity } from './plotted-fit'

const MOST_PARAMETERS = 20

export function estimateLine({ latex, unit }: Quantity, estimate: ParameterResult, decimalComma: boolean): string {
  const rounded = roundEstimate(estimate)
  if (!rounded) return `$${latex}$ ${estimate.undetermined ? 'undetermined' : 'undefined'}`
  const remark = estimate.fixed ? ' (fixed)' : estimate.error === null ? ' (no error)' : ''
  return `$${latex} = ${roundedLatex(rounded, { bracket: unit !== '', decimalComma })}$${unit && ` ${unitLabel(unit)}`}${remark}`
}

function goodnessLines({ chi2, ndf, pValue, r2 }: Statistics, decimalComma: boolean): string[] {
  const marked = (digits: string): string => (decimalComma ? digits.replace('.', '{,}') : digits)
  if (chi2 === null || ndf === null) return r2 === null ? [] : [`$R^2 = ${marked(r2Text(r2))}$`]
  const ratio = `$\\chi^2/\\mathrm{ndf} = ${roundedLatex(roundStatistic(chi2), { decimalComma })}/${ndf}$`
  const p = pValue === null ? '' : marked(pValueText(pValue))
  return [p ? `${ratio}, $p ${/^[<>]/.test(p) ? p : `= ${p}`}$` : ratio]
}

/** The result box of a fit: its formulas, each parameter and the user's derived quantities rounded to its error, and the goodness of fit. */
export function resultLines(fit: PlottedFit, decimalComma: boolean): string[] {
  const { result } = fit
  if (!result) return []
  const named = [
    ...Object.entries(result.parameters),
    ...Object.entries(result.derived).filter(([name]) => fit.ownDerived?.includes(name))
  ]
  const parameters = [
    ...named.map(([name, estimate]) => ({ quantity: fit.quantity(name), estimate })),
    ...(result.combinations ?? []).map((estimate) => ({ quantity: fit.quantity(estimate), estimate }))
  ]
  return [
    ...new Set(fit.datasets.flatMap(({ formula }) => formula.split('\n')).filter(Boolean)),
    ...parameters
      .slice(0, MOST_PARAMETERS)
      .map(({ quantity, estimate }) => estimateLine(quantity, shownEstimate(result, estimate), decimalComma)),
    ...(parameters.length > MOST_PARAMETERS ? [`and ${parameters.length - MOST_PARAMETERS} more`] : []),
    ...goodnessLines(result.statistics, decimalComma)
  ]
}
