/** Turns names and units from a table into label text, in which `$...$` is LaTeX. */
import { formulaLatex, nameLatex, splitName } from '../../formula/latex'
import { parseFormula } from '../../formula/parse'
import { namesIn } from '../../formula/syntax'
import { InputError } from '../../input-error'
import { withExponents, withMarkedExponents } from '../../table/unit-powers'

/** Makes text print as it is in a label. */
export const literal = (text: string): string => text.replace(/\s+/g, ' ').replaceAll('$', '\\$')

/** Whether a name is a quantity's symbol, such as U, tau or T_0, and not a word. */
export function isSymbol(name: string): boolean {
  return /^[A-Za-z\p{Script=Greek}][A-Za-z\p{Script=Greek}\d_]*$/u.test(name) && splitName(name).base.length === 1
}

/** The symbol in a column's name: "U" for both "U" and "Voltage U". */
export function symbolIn(name: string): string | undefined {
  const last = name.trim().split(/\s+/).at(-1) ?? ''
  return isSymbol(last) ? last : undefined
}

/** "m/s^2" and "cm-1" with real exponents. */
export function unitLabel(unit: string): string {
  return withExponents(literal(unit), (exponent) => `$^{${exponent}}$`)
}

/** The LaTeX of a word such as T, EC50_1, T^2 or 1/T; undefined for any other. */
function mathOf(word: string): string | undefined {
  if (isSymbol(word) || /^[A-Za-z]{1,3}\d+_\d+$/.test(word)) return nameLatex(word)
  if (!/\^|\*\*|[²³]|^1\//.test(word)) return undefined
  try {
    const expression = parseFormula(word)
    return namesIn(expression).every(isSymbol) ? formulaLatex(expression, nameLatex, true) : undefined
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

export function quantityLabel(name: string, unit = ''): string {
  const last = name.trim().split(/\s+/).at(-1) ?? ''
  const math = mathOf(last)
  const words = literal(math ? name.trim().slice(0, -last.length) : name)
  const text = withMarkedExponents(words, (exponent) => `$^{${exponent}}$`) + (math ? `$${math}$` : '')
  return unit ? `${text} (${unitLabel(unit)})` : text
}

/** "U (V)" as "U" and "V". */
export function splitLabel(label: string): { quantity: string; unit: string } {
  const [, quantity = label, unit = ''] = /^(.*\S)\s+\(((?:[^()]|\([^()]*\))+)\)$/s.exec(label) ?? []
  const isInsideMath = quantity.replaceAll('\\$', '').split('$').length % 2 === 0
  return isInsideMath ? { quantity: label, unit: '' } : { quantity, unit }
}
