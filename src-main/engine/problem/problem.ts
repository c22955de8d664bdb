import type { CostName, LossName, Method, Weighting, XValues } from '@shared/contract/request'
import type { Warning } from '@shared/contract/result'
import type { Model } from '../kernel/model'
import type { Cholesky } from '../linalg/cholesky'
import type { Objective } from '../minimize/local-model'

/** A request after checking: every row usable, every formula compiled, every name resolved. */
export interface Problem {
  /** Every parameter, in the order in which the formulas first name them. */
  names: string[]
  fixed: ReadonlyMap<string, number>
  /** The names behind a parameter vector p, and behind the three arrays that follow. */
  free: string[]
  /** NaN where the user gave none. */
  start: Float64Array
  lower: Float64Array
  upper: Float64Array
  /** The limits, narrowed to where the model has its meaning. */
  domain: { lower: Float64Array; upper: Float64Array }
  /** The user's, where the domain has taken their place. */
  ownLimits?: Problem['domain']
  datasets: Dataset[]
  sources: Source[]
  constraints: Constraint[]
  derived: ReadonlyMap<string, Model>
  /** There are no uncertainties, so the scatter of the points stands in for them. */
  scaled: boolean
  method: Method
  seed: number
  warnings: Warning[]
  idleReactions?: IdleReactions[]
  /** Where its datasets are those of groups, how many groups the whole fit has and what is fitted for all. */
  grouping?: { count: number; shared: readonly string[] }
  rest?: Rest
}

/** The groups of a fit that a problem does not hold itself. They act on it through the shared parameters alone. */
export interface Rest {
  /** Their cost over the shared parameters. */
  objective: Objective
  /** The places of those in p. */
  sharedAt: readonly number[]
  /** What they add to the degrees of freedom. */
  ndf: number
}

/** Reactions that lack a reactant from the start. */
export interface IdleReactions {
  /** The names in their rates. */
  rates: string[]
  /** Sentences that follow another. */
  advice: string
}

export interface Dataset {
  name: string
  kind: 'xy' | 'indexed' | 'histogram' | 'unbinned'
  cost: Exclude<CostName, 'gauss_approximation'>
  /** The Gaussian approximation to Poisson counts: `chi2`, with a source whose variance is the expected count. */
  approximatesCounts?: boolean
  loss: LossName
  lossScale: number
  /** In place of uncertainties: how the weights follow the model. */
  weighting?: Weighting
  /** What an x uncertainty means. Unstated, it is `set`. */
  xValues?: XValues
  /** One model, or one for each point of an indexed dataset. */
  models: Model[]
  /** One column for each variable: bin centres for a histogram, the values themselves for unbinned data. */
  x: Float64Array[]
  /** What the model is compared with; empty for unbinned data. */
  y: Float64Array
  /** The row of the request that each point came from, where some were left out. */
  rows?: readonly number[]
  /** The edges of the bins; for unbinned data, panels that cover its range. */
  edges?: Float64Array
  /** What multiplies a histogram's integrals. */
  entries: number
  normalize: boolean
  /** Complex data are two datasets. The imaginary parts follow all datasets of the request. */
  complex?: ComplexPart
  /** The model is F of 0 = F(x, y). Both coordinates are then in `x`, with sources on each, and `y` is 0. */
  isImplicit?: boolean
}

export interface ComplexPart {
  isImaginary: boolean
  /** The index of the other part. */
  other: number
  /** |f|, to which a relative uncertainty refers. */
  modulus: Model
}

/** Sᵢⱼ = tᵢ tⱼ ρᵢⱼ, with t = `size` times what `follows` names. */
export interface Source {
  /** `inverse` is 1/size, kept once it has been computed. */
  parts: { dataset: number; size: Float64Array; inverse?: Float64Array }[]
  /** `counts` is √model, the Poisson scatter; `modulus` is that of a complex model; a number is the slope by that variable, for an x source. */
  follows: 'nothing' | 'model' | 'modulus' | 'counts' | number
  /** One ρ between all points, or a full matrix over the joined parts. */
  correlation: number | Float64Array[]
  /** For a y source relative to the data: the root mean square of its relative sizes. */
  shareOfData?: number
}

export interface Constraint {
  names: string[]
  means: Float64Array
  covariance: Cholesky
}

export function pointCount(dataset: Dataset): number {
  return dataset.x[0].length
}

export function rowOf(dataset: Dataset, point: number): number {
  return dataset.rows?.[point] ?? point
}

/** What a relative uncertainty refers to: y, or for complex data the modulus. */
export function magnitudesOf(datasets: readonly Dataset[], index: number): Float64Array {
  const { y, complex } = datasets[index]
  return complex ? y.map((value, i) => Math.hypot(value, datasets[complex.other].y[i])) : y
}

/** How many the request has. */
export const datasetCount = ({ datasets }: Pick<Problem, 'datasets'>): number =>
  datasets.filter(({ complex }) => !complex?.isImaginary).length

/** ` of "name"`, where there is more than one dataset or part to tell apart. */
export function ofDataset(problem: Pick<Problem, 'datasets'>, { name, complex }: Dataset): string {
  const part = complex ? ` of the ${complex.isImaginary ? 'imaginary' : 'real'} part` : ''
  return part + (datasetCount(problem) > 1 ? ` of "${name}"` : '')
}

/** points − free parameters + constrained quantities */
export function degreesOfFreedom(problem: Problem): number {
  const points = problem.datasets.reduce((total, dataset) => total + pointCount(dataset), 0)
  const own = problem.constraints.reduce((total, { names }) => total + names.length, points - problem.free.length)
  return own + (problem.rest?.ndf ?? 0)
}

export function modelsOf({ datasets }: Problem): Model[] {
  return datasets.flatMap(({ models }) => models)
}

export const isWeighted = ({ datasets }: Problem): boolean => datasets[0].weighting !== undefined

/** Whether some model holds a differential equation. */
export const isDynamic = ({ datasets }: Problem): boolean => datasets.some(({ models }) => models[0].isDynamic)
