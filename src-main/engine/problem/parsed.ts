/** A formula is fitted again after each edit of its data or settings, so what is read from the last few is kept. */
import { notesOnSpelling, parseFormula, type Scope } from '@shared/formula/parse'
import { type Expression, namesIn, systemIn } from '@shared/formula/syntax'

const MOST_KEPT = 64

function keptByText<Args extends unknown[], T>(read: (...args: Args) => T): (...args: Args) => T {
  const kept = new Map<string, T>()
  return (...args) => {
    const key = JSON.stringify(args)
    const value = kept.get(key) ?? read(...args)
    if (kept.size >= MOST_KEPT) kept.clear()
    kept.set(key, value)
    return value
  }
}

function keptByExpression<T>(read: (expression: Expression) => T): (expression: Expression) => T {
  const kept = new WeakMap<Expression, { value: T }>()
  return (expression) => {
    const entry = kept.get(expression) ?? { value: read(expression) }
    kept.set(expression, entry)
    return entry.value
  }
}

export const parsed = keptByText((formula: string, scope: Scope) => parseFormula(formula, scope))
export const spellingNotesOf = keptByText(notesOnSpelling)
export const namesOf = keptByExpression<readonly string[]>(namesIn)
export const systemOf = keptByExpression(systemIn)
