/** What the numbers of a column look like, judged from its first rows. */
import { extent, finiteOnly, indicesWhere, median } from '../numeric/arrays'

const SAMPLE = 2000
/** The median of |z| for a normal z. */
const MEDIAN_DEVIATION = 0.6745

export const sampleOf = (values: Float64Array): Float64Array => finiteOnly(values.subarray(0, SAMPLE))

export const stepsOf = (values: Float64Array): Float64Array => values.subarray(1).map((value, n) => value - values[n])

const shareOf = (values: Float64Array, test: (value: number) => boolean): number =>
  values.filter(test).length / values.length

export function varies(values: Float64Array): boolean {
  const first = values.find(Number.isFinite)
  for (let n = 0; n < values.length; n++) if (values[n] !== first && !Number.isNaN(values[n])) return true
  return false
}

export const stepsByOne = (sample: Float64Array): boolean => sample.every((value, n) => value === sample[0] + n)

/** It counts on from anywhere, but may skip a number or overflow now and then. */
export const mostlyStepsByOne = (sample: Float64Array): boolean => shareOf(stepsOf(sample), (step) => step === 1) >= 0.9

/** It counts from 0 or 1, and starts again after some ten rows or more. */
export function countsInRounds(sample: Float64Array): boolean {
  const [start] = sample
  const isCounting = sample.every((value, n) => value === start || value === sample[n - 1] + 1)
  return (start === 0 || start === 1) && isCounting && shareOf(sample, (value) => value === start) <= 0.1
}

export const areCounts = (sample: Float64Array): boolean =>
  sample.every((value) => Number.isInteger(value) && value >= 0)

/** A few small whole numbers, over many rows. */
export function isFlag(sample: Float64Array): boolean {
  const isSmall = sample.every((value) => Number.isInteger(value) && Math.abs(value) < 5)
  return isSmall && sample.length >= 8 && new Set(sample).size <= (sample.length >= 30 ? 3 : 2)
}

/** Nearly every step goes the same way. */
export function isMonotonic(sample: Float64Array): boolean {
  const steps = stepsOf(sample).filter((step) => step !== 0)
  return steps.length > 1 && Math.abs(2 * shareOf(steps, (step) => step > 0) - 1) >= 0.9
}

/** Most steps have one size, or one ratio, as those of a quantity that was set. It may go up and down. */
export function isRegular(sample: Float64Array): boolean {
  const isEven = (values: Float64Array): boolean => {
    const sizes = stepsOf(values).map(Math.abs)
    const size = median(sizes)
    return size > 0 && shareOf(sizes, (step) => Math.abs(step - size) < 0.1 * size) >= 0.85
  }
  if (sample.length < 5 || new Set(sample).size < 5) return false
  return isEven(sample) || (sample.every((value) => value > 0) && isEven(sample.map(Math.log)))
}

/** It covers two decades, and a linear axis would squeeze half of its points into the first tenth. */
export function isLogSpaced(values: Float64Array): boolean {
  const sample = sampleOf(values)
  const [low, high] = extent(sample)
  if (sample.length < 5 || values.length > SAMPLE || !(low > 0 && high >= 100 * low)) return false
  return median(sample) < 0.1 * high
}

/** The first rows in which all of some columns have a number. */
export function sharedRows(...columns: Float64Array[]): number[] {
  const length = Math.min(SAMPLE, columns[0].length)
  return indicesWhere(length, (row) => columns.every((values) => Number.isFinite(values[row])))
}

/** y = a·x + b to the last digits, as for one quantity in two units. */
export function isConversion(x: Float64Array, y: Float64Array): boolean {
  const rows = sharedRows(x, y)
  const first = rows[0]
  const last = rows[rows.length - 1]
  const slope = (y[last] - y[first]) / (x[last] - x[first])
  const tolerance = 1e-6 * Math.abs(y[last] - y[first])
  return rows.length >= 4 && rows.every((row) => Math.abs(y[first] + slope * (x[row] - x[first]) - y[row]) < tolerance)
}

/** The scatter of y about its neighbours, in units of σ. For white noise, y₋ − 2y + y₊ has the variance 6σ². */
export function scatterOver(y: Float64Array, sigmaAt: (row: number) => number): number {
  const rows = sharedRows(y)
  const pulls = rows
    .slice(1, -1)
    .map((row, n) => Math.abs(y[rows[n]] - 2 * y[row] + y[rows[n + 2]]) / (Math.sqrt(6) * sigmaAt(row)))
    .filter(Number.isFinite)
  return pulls.length >= 10 ? median(pulls) / MEDIAN_DEVIATION : NaN
}

/** The typical ratio of a column to the size of another; NaN unless it is positive throughout. */
export function relativeSize(error: Float64Array, values: Float64Array): number {
  const rows = sharedRows(error, values)
  if (rows.length === 0 || rows.some((row) => !(error[row] > 0))) return NaN
  return median(rows.map((row) => error[row] / Math.abs(values[row])))
}

/** Each of several values of u comes with each of several values of v, once. */
export function isGrid(u: Float64Array, v: Float64Array): boolean {
  const start = sharedRows(u, v)
  if (start.length === 0) return false
  const isRepeating = (values: Float64Array): boolean =>
    new Set(start.map((row) => values[row])).size <= start.length / 3
  if (!isRepeating(u) && !isRepeating(v)) return false
  if (new Set(start.map((row) => `${u[row]} ${v[row]}`)).size < start.length) return false
  const levels = [u, v].map((values) => new Set(values).size)
  const areTrials = [u, v].some((values, n) => levels[n] === 3 && extent(values).join() === '1,3')
  return (
    !areTrials &&
    Math.min(...levels) >= 3 &&
    u.length <= levels[0] * levels[1] &&
    u.length >= 0.9 * levels[0] * levels[1]
  )
}
