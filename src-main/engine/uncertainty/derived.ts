import type { Estimate } from '@shared/contract/result'
import { finiteOrNull } from '@shared/numeric/arrays'
import { propagate } from './band'
import type { BestFit } from './covariance'

/** g(p) ± √(∇gᵀ C ∇g). Where g does not depend on the fit to first order, that error does not exist. */
export function derivedEstimate({ cost, p, covariance }: BestFit, name: string): Estimate {
  const columns = cost.problem.derived.get(name)?.evaluate(p, [], true)
  if (!columns || !Number.isFinite(columns[0][0])) return { value: null, error: null }
  const isFlat = columns.slice(1).every(([slope]) => slope === 0)
  return { value: columns[0][0], error: isFlat ? null : finiteOrNull(propagate(covariance, columns)[0]) }
}
