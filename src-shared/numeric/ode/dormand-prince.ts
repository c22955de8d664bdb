/** The explicit pair of Dormand and Prince (1980), with the dense output of Shampine (1986). */
import { zeroColumns } from '../arrays'
import { type Flow, sizeOf } from './flow'
import { type Method, type Step, writePolynomial } from './step'

export class DormandPrince implements Method {
  readonly cost: number
  /** The slopes k₂ to k₆; k₁ and k₇ are those at the ends. */
  private readonly k: Float64Array[]
  private readonly stage: Float64Array

  constructor(private readonly flow: Flow) {
    const size = sizeOf(flow)
    this.k = zeroColumns(5, size)
    this.stage = new Float64Array(size)
    this.cost = 6 * flow.cost + 40 * size
  }

  attempt({ t, h, y, slope: k1, next, nextSlope: k7, error }: Step): void {
    const { flow, stage, k } = this
    const size = y.length
    const k2 = k[0]
    const k3 = k[1]
    const k4 = k[2]
    const k5 = k[3]
    const k6 = k[4]
    for (let i = 0; i < size; i++) stage[i] = y[i] + h * 0.2 * k1[i]
    flow.slopes(t + 0.2 * h, stage, k2)
    for (let i = 0; i < size; i++) stage[i] = y[i] + h * (0.075 * k1[i] + 0.225 * k2[i])
    flow.slopes(t + 0.3 * h, stage, k3)
    for (let i = 0; i < size; i++) stage[i] = y[i] + h * ((44 / 45) * k1[i] - (56 / 15) * k2[i] + (32 / 9) * k3[i])
    flow.slopes(t + 0.8 * h, stage, k4)
    for (let i = 0; i < size; i++) {
      const early = (19372 / 6561) * k1[i] - (25360 / 2187) * k2[i]
      stage[i] = y[i] + h * (early + (64448 / 6561) * k3[i] - (212 / 729) * k4[i])
    }
    flow.slopes(t + (8 / 9) * h, stage, k5)
    for (let i = 0; i < size; i++) {
      const early = (9017 / 3168) * k1[i] - (355 / 33) * k2[i] + (46732 / 5247) * k3[i]
      stage[i] = y[i] + h * (early + (49 / 176) * k4[i] - (5103 / 18656) * k5[i])
    }
    flow.slopes(t + h, stage, k6)
    for (let i = 0; i < size; i++) {
      const early = (35 / 384) * k1[i] + (500 / 1113) * k3[i] + (125 / 192) * k4[i]
      next[i] = y[i] + h * (early - (2187 / 6784) * k5[i] + (11 / 84) * k6[i])
    }
    flow.slopes(t + h, next, k7)
    for (let i = 0; i < size; i++) {
      const early = (71 / 57600) * k1[i] - (71 / 16695) * k3[i] + (71 / 1920) * k4[i]
      error[i] = h * (early - (17253 / 339200) * k5[i] + (22 / 525) * k6[i] - 0.025 * k7[i])
    }
  }

  polynomial({ h, y, slope, next, nextSlope }: Step, i: number, out: Float64Array, at: number): void {
    const { k } = this
    const rise = next[i] - y[i]
    const bend = h * slope[i] - rise
    const twist = rise - h * nextSlope[i] - bend
    const ends = (69997945 / 29380423) * nextSlope[i] - (12715105075 / 11282082432) * slope[i]
    const early = (87487479700 / 32700410799) * k[1][i] - (10690763975 / 1880347072) * k[2][i]
    const late = (701980252875 / 199316789632) * k[3][i] - (1453857185 / 822651844) * k[4][i]
    const quartic = h * (ends + early + late)
    writePolynomial(out, at, y[i], rise, bend, twist + quartic, -quartic)
  }

  /**
   * The last two stages lie at the same t, and differ along the fastest mode (Hairer and Wanner, IV.2). Where the states
   * are at rest, their sensitivities may still move, and show that mode.
   */
  stiffness({ h, next, nextSlope }: Step, sizes: Float64Array): number {
    const { states, columns } = this.flow
    const k6 = this.k[4]
    let rise = 0
    let run = 0
    for (let at = 0; at < next.length; at++) {
      if (at === states && run > Number.EPSILON) break
      const size = sizes[at < states ? at : Math.floor((at - states) / columns)]
      if (size === 0) continue
      rise = Math.max(rise, Math.abs(nextSlope[at] - k6[at]) / size)
      run = Math.max(run, Math.abs(next[at] - this.stage[at]) / size)
    }
    return run > 0 ? (Math.abs(h) * rise) / run : 0
  }
}
