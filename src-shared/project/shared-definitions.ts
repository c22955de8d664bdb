/** A fit's shared definitions, where a formula must stand without them. */
import { scopeOf, type Shared } from '../contract/scope'
import { parseFormula } from '../formula/parse'
import { definitionsIn } from '../formula/syntax'
import { isSymbol, tokenize } from '../formula/tokenize'
import type { Data } from './project'

/** The formula after the definitions, if it uses any. Without `data` it is a derived quantity. */
export function standingAlone(formula: string, shared: Shared, data?: Data): string {
  const { definitions } = shared
  if (!definitions || formula === '') return formula
  const used = definitionsIn(parseFormula(formula, scopeOf(shared, data)))
  const last = tokenize(definitions).at(-2)
  if (!last || used.every(({ place }) => place.source !== 'Definitions')) return formula
  // Without the semicolon, a formula that opens with a sign could carry on the last definition.
  const end = last.position + last.length
  return `${definitions.slice(0, end)}${isSymbol(last, ';') ? '' : ';'}${definitions.slice(end).trimEnd()}\n${formula}`
}
