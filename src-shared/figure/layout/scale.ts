import { clamp, indicesWhere, type Numbers } from '../../numeric/arrays'
import type { Axis, Layer } from '../chart'

export interface Range {
  min: number
  max: number
  log: boolean
  /** On a log axis with a place for zero, the share of its length that lies before the minimum. */
  zero?: number
}

/** A range laid along the page, from `from` at its minimum to `to` at its maximum. */
export interface Scale extends Range {
  from: number
  to: number
}

/** The room left beyond the outermost point, as a share of the span. */
export const PADDING = 0.05
/** Far enough outside the axes to be clipped, and near enough for every PDF viewer. */
const FARTHEST = 20
/** Between these sizes, the span of an axis, its ticks and the room for a legend neither overflow nor vanish. */
const [TINIEST, HUGEST] = [1e-290, 1e300]

/** Where zero stands in the room that is kept for it. */
const ZERO_AT = 0.43

/** The quotient keeps the digits of a narrow range, and the difference survives a wide one. */
function logRatio(a: number, b: number): number {
  const direct = Math.log(a / b)
  return Number.isFinite(direct) ? direct : Math.log(a) - Math.log(b)
}

/** 0 at the minimum and 1 at the maximum. On a log axis, values at or below zero lie far below it. */
export function shareOf({ min, max, log, zero = 0 }: Range, value: number): number {
  if (zero && value === 0) return ZERO_AT * zero
  const share = log
    ? value <= 0
      ? -FARTHEST * Math.sign(max - min)
      : logRatio(value, min) / logRatio(max, min)
    : (value - min) / (max - min)
  return clamp(zero + (1 - zero) * share, -FARTHEST, FARTHEST)
}

export function valueAtShare({ min, max, log, zero }: Range, share: number): number {
  if (zero) return share < zero ? 0 : valueAtShare({ min, max, log }, (share - zero) / (1 - zero))
  if (!log) return min + share * (max - min)
  const value = min * (max / min) ** share
  return value > 0 && value < Infinity ? value : Math.exp(clamp(Math.log(min) + share * logRatio(max, min), -700, 700))
}

/** Whether an axis can show the value at all. */
export const hasPlace = ({ log, zero }: Range, value: number): boolean =>
  !(log && value <= 0) || (value === 0 && Boolean(zero))

/** Noise about a small value, or an empty bin, may hide a few points. More than that is a quantity with a sign. */
export function suitsLogAxis(values: Numbers): boolean {
  const negative = indicesWhere(values.length, (i) => values[i] < 0).length
  return negative <= 0.2 * values.length
}

export function placeOn(scale: Scale, value: number): number {
  return scale.from + shareOf(scale, value) * (scale.to - scale.from)
}

export function valueAt(scale: Scale, place: number): number {
  return valueAtShare(scale, (place - scale.from) / (scale.to - scale.from))
}

export function padded([low, high]: readonly number[], log: boolean, share = PADDING): [number, number] {
  if (!(low <= high)) return log ? [1, 10] : [0, 1]
  if (high - low <= 1e-14 * Math.abs(high))
    return log ? [low / 2, high * 2] : [low - (Math.abs(low) / 10 || 1), high + (Math.abs(high) / 10 || 1)]
  const range = { min: low, max: high, log }
  return [valueAtShare(range, -share), valueAtShare(range, 1 + share)]
}

type Visit = (x: number, y: number) => void

/** Calls `visit` with every place that a layer reaches, the ends of error bars included. */
export function visitLayer(layer: Layer, visit: Visit): void {
  const each = (x: Numbers, y: Numbers): void => {
    for (let i = 0; i < x.length; i++) visit(x[i], y[i])
  }
  if (layer.kind === 'line' || layer.kind === 'texts') each(layer.x, layer.y)
  else if (layer.kind === 'band') [layer.lower, layer.upper].forEach((edge) => each(layer.x, edge))
  else if (layer.kind === 'regions') layer.rings.forEach((ring) => ring.forEach(([x, y]) => visit(x, y)))
  else if (layer.kind === 'points') {
    const { x, y, xError, yError, interval = [] } = layer
    for (const values of [y, ...interval]) each(x, values)
    for (let i = 0; i < x.length; i++) {
      for (const side of [-1, 1]) {
        if (xError) visit(x[i] + side * xError[i], y[i])
        if (yError) visit(x[i], y[i] + side * yError[i])
      }
    }
  }
}

function extentOf(layers: readonly Layer[], log: boolean, across?: Range): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  for (const layer of layers) {
    visitLayer(layer, (x, y) => {
      const value = across ? y : x
      if (!Number.isFinite(x + y) || (log && value <= 0)) return
      if (across && Math.abs(shareOf(across, x) - 0.5) > 0.5 + 1e-9) return
      if (value < low) low = value
      if (value > high) high = value
    })
  }
  return [low, high]
}

type GivenEnds = readonly [min: number | undefined, max: number | undefined]

/** What lies beyond an end that the user gave is out of sight, and must not push the other end away. */
function cutTo([low, high]: readonly number[], [min, max]: GivenEnds): [number, number] {
  const isInside = (end: number | undefined): end is number => end !== undefined && end > low && end < high
  return [isInside(min) ? min : low, isInside(max) ? max : high]
}

function automaticExtent(axis: Axis, layers: readonly Layer[], given: GivenEnds, across?: Range): [number, number] {
  const log = axis.log ?? false
  const [firm, soft] = [undefined, 'soft'].map((reach) => {
    const own = layers.filter((layer) => layer.reach === reach)
    return cutTo(extentOf(own, log, across), given)
  })
  if (!(firm[0] < firm[1])) return [Math.min(firm[0], soft[0]), Math.max(firm[1], soft[1])]
  const [floor, ceiling] = padded(firm, log, log ? 0.15 : 0.6)
  return [
    soft[0] > floor ? Math.min(firm[0], soft[0]) : firm[0],
    soft[1] < ceiling ? Math.max(firm[1], soft[1]) : firm[1]
  ]
}

/** The plot's own range has room at its ends in proportion to the whole, which is too much for a part. */
function ownRange(
  axis: Axis,
  range: readonly number[],
  layers: readonly Layer[],
  given: GivenEnds,
  across?: Range
): readonly number[] {
  if ((given[0] === undefined) === (given[1] === undefined)) return range
  const firm = layers.filter(({ reach }) => reach === undefined)
  const [low, high] = padded(automaticExtent(axis, firm, given, across), axis.log ?? false)
  const isPart = cutTo(range, given).some((end, n) => end !== range[n])
  return isPart && firm.length > 0 && !axis.wholeNumbers ? [Math.max(range[0], low), Math.min(range[1], high)] : range
}

/** The range of an axis: the user's ends, else those of the layers. For a y axis, `across` is the x range. */
export function rangeOf(axis: Axis, layers: readonly Layer[], across?: Range): Range {
  const log = axis.log ?? false
  const usable = (end: number | undefined): number | undefined => (log && !((end ?? 0) > 0) ? undefined : end)
  const given = [usable(axis.min), usable(axis.max)] as const
  const [givenMin, givenMax] = given
  let automatic =
    axis.range && usable(axis.range[0]) !== undefined ? ownRange(axis, axis.range, layers, given, across) : undefined
  if (!automatic) {
    const [low, high] = automaticExtent(axis, layers, given, across)
    const { centre } = axis
    if (centre !== undefined && !log) {
      const reach = Math.max(high - centre, centre - low)
      automatic = padded([centre - reach, centre + reach], false, 0.09)
    } else if (axis.fromZero && !log && high > 0 && low > -0.02 * high)
      automatic = [layers.some(({ kind }) => kind === 'rug') ? -0.11 * high : 0, high * (1 + PADDING)]
    else automatic = padded([low, high], log)
  }
  const [min, max] = [givenMin ?? automatic[0], givenMax ?? automatic[1]].map((end) =>
    log ? clamp(end, TINIEST, HUGEST) : Math.abs(end) >= TINIEST ? clamp(end, -HUGEST, HUGEST) : 0
  )
  const mayReverse = givenMin !== undefined && givenMax !== undefined
  if ((mayReverse ? Math.abs(max - min) : max - min) > 1e-14 * Math.abs(max)) return { min, max, log }
  const held = givenMin === undefined ? max : min
  const [below, above] = padded([held, held], log)
  return givenMin === undefined ? { min: below, max, log } : { min, max: above, log }
}
