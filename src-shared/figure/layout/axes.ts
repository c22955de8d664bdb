import type { Axis } from '../chart'
import { type Box, type Mark, Path } from '../drawing'
import { INK } from '../palette'
import type { Region } from '../scene'
import type { FullStyle } from '../style'
import { heightOf, placeBlock, type TextBlock, type Typesetter } from '../text/typesetter'
import { placeOn, type Range, type Scale, shareOf } from './scale'
import { type Ticks, ticksOf } from './ticks'

/** What every part of the layout works with. */
export interface Page {
  style: FullStyle
  type: Typesetter
}

export type Side = 'bottom' | 'left' | 'right'

/** An axis with its text set, before it has a place. */
export interface AxisPlan {
  axis: Axis
  side: Side
  range: Range
  ticks: Ticks
  numbers: TextBlock[]
  label?: TextBlock
  /** The room that the numbers take beside the frame, and that numbers and label take together. */
  numberDepth: number
  depth: number
  /** How far the first and the last number reach beyond the frame's ends. */
  overhang: [number, number]
}

const GRID_COLOR = '#dedede'
export const gapOf = ({ tickSize }: FullStyle): number => 0.4 * tickSize

function areApart(places: readonly number[], sizes: readonly number[], gap: number): boolean {
  return places.every((place, i) => i === 0 || Math.abs(place - places[i - 1]) >= (sizes[i] + sizes[i - 1]) / 2 + gap)
}

export function planAxis({ style, type }: Page, axis: Axis, side: Side, range: Range, length: number): AxisPlan {
  const { tickSize, labelSize, decimalComma } = style
  const isFlat = side === 'bottom'
  const along = (block: TextBlock): number => (isFlat ? block.width : heightOf(block))
  const attempt = (count: number): { ticks: Ticks; numbers: TextBlock[]; places: number[] } => {
    const ticks = ticksOf(axis, range, count, decimalComma)
    const maxWidth = axis.categories && isFlat ? (0.95 * length) / axis.categories.length : Infinity
    const numbers = ticks.labels.map((label) => type.set(label, { size: tickSize, maxWidth, align: 0.5 }))
    const places = ticks.major.map((value) => length * shareOf(range, value))
    return count > 1 && !areApart(places, numbers.map(along), (isFlat ? 0.9 : 0.2) * tickSize)
      ? attempt(count - 1)
      : { ticks, numbers, places }
  }
  const { ticks, numbers, places } = attempt(Math.min(9, Math.floor(length / ((isFlat ? 3.1 : 2) * tickSize))))
  if (axis.bare) return { axis, side, range, ticks, numbers: [], numberDepth: 0, depth: 0, overhang: [0, 0] }
  const label = ticks.label
    ? type.set(ticks.label, { size: labelSize, maxWidth: 1.04 * length, align: 0.5 })
    : undefined
  const numberDepth = gapOf(style) + Math.max(0, ...numbers.map((block) => (isFlat ? heightOf(block) : block.width)))
  const beyond = (distanceOf: (place: number) => number): number =>
    Math.max(
      0,
      ((label?.width ?? 0) - length) / 2,
      ...numbers.map((block, i) => along(block) / 2 - distanceOf(places[i]))
    )
  return {
    axis,
    side,
    range,
    ticks,
    numbers,
    label,
    numberDepth,
    depth: numberDepth + (label ? labelGap(style, side) + heightOf(label) : 0),
    overhang: [beyond((place) => place), beyond((place) => length - place)]
  }
}

const labelGap = ({ labelSize }: FullStyle, side: Side): number => (side === 'bottom' ? 0.3 : 0.45) * labelSize

export function scaleIn({ range, side }: AxisPlan, { left, top, width, height }: Box): Scale {
  return side === 'bottom' ? { ...range, from: left, to: left + width } : { ...range, from: top + height, to: top }
}

/** The numbers and the label of an axis. `numberDepth` lets the labels of stacked axes line up. */
export function drawAxisText(style: FullStyle, plan: AxisPlan, box: Box, numberDepth = plan.numberDepth): Mark[] {
  const { side, label, ticks } = plan
  const scale = scaleIn(plan, box)
  const gap = gapOf(style)
  const [right, bottom] = [box.left + box.width, box.top + box.height]
  const tallest = Math.max(...plan.numbers.map(({ ascent }) => ascent))
  const numbers = plan.numbers.flatMap((block, i) => {
    const place = placeOn(scale, ticks.major[i])
    if (side === 'bottom') return placeBlock(block, place, bottom + gap + tallest - block.ascent, 0.5, 0)
    // Digits have no descenders, so their middle lies a third of their size above the baseline.
    const top = place + 0.34 * style.tickSize - block.ascent
    return side === 'left' ? placeBlock(block, box.left - gap, top, 1, 0) : placeBlock(block, right + gap, top, 0, 0)
  })
  if (!label) return numbers
  const distance = numberDepth + labelGap(style, side)
  const middle = (scale.from + scale.to) / 2
  return numbers.concat(
    side === 'bottom'
      ? placeBlock(label, middle, bottom + distance, 0.5, 0)
      : side === 'left'
        ? placeBlock(label, box.left - distance, middle, 0.5, 1, Math.PI / 2)
        : placeBlock(label, right + distance, middle, 0.5, 0, Math.PI / 2)
  )
}

export function axisRegion({ axis, side, depth }: AxisPlan, box: Box): Region[] {
  if (!axis.name || depth === 0) return []
  const strip =
    side === 'bottom'
      ? { ...box, top: box.top + box.height, height: depth }
      : { ...box, left: side === 'left' ? box.left - depth : box.left + box.width, width: depth }
  return [{ box: strip, target: { kind: 'axis', name: axis.name } }]
}

export function drawGrid(style: FullStyle, x: AxisPlan, y: AxisPlan, box: Box): Mark[] {
  if (!style.grid || x.axis.categories) return []
  const path = new Path()
  for (const place of x.ticks.major.map((value) => placeOn(scaleIn(x, box), value)))
    path.segment(place, box.top, place, box.top + box.height)
  for (const place of y.ticks.major.map((value) => placeOn(scaleIn(y, box), value)))
    path.segment(box.left, place, box.left + box.width, place)
  return [path.mark({ stroke: GRID_COLOR, width: style.base.frameWidth })]
}

/** The frame with its ticks, which point inwards. */
export function drawFrame(
  style: FullStyle,
  box: Box,
  plans: readonly AxisPlan[],
  isClosed = style.frame === 'box'
): Mark[] {
  const [right, bottom] = [box.left + box.width, box.top + box.height]
  const frame = isClosed
    ? new Path().rectangle(box)
    : new Path().moveTo(box.left, box.top).lineTo(box.left, bottom).lineTo(right, bottom)
  const ticks = new Path()
  const longest = Math.min(0.42 * style.tickSize, 0.3 * box.width)
  for (const plan of plans.filter(({ axis }) => !axis.categories)) {
    const scale = scaleIn(plan, box)
    const { major, minor } = plan.ticks
    for (const value of new Set([...major, ...minor])) {
      const [at, length] = [placeOn(scale, value), major.includes(value) ? longest : 0.52 * longest]
      if (plan.side === 'bottom') ticks.segment(at, bottom, at, bottom - length)
      if (plan.side === 'bottom' && isClosed) ticks.segment(at, box.top, at, box.top + length)
      if (plan.side === 'left') ticks.segment(box.left, at, box.left + length, at)
      if (plan.side === 'right' || (plan.side === 'left' && isClosed)) ticks.segment(right, at, right - length, at)
    }
  }
  const paint = { stroke: INK, width: style.base.frameWidth }
  return [ticks.mark(paint), frame.mark({ ...paint, cap: 'square' })]
}
