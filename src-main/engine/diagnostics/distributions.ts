import betainc from '@stdlib/math-base-special-betainc'
import erfinv from '@stdlib/math-base-special-erfinv'
import gammainc from '@stdlib/math-base-special-gammainc'
import { bisect } from '../minimize/crossing'

/** The probability of a larger χ². */
export const chi2Tail = (chi2: number, ndf: number): number => gammainc(chi2 / 2, ndf / 2, true, true)

/** The probability of a larger F. */
export const fTail = (f: number, numerator: number, denominator: number): number =>
  betainc(denominator / (denominator + numerator * f), denominator / 2, numerator / 2)

/** How many errors an interval of this level reaches to each side: by Student's t, which is normal for ndf = ∞. */
export function coverageFactor(level: number, ndf: number): number {
  if (ndf === Infinity) return Math.SQRT2 * erfinv(level)
  return ndf > 0 ? bisect((t) => fTail(t * t, 1, ndf) - (1 - level), 0, 1 / (1 - level)) : NaN
}
