import { splitLocal } from '@shared/contract/groups'
import { scopeOf, type Shared } from '@shared/contract/scope'
import { parseFormula } from '@shared/formula/parse'
import { spelled } from '@shared/formula/spelling'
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

function refuseGroupValue(key: string, known: readonly string[], groupValues: readonly string[]): void {
  const value = splitLocal(key, known)
  if (!value) return
  const labels = groupValues.flatMap((other) => splitLocal(other, [value.name])?.label ?? [])
  if (labels.length === 0)
    throw new InputError(
      `Only a parameter that is not shared has a value to name in each group. Write ${value.name} alone.`
    )
  const advice = didYouMean(value.label, labels) || ` The groups are ${listWords(labels, 12)}.`
  throw new InputError(`No group is called “${value.label}”.${advice}`)
}

/** Refuses a group's value that lacks its quotation marks, which would be read as something else. */
export function checkQuoted(formula: string, groupValues: readonly string[]): void {
  const unquoted = formula.replace(/"[^"]*"/g, '')
  const bare = groupValues.find((key) => unquoted.includes(key) && spelled(key) !== key)
  if (bare) throw new InputError(`Write the value of one group in quotation marks: ${spelled(bare)}.`)
}

/** Refuses the formula of a derived quantity if it names anything but what is `known`, or one of `groupValues`. */
export function checkDerived(
  formula: string,
  known: readonly string[],
  shared: Shared = {},
  groupValues: readonly string[] = []
): void {
  checkQuoted(formula, groupValues)
  const moving = movingState(parseFormula(formula, scopeOf(shared)))
  if (moving !== undefined)
    throw new InputError(`${moving} changes along the curve. Read it at one place, as in ${moving}(10).`)
  const unknown = namesInDerived(formula, known, shared).find(
    (name) => !known.includes(name) && !groupValues.includes(name)
  )
  if (unknown === undefined) return
  refuseGroupValue(unknown, known, groupValues)
  throw new InputError(`“${unknown}” is not a parameter.${didYouMean(unknown, known) || ` Use ${listWords(known)}.`}`)
}
