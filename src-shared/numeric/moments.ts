/** The area and the first moment of a tabulated function, up to a place where it may be singular. */
import { lastAtOrBelow } from './arrays'
import { gaussLegendre } from './gauss'
import { type Panel, type Tabulation, valueOn } from './tabulation'

export interface Moments {
  /** ∫ f du, from the lower end to the upper. NaN where f is too singular. */
  area: number
  /** ∫ (u − end) f du */
  lever: number
  /** How many panels that took. */
  panels: number
}

/** Exact for a panel's polynomial times a straight line. */
const LEAF_RULE = gaussLegendre(7)
/** Beside a landmark, panels are followed down to this share of the segment; 2⁻⁴⁸. Beside 0 rounding sets no such end. */
const LEAST_SHARE = 3.5e-15
const LEAST_BESIDE_ZERO = 1e-190
/** If the last panel before a landmark still adds this share, f is too singular there. */
const MOST_CUT_OFF = 1e-5
const MOST_PANELS = 5000

/** The way from a panel's edge to a landmark is the same for every point, and is long. By landmark, then by edge. */
const lastStretches = new WeakMap<Tabulation, Map<number, Map<number, Moments>>>()

function addPanel(moments: Moments, panel: Panel, from: number, to: number, end: number): void {
  moments.panels++
  if (panel.isZero) return
  const { nodes, weights } = LEAF_RULE
  const half = (to - from) / 2
  for (let i = 0; i < nodes.length; i++) {
    const u = from + half * (1 + nodes[i])
    const part = Math.abs(half) * weights[i] * valueOn(panel, u)
    moments.area += part
    moments.lever += part * (u - end)
  }
}

/** Whether a panel's polynomial still holds over the one shell that is left, and on the scales below that. */
function isSmoothUpTo(panel: Panel, f: Tabulation, end: number): boolean {
  const near = end < panel.low ? panel.low : panel.high
  if (Math.abs(near - end) > 1.01 * (panel.high - panel.low)) return false
  const size = Math.abs(valueOn(panel, near))
  return [2 ** -1.5, 2 ** -5.5, 2 ** -10.5, 2 ** -17.5].every((share) => {
    const place = end + share * (near - end)
    const own = f.panelAt(place)
    return own !== undefined && Math.abs(valueOn(own, place) - valueOn(panel, place)) <= 1e-7 * size
  })
}

function withLastStretch(moments: Moments, f: Tabulation, edge: number, end: number, width: number): Moments {
  const byLandmark = lastStretches.get(f) ?? new Map<number, Map<number, Moments>>()
  const byEdge = byLandmark.get(end) ?? new Map<number, Moments>()
  let last = byEdge.get(edge)
  if (!last) {
    last = walk(f, edge, end, width, false)
    moments.panels += last.panels
    lastStretches.set(f, byLandmark.set(end, byEdge.set(edge, last)))
  }
  return { area: moments.area + last.area, lever: moments.lever + last.lever, panels: moments.panels }
}

/** Panel by panel. Towards a landmark they shrink without end, and stop where they no longer count. */
function walk(f: Tabulation, start: number, end: number, width: number, remembers: boolean): Moments {
  const direction = Math.sign(end - start)
  const least = end === 0 ? LEAST_BESIDE_ZERO : LEAST_SHARE * Math.max(width, 100 * Math.abs(end))
  const moments = { area: 0, lever: 0, panels: 0 }
  let place = start
  let cutOff = 0
  for (let n = 0; direction * (end - place) > least; n++) {
    const nudge = end === 0 ? 100 * LEAST_SHARE * Math.abs(place) : least
    const panel = f.panelAt(place + (direction * nudge) / 2)
    if (n > MOST_PANELS) return { ...moments, area: NaN }
    if (!panel) break
    const edge = direction > 0 ? Math.min(end, panel.high) : Math.max(end, panel.low)
    // A function that is smooth up to its landmark needs no smaller panels.
    const reachesEnd = edge === end || (!remembers && isSmoothUpTo(panel, f, end))
    const stop = reachesEnd ? end : direction * (edge - place) > 0 ? edge : place + direction * nudge
    const before = moments.area
    addPanel(moments, panel, place, stop, end)
    const part = moments.area - before
    if (reachesEnd || (n > 8 && Math.abs(part) < 1e-11 * Math.abs(moments.area))) return moments
    if (remembers) return withLastStretch(moments, f, stop, end, width)
    if (n > 20) cutOff = part
    place = stop
  }
  return Math.abs(cutOff) > MOST_CUT_OFF * Math.abs(moments.area) ? { ...moments, area: NaN } : moments
}

/** No landmark lies between `start` and `end`. `width` is the length beside which a stretch is too short to count. */
export function momentsOf(f: Tabulation, start: number, end: number, width: number): Moments {
  return walk(f, start, end, width, f.landmarks[lastAtOrBelow(f.landmarks, end)] === end)
}
