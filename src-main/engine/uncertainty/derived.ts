import type { Estimate } from '@shared/contract/result'
import { finiteOrNull, tabulate } from '@shared/numeric/arrays'
import { edgeParameters } from '../minimize/descend'
import { propagate } from './band'
import type { BestFit } from './covariance'

/** g(p) ± √(∇gᵀ C ∇g). Where g does not depend on the fit to first order, that error does not exist. */
export function derivedEstimate(fit: BestFit, name: string): Estimate {
  const { cost, p, covariance } = fit
  const columns = cost.problem.derived.get(name)?.evaluate(p, [], true)
  if (!columns || !Number.isFinite(columns[0][0])) return { value: null, error: null }
  const isFlat = columns.slice(1).every(([slope]) => slope === 0)
  const error = isFlat ? null : finiteOrNull(propagate(covariance, columns)[0])
  return { value: columns[0][0], error, ...(error === null && markIfOpen(fit, columns)) }
}

/** `{ undetermined: true }` for a point of columns f, ∂f/∂p₁, … whose value is arbitrary. A sharp edge is not: it has a range. */
export function markIfOpen(fit: BestFit, columns: readonly Float64Array[], point = 0): Pick<Estimate, 'undetermined'> {
  if (fit.covariance.openDirections.length === 0) return {}
  const edges = edgeParameters(fit.cost.problem)
  const gradient = tabulate(fit.p.length, (j) => (edges.includes(j) ? 0 : columns[j + 1][point]))
  return fit.covariance.leavesOpen(gradient) ? { undetermined: true } : {}
}
