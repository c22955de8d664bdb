/** A function that is a straight line on each of its pieces: value + slope·(u − anchor), for low ≤ u < high. */
export interface Piece {
  low: number
  high: number
  value: number
  slope: number
  anchor: number
}

/** The piece that holds u. */
export type Pieces = (u: number) => Piece

/**
 * A system y′ = f(t, y, p) at some parameters. With sensitivities, a vector holds the n states and then
 * Sᵢⱼ = ∂yᵢ/∂pⱼ row by row, and S′ = (∂f/∂y) S + ∂f/∂p.
 */
export interface Flow {
  readonly states: number
  /** The columns of S; 0 without sensitivities. */
  readonly columns: number
  readonly p: Float64Array
  /** Whether f holds t itself. */
  readonly isDriven: boolean
  /** Roughly how many operations the slopes of a whole vector take. */
  readonly cost: number
  /** A state that is negative by less than this counts as 0 where f would have no value. The solver sets it. */
  readonly slack: Float64Array
  /** The jumps and corners in f. Each is held on one piece during a step, which makes f smooth. */
  readonly switches: readonly Pieces[]

  /** The place of the initial values. */
  origin(): number
  /** Places near which f may change quickly. */
  stops(): number[]
  /** Fills the initial states, and S with their derivatives. */
  start(out: Float64Array): void
  /** The derivatives of the origin by the parameters. */
  originSlopes(): Float64Array
  /** Of the states alone. */
  stateSlopes(t: number, y: Float64Array, out: Float64Array): void
  slopes(t: number, y: Float64Array, out: Float64Array): void
  /** ∂f/∂y, row by row. */
  jacobian(t: number, y: Float64Array, out: Float64Array): void
  /** The derivative of `slopes` by t. */
  drift(t: number, y: Float64Array, out: Float64Array): void
  /** Adds to the part S of `vector` how S′ changes when the states move by its first part. */
  addCoupling(t: number, y: Float64Array, vector: Float64Array): void

  /** The argument u of each switch. */
  levels(t: number, y: Float64Array, out: Float64Array): void
  /** Of one switch: ∂u/∂t, then ∂u/∂y, then ∂u/∂p. */
  levelSlopes(index: number, t: number, y: Float64Array): Float64Array
  hold(index: number, piece: Piece): void
}

export const sizeOf = ({ states, columns }: Flow): number => states * (1 + columns)
