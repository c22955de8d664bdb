/** What the labels of a JCAMP-DX block say about the variables of a table. */
import { type Heading, headingOf } from '../common/stated'
import { type DataRecord, numberIn } from './records'

export interface Quantity extends Heading {
  factor: number
  /** These three have the factor in them. */
  first?: number
  last?: number
  step?: number
  count?: number
}

/** The format has units where one expects names. */
const UNITS: [pattern: RegExp, name: string, unit: string][] = [
  [/^(1\/cm|cm\^?-1)$/i, 'Wavenumber', '1/cm'],
  [/^(nanomet(er|re)s?|nm)$/i, 'Wavelength', 'nm'],
  [/^(micromet(er|re)s?|microns?|um)$/i, 'Wavelength', 'µm'],
  [/^seconds?$/i, 'Time', 's'],
  [/^milliseconds?$/i, 'Time', 'ms'],
  [/^minutes?$/i, 'Time', 'min'],
  [/^hz$/i, 'Frequency', 'Hz'],
  [/^\(?ppm\)?$/i, 'Chemical shift', 'ppm'],
  [/^m\/z$/i, 'm/z', ''],
  [/^arbitrary( units)?$/i, '', 'a.u.']
]
const QUANTITY = /absorb|transmit|reflect|abundance|intensity|kubelka|counts|wavelength|wavenumber|channel|index/i
const PLAIN_NAMES: Record<string, string> = { X: 'x', Y: 'y', W: 'Width', M: 'Multiplicity', A: 'Assignment' }

const unshouted = (text: string): string => (/^[^a-z]{4,}$/.test(text) ? text[0] + text.slice(1).toLowerCase() : text)

function headingFrom(symbol: string, label = '', units = ''): Heading {
  const known = UNITS.find(([pattern]) => pattern.test(units))
  const isName = QUANTITY.test(units) || /^[\p{L}\w]+ (\(.*\)|\[.*\])$/u.test(units)
  const fallback = isName ? headingOf(unshouted(units)) : { name: PLAIN_NAMES[symbol] ?? symbol, unit: units }
  const arbitrary = symbol === 'X' ? 'x' : 'Intensity'
  const { name, unit } = known ? { name: known[1] || arbitrary, unit: known[2] } : fallback
  const labelled = headingOf(unshouted(label))
  return { name: labelled.name || name, unit: unit || labelled.unit }
}

/** In NTUPLES, each label is a list with an entry for each variable. */
function tupleQuantity({ labels }: DataRecord, symbol: string): Quantity {
  const listOf = (name: string): string[] => (labels.get(name) ?? '').split(',').map((entry) => entry.trim())
  const index = listOf('SYMBOL').findIndex((entry) => entry.toUpperCase() === symbol)
  const entry = (name: string): string | undefined => listOf(name)[index]
  return {
    ...headingFrom(symbol, entry('VARNAME'), entry('UNITS')),
    factor: numberIn(entry('FACTOR')) ?? 1,
    first: numberIn(entry('FIRST')),
    last: numberIn(entry('LAST')),
    count: numberIn(entry('VARDIM'))
  }
}

export function quantityOf(record: DataRecord, symbol: string): Quantity {
  if (record.kind === 'DATATABLE' && record.labels.has('SYMBOL')) return tupleQuantity(record, symbol)
  const { labels } = record
  const heading = headingFrom(symbol, labels.get(`${symbol}LABEL`), labels.get(`${symbol}UNITS`))
  // The factors of a spectrum are not those of a list of peaks that follows it.
  const scales = record.kind.startsWith('PEAK') && !record.isFirstInBlock ? record.ownLabels : labels
  return {
    ...heading,
    unit: symbol === 'W' ? headingFrom('X', '', labels.get('XUNITS')).unit : heading.unit,
    factor: numberIn(scales.get(`${symbol}FACTOR`)) ?? 1,
    first: numberIn(scales.get(`FIRST${symbol}`)),
    last: numberIn(scales.get(`LAST${symbol}`)),
    step: numberIn(scales.get(`DELTA${symbol}`))
  }
}
