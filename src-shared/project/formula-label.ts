/** A dataset's model as typeset text, with the columns' own symbols. */
import { isComplex, scopeOf, type Shared } from '../contract/scope'
import { symbolIn } from '../figure/text/labels'
import { definedLatex, formulaLatex, nameLatex } from '../formula/latex'
import { definitionsIn, type Expression, partsIn } from '../formula/syntax'
import { isImpedance } from '../table/complex-columns'
import { lineOf, type SymbolOf } from './formula-lines'
import { variablesOf } from './names'
import { parsedModel } from './parsed-models'
import { type Column, type Dataset, findColumn, mainColumnId, type Project, variableColumnIds } from './project'
import type { Quantity } from './quantities'
import { likenessTo } from './state-columns'
import { linesWithin, type Room, type SystemLines, systemLines } from './system-label'

/** Each line is in pieces between which it may break. */
export interface ModelLines {
  /** Those that the model uses. */
  definitions: string[]
  system?: SystemLines
  /** None where it would only say that a state is itself. */
  value?: string
}

/** The names that a formula gives to its own definitions, arguments, loops and states. */
function ownNames(expression: Expression): string[] {
  const defined = definitionsIn(expression).flatMap(({ name, locals }) => [name, ...locals.map((local) => local.name)])
  const others = partsIn(expression).flatMap((part) =>
    part.kind === 'loop' ? part.variable : part.kind === 'curve' || part.kind === 'state' ? part.name : []
  )
  return [...defined, ...others]
}

/** An impedance is Z, and any other response H. */
const complexLetter = (column: Column | undefined): string => (column && isImpedance(column) ? 'Z' : 'H')

function goesWithoutSaying(value: Expression, measured: Column | undefined): boolean {
  if (value.kind !== 'state' || value.args.length > 0 || value.primes > 0) return false
  return value.system.unknowns.length === 1 || (measured !== undefined && likenessTo(value.name, measured) > 0)
}

/** `measuredName` stands for that of the column, where groups measure several. */
export function modelLines(
  project: Project,
  dataset: Dataset,
  shared: Shared,
  quantity: (name: string) => Quantity,
  measuredName?: string
): ModelLines {
  const { data, model } = dataset
  if (typeof model !== 'string' || model === '') return { definitions: [] }
  const { expression, names, system } = parsedModel(model, scopeOf(shared, data))
  const variables = variablesOf(project, dataset, shared)
  const parameters = names.filter((name) => !variables.includes(name))
  const taken = [...parameters.map((name) => quantity(name).latex), ...ownNames(expression).map(nameLatex)]
  const freeSymbol = (id: string | undefined): string | undefined => {
    const name = id === mainColumnId(data) ? measuredName : undefined
    const symbol = symbolIn(name ?? findColumn(project, id)?.name ?? '')
    return symbol && !taken.includes(nameLatex(symbol)) ? nameLatex(symbol) : undefined
  }
  const isDensity = data.type === 'histogram' || data.type === 'unbinned'
  const isPlain = variables.length === 1 && variables[0] === 'x'
  const time = nameLatex(system?.variable ?? 't')
  const unnamed = system && isPlain && !names.includes('x') && !taken.includes(time) ? time : nameLatex(variables[0])
  const x = (isPlain ? freeSymbol(isDensity ? data.values : variableColumnIds(data)[0]) : undefined) ?? unnamed
  const symbolOf: SymbolOf = (name) =>
    name === variables[0] ? x : parameters.includes(name) ? quantity(name).latex : nameLatex(name)
  const lines = {
    definitions: definitionsIn(expression).map((definition) =>
      lineOf(`${definedLatex(definition)} =`, definition.body, symbolOf)
    ),
    system: system && systemLines(system, symbolOf)
  }
  if (expression.kind === 'equation') {
    const [left, right] = expression.args
    return { ...lines, value: lineOf(`${formulaLatex(left, symbolOf)} =`, right, symbolOf) }
  }
  const column = findColumn(project, mainColumnId(data))
  if (goesWithoutSaying(expression, column)) return lines
  const symbols = variables.map(symbolOf)
  const usual = isComplex(data) ? [complexLetter(column)] : []
  const letter = [...usual, 'f', 'g', 'h'].find((name) => ![...taken, ...symbols].includes(name)) ?? 'F'
  // The column of complex data holds only one part of the value.
  const measured = isDensity || isComplex(data) ? undefined : freeSymbol(mainColumnId(data))
  const left = measured ?? `${letter}(${symbols.join(', ')})`
  return { ...lines, value: lineOf(`${left} ${dataset.normalize ? '\\propto' : '='}`, expression, symbolOf) }
}

/** "U = A e^(−t/τ) + c". Before it stand the definitions that it uses, and as much of its system as there is `room` for. */
export function formulaLabel(
  project: Project,
  dataset: Dataset,
  shared: Shared,
  quantity: (name: string) => Quantity,
  room: Room = 'box',
  measuredName?: string
): string {
  const { definitions, system, value } = modelLines(project, dataset, shared, quantity, measuredName)
  return [...definitions, ...(system ? linesWithin(room, system) : []), ...(value ? [value] : [])].join('\n')
}
