/**
 * A function of one variable as Chebyshev polynomials on panels, each fitted when it is first asked for. A place
 * belongs to the nearest landmark, and to a shell around that whose radius is a power of 2, so that a feature there
 * is resolved on whatever scale it has. A panel depends on the function alone, never on what was asked before.
 */
import { lastAtOrBelow, tabulate } from './arrays'
import type { Sampler } from './quadrature'

export interface Panel {
  low: number
  high: number
  coefficients: Float64Array
  /** The polynomial is not as good as the tolerance asks. */
  isRough: boolean
  isZero: boolean
  halves?: [Panel | undefined, Panel | undefined]
}

interface Side {
  anchor: number
  direction: number
  /** The middle between two landmarks. */
  reach: number
  shells: Map<number, Panel>
  /** |f| at the distance of each power of 2. */
  sizes: Map<number, number>
}

export const DEGREES = 12
const ANGLES = tabulate(DEGREES, (i) => (Math.PI * (i + 0.5)) / DEGREES)
const NODES = ANGLES.map(Math.cos)
const COSINES = tabulate(DEGREES * DEGREES, (n) => Math.cos(Math.floor(n / DEGREES) * ANGLES[n % DEGREES]))
/** Of the function on the panel, and of its size further in. */
const TOLERANCE = 1e-8
const FLOOR = 1e-11
/** How many powers of 2 further in that size is taken from. */
const INWARD = [3, 6, 9, 12]

export function valueOn({ low, high, coefficients }: Panel, place: number): number {
  const twice = (2 * (2 * place - low - high)) / (high - low)
  let next = 0
  let after = 0
  for (let k = DEGREES - 1; k > 0; k--) {
    const current = coefficients[k] + twice * next - after
    after = next
    next = current
  }
  return coefficients[0] + (twice / 2) * next - after
}

export class Tabulation {
  private readonly sides: Side[]
  private readonly places = new Float64Array(DEGREES)
  private readonly values = new Float64Array(DEGREES)

  /** `landmarks` rise, and are at least one. A shell is halved `mostDepth` times at most. */
  constructor(
    private readonly sample: Sampler,
    readonly landmarks: readonly number[],
    private readonly mostDepth: number
  ) {
    this.sides = landmarks.flatMap((anchor, n) =>
      [-1, 1].map((direction): Side => {
        const reach = Math.abs((landmarks[n + direction] ?? Infinity) - anchor) / 2
        return { anchor, direction, reach, shells: new Map(), sizes: new Map() }
      })
    )
  }

  private sideAt(place: number): Side {
    const below = lastAtOrBelow(this.landmarks, place)
    if (below < 0) return this.sides[0]
    const right = this.sides[2 * below + 1]
    return place - right.anchor <= right.reach ? right : this.sides[2 * below + 2]
  }

  /** Undefined right on a landmark, or as near to one as rounding reaches. */
  panelAt(place: number): Panel | undefined {
    const side = this.sideAt(place)
    const { anchor, direction, reach, shells } = side
    const distance = Math.abs(place - anchor)
    if (!(distance > 1e-13 * Math.abs(anchor) && distance > 1e-200 && distance < Infinity)) return undefined
    const power = Math.ceil(Math.log2(distance)) - 1
    let panel = shells.get(power)
    if (!panel) {
      const ends = [2 ** power, Math.min(2 ** (power + 1), reach)].map((radius) => anchor + direction * radius)
      panel = this.fitted(Math.min(...ends), Math.max(...ends), this.floorFor(side, power))
      shells.set(power, panel)
    }
    for (let depth = 0; panel.isRough && depth < this.mostDepth; depth++) {
      // Nodes that rounding moves by much of their spacing give a polynomial of noise.
      if (panel.high - panel.low < 1e-10 * Math.abs(place)) break
      const middle: number = (panel.low + panel.high) / 2
      const isUpper = place > middle
      const halves: NonNullable<Panel['halves']> = (panel.halves ??= [undefined, undefined])
      panel = halves[Number(isUpper)] ??= this.fitted(
        isUpper ? middle : panel.low,
        isUpper ? panel.high : middle,
        this.floorFor(side, power)
      )
    }
    return panel
  }

  /** A tail need not be followed to digits that do not show beside the peak. A pole is no peak, and so only a few shells count. */
  private floorFor({ anchor, direction, sizes }: Side, power: number): number {
    let floor = 0
    for (const inward of INWARD) {
      let size = sizes.get(power - inward)
      if (size === undefined) {
        this.places[0] = anchor + direction * 2 ** (power - inward)
        this.sample(this.places, 1, this.values)
        size = Number.isFinite(this.values[0]) ? Math.abs(this.values[0]) : 0
        sizes.set(power - inward, size)
      }
      floor = Math.max(floor, FLOOR * size)
    }
    return floor
  }

  private fitted(low: number, high: number, floor: number): Panel {
    const { places, values } = this
    for (let i = 0; i < DEGREES; i++) places[i] = (low + high) / 2 + ((high - low) / 2) * NODES[i]
    this.sample(places, DEGREES, values)
    const coefficients = new Float64Array(DEGREES)
    let size = 0
    for (let k = 0; k < DEGREES; k++) {
      for (let i = 0; i < DEGREES; i++)
        coefficients[k] += (values[i] * COSINES[k * DEGREES + i] * (k === 0 ? 1 : 2)) / DEGREES
      size = Math.max(size, Math.abs(values[k]))
    }
    const tail = Math.abs(coefficients[DEGREES - 1]) + Math.abs(coefficients[DEGREES - 2])
    const isRough = values.some(Number.isFinite) && !(tail <= Math.max(TOLERANCE * size, floor, 1e-290))
    return { low, high, coefficients, isRough, isZero: size === 0 }
  }
}
