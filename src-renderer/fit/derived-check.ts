import { scopeOf, type Shared } from '@shared/contract/scope'
import { InputError } from '@shared/input-error'
import { namesInModel } from '@shared/project/names'
import { didYouMean, listWords } from '@shared/words'

/** Refuses the formula of a derived quantity if it names anything but what is `known`. */
export function checkDerived(formula: string, known: readonly string[], shared: Shared = {}): void {
  const unknown = namesInModel(formula, scopeOf(shared)).find((name) => !known.includes(name))
  if (unknown !== undefined)
    throw new InputError(`“${unknown}” is not a parameter.${didYouMean(unknown, known) || ` Use ${listWords(known)}.`}`)
}
