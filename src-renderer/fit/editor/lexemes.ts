/** The pieces of a formula that is still being typed. Unlike the parser, this refuses nothing. */

export interface Span {
  from: number
  to: number
}

export interface Lexeme extends Span {
  /** A name may have a prefix, as in np.exp, or end in its point, as in `const.`. */
  kind: 'comment' | 'quoted' | 'number' | 'name' | 'arrow' | 'mark'
  text: string
}

export const NAME = String.raw`\p{L}[\p{L}\d_₀-₉]*`
const PATTERNS: [Lexeme['kind'], string][] = [
  ['comment', '#[^\\n]*'],
  ['quoted', '"[^"\\n]*"?'],
  ['number', String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`],
  ['name', String.raw`${NAME}(?:(?:\.|::)${NAME})*(?:\.(?![*/^]))?`],
  ['arrow', '<[-=]>|--?>|[→⟶⇌⇄↔]'],
  ['mark', String.raw`\S`]
]
const LEXEME = new RegExp(PATTERNS.map(([, pattern]) => `(${pattern})`).join('|'), 'gu')

export function lexemesOf(text: string): Lexeme[] {
  return [...text.matchAll(LEXEME)].map((match) => ({
    kind: PATTERNS[match.slice(1).findIndex(Boolean)][0],
    text: match[0],
    from: match.index,
    to: match.index + match[0].length
  }))
}

/** What the caret stands in or just after. */
export const lexemeAt = (lexemes: readonly Lexeme[], caret: number): Lexeme | undefined =>
  lexemes.find(({ from, to }) => from < caret && caret <= to)

/** With spaces for its comments, so that every position stays. */
export function withoutComments(text: string): string {
  return text.replace(/"[^"\n]*"|#[^\n]*/g, (found) => (found.startsWith('#') ? ' '.repeat(found.length) : found))
}

export interface Defined extends Span {
  name: string
  args?: string[]
  /** The right-hand side, as far as its first line goes. */
  body: string
}

const DEFINITION = new RegExp(
  String.raw`(?<=^|;)[ \t]*(${NAME})[ \t]*(?:\(([^()\n]*)\)[ \t]*)?(?::?=(?!=)|<- )([^;\n]*)`,
  'gmu'
)

/** The statements that open with `name =` or `name(a, b) =`. */
export function definedIn(text: string): Defined[] {
  return [...withoutComments(text).matchAll(DEFINITION)].map((match) => ({
    name: match[1],
    args: match
      .at(2)
      ?.split(',')
      .map((arg) => arg.trim()),
    body: match[3].trim(),
    from: match.index + match[0].indexOf(match[1]),
    to: match.index + match[0].length
  }))
}
