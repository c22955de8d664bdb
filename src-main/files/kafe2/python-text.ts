/** Brackets and names in the text of a Python or SymPy model. */
import { InputError } from '@shared/input-error'

export const NAME = String.raw`[\p{L}_][\p{L}\d_]*`
/** A name with the modules before it. The e of 1.e3 is none. */
export const PATH = String.raw`(?<![\p{L}\d_.])${NAME}(?:\.${NAME})*`

const depthChange = (character: string): number => Number('(['.includes(character)) - Number(')]'.includes(character))

/** The parts that hold something, each on one line. */
export function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const parts = ['']
  let depth = 0
  for (const character of text) {
    depth += depthChange(character)
    if (depth === 0 && separator.test(character)) parts.push('')
    else parts[parts.length - 1] += character
  }
  return parts.map((part) => part.replace(/\s+/g, ' ').trim()).filter(Boolean)
}

/** The arguments in the bracket that opens at `opening`, and the place after it. */
export function argumentsAt(text: string, opening: number): { args: string[]; end: number } {
  let depth = 0
  for (let at = opening; at < text.length; at++) {
    depth += depthChange(text[at])
    if (depth === 0) return { args: splitOutsideBrackets(text.slice(opening + 1, at), /,/), end: at + 1 }
  }
  throw new InputError('a bracket is never closed')
}
