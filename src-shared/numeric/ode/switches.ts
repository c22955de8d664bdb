/**
 * Jumps and corners of the right-hand side. Each switch is held on one piece during a step. Where its argument u has
 * left that piece, the step is cut at the crossing τ, and the sensitivities jump:
 *
 *   S⁺ = S⁻ + (f⁻ − f⁺) ∂τ/∂p,   ∂τ/∂p = −(∂u/∂y S + ∂u/∂p)/u̇.
 *
 * Where the flow on both sides points at a jump, as when dry friction holds a mass, the solution slides along it. The
 * jump then gives way to a ramp that is too narrow to show.
 */
import { dot } from '../arrays'
import type { Flow, Piece } from './flow'
import { COEFFICIENTS, type Method, polynomialAt, type Step } from './step'

const SAMPLES = 4
/** The fourth difference of an argument over a step, as a share of its size, above which a crossing may hide. */
const ROUGHEST = 0.05
/** By how much a parabola through three samples may miss a turning point, as a share of their second difference. */
const TURN_MARGIN = 0.1
/** The half width of a ramp, in multiples of the tolerance. */
const RAMP = 100
const MOST_REFINEMENTS = 60

const valueOn = ({ value, slope, anchor }: Piece, u: number): number =>
  slope === 0 ? value : value + slope * (u - anchor)

export class Switches {
  private readonly pieces: Piece[] = []
  private readonly levels: Float64Array
  private readonly peaks: Float64Array
  /** The levels at the ends of a step and evenly between. */
  private readonly samples: Float64Array[]
  private readonly polynomials: Float64Array
  private readonly point: Float64Array
  private readonly before: Float64Array
  private readonly after: Float64Array

  constructor(
    private readonly flow: Flow,
    private readonly tolerance: number
  ) {
    const { states, switches } = flow
    this.levels = new Float64Array(switches.length)
    this.peaks = new Float64Array(switches.length)
    this.samples = Array.from({ length: SAMPLES + 1 }, () => new Float64Array(switches.length))
    this.polynomials = new Float64Array(COEFFICIENTS * states)
    this.point = new Float64Array(states)
    this.before = new Float64Array(states)
    this.after = new Float64Array(states)
  }

  private hold(index: number, piece: Piece): void {
    this.pieces[index] = piece
    this.flow.hold(index, piece)
  }

  /** In turn, since the argument of a switch may hold earlier ones. */
  restart(t: number, y: Float64Array): void {
    this.peaks.fill(0)
    this.flow.switches.forEach((piecesOf, index) => {
      this.flow.levels(t, y, this.levels)
      this.hold(index, piecesOf(this.levels[index]))
    })
  }

  private firstOutside(levels: Float64Array, from = 0): number {
    for (let index = from; index < levels.length; index++)
      if (levels[index] < this.pieces[index].low || levels[index] >= this.pieces[index].high) return index
    return -1
  }

  private levelsAt({ t, h }: Step, theta: number, out: Float64Array): void {
    const { point, polynomials } = this
    for (let i = 0; i < point.length; i++) point[i] = polynomialAt(polynomials, COEFFICIENTS * i, theta)
    this.flow.levels(t + theta * h, point, out)
  }

  /** Samples the arguments over a step, and tells whether that is dense enough to see every crossing. */
  resolves(step: Step, method: Method): boolean {
    const { samples, peaks } = this
    for (let i = 0; i < this.point.length; i++) method.polynomial(step, i, this.polynomials, COEFFICIENTS * i)
    for (let n = 0; n <= SAMPLES; n++) this.levelsAt(step, n / SAMPLES, samples[n])
    const [a, b, c, d, e] = samples
    for (let k = 0; k < peaks.length; k++) {
      const size = Math.max(Math.abs(a[k]), Math.abs(c[k]), Math.abs(e[k]))
      peaks[k] = Math.max(peaks[k], Math.abs(a[k]))
      if (Math.abs(a[k] - 4 * b[k] + 6 * c[k] - 4 * d[k] + e[k]) > ROUGHEST * size + this.tolerance * peaks[k])
        return false
      if (this.mayGraze(k)) return false
    }
    return true
  }

  /** Whether an argument turns round between samples that lie inside its piece, so near the edge that it may be outside. */
  private mayGraze(index: number): boolean {
    const { low, high } = this.pieces[index]
    const { samples } = this
    for (let n = 1; n < SAMPLES; n++) {
      const before = samples[n - 1][index]
      const middle = samples[n][index]
      const after = samples[n + 1][index]
      if (Math.min(before, middle, after) < low || Math.max(before, middle, after) >= high) return false
      const bend = before - 2 * middle + after
      const offset = (before - after) / (2 * bend)
      if (!(Math.abs(offset) < 1 && Math.abs(bend) > this.tolerance * this.peaks[index])) continue
      const turn = middle - bend * (0.5 * offset * offset + TURN_MARGIN)
      const room = bend > 0 ? samples[0][index] - low : high - samples[0][index]
      // An argument that has just entered at rest seems to turn at the edge.
      if ((turn < low || turn >= high) && room > this.tolerance * this.peaks[index]) return true
    }
    return false
  }

  /** After `resolves`: the share of the step just past the first crossing, or undefined if there is none. */
  crossing(step: Step): number | undefined {
    const { samples, levels } = this
    const sample = samples.findIndex((values, n) => n > 0 && this.firstOutside(values) >= 0)
    if (sample < 0) return undefined
    const inner = samples[sample - 1]
    const outer = samples[sample]
    const finest = Math.max(1e-12, (4 * Number.EPSILON * Math.abs(step.t)) / Math.abs(step.h))
    let low = (sample - 1) / SAMPLES
    let high = sample / SAMPLES
    for (let round = 0; round < MOST_REFINEMENTS && high - low > 2 * finest; round++) {
      const index = this.firstOutside(outer)
      const edge = outer[index] < this.pieces[index].low ? this.pieces[index].low : this.pieces[index].high
      const secant = (edge - inner[index]) / (outer[index] - inner[index])
      // False position alone may creep up on the root from one side.
      const share = round % 3 === 2 || !(secant >= 0 && secant <= 1) ? 0.5 : secant
      const theta = Math.min(Math.max(low + share * (high - low), low + finest), high - finest)
      this.levelsAt(step, theta, levels)
      const isOutside = this.firstOutside(levels) >= 0
      if (isOutside) high = theta
      else low = theta
      ;(isOutside ? outer : inner).set(levels)
    }
    return high
  }

  /** Moves each switch to the piece that holds its argument. Tells whether any had left its own. */
  cross(t: number, y: Float64Array, span: number): boolean {
    const { flow, levels, before, after } = this
    flow.levels(t, y, levels)
    const cause = this.firstOutside(levels)
    if (cause < 0) return false
    const left = this.pieces[cause]
    const edge = levels[cause] < left.low ? left.low : left.high
    const slopes = flow.levelSlopes(cause, t, y)
    const byStates = slopes.subarray(1, 1 + flow.states)
    flow.stateSlopes(t, y, before)
    for (let index = cause; index >= 0; index = this.firstOutside(levels, index + 1)) {
      this.hold(index, flow.switches[index](levels[index]))
      flow.levels(t, y, levels)
    }
    flow.stateSlopes(t, y, after)
    const rate = slopes[0] + dot(byStates, before)
    const turnsBack = rate * (slopes[0] + dot(byStates, after)) < 0
    if (turnsBack && left.slope === 0 && this.pieces[cause].slope === 0) {
      const size = byStates.reduce((total, slope, i) => total + Math.abs(slope * y[i]), 0)
      this.slide(cause, edge, RAMP * this.tolerance * Math.max(this.peaks[cause], size, 0.01 * Math.abs(rate) * span))
      flow.stateSlopes(t, y, after)
    }
    if (Math.abs(rate) > 0) this.moveSensitivities(y, slopes, rate)
    return true
  }

  private slide(index: number, edge: number, halfWidth: number): void {
    const low = edge - halfWidth
    const high = edge + halfWidth
    const [below, above] = [low, high].map((u) => valueOn(this.flow.switches[index](u), u))
    this.hold(index, { low, high, value: (below + above) / 2, slope: (above - below) / (high - low), anchor: edge })
  }

  private moveSensitivities(y: Float64Array, slopes: Float64Array, rate: number): void {
    const { states, columns } = this.flow
    for (let j = 0; j < columns; j++) {
      let change = slopes[1 + states + j]
      for (let i = 0; i < states; i++) change += slopes[1 + i] * y[states + i * columns + j]
      if (change === 0) continue
      for (let i = 0; i < states; i++)
        y[states + i * columns + j] -= ((this.before[i] - this.after[i]) * change) / rate || 0
    }
  }
}
