/** One SI prefix or power of ten for a column of estimates, where that spares its cells their own. */
import type { ParameterResult } from '../contract/result'
import { decimalExponent, roundEstimate, shiftDecimal, superscript } from '../figure/rounding'
import { sum } from '../numeric/arrays'
import { prefixedUnit } from '../table/units'

export interface ColumnScale {
  /** The cells count in 10^power of the quantity's unit. */
  power: number
  /** That as a unit: "nM", or "10⁻³/s". */
  unit: string
}

/** This share of the cells may keep a power of their own, so that a few dead wells do not decide for a plate. */
const STRAYS = 0.1

export function inScale(estimate: ParameterResult, power: number): ParameterResult {
  if (power === 0) return estimate
  const shift = (size: number): number => shiftDecimal(size, -power)
  const shifted = (size: number | null | undefined): number | null => (typeof size === 'number' ? shift(size) : null)
  const { value, error, errorDown, errorUp, between } = estimate
  return {
    ...estimate,
    value: shifted(value),
    error: shifted(error),
    errorDown: shifted(errorDown),
    errorUp: shifted(errorUp),
    between: between && [shift(between[0]), shift(between[1])]
  }
}

const sizeOf = ({ value, error }: ParameterResult): number => Math.max(Math.abs(value ?? 0), error ?? 0)

/** The zeros that a number of this size begins or ends with: none from 1 to 999. */
const zerosOf = (lead: number): number => Math.max(-lead, 0, lead - 2)

function withPower(unit: string, power: number): string {
  const factor = `10${superscript(power)}`
  return unit.startsWith('1/') ? factor + unit.slice(1) : `${factor} ${unit}`.trim()
}

export function columnScale(estimates: readonly ParameterResult[], unit: string): ColumnScale {
  const shown = estimates.filter((estimate) => estimate.value !== null && !estimate.undetermined && sizeOf(estimate))
  const readsWell = (power: number): boolean =>
    shown.filter((estimate) => roundEstimate(inScale(estimate, power))?.exponent).length <= STRAYS * shown.length
  if (readsWell(0)) return { power: 0, unit }
  const leads = shown.map((estimate) => decimalExponent(sizeOf(estimate))).sort((a, b) => a - b)
  const middle = 3 * Math.floor(leads[leads.length >> 1] / 3)
  const zeros = (power: number): number => sum(leads.map((lead) => zerosOf(lead - power)))
  const power = [middle, middle - 3, middle + 3].sort((a, b) => zeros(a) - zeros(b)).find(readsWell)
  return power ? { power, unit: prefixedUnit(unit, power) ?? withPower(unit, power) } : { power: 0, unit }
}
