import { parseTypedNumber } from '../../table/cell'
import type { Axis } from '../chart'
import { decimalExponent, digitsAt, roundAlone, roundedLatex, shiftDecimal, withMinus } from '../rounding'
import { splitLabel } from '../text/labels'
import type { Range } from './scale'

export interface Ticks {
  major: number[]
  labels: string[]
  minor: number[]
  /** The axis label, with the power of ten and the offset that the numbers leave out. */
  label: string
}

const MOST_TICKS = 200
/** Past this many digits, the numbers are written as distances from an offset. */
const MOST_DIGITS = 7

function multiplesOf(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9)
  const count = Math.min(5 * MOST_TICKS, Math.floor(high / step + 1e-9) - first + 1)
  return Array.from({ length: Math.max(0, count) }, (_, i) => Number(((first + i) * step).toPrecision(15)) || 0)
}

/** The least of 1, 2 and 5 times a power of ten that is not below `rough`. */
export function niceStep(rough: number): number {
  const exponent = decimalExponent(rough)
  return shiftDecimal([1, 2, 5].find((digit) => digit >= shiftDecimal(rough, -exponent) - 1e-9) ?? 10, exponent)
}

function lastPlace(value: number): number {
  const [mantissa, exponent] = Number(value.toPrecision(12)).toExponential().split('e')
  return Number(exponent) - (mantissa.split('.')[1]?.length ?? 0)
}

function labelWith(label: string, exponent: number, offset: number, decimalComma: boolean): string {
  if (!exponent && !offset) return label
  const { quantity, unit } = splitLabel(label)
  const shift = roundedLatex(roundAlone(Math.abs(offset), 15), { decimalComma })
  const bracket = [exponent ? `$\\times 10^{${exponent}}$` : '', unit].filter(Boolean).join(' ')
  return [quantity, offset ? `${offset > 0 ? '−' : '+'} $${shift}$` : '', bracket && `(${bracket})`]
    .filter(Boolean)
    .join(' ')
}

function written(major: number[], place: number, label: string, decimalComma: boolean): Omit<Ticks, 'minor'> {
  const leadOf = (values: number[]): number => decimalExponent(Math.max(0, ...values.map(Math.abs)))
  const span = Math.max(...major) - Math.min(...major)
  const unit = leadOf(major) - place >= MOST_DIGITS && span > 0 ? shiftDecimal(1, decimalExponent(span) + 1) : 0
  const offset = unit && Number((Math.floor(Math.min(...major) / unit) * unit).toPrecision(15))
  const shown = major.map((value) => value - offset)
  const lead = leadOf(shown)
  const exponent = lead >= 5 || lead < -3 || (lead < -1 && place < -3) ? lead : 0
  const labels = shown.map((value) => withMinus(digitsAt(value, place, exponent)))
  return {
    major,
    labels: decimalComma ? labels.map((digits) => digits.replace('.', ',')) : labels,
    label: labelWith(label, exponent, offset, decimalComma)
  }
}

function linearTicks(axis: Axis, low: number, high: number, count: number, decimalComma: boolean): Ticks {
  let step = niceStep((high - low) / count)
  // One number alone would give no scale.
  for (let tries = 0; tries < 9 && multiplesOf(step, low, high).length < (axis.centre === undefined ? 2 : 3); tries++)
    step = niceStep(step / 2.6)
  if (axis.wholeNumbers) step = Math.max(1, step)
  if (axis.step && (high - low) / axis.step < MOST_TICKS) step = axis.step
  const parts = shiftDecimal(step, -decimalExponent(step)) === 2 ? 4 : 5
  return {
    ...written(multiplesOf(step, low, high), lastPlace(step), axis.label ?? '', decimalComma),
    minor: axis.wholeNumbers ? [] : multiplesOf(step / parts, low, high)
  }
}

/** Plain numbers where all are short, else powers of ten. */
function logLabels(major: readonly number[], decimalComma: boolean): string[] {
  const isShort = major.every((value) => value >= 0.01 && value <= 1000)
  return major.map((value) => {
    if (isShort) return String(value).replace('.', decimalComma ? ',' : '.')
    const exponent = decimalExponent(value)
    const mantissa = String(shiftDecimal(value, -exponent)).replace('.', decimalComma ? '{,}' : '.')
    return `$${mantissa === '1' ? '' : `${mantissa}{\\times}`}10^{${exponent}}$`
  })
}

function logTicks(axis: Axis, low: number, high: number, count: number, decimalComma: boolean): Ticks {
  const exponents = multiplesOf(1, decimalExponent(low), decimalExponent(high))
  const at = (digits: number[], stride = 1): number[] =>
    exponents
      .filter((exponent) => exponent % stride === 0)
      .flatMap((exponent) => digits.map((digit) => shiftDecimal(digit, exponent)))
      .filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9))
  const decades = Math.log10(high) - Math.log10(low)
  const stride = Math.ceil(decades / (count + 1))
  const major = at([1]).length >= 2 && (decades > 2 || count < 6) ? at([1], stride) : at([1, 2, 5])
  if (major.length < 2) return linearTicks(axis, low, high, count, decimalComma)
  const minor = decades > 9 ? at([1]) : at([1, 2, 3, 4, 5, 6, 7, 8, 9])
  return { major, minor, labels: logLabels(major, decimalComma), label: axis.label ?? '' }
}

/** At most about `count` intervals between numbered ticks. */
export function ticksOf(axis: Axis, { min, max, log, zero }: Range, count: number, decimalComma: boolean): Ticks {
  if (zero) {
    const rest = ticksOf(axis, { min, max, log }, count, decimalComma)
    return { ...rest, major: [0, ...rest.major], labels: ['0', ...rest.labels] }
  }
  const label = axis.label ?? ''
  if (axis.categories) return { major: [...axis.categories.keys()], labels: [...axis.categories], minor: [], label }
  const [low, high] = min < max ? [min, max] : [max, min]
  const ticks = (log ? logTicks : linearTicks)(axis, low, high, Math.max(1, count), decimalComma)
  const own = (axis.ticks ?? '')
    .split(/[\s;]+|,\s/)
    // One comma is a decimal mark, and several make a list.
    .flatMap((word) => (/,.*,/.test(word) ? word.split(',') : word))
    .map((word) => parseTypedNumber(word) ?? NaN)
    .filter((value) => value >= low && value <= high)
    .sort((a, b) => a - b)
  if (own.length === 0) return axis.minor === false ? { ...ticks, minor: [] } : ticks
  const minor = log && axis.minor !== false ? ticks.minor : []
  return log
    ? { major: own, minor, labels: logLabels(own, decimalComma), label }
    : { ...written(own, Math.min(...own.map(lastPlace)), label, decimalComma), minor }
}
