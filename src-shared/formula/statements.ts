/** Parts a model into statements, and finds what each defines. */
import { isOnlyFunction } from './syntax'
import { isName, isSymbol, isWord, type Token } from './tokenize'

export interface Statement {
  /** The name on the left, if there is one. */
  target?: Token
  /** The names in brackets after it. */
  locals: Token[]
  /** For `y += …`, the operator. */
  update?: string
  /** The right-hand side. */
  body: Token[]
}

const OPERATORS = ['+', '-', '*', '/', '^', '<', '<=', '>', '>=', '==', '!=', '&', '|', '?', ':', '=', '~', ',']
const UPDATES = ['+=', '-=', '*=', '/=']

const depthChange = (token: Token): number => Number(isSymbol(token, '(', '[')) - Number(isSymbol(token, ')', ']'))

/** R's arrow, which `x<-1` is not. */
function isArrow(tokens: readonly Token[], at: number): boolean {
  const [less, minus, next] = tokens.slice(at, at + 3)
  return (
    isSymbol(less, '<') &&
    isSymbol(minus, '-') &&
    minus.position === less.position + 1 &&
    next?.position > minus.position + 1
  )
}

/** Reads `name =`, `name(a, b) =`, `name ~`, `name <-` or `name +=` from the start of some tokens. */
export function statementOf(tokens: readonly Token[]): Statement {
  const [target] = tokens
  const plain = { locals: [], body: [...tokens] }
  if (!isName(target) || (target.kind === 'name' && isOnlyFunction(target.text))) return plain
  const locals: Token[] = []
  let at = 1
  if (isSymbol(tokens[at], '(')) {
    for (; tokens[at + 1]?.kind === 'name' && isSymbol(tokens[at], locals.length > 0 ? ',' : '('); at += 2)
      locals.push(tokens[at + 1])
    if (locals.length === 0 || !isSymbol(tokens[at], ')')) return plain
    at++
  }
  if (isArrow(tokens, at)) return { target, locals, body: tokens.slice(at + 2) }
  if (isSymbol(tokens[at], '=', '~')) return { target, locals, body: tokens.slice(at + 1) }
  const isUpdate = at === 1 && isSymbol(tokens[at], ...UPDATES)
  return isUpdate ? { target, locals, update: tokens[at].text[0], body: tokens.slice(at + 1) } : plain
}

/** A line goes on while a bracket is open, or where it ends in an operator. */
function linesOf(tokens: readonly Token[]): Token[][] {
  const lines: Token[][] = [[]]
  let depth = 0
  for (const token of tokens) {
    const line = lines[lines.length - 1]
    const last = line.at(-1)
    const goesOn = depth > 0 || isSymbol(last, ...OPERATORS, ...UPDATES)
    if (token.opensLine && !goesOn && last) lines.push([token])
    else line.push(token)
    depth = Math.max(0, depth + depthChange(token))
  }
  return lines
}

/** Whether a line belongs to the statement before it. Only a definition can end where a line does. */
function carriesOn(statement: readonly Token[], line: readonly Token[]): boolean {
  const { target } = statementOf(statement)
  if (!target) return !statementOf(line).target
  return isSymbol(line[0], ...OPERATORS) && !line.some((token) => isName(token) && token.text === target.text)
}

function partedAtSemicolons(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]]
  let depth = 0
  for (const token of tokens) {
    depth = Math.max(0, depth + depthChange(token))
    if (depth === 0 && isSymbol(token, ';')) parts.push([])
    else parts[parts.length - 1].push(token)
  }
  return parts
}

/** Without the head of a Python function, which only lists the names. */
function withoutHead(tokens: readonly Token[]): Token[] {
  if (!isWord(tokens[0], 'def') || tokens[1]?.kind !== 'name' || !isSymbol(tokens[2], '(')) return [...tokens]
  let depth = 0
  const colon = tokens.findIndex((token) => {
    depth += depthChange(token)
    return depth === 0 && isSymbol(token, ':')
  })
  return tokens.slice(colon + 1)
}

/** Without `return`, `lambda x, a:`, MATLAB's `@(p, x)` or a spreadsheet's `=` at its start. */
function withoutOpening(body: readonly Token[], isAlone: boolean): Token[] {
  const after = (symbol: string): Token[] => body.slice(body.findIndex((token) => isSymbol(token, symbol)) + 1)
  const [first, second, third] = body
  if (isSymbol(first, '=', '~')) return body.slice(1)
  if (isSymbol(first, '@') && isSymbol(second, '(')) return after(')')
  if (isWord(first, 'lambda') && second?.kind === 'name' && isSymbol(third, ',', ':')) return after(':')
  const isReturn = isWord(first, 'return') && second && (!isAlone || !isSymbol(second, ...OPERATORS))
  return body.slice(Number(Boolean(isReturn)))
}

/** `tokens` are without the end mark. */
export function statementsOf(tokens: readonly Token[]): Statement[] {
  const inner = withoutHead(tokens)
  const parts = partedAtSemicolons(inner).flatMap((part) => {
    const statements: Token[][] = []
    for (const line of linesOf(part)) {
      const last = statements.at(-1)
      if (last && carriesOn(last, line)) last.push(...line)
      else if (line.length > 0) statements.push(line)
    }
    return statements
  })
  const isAlone = parts.length === 1 && inner.length === tokens.length
  return parts.map(statementOf).map((statement) => ({ ...statement, body: withoutOpening(statement.body, isAlone) }))
}
