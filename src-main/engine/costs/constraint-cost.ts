import { dot, tabulate } from '@shared/numeric/arrays'
import type { LocalModel } from '../minimize/local-model'
import type { Constraint, Problem } from '../problem/problem'
import { type CostTerm, LOG_TWO_PI } from './term'

/** (q − means)ᵀ covariance⁻¹ (q − means) for the constrained parameters q. */
export class ConstraintCost implements CostTerm {
  constructor(
    private readonly constraint: Constraint,
    private readonly problem: Pick<Problem, 'free' | 'fixed'>
  ) {}

  evaluate(p: Float64Array, local?: LocalModel): number {
    const { names, means, covariance } = this.constraint
    const { free, fixed } = this.problem
    const residuals = covariance.forward(
      means.map((mean, i) => mean - (fixed.get(names[i]) ?? p[free.indexOf(names[i])]))
    )
    const value = dot(residuals, residuals)
    if (local) {
      const columns = free.map((name) => covariance.forward(tabulate(names.length, (i) => Number(names[i] === name))))
      local.absorb([residuals, ...columns], names.length)
    }
    return value
  }

  goodness(p: Float64Array): number {
    return this.evaluate(p)
  }

  constant(): number {
    return this.constraint.covariance.logDeterminant + this.constraint.names.length * LOG_TWO_PI
  }
}
