/** The simpler model of an F test as the user types it: "c = 0; a = b; A[one] = A[other]". */
import { splitLocal } from '@shared/contract/groups'
import { InputError } from '@shared/input-error'
import { parseTypedNumber } from '@shared/table/cell'
import { didYouMean } from '@shared/words'
import { requireNumber } from '../ui/typed-numbers'

export type Held = Record<string, number | string>

export interface Holdable {
  names: readonly string[]
  local: readonly string[]
  labels: readonly string[]
}

/** Within its brackets, a label may hold any sign. */
const SIDE = String.raw`([^=;[]*?(?:\[.*?\])?)`
const EQUATION = new RegExp(String.raw`[\s;]*${SIDE}\s*=\s*${SIDE}\s*(?:;[\s;]*|,\s+|$)`, 'gy')

export const heldText = (held: Held = {}): string =>
  Object.entries(held)
    .map(([name, value]) => `${name} = ${value}`)
    .join('; ')

function isParameter(text: string, { names, local, labels }: Holdable): boolean {
  if (names.includes(text)) return true
  const own = splitLocal(text, names)
  if (!own) return false
  if (!local.includes(own.name)) throw new InputError(`${own.name} is shared by all groups. Write it without a label.`)
  if (!labels.includes(own.label))
    throw new InputError(`There is no group “${own.label}”.${didYouMean(own.label, labels)}`)
  return true
}

export function readHeld(text: string, known: Holdable): Held {
  const last = known.names.at(-1)
  const complaint = `Name a parameter and its value, as in ${last} = 0, or another parameter that it equals. Separate several by semicolons.`
  const equations = [...text.matchAll(EQUATION)]
  const rest = text.slice(equations.reduce((length, [whole]) => length + whole.length, 0))
  if (/[^\s;]/.test(rest)) throw new InputError(complaint)
  const held = new Map<string, number | string>()
  for (const [, name, value] of equations) {
    if (!isParameter(name, known) || value === '') throw new InputError(complaint)
    if (held.has(name)) throw new InputError(`${name} is held twice. Put each parameter on the left only once.`)
    if (name === value) throw new InputError(`${name} always equals itself. Name another parameter, or a number.`)
    const isNamed = isParameter(value, known)
    if (!isNamed && /^\p{L}/u.test(value) && parseTypedNumber(value) === undefined)
      throw new InputError(`“${value}” is neither a number nor a parameter.${didYouMean(value, known.names)}`)
    held.set(name, isNamed ? value : requireNumber(value))
  }
  return Object.fromEntries(held)
}
