import type { LogSize } from './log-size'

export type DemandKind =
  /** One over a time. */
  | 'rate'
  | 'frequency'
  /** A ratio of two terms of a sum. */
  | 'alike'
  /** The share of its terms that a difference leaves. */
  | 'remainder'
  | 'argument'
  /** The argument of an exponential that does not grow with time, as in Arrhenius' law. */
  | 'barrier'
  | 'exponent'
  | 'phase'
  /** A time within the data. */
  | 'place'
  | 'origin'
  /** The ratio of an initial value to the size of its state. */
  | 'start'
  /** The ratio of a term of the model to the data, throughout and at the origin. */
  | 'level'
  | 'first'

/** That some size should be plausible for its kind. */
export interface Demand {
  kind: DemandKind
  size: LogSize
  /** Demands with one key are the same term in several equations. */
  key: string
}
