/** Some programs write x and y, or several channels, in turn: one number on each line. */
import { extent, median, tabulate } from '@shared/numeric/arrays'
import { stepsOf } from '@shared/table/column-traits'
import type { ImportedColumn, Note } from '@shared/table/table'

const MOST_SERIES = 8
/** More series that only keep apart are as likely the phases of one periodic signal. */
const MOST_UNEVEN_SERIES = 3
const LEAST_EVEN_ROUNDS = 5
/** Ten readings fall into order by chance once in two million times. */
const LEAST_ROUNDS = 10
const SAMPLED_ROUNDS = 500
/** Rounded to a few digits, even steps differ by this share. */
const ROUNDING = 0.01
/** An uneven x is this many of its steps away from the next series, and unlike series differ by this factor. */
const APART = 3

/** Every `period`-th value, from each of the first ones on. A round that is cut short ends in NaN. */
function strandsOf(values: Float64Array, period: number, rounds: number): Float64Array[] {
  return Array.from({ length: period }, (_, strand) => tabulate(rounds, (n) => values[n * period + strand] ?? NaN))
}

function isEven(strand: Float64Array): boolean {
  const steps = stepsOf(strand)
  const typical = median(steps)
  return steps.every((step) => Math.abs(step / typical - 1) < ROUNDING)
}

/** The turning points of a swing also alternate, but are readings of one quantity and of about one size. */
function differInSize(strands: readonly Float64Array[]): boolean {
  const [least, most] = extent(strands.map((strand) => median(strand.map(Math.abs))))
  return most > APART * least
}

function isAxis(strand: Float64Array, index: number, strands: readonly Float64Array[]): boolean {
  const steps = stepsOf(strand)
  const typical = median(steps)
  if (!steps.every((step) => step * typical > 0)) return false
  if (isEven(strand)) return true
  const next = strands[(index + 1) % strands.length]
  const distance = median(strand.map((value, n) => Math.abs(next[n] - value)))
  return strand.length >= LEAST_ROUNDS && strands.length <= MOST_UNEVEN_SERIES && distance > APART * Math.abs(typical)
}

/** Each varies within a range of its own. */
function keepApart(strands: readonly Float64Array[]): boolean {
  if (strands[0].length < LEAST_ROUNDS || strands.length > MOST_UNEVEN_SERIES) return false
  const ranges = strands.map((strand) => extent(strand)).sort((a, b) => a[0] - b[0])
  return ranges.some(([low, high]) => low < high) && ranges.slice(1).every(([low], n) => low > ranges[n][1])
}

interface Turns {
  period: number
  /** Which of the series is an x, or −1. */
  axis: number
  /** An even x or unlike sizes show that they are different quantities. */
  areDistinct: boolean
}

function turnsIn(values: Float64Array): Turns | undefined {
  const sample = values.subarray(0, MOST_SERIES * SAMPLED_ROUNDS)
  const steps = stepsOf(sample)
  // In sorted readings and time stamps, every strand rises.
  const isSorted = !steps.some((step) => step > 0) || !steps.some((step) => step < 0)
  if (isSorted || sample.some(Number.isNaN)) return undefined
  for (let period = 2; period <= MOST_SERIES; period++) {
    const rounds = Math.floor(sample.length / period)
    if (rounds < LEAST_EVEN_ROUNDS) break
    const strands = strandsOf(sample, period, rounds)
    const axis = strands.findIndex(isAxis)
    const takeTurns = (axis >= 0 && !isOneRamp(strands, axis)) || keepApart(strands)
    if (takeTurns) return { period, axis, areDistinct: strands.some(isEven) || differInSize(strands) }
  }
  return undefined
}

/** All strands go along together, as in a clock with some jitter or an angle that wraps round. */
function isOneRamp(strands: readonly Float64Array[], axis: number): boolean {
  const x = strands[axis]
  const step = median(stepsOf(x))
  const staysNear = (strand: Float64Array): boolean =>
    median(strand.map((value, n) => Math.abs(value - x[n]))) <= Math.abs(step)
  const keepsPace = (strand: Float64Array): boolean => Math.abs(median(stepsOf(strand)) / step - 1) < ROUNDING
  return strands.every(staysNear) || strands.every(keepsPace)
}

/**
 * The series of a column, or the column itself with a note where they may be one quantity after all.
 * Undefined where its numbers take no turns. `range` reads the column as it stands.
 */
export function interleavedSeries(
  column: ImportedColumn,
  isNamed: boolean,
  range: string
): { columns: ImportedColumn[]; note: Note } | undefined {
  const { name, unit, values } = column
  const turns = turnsIn(values)
  if (!turns) return undefined
  const { period, axis, areDistinct } = turns
  // With a number too many, only a leading x shows where a round starts.
  const isAligned = values.length % period === 0 || axis === 0
  if (unit || !isAligned || !areDistinct || (isNamed && axis < 0)) {
    const message = `The numbers in "${name}" look like ${period} series that take turns, but were read as one. If they are ${period}, give each a column in the file.`
    return { columns: [column], note: { message } }
  }
  const columns = strandsOf(values, period, Math.ceil(values.length / period)).map((strand, n) => ({
    name: `${isNamed ? name : 'Column'} ${n + 1}`,
    unit: '',
    values: strand
  }))
  const note = {
    message: `The numbers look like ${period} series that take turns, so they were dealt into ${period} columns.`,
    remedy: { label: 'Read them as one column', options: { range } }
  }
  return { columns, note }
}
