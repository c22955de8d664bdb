/** From the text of an editor to what the document keeps. */
import { hasSystem } from '@shared/formula/system/outline'
import { definedIn, lexemesOf, type Span, withoutComments } from './lexemes'

export type Model = string | string[]
/** A `list` has a formula on each line, for indexed values. `definitions` have no last statement that gives a value. */
export type TextKind = 'formula' | 'list' | 'definitions'

export const textOf = (model: Model): string => [model].flat().join('\n').replace(/\r\n?/g, '\n')

/** In a list, `y1 = a + b` only labels its line. Once a later line uses the name, the lines are one formula. */
function usesOwnDefinition(text: string): boolean {
  const defined = definedIn(text)
  const targets = new Set(defined.map(({ from }) => from))
  const uses = lexemesOf(text).filter(({ kind, from }) => kind === 'name' && !targets.has(from))
  const lastUse = new Map(uses.map(({ text: name, from }) => [name, from]))
  return defined.some(({ name, to }) => text.slice(to, lastUse.get(name) ?? 0).includes('\n'))
}

/** Where each formula stands. In a list, a line of comment belongs to the formula below it. */
export function formulasIn(text: string, kind: TextKind): Span[] {
  const end = text.trimEnd().length
  if (end === 0) return []
  const lines = kind === 'list' ? [...withoutComments(text).matchAll(/^.*\S.*$/gm)] : []
  const isPython = /^\s*(def|import|from)\s+\p{L}/u.test(lines[0]?.[0] ?? '')
  if (lines.length < 2 || isPython || usesOwnDefinition(text) || hasSystem(text)) return [{ from: 0, to: end }]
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
