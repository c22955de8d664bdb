import { scopeOf, type Shared } from '@shared/contract/scope'
import { parseFormula } from '@shared/formula/parse'
import { childrenOf, type Expression, primed } from '@shared/formula/syntax'
import { InputError } from '@shared/input-error'
import { namesInDerived } from '@shared/project/names'
import { didYouMean, listWords } from '@shared/words'

/** A state with no place. Within an integral, it may run with the variable of that. */
function movingState(part: Expression): string | undefined {
  if (part.kind === 'state' && part.args.length === 0) return primed(part.name, part.primes)
  const inner = part.kind === 'loop' ? [] : childrenOf(part)
  return inner.map(movingState).find((name) => name !== undefined)
}

/** Refuses the formula of a derived quantity if it names anything but what is `known`. */
export function checkDerived(formula: string, known: readonly string[], shared: Shared = {}): void {
  const moving = movingState(parseFormula(formula, scopeOf(shared)))
  if (moving !== undefined)
    throw new InputError(`${moving} changes along the curve. Read it at one place, as in ${moving}(10).`)
  const unknown = namesInDerived(formula, known, shared).find((name) => !known.includes(name))
  if (unknown !== undefined)
    throw new InputError(`“${unknown}” is not a parameter.${didYouMean(unknown, known) || ` Use ${listWords(known)}.`}`)
}
