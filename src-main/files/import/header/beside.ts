/** Some oscilloscopes write their settings to the left of the numbers, on the same lines. */
import { isUnit, unitFactor } from '@shared/table/units'
import type { Grid } from '../grid'
import type { Layout } from '../layout/layout'
import type { Heading } from './heading'
import { listSetting, settingsAbove } from './settings'
import { statedHeadings } from './stated-names'

const MOST_ROWS = 40

/** Undefined where nothing on the left of `part` names its columns. */
export function headingsBeside(sheet: Grid, part: Grid, layout: Layout): Heading[] | undefined {
  if (part.left === sheet.left || layout.columns.length !== 2) return undefined
  const left = sheet.part({ top: layout.rows[0], right: part.left - 1 })
  const settings = settingsAbove(left, Math.min(part.rows, left.top + MOST_ROWS))
  const [xUnit = ''] = listSetting(settings, /^horizontal units?$/i)
  const [yUnit = ''] = listSetting(settings, /^vertical units?$/i)
  if (!isUnit(xUnit) || !isUnit(yUnit)) return statedHeadings(part, layout, settings)
  const [source = 'y'] = listSetting(settings, /^source$/i)
  // Older firmware writes seconds with a capital.
  const timeUnit = xUnit.replace(/S$/, 's')
  const isTime = unitFactor(timeUnit, 's') !== undefined
  return [isTime ? { name: 'Time', unit: timeUnit } : { name: 'x', unit: xUnit }, { name: source, unit: yUnit }]
}
