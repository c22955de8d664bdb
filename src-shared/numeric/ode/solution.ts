import type { Flow } from './flow'
import { type Effort, March } from './march'

/** The stretch of the variable that matters, and how hard to try. */
export interface Settings extends Effort {
  low: number
  high: number
}

/** A system's solution on both sides of its origin. Each side is worked out when it is first asked for. */
export class Solution {
  private readonly sides: (March | undefined)[] = [undefined, undefined]
  private readonly isSolved = [false, false]
  private origin = NaN

  /** Each side needs a flow of its own, since a flow remembers its switches. */
  constructor(
    private readonly flowOf: (side: number) => Flow,
    private readonly settings: Settings,
    private readonly components: readonly number[]
  ) {}

  /** Operations since it was made. */
  get work(): number {
    return (this.sides[0]?.work ?? 0) + (this.sides[1]?.work ?? 0)
  }

  /** To be called when the parameters have changed. */
  reset(): void {
    this.isSolved.fill(false)
    this.origin = this.flowOf(0).origin()
  }

  /** The component in some place of the list, or its derivative by t. NaN beyond where it runs away. */
  valueAt(t: number, slot: number, order: number): number {
    const distance = Math.abs(t - this.origin)
    if (!(distance < Infinity)) return NaN
    const side = this.solved(t < this.origin ? 1 : 0)
    return side.reaches(distance) ? side.track.valueAt(distance, slot, order) : NaN
  }

  private solved(index: number): March {
    const { origin, settings } = this
    const side = (this.sides[index] ??= new March(this.flowOf(index), index === 0 ? 1 : -1, settings, this.components))
    if (this.isSolved[index]) return side
    this.isSolved[index] = true
    const ahead = settings.high - origin
    const behind = origin - settings.low
    side.solve(origin, Math.max(0, index === 0 ? ahead : behind), Math.max(Math.abs(ahead), Math.abs(behind)) || 1)
    return side
  }
}
