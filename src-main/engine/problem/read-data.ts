import { type DatasetRequest, isSeries, type Series, toFloats } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import {
  allFinite,
  ascendingOrder,
  concatenate,
  extent,
  indicesWhere,
  lastAtOrBelow,
  linspace,
  pick,
  quantile,
  sum,
  tabulate
} from '@shared/numeric/arrays'
import { brief, count, listRows } from '@shared/words'
import type { Dataset } from './problem'

type Data = DatasetRequest['data']
type Histogram = Extract<Data, { type: 'histogram' }>

/** A dataset's numbers before any row is left out. */
export interface RawData {
  variables: string[]
  x: Float64Array[]
  y: Float64Array
  /** With y as the real part. A row that lacks either has neither. */
  imaginary?: Float64Array
  edges?: Float64Array
  /** Entries of a histogram beyond its edges. */
  outside: number
}

/** Where a message points, and where a note on left-out rows goes. */
export interface Place {
  field: string
  noteDropped(message: string): void
}

export function refuse(place: Place, field: string, complaint: string): never {
  throw new InputError(`${place.field}.${field} ${complaint}`)
}

export function variablesOf(data: Data): string[] {
  if (data.type === 'indexed') return ['i']
  return data.type === 'xy' && !isSeries(data.x) ? Object.keys(data.x) : ['x']
}

/** Bins are [low, high), and the last also takes its upper edge. */
export function fillBins(values: Float64Array, edges: Float64Array): Float64Array {
  const counts = new Float64Array(edges.length - 1)
  for (const value of values) {
    const bin = value === edges[counts.length] ? counts.length - 1 : lastAtOrBelow(edges, value)
    if (bin >= 0 && bin < counts.length) counts[bin]++
  }
  return counts
}

export function binCentres(edges: Float64Array): Float64Array {
  return tabulate(edges.length - 1, (bin) => (edges[bin] + edges[bin + 1]) / 2)
}

function rawEntries(series: Series, exclude: readonly number[], place: Place): Float64Array {
  const values = toFloats(series)
  if (exclude.length === 0 && allFinite(values)) return values
  const excluded = new Set(exclude)
  const empty = indicesWhere(values.length, (i) => !Number.isFinite(values[i]) && !excluded.has(i))
  if (empty.length) place.noteDropped(droppedRowsNote(empty))
  return values.filter((value, i) => Number.isFinite(value) && !excluded.has(i))
}

function droppedRowsNote(rows: readonly number[]): string {
  return `Left out ${listRows(rows)}, where a cell is empty or not a finite number. Fill in or exclude ${rows.length === 1 ? 'it' : 'them'}.`
}

function edgesOf(data: Histogram, entries: Float64Array | undefined, place: Place): Float64Array {
  if (data.edges) {
    if (data.bins !== undefined || data.range)
      refuse(place, 'data', 'has edges as well as bins or a range. Give one of the two.')
    const fault = data.edges.findIndex((edge, i, all) => i > 0 && edge <= all[i - 1])
    if (fault > 0) refuse(place, 'data.edges', `must rise, but edge ${fault + 1} is not above the one before it.`)
    return Float64Array.from(data.edges)
  }
  const [low, high] = data.range ?? extent(entries ?? [])
  if (!(low < high)) refuse(place, 'data', 'needs edges, or bins and a range.')
  // Without a number of bins, Rice's rule.
  const bins = data.bins ?? data.counts?.length ?? Math.ceil(2 * Math.cbrt(entries?.length ?? 1))
  if (bins > LIMITS.bins)
    refuse(place, 'data', `has ${count(bins, 'bin')}, and the limit is ${LIMITS.bins}. Merge neighbouring bins.`)
  return linspace(low, high, bins + 1)
}

function readHistogram(data: Histogram, exclude: readonly number[], place: Place): RawData {
  if (!data.values === !data.counts) refuse(place, 'data', 'needs either raw values or counts, and not both.')
  const entries = data.values && rawEntries(data.values, exclude, place)
  const edges = edgesOf(data, entries, place)
  const y = entries ? fillBins(entries, edges) : toFloats(data.counts ?? [])
  if (y.length !== edges.length - 1) {
    refuse(
      place,
      'data.counts',
      `has a length of ${y.length}, but there are ${count(edges.length - 1, 'bin')}. Give one count for each bin.`
    )
  }
  const empty = y.findIndex((value) => !Number.isFinite(value))
  if (empty >= 0) refuse(place, 'data.counts', `has no number for bin ${empty + 1}. Write 0 for an empty bin.`)
  if (!y.some((value) => value !== 0)) refuse(place, 'data', 'has no entries between its edges. Check the range.')
  const outside = (data.underflow ?? 0) + (data.overflow ?? 0) + (entries ? entries.length - sum(y) : 0)
  return { variables: ['x'], x: [binCentres(edges)], y, edges, outside }
}

/** Even panels over the range, and more where the values are dense, so that no peak of the data is missed. */
export function panelsFor(values: Float64Array, low: number, high: number): Float64Array {
  const stride = Math.ceil(values.length / 4096)
  const sample = tabulate(Math.ceil(values.length / stride), (n) => values[n * stride]).sort()
  const edges = concatenate([[low, high], tabulate(31, (i) => quantile(sample, (i + 1) / 32))]).sort()
  return edges.filter((edge, i) => i === 0 || edge > edges[i - 1])
}

function readUnbinned(data: Extract<Data, { type: 'unbinned' }>, exclude: readonly number[], place: Place): RawData {
  const all = rawEntries(data.values, exclude, place)
  const [low, high] = data.range ?? extent(all)
  const values = data.range ? all.filter((value) => value >= low && value <= high) : all
  if (values.length < all.length) {
    place.noteDropped(
      `Left out ${count(all.length - values.length, 'value')} outside the range ${brief(low)} to ${brief(high)}. Widen the range to include them.`
    )
  }
  if (values.length === 0 || !(low < high))
    refuse(place, 'data.values', 'needs at least two different values inside the range.')
  return { variables: ['x'], x: [values], y: new Float64Array(0), edges: panelsFor(values, low, high), outside: 0 }
}

export function readData({ data, exclude = [] }: Pick<DatasetRequest, 'data' | 'exclude'>, place: Place): RawData {
  if (data.type === 'histogram') return readHistogram(data, exclude, place)
  if (data.type === 'unbinned') return readUnbinned(data, exclude, place)
  const variables = variablesOf(data)
  if (data.type === 'indexed')
    return { variables, x: [tabulate(data.values.length, (i) => i)], y: toFloats(data.values), outside: 0 }
  if (variables.length === 0)
    refuse(place, 'data.x', 'names no variable. Give a list of numbers, or one for each variable.')
  const x = (isSeries(data.x) ? [data.x] : Object.values(data.x)).map(toFloats)
  const unequal = x.findIndex((column) => column.length !== data.y.length)
  if (unequal >= 0) {
    refuse(
      place,
      'data',
      `has columns of unequal length: ${variables[unequal]} has ${count(x[unequal].length, 'value')} and y has ${data.y.length}. Write null for an empty cell.`
    )
  }
  return { variables, x, ...valuesOf(data, place), outside: 0 }
}

function valuesOf(data: Extract<Data, { type: 'xy' }>, place: Place): Pick<RawData, 'y' | 'imaginary'> {
  const { yImag, phase, radians, decibel, negated } = data
  const y = toFloats(data.y)
  if (yImag && phase) refuse(place, 'data', 'has yImag as well as a phase. Give one of the two.')
  if ((!phase && (radians || decibel)) || (negated && !phase && !yImag))
    refuse(
      place,
      'data',
      `says how a ${negated ? 'second part' : 'modulus and a phase'} is written, but has no ${negated ? 'yImag or ' : ''}phase. Add it.`
    )
  const second = yImag ?? phase
  if (!second) return { y }
  if (second.length !== y.length)
    refuse(
      place,
      'data',
      `has columns of unequal length: ${yImag ? 'yImag' : 'phase'} has ${count(second.length, 'value')} and y has ${y.length}. Write null for an empty cell.`
    )
  const other = toFloats(second).map((value, row) =>
    Number.isFinite(value + y[row]) ? (negated ? -value : value) : NaN
  )
  if (!phase) return { y: y.map((value, row) => (Number.isNaN(other[row]) ? NaN : value)), imaginary: other }
  const moduli = decibel ? y.map((level) => 10 ** (level / 20)) : y
  const negative = moduli.findIndex((modulus) => modulus < 0)
  if (negative >= 0)
    refuse(
      place,
      'data.y',
      `is a modulus, but is negative in row ${negative + 1}. Say that it is in dB, or give real and imaginary parts.`
    )
  const angles = radians ? other : other.map((degrees) => (degrees * Math.PI) / 180)
  return {
    y: moduli.map((size, row) => size * Math.cos(angles[row])),
    imaginary: moduli.map((size, row) => size * Math.sin(angles[row]))
  }
}

/** Marks the rows that the user left out, by hand or by the fit range. */
export function excludedRows(request: Pick<DatasetRequest, 'data' | 'exclude'>, raw: RawData): Uint8Array {
  const excluded = new Uint8Array(raw.y.length)
  for (const row of request.exclude ?? []) excluded[row] = 1
  if (request.data.type === 'xy' && request.data.range) {
    const [low, high] = request.data.range
    raw.x[0].forEach((value, row) => (excluded[row] |= Number(value < low || value > high)))
  }
  return excluded
}

function whyNoRows({ x, y }: RawData, excluded: Uint8Array): string {
  const filled = indicesWhere(y.length, (i) => [...x, y].every((column) => Number.isFinite(column[i])))
  if (filled.length === 0) return 'in each, a value is empty or not a number. Check the columns.'
  return filled.every((i) => excluded[i])
    ? 'each is excluded, or outside the fit range. Include some, or widen the range.'
    : 'each lacks its uncertainty. Fill those in, or switch that uncertainty off.'
}

/** Leaves out excluded rows, and those with a gap in the data or in `others`. */
export function usableRows(
  request: Pick<DatasetRequest, 'data' | 'exclude'>,
  raw: RawData,
  others: readonly Float64Array[],
  place: Place
): Pick<Dataset, 'x' | 'y' | 'rows'> {
  if (raw.edges) return { x: raw.x, y: raw.y }
  const isWhole = !request.exclude?.length && !('range' in request.data && request.data.range)
  if (isWhole && raw.y.length > 0 && [...raw.x, raw.y, ...others].every(allFinite)) return { x: raw.x, y: raw.y }
  const excluded = excludedRows(request, raw)
  const gap = new Uint8Array(excluded.length)
  for (const column of [...raw.x, raw.y, ...others])
    for (let i = 0; i < gap.length; i++) if (!Number.isFinite(column[i])) gap[i] = 1
  const dropped = indicesWhere(gap.length, (i) => gap[i] > excluded[i])
  if (dropped.length) place.noteDropped(droppedRowsNote(dropped))
  if (gap.length > 0 && !gap.includes(1) && !excluded.includes(1)) return { x: raw.x, y: raw.y }
  const rows = indicesWhere(gap.length, (i) => !gap[i] && !excluded[i])
  if (rows.length === 0) refuse(place, 'data', `has no row that can be fitted: ${whyNoRows(raw, excluded)}`)
  return { x: raw.x.map((column) => pick(column, rows)), y: pick(raw.y, rows), rows }
}

/** The points from left to right; in the order given where there is no single x. */
export function orderAlongX(dataset: Dataset): Uint32Array {
  return dataset.x.length === 1 ? ascendingOrder(dataset.x[0]) : Uint32Array.from(dataset.y.keys())
}
