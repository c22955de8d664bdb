import { InputError } from '../input-error'
import { FUNCTIONS, type Operation } from './functions/table'

/** Functions whose names people also give to parameters and columns. */
const ALSO_NAMES = ['gamma', 'min', 'max', 'step', 'abs']

export const isOnlyFunction = (name = ''): boolean => FUNCTIONS.has(name) && !ALSO_NAMES.includes(name)

export type Operator = '+' | '-' | '*' | '/' | '^'

/** A formula as it was written. Printers read this; numbers come from the graph built from it. */
export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'pi' }
  | { kind: 'name'; name: string; position: number }
  | { kind: 'negate'; operand: Expression }
  | { kind: 'binary'; operator: Operator; left: Expression; right: Expression }
  | { kind: 'call'; name: Operation; args: Expression[] }

export class FormulaError extends InputError {
  /** `position` counts UTF-16 units from 0; messages count from 1. */
  constructor(
    readonly reason: string,
    readonly formula: string,
    readonly position: number,
    readonly length = 1
  ) {
    super(`Formula, character ${position + 1}: ${reason}`)
  }

  /** The stretch of the formula around the fault, with carets under it, for a terminal. */
  pointer(): string {
    const from = Math.max(0, this.position - 60)
    const shown = this.formula.slice(from, this.position + 40).replace(/\s/g, ' ')
    return `  ${shown}\n  ${' '.repeat(this.position - from)}${'^'.repeat(Math.min(this.length, 40))}`
  }
}

export function childrenOf(expression: Expression): Expression[] {
  if (expression.kind === 'negate') return [expression.operand]
  if (expression.kind === 'binary') return [expression.left, expression.right]
  return expression.kind === 'call' ? expression.args : []
}

/** Variables and parameters, in the order in which the formula first names them. */
export function namesIn(expression: Expression): string[] {
  const names = new Set<string>()
  const visit = (part: Expression): void => {
    if (part.kind === 'name') names.add(part.name)
    childrenOf(part).forEach(visit)
  }
  visit(expression)
  return [...names]
}

/** How tightly an expression binds: sum 1, product 2, sign 3, power 4, anything closed 5. */
export function precedenceOf(expression: Expression): number {
  if (expression.kind === 'negate') return 3
  return expression.kind === 'binary' ? { '+': 1, '-': 1, '*': 2, '/': 2, '^': 4 }[expression.operator] : 5
}
