/** Spellings that mean different things in different programs. A fit warns of those that its formula holds. */
import { entryOf } from '../records'
import { hasDottedOperator } from './marks'
import { isOnlyFunction } from './syntax'
import { isSymbol, isWord, type Token } from './tokenize'

export interface SpellingNote {
  token: Token
  message: string
}

const FROM_EXCEL: Record<string, string> = {
  LOG: 'LOG was read to base 10, as in Excel. Write LOG10 to say so, or LN for the natural logarithm.',
  ATAN2: 'atan2 takes y first here, and x first in Excel. Check the order, and write it in small letters.',
  ROUND: 'round takes a half to the even number here, and away from zero in Excel.',
  ...Object.fromEntries(
    [...'JYIK'].map((kind) => [
      `BESSEL${kind}`,
      'Bessel functions take the order first here, and last in Excel. Check that, and write it in small letters.'
    ])
  )
}
const FROM_R = Object.fromEntries(
  [...'JYIK'].map((kind) => [
    `bessel${kind}`,
    'Bessel functions take the order first here, and last in R. Check that, and write it in small letters.'
  ])
)
const FROM_MATLAB: Record<string, string> = {
  sinc: 'sinc(u) is sin(u)/u here, and has π inside in MATLAB. For that, write sinc(pi*u).',
  gammainc: 'gammainc takes the shape first here, and last in MATLAB. Check the order.'
}
const PRISM_LOG = 'log is the natural logarithm here, and to base 10 in Prism and Origin. Write ln or log10.'
const FROM_PRISM = { log: PRISM_LOG, Log: PRISM_LOG }
const EXCEL_POWER = '-x^2 is -(x^2) here, and (-x)^2 in Excel. Add brackets to say which.'

const EXCEL_CHAIN = 'a^b^c is a^(b^c) here, and (a^b)^c in Excel and MATLAB. Add brackets to say which.'
const SQUARE_CALL =
  'a name with a capital before [ is a parameter times that bracket. For the function, use round brackets.'

/** Whether a power follows the operand that starts at a token. */
function isRaised(tokens: readonly Token[], at: number): boolean {
  let end = at + (isSymbol(tokens[at], '(') ? 0 : 1)
  for (let depth = 0; end < tokens.length && (depth > 0 || isSymbol(tokens[end], '(')); end++)
    depth += Number(isSymbol(tokens[end], '(')) - Number(isSymbol(tokens[end], ')'))
  return isSymbol(tokens[end], '^')
}

/** A sign before a base and its power, with no operand before it. */
function signsPower(tokens: readonly Token[], at: number): boolean {
  const before = tokens[at - 1]
  return (
    isSymbol(tokens[at], '-') && before?.kind === 'symbol' && !isSymbol(before, ')', ']') && isRaised(tokens, at + 1)
  )
}

/** The program is told by its marks: a leading =, a dotted operator, or X for the variable. */
export function spellingNotes(text: string, tokens: readonly Token[]): SpellingNote[] {
  const isMatlab = hasDottedOperator(text, tokens)
  const isPrism = tokens.some((token) => isWord(token, 'X')) && !tokens.some((token) => isWord(token, 'x'))
  const tables: Record<string, string>[] = [FROM_EXCEL, FROM_R, isMatlab ? FROM_MATLAB : {}, isPrism ? FROM_PRISM : {}]
  const noteOn = (name: string): string | undefined => tables.map((table) => entryOf(table, name)).find(Boolean)
  const messageAt = (at: number): string | undefined => {
    if (isSymbol(tokens[0], '=') && signsPower(tokens, at)) return EXCEL_POWER
    if ((isMatlab || isSymbol(tokens[0], '=')) && isSymbol(tokens[at], '^') && isRaised(tokens, at + 1))
      return EXCEL_CHAIN
    const { text: name } = tokens[at]
    if (isSymbol(tokens[at + 1], '[') && !isOnlyFunction(name) && isOnlyFunction(name.toLowerCase())) return SQUARE_CALL
    return tokens[at].kind === 'name' && isSymbol(tokens[at + 1], '(') ? noteOn(name) : undefined
  }
  const notes = new Map<string, Token>()
  tokens.forEach((token, at) => {
    const message = messageAt(at)
    if (message && !notes.has(message)) notes.set(message, token)
  })
  return [...notes].map(([message, token]) => ({ token, message }))
}
