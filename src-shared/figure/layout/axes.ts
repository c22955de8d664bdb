import type { Axis } from '../chart'
import { type Box, type Mark, Path } from '../drawing'
import { INK } from '../palette'
import type { Region } from '../scene'
import type { FullStyle } from '../style'
import { heightOf, placeBlock, type TextBlock, type Typesetter } from '../text/typesetter'
import { placeOn, type Range, type Scale, shareOf } from './scale'
import { type Ticks, ticksOf } from './ticks'
import { addBreakMark, addLevel, breakOn } from './zero-place'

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
  /** The label had to be set smaller than asked. */
  isShrunk?: boolean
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

/** A label is broken between words, and set smaller where it would still be too long or take over three lines. */
export function setLabel({ style, type }: Page, text: string, length: number): Pick<AxisPlan, 'label' | 'isShrunk'> {
  const maxWidth = 1.04 * length
  const ownLines = text.split('\n').length
  for (let share = 1; ; share -= 0.1) {
    const size = share * style.labelSize
    const label = type.set(text, { size, maxWidth, keepsWords: true, align: 0.5 })
    const fits = label.width <= maxWidth && heightOf(label) <= (3 + 1.2 * ownLines) * size
    if (fits) return { label, isShrunk: share < 1 }
    if (share > 0.75) continue
    const isBearable = label.width <= maxWidth + size
    return { label: isBearable ? label : type.set(text, { size, maxWidth, align: 0.5 }), isShrunk: true }
  }
}

export function planAxis(page: Page, axis: Axis, side: Side, range: Range, length: number): AxisPlan {
  const { style, type } = page
  const { tickSize, decimalComma } = style
  const isFlat = side === 'bottom'
  const along = (block: TextBlock): number => (isFlat ? block.width : heightOf(block))
  const attempt = (count: number): { ticks: Ticks; numbers: TextBlock[]; places: number[] } => {
    const ticks = ticksOf(axis, range, count, decimalComma)
    const maxWidth = axis.categories && isFlat ? (0.95 * length) / axis.categories.length : Infinity
    const numbers = ticks.labels.map((label) => type.set(label, { size: tickSize, maxWidth, align: 0.5 }))
    const places = ticks.major.map((value) => length * shareOf(range, value))
    const [sizes, gap] = [numbers.map(along), (isFlat ? 0.9 : 0.2) * tickSize]
    if (count > 1 && !areApart(places, sizes, gap)) return attempt(count - 1)
    if (axis.categories) return { ticks, numbers, places }
    // Where the ticks cannot be fewer, as with the user's own, those that have no room go without their numbers.
    let last = -1
    const spaced = numbers.map((block, i) => {
      if (last >= 0 && !areApart([places[last], places[i]], [sizes[last], sizes[i]], isFlat ? gap / 3 : -gap))
        return type.set('', { size: tickSize })
      last = i
      return block
    })
    return { ticks, numbers: spaced, places }
  }
  const { ticks, numbers, places } = attempt(Math.min(9, Math.floor(length / ((isFlat ? 3.1 : 2) * tickSize))))
  if (axis.bare) return { axis, side, range, ticks, numbers: [], numberDepth: 0, depth: 0, overhang: [0, 0] }
  const { label, isShrunk } = ticks.label ? setLabel(page, ticks.label, length) : {}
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
    isShrunk,
    numberDepth,
    depth: numberDepth + (label ? labelGap(style, side) + heightOf(label) : 0),
    overhang: [beyond((place) => place), beyond((place) => length - place)]
  }
}

const labelGap = ({ labelSize }: FullStyle, side: Side): number => (side === 'bottom' ? 0.3 : 0.45) * labelSize

export function scaleIn({ range, side }: AxisPlan, { left, top, width, height }: Box): Scale {
  return side === 'bottom' ? { ...range, from: left, to: left + width } : { ...range, from: top + height, to: top }
}

/** The axis of a lower panel, without a number that would run into one of the panel above. */
export function clearOf({ style, type }: Page, plan: AxisPlan, box: Box, above: AxisPlan, aboveBox: Box): AxisPlan {
  const lowest = Math.max(...above.ticks.major.map((value) => placeOn(scaleIn(above, aboveBox), value)))
  const numbers = plan.numbers.map((block, i) =>
    placeOn(scaleIn(plan, box), plan.ticks.major[i]) - lowest < 0.9 * style.tickSize
      ? type.set('', { size: style.tickSize })
      : block
  )
  return { ...plan, numbers }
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
    addLevel(path, scaleIn(x, box), place)
  return [path.mark({ stroke: GRID_COLOR, width: style.base.frameWidth })]
}

function outlineOf(box: Box, isClosed: boolean, gap: readonly number[] | undefined): Path {
  const { left, top } = box
  const right = left + box.width
  const bottom = top + box.height
  const path = new Path()
  if (!gap) return isClosed ? path.rectangle(box) : path.moveTo(left, top).lineTo(left, bottom).lineTo(right, bottom)
  path.moveTo(gap[0], bottom).lineTo(left, bottom).lineTo(left, top)
  if (isClosed) path.lineTo(gap[0], top)
  path.moveTo(gap[1], bottom).lineTo(right, bottom)
  if (isClosed) path.lineTo(right, top).lineTo(gap[1], top)
  for (const y of isClosed ? [top, bottom] : [bottom]) addBreakMark(path, gap, y)
  return path
}

/** The frame with its ticks. They point inwards, except around a colour map, which would hide them. */
export function drawFrame(
  style: FullStyle,
  box: Box,
  plans: readonly AxisPlan[],
  isClosed = style.frame === 'box',
  isOutward = false
): Mark[] {
  const [right, bottom] = [box.left + box.width, box.top + box.height]
  const across = plans.find(({ side }) => side === 'bottom')
  const frame = outlineOf(box, isClosed, across && breakOn(scaleIn(across, box)))
  const ticks = new Path()
  const longest = isOutward ? -0.65 * gapOf(style) : Math.min(0.42 * style.tickSize, 0.3 * box.width)
  const isMirrored = isClosed && !isOutward
  for (const plan of plans.filter(({ axis }) => !axis.categories)) {
    const scale = scaleIn(plan, box)
    const { major, minor } = plan.ticks
    for (const value of new Set([...major, ...minor])) {
      const [at, length] = [placeOn(scale, value), major.includes(value) ? longest : 0.52 * longest]
      if (plan.side === 'bottom') ticks.segment(at, bottom, at, bottom - length)
      if (plan.side === 'bottom' && isMirrored) ticks.segment(at, box.top, at, box.top + length)
      if (plan.side === 'left') ticks.segment(box.left, at, box.left + length, at)
      if (plan.side === 'right' || (plan.side === 'left' && isMirrored)) ticks.segment(right, at, right - length, at)
    }
  }
  const paint = { stroke: INK, width: style.base.frameWidth }
  return [ticks.mark(paint), frame.mark({ ...paint, cap: 'square' })]
}
