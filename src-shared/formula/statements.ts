/** Parts a model into statements, and finds what each defines. */
import { isOnlyFunction, takesSquareBrackets } from './syntax'
import { type Head, headOf, type Orders, marksSystem, ordersOf, plainLine } from './system/heads'
import {
  ARROWS,
  COMPARISONS,
  depthChange,
  isName,
  isPi,
  isSymbol,
  isWord,
  outermost,
  partedAt,
  type Token
} from './tokenize'

export interface Statement {
  /** The name on the left, if there is one. */
  target?: Token
  /** The names in brackets after it. */
  locals: Token[]
  /** For `y += …`, the operator. */
  update?: string
  /** The right-hand side. */
  body: Token[]
  /** What it says of a system of differential equations. The body is then all of it. */
  head?: Head
}

const OPERATORS = ['+', '-', '*', '/', '^', ...COMPARISONS, '&', '|', '?', ':', '=', '~', ',', ...ARROWS]
const UPDATES = ['+=', '-=', '*=', '/=']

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
    const awaitsArgument = last?.kind === 'name' && isOnlyFunction(last.text)
    const goesOn = depth > 0 || awaitsArgument || isSymbol(last, ...OPERATORS, ...UPDATES)
    if (token.opensLine && !goesOn && last) lines.push([token])
    else line.push(token)
    depth = Math.max(0, depth + depthChange(token))
  }
  return lines
}

/** The states that some texts give an equation or a reaction. */
export function statesIn(...texts: readonly (readonly Token[])[]): Orders {
  if (!texts.some((tokens) => tokens.some(marksSystem))) return new Map()
  return ordersOf(texts.flatMap((tokens) => partedAt(tokens, ';')).flatMap(linesOf))
}

/** Whether a line belongs to the statement before it. Only a definition can end where a line does. */
function carriesOn(statement: readonly Token[], line: readonly Token[], states: Orders): boolean {
  const head = headOf(statement, states)
  const namesState = line.some((token) => isName(token) && states.has(token.text))
  if (headOf(line, states) && !isSymbol(line[0], ...ARROWS)) return false
  if (head)
    return isSymbol(line[0], ...OPERATORS) && (head.kind === 'equation' || !namesState || !isSymbol(line[0], '+', '-'))
  const { target } = statementOf(statement)
  if (!target) return !statementOf(line).target
  return isSymbol(line[0], ...OPERATORS) && !line.some((token) => isName(token) && token.text === target.text)
}

/** The names in a list of arguments, without their types and defaults. */
function argumentsIn(list: readonly Token[]): Token[] {
  let depth = 0
  return list.filter((token, at) => {
    depth += depthChange(token)
    return depth === 0 && token.kind === 'name' && (at === 0 || isSymbol(list[at - 1], ','))
  })
}

/** Without a spreadsheet's `=` or R's `~` at its start. `lambda x:`, `@(x)` and `function(x)` give its arguments. */
function withoutOpening(statement: Statement): Statement {
  const { target, body } = statement
  const [first, second, third] = body
  const isNegation = target !== undefined || body.some((token) => isSymbol(token, ...COMPARISONS))
  if (isSymbol(first, '=') || (isSymbol(first, '~') && !isNegation)) return { ...statement, body: body.slice(1) }
  const isLambda = isWord(first, 'lambda') && second?.kind === 'name' && isSymbol(third, ',', ':', '=')
  const isHandle = (isSymbol(first, '@') || isWord(first, 'function')) && isSymbol(second, '(')
  const end = isLambda || isHandle ? outermost(body, isLambda ? ':' : ')') : -1
  return end < 0
    ? statement
    : { target, locals: argumentsIn(body.slice(isLambda ? 1 : 2, end)), body: body.slice(end + 1) }
}

/** On its own, `return exp(x)` has always been a product with a parameter of that name. */
function withoutReturn(tokens: Token[], isAlone: boolean): Token[] {
  const [first, next, after] = tokens
  if (!isWord(first, 'return') || !next || statementOf(tokens).target) return tokens
  const isFunction = takesSquareBrackets(next.text) || (isWord(next, 'e') && isSymbol(after, '^'))
  const isFactor = next.kind === 'name' ? isFunction || isPi(next) : !isSymbol(next, '(')
  return isAlone && isFactor && next.kind !== 'number' && next.kind !== 'dotted' ? tokens : tokens.slice(1)
}

/** `a, b = p` only names the parameters. */
const unpacks = (line: readonly Token[]): boolean =>
  /^n(,n)+=n$/.test(line.map(({ kind, text }) => (kind === 'name' ? 'n' : text)).join(''))

/** The type in C's `double z = …`. */
const withoutType = (line: Token[]): Token[] =>
  isWord(line[0], 'double', 'float') && isName(line[1]) && isSymbol(line[2], '=') ? line.slice(1) : line

function plainStatements(tokens: readonly Token[], isInFunction: boolean, states: Orders = new Map()): Statement[] {
  const parts = partedAt(tokens, ';').flatMap((part) => {
    const statements: Token[][] = []
    for (const typed of linesOf(part)) {
      const line = plainLine(withoutType(typed), states)
      const last = statements.at(-1)
      if (unpacks(line) && line.length < tokens.length) continue
      if (last && carriesOn(last, line, states)) last.push(...line)
      else if (line.length > 0) statements.push(line)
    }
    return statements
  })
  const isAlone = parts.length === 1 && !isInFunction
  return parts.map((part) => {
    const head = headOf(part, states)
    return head ? { head, locals: [], body: part } : withoutOpening(statementOf(withoutReturn(part, isAlone)))
  })
}

/** A Python function that others call. What it defines on the way becomes a function of the same arguments. */
function helperStatements(name: Token, locals: Token[], inner: readonly Statement[]): Statement[] {
  const defined = new Set<string>()
  const symbol = (text: string, at: Token): Token => ({ ...at, kind: 'symbol', text })
  const own = (token: Token): Token => ({ ...token, kind: 'name', text: `${token.text}_${name.text}` })
  const used = (token: Token): Token[] => {
    if (!isName(token) || !defined.has(token.text)) return [token]
    const args = locals.flatMap((local, n) => [symbol(n === 0 ? '(' : ',', token), local])
    return [own(token), ...args, ...(args.length > 0 ? [symbol(')', token)] : [])]
  }
  return inner.map(({ target, update, body }, n) => {
    const whole =
      target && update ? [target, symbol(update, target), symbol('(', target), ...body, symbol(')', target)] : body
    const statement = {
      target: n === inner.length - 1 ? name : target && own(target),
      locals,
      body: whole.flatMap(used)
    }
    if (target) defined.add(target.text)
    return statement
  })
}

const opensFunction = ([first, name, bracket, ...rest]: readonly Token[]): boolean =>
  isWord(first, 'def') && name?.kind === 'name' && isSymbol(bracket, '(') && rest.some((token) => isSymbol(token, ':'))

/** `tokens` are without the end mark. Of Python functions the last is the model, and its head only lists the names. */
export function statementsOf(tokens: readonly Token[], states?: Orders): Statement[] {
  const head = tokens.findIndex((token, at) => (at === 0 || token.opensLine) && opensFunction(tokens.slice(at)))
  const own = tokens.slice(head)
  const colon = head < 0 ? -1 : outermost(own, ':')
  if (colon < 0) return plainStatements(tokens, false, states)
  const lines = linesOf(own.slice(colon + 1))
  const returnAt = lines.findIndex(([first]) => isWord(first, 'return'))
  const restAt = lines.findIndex(([first], n) => returnAt >= 0 && n > returnAt && !isSymbol(first, ...OPERATORS))
  const before = plainStatements(tokens.slice(0, head), true, states)
  if (restAt < 0) return [...before, ...plainStatements(lines.flat(), true)]
  const locals = argumentsIn(own.slice(3, outermost(own, ')')))
  const helper = helperStatements(own[1], locals, plainStatements(lines.slice(0, restAt).flat(), true))
  return [...before, ...helper, ...statementsOf(lines.slice(restAt).flat(), states)]
}
