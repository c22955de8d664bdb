import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { sum } from '@shared/numeric/arrays'
import { count } from '@shared/words'
import type { LocalModel, Objective } from '../minimize/local-model'
import { isMeasured, isPlain, sourcesOf, tiedGroups } from '../problem/check-costs'
import { degreesOfFreedom, isWeighted, type Problem } from '../problem/problem'
import { ConstraintCost } from './constraint-cost'
import { CorrelatedCost } from './correlated-cost'
import { JoinedPoints } from './joined-points'
import { MeasuredCost } from './measured-x/measured-cost'
import { ModelWeightedCost } from './model-weighted-cost'
import { plainWeights } from './point-errors'
import { PoissonCost } from './poisson-cost'
import { RestCost } from './rest-cost'
import type { CostTerm } from './term'
import { UnbinnedCost } from './unbinned-cost'
import { WeightedCost } from './weighted-cost'

function termFor(problem: Problem, members: number[]): CostTerm {
  const dataset = problem.datasets[members[0]]
  if (dataset.cost === 'poisson') return new PoissonCost(dataset)
  if (dataset.cost === 'nll') return new UnbinnedCost(dataset)
  if (dataset.weighting) return new ModelWeightedCost(dataset)
  const sources = [...new Set(members.flatMap((member) => sourcesOf(problem.sources, member)))]
  if (sources.every(isPlain)) return new WeightedCost(dataset, plainWeights(problem, members[0]))
  const points = sum(members.map((member) => problem.datasets[member].y.length))
  if (points > LIMITS.matrixSize && sources.some(({ correlation }) => typeof correlation !== 'number')) {
    throw new InputError(
      `A covariance matrix and shared uncertainties tie ${count(points, 'point')} together, and the limit is ${LIMITS.matrixSize}. Use a common correlation in place of the matrix.`
    )
  }
  const within = sources.map((source) => ({
    ...source,
    parts: source.parts.filter((part) => members.includes(part.dataset))
  }))
  const joined = new JoinedPoints(problem, members, within)
  return isMeasured(problem, members) ? new MeasuredCost(joined) : new CorrelatedCost(joined)
}

/** F(p): the datasets and constraints of a problem as one sum. */
export class TotalCost implements Objective {
  readonly lower: Float64Array
  readonly upper: Float64Array
  readonly terms: CostTerm[]
  readonly precision: number
  private readonly ndf: number

  constructor(readonly problem: Problem) {
    this.lower = problem.lower
    this.upper = problem.upper
    this.precision = Math.max(...problem.datasets.map(({ models }) => models[0].precision))
    this.ndf = Math.max(1, degreesOfFreedom(problem))
    this.terms = [
      ...tiedGroups(problem).map((members) => termFor(problem, members)),
      ...problem.constraints.map((constraint) => new ConstraintCost(constraint, problem)),
      ...(problem.rest ? [new RestCost(problem.rest)] : [])
    ]
  }

  value(p: Float64Array): number {
    return this.linearize(p)
  }

  linearize(p: Float64Array, local?: LocalModel): number {
    let total = 0
    for (const term of this.terms) total += term.evaluate(p, local)
    return Number.isFinite(total) ? total : Infinity
  }

  unit(value: number): number {
    return this.problem.scaled ? value / this.ndf : 1
  }

  goodness(p: Float64Array): number {
    return sum(this.terms.map((term) => term.goodness(p)))
  }

  /** The terms whose covariance is more than constant, independent σ. */
  get correlatedTerms(): (CorrelatedCost | MeasuredCost)[] {
    return this.terms.filter((term) => term instanceof CorrelatedCost || term instanceof MeasuredCost)
  }

  get measuredTerms(): MeasuredCost[] {
    return this.terms.filter((term) => term instanceof MeasuredCost)
  }

  /** Undefined unless the dataset is fitted by orthogonal distance. */
  measuredTermOf(dataset: number): MeasuredCost | undefined {
    return this.measuredTerms.find(({ points }) => points.members.includes(dataset))
  }

  /** The datasets that are fitted by Pearson's χ², which is no likelihood. */
  get pearsonDatasets(): number[] {
    return this.terms.flatMap((term) => (term instanceof CorrelatedCost && term.isPearson ? term.points.members : []))
  }

  /** The weights follow the model or its slope, so a curve can lower the cost by inflating them. */
  get hasMovingCovariance(): boolean {
    return this.problem.sources.some(({ follows }) => follows !== 'nothing')
  }

  /** Every term is a sum of squares, so that Gauss-Newton gives the parameters' covariance. */
  get isSumOfSquares(): boolean {
    return (
      this.problem.datasets.every(({ cost }) => cost === 'chi2') &&
      !this.terms.some((term) => term instanceof CorrelatedCost && term.moves)
    )
  }

  /** Every cost is χ² with a covariance that does not move. */
  get hasConstantWeights(): boolean {
    return this.isSumOfSquares && !this.hasMovingCovariance && !isWeighted(this.problem)
  }

  get isRobust(): boolean {
    return this.problem.datasets.some(({ loss }) => loss !== 'linear')
  }
}
