/**
 * Integrals with no settings. The range is cut at its landmarks, and each piece in the middle, so that every stretch
 * runs from one anchor outwards. Probes at distances that shrink by 4 show on which scales the integrand does anything
 * there, however narrow a peak or long a tail is. Those scales become panels, which Gauss–Kronrod (7, 15) halves until
 * they agree. A power law at a singular anchor, or out to infinity, is extrapolated.
 */
import { extrapolatedSum } from './extrapolation'
import { KRONROD } from './gauss'

/** Fills `values` with a function at the first `count` of some places. */
export type Sampler = (places: Float64Array, count: number, values: Float64Array) => void

interface Stretch {
  anchor: number
  /** 1 or −1 */
  direction: number
  length: number
  /** The largest distance probed; the others are that over 4, 16, … */
  reach: number
  /** Its probes among all. */
  from: number
  count: number
}

const { nodes: NODES, weights: WEIGHTS, gaussWeights: GAUSS_WEIGHTS } = KRONROD
const RATIO = 4
/** An infinite stretch is probed from 10⁻²⁷ to 10²⁷, and from 10⁻⁶⁰ to 10⁶⁰ if that finds nothing or no end. */
const FARTHEST = RATIO ** 45
const UTMOST = RATIO ** 100
/** Looked up, since a power costs more than most integrands. */
const POWERS = Float64Array.from({ length: 256 }, (_, k) => RATIO ** k)
const FINITE_PROBES = 23
/** From so many panels a power law is extrapolated. */
const TAIL_PANELS = 12
/** Closer to an anchor than this share of its size, rounding blurs the distance. */
const CLOSEST = 1e-11
/** Shares of ∫|f|: what may be left out; what a panel's two rules may differ by; and the sum of that at the very worst. */
const NEGLIGIBLE = 1e-11
const TOLERANCE = 1e-8
const ACCEPTED = 1e-6
/** Rules that differ by this share of a panel's own ∫|f| have not resolved it, and may both be far off. */
const UNRESOLVED = 1e-4
const MOST_SPLITS = 3000

export class Quadrature {
  /** The last integral failed only after all the work that it may take. */
  isExhausted = false
  private places = new Float64Array(256)
  private values = new Float64Array(256)
  /** Pairs of ends. */
  private panels: number[] = []
  /** ∫|f| of the last integral, and the part of its error that lies in unresolved panels. */
  private size = 0
  private unresolved = 0

  constructor(private readonly sample: Sampler) {}

  private reserve(count: number): void {
    if (count <= this.places.length) return
    this.places = new Float64Array(2 * count)
    this.values = new Float64Array(2 * count)
  }

  /**
   * `anchors` rise from the lower limit to the upper. At `corners`, which rise too, panels only end. The integrand
   * rounds as if `offset` were added to each place. NaN if it does not converge.
   */
  integrate(anchors: readonly number[], corners: readonly number[] = [], offset = 0): number {
    this.isExhausted = false
    const value = this.over(this.probed(anchors, offset, false), corners)
    const isMissed = Number.isNaN(value) ? !this.isExhausted : this.size === 0
    return isMissed ? this.over(this.probed(anchors, offset, true), corners) : value
  }

  private over(stretches: readonly Stretch[], corners: readonly number[]): number {
    this.panels = []
    let size = 0
    for (const { from, count, reach } of stretches)
      for (let k = 0, distance = reach; k < count; k++, distance /= RATIO)
        if (Number.isFinite(this.values[from + k])) size += Math.abs(this.values[from + k]) * distance
    const probes = this.values.slice(
      0,
      stretches.reduce((total, { count }) => total + count, 0)
    )
    let tails = 0
    for (const stretch of stretches) tails += this.layOut(stretch, probes, size)
    if (Number.isNaN(tails)) return NaN
    if (corners.length > 0) this.cutAt(corners)
    const value = tails + this.refined(Math.abs(tails), TOLERANCE)
    // A wave that dies away leaves many panels that are small beside ∫|f|, but not beside what is left of it.
    const left = Math.max(Math.abs(value), UNRESOLVED * this.size)
    if (!(this.unresolved > 0.1 * ACCEPTED * left)) return value
    const finer = tails + this.refined(Math.abs(tails), (0.01 * TOLERANCE * left) / this.size)
    this.isExhausted = false
    return Number.isNaN(finer) ? value : finer
  }

  private probed(anchors: readonly number[], offset: number, isWide: boolean): Stretch[] {
    const stretches: Stretch[] = []
    let from = 0
    const add = (anchor: number, direction: number, length: number): void => {
      const farthest = isWide ? UTMOST : FARTHEST
      const reach = length < Infinity ? length : farthest
      const nearest =
        length < Infinity && !isWide ? reach / RATIO ** (FINITE_PROBES - 1) : Math.min(reach, 1) / farthest
      const closest = Math.max(CLOSEST * Math.max(Math.abs(anchor), offset), nearest)
      const count = Math.max(1, Math.floor(Math.log(reach / closest) / Math.log(RATIO) + 1.01))
      stretches.push({ anchor, direction, length, reach, from, count })
      from += count
    }
    for (let n = 0; n + 1 < anchors.length; n++) {
      const length = (anchors[n + 1] - anchors[n]) / 2
      if (anchors[n] > -Infinity) add(anchors[n], 1, length)
      if (anchors[n + 1] < Infinity) add(anchors[n + 1], -1, length)
    }
    this.reserve(from)
    for (const { anchor, direction, reach, from, count } of stretches)
      for (let k = 0, distance = reach; k < count; k++, distance /= RATIO)
        this.places[from + k] = anchor + direction * distance
    this.sample(this.places, from, this.values)
    return stretches
  }

  /** Adds the panels of a stretch, and returns the integral over what they leave out at either end. */
  private layOut(
    { anchor, direction, length, reach, from, count }: Stretch,
    probes: Float64Array,
    size: number
  ): number {
    const f = probes.subarray(from, from + count)
    const distance = (k: number): number => reach / (POWERS[k] ?? RATIO ** k)
    const shareAt = (k: number): number => f[k] * distance(k)
    const matters = (amount: number): boolean => Math.abs(amount) > NEGLIGIBLE * size
    const endsOf = (near: number, far: number): number[] =>
      direction > 0 ? [anchor + near, anchor + far] : [anchor - far, anchor - near]
    const addPanel = (near: number, far: number): void => void this.panels.push(...endsOf(near, far))
    /** Over the panels from one probe to another, and on beyond that. */
    const tail = (start: number, end: number): number => {
      const indices = Array.from({ length: Math.abs(end - start) }, (_, n) => (end > start ? start + n : start - n - 1))
      const sums = this.sumsOver(indices.flatMap((k) => endsOf(distance(k + 1), distance(k))))
      return extrapolatedSum(
        indices.map((_, n) => sums[3 * n]),
        ACCEPTED * size
      )
    }
    // Far out and close in, a formula may overflow or cancel where it has long ceased to count.
    let first = 0
    while (length === Infinity && first < count && !Number.isFinite(f[first])) first++
    let last = count - 1
    while (last > first && !Number.isFinite(f[last])) last--
    if (first === count || (count > 1 && !Number.isFinite(f[first + Number(length < Infinity)]))) return NaN

    let outer = first
    while (outer < last && !matters(shareAt(outer + 1)) && !matters(shareAt(outer))) outer++
    const inner = Math.max(
      outer,
      innermostChange(f, first, last, (k, change) => matters(change * distance(k)))
    )
    const isSingular =
      inner === last && last > first + 5 && matters(shareAt(last)) && Math.abs(f[last]) > 1.1 * Math.abs(f[last - 1])
    const reachesOut = length === Infinity && matters(shareAt(first))
    const start = reachesOut ? Math.min(first + TAIL_PANELS, last) : outer
    const end = Math.max(start, isSingular ? Math.max(last - TAIL_PANELS, first + 1) : inner)
    for (let k = start; k < end; k++) addPanel(distance(k + 1), distance(k))
    if (length < Infinity && outer > 0) addPanel(distance(outer), length)
    if (!isSingular) addPanel(0, distance(end))
    return (isSingular ? tail(end, last) : 0) + (reachesOut ? tail(start, first) : 0)
  }

  private cutAt(corners: readonly number[]): void {
    const whole = this.panels
    this.panels = []
    for (let n = 0; n < whole.length; n += 2) {
      let low = whole[n]
      for (const corner of corners) {
        if (!(corner > low && corner < whole[n + 1])) continue
        this.panels.push(low, corner)
        low = corner
      }
      this.panels.push(low, whole[n + 1])
    }
  }

  /** Halves, round by round, the panels whose rules disagree. `known` is ∫|f| outside them. */
  private refined(known: number, tolerance: number): number {
    this.unresolved = 0
    let total = 0
    let size = known
    let open = this.panels
    for (let splits = 0; open.length > 0;) {
      const sums = this.sumsOver(open)
      let roundSize = size
      for (let n = 2; n < sums.length; n += 3) roundSize += sums[n]
      if (!Number.isFinite(roundSize)) return NaN
      const halves: number[] = []
      let doubt = 0
      for (let n = 0; 2 * n < open.length; n++) {
        const low = open[2 * n]
        const high = open[2 * n + 1]
        const isSettled = sums[3 * n + 1] <= tolerance * roundSize
        if (!isSettled && splits < MOST_SPLITS && high - low > 1e-14 * Math.abs(high)) {
          halves.push(low, (low + high) / 2, (low + high) / 2, high)
          splits++
          continue
        }
        total += sums[3 * n]
        size += sums[3 * n + 2]
        if (!isSettled) doubt += sums[3 * n + 1]
        if (sums[3 * n + 1] > UNRESOLVED * sums[3 * n + 2]) this.unresolved += sums[3 * n + 1]
      }
      this.isExhausted = doubt > ACCEPTED * roundSize
      if (this.isExhausted) return NaN
      open = halves
    }
    this.size = size
    return total
  }

  /** For each panel: ∫f, how far the two rules differ, and ∫|f|. */
  private sumsOver(panels: readonly number[]): number[] {
    const count = (panels.length / 2) * NODES.length
    this.reserve(count)
    const { places, values } = this
    for (let n = 0, at = 0; n < panels.length; n += 2) {
      const half = (panels[n + 1] - panels[n]) / 2
      for (let i = 0; i < NODES.length; i++) places[at++] = panels[n] + half * (1 + NODES[i])
    }
    this.sample(places, count, values)
    const sums: number[] = []
    for (let n = 0, at = 0; n < panels.length; n += 2) {
      const half = (panels[n + 1] - panels[n]) / 2
      let fine = 0
      let coarse = 0
      let size = 0
      for (let i = 0; i < NODES.length; i++, at++) {
        fine += WEIGHTS[i] * values[at]
        coarse += GAUSS_WEIGHTS[i] * values[at]
        size += WEIGHTS[i] * Math.abs(values[at])
      }
      sums.push(half * fine, half * Math.abs(fine - coarse), half * size)
    }
    return sums
  }
}

/** Towards an anchor, the changes of a smooth function shrink by 4 or more. Gives the probe after the last that does not. */
function innermostChange(
  f: Float64Array,
  first: number,
  last: number,
  matters: (k: number, change: number) => boolean
): number {
  for (let k = last - 1; k > first; k--) {
    const change = Math.abs(f[k] - f[k + 1])
    if (change > 0.5 * Math.abs(f[k - 1] - f[k]) && matters(k, change)) return k + 1
  }
  return first
}
