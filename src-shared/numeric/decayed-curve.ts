/**
 * A decay under a measured curve g, exactly: Eₘ(t) = ∫₀^∞ sᵐ e^(−ks) g(t − s) ds. From one knot to the next, a
 * distance d on,
 *   Eₘ(t + d) = e^(−kd) Σᵣ C(m, r) d^(m−r) Eᵣ(t) + ∫₀^d sᵐ e^(−ks) (g(t + d) − g′ s) ds,
 * so one pass over the curve gives it at every knot, and one more step anywhere else.
 */
import { lastAtOrBelow } from './arrays'
import { type Curve, slopeOn } from './curve'

export class DecayedCurve {
  private rate = NaN
  /** E₀ … Eₘ at each knot in turn. */
  private readonly table: Float64Array
  /** ∫₀^d s^q e^(−ks) ds for q up to m + 1. */
  private readonly moments: Float64Array
  private readonly result: Float64Array

  constructor(
    private readonly curve: Curve,
    private readonly power: number
  ) {
    this.table = new Float64Array(curve.x.length * (power + 1))
    this.moments = new Float64Array(power + 2)
    this.result = new Float64Array(power + 1)
  }

  /** Tells whether the table had to be made anew. */
  setRate(rate: number): boolean {
    if (rate === this.rate) return false
    this.rate = rate
    const { x } = this.curve
    for (let knot = 0; knot + 1 < x.length; knot++)
      this.advance(knot, x[knot + 1] - x[knot], this.table, (knot + 1) * (this.power + 1))
    return true
  }

  at(place: number): number {
    const { x } = this.curve
    if (!(place > x[0])) return Number.isNaN(place + this.rate) ? NaN : 0
    const knot = lastAtOrBelow(x, place)
    this.advance(knot, place - x[knot], this.result, 0)
    return this.result[this.power]
  }

  private advance(knot: number, d: number, into: Float64Array, offset: number): void {
    const { curve, power, table, moments } = this
    const decay = Math.exp(-this.rate * d)
    const isInside = knot + 1 < curve.x.length
    const slope = isInside ? slopeOn(curve, knot) : 0
    const end = isInside ? curve.y[knot] + slope * d : 0
    if (isInside) this.fillMoments(d, decay)
    for (let m = 0; m <= power; m++) {
      let carried = 0
      for (let r = m, factor = 1; r >= 0; factor *= (d * r) / (m - r + 1), r--)
        carried += factor * table[knot * (power + 1) + r]
      into[offset + m] =
        (carried === 0 ? 0 : decay * carried) + (isInside ? end * moments[m] - slope * moments[m + 1] : 0)
    }
  }

  /** Upwards the recurrence cancels for small kd, so there the highest comes from its series and it runs downwards. */
  private fillMoments(d: number, decay: number): void {
    const { moments, rate } = this
    const top = moments.length - 1
    const z = rate * d
    if (Math.abs(z) > 2) {
      moments[0] = (1 - decay) / rate
      for (let q = 1, edge = d * decay; q <= top; q++, edge *= d) moments[q] = (q * moments[q - 1] - edge) / rate
      return
    }
    let term = 1 / (top + 1)
    let series = term
    for (let n = top + 2; Math.abs(term) > 1e-16 * series; n++) {
      term *= z / n
      series += term
    }
    let edge = decay
    for (let q = 0; q < top; q++) edge *= d
    moments[top] = edge * d * series
    for (let q = top; q > 0; q--) {
      moments[q - 1] = (rate * moments[q] + edge) / q
      edge = d === 0 ? 0 : edge / d
    }
  }
}
