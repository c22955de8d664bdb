/** A kafe2 model as a formula. Its Python is only read as text, and never run. */
import { parseFormula } from '@shared/formula/parse'
import { FormulaError } from '@shared/formula/formula-error'
import { namesIn } from '@shared/formula/syntax'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { renameInFormula } from '@shared/formula/rename'

export interface Kafe2Model {
  formulas: string[]
  /** In the order of the function's arguments, with their defaults. */
  parameters: Map<string, number | undefined>
}

const NAMED: [name: RegExp, definition: string][] = [
  [/^line(ar)?(_model)?$/, 'x a b -> a*x + b'],
  [/^quadratic(_model)?$/, 'x a b c -> a*x^2 + b*x + c'],
  [/^cubic(_model)?$/, 'x a b c d -> a*x^3 + b*x^2 + c*x + d'],
  [/^exp(onential)?(_model)?$/, 'x A_0 x_0 -> A_0*exp(x/x_0)'],
  [/^normal(_distribution)?(_pdf)?$/, 'x mu sigma -> exp(-(x - mu)^2/(2*sigma^2))/sqrt(2*pi*sigma^2)']
]
const SAME_AS: Record<string, string> = {
  arctan2: 'atan2',
  minimum: 'min',
  maximum: 'max',
  absolute: 'abs',
  fabs: 'abs',
  gammaln: 'lgamma',
  e: 'exp(1)'
}

function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const parts = ['']
  let depth = 0
  for (const character of text) {
    depth += '(['.includes(character) ? 1 : ')]'.includes(character) ? -1 : 0
    if (depth === 0 && separator.test(character)) parts.push('')
    else parts[parts.length - 1] += character
  }
  return parts.map((part) => part.replace(/\s+/g, ' ').trim()).filter(Boolean)
}

/** NumPy's functions that a formula writes with operators. Its sinc holds a factor π that ours does not. */
const SPELLED_OUT = new Map<string, (...args: string[]) => string>([
  ['sinc', (a) => `sinc(pi*(${a}))`],
  ['power', (a, b) => `((${a})^(${b}))`],
  ['pow', (a, b) => `((${a})^(${b}))`],
  ['square', (a) => `((${a})^2)`],
  ['log2', (a) => `(log(${a})/log(2))`],
  ['radians', (a) => `((${a})*pi/180)`],
  ['deg2rad', (a) => `((${a})*pi/180)`],
  ['ones_like', (_) => '1']
])

function formulaOf(python: string): string {
  let text = python.replace(/\b(?:np|numpy|math|(?:scipy\.)?special)\.(\w+)/g, (_, name: string) =>
    Object.hasOwn(SAME_AS, name) ? SAME_AS[name] : name
  )
  // From the last call backwards, so that the places of the others hold.
  for (const { 0: opening, 1: name, index } of [...text.matchAll(/\b(\w+) ?\(/g)].reverse()) {
    const write = SPELLED_OUT.get(name)
    if (!write) continue
    let [end, depth] = [index + opening.length, 1]
    for (; depth > 0 && end < text.length; end++) depth += text[end] === '(' ? 1 : text[end] === ')' ? -1 : 0
    const args = splitOutsideBrackets(text.slice(index + opening.length, end - 1), /,/)
    if (depth > 0 || args.length !== write.length) throw new InputError(`its call of ${name} cannot be read`)
    text = text.slice(0, index) + write(...args) + text.slice(end)
  }
  return text
}

/** Named intermediate results are written out, so that one expression remains. */
function returnedBy(body: string): string {
  const known = new Map<string, string>()
  for (const statement of splitOutsideBrackets(body, /[\n;]/)) {
    const [, target, expression] = /^(?:return\b|([A-Za-z_]\w*) ?=(?!=))(.+)$/.exec(statement) ?? []
    if (expression === undefined) throw new InputError(`the line "${statement.slice(0, 60)}" is more than a formula`)
    const expanded = expression
      .trim()
      .replace(/(?<![\w.])[A-Za-z_]\w*(?!\w|\s*[(.])/g, (name) => known.get(name) ?? name)
    if (expanded.length > LIMITS.formulaLength) throw new InputError('it is too long once written as one formula')
    if (target === undefined) return expanded
    known.set(target, `(${expanded})`)
  }
  throw new InputError('it returns nothing')
}

/** Throws an `InputError` with the reason where the model is not one expression. */
export function readModel(definition: string, isIndexed: boolean): Kafe2Model {
  if (definition.length > LIMITS.formulaLength) throw new InputError('it is too long')
  const code = (NAMED.find(([name]) => name.test(definition.trim()))?.[1] ?? definition)
    .replace(/("""|''')[^]*?\1|#.*/g, '')
    .replace(/\\\r?\n/g, ' ')
    .replace(/^[ \t]*(import|from) .*/gm, '')
    .trim()
  const python = /^def \w+\s*\(((?:[^()]|\([^()]*\))*)\)\s*(?:->[^:]*)?:([^]*)$/.exec(code)
  const symbolic = /^(?:\w+\s*:)?([^>]*)->([^]*)$/.exec(code)
  const [, signature, body] = python ?? symbolic ?? []
  if (body === undefined) throw new InputError('it is neither a Python function nor a model that kafe2 names')
  const names = (
    python ? splitOutsideBrackets(signature, /,/) : signature.replace(/\s+/g, ' ').replace(/ ?= ?/g, '=').split(/[ ,]/)
  )
    .filter(Boolean)
    .map((argument) =>
      argument
        .replace(/:[^=]*/, '')
        .split('=')
        .map((part) => part.trim())
    )
  const variable = isIndexed ? undefined : names.shift()?.[0]
  const expression = python ? returnedBy(body) : body.trim()
  const list = isIndexed ? /^(?:(?:np|numpy)\.(?:as)?array\(\s*)?\[(.*)\]\s*\)?$/.exec(expression)?.[1] : undefined
  const parameters = new Map(
    names.map(([name, value]) => [name, Number.isFinite(Number(value)) ? Number(value) : undefined])
  )
  if (parameters.has('pi')) throw new InputError('a parameter is called pi, which is the number here')
  try {
    const formulas = (list === undefined ? [expression] : splitOutsideBrackets(list, /,/))
      // In a formula, a power of e is the exponential, unless the e is in quotes.
      .map((part) =>
        parameters.has('e') || variable === 'e' ? part.replace(/(?<![\w.])e(?=\s*(\*\*|\^))/g, '"e"') : part
      )
      .map((part) => (python ? formulaOf(part) : part))
    const stranger = formulas
      .flatMap((formula) => namesIn(parseFormula(formula)))
      .find((name) => name !== variable && !parameters.has(name))
    if (stranger) throw new InputError(`it uses "${stranger}", which is not one of its arguments`)
    if (parameters.has(isIndexed ? 'i' : 'x'))
      throw new InputError(`a parameter is called ${isIndexed ? 'i' : 'x'}, which stands for the variable here`)
    return {
      parameters,
      formulas: formulas.map((formula) => renameInFormula(formula, new Map(variable ? [[variable, 'x']] : [])))
    }
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(error.reason.replace(/\.$/, '')) : error
  }
}
