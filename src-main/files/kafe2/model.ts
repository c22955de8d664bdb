/** A kafe2 model as a formula, with its lines as definitions. Its Python is only read as text, and never run. */
import { FormulaError } from '@shared/formula/formula-error'
import { parseFormula } from '@shared/formula/parse'
import { isPlainName, spelled } from '@shared/formula/spelling'
import { isOnlyFunction, namesIn } from '@shared/formula/syntax'
import { isName, tokenize } from '@shared/formula/tokenize'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { formulaOf } from './python-expression'
import { type Assignment, type ModelFunction, readFunction } from './python-function'
import { NAME, splitOutsideBrackets } from './python-text'

export interface Kafe2Model {
  formulas: string[]
  /** What the function calls its first argument. An indexed model has no variable. */
  variable?: string
  /** Whether the formulas call it that too, and not x. */
  keepsVariable: boolean
  usesVariable: boolean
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
const LIST = /^(?:(?:np|numpy)\.(?:as)?array ?\( ?)?\[(.*)\] ?\)?$/

/** In a formula, a power of e is the exponential, unless the e is in quotes. */
const spellingOf = (name: string): string => (name === 'e' || isOnlyFunction(name) ? `"${name}"` : spelled(name))

const namesUsedBy = (formula: string): string[] =>
  tokenize(formula).flatMap((token) => (isName(token) ? token.text : []))

/** A definition cannot take the name of the variable, a parameter or a function, as Python's locals can. */
function definitionName(target: string, model: ModelFunction, taken: Set<string>): string {
  const isReserved = model.args.has(target) || isOnlyFunction(target) || ['x', 'X', 'i'].includes(target)
  if (isPlainName(target) && !isReserved) return target
  const trimmed = target.replace(/^_+/, '')
  const stem = isPlainName(`${trimmed}_`) ? trimmed : 'u'
  let number = 1
  while (taken.has(`${stem}_${number}`)) number++
  taken.add(`${stem}_${number}`)
  return `${stem}_${number}`
}

/** The function's assignments in the words of a formula. Their names are added to `spellings`. */
function definitionsOf(model: ModelFunction, spellings: Map<string, string>, taken: Set<string>): Assignment[] {
  const names = new Map<string, string>()
  return model.assignments.map(({ target, operator, value }) => {
    const canUpdate = names.has(target) && operator !== '**'
    const whole = operator && !canUpdate ? `${target} ${operator} (${value})` : value
    const formula = formulaOf(whole, model, spellings)
    const name = names.get(target) ?? definitionName(target, model, taken)
    names.set(target, name)
    spellings.set(target, name)
    return { target: name, operator: canUpdate ? operator : '', value: formula }
  })
}

/** Only those that the result needs: a line that nothing uses would be read as the start of the next. */
function withDefinitions(result: string, definitions: readonly Assignment[]): string {
  const lines = [result]
  const needed = new Set(namesUsedBy(result))
  for (const { target, operator, value } of [...definitions].reverse()) {
    if (!needed.has(target)) continue
    if (!operator) needed.delete(target)
    for (const name of namesUsedBy(value)) needed.add(name)
    lines.unshift(`${target} ${operator}= ${value}`)
  }
  return lines.join('\n')
}

function translated(code: string, type: string): Kafe2Model {
  const model = readFunction(code)
  const parameters = new Map(model.args)
  const [variable] = type === 'indexed' ? [] : parameters.keys()
  if (variable !== undefined) parameters.delete(variable)
  // The formula's variable is found by the name of its column, and a histogram may have none.
  const keepsVariable = type === 'xy' && variable !== undefined && spellingOf(variable) === variable
  const standIn = type === 'indexed' ? 'i' : keepsVariable ? variable : 'x'
  if (parameters.has('pi')) throw new InputError('a parameter is called pi, which is the number here')
  if (parameters.has(standIn))
    throw new InputError(`a parameter is called ${standIn}, which stands for the variable here`)

  const spellings = new Map([...parameters.keys()].map((name) => [name, spellingOf(name)]))
  if (variable !== undefined) spellings.set(variable, standIn)
  const definitions = definitionsOf(model, spellings, new Set(code.match(new RegExp(NAME, 'gu'))))
  const list = type === 'indexed' ? LIST.exec(model.result)?.[1] : undefined
  const results = list === undefined ? [model.result] : splitOutsideBrackets(list, /,/)
  const formulas = results.map((result) => withDefinitions(formulaOf(result, model, spellings), definitions))
  const names = formulas.flatMap((formula) => namesIn(parseFormula(formula)))
  const stranger = names.find((name) => !parameters.has(name) && (variable === undefined || name !== standIn))
  if (stranger) throw new InputError(`it uses "${stranger}", which is not one of its arguments`)
  return { formulas, variable, keepsVariable, usesVariable: names.includes(standIn), parameters }
}

/** Throws an `InputError` with the reason where the model is more than a formula. `type` is that of the data. */
export function readModel(definition: string, type: string): Kafe2Model {
  if (definition.length > LIMITS.formulaLength) throw new InputError('it is too long')
  try {
    return translated(NAMED.find(([name]) => name.test(definition.trim()))?.[1] ?? definition, type)
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(error.reason.replace(/\.$/, '')) : error
  }
}
