import fc from 'fast-check'
import { InputError } from '@shared/input-error'

export const FUZZ = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 300) }
/** A long run needs more time than a test usually has. */
export const FUZZ_TIMEOUT = 120_000 + 100 * FUZZ.numRuns

/** Undefined where the input is refused; any other error fails the test. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

export function mutatedText(text: string, pieces: string[]): fc.Arbitrary<string> {
  const edit = fc.tuple(fc.noBias(fc.nat(text.length)), fc.nat(8), fc.constantFrom('', ...pieces))
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut), text))
}

type Branch = Record<string, unknown>

function placesIn(value: unknown): [Branch, string][] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return []
  // Long lists of numbers would draw all the edits to themselves.
  const entries = Object.entries(value).slice(0, Array.isArray(value) && typeof value[0] === 'number' ? 2 : Infinity)
  return entries.flatMap(([key, inner]): [Branch, string][] => [[value as Branch, key], ...placesIn(inner)])
}

const ODD_VALUES = [
  undefined,
  null,
  true,
  0,
  -1,
  0.5,
  3,
  1e30,
  1e308,
  -1e308,
  1e-320,
  '',
  'x',
  '__proto__',
  'constructor',
  '$',
  [],
  [[]],
  [0],
  {},
  { toString: 1 }
]

/** The tree with a few of its values replaced, by odd ones or by others of the same type from the tree. */
export function mutatedTree(tree: unknown): fc.Arbitrary<unknown> {
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat()), fc.boolean())
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const copy = structuredClone(tree)
    for (const [at, choice, isOdd] of edits) {
      const places = placesIn(copy)
      const [branch, key] = places[at % places.length]
      const values = isOdd
        ? ODD_VALUES
        : places.map(([other, name]) => other[name]).filter((value) => typeof value === typeof branch[key])
      branch[key] = structuredClone(values[choice % values.length])
    }
    return copy
  })
}
