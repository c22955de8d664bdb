/** Channels that follow each other in one column, under settings with one value for each, as chromatographs write. */
import { sum, tabulate } from '@shared/numeric/arrays'
import { rangeName } from '@shared/table/area'
import { parseNumberCell } from '@shared/table/cell'
import type { ImportedColumn } from '@shared/table/table'
import { isUnit } from '@shared/table/units'
import { brief, count, listWords } from '@shared/words'
import { withUniqueNames } from '../columns/read-columns'
import { scaled } from '../columns/scaled'
import { RATE, tidy } from '../columns/time-axis'
import { type Grid, isNumber } from '../grid'
import { listSetting, type Setting, settingsAbove } from '../header/settings'
import type { BlockTable } from '../block-table'
import type { Block } from './block'

const SIZES = /^((total|number of|no\.? of|n) ?)?(data ?)?(points|samples)$/i
const axisSetting = (axis: string, what: string): RegExp => new RegExp(`^${axis} ?(axis)? ?(${what})$`, 'i')

function numbersOf(settings: readonly Setting[], label: RegExp): number[] {
  return listSetting(settings, label).flatMap((text) => parseNumberCell(text)?.value ?? [])
}

function padded(size: number, length: number, valueAt: (n: number) => number): Float64Array {
  return tabulate(length, (n) => (n < size ? valueAt(n) : NaN))
}

/** The rate is in Hz, and the multiplier of x turns seconds into the unit of its title. */
function timeOf(
  settings: readonly Setting[],
  channel: number,
  size: number,
  length: number
): ImportedColumn | undefined {
  const rate = numbersOf(settings, RATE)[channel]
  if (!(rate > 0)) return undefined
  const factor = numbersOf(settings, axisSetting('x', 'multiplier'))[channel]
  const title = listSetting(settings, axisSetting('x', 'title|units?'))[channel] ?? ''
  const step = (factor ?? 1) / rate
  return {
    name: 'Time',
    unit: factor === undefined ? 's' : title,
    values: padded(size, length, (n) => tidy(n * step, step))
  }
}

/** Only where the channels' numbers of points add up to the length of the column. */
export function stackedChannels(sheet: Grid, { part, area, contents }: Block): BlockTable | undefined {
  if (contents?.layout.columns.length !== 1) return undefined
  const { rows, columns } = contents.layout
  const settings = settingsAbove(sheet, rows[0])
  const sizes = numbersOf(settings, SIZES)
  const factors = numbersOf(settings, axisSetting('y', 'multiplier'))
  const { forms, numbers } = part.columns[columns[0]]
  const isListed = sizes.every((size) => Number.isInteger(size) && size > 0) && sum(sizes) === rows.length
  if (!isListed || (sizes.length < 2 && factors.length === 0) || !rows.every((row) => isNumber(forms[row])))
    return undefined

  const length = Math.max(...sizes)
  const titles = listSetting(settings, axisSetting('y', 'title|units?'))
  const times = sizes.map((size, channel) => timeOf(settings, channel, size, length))
  const isShared = times.every((time) => Object.is(time?.values[1], times[0]?.values[1]))
  const channels = sizes.flatMap((size, channel) => {
    const from = sum(sizes.slice(0, channel))
    const title = titles[channel] ?? ''
    const values = padded(size, length, (n) => scaled(numbers[rows[from + n]], factors[channel] ?? 1))
    const name = isUnit(title) || !title ? `Channel ${channel + 1}` : title
    const time = isShared ? channel === 0 && times[sizes.indexOf(length)] : times[channel]
    return [...(time ? [time] : []), { name, unit: isUnit(title) ? title : '', values }]
  })
  const scaling = factors.some((factor) => factor !== 1)
    ? `, and multiplied by ${listWords(factors.map((factor) => brief(factor, 8)))}`
    : ''
  const body = { ...area, top: rows[0], bottom: rows[rows.length - 1] }
  const note = {
    message: `The column was read as ${count(sizes.length, 'channel')} of ${listWords(sizes)} points${scaling}, as the file states.`,
    remedy: { label: 'Read it as it stands', options: { range: rangeName(body) } }
  }
  return { columns: withUniqueNames(channels), notes: [note], area: body, used: { headerRow: 0 } }
}
