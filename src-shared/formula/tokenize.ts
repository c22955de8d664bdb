import { FormulaError } from './formula-error'
import { isOnlyFunction } from './syntax'

export interface Token {
  /** `dotted` is a name with a prefix, as in np.exp or TMath::Exp. */
  kind: 'number' | 'name' | 'dotted' | 'quoted' | 'symbol' | 'superscript' | 'end'
  text: string
  position: number
  length: number
  opensLine?: boolean
  /** For a prime that stands for a quotient, the t of dA/dt. */
  variable?: string
}

export const COMPARISONS = ['<', '<=', '>', '>=', '==', '!=']
export const ARROWS = ['->', '<->', '<-']

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'
const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /(?:\d+\.?\d*|\.\d+)(?:[eE][+\-−]?\d+)?/y],
  ['superscript', /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y],
  ['dotted', /[A-Za-z]\w*(?:(?:\.|::)[A-Za-z]\w*)+/y],
  ['name', /π|\p{L}(?:(?!π)[\p{L}\d_₀-₉])*/uy],
  ['quoted', /"[^"\n]+"/y],
  [
    'symbol',
    /['′’″]+|<[-=]>|--?>|[→⟶←⟵⇌⇄↔∅]|\*\*|(?<=\))\.(?:real|imag)\b|(?<![\w)])!(?=\()|\.[*/^]|[-+*/<>=!~:]=|<>|&&|\|\||[-+*/^(),=[\]−–×·⋅÷<>≤≥≠&|?:;~@]/y
  ]
]
const SAME_AS: Record<string, string> = {
  '**': '^',
  '.^': '^',
  '−': '-',
  '–': '-',
  '×': '*',
  '·': '*',
  '⋅': '*',
  '.*': '*',
  '÷': '/',
  './': '/',
  '≤': '<=',
  '≥': '>=',
  '≠': '!=',
  '<>': '!=',
  '~=': '!=',
  '&&': '&',
  '||': '|',
  ':=': '=',
  '-->': '->',
  '→': '->',
  '⟶': '->',
  '←': '<-',
  '⟵': '<-',
  '<=>': '<->',
  '⇌': '<->',
  '⇄': '<->',
  '↔': '<->'
}
const ADVICE: Record<string, string> = {
  '{': 'Use round brackets.',
  '}': 'Use round brackets.',
  '\\': 'Write the name without a backslash, as in tau or sin(x).',
  '√': 'Write sqrt(...).',
  $: 'Write a name in place of a cell, as in a*x + b.',
  '%': 'Write a fraction, as in 0.05, or mod(a, b) for a remainder. A comment opens with #.',
  '"': 'Close the quoted name with a second ".',
  '!': 'Write gamma(n + 1) for a factorial.',
  '.': 'A point belongs in a number, as in 0.5.',
  _: 'A name starts with a letter.'
}

function normalise(kind: Token['kind'], text: string): string {
  if (kind === 'symbol') return SAME_AS[text] ?? text.replace(/[′’]/g, "'").replaceAll('″', "''")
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

function readToken(formula: string, source: string, position: number, previous?: Token): Token {
  const fail = (reason: string, length: number): never => {
    throw new FormulaError(reason, { source, text: formula, position, length })
  }
  const isArgument = formula[position] === '[' && previous?.kind === 'name' && isOnlyFunction(previous.text)
  const indexed = isArgument ? undefined : readIndexed(formula, position)
  if (indexed) return indexed
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = position
    const text = pattern.exec(formula)?.[0]
    // Such a key is dropped from a JSON object, and the settings of the parameter with it.
    if (text === '"__proto__"') fail('this name is reserved. Rename it.', text.length)
    if (text) return { kind, text: normalise(kind, text), position, length: text.length }
  }
  const character = String.fromCodePoint(formula.codePointAt(position) ?? 0)
  const advice = ADVICE[character] ?? 'The operators are + - * / and ^.'
  return fail(`"${character}" has no meaning here. ${advice}`, character.length)
}

/** Python's \ and MATLAB's ... before a line end. */
const GOES_ON = /(?:\\|\.\.\.)[^\S\n]*\n/g
/** Beside ours: the comments of MATLAB and C where they cannot be an operator, and Python's imports and docstrings. */
const REMARKS = [
  /#[^\n]*/,
  /(?<=^|\n|;[^\S\n]*)(?:%|\/\/)[^\n]*/,
  /(?<=^|\n)(?:from [\w.]+ import [^\n(]+|import [\w.]+(?: as \w+)?[^\S\n]*)(?=\n)/,
  /"""[^]*?"""|(?<=^|[\s;:])'''[^]*?'''/
]
const SPACE = new RegExp(`(?:${[/\s/, GOES_ON, ...REMARKS].map(({ source }) => source).join('|')})*`, 'y')

/** Comments are left out. `source` names the text in messages. */
export function tokenize(formula: string, source = 'Formula'): Token[] {
  const tokens: Token[] = []
  for (let position = 0; ;) {
    SPACE.lastIndex = position
    const space = SPACE.exec(formula)?.[0] ?? ''
    position += space.length
    if (position >= formula.length) return [...tokens, { kind: 'end', text: '', position: formula.length, length: 1 }]
    const token = readToken(formula, source, position, tokens.at(-1))
    tokens.push({ ...token, opensLine: /\n/.test(space.includes('#') ? space : space.replace(GOES_ON, '')) })
    position += token.length
  }
}

export const isSymbol = (token: Token | undefined, ...symbols: string[]): boolean =>
  token?.kind === 'symbol' && symbols.includes(token.text)

export const isWord = (token: Token | undefined, ...words: string[]): boolean =>
  token?.kind === 'name' && words.includes(token.text)

export const isName = (token: Token | undefined): boolean => token?.kind === 'name' || token?.kind === 'quoted'

export const isPi = (token: Token): boolean => isWord(token, 'pi', 'π')

/** 1 for a bracket that opens, −1 for one that closes, and else 0. */
export const depthChange = (token: Token): number =>
  Number(isSymbol(token, '(', '[')) - Number(isSymbol(token, ')', ']'))

/** How many primes the token is, or 0. */
export const primesIn = (token: Token | undefined): number =>
  token?.kind === 'symbol' && token.text.startsWith("'") ? token.text.length : 0

/** Where one of these symbols first stands outside all brackets, or −1. */
export function outermost(tokens: readonly Token[], ...symbols: string[]): number {
  let depth = 0
  return tokens.findIndex((token) => {
    depth += depthChange(token)
    return depth === 0 && isSymbol(token, ...symbols)
  })
}

/** The stretches between the places where one of these symbols stands outside all brackets. */
export function partedAt(tokens: readonly Token[], ...symbols: string[]): Token[][] {
  const parts: Token[][] = [[]]
  let depth = 0
  for (const token of tokens) {
    depth = Math.max(0, depth + depthChange(token))
    if (depth === 0 && isSymbol(token, ...symbols)) parts.push([])
    else parts[parts.length - 1].push(token)
  }
  return parts
}
