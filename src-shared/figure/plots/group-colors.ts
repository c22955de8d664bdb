/** The colours of groups on the same axes, and the key to them: a legend or a colour bar. */
import { ascendingOrder, extent, median } from '../../numeric/arrays'
import { type Axis, type ColorBar, styledAxis } from '../chart'
import { rangeOf, shareOf } from '../layout/scale'
import { GROUP_COLORS, orderedColor } from '../palette'
import { numberText } from '../rounding'
import type { FullStyle } from '../style'
import { literal, unitLabel } from '../text/labels'
import type { GroupPlan } from './group-plan'

export interface GroupColor {
  color: string
  /** For the legend. */
  name: string
  /** Its place in the legend. */
  rank: number
}

export interface GroupColors {
  byLabel: Map<string, GroupColor>
  /** In place of a legend. */
  colorBar?: ColorBar
}

const BAR_STEPS = 64
const MOST_NAMED_ON_BAR = 8

/** Steps by a factor put the middle value far below the middle of the range. */
function isLogSpaced(values: readonly number[]): boolean {
  const positive = values.filter((value) => value > 0)
  const [low, high] = extent(positive)
  return high >= 30 * low && median(positive) < 0.25 * high
}

/** A file's name, such as run_300K, gives way to its number. A label that lacks the number gets it. */
function nameOnScale(label: string, value: number | undefined, unit = ''): string {
  if (value === undefined) return literal(label)
  const amount = `${numberText(value, 6)} ${unitLabel(unit)}`.trim()
  if (Number(label) === value || (unit !== '' && /_|\d\p{L}/u.test(label))) return amount
  return /\d/.test(label) ? literal(label) : `${literal(label)} (${amount})`
}

/** One stripe for each group, where no axis could hold their numbers. */
function steppedBar(style: FullStyle, title: string, names: readonly string[], colors: string[]): ColorBar {
  const stride = Math.ceil(names.length / MOST_NAMED_ON_BAR)
  const categories = names.map((name, n) => (n % stride === 0 ? name : ''))
  const { label } = styledAxis(style, 'z', { label: title })
  return { axis: { name: 'z', label, categories, range: [-0.5, names.length - 0.5] }, colors }
}

function scaleColors(style: FullStyle, { labels, numbers }: GroupPlan): GroupColors {
  const values = numbers?.values ?? labels.map((_, n) => n)
  const order = [...ascendingOrder(values)]
  const colors = order.map((_, rank) => orderedColor(rank / (order.length - 1)))
  const coloured = (colorOf: (n: number, rank: number) => string): GroupColors['byLabel'] =>
    new Map(
      order.map((n, rank) => {
        const name = nameOnScale(labels[n], numbers?.values[n], numbers?.unit)
        return [labels[n], { color: colorOf(n, rank), name, rank }]
      })
    )
  const byRank = (_: number, rank: number): string => colors[rank]
  if (labels.length <= GROUP_COLORS.length) return { byLabel: coloured(byRank) }
  const [min, max] = extent(values)
  const isLog = style.axes?.z?.log ?? isLogSpaced(values)
  if (!numbers || (isLog && min <= 0)) {
    const names = order.map((n) => (numbers ? numberText(values[n], 3) : literal(labels[n])))
    return { byLabel: coloured(byRank), colorBar: steppedBar(style, numbers?.title ?? '', names, colors) }
  }
  const axis: Axis = styledAxis(style, 'z', { label: numbers.title, log: isLog, minor: isLog })
  const range = rangeOf({ ...axis, range: [min, max] }, [])
  return {
    byLabel: coloured((n) => orderedColor(shareOf(range, values[n]))),
    colorBar: {
      axis: { ...axis, range: [min, max] },
      colors: Array.from({ length: BAR_STEPS }, (_, n) => orderedColor((n + 0.5) / BAR_STEPS))
    }
  }
}

export function groupColors(style: FullStyle, plan: GroupPlan): GroupColors {
  if (plan.form === 'scale') return scaleColors(style, plan)
  const colorOf = (label: string, rank: number): [string, GroupColor] => [
    label,
    { color: GROUP_COLORS[rank % GROUP_COLORS.length], name: literal(label), rank }
  ]
  return { byLabel: new Map(plan.labels.map(colorOf)) }
}
