/**
 * Values rounded to their errors, by the Particle Data Group's rule: an error that starts with 100 to 354 keeps two
 * digits, one that starts with 355 to 949 keeps one, and one above that rounds up to 1000 and keeps two.
 */
import type { FitResult, ParameterResult } from '../contract/result'

/** Digits with a plain hyphen and point; `exponent` is the power of ten that they share. */
export interface Rounded {
  value: string
  error?: string
  down?: string
  up?: string
  exponent: number
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'
const DOUBLE_DIGITS = 15

export function decimalExponent(value: number): number {
  return value === 0 ? 0 : Number(value.toExponential().split('e')[1])
}

/** value × 10^places, without the binary rounding that multiplying would add. */
export function shiftDecimal(value: number, places: number): number {
  const [mantissa, exponent] = value.toExponential().split('e')
  return Number(`${mantissa}e${Number(exponent) + places}`)
}

/** The value rounded at the decimal place 10^place and written in units of 10^exponent. */
export function digitsAt(value: number, place: number, exponent = 0): string {
  const decimals = Math.max(0, exponent - place)
  const whole = BigInt(Math.round(Math.abs(shiftDecimal(value, -place)))) * 10n ** BigInt(Math.max(0, place - exponent))
  const digits = String(whole).padStart(decimals + 1, '0')
  return `${value < 0 && whole > 0n ? '-' : ''}${decimals ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits}`
}

function lastPlaceOf(error: number): number {
  const exponent = decimalExponent(error)
  return shiftDecimal(error, -exponent) < 3.55 ? exponent - 1 : exponent
}

/** A number with no error, to at most `digits` digits. */
export function roundAlone(value: number, digits = 6): Rounded {
  const rounded = Number(value.toPrecision(digits))
  const lead = decimalExponent(rounded)
  const exponent = lead < -3 || lead >= Math.max(6, digits) ? lead : 0
  return { value: String(shiftDecimal(rounded, -exponent)), exponent }
}

/** Undefined where there is no value, or an arbitrary one. An error that is null or zero is left out, never shown as ± 0. */
export function roundEstimate(estimate: ParameterResult): Rounded | undefined {
  const { value, error, errorDown, errorUp, fixed, undetermined, between } = estimate
  if (value === null || undetermined) return undefined
  // The place of an edge gets the digits that its stretch allows.
  if (between && between[1] > between[0]) {
    const rounded = roundEstimate({ value, error: (between[1] - between[0]) / 2 })
    return rounded && { value: rounded.value, exponent: rounded.exponent }
  }
  if (!error) return roundAlone(value, fixed ? 12 : 6)
  const sides =
    typeof errorDown === 'number' && typeof errorUp === 'number' && (errorDown || errorUp)
      ? [-errorDown, errorUp]
      : undefined
  const shown = (sides ?? [error]).filter((size) => size > 0)
  const lead = decimalExponent(Math.max(Math.abs(value), ...shown))
  const places = shown.map(lastPlaceOf)
  // A side that a limit has cut to almost nothing must not give the other a dozen digits.
  const place = Math.max(Math.min(...places), Math.max(...places) - 2, lead - DOUBLE_DIGITS + 1)
  const exponent = lead < -3 || (lead >= 4 && place > 1) || (lead >= 6 && place > 0) ? lead : 0
  const write = (size: number): string =>
    digitsAt(size > 0 ? Math.max(size, shiftDecimal(1, place)) : 0, place, exponent)
  const [down, up] = (sides ?? [error, error]).map(write)
  return { value: digitsAt(value, place, exponent), exponent, ...(down === up ? { error: up } : { down, up }) }
}

/** The errors of a curve through every point come from the last bits of the arithmetic, and are not shown. */
export function shownEstimate({ warnings }: Pick<FitResult, 'warnings'>, estimate: ParameterResult): ParameterResult {
  const isExact = warnings.some(({ code }) => code === 'exact-fit')
  return isExact ? { ...estimate, error: null, errorDown: undefined, errorUp: undefined } : estimate
}

export function superscript(exponent: number): string {
  return [...String(exponent)].map((mark) => (mark === '-' ? '⁻' : SUPERSCRIPTS[Number(mark)])).join('')
}

export const withMinus = (digits: string): string => digits.replace('-', '−')

/** "2.10 ± 0.07", "(6.53 ± 0.23) × 10⁻³⁴" or "(12 +5 −3) ms". */
export function roundedText(rounded: Rounded | undefined, unit = ''): string {
  if (!rounded) return '—'
  const { value, error, down, up, exponent } = rounded
  const spread = error ? ` ± ${error}` : up ? ` +${up} −${down}` : ''
  const suffix = (exponent ? ` × 10${superscript(exponent)}` : '') + (unit ? ` ${unit}` : '')
  return spread && suffix ? `(${withMinus(value)}${spread})${suffix}` : `${withMinus(value)}${spread}${suffix}`
}

/** The same for math mode, without a unit. `bracket` encloses value and error so that a unit can follow. */
export function roundedLatex(
  { value, error, down, up, exponent }: Rounded,
  { bracket = false, decimalComma = false } = {}
): string {
  const spread = error ? ` \\pm ${error}` : up ? `^{+${up}}_{-${down}}` : ''
  const body = error && (exponent || bracket) ? `(${value}${spread})` : `${value}${spread}`
  return (decimalComma ? body.replaceAll('.', '{,}') : body) + (exponent ? ` \\times 10^{${exponent}}` : '')
}

export function numberText(value: number | null | undefined, digits = 4): string {
  return roundedText(typeof value === 'number' && Number.isFinite(value) ? roundAlone(value, digits) : undefined)
}

/** χ², AIC and the like: one decimal, or a few digits where the size is below 1 or above a million. */
export function roundStatistic(value: number): Rounded {
  const size = Math.abs(value)
  return size >= 1 && size < 1e6 ? { value: value.toFixed(1), exponent: 0 } : roundAlone(value, size < 1 ? 2 : 3)
}

export function pValueText(p: number): string {
  return p < 0.001 ? '< 0.001' : p > 0.995 ? '> 0.99' : p.toFixed(p < 0.01 ? 3 : 2)
}

/** "p = 0.03", or "p < 0.001". */
export const pValueClause = (p: number): string => `p ${pValueText(p).replace(/^(?![<>])/, '= ')}`

/** Enough decimals that a value short of 1 never reads as 1. */
export function r2Text(r2: number | null): string {
  if (r2 === null || r2 < -100) return numberText(r2, 3)
  if (r2 < 1 && r2 > 1 - 1e-10) return '> 0.9999999999'
  return r2 === 1 ? '1' : withMinus(r2.toFixed(Math.min(10, Math.max(4, 1 - decimalExponent(1 - r2)))))
}
