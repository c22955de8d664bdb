/** What the tokens of a text tell of where it comes from. */
import { takesSquareBrackets } from './syntax'
import { isPi, isSymbol, type Token } from './tokenize'

const PLAIN_SYMBOLS = ['+', '-', '*', '/', '^', '(', ')', '[', ']', ',', '=']
const TAKES_COMPLEX = /^(re|im|real|imag|arg|angle|conj|wofz|faddeeva)$/i

const isCalled = (tokens: readonly Token[], at: number): boolean =>
  tokens[at].kind === 'name' && isSymbol(tokens[at + 1], '(')

export const hasDottedOperator = (text: string, tokens: readonly Token[]): boolean =>
  tokens.some(({ kind, position }) => kind === 'symbol' && text[position] === '.')

/** Whether it holds only what a formula could before there were statements. Such a text must keep its meaning. */
export function isPlainFormula(text: string, tokens: readonly Token[]): boolean {
  const isPlain = (token: Token, at: number): boolean => {
    if (token.kind === 'symbol') return PLAIN_SYMBOLS.includes(token.text)
    if (at > 0 && isCalled(tokens, at)) return takesSquareBrackets(token.text) || isPi(token)
    return token.kind !== 'dotted'
  }
  const hasComment = text.replace(/"[^"\n]+"/g, '').includes('#')
  return tokens.every(isPlain) && !hasComment && !hasDottedOperator(text, tokens)
}

/** In a script, or beside re and its like, `1j` is imaginary even for real data. In a plain formula it is 1·j. */
export function writesImaginaryNumbers(text: string, tokens: readonly Token[]): boolean {
  const isMark = (token: Token, at: number): boolean =>
    (token.kind === 'dotted' && !token.text.startsWith('const.')) ||
    (isCalled(tokens, at) && TAKES_COMPLEX.test(token.text))
  return tokens.some(isMark) || hasDottedOperator(text, tokens) || tokens.some((token) => isSymbol(token, ':', '@'))
}
