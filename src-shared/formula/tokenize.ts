import { FormulaError, isOnlyFunction } from './syntax'

export interface Token {
  kind: 'number' | 'name' | 'quoted' | 'symbol' | 'superscript' | 'end'
  text: string
  position: number
  length: number
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'
const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /(?:\d+\.?\d*|\.\d+)(?:[eE][+\-−]?\d+)?/y],
  ['superscript', /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y],
  ['name', /π|\p{L}(?:(?!π)[\p{L}\d_₀-₉])*/uy],
  ['quoted', /"[^"\n]+"/y],
  ['symbol', /\*\*|[-+*/^(),=[\]−–×·⋅÷]/y]
]
const SAME_AS: Record<string, string> = { '**': '^', '−': '-', '–': '-', '×': '*', '·': '*', '⋅': '*', '÷': '/' }
const ADVICE: Record<string, string> = {
  '{': 'Use round brackets.',
  '}': 'Use round brackets.',
  '\\': 'Write the name without a backslash, as in tau or sin(x).',
  '|': 'Write abs(...) for an absolute value.',
  '√': 'Write sqrt(...).',
  ';': 'Separate arguments with a comma.',
  '%': 'Write a fraction, as in 0.05.',
  '"': 'Close the quoted name with a second ".',
  '!': 'Write gamma(n + 1) for a factorial.',
  '.': 'Write functions without a prefix, as in exp(x), and operators without a dot.',
  _: 'A name starts with a letter.'
}

function normalise(kind: Token['kind'], text: string): string {
  if (kind === 'symbol') return SAME_AS[text] ?? text
  if (kind === 'number') return text.replace('−', '-')
  if (kind === 'quoted') return text.slice(1, -1)
  if (kind === 'superscript') return [...text].map((mark) => (mark === '⁻' ? '-' : SUPERSCRIPTS.indexOf(mark))).join('')
  return text
}

const INDEXED = /(?:(\p{L}(?:(?!π)[\p{L}\d_₀-₉])*)((?:\s*\[\s*[-−]?\d+\s*\])+)|\[\s*\d+\s*\])/uy

/** `p[0]` and `[0]` are names, as if in quotes. `exp[2]` stays a call, and `p*[0]` a product with the name `[0]`. */
function readIndexed(formula: string, position: number): Token | undefined {
  INDEXED.lastIndex = position
  const [text, base] = INDEXED.exec(formula) ?? []
  if (text === undefined || base?.startsWith('π') || isOnlyFunction(base)) return undefined
  return { kind: 'quoted', text: text.replace(/\s/g, '').replaceAll('−', '-'), position, length: text.length }
}

function readToken(formula: string, position: number, previous?: Token): Token {
  const isArgument = formula[position] === '[' && previous?.kind === 'name' && isOnlyFunction(previous.text)
  const indexed = isArgument ? undefined : readIndexed(formula, position)
  if (indexed) return indexed
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = position
    const text = pattern.exec(formula)?.[0]
    // Such a key is dropped from a JSON object, and the settings of the parameter with it.
    if (text === '"__proto__"')
      throw new FormulaError('this name is reserved. Rename it.', formula, position, text.length)
    if (text) return { kind, text: normalise(kind, text), position, length: text.length }
  }
  const character = String.fromCodePoint(formula.codePointAt(position) ?? 0)
  const advice = ADVICE[character] ?? 'The operators are + - * / and ^.'
  throw new FormulaError(`"${character}" has no meaning here. ${advice}`, formula, position, character.length)
}

export function tokenize(formula: string): Token[] {
  const tokens: Token[] = []
  for (let position = 0; position < formula.length;) {
    if (/\s/.test(formula[position])) {
      position++
      continue
    }
    const token = readToken(formula, position, tokens.at(-1))
    tokens.push(token)
    position += token.length
  }
  return [...tokens, { kind: 'end', text: '', position: formula.length, length: 1 }]
}
