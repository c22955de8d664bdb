import { localName, splitLocal } from '../../contract/groups'
import type { FitResult, ParameterResult, Statistics } from '../../contract/result'
import { entryOf } from '../../records'
import { columnScale, inScale } from '../../report/column-scale'
import { listWords } from '../../words'
import { pValueText, r2Text, roundedLatex, roundEstimate, roundStatistic, shownEstimate } from '../rounding'
import { literal, unitLabel } from '../text/labels'
import type { PlottedFit, Quantity } from './plotted-fit'

const MOST_PARAMETERS = 20
/** More values of local parameters belong in the table of groups. */
const MOST_LOCAL = 8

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

/** A line for each value of a local parameter, in one unit, if they are few. */
function localLines(fit: PlottedFit, result: FitResult, decimalComma: boolean): string[] {
  const labels = (result.groups ?? []).map(({ label }) => label)
  const valuesOf = (name: string): ParameterResult[] =>
    labels.map((label) => {
      const key = localName(name, label)
      const own = fit.ownDerived?.includes(name) ? entryOf(result.derived, key) : undefined
      return shownEstimate(result, entryOf(result.parameters, key) ?? own ?? { value: null, error: null, fixed: true })
    })
  const names = (result.local ?? []).filter((name) => valuesOf(name).some(({ fixed }) => !fixed))
  if (names.length * labels.length > MOST_LOCAL && labels.length > 1)
    return [`${listWords(names.map((name) => `$${fit.quantity(name).latex}$`))} for each of ${labels.length} groups`]
  return names.flatMap((name) => {
    const values = valuesOf(name)
    const quantity = fit.quantity(name)
    const scale = columnScale(values, quantity.unit)
    // A power of ten is no unit to write after a bracket.
    const { power, unit } = scale.unit.startsWith('10') ? { power: 0, unit: quantity.unit } : scale
    return values.map((estimate, n) => {
      const line = estimateLine({ ...quantity, unit }, inScale(estimate, power), decimalComma)
      return labels.length > 1 ? `${literal(labels[n])}: ${line}` : line
    })
  })
}

/** The result box of a fit: its formulas, each parameter and the user's derived quantities rounded to its error, and the goodness of fit. */
export function resultLines(fit: PlottedFit, decimalComma: boolean): string[] {
  const { result } = fit
  if (!result) return []
  const named = [
    ...Object.entries(result.parameters),
    ...Object.entries(result.derived).filter(([name]) => fit.ownDerived?.includes(name))
  ].filter(([name]) => !splitLocal(name, result.local ?? []))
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
    ...localLines(fit, result, decimalComma),
    ...goodnessLines(result.statistics, decimalComma)
  ]
}
