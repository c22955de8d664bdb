/** How columns and parameters are called inside formulas. */
import { scopeOf, type Shared } from '../contract/scope'
import { symbolIn } from '../figure/text/labels'
import { likelyMeaning } from '../formula/likely-meaning'
import type { Scope } from '../formula/parse'
import { isPlainName, spelled } from '../formula/spelling'
import { formulasOf, namesIn, type System } from '../formula/syntax'
import { InputError } from '../input-error'
import { nameKey } from '../table/table'
import { parsedModel } from './parsed-models'
import { type Column, type Dataset, findColumn, mainColumnId, type Project } from './project'

/** The short name of a column in a formula: its symbol, or its name with underscores for spaces. */
export function shortName({ name }: Pick<Column, 'name'>): string {
  const joined = name.trim().replace(/\s+/g, '_')
  return symbolIn(name) ?? (isPlainName(joined) ? joined : name.replace(/["\n]/g, ''))
}

/** Short names for the columns of several variables; x1, x2, … where those would not be distinct. */
export function variableNames(columns: readonly Pick<Column, 'name'>[]): string[] {
  const names = columns.map(shortName)
  return new Set(names).size === names.length && names.every(isPlainName) ? names : names.map((_, n) => `x${n + 1}`)
}

/** Which of `names` stands for the column. A single letter must match in case, since t and T are different things. */
export function nameOfColumn(names: readonly string[], column: Pick<Column, 'name'>): string | undefined {
  return (
    names.find((name) => name === column.name) ??
    names.find((name) => name.length > 1 && nameKey(name) === nameKey(column.name)) ??
    names.find((name) => name === shortName(column))
  )
}

/** The columns that a name in a computed column's formula could stand for. A whole name beats a symbol. */
export function columnsCalled(columns: readonly Column[], name: string, user: Pick<Column, 'id'>): Column[] {
  const matches = columns.filter((other) => other.id !== user.id && nameOfColumn([name], other))
  const exact = matches.find((other) => other.name === name)
  return exact ? [exact] : matches
}

export function namesInModel(model: Dataset['model'], scope?: Scope): string[] {
  return [...new Set([model].flat().flatMap((formula) => parsedModel(formula, scope).names))]
}

function systemOf({ data, model }: Dataset, shared: Shared): System | undefined {
  const formulas = [model].flat().filter((formula) => formula !== '')
  return formulas.map((formula) => parsedModel(formula, scopeOf(shared, data)).system).find(Boolean)
}

export const usesSystem = (dataset: Dataset, shared: Shared): boolean => systemOf(dataset, shared) !== undefined

/** What a derived quantity needs. The variable of a system whose states it reads is not among them. */
export function namesInDerived(formula: string, known: readonly string[], shared: Shared): string[] {
  const { names, system } = parsedModel(formula, scopeOf(shared))
  const open = system
    ? formulasOf(system)
        .flatMap(namesIn)
        .filter((name) => !known.includes(name))
    : []
  return names.filter((name) => name !== open[0])
}

function variableChoices(column: Column | undefined): string {
  return [...new Set(['x', column ? spelled(shortName(column)) : 'x'])].join(' or ')
}

export function namedVariable(names: readonly string[], column: Column | undefined): string | undefined {
  return names.includes('x') ? 'x' : column && nameOfColumn(names, column)
}

/** A system depends on the variable without naming it, and X is a usual name for an amount there. */
function variableOfSystem({ variable }: System, names: readonly string[], column: Column | undefined): string {
  if (variable && names.includes(variable)) return variable
  return namedVariable(names, column) ?? (names.includes('t') ? 't' : 'x')
}

function oneVariable(names: readonly string[], column: Column | undefined, isImplicit: boolean): string {
  const variable =
    namedVariable(names, column) ??
    ['t', 'X'].find((name) => names.includes(name) && (name === 't' || names.length > 1))
  if (variable !== undefined || names.length <= 1 || isImplicit) return variable ?? 'x'
  const advice = likelyMeaning(
    names.filter((name) => /.x$/.test(name)),
    ['x'],
    true
  )?.advice
  throw new InputError(
    `The formula does not use the data.${advice ?? ` Call the variable ${variableChoices(column)}.`}`
  )
}

/** Whether the model is an equation in x and y. */
export function isImplicit({ data, model }: Dataset, shared: Shared): boolean {
  return (
    typeof model === 'string' &&
    model !== '' &&
    parsedModel(model, scopeOf(shared, data)).expression.kind === 'equation'
  )
}

/**
 * The names that stand for the data in a dataset's formula. One variable is x, or the column's name, or t, or X. The y
 * of an implicit curve comes last.
 */
export function variablesOf(project: Project, dataset: Dataset, shared: Shared): string[] {
  const { data, model } = dataset
  if (data.type === 'indexed') return ['i']
  const stated = data.type === 'xy' && typeof data.x !== 'string' ? Object.keys(data.x) : undefined
  if (stated && stated.length > 1) return stated
  const names = model === '' ? [] : namesInModel(model, scopeOf(shared, data))
  const hasY = isImplicit(dataset, shared)
  const column = findColumn(project, data.type === 'xy' ? String(data.x) : mainColumnId(data))
  const system = systemOf(dataset, shared)
  const x = stated?.[0] ?? (system ? variableOfSystem(system, names, column) : oneVariable(names, column, hasY))
  if (!hasY) return [x]
  const others = names.filter((name) => name !== x)
  const measured = findColumn(project, mainColumnId(data))
  const y = others.includes('y') ? 'y' : measured && nameOfColumn(others, measured)
  return [x, y ?? (others.includes('Y') ? 'Y' : 'y')]
}

/** The parameters of a fit, in the order in which its formulas first name them. */
export function parametersOf(project: Project, request: Shared & { datasets: readonly Dataset[] }): string[] {
  const own = request.datasets.flatMap((dataset) => {
    const variables = variablesOf(project, dataset, request)
    const names = dataset.model === '' ? [] : namesInModel(dataset.model, scopeOf(request, dataset.data))
    return names.filter((name) => !variables.includes(name))
  })
  return [...new Set(own)]
}
