import { InputError } from '../input-error'
import { didYouMean } from '../words'
import { formulaLatex } from './latex'
import { LIBRARY } from './library-entries'
import { type Background, BACKGROUNDS, type LibraryEntry, type ModelText } from './library-entry'
import { parseFormula } from './parse'

export interface LibraryModel extends ModelText {
  entry: LibraryEntry
  /** The full name, as in "gaussian:2:linear". */
  name: string
  order: number
  background: Background
  latex: string
}

const NAMED_DEGREES = new Map([
  ['constant', 'polynomial:0'],
  ['quadratic', 'polynomial:2'],
  ['parabola', 'polynomial:2'],
  ['cubic', 'polynomial:3']
])
const ENTRIES = new Map(
  LIBRARY.flatMap((entry) => [entry.id, ...(entry.aliases ?? [])].map((name) => [name, entry] as const))
)

export function buildModel(
  entry: LibraryEntry,
  order = entry.order?.initial ?? 0,
  background: Background = 'constant'
): LibraryModel {
  if (entry.order && (order < entry.order.least || order > entry.order.most)) {
    throw new InputError(
      `The model ${entry.id} takes a number from ${entry.order.least} to ${entry.order.most}, as in ${entry.id}:${entry.order.initial}.`
    )
  }
  const text = entry.build(order, background)
  const name = [entry.id, ...(entry.order ? [order] : []), ...(entry.hasBackground ? [background] : [])].join(':')
  const latex = formulaLatex(parseFormula(text.formula, { isComplex: entry.describes === 'complex' }))
  return { ...text, entry, name, order, background, latex }
}

/** A model by name, as in "line", "poly3" or "gaussian:2:linear"; undefined for anything else, such as a formula. */
export function libraryModel(text: string): LibraryModel | undefined {
  const typed = text
    .trim()
    .toLowerCase()
    .replace(/[_\s–]+/g, '-')
  const name = NAMED_DEGREES.get(typed) ?? typed
  const [, id = '', order, background] = ENTRIES.has(name)
    ? ['', name]
    : (/^([a-z-]*[a-z])(?:[:-]?(\d+))?(?::([a-z]+))?$/.exec(name) ?? [])
  const entry = ENTRIES.get(id)
  if (!entry || (order !== undefined && !entry.order)) return undefined
  const known = BACKGROUNDS.find((option) => option === background)
  if (background !== undefined && !(known && entry.hasBackground)) {
    throw new InputError(
      entry.hasBackground
        ? `"${background}" is no background. Use ${BACKGROUNDS.join(', ')}.`
        : `The model ${entry.id} takes no background. Remove ":${background}".`
    )
  }
  return buildModel(entry, order === undefined ? undefined : Number(order), known)
}

/** A long bare word is a misspelt model far more often than the name of a constant to be fitted. */
export function refuseUnknownModelName(text: string): void {
  if (!/^[a-z][a-z_]{3,}(-[a-z]{3,})*\d*(:\w+)*$/i.test(text.trim())) return
  throw new InputError(
    `"${text}" is neither a model of the library nor a formula in x.${didYouMean(text, ENTRIES.keys())} "fitwright models" lists the library.`
  )
}
