/** A derived quantity reads the states that were fitted, with the equations and initial values in the datasets' own models. */
import type { FitRequest } from '@shared/contract/request'
import { scopeOf } from '@shared/contract/scope'
import { parseFormula } from '@shared/formula/parse'
import { type Expression, systemIn } from '@shared/formula/syntax'
import { hasSystem, ordersIn, withOpeningOf } from '@shared/formula/system/outline'

/** For each dataset with a system, the shared definitions and all that its model adds to them. */
function systemsOf({ datasets, definitions }: FitRequest): string[] {
  const texts = datasets.flatMap(({ model }) =>
    typeof model === 'string' && ordersIn(definitions, model).size > 0 ? withOpeningOf(definitions, model) : []
  )
  return [...new Set(texts)]
}

/** One for each system that the formula can mean. */
export function derivedExpressions(formula: string, request: FitRequest): Expression[] {
  const scope = scopeOf(request)
  const systems = hasSystem(formula) ? [] : systemsOf(request)
  const readings = systems.map((definitions) => parseFormula(formula, { ...scope, definitions })).filter(systemIn)
  return readings.length > 0 ? readings : [parseFormula(formula, scope)]
}
