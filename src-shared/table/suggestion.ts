/**
 * The columns of a first fit. People put x first and y second, so the order decides unless the name or the numbers of
 * a column show that it only keeps the books.
 */
import { symbolIn } from '../figure/text/labels'
import { extent, indicesWhere, median } from '../numeric/arrays'
import { listWords } from '../words'
import {
  areCounts,
  countsInRounds,
  isConversion,
  isFlag,
  isGrid,
  isLogSpaced,
  isMonotonic,
  isRegular,
  mostlyStepsByOne,
  relativeSize,
  sampleOf,
  scatterOver,
  sharedRows,
  stepsByOne,
  varies
} from './column-traits'
import { isUncertaintyName, uncertaintyOwners } from './pairing'
import type { ImportedColumn } from './table'
import { unitFactor } from './units'

/** Columns are given by their index. */
export interface Suggestion {
  /** Two for a grid, and none for a single column of values. */
  x: number[]
  y: number
  xerr?: number
  yerr?: number
  isCounts: boolean
  isLogX: boolean
  /** The earlier columns that were not taken, each with the reason. */
  passed: Map<number, string>
}

interface Candidate extends ImportedColumn {
  index: number
  sample: Float64Array
}

const COUNTER =
  /^(#.*|.*#|n[or°º]?\.?|(s[lr]?|serial|ser|lfd)[./_ ]{0,2}n[or]\.?|s\/n|l\.? ?p\.?|№.*|num(ero)?|.*num(ber|mer)|frame|index|idx|(.*[ _])?id|row|run|step|measurement|trial|sample|(data[ _]?)?points?|pt|rec(ord)?|obs|line|entry|scan|messung|versuch|pomiar|misura|medida|meritev|номер.*|опыт|序号|编号|次数|.*[^a-z]id|sequence|seq|count(er)?|column \d+)$/iu
/** A logger's word for a row, perhaps after the name of a group or before a mark. */
const RECORD =
  /(^|[^\p{L}])(frame|index|idx|obs(ervation)?|reading|record|sample|scan( count)?|(data ?)?point)[^\p{L}\d]*$/iu
const FLAG =
  /(^|[ _])(flags?|status|mode|state|range|quality|valid|changes|code|action|gain|run|cycle( number)?|(step|cycle)[ _]index|rep(l|licate|eat)?)$|range$/i
const TIME =
  /(^|[^\p{L}])(time|timestamp|date(time)?|clock|hhmmss|elapsed|zeit|uhrzeit|datum|temps|tiempo|tempo|czas|čas|время|дата)($|[^\p{L}])|时间|日期/iu
/** A logger may name its clock by the unit alone. */
const TIME_UNIT = /^([mµu]s|m?secs?|(milli|micro)?seconds|millis|micros|minutes|hours)$/
const BLANK =
  /(^|[^\p{L}])(dark|ref(erence)?|background|bkg|bg|baseline|blank|dunkel(spektrum|strom)?|untergrund|set ?point|requested)($|[^\p{L}])/iu
const SETTING = /freq|wavelength|wavenumber|energy|angle|theta|field|temp|potential|press|\bamu\b|m\/z/i
const SIGNAL =
  /intensity|counts|absorb|transmi|reflect|signal|moment|resist|current|voltage|mass|weight|heat flow|area|^(y|<?i>?|im|z ?re(al)?|re\(z\)|value)$|^z'(?!')/i
const INCREMENT = /^(step|increment|interval|schritt)( ?size|weite)?$/i
const THERMOSTAT = /^(temperature|T°)/i
const COUNTS = /(^|[^\p{L}])(counts?|cts|events|ereignisse|anzahl|impulse|zliczenia|conteggi|cuentas)$|计数/iu
const ERROR_SYMBOL = /^(σ|\\?sigma|u[_(])|[ _](std|sd|sem)$/
const AN_UNCERTAINTY = 'is an uncertainty'
const A_BLANK = 'is a background or a reference'
const UNNAMED = /^Column \d+$/
/** A time beyond this counts from some epoch, and not from the start of the measurement. */
const EPOCH = 1e6
const LONG = 50
/** An instrument's log has this many columns, in an order that says nothing. */
const WIDE = 6
/** A quantity that an instrument holds stays within this share of its size. */
const HELD = 0.005
const LOGARITHM = /^(?:ln|lg|log(?:10)?)(?: ?\((.+)\)|[ _](.+))$/i
const RECIPROCAL = /^10{0,3} ?\/ ?(.+)$/

const isTime = ({ name, unit }: Candidate): boolean =>
  TIME.test(name) ||
  TIME_UNIT.test(name) ||
  (/^t(_\w+)?$/i.test(name) && /^[mµ]?s$/.test(unit)) ||
  (/^t(_\w+| [hms:]+)?$/.test(name) && /^(s|min|h)$/.test(unit))

function countsRows({ name, unit, sample }: Candidate, before: readonly Candidate[]): boolean {
  if (!stepsByOne(sample)) return COUNTER.test(name) && !UNNAMED.test(name) && !unit && countsInRounds(sample)
  if (sample[0] !== 0 && sample[0] !== 1) return COUNTER.test(name) && !UNNAMED.test(name)
  // Beside a counter with no name, a named column was set in steps of one.
  const mayCount = before.length > 0 && !before.some((other) => UNNAMED.test(other.name) && stepsByOne(other.sample))
  return (
    COUNTER.test(name) || unit.toLowerCase() === 'sequence' || (mayCount && !unit && (!symbolIn(name) || name === 'X'))
  )
}

/** Beside a clock, a logger's count of its records is no axis, wherever it starts. */
function countsRecords({ name, unit, sample }: Candidate, all: readonly Candidate[]): boolean {
  if (unit || !RECORD.test(name) || !mostlyStepsByOne(sample)) return false
  return all.some((other) => other.name !== name && isTime(other) && isMonotonic(other.sample))
}

function candidatesOf(columns: readonly ImportedColumn[]): Candidate[] {
  const numeric = columns
    .map((column, index) => ({ ...column, index, sample: sampleOf(column.values) }))
    .filter(({ values, errorOf }) => errorOf === undefined && values.some(Number.isFinite))
  const varying = numeric.filter(({ values }) => varies(values))
  return varying.length >= 2 ? varying : numeric
}

/** Why a column is no measurement, if it is none. */
function bookkeeping(column: Candidate, all: readonly Candidate[]): string | undefined {
  const { name, sample } = column
  if (countsRecords(column, all)) return 'counts the rows'
  if (countsRows(column, all.slice(0, all.indexOf(column)))) {
    // Along a spectrum or a signal with no other axis, the count is the axis.
    const isAxis = sample.length > LONG && !all.some((other) => other !== column && isMonotonic(other.sample))
    return isAxis ? undefined : 'counts the rows'
  }
  if (isFlag(sample) || (FLAG.test(name) && areCounts(sample))) return 'is a flag'
  const isFirstUnnamed = column === all[0] && UNNAMED.test(name) && !isMonotonic(sample) && !isRegular(sample)
  if (isFirstUnnamed && all.filter((other) => !UNNAMED.test(other.name)).length >= 2) return 'has no name'
  const fullest = Math.max(...all.map((other) => other.sample.length))
  const isSparse = sample.length < 3 ? fullest > 2 * sample.length : sample.length < 6 && fullest > 8 * sample.length
  return isSparse ? 'is nearly empty' : undefined
}

/** How far a column goes, against its size. */
function reachOf({ sample }: Candidate): number {
  const [low, high] = extent(sample)
  return (high - low) / Math.max(Math.abs(low), Math.abs(high))
}

/** The first column, unless a later one was plainly set while the first was only read or noted. */
function chooseX(measured: readonly Candidate[], columns: readonly ImportedColumn[]): Candidate {
  const [first, ...rest] = measured
  const others = rest.filter(({ index }) => !columns.some(({ errorOf }) => errorOf === index))
  const namedX = /^y$/i.test(first.name) ? others.find(({ name }) => /^x$/i.test(name)) : undefined
  const timeOfValue = /^value$/i.test(first.name) ? others.find(isTime) : undefined
  const later = namedX ?? timeOfValue
  if (later) return later
  const isStamp = isTime(first) && measured.length >= WIDE && first.sample[0] > EPOCH
  if ((isRegular(first.sample) && !isStamp) || /^x$/i.test(first.name)) return first
  const swept = others.filter((column) => isRegular(column.sample) && !stepsByOne(column.sample))
  if (isTime(first)) {
    const named = others.filter(({ name }) => SETTING.test(name))
    const widest = isStamp ? named.slice(0, 2).sort((a, b) => reachOf(b) - reachOf(a))[0] : undefined
    return (rest.length > 1 ? (swept.find((column) => named.includes(column)) ?? widest) : undefined) ?? first
  }
  if (isMonotonic(first.sample) || first.sample.length < 8) return first
  const clock = others.find((column) => isTime(column) && isMonotonic(column.sample))
  return (UNNAMED.test(first.name) ? undefined : (swept.find(({ sample }) => isMonotonic(sample)) ?? clock)) ?? first
}

/** y is x in another unit, or a power of it, to the last digits. */
function isCalculatedFrom(x: Candidate, y: Candidate): boolean {
  const logarithms = ({ values }: Candidate): Float64Array => values.subarray(0, LONG).map(Math.log)
  return isConversion(x.values, y.values) || isConversion(logarithms(x), logarithms(y))
}

/** "DarkSpectrum" and "UncertaintyΔR" are two words each. */
const inWords = (name: string): string => name.replace(/(?<=\p{Ll}{3})(?=\p{Lu}|∆)/gu, ' ')

/** By a word in its name, or as a σ_U or u(U) that cannot give the error bars of U as it stands. */
function isUncertainty({ name, index, sample }: Candidate, columns: readonly ImportedColumn[]): boolean {
  if (sample.some((value) => value < 0)) return false
  return (
    isUncertaintyName(inWords(name)) || (ERROR_SYMBOL.test(name) && uncertaintyOwners(columns)[index] !== undefined)
  )
}

/** Spectrometers abbreviate wavelength, dark, reference, sample and processed. Only the last is the result. */
function isRawSpectrum({ name }: Candidate, columns: readonly ImportedColumn[]): boolean {
  return /^[DRS]$/.test(name) && /^W D (R )?S P$/.test(columns.map((column) => column.name).join(' '))
}

function objectionTo(y: Candidate, x: Candidate, columns: readonly ImportedColumn[]): string | undefined {
  const width = columns.length
  if (/^y$/i.test(y.name)) return undefined
  if (isUncertainty(y, columns)) return AN_UNCERTAINTY
  if (sharedRows(x.values, y.values).length < Math.min(x.sample.length, y.sample.length) / 2) return 'has other rows'
  if (BLANK.test(inWords(y.name)) && !columns.some(({ errorOf }) => errorOf === y.index)) return A_BLANK
  if (isRawSpectrum(y, columns)) return 'is a raw spectrum'
  if (isCalculatedFrom(x, y) && !UNNAMED.test(y.name)) return `follows from "${x.name}"`
  if (INCREMENT.test(y.name) && unitFactor(y.unit, x.unit) !== undefined) return `is the step of "${x.name}"`
  if (THERMOSTAT.test(y.name) && width >= 2 * WIDE && reachOf(y) < 0.02) return 'hardly changes'
  const runsOn = isMonotonic(y.sample) && (y.index < x.index || y.sample.length >= 20 || y.sample[0] > EPOCH)
  const isSecondClock = isTime(x) && (isMonotonic(y.sample) || width >= WIDE)
  const isClock = isTime(y) && (runsOn || isSecondClock)
  return isClock ? 'keeps the time' : undefined
}

function chooseY(others: readonly Candidate[], columns: readonly ImportedColumn[]): Candidate {
  const hasErrors = ({ index }: Candidate): boolean => columns.some(({ errorOf }) => errorOf === index)
  const isLog = columns.length >= WIDE && others[0].sample.length >= 20
  const signal = isLog ? others.find((column) => SIGNAL.test(column.name) && reachOf(column) > HELD) : undefined
  // Beside a total that a log keeps, dQ is a step and no error.
  const isTotal = ({ sample }: Candidate): boolean =>
    columns.length >= 2 * WIDE && signal !== undefined && isMonotonic(sample)
  return others.find((column) => hasErrors(column) && !isTotal(column)) ?? signal ?? others[0]
}

/** Columns "ln(R)" and "1/T" prepare an Arrhenius plot, which shows that R was measured against T. */
function linearisedPair(measured: readonly Candidate[]): { x: Candidate; y: Candidate } | undefined {
  const argumentsOf = (pattern: RegExp): Candidate[] => {
    const names = measured.flatMap(({ name }) => pattern.exec(name)?.slice(1) ?? [])
    return measured.filter(({ name }) => names.includes(name))
  }
  const xs = argumentsOf(RECIPROCAL)
  const ys = argumentsOf(LOGARITHM)
  return xs.length === 1 && ys.length === 1 && xs[0] !== ys[0] ? { x: xs[0], y: ys[0] } : undefined
}

/** Columns with no names: y and an error that matches its scatter, or x, y and any further quantity, each before its error. */
function unnamedErrors(columns: readonly ImportedColumn[]): Partial<Suggestion> {
  if (columns.length < 3 || columns.length > WIDE || !columns.every(({ name }) => UNNAMED.test(name))) return {}
  const [x, y, third, fourth] = columns.map(({ values }) => values)
  // An error that is the same on every row, beside one that grows with y, is that of x.
  const areBothErrors = columns.length === 4 && relativeSize(third, x) < 0.1 && relativeSize(fourth, y) < 0.2
  if (areBothErrors && !varies(third) && varies(fourth)) return { xerr: 2, yerr: 3 }
  const scatter = scatterOver(y, (row) => third[row])
  if (relativeSize(third, y) < 0.5 && scatter > 0.3 && scatter < 4) return { yerr: 2 }
  // A y that passes through zero is large beside its error only at its ends.
  const isSmall = (errors: Float64Array, values: Float64Array): boolean =>
    relativeSize(errors, values) < 0.1 || (!varies(errors) && errors[0] > 0 && errors[0] < 0.02 * extent(values)[1])
  const isLastPaired = columns.length === 4 || (columns.length === 6 && isSmall(columns[5].values, columns[4].values))
  const isPaired = isLastPaired && relativeSize(y, x) < 0.1 && isSmall(fourth, third)
  return isPaired && varies(third) ? { y: 2, xerr: 1, yerr: 3 } : {}
}

/** Whole numbers that are called counts, or that scatter as counts do along a row of channels. */
function holdsCounts(y: Candidate, x: Candidate): boolean {
  if (!areCounts(y.sample) || y.values.some((value) => value < 0 || value % 1 > 0)) return false
  if (y.sample.length >= LONG && median(y.sample) > 0) {
    const scatter = scatterOver(y.values, (row) => Math.sqrt(y.values[row]))
    if (scatter < 0.7 || scatter > 1.4) return false
    if (stepsByOne(x.sample)) return true
  }
  return COUNTS.test(y.name) || COUNTS.test(y.unit) || /^channel$/i.test(x.name)
}

/** The columns that hold measurements: not uncertainties, constants, flags or a row counter. */
function measuredAmong(candidates: readonly Candidate[], passed: Map<number, string>): Candidate[] {
  const reasons = candidates.map((column) => bookkeeping(column, candidates))
  const measured = candidates.filter((_, n) => !reasons[n])
  if (measured.length < 2) return [...candidates]
  reasons.forEach((reason, n) => reason && passed.set(candidates[n].index, reason))
  return measured
}

export function measuredIndices(columns: readonly ImportedColumn[]): number[] {
  return measuredAmong(candidatesOf(columns), new Map()).map(({ index }) => index)
}

/** Undefined where no column holds numbers. */
export function suggestColumns(columns: readonly ImportedColumn[], allowsGrid = true): Suggestion | undefined {
  const passed = new Map<number, string>()
  const measured = measuredAmong(candidatesOf(columns), passed)
  const errorOf = (index: number): number | undefined =>
    indicesWhere(columns.length, (n) => columns[n].errorOf === index)[0]
  const plain = { isCounts: false, isLogX: false, passed }
  if (measured.length === 0) return undefined
  const [u, v, z] = measured
  if (!v) return { ...plain, x: [], y: u.index, yerr: errorOf(u.index) }
  if (allowsGrid && z && !COUNTER.test(v.name.replace(UNNAMED, '')) && isGrid(u.values, v.values))
    return { ...plain, x: [u.index, v.index], y: z.index, yerr: errorOf(z.index) }

  const pair = linearisedPair(measured)
  const x = pair?.x ?? chooseX(measured, columns)
  const others = measured.filter((column) => column !== x)
  const objections = new Map(others.map((column) => [column, objectionTo(column, x, columns)]))
  const fit = others.filter((column) => !objections.get(column))
  const readings = others.filter((column) => ![AN_UNCERTAINTY, A_BLANK].includes(objections.get(column) ?? ''))
  const y = pair?.y ?? chooseY([fit, readings].find(({ length }) => length > 0) ?? others, columns)
  for (const [{ index }, objection] of objections) if (objection && index !== y.index) passed.set(index, objection)
  const guessed = x.index === 0 && y.index <= 2 ? unnamedErrors(columns) : {}
  const chosen = { x: [x.index], y: y.index, xerr: errorOf(x.index), yerr: errorOf(y.index), ...guessed }
  for (const index of passed.keys()) if (index > Math.max(x.index, chosen.y)) passed.delete(index)
  return { ...chosen, passed, isCounts: chosen.yerr === undefined && holdsCounts(y, x), isLogX: isLogSpaced(x.values) }
}

/** What was chosen and why. Undefined where it is simply the first two columns. */
export function describeSuggestion(columns: readonly ImportedColumn[], suggestion: Suggestion): string | undefined {
  const { x, y, xerr, yerr, passed, isCounts } = suggestion
  const quoted = (index: number): string => `"${columns[index].name}"`
  const guessed = [xerr, yerr].flatMap((index) =>
    index === undefined || columns[index].errorOf !== undefined ? [] : quoted(index)
  )
  const reasons = [...passed].sort(([a], [b]) => a - b).map(([index, reason]) => `${quoted(index)} ${reason}`)
  const sentences = [
    ...(reasons.length > 0 ? [`${listWords(reasons.slice(0, 3))}.`] : []),
    ...(x.length > 1 ? ['Those two form a grid.'] : []),
    ...(guessed.length > 0
      ? [`By their size, the numbers in ${listWords(guessed)} were taken for uncertainties.`]
      : []),
    ...(isCounts ? [`${quoted(y)} holds counts, which get Poisson statistics.`] : [])
  ]
  if (x.length === 0 || (sentences.length === 0 && x[0] < y)) return undefined
  return [`Chose ${quoted(y)} over ${listWords(x.map(quoted))} for the first fit.`, ...sentences].join(' ')
}
