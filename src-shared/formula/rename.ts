/** Changes of names in a formula's text. All else stays as it was typed, comments too. */
import { spelled } from './spelling'
import { isName, isSymbol, type Token, tokenize } from './tokenize'

type Renamed = ReadonlyMap<string, string>

/** The new name at a token, and the last token that it replaces. MATLAB's p(1) is the name p[1]. */
function changeAt(tokens: readonly Token[], n: number, names: Renamed, calls: Renamed): [string | undefined, Token] {
  const [token, open, index, close] = tokens.slice(n, n + 4)
  if (!isName(token)) return [undefined, token]
  if (!isSymbol(open, '(')) return [names.get(token.text), token]
  const indexed =
    index.kind === 'number' && isSymbol(close, ')') ? names.get(`${token.text}[${index.text}]`) : undefined
  if (indexed !== undefined) return [indexed, close]
  return [calls.get(token.text) ?? (token.kind === 'quoted' ? names.get(token.text) : undefined), token]
}

/** `calls` renames curves and the user's functions, where they are called. */
export function renameInFormula(formula: string, names: Renamed, calls: Renamed = new Map()): string {
  return tokenize(formula).reduceRight((text, token, n, tokens) => {
    const [name, last] = changeAt(tokens, n, names, calls)
    return name === undefined
      ? text
      : text.slice(0, token.position) + spelled(name) + text.slice(last.position + last.length)
  }, formula)
}

/** Every name in a text, whether it is called, defined or free. */
export function wordsIn(formula: string): string[] {
  return tokenize(formula).flatMap((token) => (isName(token) ? token.text : []))
}

/**
 * `renamed`, and a further name for whatever already bears one of its new names in these texts: with t renamed x, the
 * argument of f(x) = a*x + t must step aside. The `variables` of other datasets stay.
 */
export function withoutCapture(renamed: Renamed, texts: readonly string[], variables: readonly string[]): Renamed {
  const words = texts.flatMap(wordsIn)
  const aside = (name: string): string => (words.includes(name) ? aside(`${name}_p`) : name)
  const taken = [...renamed.values()].filter((name) => words.includes(name) && !variables.includes(name))
  return new Map([...renamed, ...taken.map((name) => [name, aside(name)] as const)])
}
