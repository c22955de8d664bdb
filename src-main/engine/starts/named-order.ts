/** What the names of two parameters say of their order: Top lies above Bottom, and k_fast above k_slow. */
import type { Problem } from '../problem/problem'

/** The word in the name of the greater, that in the name of the lesser, and what the greater's name must look like. */
const OPPOSITES: [greater: string, lesser: string, form?: RegExp][] = [
  ['top', 'bottom'],
  ['top', 'bot'],
  ['max', 'min'],
  ['maximum', 'minimum'],
  ['upper', 'lower'],
  ['high', 'low'],
  ['hi', 'lo'],
  ['fast', 'slow', /^(k|r|lambda|λ|gamma|γ)/],
  ['slow', 'fast', /^(t|τ|half)/],
  // Absorption and elimination can change places, and the first is the faster for nearly all drugs.
  ['a', 'e', /^k_?a$/],
  ['a', 'el', /^k_?a$/],
  ['a', '10', /^k_?a$/]
]

export type OrderedPair = readonly [greater: number, lesser: number]

/** Start values that say the opposite override the names. */
export function namedOrder({ free, start }: Pick<Problem, 'free' | 'start'>): OrderedPair[] {
  const names = free.map((name) => name.toLowerCase())
  return names.flatMap((name, greater) =>
    OPPOSITES.flatMap(([word, opposite, form]): OrderedPair[] => {
      const lesser =
        name.includes(word) && (form?.test(name) ?? true) ? names.indexOf(name.replace(word, opposite)) : -1
      return lesser < 0 || start[greater] < start[lesser] ? [] : [[greater, lesser]]
    })
  )
}

export const isReversed = (p: Float64Array, [greater, lesser]: OrderedPair): boolean => p[greater] < p[lesser]
