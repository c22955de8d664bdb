/** Names and units that settings or comments give to the columns. */
import { isUnit } from '@shared/table/units'
import type { Grid } from '../grid'
import type { Layout } from '../layout/layout'
import { cleaned, type Heading, splitUnit } from './heading'
import { listSetting, type Setting } from './settings'

export const UNITS_LABEL = /^(?:(x|horizontal)|y|vertical)?[ _]?(?:units?|einheit(?:en)?)(?:[ _]label)?:?$/i
/** The first cell of a setting that names a column, or of the keyword that follows such settings. */
export const STATING_KEY =
  /^([xy][-_ ]?(axis|units?|label|title)|(col(umn)?|sig(nal)?)[ ._]?\d+($| ?[:=])|[A-Z_]*DATA:?$)/i
const SCALE = /^(lin(ear)?|log)$/i
const MOST_SETTINGS = 40
const MOST_LINES = 1000
const COLUMN_KEY = String.raw`col(?:umn|onne|onna|umna)?|spalte|sig(?:nal)?|field|name|label|var(?:iable)?|ch(?:annel)?`
/** "Column 2: I (mA)", "Column.2: i0", "name 1 = T", "Col[2] name: I", "Sig2<tab>Temperature" and, in a comment, "2 = I". */
const NUMBERED = new RegExp(
  String.raw`^[\s*]*(${COLUMN_KEY})?[ ._#[(]*(\d{1,3})\]?(?:[ ._]?(?:name|label|title))?(?:\)?\s*[:=]|\s*[)\t]|\. | - )\s*(.*\p{L}.*)$`,
  'iu'
)
/** Where the next entry begins in "col1=t, col2=U". */
const NEXT_ENTRY = new RegExp(String.raw`[,;\s](?=(?:${COLUMN_KEY})[ ._]?\d{1,3} ?[:=])`, 'iu')
/** A channel has settings too, such as "CH1: 2 V/div" or "CH2: ON". */
const CHANNEL_SETTING = /^([-+]?\d|(on|off|ac|dc|true|false|enabled|disabled)\b)/i

/** "energy eV" ends in its unit. */
function headingIn(text: string): Heading {
  const heading = splitUnit(cleaned(text.split('||')[0]))
  const [, name, unit] = /^(\S+) (\S+)$/.exec(heading.name) ?? []
  return !heading.unit && unit && isUnit(unit) ? { name, unit } : heading
}

/** The numbered entries above a row, in a list for each key. */
function numberedLists(grid: Grid, above: number): Map<number, string>[] {
  const lists = new Map<string, Map<number, string>>()
  for (let row = Math.max(grid.top, above - MOST_LINES); row < above; row++) {
    for (const entry of grid.lines.get(row)?.split(NEXT_ENTRY) ?? []) {
      const [, key = '', number, name] = NUMBERED.exec(entry) ?? []
      if (!name || (!key && !grid.comments.has(row)) || (/^ch/i.test(key) && CHANNEL_SETTING.test(name))) continue
      const list = lists.get(key.toLowerCase()) ?? new Map<number, string>()
      list.set(Number(number), name.trim().replace(/[,;]$/, ''))
      lists.set(key.toLowerCase(), list)
    }
  }
  return [...lists.values()]
}

function numberedNames(grid: Grid, { rows, columns }: Layout): Heading[] | undefined {
  return numberedLists(grid, rows[0])
    .filter((names) => names.size === columns.length)
    .map((names) => columns.map((_, n) => names.get(n + Number(!names.has(0))) ?? ''))
    .find((listed) => !listed.includes(''))
    ?.map(headingIn)
}

/** A loop of a CIF file lists its names one on each line. */
function loopNames(grid: Grid, { rows, columns }: Layout): Heading[] | undefined {
  const [loop, ...names] = [0, ...columns].map((_, n) => grid.lines.get(rows[0] - columns.length - 1 + n)?.trim() ?? '')
  const isLoop = loop === 'loop_' && names.every((name) => /^_\S+$/.test(name))
  return isLoop ? names.map((name) => ({ name: name.slice(1), unit: '' })) : undefined
}

/** What is given as the unit of an axis may be its quantity: "YUNITS ABSORBANCE". */
export function axisHeading(settings: readonly Setting[], axis: string): Heading {
  // "X=Height, nm" is a title, and "X,CH1" a header.
  const [title = ''] = listSetting(
    settings.filter(({ label, isAssigned }) => isAssigned || label.toLowerCase() !== axis),
    new RegExp(`^${axis}[- ]?(axis)? ?(label|title|name)$|^${axis}([- ]?axis)?$`, 'i')
  )
  const [units = ''] = listSetting(settings, new RegExp(`^${axis}[- ]?(axis)? ?units?$`, 'i'))
  const [heading, stated] = [title, units].map((text) =>
    splitUnit(/\p{L}|%/u.test(text) && !SCALE.test(text) ? cleaned(text) : '')
  )
  if (heading.name) return { name: heading.name, unit: heading.unit || stated.unit || stated.name }
  return isUnit(stated.name) ? { name: axis, unit: stated.name } : stated
}

/** Undefined where the settings do not name the columns. */
export function statedHeadings(grid: Grid, layout: Layout, settings: readonly Setting[]): Heading[] | undefined {
  const listed = numberedNames(grid, layout) ?? loopNames(grid, layout)
  if (listed) return listed
  const x = axisHeading(settings, 'x')
  const y = axisHeading(settings, 'y')
  if (layout.columns.length === 1) return y.name ? [y] : undefined
  if (!x.name || !y.name) return undefined
  return layout.columns.map((_, n) => [x, y][n] ?? axisHeading(settings, `y${n}`))
}

function unitIn(grid: Grid, row: number, column: number, name: string): string {
  const label = UNITS_LABEL.exec(grid.text(row, 0))
  if (column > 0 && !/^x[ _]value$/i.test(name)) return label && !label[1] ? grid.text(row, column) : ''
  if (/^x[ _]dimension$/i.test(grid.text(row, 0)) && /^time$/i.test(grid.text(row, 1))) return 's'
  return label?.[1] ? grid.text(row, 1) : ''
}

/** Settings such as "Y_Unit_Label, Volts, Newtons" give each unit above its column, and that of x apart. */
export function withStatedUnits(
  grid: Grid,
  { rows, columns, numeric }: Layout,
  headings: readonly Heading[]
): Heading[] {
  const above = Array.from({ length: Math.min(MOST_SETTINGS, rows[0] - grid.top) }, (_, n) => rows[0] - 1 - n)
  const labelled = above.filter((row) => /unit|einheit|dimension/i.test(grid.text(row, 0)))
  return headings.map((heading, n) => {
    // A single column is no x, though it stands under the labels.
    if (heading.unit || !numeric.includes(columns[n]) || columns.at(-1) === 0) return heading
    const units = labelled.map((row) => unitIn(grid, row, columns[n], heading.name))
    return {
      ...heading,
      unit: units.find((unit) => !/^[-\d]*$/.test(unit) && !UNITS_LABEL.test(unit))?.replace(/^CH\d:/, '') ?? ''
    }
  })
}
