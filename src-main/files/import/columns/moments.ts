/** Dates and times of day, read as the time elapsed since the first of them. */
import { extent } from '@shared/numeric/arrays'
import type { NumberCell } from '@shared/table/cell'
import type { ImportOptions, Note } from '@shared/table/table'
import { unitFactor } from '@shared/table/units'

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']
/** The first three letters of the German, French, Spanish, Italian and Dutch names that differ from the English. */
const OTHER_MONTHS = [
  'ene|gen',
  'fév',
  'mär|mrz|maa|mrt',
  'avr|abr',
  'mai|mag|mei',
  'juin|giu',
  'juil|lug',
  'aoû|ago',
  'set',
  'okt|ott',
  'nov',
  'dez|déc|dic'
]
const MONTH_NAMES = MONTHS.map((month, n) => `${month}|${OTHER_MONTHS[n]}`)
const MONTH_TESTS = MONTH_NAMES.map((names) => new RegExp(`^(${names})`, 'i'))
const TIME = String.raw`(\d{1,5}):([0-5]\d(?:[.,]\d+)?)(?::([0-6]\d(?:[.,]\d+|:\d{3})?))? ?([ap]m)? ?(z|utc|gmt|[-+]\d\d:?\d\d)?`
const MONTH = `(?:${MONTH_NAMES.join('|')})[a-zé]*`
const DATE = String.raw`(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|\d\d?[-. ]+${MONTH}[-., ]+(?:\d{4}|\d\d)|${MONTH}\.? +\d\d?,? \d{4})`
const MOMENT = new RegExp(`^(?:${DATE}(?:(?:[T_]|,? +)(?=\\d)|$))?(?:${TIME})?$`, 'i')
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i
const COMPACT_DATE = /^(20\d\d)([01]\d)([0-3]\d) /
const DAY = 86400

/** As in file names: "2021-03-04-10-00-00" and "2021_03_04 10.00.00". */
const WITHOUT_COLONS =
  /^(\d{4}|\d\d(?=.{4}\d{4}))[-_.](\d\d)[-_.](\d\d(?:\d\d)?)[-_ T](\d\d)[-_.](\d\d)[-_.](\d\d)(?:[-_.,](\d+))?$/
/** Two or three parts, as in "1h 8m 30s", "8min 30s" and "1 h 8 min". */
const DURATION = /^(?=\d+ ?[hm](?:in)? ?\d)(?:(\d{1,4}) ?h ?)?(?:(\d\d?) ?m(?:in)? ?)?(?:(\d\d?)([.,]\d+)? ?s)?$/

export const isDuration = (text: string): boolean => DURATION.test(text)

/** Among such durations, a whole hour or minute is written as "2 h" or "5 min". This gives it the other parts. */
export function asDuration(cell: NumberCell | undefined): string | undefined {
  const factor = cell?.unit && !cell.error ? unitFactor(cell.unit, 's') : undefined
  if (!cell || factor === undefined || cell.value < 0) return undefined
  const seconds = cell.value * factor
  return `${Math.floor(seconds / 3600)}h ${Math.floor(seconds / 60) % 60}m ${(seconds % 60).toFixed(9)}s`
}

function withColons(text: string): string {
  const stamp = WITHOUT_COLONS.exec(text)
  if (stamp) return `${stamp.slice(1, 4).join('-')} ${stamp.slice(4, 7).join(':')}.${stamp[7] ?? 0}`
  const [duration, hours = '0', minutes = '0', seconds = '0', fraction = ''] = DURATION.exec(text) ?? []
  return duration ? `${hours}:${minutes.padStart(2, '0')}:${seconds.padStart(2, '0')}${fraction}` : text
}

/** Small programs print "0:0:5.2" and "14 : 14 : 37". */
function inTwoDigits(text: string): string {
  const [, hours, minutes, seconds, fraction = ''] = /^'?(\d\d?) ?: ?(\d\d?) ?: ?(\d\d?)(\.\d+)?$/.exec(text) ?? []
  return hours ? `${hours}:${minutes.padStart(2, '0')}:${seconds.padStart(2, '0')}${fraction}` : text
}

/** Drops a weekday, and moves the year of C's "Tue Mar 12 10:15:30 2024" to its date. Takes Python's "2 days 03:00:00" too. */
function matchMoment(written: string): RegExpExecArray | null {
  const text = inTwoDigits(written.replace(/ 星期./, ''))
  if (!text.includes(':')) return MOMENT.exec(withColons(text.replace(WEEKDAY, '')))
  if (text[8] === ' ' && COMPACT_DATE.test(text)) return MOMENT.exec(text.replace(COMPACT_DATE, '$1-$2-$3 '))
  const span = text.includes(' day') ? /^(\d{1,4}) days?,? (\d+)(:.*)$/.exec(text) : null
  if (span) return MOMENT.exec(`${24 * Number(span[1]) + Number(span[2])}${span[3]}`)
  return MOMENT.exec(WEEKDAY.test(text) ? text.replace(WEEKDAY, '').replace(/ (\d+:[\d:.]+) (\d{4})$/, ' $2 $1') : text)
}

export function isMoment(text: string): boolean {
  return text.length >= 4 && text.length < 50 && matchMoment(text) !== null
}

type Order = NonNullable<ImportOptions['dateOrder']> | 'year-first'

/** Seconds since 1970 at the start of the day; NaN for a date that does not exist. */
function startOfDay(date: string, order: Order): number {
  const parts = date.split(/[-/., ]+/)
  const named = parts.findIndex((part) => /^[a-z]/i.test(part))
  const numbers = parts.map((part, n) =>
    n === named ? MONTH_TESTS.findIndex((month) => month.test(part)) + 1 : Number(part)
  )
  const [year, month, day] = (
    (parts[0].length === 4 || order === 'year-first') && named !== 0
      ? [0, 1, 2]
      : named === 0 || (named < 0 && order === 'month-first')
        ? [2, 0, 1]
        : [2, 1, 0]
  ).map((n) => numbers[n])
  const moment = new Date(Date.UTC(year < 100 ? year + (year < 70 ? 2000 : 1900) : year, month - 1, day))
  return moment.getUTCMonth() === month - 1 && moment.getUTCDate() === day ? moment.getTime() / 1000 : NaN
}

const decimal = (digits: string): number => Number(digits.replace(/[,:]/, '.'))

function timeOfDay([, , first, second, third, half, zone]: RegExpExecArray, asMinutes: boolean): number {
  if (first === undefined) return 0
  if (asMinutes && third === undefined) return Number(first) * 60 + decimal(second)
  const hours = half ? (Number(first) % 12) + (/p/i.test(half) ? 12 : 0) : Number(first)
  const offset =
    zone && /\d/.test(zone)
      ? Number(`${zone[0]}1`) * (Number(zone.slice(1, 3)) * 3600 + Number(zone.slice(-2)) * 60)
      : 0
  return hours * 3600 + decimal(second) * 60 + (third ? decimal(third) : 0) - offset
}

interface Reading {
  seconds: Float64Array
  invalid: number
  travel: number
  /** The day from which `seconds` count. */
  origin: number
}

function read(cells: readonly (string | undefined)[], order: Order, asMinutes: boolean): Reading {
  const reading = { seconds: new Float64Array(cells.length).fill(NaN), invalid: 0, travel: 0, origin: NaN }
  let [lastDate, day, previous] = ['', 0, NaN]
  const isDial = !asMinutes && cells.every((cell) => cell === undefined || /^(0?[1-9]|1[0-2]):[\d:.,]+$/.test(cell))
  cells.forEach((cell, row) => {
    const match = cell === undefined ? null : matchMoment(cell)
    if (!match) return
    if (match[1] && match[1] !== lastDate) [lastDate, day] = [match[1], startOfDay(match[1], order)]
    const time = timeOfDay(match, asMinutes)
    if (Number.isNaN(reading.origin)) reading.origin = day
    const { origin } = reading
    // A clock with no date that falls back by more than half a day has passed midnight.
    if (!match[1] && !asMinutes && previous - (day - origin + time) > DAY / 2) day += DAY
    // One that shows 1 to 12 and falls back by more than eight hours has passed noon or midnight.
    if (isDial && previous - (day - origin + time) > DAY / 3) day += DAY / 2
    const elapsed = day - origin + time
    if (Number.isNaN(elapsed)) return void reading.invalid++
    reading.travel += Math.abs(elapsed - previous) || 0
    reading.seconds[row] = previous = elapsed
  })
  return reading
}

/** The stretch that a column covers, in seconds since 1970 or since midnight. */
export interface Clock {
  first: string
  from: number
  to: number
}

/** A spreadsheet takes a typed 4:36 for 4:36:00. Only a heading that says min:s shows what was meant. */
function asTyped(cells: readonly (string | undefined)[], heading: string): readonly (string | undefined)[] {
  const isMistaken =
    /(?<![:\p{L}])m(m|in)?:s(s|ec)?(?!\p{L})/iu.test(heading) &&
    cells.every((cell) => cell === undefined || /^\d+:\d\d:00$/.test(cell))
  return isMistaken ? cells.map((cell) => cell?.slice(0, -3)) : cells
}

/** `written` holds the text of each date or time, and undefined elsewhere. */
export function elapsedTime(
  written: readonly (string | undefined)[],
  name: string,
  unit: string,
  options: ImportOptions,
  earlier?: Clock
): { values: Float64Array; unit: string; notes: Note[]; clock?: Clock } {
  const cells = asTyped(written, `${name} ${unit}`)
  const first = cells.find((cell) => cell !== undefined) ?? ''
  const hasDate = Boolean(matchMoment(first)?.[1])
  // A stopwatch gains a third part after an hour, so only the first cell is asked.
  const isTwoPart = /^\d+:[\d.,]+$/.test(first)
  const looksLikeStopwatch =
    /^0?0:/.test(first) || cells.some((cell) => /^\d+:\d+[.,]|^(2[4-9]|[3-9]\d|\d{3}):\d+$/.test(cell ?? ''))
  const asMinutes = isTwoPart && !/^h/i.test(unit) && (/^m/i.test(unit) || cells !== written || looksLikeStopwatch)
  const notes: Note[] = []

  const orders: Order[] = options.dateOrder ? [options.dateOrder] : ['day-first']
  if (!options.dateOrder && /^\d\d?[-/]\d/.test(first)) orders.push('month-first')
  if (!options.dateOrder && /^\d\d[-/]\d\d[-/]\d\d(?!\d)/.test(first)) orders.push('year-first')
  // Of the orders in which the dates exist, the one with the shortest steps is the likeliest.
  const [reading, ...others] = orders
    .map((order) => ({ order, ...read(cells, order, asMinutes) }))
    .sort((a, b) => a.invalid - b.invalid || a.travel - b.travel)
  const rival = others.find(({ invalid, travel }) => invalid === reading.invalid && travel !== reading.travel)
  if (rival)
    notes.push({
      message: `The dates in "${name}", such as ${first}, could be ${reading.order} or ${rival.order}. They were read ${reading.order}.`,
      ...(rival.order !== 'year-first' && {
        remedy: { label: `Read ${rival.order}`, options: { dateOrder: rival.order } }
      })
    })

  const inDays = hasDate && cells.every((cell) => cell === undefined || !withColons(cell).includes(':'))
  // A stopwatch already shows elapsed time.
  const isStopwatch = asMinutes || (!hasDate && /^('?0?0:|\d+ day)/.test(first)) || DURATION.test(first)
  const [from, to] = [reading.seconds.find(Number.isFinite) ?? 0, extent(reading.seconds)[1]].map(
    (seconds) => reading.origin + seconds
  )
  // The ends of some runs count from the first start, so that end − start is a duration.
  const clock = earlier && from >= earlier.from && from <= earlier.to ? earlier : { first, from, to }
  const start = isStopwatch
    ? 0
    : clock === earlier
      ? clock.from - reading.origin
      : (reading.seconds.find(Number.isFinite) ?? 0)
  const layout = isTwoPart
    ? `, taking ${first} as ${asMinutes ? 'minutes:seconds (name its unit h:min if not)' : 'hours:minutes (name its unit min:s if not)'}`
    : ''
  notes.push({
    message: `"${name}" holds ${hasDate ? 'dates' : 'times'}, and was read as ${inDays ? 'days' : 'seconds'}${isStopwatch ? '' : ` since ${clock.first}`}${layout}.`
  })
  return {
    values: reading.seconds.map((seconds) => Math.round((seconds - start) * 1e9) / 1e9 / (inDays ? DAY : 1)),
    unit: inDays ? 'd' : 's',
    clock: isStopwatch ? undefined : clock,
    notes
  }
}
