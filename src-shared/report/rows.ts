/** A result as the rows that the window, the command line and every export show. */
import type { BootstrapMethod } from '../contract/request'
import type { FitResult, ParameterResult, Spread, Statistics } from '../contract/result'
import {
  decimalExponent,
  numberText,
  pValueText,
  r2Text,
  roundedText,
  roundEstimate,
  roundStatistic,
  shownEstimate
} from '../figure/rounding'
import { clamp } from '../numeric/arrays'
import type { Quantity, QuantityOf } from '../project/quantities'
import { grouped } from '../words'

export interface EstimateRow extends Quantity {
  key: string
  estimate: ParameterResult
  isDerived: boolean
  /** Rounded to its error, with its unit. */
  text: string
}

export interface StatisticRow {
  name: string
  latex: string
  value: number
  text: string
  help: string
}

export function estimateRows(result: FitResult, quantity: QuantityOf): EstimateRow[] {
  const rowOf = (key: string, written: Quantity, given: ParameterResult, isDerived: boolean): EstimateRow => {
    const estimate = shownEstimate(result, given)
    const rounded = roundEstimate(estimate)
    return { ...written, key, estimate, isDerived, text: estimateText(estimate, rounded ? written.unit : '') }
  }
  return [
    ...Object.entries(result.parameters).map(([key, estimate]) => rowOf(key, quantity(key), estimate, false)),
    ...(result.combinations ?? []).map((estimate) => rowOf(estimate.formula, quantity(estimate), estimate, true)),
    ...Object.entries(result.derived).map(([key, estimate]) => rowOf(key, quantity(key), estimate, true))
  ]
}

export function estimateText(estimate: ParameterResult, unit = ''): string {
  return estimate.undetermined ? 'undetermined' : roundedText(roundEstimate(estimate), unit)
}

/** The value with all its digits; null where it is arbitrary. */
export const statedValue = ({ value, undetermined }: ParameterResult): number | null => (undetermined ? null : value)

export function remarkOn(estimate: ParameterResult): string {
  const { fixed, error, between } = estimate
  if (between) return `anywhere from ${between.map((end) => numberText(end, 7)).join(' to ')}`
  return fixed ? 'fixed' : statedValue(estimate) !== null && error === null ? 'error not determined' : ''
}

export function statisticRows({
  points,
  ndf,
  chi2,
  pValue,
  sse,
  weightedSse = null,
  r2,
  adjustedR2,
  rmse,
  aicc,
  bic
}: Statistics): StatisticRow[] {
  const statistic = (value: number): string => roundedText(roundStatistic(value))
  const tenths = (value: number): string => value.toFixed(1).replace('-', '−')
  const rows: [name: string, latex: string, value: number | null, write: (value: number) => string, help: string][] = [
    [
      'χ²',
      '\\chi^2',
      chi2,
      statistic,
      'The squared distances from the curve, each in units of its uncertainty, summed. For counts, the deviance.'
    ],
    ['ndf', '\\mathrm{ndf}', ndf, String, 'Degrees of freedom: the points, less the free parameters.'],
    [
      'χ²/ndf',
      '\\chi^2/\\mathrm{ndf}',
      chi2 !== null && ndf ? chi2 / ndf : null,
      (value) => numberText(value, 3),
      'Near 1 if the model and the uncertainties are right. Far above: a wrong model, or uncertainties too small. Far below: uncertainties too large.'
    ],
    [
      'p',
      'p',
      pValue,
      pValueText,
      'How often a right model would give a χ² this large by chance. Below 0.01, doubt the model or the uncertainties.'
    ],
    [
      'R²',
      'R^2',
      r2,
      r2Text,
      'The share of the variation in y that the model explains. It ignores the uncertainties, and can be high for a wrong model.'
    ],
    [
      'adj. R²',
      '\\bar R^2',
      adjustedR2,
      r2Text,
      'R², lowered for each free parameter, so that more parameters alone do not raise it.'
    ],
    [
      'RMSE',
      '\\mathrm{RMSE}',
      rmse,
      (value) => numberText(value, 3),
      'The typical distance of a point from the curve, in the unit of y.'
    ],
    ['SSE', '\\mathrm{SSE}', sse, numberText, 'The sum of the squared residuals, without weights.'],
    [
      'weighted SSE',
      '\\mathrm{SSE}_w',
      weightedSse,
      numberText,
      'The sum of the squared residuals, each times its weight of 1/y or 1/y². The errors are scaled by it.'
    ],
    [
      'AICc',
      '\\mathrm{AICc}',
      aicc,
      tenths,
      'For comparing models on the same data: lower is better, and a difference above 4 matters.'
    ],
    ['BIC', '\\mathrm{BIC}', bic, tenths, 'Like AICc, with a harder penalty on parameters.'],
    ['points', 'N', points, grouped, 'The points, bins or values that were fitted.']
  ]
  return rows.flatMap(([name, latex, value, write, help]) =>
    value === null ? [] : { name, latex, value, help, text: write(value) }
  )
}

export const BOOTSTRAP_LABELS: Record<BootstrapMethod, string> = {
  data: 'Whole points',
  residual: 'Residuals',
  pct_res: 'Relative residuals',
  stratified: 'Points within groups',
  parametric: 'From the uncertainties'
}

/** Mean ± standard deviation, the median and the 95 % interval, all to the second digit of that deviation. */
export function spreadCells({ mean, std, p50, 'p2.5': low, 'p97.5': high }: Spread): string[] {
  const digits = (value: number): number =>
    value && std ? clamp(decimalExponent(value) - decimalExponent(std) + 2, 1, 15) : 4
  const written = (value: number | null): string => numberText(value, digits(value ?? 0))
  return [roundedText(roundEstimate({ value: mean, error: std })), written(p50), `${written(low)} to ${written(high)}`]
}
