import { COEFFICIENTS, type Method, polynomialAt, type Step } from './step'

/** The start of a step and its whole length, ahead of its polynomials. */
const HEAD = 2

/** Some components of a solution to one side of the origin, as a polynomial for each step. */
export class Track {
  /** The distance from the origin up to which it has values. */
  reach = 0
  private records = new Float64Array(0)
  private count = 0
  private readonly stride: number
  /** Points are mostly asked for in order. */
  private last = 0

  constructor(private readonly components: readonly number[]) {
    this.stride = HEAD + COEFFICIENTS * components.length
  }

  get isEmpty(): boolean {
    return this.count === 0
  }

  /** How many numbers it holds. */
  get size(): number {
    return this.count * this.stride
  }

  clear(): void {
    this.reach = 0
    this.count = 0
    this.last = 0
  }

  /** Adds a step, which counts up to the distance `end`. */
  add(step: Step, method: Method, end: number): void {
    const at = this.size
    if (at === this.records.length) {
      const larger = new Float64Array(Math.max(32 * this.stride, 2 * at))
      larger.set(this.records)
      this.records = larger
    }
    const { records, components } = this
    records[at] = this.reach
    records[at + 1] = step.h
    for (let n = 0; n < components.length; n++)
      method.polynomial(step, components[n], records, at + HEAD + COEFFICIENTS * n)
    this.count++
    this.reach = end
  }

  private stepAt(distance: number): number {
    const { records, stride, count, last } = this
    const isAfter = records[last * stride] <= distance
    if (isAfter && (last + 1 === count || distance < records[(last + 1) * stride])) return last
    let low = isAfter ? last : 0
    let high = isAfter ? count - 1 : last
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (records[middle * stride] <= distance) low = middle
      else high = middle - 1
    }
    return low
  }

  /** The component in some place of the list, or its derivative by t. */
  valueAt(distance: number, slot: number, order: number): number {
    this.last = this.stepAt(distance)
    const at = this.last * this.stride
    const h = this.records[at + 1]
    const theta = (distance - this.records[at]) / Math.abs(h)
    const value = polynomialAt(this.records, at + HEAD + COEFFICIENTS * slot, theta, order)
    return order === 0 ? value : value / h ** order
  }
}
