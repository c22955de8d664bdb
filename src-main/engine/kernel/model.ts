import type { Graph, Node } from '@shared/formula/graph'
import type { Sketch } from '@shared/formula/sketch'
import type { OverflowRisk } from '@shared/formula/wide-range'
import type { Kernel, RawKernel, Summer } from './kernel'

/** How a model is put together. Only the search for start values reads it, and lint keeps it so. */
export interface Structure {
  graph: Graph
  root: Node
  /** Where the nodes hide the scales of the model, a formula that shows them. */
  sketch?: () => Sketch | undefined
}

/** A pass over the points that adds up a cost, its gradient and JᵀJ. */
export interface FusedSums {
  summer: Summer
  /** Whether a part of the formula may overflow where the whole does not, which this pass does not mend. */
  risk: OverflowRisk
}

/** A function of some variables and the free parameters, as costs, errors and views see it: values and derivatives. */
export interface Model {
  readonly variables: readonly string[]
  readonly parameters: readonly string[]
  readonly structure: Structure
  /** Whether all parameters enter linearly together. */
  readonly isLinear: boolean
  readonly isLinearInVariables: boolean
  /** The curve or its slope jumps somewhere. */
  readonly hasKinks: boolean
  readonly oscillates: boolean
  /** It takes routines, such as integrals, which keep what they have worked out for as long as p stays. */
  readonly isCostly: boolean
  /** It holds such a routine, or a measured curve. */
  readonly hasConstructs: boolean
  /** It holds a state of a differential equation. */
  readonly isDynamic: boolean
  /** The share by which a value may err, where that is more than rounding. Otherwise 0. */
  readonly precision: number
  /** The parameters that are rate constants of reactions, or initial amounts of their species. */
  readonly amounts: readonly string[]

  /** Where the initial values of its system stand. NaN if it has none. */
  originAt(p: Float64Array): number
  dependsOn(names: readonly string[]): boolean
  isLinearIn(names: readonly string[]): boolean
  /** Whether a parameter moves a wave, a kink or a jump, and so makes minima that are many or sharp. */
  isRoughIn(name: string): boolean
  /** Whether a parameter does nothing but place a jump. */
  hasNoSlopeBy(name: string): boolean

  /** Fills f, and with `gradient` also ∂f/∂p for each parameter. */
  kernel(gradient: boolean): Kernel
  /** Fills f, and ∂f/∂x for each variable. */
  kernelWithSlopes(): Kernel
  /** Fills f and its derivatives by the named symbols. */
  compile(by: readonly string[]): Kernel
  /** Fills f for columns of parameters, at one point that takes the place of p. */
  kernelOverParameters(): RawKernel
  /** For least squares, over the variables, y and 1/σ; or for Σ ln f. Undefined where there is no such pass. */
  fusedSums(cost: 'squares' | 'logarithms'): FusedSums | undefined
  /** Allocates its columns, so it serves outside the hot loops. */
  evaluate(p: Float64Array, x: readonly Float64Array[], gradient?: boolean): Float64Array[]

  /** ∂f/∂x for one variable. */
  slope(variable: number): Model
  /** The terms of a sum, with their signs and common factors. Anything else is its own single term. */
  summands(): Model[]
  /** For each place where the curve jumps, a function that changes sign there. */
  edges(): Model[]
  /** For an integral or its like that has no value at a point: where it was typed, and why. */
  failureAt(p: Float64Array, x: readonly Float64Array[]): string | undefined
  /** Whether some part of the formula nears the end of the range of doubles at these points. */
  overflowsAt(p: Float64Array, x: readonly Float64Array[]): boolean
}

/** As many of the candidates as enter all the models linearly together; earlier ones are preferred. */
export function linearSubset(models: readonly Model[], candidates: readonly string[]): string[] {
  const linear: string[] = []
  for (const name of candidates) if (models.every((model) => model.isLinearIn([...linear, name]))) linear.push(name)
  return linear
}
