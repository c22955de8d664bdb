import type { LocalModel } from '../minimize/local-model'

/** One summand of the cost F, on the −2 ln L scale. Where it does not exist, it is ∞ or NaN. */
export interface CostTerm {
  /** With `local`, also adds the term's slope and Gauss-Newton curvature to it. */
  evaluate(p: Float64Array, local?: LocalModel): number
  /** The term's share of `statistics.chi2`; NaN where there is none. */
  goodness(p: Float64Array): number
  /** What to add to the term to make it exactly −2 ln L; NaN for a cost that is no likelihood. */
  constant(): number
}

export const LOG_TWO_PI = Math.log(2 * Math.PI)
