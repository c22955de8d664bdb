import { type Flow, sizeOf } from './flow'

/** One step from t to t + h, which a method fills in. */
export class Step {
  t = 0
  h = 0
  y: Float64Array
  slope: Float64Array
  next: Float64Array
  nextSlope: Float64Array
  /** An estimate of the local error. */
  readonly error: Float64Array

  constructor(flow: Flow) {
    const size = sizeOf(flow)
    this.y = new Float64Array(size)
    this.slope = new Float64Array(size)
    this.next = new Float64Array(size)
    this.nextSlope = new Float64Array(size)
    this.error = new Float64Array(size)
  }

  /** Its end becomes the start of the next. */
  turnOver(): void {
    const { y, slope } = this
    this.y = this.next
    this.slope = this.nextSlope
    this.next = y
    this.nextSlope = slope
  }
}

/** A pair of formulas of orders 5 and 4, with a polynomial of degree 4 between the ends of a step. */
export interface Method {
  /** Roughly how many operations an attempt takes. */
  readonly cost: number
  /** Fills `next`, `nextSlope` and `error`. They hold NaN where f has no value. */
  attempt(step: Step): void
  /** Writes the five coefficients of one component, from that of θ⁰ up, for t + θh. */
  polynomial(step: Step, component: number, out: Float64Array, at: number): void
  /** After an attempt: |h| times the fastest rate of the system. `sizes` are those of the states. */
  stiffness(step: Step, sizes: Float64Array): number
}

export const COEFFICIENTS = 5

/** y + θ(rise + (1 − θ)(a + θ(b + θc))) by powers of θ. */
export function writePolynomial(
  out: Float64Array,
  at: number,
  y: number,
  rise: number,
  a: number,
  b: number,
  c: number
): void {
  out[at] = y
  out[at + 1] = rise + a
  out[at + 2] = b - a
  out[at + 3] = c - b
  out[at + 4] = -c
}

/** The value of such a polynomial, or its derivative of some order by θ. */
export function polynomialAt(c: Float64Array, at: number, theta: number, order = 0): number {
  if (order === 0) return c[at] + theta * (c[at + 1] + theta * (c[at + 2] + theta * (c[at + 3] + theta * c[at + 4])))
  let total = 0
  for (let power = COEFFICIENTS - 1; power >= order; power--) {
    let factor = 1
    for (let n = 0; n < order; n++) factor *= power - n
    total = total * theta + factor * c[at + power]
  }
  return total
}
