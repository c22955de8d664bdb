/** How columns and parameters are called inside formulas. */
import { symbolIn } from '../figure/text/labels'
import { parseFormula } from '../formula/parse'
import { isPlainName, spelled } from '../formula/spelling'
import { namesIn } from '../formula/syntax'
import { tokenize } from '../formula/tokenize'
import { InputError } from '../input-error'
import { nameKey } from '../table/table'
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

export function renameInFormula(formula: string, renamed: ReadonlyMap<string, string>): string {
  return tokenize(formula).reduceRight((text, token, n, tokens) => {
    const isName = token.kind === 'quoted' || (token.kind === 'name' && tokens[n + 1].text !== '(')
    const name = isName ? renamed.get(token.text) : undefined
    return name === undefined
      ? text
      : text.slice(0, token.position) + spelled(name) + text.slice(token.position + token.length)
  }, formula)
}

export function namesInModel(model: Dataset['model']): string[] {
  return [...new Set([model].flat().flatMap((formula) => namesIn(parseFormula(formula))))]
}

function variableChoices(column: Column | undefined): string {
  return [...new Set(['x', column ? spelled(shortName(column)) : 'x'])].join(' or ')
}

/** The names that stand for the data in a dataset's formula. One variable is x, or the column's name, or t. */
export function variablesOf(project: Project, { data, model }: Dataset): string[] {
  if (data.type === 'indexed') return ['i']
  if (data.type === 'xy' && typeof data.x !== 'string') return Object.keys(data.x)
  const names = model === '' ? [] : namesInModel(model)
  const column = findColumn(project, data.type === 'xy' ? String(data.x) : mainColumnId(data))
  const variable = names.includes('x')
    ? 'x'
    : ((column && nameOfColumn(names, column)) ?? names.find((name) => name === 't'))
  if (variable === undefined && names.length > 1)
    throw new InputError(`The formula does not use the data. Call the variable ${variableChoices(column)}.`)
  return [variable ?? 'x']
}

/** The parameters of some datasets, in the order in which their formulas first name them. */
export function parametersOf(project: Project, datasets: readonly Dataset[]): string[] {
  const own = datasets.flatMap((dataset) => {
    const variables = variablesOf(project, dataset)
    return dataset.model === '' ? [] : namesInModel(dataset.model).filter((name) => !variables.includes(name))
  })
  return [...new Set(own)]
}
