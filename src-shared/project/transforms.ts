/** New columns and tables made from a table's included rows. */
import FFT from 'fft.js'
import { spelled } from '../formula/spelling'
import { InputError } from '../input-error'
import {
  ascendingOrder,
  extent,
  finiteOnly,
  indicesWhere,
  mean,
  pick,
  quantile,
  standardDeviation,
  tabulate
} from '../numeric/arrays'
import { inverseUnit } from '../table/unit-powers'
import { withComputed } from './computed'
import { type Column, newId, rowCount, type Table } from './project'
import { emptyColumn, includedValues } from './table-edits'

export function columnStatistics(table: Table, column: Column): [label: string, value: number][] {
  const sorted = finiteOnly(includedValues(table, column)).sort()
  const spread = standardDeviation(sorted)
  return [
    ['Values', sorted.length],
    ['Mean', mean(sorted)],
    ['Standard deviation', sorted.length > 1 ? spread : NaN],
    ['Standard error', sorted.length > 1 ? spread / Math.sqrt(sorted.length) : NaN],
    ...[0, 0.25, 0.5, 0.75, 1].map((q, n): [string, number] => [
      ['Least', 'Lower quartile', 'Median', 'Upper quartile', 'Greatest'][n],
      quantile(sorted, q)
    ])
  ]
}

/** (value − offset)/scale as a computed column. The two numbers are those of the rows as they are now. */
export function withRescaled(table: Table, column: Column, kind: 'standard' | 'unit'): Table {
  const values = finiteOnly(includedValues(table, column))
  const [low, high] = extent(values)
  const [offset, scale] = kind === 'standard' ? [mean(values), standardDeviation(values)] : [low, high - low]
  if (!(low < high)) throw new InputError(`"${column.name}" needs at least two different values to be rescaled.`)
  const formula = `(${spelled(column.name)} ${offset < 0 ? '+' : '-'} ${Math.abs(offset)})/${scale}`
  return withComputed(table, {
    ...emptyColumn(table, rowCount(table), `${column.name} ${kind === 'standard' ? 'standardised' : 'scaled'}`),
    formula
  })
}

/** The rows in which both columns have a number, from the least x to the greatest. */
function pairsOf(table: Table, x: Column, y: Column): [Float64Array, Float64Array] {
  const included = includedValues(table, y)
  const rows = indicesWhere(included.length, (row) => Number.isFinite(x.values[row] + included[row]))
  const order = pick(rows, ascendingOrder(pick(x.values, rows)))
  if (order.length < 2)
    throw new InputError(`"${x.name}" and "${y.name}" need at least two rows in which both have a number.`)
  return [pick(x.values, order), pick(y.values, order)]
}

const made = (name: string, unit: string, values: ArrayLike<number>, errorOf?: string): Column => ({
  id: newId(),
  name,
  unit,
  values: Float64Array.from(values),
  errorOf
})
const tableWith = (name: string, columns: Column[], note: string): Table => ({
  id: newId(),
  name,
  columns,
  excluded: [],
  notes: [{ message: note }]
})

/** |DFT| for any length, by Bluestein's convolution with a chirp, since padding with zeros would shift the frequencies. */
function magnitudes(values: Float64Array): Float64Array {
  const n = values.length
  const fft = new FFT(2 ** Math.ceil(Math.log2(2 * n)))
  const [signal, chirp, a, b] = [0, 1, 2, 3].map(() => new Float64Array(2 * fft.size))
  for (let k = 0; k < n; k++) {
    const angle = (Math.PI * ((k * k) % (2 * n))) / n
    signal.set([values[k] * Math.cos(angle), -values[k] * Math.sin(angle)], 2 * k)
    for (const at of [k, (fft.size - k) % fft.size]) chirp.set([Math.cos(angle), Math.sin(angle)], 2 * at)
  }
  fft.transform(a, signal)
  fft.transform(b, chirp)
  for (let k = 0; k < a.length; k += 2)
    [a[k], a[k + 1]] = [a[k] * b[k] - a[k + 1] * b[k + 1], a[k] * b[k + 1] + a[k + 1] * b[k]]
  fft.inverseTransform(signal, a)
  return tabulate(Math.floor(n / 2) + 1, (k) => Math.hypot(signal[2 * k], signal[2 * k + 1]))
}

const FREQUENCY_UNITS = new Map([
  ['s', 'Hz'],
  ['ms', 'kHz'],
  ['µs', 'MHz'],
  ['μs', 'MHz'],
  ['us', 'MHz'],
  ['ns', 'GHz'],
  ['', '']
])

/** The one-sided amplitude spectrum: a sine of amplitude A that fits the record gives a peak of height A. */
export function spectrumOf(table: Table, x: Column, y: Column): Table {
  const [times, values] = pairsOf(table, x, y)
  const n = values.length
  const step = (times[n - 1] - times[0]) / (n - 1)
  if (!(step > 0) || times.some((time, i) => Math.abs(time - times[0] - i * step) > 0.1 * step))
    throw new InputError(
      `The FFT needs evenly spaced values of "${x.name}" with no gaps or excluded rows between them. For uneven times, fit a sine instead.`
    )
  const amplitudes = magnitudes(values).map((size, k) => ((k === 0 || 2 * k === n ? 1 : 2) * size) / n)
  const frequencies = made(
    'Frequency f',
    FREQUENCY_UNITS.get(x.unit) ?? inverseUnit(x.unit),
    tabulate(amplitudes.length, (k) => k / (n * step))
  )
  return tableWith(
    `Spectrum of ${y.name}`,
    [frequencies, made('Amplitude', y.unit, amplitudes)],
    `The amplitude spectrum of "${y.name}" in "${table.name}", with no window. It does not follow later edits.`
  )
}

export function meansOf(table: Table, x: Column, y: Column): Table {
  const [places, values] = pairsOf(table, x, y)
  const starts = indicesWhere(places.length, (i) => places[i] !== places[i - 1])
  if (starts.length === places.length)
    throw new InputError(`No value of "${x.name}" is repeated, so there is nothing to average.`)
  const groups = starts.map((start, n) => values.subarray(start, starts[n + 1]))
  const means = made(y.name, y.unit, groups.map(mean))
  const errors = made(
    `${y.name} error`,
    y.unit,
    groups.map((group) => standardDeviation(group) / Math.sqrt(group.length)),
    means.id
  )
  const note = `The mean and its standard error over repeated "${x.name}" in "${table.name}". A single reading has no error. It does not follow later edits.`
  return tableWith(
    `Means of ${y.name}`,
    [
      made(x.name, x.unit, pick(places, starts)),
      means,
      errors,
      made(
        'Readings',
        '',
        groups.map(({ length }) => length)
      )
    ],
    note
  )
}

export type RowRule =
  | { kind: 'inside' | 'outside'; low: number; high: number }
  | { kind: 'iqr' | 'z'; factor: number }
  | { kind: 'duplicates' }

/** The included rows that a rule would exclude. A duplicate equals an earlier row in every column. */
export function rowsMatching(table: Table, column: Column, rule: RowRule): number[] {
  const values = includedValues(table, column)
  const outside = (low: number, high: number): number[] =>
    indicesWhere(values.length, (row) => values[row] < low || values[row] > high)
  const sorted = (): Float64Array => finiteOnly(values).sort()
  switch (rule.kind) {
    case 'outside':
      return outside(rule.low, rule.high)
    case 'inside':
      return indicesWhere(values.length, (row) => values[row] >= rule.low && values[row] <= rule.high)
    case 'iqr': {
      const all = sorted()
      const [lower, upper] = [quantile(all, 0.25), quantile(all, 0.75)]
      return outside(lower - rule.factor * (upper - lower), upper + rule.factor * (upper - lower))
    }
    case 'z': {
      const all = finiteOnly(values)
      return outside(mean(all) - rule.factor * standardDeviation(all), mean(all) + rule.factor * standardDeviation(all))
    }
    case 'duplicates': {
      const [seen, excluded] = [new Set<string>(), new Set(table.excluded)]
      return indicesWhere(values.length, (row) => {
        if (excluded.has(row) || table.columns.every((other) => Number.isNaN(other.values[row]))) return false
        return (
          seen.size === seen.add(table.columns.map((other) => other.text?.[row] ?? other.values[row]).join('\t')).size
        )
      })
    }
  }
}
