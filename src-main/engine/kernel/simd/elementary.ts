/**
 * exp, log, pow, sin and cos on pairs of doubles, to a few ulp. Each reduces its argument to a small one and sums a
 * Taylor series. Rare arguments, such as NaN, a negative base or a huge angle, go to the plain evaluator's function.
 */
import type { Lanes, Operand, Program } from './program'

/** Adding this rounds to a whole number, which then stands in the low bits. */
const ROUNDER = 1.5 * 2 ** 52
/** ln 2 and π/2 in pieces with so few bits that a small multiple of each is exact. */
const LN2 = [0.6931471803691238, 1.9082149292705877e-10]
const HALF_PI = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21, 8.4784276603689e-32]
const SMALLEST_NORMAL = 2 ** -1022

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1))
const series = (length: number, coefficient: (n: number) => number): number[] =>
  Array.from({ length }, (_, n) => coefficient(n))

export class Elementary {
  constructor(private readonly program: Program) {}

  /** eˣ = 2ᵏ eʳ. The power of two is applied in two halves, so that results near both ends of the range are right. */
  exp(x: Lanes): Lanes {
    const { program } = this
    // A product that underflows is slow, and the tails of a peak are full of them.
    const vanishes = program.apply('less', x, -745.14)
    const { k, tail } = this.reduceExponent(program.apply('atMost', program.apply('andNot', x, vanishes), 710))
    const half = this.rounded(this.times(k, 0.5))
    const scaled = this.times(
      this.times(this.plus(tail, 1), this.powerOfTwo(half)),
      this.powerOfTwo(this.minus(k, half))
    )
    return program.apply('andNot', scaled, vanishes)
  }

  /** eˣ − 1 = 2 (h (eʳ − 1) + (h − ½)) with h = 2ᵏ⁻¹ */
  expm1(x: Lanes): Lanes {
    const { program } = this
    const isFlat = program.apply('less', x, -745.14)
    const { k, tail } = this.reduceExponent(program.apply('atMost', program.apply('andNot', x, isFlat), 710))
    const h = this.powerOfTwo(program.apply('atLeast', this.minus(k, 1), -100))
    const half = this.plus(this.times(h, tail), this.minus(h, 0.5))
    return program.apply('select', -1, this.plus(half, half), isFlat)
  }

  /** ln x = k ln 2 + 2 artanh s with s = f/(2 + f), arranged so that the exact f carries most of it. */
  log(x: Lanes): Lanes {
    const { k, f, s, rest } = this.reduceLogarithm(x)
    const small = this.plus(this.times(s, this.minus(rest, f)), this.times(k, LN2[1]))
    return this.program.patch(this.plus(this.times(k, LN2[0]), this.plus(f, small)), this.isNormal(x), 'log', x)
  }

  /** xʸ = exp(y ln x), with the logarithm and the product each in two parts, since exp magnifies their errors. */
  pow(x: Lanes, y: Lanes): Lanes {
    const { program } = this
    const { k, m, f, s, rest } = this.reduceLogarithm(x)
    const divisor = this.plus(m, 1)
    const [sHigh, divisorHigh] = [this.shortened(s), this.shortened(divisor)]
    const remainder = this.minus(
      this.minus(f, this.times(sHigh, divisorHigh)),
      this.times(sHigh, this.minus(m, this.minus(divisorHigh, 1)))
    )
    const [a, b] = [this.times(k, LN2[0]), this.plus(sHigh, sHigh)]
    const c = this.plus(
      this.plus(this.times(program.apply('divide', remainder, divisor), 2), this.times(k, LN2[1])),
      this.times(s, rest)
    )
    const high = this.shortened(this.plus(this.plus(a, b), c))
    const low = this.plus(this.plus(this.minus(a, high), b), c)
    const yHigh = this.shortened(y)
    const product = this.times(yHigh, high)
    const reduced = this.reduceExponent(product, this.plus(this.times(this.minus(y, yHigh), high), this.times(y, low)))
    const isModest = program.apply('and', this.isWithin(y, 64), this.isWithin(product, 700))
    return program.patch(
      this.times(this.plus(reduced.tail, 1), this.powerOfTwo(reduced.k)),
      program.apply('and', this.isNormal(x), isModest),
      'power',
      x,
      y
    )
  }

  /** x = k π/2 + r. The last two bits of k choose between sin r and cos r, and the sign. */
  wave(operation: 'sin' | 'cos', x: Lanes): Lanes {
    const { program } = this
    const k = this.rounded(this.times(x, 2 / Math.PI))
    const r = HALF_PI.reduce((rest, piece) => this.minus(rest, this.times(k, piece)), x)
    const z = this.times(r, r)
    const sin = this.plus(
      r,
      this.times(
        this.times(r, z),
        this.polynomial(
          z,
          series(8, (n) => (-1) ** (n + 1) / factorial(2 * n + 3))
        )
      )
    )
    const cos = this.plus(
      1,
      this.times(
        z,
        this.polynomial(
          z,
          series(8, (n) => (-1) ** (n + 1) / factorial(2 * n + 2))
        )
      )
    )
    const quadrant = this.plus(k, operation === 'sin' ? ROUNDER : ROUNDER + 1)
    const isOdd = program.apply('subtractBits', program.bits(0n), program.apply('and', quadrant, program.bits(1n)))
    const sign = program.apply('and', program.shift('shiftLeft', quadrant, 62), -0)
    return program.patch(
      program.apply('xor', program.apply('select', cos, sin, isOdd), sign),
      this.isWithin(x, 1e6),
      operation,
      x
    )
  }

  /** x + low = k ln 2 + r with |r| ≤ ½ ln 2, and the tail eʳ − 1. */
  private reduceExponent(x: Lanes, low?: Lanes): { k: Lanes; tail: Lanes } {
    const k = this.rounded(this.times(low ? this.plus(x, low) : x, Math.LOG2E))
    const exact = this.minus(x, this.times(k, LN2[0]))
    const r = this.minus(low ? this.plus(exact, low) : exact, this.times(k, LN2[1]))
    return {
      k,
      tail: this.plus(
        r,
        this.times(
          this.times(r, r),
          this.polynomial(
            r,
            series(12, (n) => 1 / factorial(n + 2))
          )
        )
      )
    }
  }

  /** x = 2ᵏ m with √½ ≤ m < √2 and f = m − 1, and ln m = 2 s + s · rest. */
  private reduceLogarithm(x: Lanes): Record<'k' | 'm' | 'f' | 's' | 'rest', Lanes> {
    const { program } = this
    const shifted = program.apply('addBits', x, program.apply('subtractBits', 1, Math.SQRT1_2))
    const k = this.minus(program.apply('or', program.shift('shiftRight', shifted, 52), 2 ** 52), 2 ** 52 + 1023)
    const m = program.apply('addBits', program.apply('and', shifted, program.bits(2n ** 52n - 1n)), Math.SQRT1_2)
    const f = this.minus(m, 1)
    const s = program.apply('divide', f, this.plus(m, 1))
    const z = this.times(s, s)
    return {
      k,
      m,
      f,
      s,
      rest: this.times(
        z,
        this.polynomial(
          z,
          series(11, (n) => 2 / (2 * n + 3))
        )
      )
    }
  }

  /** Estrin's scheme, whose products do not wait for each other as those of Horner's do. */
  private polynomial(x: Lanes, coefficients: readonly Operand[]): Lanes {
    const pairs = coefficients.flatMap((low, n) =>
      n % 2 ? [] : n + 1 < coefficients.length ? this.plus(low, this.times(x, coefficients[n + 1])) : low
    )
    return pairs.length === 1 ? this.program.lanes(pairs[0]) : this.polynomial(this.times(x, x), pairs)
  }

  private powerOfTwo(k: Lanes): Lanes {
    return this.program.shift('shiftLeft', this.plus(k, ROUNDER + 1023), 52)
  }

  private rounded(x: Lanes): Lanes {
    return this.minus(this.plus(x, ROUNDER), ROUNDER)
  }

  /** The leading 26 bits, so that the product of two such numbers is exact. */
  private shortened(x: Lanes): Lanes {
    return this.program.apply('and', x, this.program.bits(2n ** 64n - 2n ** 27n))
  }

  private isNormal(x: Lanes): Lanes {
    const { program } = this
    return program.apply('and', program.apply('lessOrEqual', SMALLEST_NORMAL, x), program.apply('less', x, Infinity))
  }

  private isWithin(x: Lanes, size: number): Lanes {
    return this.program.apply('lessOrEqual', this.program.apply('abs', x), size)
  }

  private plus(a: Operand, b: Operand): Lanes {
    return this.program.apply('add', a, b)
  }

  private minus(a: Operand, b: Operand): Lanes {
    return this.program.apply('subtract', a, b)
  }

  private times(a: Operand, b: Operand): Lanes {
    return this.program.apply('multiply', a, b)
  }
}
