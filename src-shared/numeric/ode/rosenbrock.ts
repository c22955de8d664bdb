/**
 * Rodas5P (Steinebach 2023, doi 10.1007/s10543-023-00967-x), an L-stable Rosenbrock method for stiff systems. Stage i solves
 *
 *   (I/(γh) − J) kᵢ = f(t + cᵢh, y + Σ aᵢⱼkⱼ) + Σ Cᵢⱼkⱼ/h + dᵢh ∂f/∂t.
 *
 * With sensitivities, J is block triangular with ∂f/∂y in every diagonal block. So one factor serves all, and the
 * result is the exact derivative of the step.
 */
import { addScaled, zeroColumns } from '../arrays'
import { type Flow, sizeOf } from './flow'
import { Lu } from './lu'
import { COEFFICIENTS, type Method, polynomialAt, type Step, writePolynomial } from './step'

const GAMMA = 0.21193756319429014
const LATE = [-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946]
const A = [
  [],
  [3],
  [2.849394379747939, 0.45842242204463923],
  [-6.954028509809101, 2.489845061869568, -10.358996098473584],
  [2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641],
  LATE,
  [...LATE, 1],
  [...LATE, 1, 1]
].map((row) => Float64Array.from(row))
const C = [
  [],
  [-14.155112264123755],
  [-17.97296035885952, -2.859693295451294],
  [147.12150275711716, -1.41221402718213, 71.68940251302358],
  [165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306],
  [24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125, -0.6610691825249471],
  [
    30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783, -19.097331116725623,
    -28.087943162872662
  ],
  [
    37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047, -40.06618937091002,
    -54.66780262877968, -9.48861652309627
  ]
].map((row) => Float64Array.from(row))
const TIMES = [0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1]
const DRIFTS = [GAMMA, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734, 2.325825639765069, 0, 0, 0]
const DENSE = [
  [
    25.948786856663858, -2.5579724845846235, 10.433815404888879, -2.3679251022685204, 0.524948541321073,
    1.1241088310450404, 0.4272876194431874, -0.17202221070155493
  ],
  [
    -9.91568850695171, -0.9689944594115154, 3.0438037242978453, -24.495224566215796, 20.176138334709044,
    15.98066361424651, -6.789040303419874, -6.710236069923372
  ],
  [
    11.419903575922262, 2.8879645146136994, 72.92137995996029, 80.12511834622643, -52.072871366152654,
    -59.78993625266729, -0.15582684282751913, 4.883087185713722
  ]
].map((row) => Float64Array.from(row))
const STAGES = 8
/** Where the polynomial is tested, and by how much more than the step's end it may err. Its errors do not add up. */
const TESTED_AT = 0.4
const LENIENCE = 3

export class Rosenbrock implements Method {
  readonly cost: number
  private readonly k: Float64Array[]
  private readonly jacobian: Float64Array
  private readonly drift: Float64Array
  private readonly lu: Lu
  private readonly between: Float64Array
  private readonly defect: Float64Array
  private readonly coefficients: Float64Array

  constructor(private readonly flow: Flow) {
    const { states } = flow
    const size = sizeOf(flow)
    this.k = zeroColumns(STAGES, size)
    this.jacobian = new Float64Array(states * states)
    this.drift = new Float64Array(size)
    this.lu = new Lu(states)
    this.between = new Float64Array(states)
    this.defect = new Float64Array(states)
    this.coefficients = new Float64Array(COEFFICIENTS * states)
    this.cost = 18 * flow.cost + 150 * size + 20 * states * states + 600
  }

  attempt(step: Step): void {
    const { t, h, y, next } = step
    const { flow, k, lu } = this
    const { states, columns } = flow
    this.factor(step)
    for (let stage = 0; stage < STAGES; stage++) {
      const side = k[stage]
      if (stage === 0) side.set(step.slope)
      else {
        next.set(y)
        for (let j = 0; j < stage; j++) addScaled(next, A[stage][j], k[j])
        flow.slopes(t + TIMES[stage] * h, next, side)
      }
      for (let j = 0; j < stage; j++) addScaled(side, C[stage][j] / h, k[j])
      if (flow.isDriven) addScaled(side, DRIFTS[stage] * h, this.drift)
      lu.solve(side, 0, 1)
      if (columns === 0) continue
      flow.addCoupling(t, y, side)
      lu.solve(side, states, columns)
    }
    addScaled(next, 1, k[STAGES - 1])
    step.error.set(k[STAGES - 1])
    flow.slopes(t + h, next, step.nextSlope)
    this.testPolynomial(step)
  }

  private factor({ t, h, y }: Step): void {
    const { flow, jacobian, lu } = this
    flow.jacobian(t, y, jacobian)
    if (flow.isDriven) flow.drift(t, y, this.drift)
    for (let n = 0; n < jacobian.length; n++) lu.matrix[n] = -jacobian[n]
    for (let i = 0; i < flow.states; i++) lu.matrix[i * flow.states + i] += 1 / (GAMMA * h)
    lu.factor()
  }

  /**
   * A fast state is right at the end of a step of any length, but not in between. The polynomial's defect in the
   * equation, passed through the factor, says by how much it is off.
   */
  private testPolynomial(step: Step): void {
    const { between, defect, coefficients, flow } = this
    for (let i = 0; i < flow.states; i++) {
      this.polynomial(step, i, coefficients, COEFFICIENTS * i)
      between[i] = polynomialAt(coefficients, COEFFICIENTS * i, TESTED_AT)
    }
    flow.stateSlopes(step.t + TESTED_AT * step.h, between, defect)
    for (let i = 0; i < flow.states; i++)
      defect[i] -= polynomialAt(coefficients, COEFFICIENTS * i, TESTED_AT, 1) / step.h
    this.lu.solve(defect, 0, 1)
    for (let i = 0; i < flow.states; i++)
      step.error[i] = Math.max(Math.abs(step.error[i]), Math.abs(defect[i]) / LENIENCE)
  }

  polynomial({ y, next }: Step, i: number, out: Float64Array, at: number): void {
    let a = 0
    let b = 0
    let c = 0
    for (let stage = 0; stage < STAGES; stage++) {
      const k = this.k[stage][i]
      a += DENSE[0][stage] * k
      b += DENSE[1][stage] * k
      c += DENSE[2][stage] * k
    }
    writePolynomial(out, at, y[i], next[i] - y[i], a, b, c)
  }

  /** The largest √|JᵢⱼJⱼᵢ|, which no choice of units changes. */
  stiffness({ h }: Step): number {
    const { jacobian } = this
    const { states } = this.flow
    let largest = 0
    for (let i = 0; i < states; i++)
      for (let j = 0; j <= i; j++)
        largest = Math.max(largest, Math.abs(jacobian[i * states + j] * jacobian[j * states + i]))
    return Math.abs(h) * Math.sqrt(largest)
  }
}
