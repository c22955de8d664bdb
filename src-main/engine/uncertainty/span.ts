import { addScaled, dot, norm } from '@shared/numeric/arrays'

/** The directions that some combinations of parameters already determine. */
export class Span {
  private readonly basis: Float64Array[] = []

  /** Takes in a direction if more than this share of it is new, and tells whether it did. It is overwritten. */
  extend(direction: Float64Array, leastShare: number): boolean {
    const length = norm(direction)
    for (const known of this.basis) addScaled(direction, -dot(known, direction), known)
    const left = norm(direction)
    if (!(left > leastShare * length)) return false
    this.basis.push(direction.map((part) => part / left))
    return true
  }
}
