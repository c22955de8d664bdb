import type { Place } from '../formula-error'
import type { Expression } from '../syntax'
import type { Token } from '../tokenize'

/** The text that a statement of a system stands in. */
export interface Source {
  placeOf(token: Token): Place
  fail(reason: string, token: Token): never
  /** Reads some of its tokens as a formula. */
  valueOf(tokens: readonly Token[]): Expression
}
