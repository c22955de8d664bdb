/** Writes what a parameter such as PI or bx was meant to be. */
import { scopeOf } from '@shared/contract/scope'
import { FormulaError } from '@shared/formula/formula-error'
import { likelyMeaning } from '@shared/formula/likely-meaning'
import { parseFormula, type Scope } from '@shared/formula/parse'
import { childrenOf, type Expression, formulasOf, namesIn } from '@shared/formula/syntax'
import { isName, isSymbol, type Token, tokenize } from '@shared/formula/tokenize'
import { LIMITS } from '@shared/limits'
import type { Fit } from '@shared/project/project'
import { withFormulas } from './formulas'

export interface Meant {
  name: string
  formula: string
}

function parsed(text: string, scope: Scope): Expression[] {
  try {
    return [parseFormula(text, scope)]
  } catch (error) {
    if (error instanceof FormulaError) return []
    throw error
  }
}

/** The ranks at which the name is a parameter, and no argument of a function or variable of a sum. */
function freeRanks(expressions: readonly Expression[], name: string): number[] {
  const parts = new Set(expressions)
  for (const part of parts) {
    if (part.kind === 'defined') parts.add(part.definition.body)
    if (part.kind === 'state') for (const formula of formulasOf(part.system)) parts.add(formula)
    const isBound = part.kind === 'loop' && part.variable === name
    for (const child of childrenOf(part).slice(Number(isBound))) parts.add(child)
  }
  return [...parts].flatMap((part) => (part.kind === 'name' && part.name === name ? part.rank : []))
}

/** The last token of a name and its simple power: the square in 1/cx^2 belongs to x, below the bar. */
function endOfPower(tokens: readonly Token[], at: number): Token {
  const [name, mark, exponent, next] = tokens.slice(at, at + 4)
  if (mark.kind === 'superscript') return mark
  const isSimple = isSymbol(mark, '^') && (exponent.kind === 'number' || isName(exponent)) && !isSymbol(next, '(', '^')
  return isSimple ? exponent : name
}

function rewritten(text: string, positions: readonly number[], formula: string): string {
  const tokens = tokenize(text)
  const edits = tokens.flatMap((token, n) => {
    if (!positions.includes(token.position)) return []
    const end = token.position + token.length
    const before = tokens.slice(0, n).filter((other) => !isSymbol(other, '-', '+'))
    const needsBrackets = formula.includes('*') && isSymbol(before.at(-1), '/', '^')
    if (!needsBrackets) return { from: token.position, to: end, insert: formula }
    const last = endOfPower(tokens, n)
    const closing = last.position + last.length
    return [
      { from: token.position, to: end, insert: `(${formula}` },
      { from: closing, to: closing, insert: ')' }
    ]
  })
  return edits
    .sort((a, b) => a.from - b.from)
    .reduceRight((so, { from, to, insert }) => so.slice(0, from) + insert + so.slice(to), text)
}

export function withMeaning(fit: Fit, { name, formula }: Meant): Fit {
  const { request } = fit
  const models = request.datasets.flatMap(({ model, data }) =>
    [model].flat().flatMap((text) => parsed(text, scopeOf(request, data)))
  )
  // A name's rank is its position, and those in the definitions follow the longest formula.
  const inDefinitions = freeRanks(models, name).map((rank) => rank - LIMITS.formulaLength)
  return withFormulas(fit, (text, scope) => {
    const positions = scope ? freeRanks(parsed(text, scope), name) : inDefinitions
    return positions.length > 0 ? rewritten(text, positions, formula) : text
  })
}

/** a + bx never reaches the engine, since it has no variable. Its refusal names the likely meaning. */
export function meantInRefusal({ request }: Fit, refusal: string): Meant | undefined {
  const names = request.datasets.flatMap(({ model, data }) =>
    parsed(String(model), scopeOf(request, data)).flatMap(namesIn)
  )
  const meanings = names.flatMap((name) => likelyMeaning([name], ['x'], true) ?? [])
  const { name, formula } = meanings.find(({ advice }) => refusal.includes(advice)) ?? {}
  return name && formula ? { name, formula } : undefined
}
