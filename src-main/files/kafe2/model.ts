/** A kafe2 model as a formula. Its Python is only read as text, and never run. */
import { parseFormula } from '@shared/formula/parse'
import { FormulaError, namesIn } from '@shared/formula/syntax'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { renameInFormula } from '@shared/project/names'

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

function formulaOf(python: string): string {
  // NumPy's sinc holds a factor π that ours does not.
  const start = python.search(/\b(np|numpy)\.sinc\(/)
  if (start >= 0) {
    const rest = python.slice(python.indexOf('(', start))
    let [end, depth] = [1, 1]
    for (; depth > 0 && end < rest.length; end++) depth += rest[end] === '(' ? 1 : rest[end] === ')' ? -1 : 0
    return formulaOf(`${python.slice(0, start)}sinc(pi*${rest.slice(0, end)})${rest.slice(end)}`)
  }
  return python.replace(/\b(?:np|numpy|math|(?:scipy\.)?special)\.(\w+)/g, (_, name: string) =>
    Object.hasOwn(SAME_AS, name) ? SAME_AS[name] : name
  )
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
    .trim()
  const python = /^(?:(?:import|from) .*\s+)*def \w+\s*\(([^)]*)\)\s*:([^]*)$/.exec(code)
  const symbolic = /^(?:\w+\s*:)?([^>]*)->([^]*)$/.exec(code)
  const [, signature, body] = python ?? symbolic ?? []
  if (body === undefined) throw new InputError('it is neither a Python function nor a model that kafe2 names')
  const names = signature
    .replace(/\s*=\s*/g, '=')
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((argument) => argument.split('='))
  const variable = isIndexed ? undefined : names.shift()?.[0]
  const expression = python ? returnedBy(body) : body.trim()
  const list = isIndexed ? /^(?:(?:np|numpy)\.(?:as)?array\(\s*)?\[(.*)\]\s*\)?$/.exec(expression)?.[1] : undefined
  const parameters = new Map(
    names.map(([name, value]) => [name, Number.isFinite(Number(value)) ? Number(value) : undefined])
  )
  try {
    const formulas = (list === undefined ? [expression] : splitOutsideBrackets(list, /,/)).map(formulaOf)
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
