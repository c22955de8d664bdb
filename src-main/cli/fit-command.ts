import { basename, extname, resolve } from 'node:path'
import type { XValues } from '@shared/contract/request'
import { libraryModel, refuseUnknownModelName } from '@shared/formula/library'
import { InputError } from '@shared/input-error'
import {
  type Guess,
  guessFit,
  measuredColumns,
  newFit,
  pairedSources,
  tableFromImport
} from '@shared/project/first-fit'
import { withModel } from '@shared/project/library-choice'
import { nameOfColumn, namesInModel, parametersOf, variableNames } from '@shared/project/names'
import {
  type Column,
  type Data,
  EMPTY_PROJECT,
  type Fit,
  hasNumbers,
  mainColumnId,
  type Project,
  type Source,
  type Table,
  withDataset
} from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'
import { describeSource } from '@shared/project/source-words'
import { suggestModel } from '@shared/project/suggest'
import { type ImportOptions, nameKey } from '@shared/table/table'
import { didYouMean, listWords } from '@shared/words'
import { runFit } from '../engine/fit'
import { requireParameter } from '../engine/problem/read-parameters'
import { numberFrom, type ParameterOptions, parameterSettings } from './arguments'
import { deliver } from './deliver'
import type { OutputOptions } from './deliver-options'
import { readTable } from './table-command'
import { checkTargets } from './targets'
import { tell } from './terminal'

interface FitOptions extends ImportOptions, OutputOptions, ParameterOptions {
  x?: string
  y?: string
  xerr?: string
  yerr?: string
  xValues?: XValues
  model?: string
  profile?: boolean
}

function columnNamed({ columns }: Table, wanted: string): Column | undefined {
  const spellings = ({ name, unit }: Column): string[] =>
    [name, `${name}(${unit})`, `${name}[${unit}]`, `${name}/${unit}`, `${name}in${unit}`, name + unit].map(nameKey)
  // A header's comment mark is no part of a name.
  const alike = columns.filter((column) => spellings(column).includes(nameKey(wanted.replace(/^#(?=.)/, ''))))
  const exact = columns.find(({ name }) => name === wanted) ?? alike.find(({ name }) => wanted.startsWith(name))
  if (!exact && alike.length > 1)
    throw new InputError(
      `"${wanted}" could be the column ${alike.map(({ name }) => `"${name}"`).join(' or ')}. Write it exactly, or give its number.`
    )
  return exact ?? alike[0]
}

function requireColumn(table: Table, wanted: string, option: string): Column {
  const names = table.columns.map(({ name }) => name)
  const byNumber = (text: string): Column | undefined =>
    /^\d+$/.test(text) ? table.columns[Number(text) - 1] : undefined
  // "Column 2" also finds a column that has a name.
  const column = byNumber(wanted) ?? columnNamed(table, wanted) ?? byNumber(wanted.replace(/^column ?/i, ''))
  if (!column)
    throw new InputError(
      `${option}: ${table.source?.path} has no column "${wanted}".${didYouMean(wanted, names)} Its columns are ${listWords(
        names.map((name, n) => `${n + 1} "${name}"`),
        30
      )}.`
    )
  if (!hasNumbers(column))
    throw new InputError(`${option}: the column "${column.name}" holds no numbers. Choose another.`)
  return column
}

/** A whole number that is a column's number names that column; 2.0 is the size 2. */
function sourcesFor(table: Table, data: Data, axis: 'x' | 'y', given: string): Source[] {
  const option = `--${axis}err`
  if (given.toLowerCase() === 'none' && !columnNamed(table, given)) return []
  if (/^[\d.eE+-]+\s*%$/.test(given))
    return [{ axis, value: numberFrom(given.slice(0, -1), option) / 100, relative: true }]
  const numbered = /^\d+$/.test(given) ? table.columns[Number(given) - 1] : undefined
  const isFitted = (column: Column): boolean =>
    data.type === 'xy' &&
    [data.y, ...(typeof data.x === 'string' ? [data.x] : Object.values(data.x))].includes(column.id)
  if (numbered && !isFitted(numbered))
    tell(
      `Note: ${option} ${given} is the column "${numbered.name}". For an uncertainty of that size, write ${given}.0.`
    )
  else if (Number.isFinite(Number(given))) return [{ axis, value: Number(given) }]
  return [{ axis, value: requireColumn(table, given, option).id }]
}

function dataOf(table: Table, { x, y, model }: FitOptions): Data {
  const given =
    x === undefined
      ? []
      : (columnNamed(table, x) ? [x] : x.split(',')).map((name) => requireColumn(table, name.trim(), '--x'))
  const others = measuredColumns(table).filter((column) => !given.includes(column))
  const measured = y === undefined ? others[0] : requireColumn(table, y, '--y')
  const variables = given.length > 0 ? given : others.filter((column) => column !== measured).slice(0, 1)
  if (!measured || variables.length === 0)
    throw new InputError(`${table.source?.path} has too few columns of numbers. Name two with --x and --y.`)
  if (variables.length === 1) return { type: 'xy', x: variables[0].id, y: measured.id }
  const typed = model === undefined || libraryModel(model) ? [] : namesInModel(model)
  const names = variableNames(variables).map((name, n) => nameOfColumn(typed, variables[n]) ?? name)
  return { type: 'xy', x: Object.fromEntries(variables.map(({ id }, n) => [names[n], id])), y: measured.id }
}

/** None where the user named a column. A given model or uncertainty keeps the fit to one variable and χ². */
function guessFor(table: Table, { x, y, model, xerr, yerr }: FitOptions): Guess | undefined {
  if (x !== undefined || y !== undefined) return undefined
  return guessFit(
    table,
    [model, xerr, yerr].some((given) => given !== undefined)
  )
}

/** An uncertainty that only its size gives away is not used with columns that the user named. */
function tellOfUnusedErrors(table: Table, data: Data): void {
  const dataset = guessFit(table, true)?.dataset
  const source = dataset?.uncertainties?.find(({ axis }) => axis === 'y')
  const index = table.columns.findIndex(({ id }) => id === source?.value)
  if (!dataset || index < 0 || mainColumnId(dataset.data) !== mainColumnId(data)) return
  tell(`Note: "${table.columns[index].name}" looks like uncertainties of y. To use them: --yerr ${index + 1}`)
}

async function withChosenModel(project: Project, fit: Fit, model: string | undefined): Promise<Fit> {
  if (model === undefined) return suggestModel(project, fit, async (request) => runFit(request).result)
  const known = libraryModel(model)
  if (known) return withModel(fit, 0, known)
  refuseUnknownModelName(model)
  return withDataset(fit, 0, { model })
}

export async function fitCommand(path: string, options: FitOptions): Promise<void> {
  const targets = checkTargets([path], options)
  const read = await readTable(path, options)
  const table = tableFromImport(read.table, basename(path, extname(path)), { path, options: read.options })
  const guess = guessFor(table, options)
  if (guess?.note) tell(`Note: ${guess.note}`)
  const data = guess?.dataset.data ?? dataOf(table, options)
  const found = guess?.dataset.uncertainties ?? pairedSources(table, data)
  if (!guess && options.yerr === undefined && found.length === 0) tellOfUnusedErrors(table, data)
  const uncertainties = (['y', 'x'] as const).flatMap((axis) => {
    const given = options[`${axis}err`]
    const sources =
      given === undefined ? found.filter((source) => source.axis === axis) : sourcesFor(table, data, axis, given)
    for (const source of given === undefined ? sources : [])
      tell(
        `Note: using the uncertainties ${describeSource({ ...EMPTY_PROJECT, tables: [table] }, data, source)}. To leave them out: --${axis}err none`
      )
    return sources
  })
  const base: Project = {
    ...EMPTY_PROJECT,
    tables: [{ ...table, source: table.source && { ...table.source, path: resolve(path) } }]
  }
  const modelled = await withChosenModel(
    base,
    newFit(
      base,
      table.name,
      { data, uncertainties, cost: guess?.dataset.cost, xValues: options.xValues, model: '' },
      guess?.style
    ),
    options.model
  )
  const parameters = parameterSettings(options)
  for (const name of Object.keys(parameters))
    requireParameter(name, parametersOf(base, modelled.request), 'The command')
  const fit = { ...modelled, request: { ...modelled.request, parameters, profile: options.profile } }
  await deliver({ project: () => ({ ...base, fits: [fit] }), requests: [resolveFit(base, fit)] }, options, targets)
}
