/** A formula is fitted again after each edit of its data or settings, so the last few stay parsed. */
import { parseFormula, type Scope } from '@shared/formula/parse'
import type { Expression } from '@shared/formula/syntax'

const MOST_KEPT = 64
const kept = new Map<string, Expression>()

export function parsed(formula: string, scope: Scope): Expression {
  const key = JSON.stringify([formula, scope])
  const expression = kept.get(key) ?? parseFormula(formula, scope)
  if (kept.size >= MOST_KEPT) kept.clear()
  kept.set(key, expression)
  return expression
}
