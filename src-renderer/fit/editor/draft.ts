/** From the text of an editor to what the document keeps. */
import { definedIn, lexemesOf, type Span, withoutComments } from './lexemes'

export type Model = string | string[]
/** A `list` has a formula on each line, for indexed values. `definitions` have no last statement that gives a value. */
export type TextKind = 'formula' | 'list' | 'definitions'

export const textOf = (model: Model): string => [model].flat().join('\n').replace(/\r\n?/g, '\n')

/** In a list, `y1 = a + b` only labels its line. Once a later line uses the name, the lines are one formula. */
function usesOwnDefinition(text: string): boolean {
  const names = lexemesOf(text).filter(({ kind }) => kind === 'name')
  const defined = definedIn(text)
  const isTarget = (name: string, at: number): boolean =>
    defined.some((other) => other.name === name && other.from <= at && !text.slice(other.from, at).trim())
  return defined.some(({ name, to }) => {
    const lineEnd = text.indexOf('\n', to)
    return lineEnd >= 0 && names.some((used) => used.text === name && used.from > lineEnd && !isTarget(name, used.from))
  })
}

/** Where each formula stands. In a list, a line of comment belongs to the formula below it. */
export function formulasIn(text: string, kind: TextKind): Span[] {
  const end = text.trimEnd().length
  if (end === 0) return []
  const lines = kind === 'list' ? [...withoutComments(text).matchAll(/^.*\S.*$/gm)] : []
  const isFunction = /^\s*def\s/.test(lines[0]?.[0] ?? '')
  if (lines.length < 2 || isFunction || usesOwnDefinition(text)) return [{ from: 0, to: end }]
  const ends = lines.map((line, n) => (n === lines.length - 1 ? end : line.index + line[0].length))
  return ends.map((to, n) => {
    const after = ends[n - 1] ?? 0
    return { from: after + text.slice(after).search(/\S/), to }
  })
}

/** The text stays as it was typed or pasted, but for the white space at its end. */
export function modelOf(text: string, kind: TextKind): Model {
  const formulas = formulasIn(text, kind).map(({ from, to }) => text.slice(from, to))
  return formulas.length > 1 ? formulas : (formulas[0] ?? '')
}
