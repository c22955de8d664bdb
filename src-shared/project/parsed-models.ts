/** The window asks about each model many times for every key, and each dataset on a system reads all of that anew. */
import { parseFormula, type Scope } from '../formula/parse'
import { type Expression, namesIn, type System, systemIn } from '../formula/syntax'

export interface ParsedModel {
  expression: Expression
  /** Variables and parameters. */
  names: readonly string[]
  system?: System
}

const MOST_KEPT = 200
const kept = new Map<string, ParsedModel>()

/** Throws a `FormulaError` that points at the character. */
export function parsedModel(formula: string, scope: Scope = {}): ParsedModel {
  const key = JSON.stringify([formula, scope])
  const known = kept.get(key)
  if (known) return known
  const expression = parseFormula(formula, scope)
  const parsed = { expression, names: namesIn(expression), system: systemIn(expression) }
  if (kept.size >= MOST_KEPT) kept.clear()
  kept.set(key, parsed)
  return parsed
}
