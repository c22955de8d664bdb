/** Hints for a name that is not known. One that is near ours may well be another function, as sinhc is near sinh. */
import { closestWord } from '../words'

/** Other programs have these, and they pass for a slip. */
const OTHER_FUNCTIONS =
  /^(a|arc|ar)(cot|sec|csc)h?$|^(erfi|erfcinv|expi|ei|airybi|betainc|ellipf|zeta|fmod|trunc|log3)$/i

export const isOtherFunction = (name: string): boolean => OTHER_FUNCTIONS.test(name)

const sortedLetters = (word: string): string => [...word].sort().join('')
const undoubled = (word: string): string => word.replace(/(\p{L})\1/gu, '$1')
const outline = (word: string): string => `${word.at(0)}${word.replace(/[^\dh]/g, '')}${word.at(-1)}`

/** Letters swapped or doubled, or a fault inside. Related functions differ at an end, in a digit or by an h. */
function isSlip(typed: string, known: string): boolean {
  return (
    sortedLetters(typed) === sortedLetters(known) ||
    undoubled(typed) === undoubled(known) ||
    outline(typed) === outline(known)
  )
}

export function meantFunction(typed: string, known: Iterable<string>): string | undefined {
  const slips = [...known].filter((name) => isSlip(typed.toLowerCase(), name.toLowerCase()))
  return isOtherFunction(typed) ? undefined : closestWord(typed, slips)
}
