/** A dataset's model as typeset text, with the columns' own symbols. */
import { isComplex, scopeOf, type Shared } from '../contract/scope'
import { symbolIn } from '../figure/text/labels'
import { definedLatex, formulaLatex, nameLatex } from '../formula/latex'
import { parseFormula } from '../formula/parse'
import { definitionsIn, type Expression, namesIn, partsIn } from '../formula/syntax'
import { isImpedance } from '../table/complex-columns'
import { variablesOf } from './names'
import { type Column, type Dataset, findColumn, mainColumnId, type Project, variableColumnIds } from './project'
import type { Quantity } from './quantities'

type SymbolOf = (name: string) => string

function summands(expression: Expression): [sign: string, term: Expression][] {
  const isSum = expression.kind === 'binary' && (expression.operator === '+' || expression.operator === '-')
  return isSum ? [...summands(expression.left), [expression.operator, expression.right]] : [['', expression]]
}

/** In pieces between which a line may break. */
function lineOf(opening: string, value: Expression, symbolOf: SymbolOf): string {
  const pieces = summands(value).map(([sign, term]) => {
    const latex = formulaLatex(term, symbolOf)
    const needsBrackets =
      (sign !== '' && (latex.startsWith('-') || summands(term).length > 1)) || term.kind === 'relation'
    return `$\\displaystyle ${sign ? `${sign}\\;` : `${opening} `}${needsBrackets ? `\\left(${latex}\\right)` : latex}$`
  })
  return pieces.join(' ')
}

/** The names that a formula gives to its own definitions, arguments and loops. */
function ownNames(expression: Expression): string[] {
  const defined = definitionsIn(expression).flatMap(({ name, locals }) => [name, ...locals.map((local) => local.name)])
  const others = partsIn(expression).flatMap((part) =>
    part.kind === 'loop' ? part.variable : part.kind === 'curve' ? part.name : []
  )
  return [...defined, ...others]
}

/** An impedance is Z, and any other response H. */
const complexLetter = (column: Column | undefined): string => (column && isImpedance(column) ? 'Z' : 'H')

/** "U = A e^(−t/τ) + c". Each definition that the model uses has a line before it. */
export function formulaLabel(
  project: Project,
  dataset: Dataset,
  shared: Shared,
  quantity: (name: string) => Quantity
): string {
  const { data, model } = dataset
  if (typeof model !== 'string' || model === '') return ''
  const expression = parseFormula(model, scopeOf(shared, data))
  const variables = variablesOf(project, dataset, shared)
  const parameters = namesIn(expression).filter((name) => !variables.includes(name))
  const taken = [...parameters.map((name) => quantity(name).latex), ...ownNames(expression).map(nameLatex)]
  const freeSymbol = (id: string | undefined): string | undefined => {
    const symbol = symbolIn(findColumn(project, id)?.name ?? '')
    return symbol && !taken.includes(nameLatex(symbol)) ? nameLatex(symbol) : undefined
  }
  const isDensity = data.type === 'histogram' || data.type === 'unbinned'
  const isPlain = variables.length === 1 && variables[0] === 'x'
  const x =
    (isPlain ? freeSymbol(isDensity ? data.values : variableColumnIds(data)[0]) : undefined) ?? nameLatex(variables[0])
  const symbolOf: SymbolOf = (name) =>
    name === variables[0] ? x : parameters.includes(name) ? quantity(name).latex : nameLatex(name)
  const definitions = definitionsIn(expression).map((definition) =>
    lineOf(`${definedLatex(definition)} =`, definition.body, symbolOf)
  )
  if (expression.kind === 'equation') {
    const [left, right] = expression.args
    return [...definitions, lineOf(`${formulaLatex(left, symbolOf)} =`, right, symbolOf)].join('\n')
  }
  const symbols = variables.map(symbolOf)
  const usual = isComplex(data) ? [complexLetter(findColumn(project, mainColumnId(data)))] : []
  const letter = [...usual, 'f', 'g', 'h'].find((name) => ![...taken, ...symbols].includes(name)) ?? 'F'
  // The column of complex data holds only one part of the value.
  const measured = isDensity || isComplex(data) ? undefined : freeSymbol(mainColumnId(data))
  const left = measured ?? `${letter}(${symbols.join(', ')})`
  return [...definitions, lineOf(`${left} ${dataset.normalize ? '\\propto' : '='}`, expression, symbolOf)].join('\n')
}
