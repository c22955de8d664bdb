/** The axes that small multiples share. They are planned once, and numbered along the edge of the grid. */
import { sum } from '../../numeric/arrays'
import type { Axis } from '../chart'
import { decimalExponent, roundAlone, roundedLatex, shiftDecimal } from '../rounding'
import { heightOf, type TextBlock } from '../text/typesetter'
import { type AxisPlan, type Page, planAxis, type Side } from './axes'
import { type Range, shareOf } from './scale'

export interface CellAxis {
  plan: AxisPlan
  /** With the ends of the axis, where a cell has no room for numbers. */
  label: string
  /** Only every second cell has numbers, where those of neighbours would touch. */
  stride: number
}

/** In sizes of the text, the least length of an axis with numbers, and of one with minor ticks. */
const SHORTEST = { bottom: 3.4, left: 2.1, right: 2.1 }
const LONG = 12
/** In points. Journals ask for no less. */
export const SMALLEST_TEXT = 5

/** Outwards, to the two digits that a label can state. */
function withRoundEnds(range: Range): Range {
  const stepAt = (size: number): number => shiftDecimal(1, decimalExponent(size) - (range.log ? 0 : 1))
  const rounded = (end: number, round: (steps: number) => number): number => {
    const step = stepAt(range.log ? end : Math.abs(range.max - range.min))
    return Number((step * round(end / step)).toPrecision(14))
  }
  const isRising = range.min < range.max
  const min = rounded(range.min, isRising ? Math.floor : Math.ceil)
  return { ...range, min, max: rounded(range.max, isRising ? Math.ceil : Math.floor) }
}

function unnumbered(page: Page, axis: Axis, side: Side, given: Range, length: number): CellAxis {
  const range = withRoundEnds(given)
  const written = (end: number): string => `$${roundedLatex(roundAlone(end, 14), page.style)}$`
  const ends = `${range.zero ? '0 and ' : ''}${written(range.min)} to ${written(range.max)}`
  const plan = planAxis(page, { ...axis, bare: true }, side, range, length)
  return {
    plan: { ...plan, ticks: { ...plan.ticks, major: [], minor: [] } },
    label: `${axis.label ? `${axis.label}, ` : ''}${ends}${range.log ? ' (log)' : ''} in each panel`,
    stride: 1
  }
}

/** How far the numbers reach beyond the two ends of the axis. Negative where they keep away from them. */
function overhangOf({ numbers, ticks, range, side }: AxisPlan, length: number): [number, number] {
  const ends = numbers.flatMap((block, i) => {
    const half = (side === 'bottom' ? block.width : 0.8 * heightOf(block)) / 2
    const place = length * shareOf(range, ticks.major[i])
    return block.width > 0 ? [place - half, place + half] : []
  })
  return [-Math.min(...ends), Math.max(...ends) - length]
}

const numbersOn = ({ numbers }: AxisPlan): number => numbers.filter(({ width }) => width > 0).length

/** `gap` is the distance to the same axis in the next cell. */
export function planCellAxis(page: Page, axis: Axis, side: Side, range: Range, length: number, gap: number): CellAxis {
  const { tickSize } = page.style
  const minor = axis.minor ?? length > LONG * tickSize
  const full = planAxis(page, { ...axis, minor }, side, range, length)
  // A zero beyond the break says nothing of the scale.
  const least = range.zero ? 3 : 2
  if (length < SHORTEST[side] * tickSize || numbersOn(full) < least) return unnumbered(page, axis, side, range, length)
  const room = (side === 'bottom' ? 0.7 : 0.3) * tickSize
  const isClear = (plan: AxisPlan): boolean => sum(overhangOf(plan, length)) + room <= gap
  const shorter = { ...full, numbers: full.numbers.slice(0, -1) }
  const plan = !isClear(full) && numbersOn(shorter) >= least && isClear(shorter) ? shorter : full
  const [before, after] = overhangOf(plan, length).map((reach) => Math.max(0, reach))
  return {
    plan: { ...plan, label: undefined, depth: plan.numberDepth, overhang: [before, after] },
    label: plan.ticks.label,
    stride: isClear(plan) ? 1 : 2
  }
}

/** A label for each of the axes in a stack, if all fit beside them on a line or two. */
export function labelsBeside(
  { style, type }: Page,
  texts: readonly string[],
  lengths: readonly number[]
): TextBlock[] | undefined {
  for (const share of [1, 0.9, 0.8]) {
    const size = Math.max(Math.min(style.tickSize, SMALLEST_TEXT), share * style.tickSize)
    const blocks = texts.map((text, n) =>
      type.set(text, { size, maxWidth: 1.1 * lengths[n], keepsWords: true, align: 0.5 })
    )
    // One may reach beyond its axes, as far as its neighbour leaves room.
    const spare = blocks.map(({ width }, n) => lengths[n] - width)
    const fits = (block: TextBlock, n: number): boolean =>
      heightOf(block) < 3 * size && spare[n] > -1.2 * size && spare[n] + spare[(n + 1) % spare.length] > 0
    if (blocks.every(fits)) return blocks
  }
  return undefined
}
