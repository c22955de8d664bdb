import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { sum } from '@shared/numeric/arrays'
import { count } from '@shared/words'
import type { LocalModel, Objective } from '../minimize/local-model'
import { isPlain, sourcesOf } from '../problem/check-costs'
import { degreesOfFreedom, type Problem } from '../problem/problem'
import { ConstraintCost } from './constraint-cost'
import { CorrelatedCost } from './correlated-cost'
import { plainWeights } from './point-errors'
import { PoissonCost } from './poisson-cost'
import type { CostTerm } from './term'
import { UnbinnedCost } from './unbinned-cost'
import { WeightedCost } from './weighted-cost'

/** Datasets that a shared source ties together have one joint covariance. */
function groupsOf(problem: Problem): number[][] {
  let groups = problem.datasets.map((_, index) => [index])
  for (const { parts } of problem.sources.filter((source) => !isPlain(source))) {
    const tied = groups.filter((group) => parts.some(({ dataset }) => group.includes(dataset)))
    groups = [...groups.filter((group) => !tied.includes(group)), tied.flat()]
  }
  return groups
}

function termFor(problem: Problem, members: number[]): CostTerm {
  const dataset = problem.datasets[members[0]]
  if (dataset.cost === 'poisson') return new PoissonCost(dataset)
  if (dataset.cost === 'nll') return new UnbinnedCost(dataset)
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
  return new CorrelatedCost(problem, members, within)
}

/** F(p): the datasets and constraints of a problem as one sum. */
export class TotalCost implements Objective {
  readonly lower: Float64Array
  readonly upper: Float64Array
  readonly terms: CostTerm[]
  private readonly ndf: number

  constructor(readonly problem: Problem) {
    this.lower = problem.lower
    this.upper = problem.upper
    this.ndf = Math.max(1, degreesOfFreedom(problem))
    this.terms = [
      ...groupsOf(problem).map((members) => termFor(problem, members)),
      ...problem.constraints.map((constraint) => new ConstraintCost(constraint, problem))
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

  get correlatedTerms(): CorrelatedCost[] {
    return this.terms.filter((term) => term instanceof CorrelatedCost)
  }

  /** Every cost is χ² with a covariance that does not move, so that Gauss-Newton gives the parameters' covariance. */
  get hasConstantWeights(): boolean {
    return (
      this.problem.datasets.every(({ cost }) => cost === 'chi2') &&
      this.problem.sources.every(({ follows }) => follows === 'nothing')
    )
  }

  get isRobust(): boolean {
    return this.problem.datasets.some(({ loss }) => loss !== 'linear')
  }
}
