/** Oscilloscopes and loggers often write no time column, only its start and its increment. */
import { tabulate } from '@shared/numeric/arrays'
import { stepsByOne } from '@shared/table/column-traits'
import type { ImportedColumn, ImportOptions, Note } from '@shared/table/table'
import { unitFactor } from '@shared/table/units'
import { brief } from '@shared/words'
import { axisHeading } from '../header/stated-names'
import { numberSetting, type Setting } from '../header/settings'

const START = /^(start( ?time)?|[xt] ?(0|zero|start|origin)|first ?x)$/i
const INCREMENT =
  /^([xt] ?)?(inc(r|rement)?|(time ?)?step|interval)$|^(delta ?[xt]|d[xt]|Δ[xt]|time (increment|interval)|sampl(e|ing) ?(interval|period|time))$/i
export const RATE = /^sampl(e|ing) ?(rate|frequency)$/i
const PREFIX_POWERS: Record<string, number> = { k: 1e3, M: 1e6, G: 1e9 }

/** Steps of about the same size, up or down: a sweep, or a clock that keeps the increment with some jitter. */
function isEvenlySpaced(values: Float64Array, increment: number): boolean {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1)
  const thousands = Math.log10(Math.abs(step) / increment) / 3
  const slack = values.length > 20 || Math.abs(thousands - Math.round(thousands)) < 0.02 ? 0.5 : 0.05
  return values.every((value, n) => n === 0 || Math.abs(value - values[n - 1] - step) < slack * Math.abs(step))
}

function stepsBy(values: Float64Array, increment: number): boolean {
  const steps = values.subarray(1, 6).map((value, n) => Math.abs(value - values[n]))
  return steps.length > 2 && steps.every((step) => Math.abs(step - increment) < 1e-3 * increment)
}

/** A time column to put first, unless the table already has an axis of its own. */
export function timeAxis(
  settings: readonly Setting[],
  columns: readonly ImportedColumn[],
  decimal: ImportOptions['decimal']
): { column: ImportedColumn; note: Note } | undefined {
  const rate = numberSetting(settings, RATE, decimal)
  const increment =
    numberSetting(settings, INCREMENT, decimal) ??
    (rate && { value: 1 / (rate.value * (PREFIX_POWERS[rate.unit[0]] ?? 1)), unit: 's' })
  const first = columns.find(({ values }) => values.some(Number.isFinite))
  if (!increment || !first || !(increment.value > 0 && increment.value < Infinity)) return undefined
  const { values, name, unit } = first
  const isCounter = !unit && !/time|zeit|^t$/i.test(name) && (values[0] === 0 || values[0] === 1) && stepsByOne(values)
  const isAxis =
    /time|zeit|^[tx]([ _]value)?$/i.test(name) || (columns.length > 1 && isEvenlySpaced(values, increment.value))
  const hasClock = columns.some((column) => /^(time|zeit|t)$/i.test(column.name) || INCREMENT.test(column.name))
  // A potential that goes up and down by the increment is the axis, though it is not evenly spaced.
  const isAlike = increment.unit
    ? unitFactor(unit, increment.unit) !== undefined
    : !isCounter && stepsBy(values, increment.value)
  const isSwept = isAlike && columns.length > 1
  if (hasClock || isSwept || (isAxis && !isCounter)) return undefined
  const start = numberSetting(settings, START, decimal)
  const stated = axisHeading(settings, 'x')
  const timeUnit = increment.unit || (stated.name ? stated.unit : 's')
  const origin = start ? start.value * (unitFactor(start.unit || timeUnit, timeUnit) ?? 1) : 0
  return {
    column: {
      name: unitFactor(timeUnit.replace(/S$/, 's'), 's') === undefined ? stated.name || 'x' : 'Time',
      unit: timeUnit,
      values: tabulate(values.length, (n) => tidy(origin + n * increment.value, increment.value))
    },
    note: {
      message: `Added a time column from the start (${brief(origin, 8)}) and the increment (${brief(increment.value, 8)}) that the file gives.`
    }
  }
}

/** Rounding to a ten-billionth of a step removes the binary noise of start + n × increment. */
export function tidy(time: number, step: number): number {
  const scale = 10 ** (10 - Math.floor(Math.log10(Math.abs(step))))
  return Math.abs(time * scale) < 2 ** 52 ? Math.round(time * scale) / scale : time
}
