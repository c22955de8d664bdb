import { basename, extname, resolve } from 'node:path'
import type { XValues } from '@shared/contract/request'
import { isComplex } from '@shared/contract/scope'
import { libraryModel, refuseUnknownModelName } from '@shared/formula/library'
import { wordsIn } from '@shared/formula/rename'
import { InputError } from '@shared/input-error'
import {
  doseStyle,
  type Guess,
  guessFit,
  measuredColumns,
  newFit,
  pairedSources,
  tableFromImport
} from '@shared/project/first-fit'
import { commonName } from '@shared/project/first-groups'
import { withModel } from '@shared/project/library-choice'
import { curveColumns, uprightGuess } from '@shared/project/long-form'
import { nameOfColumn, variableNames } from '@shared/project/names'
import {
  type Column,
  type Data,
  EMPTY_PROJECT,
  type Fit,
  mainColumnId,
  type Project,
  type Source,
  type Table,
  withDataset
} from '@shared/project/project'
import { describeSource } from '@shared/project/source-words'
import { suggestModel } from '@shared/project/suggest'
import { type ImportOptions, uniqueName } from '@shared/table/table'
import { runFit } from '../engine/fit'
import { curveSources, numberFrom, type ParameterOptions, parameterSettings } from './arguments'
import { deliver, workOn } from './deliver'
import type { OutputOptions } from './deliver-options'
import { type ComplexOptions, secondColumn, tellOfSecondPart, withSecondPart } from './complex-options'
import { curvesFrom } from './curve-options'
import {
  type GroupOptions,
  tellOfAxes,
  tellOfCommonErrors,
  tellOfGroups,
  withGroups,
  withParameters
} from './group-options'
import { columnNamed, requireAnyColumn, requireColumn, requireColumns } from './named-columns'
import { readTable } from './table-command'
import { checkTargets } from './targets'
import { tell } from './terminal'

interface FitOptions extends ImportOptions, OutputOptions, ParameterOptions, ComplexOptions, GroupOptions {
  x?: string
  y?: string[]
  xerr?: string
  yerr?: string
  xValues?: XValues
  model?: string
  curve?: string
  profile?: boolean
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

function givenVariables(table: Table, { x }: FitOptions): Column[] {
  if (x === undefined) return []
  return (columnNamed(table, x) ? [x] : x.split(',')).map((name) => requireColumn(table, name.trim(), '--x'))
}

/** `free` is the table without the columns that have another use. */
function dataOf(table: Table, free: Table, ys: readonly Column[], options: FitOptions): Data {
  const { model } = options
  const taken = secondColumn(table, options)
  const given = givenVariables(table, options)
  const others = measuredColumns(free).filter((column) => !given.includes(column) && column !== taken)
  const measured = ys[0] ?? others[Number(given.length === 0)]
  const variables =
    given.length > 0 ? given : others.filter((column) => column !== measured && !ys.includes(column)).slice(0, 1)
  if (!measured || variables.length === 0)
    throw new InputError(`${table.source?.path} has too few columns of numbers. Name two with --x and --y.`)
  if (variables.length === 1) return { type: 'xy', x: variables[0].id, y: measured.id }
  const typed = model === undefined || libraryModel(model) ? [] : wordsIn(model)
  const names = variableNames(variables).map((name, n) => nameOfColumn(typed, variables[n]) ?? name)
  return { type: 'xy', x: Object.fromEntries(variables.map(({ id }, n) => [names[n], id])), y: measured.id }
}

/** None where the user named a column. A given model or uncertainty keeps the fit to one variable and χ². */
function guessFor(
  table: Table,
  { x, y, model, xerr, yerr, weights, group, yImag, phase }: FitOptions
): Guess | undefined {
  if ([x, y, yImag, phase].some((named) => named !== undefined)) return undefined
  return guessFit(
    table,
    [model, xerr, yerr, weights, group].some((given) => given !== undefined)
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
  const needsBothParts = known?.entry.describes === 'complex' && !isComplex(fit.request.datasets[0].data)
  if (needsBothParts)
    throw new InputError(`The model ${known.name} is complex. Name the second column with --y-imag or --phase.`)
  if (known) return withModel(fit, 0, known)
  refuseUnknownModelName(model)
  return withDataset(fit, 0, { model })
}

async function tablesIn(paths: readonly string[], options: FitOptions): Promise<Table[]> {
  const tables: Table[] = []
  for (const path of paths) {
    const read = await readTable(path, options)
    const name = uniqueName(
      basename(path, extname(path)),
      tables.map((table) => table.name)
    )
    tables.push(tableFromImport(read.table, name, { path, options: read.options }))
  }
  return tables
}

function uncertaintiesOf(table: Table, data: Data, guess: Guess | undefined, options: FitOptions): Source[] {
  if (options.weights && [options.xerr, options.yerr].some((given) => given !== undefined && given !== 'none'))
    throw new InputError('--weights take the place of uncertainties. Leave out --xerr and --yerr.')
  if (options.weights) return []
  const found = guess?.dataset.uncertainties ?? pairedSources(table, data)
  if (!guess && options.yerr === undefined && found.length === 0) tellOfUnusedErrors(table, data)
  return (['y', 'x'] as const).flatMap((axis) => {
    const given = options[`${axis}err`]
    const sources =
      given === undefined ? found.filter((source) => source.axis === axis) : sourcesFor(table, data, axis, given)
    for (const source of given === undefined ? sources : [])
      tell(
        `Note: using the uncertainties ${describeSource({ ...EMPTY_PROJECT, tables: [table] }, data, source)}. To leave them out: --${axis}err none`
      )
    return sources
  })
}

const withWholePath = (table: Table): Table => ({
  ...table,
  source: table.source && { ...table.source, path: resolve(table.source.path) }
})

export async function fitCommand(paths: string[], options: FitOptions): Promise<void> {
  const targets = checkTargets([...paths, ...curveSources(options.curve)], options)
  const tables = await tablesIn(paths, options)
  const [table] = tables
  const labels = options.group === undefined ? undefined : requireAnyColumn(table, options.group, '--group')
  const free = labels ? curveColumns(table, labels) : table
  const given = givenVariables(table, options)
  const likelyX = given.length > 0 ? given : measuredColumns(free).slice(0, 1)
  const columns = options.y ? requireColumns(table, options.y, '--y', likelyX) : []
  const first = guessFor(free, options)
  const guess = first && labels ? uprightGuess(free, first) : first
  if (guess?.note) tell(`Note: ${guess.note}`)
  if (guess) tellOfSecondPart(table)
  const data = guess?.dataset.data ?? withSecondPart(table, dataOf(table, free, columns, options), options)
  if (labels && !(options.x && options.y)) tellOfAxes(table, data)
  const { curves, tables: curveTables } = await curvesFrom(table, data, options.curve)
  const uncertainties = uncertaintiesOf(table, data, guess, options)
  const base: Project = { ...EMPTY_PROJECT, tables: [...tables.map(withWholePath), ...curveTables] }
  const { xValues, weights: weighting, profile, lackOfFit } = options
  const dataset = { data, uncertainties, cost: guess?.dataset.cost, xValues, weighting, model: '' }
  const name = tables.length > 1 ? commonName(tables) : table.name
  const plain = newFit(
    base,
    name,
    dataset,
    guess?.style ?? (columns.length > 1 || labels ? doseStyle(table, data) : {})
  )
  const grouped = withGroups(base, plain, { tables, columns, labels }, options)
  if (guess && !grouped.grouping) tellOfGroups(base, plain, table)
  tellOfCommonErrors(base, grouped)
  const modelled = await withChosenModel(base, grouped, options.model)
  const request = { ...modelled.request, ...(curves && { curves }), profile, lackOfFit }
  const fit = withParameters(base, { ...modelled, request }, table, parameterSettings(options), options)
  await deliver(workOn({ ...base, fits: [fit] }), options, targets)
}
