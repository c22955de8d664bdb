import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus'
import gammaln from '@stdlib/math-base-special-gammaln'

/** A seeded stream of random numbers: the same seed gives the same draws on every machine. */
export class Random {
  private readonly bits: ReturnType<typeof xoroshiro128plus>

  constructor(seed: number) {
    this.bits = xoroshiro128plus(Math.imul(seed ^ Math.floor(seed / 2 ** 32), 0x9e3779b1))
    // Neighbouring seeds start from similar states, which a few draws pull apart.
    for (let i = 0; i < 16; i++) this.bits.next()
  }

  /** In (0, 1), never on either end. */
  uniform(): number {
    return ((this.bits.next() >>> 6) * 2 ** 26 + (this.bits.next() >>> 6) + 0.5) / 2 ** 52
  }

  index(length: number): number {
    return Math.floor(((this.bits.next() >>> 0) / 2 ** 32) * length)
  }

  /** Box and Muller's transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform())
  }

  /** By multiplying uniforms for a small mean, else by Hörmann's transformed rejection (PTRS, 1993). */
  poisson(mean: number): number {
    if (mean < 10) {
      const threshold = Math.exp(-mean)
      let events = 0
      for (let product = this.uniform(); product > threshold; product *= this.uniform()) events++
      return events
    }
    const b = 0.931 + 2.53 * Math.sqrt(mean)
    const a = -0.059 + 0.02483 * b
    for (;;) {
      const u = this.uniform() - 0.5
      const v = this.uniform()
      const edge = 0.5 - Math.abs(u)
      const k = Math.floor(((2 * a) / edge + b) * u + mean + 0.43)
      if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return k
      if (k < 0 || (edge < 0.013 && v > edge)) continue
      const height = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b)
      if (!(Math.log(height) > k * Math.log(mean) - mean - gammaln(k + 1))) return k
    }
  }
}
