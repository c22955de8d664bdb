/** Lines of typeset formulas, in pieces between which they may break. */
import { formulaLatex } from '../formula/latex'
import type { Expression } from '../formula/syntax'

export type SymbolOf = (name: string) => string

export const joinedPieces = (pieces: readonly string[]): string =>
  pieces.map((piece) => `$\\displaystyle ${piece}$`).join(' ')

function summands(expression: Expression): [sign: string, term: Expression][] {
  const isSum = expression.kind === 'binary' && (expression.operator === '+' || expression.operator === '-')
  return isSum ? [...summands(expression.left), [expression.operator, expression.right]] : [['', expression]]
}

/** With a piece for each term. */
export function lineOf(opening: string, value: Expression, symbolOf: SymbolOf): string {
  const pieces = summands(value).map(([sign, term]) => {
    const latex = formulaLatex(term, symbolOf)
    const needsBrackets =
      (sign !== '' && (latex.startsWith('-') || summands(term).length > 1)) || term.kind === 'relation'
    return `${sign ? `${sign}\\;` : `${opening} `}${needsBrackets ? `\\left(${latex}\\right)` : latex}`
  })
  return joinedPieces(pieces)
}
